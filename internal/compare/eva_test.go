package compare_test

import (
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/compare"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
)

const (
	twoLevel   = "eva-w-grammar.yaml"
	attributes = "eva-attribute-grammar.yaml"
	machine    = "eva-vdl.yaml"
	translator = "eva-translator.yaml" // it holds the machine's syntax and context conditions
)

// TestMain collects less often, as the command does: these runs make much garbage and keep little.
func TestMain(m *testing.M) {
	debug.SetGCPercent(800)
	m.Run()
}

// slip is a mistake on one line of one definition.
type slip struct{ name, file, right, wrong string }

var slips = []slip{
	{"no check for duplicates", twoLevel, "end symbol,\n    where DECS consistent .", "end symbol ."},
	{"the outer name shows through", twoLevel, ": where TAG not in DECS, where TYPE type TAG found in NEST .", ": where TYPE type TAG found in NEST ."},
	{"argument of any type", twoLevel, "VALTYPE type TAG : NEST VALTYPE expression", "VALTYPE type TAG : NEST VALTYPE1 expression"},
	{"parameters out of scope", twoLevel, "NEST new VARS statement,", "NEST statement,"},
	{"arguments required", twoLevel, "    call symbol, NEST proc name ;\n", ""},
	{"a name equals its extension", twoLevel, "  where TAG1 isnt TAG1 TAG2 : EMPTY .\n", ""},

	{"the outer name wins", attributes, "| d in decs})\n  distinct", "| d in decs, env[d.name] = null})\n  distinct"},
	{"parameters may clash", attributes, "condition distinct(Params.decs)", "condition true"},
	{"outer scope lost", attributes, "Stmt.env = extend(Block.env,", "Stmt.env = extend(null,"},
	{"procedures do not see their block", attributes, "Decl.env = extend(Block.env, decs)", "Decl.env = Block.env"},
	{"a char has a head", attributes, `fits(Expr1.type, "string") else "head`, `true else "head`},
	{"any number of letters is a char", attributes, `'"')) = 1`, `'"')) >= 1`},

	{"arguments only counted", translator, `[p["s-type"] | p in proc["s-params"]] = [type_of(a, levels) | a in args]`, `length(proc["s-params"]) = length(args)`},
	{"parameters required", translator, "  Params -> ε: Params.t = []\n", ""},
	{"conditional statement unchecked", translator, ` and good(t["s-then"], levels)`, ""},
	{"parameters behind the block's names", translator, `[d["s-params"]] ++ levels`, `levels ++ [d["s-params"]]`},
	{"no empty string", translator, `'"[a-z]*"'`, `'"[a-z]+"'`},
	{"neq is no test", machine, `"'eq' or 'neq'"`, `"'eq'"`},
}

// eva loads the three definitions with some slips. They have no examples, so none can reveal those.
func eva(t *testing.T, planted ...slip) (specs []*engine.Spec) {
	folder := t.TempDir()
	for _, name := range []string{translator, twoLevel, attributes, machine} {
		content, err := os.ReadFile(filepath.Join("../../specs/eva", name))
		if err != nil {
			t.Fatal(err)
		}
		text, _, _ := strings.Cut(strings.ReplaceAll(string(content), "\r\n", "\n"), "\nexamples:")
		for _, s := range planted {
			if name != s.file {
				continue
			}
			if strings.Count(text, s.right) != 1 {
				t.Fatalf("%s does not have %q once", name, s.right)
			}
			text = strings.Replace(text, s.right, s.wrong, 1)
		}
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		if name != translator {
			specs = append(specs, open(t, filepath.Join(folder, name)))
		}
	}
	return specs
}

func open(t *testing.T, path string) *engine.Spec {
	t.Helper()
	s, err := kinds.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	if errors := s.Errors(limit.Work{}); len(errors) > 0 {
		t.Fatalf("%s: %s", errors[0].Pos, errors[0].Message)
	}
	return s
}

func TestSlipsInEvaAreFound(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes some seconds")
	}
	const mostTokens, mostCauses = 20, 4
	for i, s := range slips {
		if !*allSlips && i%sampled != 0 {
			continue
		}
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			// The attribute grammar is the quickest partner, also for itself.
			slipped := map[string]int{twoLevel: 0, attributes: 1, machine: 2, translator: 2}[s.file]
			specs := []*engine.Spec{eva(t, s)[slipped], eva(t)[1]}
			report := compare.Specs(specs, compare.Options{Effort: effort()})
			if len(report.Disagreements) == 0 {
				t.Fatalf("nothing was found in %d programs", report.Programs)
			}
			first := report.Disagreements[0]
			t.Logf("%d disagreeing programs, %d causes; %d tokens: %s", report.Disagreeing, len(report.Disagreements), first.Tokens, first.Program)
			if len(report.Disagreements) > mostCauses {
				t.Errorf("one slip is reported as %d causes", len(report.Disagreements))
			}
			if first.Tokens > mostTokens {
				t.Errorf("the shortest program has %d tokens", first.Tokens)
			}
		})
	}
}

func TestSlipsInEvaAreToldApart(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes some seconds")
	}
	t.Parallel()
	planted := slices.DeleteFunc(slices.Clone(slips), func(s slip) bool {
		return !slices.Contains([]string{"parameters may clash", "outer scope lost", "a char has a head"}, s.name)
	})
	report := compare.Specs([]*engine.Spec{eva(t, planted...)[1], eva(t)[1]}, compare.Options{Effort: effort()})
	if len(report.Disagreements) != len(planted) {
		for _, d := range report.Disagreements {
			t.Log(d.Program)
		}
		t.Errorf("%d slips are reported as %d causes", len(planted), len(report.Disagreements))
	}
}

func TestTheDefinitionsOfEvaAgree(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes some seconds")
	}
	t.Parallel()
	report := compare.Specs(eva(t), compare.Options{Effort: effort()})
	for _, row := range report.Open {
		t.Errorf("undecided: %s", row.Program)
	}
	for _, d := range report.Disagreements {
		t.Errorf("disagreement: %s", d.Program)
	}
	if report.Programs < 2000 || report.Columns[0].Accepted < report.Programs/10 {
		t.Errorf("of %d programs, %d were accepted", report.Programs, report.Columns[0].Accepted)
	}
}
