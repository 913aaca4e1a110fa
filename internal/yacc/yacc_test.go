package yacc_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/yacc"
)

const awkward = `%{
#define CLOSE "%}" /* %} */
%}
%union { struct { int n; } s; }
%token <std::map<int, p->q>> NUM 300 _("number") LE "<=" x
%token END 0 "end of file"
%left '+' "<=" '\''
%precedence NEG
%start list.1
%%
exp[res]: NUM { $$ = '}'; /* } */ f("{", 1'000, R"x(})x"); }
   | exp[l] "<=" exp[r] | exp '+' <int>{ a(); }[m] { b(); } exp
   | '-' exp %prec NEG
   | exp '\'' %prec x
   | 'x' x '\x01' "+"
list.1: %empty ; | list.1 an-item1 '\n' ;
an-item1: exp %dprec 2 %merge <m> | error
%%
int main() { %% '
`

const imported = `# Dropped: code in %{ %}, %union, named references (4), actions (3), %dprec, %merge, the code after the rules.
langspec: grammar
description: 'Imported from a.y.'
start: list.1
tokens:
  NUM: 'number|NUM'
  LE: '<=|LE'
  symbol: "\x01|symbol"
  x_2: x_2
  symbol_2: symbol_2
  error: error
  NO_PRECEDENCE: NO_PRECEDENCE
precedence:
  - left: ['+', LE, '''']
  - precedence: [NEG]
prefer: shift
productions: |
  exp -> NUM
    | exp LE exp
  midrule_1 -> ε
  midrule_2 -> ε
  exp -> exp '+' midrule_1 midrule_2 exp
    | '-' exp %prec NEG
    | exp "'" %prec NO_PRECEDENCE
    | 'x' x_2 symbol symbol_2
  list.1 -> ε
    | list.1 an-item1 '\n'
  an-item1 -> exp
    | error
`

func TestImport(t *testing.T) {
	got, _, problems := yacc.Import(diag.NewSource("a.y", awkward))
	if got != imported {
		t.Fatalf("got\n%s%s", got, enginetest.Describe(problems))
	}
	out := enginetest.Load(t, got).Run(enginetest.Program("- number <= NUM'\nerror\n"), engine.RunOptions{})
	if out.Verdict != spec.Accept {
		t.Error(enginetest.Describe(out.Diagnostics))
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"int main() {}":              "1:1: error: this is no yacc grammar",
		"%%\na: YYEOF 'x';":          "2:1: error: the start symbol a derives no program",
		"%define lr.type slr\n%%a:":  "1:17: error: lr.type must be",
		"%token a\n%nterm a\n%%s: a": "a is declared both",
		"%%\n":                       "2:1: error: the grammar has no rules",
		"%%\na: b { {;":              "2:6: error: this is never closed by }",
		"%%\na: b;":                  "2:4: error: b has no rules",
		"%token a\n%%\na: ;":         "1:8: error: a is a token",
		"%%\na: 'x' %prec;":          "2:8: error: %prec needs a token",
		"%%\na: 'x;":                 "2:4: error: this quote is not closed",
		"%%\na: 'x' ) 'y';":          "2:8: error: expected a declaration",
		"%left A\n%right A\n%%a:A":   "error: A is given a precedence twice",
	} {
		if _, _, problems := yacc.Import(diag.NewSource("a.y", text)); !strings.Contains(enginetest.Describe(problems), want) {
			t.Errorf("%q: got %s, want %s", text, enginetest.Describe(problems), want)
		}
	}
}

func randomGrammar(r *rand.Rand) string {
	terminals, nonterminals := []string{"'a'", "'b'", "'c'", "D"}, []string{"s", "t", "u"}
	text := "%token D\n"
	for _, i := range r.Perm(4)[:r.IntN(5)] {
		if !strings.HasSuffix(text, " ") || r.IntN(3) > 0 {
			text += "\n%" + []string{"left", "right", "nonassoc", "precedence"}[r.IntN(4)] + " "
		}
		text += terminals[i] + " "
	}
	text += "\n%%\ns: D;\n"
	for range 3 + r.IntN(6) {
		text += nonterminals[r.IntN(3)] + ":"
		for range r.IntN(4) {
			text += " " + slices.Concat(terminals, nonterminals, nonterminals, []string{"{}"})[r.IntN(11)]
		}
		if r.IntN(4) == 0 {
			text += " %prec " + terminals[r.IntN(4)]
		}
		text += ";\n"
	}
	return text + "t: t 'a'; u: 'b';\n"
}

// bisonFigures returns the states, less one, and the conflicts that Bison finds.
func bisonFigures(t *testing.T, text, method string) (states, shiftReduce, reduceReduce int) {
	folder := t.TempDir()
	cmd := exec.Command("bison", "-Wnone", "-v", "-Flr.type="+method, "-o", "g.c", "g.y")
	cmd.Dir = folder
	if err := os.WriteFile(filepath.Join(folder, "g.y"), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd.Env = append(os.Environ(), "LC_ALL=C")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s\n%s", err, out, text)
	}
	report, _ := os.ReadFile(filepath.Join(folder, "g.output"))
	sum := func(kind string) (total int) {
		for _, match := range regexp.MustCompile(`(\d+) `+kind).FindAllSubmatch(report, -1) {
			n, _ := strconv.Atoi(string(match[1]))
			total += n
		}
		return total
	}
	return len(regexp.MustCompile(`(?m)^State \d+$`).FindAll(report, -1)) - 1, sum("shift/reduce"), sum("reduce/reduce")
}

func TestCountsAsBisonDoes(t *testing.T) {
	needBison(t)
	r := rand.New(rand.NewPCG(10, 10))
	for range 15 {
		text := randomGrammar(r)
		converted, _, _ := yacc.Import(diag.NewSource("g.y", text))
		found := enginetest.Load(t, converted).Check(engine.CheckOptions{LR1: true})
		figures := found.Figures
		states, shiftReduce, reduceReduce := bisonFigures(t, text, "lalr")
		// With useless rules, Bison 3.8 may build more canonical states than there are.
		canonical := figures[3].Value
		if !slices.ContainsFunc(found.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.Unreachable || d.Code == diag.Unproductive }) {
			canonical, _, _ = bisonFigures(t, text, "canonical-lr")
		}
		got := fmt.Sprint(figures[2].Value, figures[3].Value, figures[4].Value, figures[5].Value)
		if want := fmt.Sprint(states, canonical, shiftReduce, reduceReduce); got != want {
			t.Errorf("got %s, but Bison has %s for\n%s", got, want, text)
		}
	}
}

// FuzzImport checks that whatever is imported can be loaded.
func FuzzImport(f *testing.F) {
	f.Add(awkward)
	for _, c := range languages {
		f.Add(c.grammar)
	}
	f.Add(randomGrammar(rand.New(rand.NewPCG(1, 1))))
	f.Fuzz(func(t *testing.T, text string) {
		converted, _, problems := yacc.Import(diag.NewSource("a.y", strings.ToValidUTF8(text, "?")))
		if len(problems) > 0 {
			return
		}
		for _, d := range enginetest.Parse(converted).Check(engine.CheckOptions{ErrorsOnly: true}).Diagnostics {
			if d.Severity == diag.Error && d.Code != diag.EmptyLanguage {
				t.Fatalf("%s\n%s", enginetest.Describe(diag.List{d}), converted)
			}
		}
	})
}
