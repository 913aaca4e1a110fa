package compare_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/compare"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
)

const (
	twoLevel   = "eva-w-grammar.yaml"
	attributes = "eva-attribute-grammar.yaml"
	machine    = "eva-vdl.yaml"
	translator = "eva-translator.yaml" // it holds the machine's syntax and context conditions
)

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
	{"outer scope lost", attributes, "Stmts.env = extend(Block.env,", "Stmts.env = extend(null,"},
	{"procedures do not see their block", attributes, "Decls.env = extend(Block.env, Decls.decs)", "Decls.env = Block.env"},
	{"any number of letters is a char", attributes, `'"')) = 1`, `'"')) >= 1`},

	{"arguments only counted", translator, `[p["s-type"] | p in proc["s-params"]] = [type_of(a, levels) | a in args]`, `length(proc["s-params"]) = length(args)`},
	{"parameters required", translator, "  Params -> ε: Params.t = []\n", ""},
	{"conditional statement unchecked", translator, ` and good(t["s-then"], levels)`, ""},
	{"parameters behind the block's names", translator, `[d["s-params"]] ++ levels`, `levels ++ [d["s-params"]]`},
	{"no empty string", translator, `'"[a-z]*"'`, `'"[a-z]+"'`},
	{"neq is no test", machine, `"'eq' or 'neq'"`, `"'eq'"`},
}

// eva loads the three definitions with a slip. They have no examples, so none can reveal it.
func eva(t *testing.T, s slip) (specs []*engine.Spec) {
	folder := t.TempDir()
	for _, name := range []string{translator, twoLevel, attributes, machine} {
		content, err := os.ReadFile(filepath.Join("../../specs/eva", name))
		if err != nil {
			t.Fatal(err)
		}
		text, _, _ := strings.Cut(strings.ReplaceAll(string(content), "\r\n", "\n"), "\nexamples:")
		if name == s.file {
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
	s, err := engine.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	if errors := s.Errors(limit.Work{}); len(errors) > 0 {
		t.Fatalf("%s: %s", errors[0].Pos, errors[0].Message)
	}
	return s
}

func TestSlipsInEvaAreFound(t *testing.T) {
	const mostTokens = 20
	for _, s := range slips {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			specs := eva(t, s)[:2] // the one with the slip, and one without
			if s.file == machine || s.file == translator {
				specs = eva(t, s)[1:]
			}
			report := compare.Specs(specs, compare.Options{})
			if len(report.Disagreements) == 0 {
				t.Fatalf("nothing was found in %d programs", report.Programs)
			}
			first := report.Disagreements[0]
			t.Logf("%d disagreeing programs, %d causes; %d tokens: %s", report.Disagreeing, len(report.Disagreements), first.Tokens, first.Program)
			if first.Tokens > mostTokens {
				t.Errorf("the shortest program has %d tokens", first.Tokens)
			}
		})
	}
}

func TestTheDefinitionsOfEvaAgree(t *testing.T) {
	report := compare.Specs(eva(t, slip{}), compare.Options{})
	for _, row := range report.Open {
		t.Errorf("undecided: %s", row.Program)
	}
	for _, d := range report.Disagreements {
		t.Errorf("disagreement: %s", d.Program)
	}
	if report.Programs < compare.DefaultCount || report.Columns[0].Accepted < report.Programs/10 {
		t.Errorf("of %d programs, %d were accepted", report.Programs, report.Columns[0].Accepted)
	}
}
