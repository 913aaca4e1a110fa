package yacc_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/yacc"
)

// programs lists the texts of up to four of the letters a, b and c, shortest first.
func programs() []string {
	texts := []string{""}
	for i := 0; len(texts[i]) < 4; i++ {
		texts = append(texts, texts[i]+"a", texts[i]+"b", texts[i]+"c")
	}
	return texts
}

// language imports a grammar, and returns those of programs that the spec accepts.
func language(t *testing.T, text string) []string {
	t.Helper()
	converted, _, problems := yacc.Import(diag.NewSource("g.y", text))
	if len(problems) > 0 {
		t.Fatalf("%s\n%s", text, enginetest.Describe(problems))
	}
	s := enginetest.Load(t, converted)
	return slices.DeleteFunc(programs(), func(program string) bool {
		return s.Run(enginetest.Program(program), engine.RunOptions{Brief: true}).Verdict != spec.Accept
	})
}

// languages has small grammars with the programs that they accept.
var languages = []struct{ name, grammar, want string }{
	{"LALR merges two contexts", "%%\n" + twoContexts, "aca bcb"},
	{"IELR keeps them apart", "%define lr.type ielr\n%%\n" + twoContexts, "aca acb bca bcb"},
	{"so does canonical LR", "%define lr.type \"canonical-lr\"\n%%\n" + twoContexts, "aca acb bca bcb"},
	{"LALR spreads a choice of precedence", "%left 'a'\n%%\n" + invasive, "aaa bab"},
	{"IELR confines it", "%define lr.type ielr\n%left 'a'\n%%\n" + invasive, "aaa bab baab"},
	{"IELR still prefers the shift", "%define lr.type ielr\n%%\n" + invasive, "bab aaaa baab"},

	{"the end closes the program", "%token END 0 \"eof\"\n%%\ns: 'a' \"eof\";", "a"},
	{"the end stands for a terminator", "%%\ns: t | s t;\nt: 'a' 'b' | 'a' YYEOF;", "a ab aba abab"},
	{"nothing follows the end", "%token END 0x0\n%%\ns: 'a' END 'b' | 'c';", "c"},
	{"the end comes again and again", "%left END 0\n%%\ns: 'a' t u;\nt: END | 'b';\nu: END END | 'c';", "a ab abc"},
	{"shifting the end wins a conflict", "%%\ns: 'a' t 'b' | 'b' t;\nt: 'c' | 'c' YYEOF;", "bc acb"},
	{"an action follows the end", "%token END 0\n%%\ns: 'a' END { } { };", "a"},

	{"a closing digraph", "%%\ns: 'a' { if (x) { y; %> } 'b';", "ab"},
	{"an opening digraph", "%%\ns: 'a' { <% } x <<% 2; } 'b';", "ab"},
	{"backticks", "%%\ns: 'a' { /**/ it`s } | 'b' { it`s } | 'c';", "a b c"},
	{"a spliced line comment", "%%\ns: 'a' { // c \\\n } comment\n } 'b';", "ab"},
	{"a spliced block comment", "%%\ns: 'a' { /\\\n* } *\\ \n/ } 'b';", "ab"},
	{"a spliced string", "%{ char *s = \"\\\n%}\"; %}\n%%\ns: 'a' { \"\\ \n}\" } 'b';", "ab"},
	{"no splice between rules", "%%\ns: 'a' // c \\\n 'b';", "ab"},
	{"a long character constant", "%%\ns: 'a' { x = 'a long one with }'; } 'b';", "ab"},
	{"a nonterminal without rules", "%nterm <t> u v\n%%\ns: 'a' | 'b' u;", "a"},
	{"escapes", "%%\ns: '\\x061' '\\142';", "ab"},
}

const (
	twoContexts = "s: 'a' x 'a' | 'a' y 'b' | 'b' y 'a' | 'b' x 'b';\nx: 'c';\ny: 'c';"
	invasive    = "s: 'a' t 'a' | 'b' t 'b';\nt: 'a' | 'a' 'a';"
)

func TestLanguages(t *testing.T) {
	for _, c := range languages {
		if got := strings.Join(language(t, c.grammar), " "); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestRawStringsOfGo(t *testing.T) {
	got := language(t, "%{\npackage main\n%}\n%%\ns: 'a' { f(`{`) } | 'b' { f(`}`) } | 'c';")
	if want := []string{"a", "b", "c"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// driver makes a parser print each of its arguments that it accepts. The parser
// is stopped if it never has enough of the end of the input.
const driver = `
%%
#include <stdio.h>
static const char *next;
static int ends;
int yylex(void) { return *next ? *next++ : ++ends < 50 ? 0 : '?'; }
void yyerror(const char *message) {}
int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    next = argv[i], ends = 0;
    if (yyparse() == 0) printf("%s\n", argv[i]);
  }
}
`

// bisonLanguage builds Bison's parser of a grammar without actions, and returns those of programs that it accepts.
func bisonLanguage(t *testing.T, text string) []string {
	folder := t.TempDir()
	text = "%{\nint yylex(void);\nvoid yyerror(const char *);\n%}\n" + text + driver
	if err := os.WriteFile(filepath.Join(folder, "g.y"), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	var out []byte
	for _, words := range [][]string{
		{"bison", "-Wnone", "-o", "g.c", "g.y"},
		{"cc", "-o", "g", "g.c"},
		append([]string{filepath.Join(folder, "g")}, programs()...),
	} {
		cmd := exec.Command(words[0], words[1:]...)
		cmd.Dir = folder
		var err error
		if out, err = cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v: %s\n%s", words[0], err, out, text)
		}
	}
	accepted := strings.Split(string(out), "\n")
	return accepted[:len(accepted)-1]
}

// randomRules draws rules over the given tokens. Each right side has a token, so that no parser can loop.
func randomRules(r *rand.Rand, tokens ...string) string {
	nonterminals := []string{"s", "t", "u"}
	symbols := slices.Concat(tokens, nonterminals, nonterminals)
	text := "%%\ns: 'a' t | 'b' u;\nt: 'c';\nu: 'c';\n"
	for range 3 + r.IntN(4) {
		right := []string{tokens[r.IntN(len(tokens))]}
		for range r.IntN(3) {
			right = slices.Insert(right, r.IntN(len(right)+1), symbols[r.IntN(len(symbols))])
		}
		text += nonterminals[r.IntN(3)] + ": " + strings.Join(right, " ") + ";\n"
	}
	return text
}

// The oracle makes END an ordinary token, and types it after the program.
func TestTheEndGivesTheRightQuotient(t *testing.T) {
	const mostEnds = 12
	rounds := 40
	if testing.Short() {
		rounds = 5
	}
	r := rand.New(rand.NewPCG(12, 12))
	for range rounds {
		rules := randomRules(r, "'a'", "'b'", "'c'", "END", "END")
		converted, _, _ := yacc.Import(diag.NewSource("g.y", "%glr-parser %token END\n"+rules))
		typed := enginetest.Load(t, converted)
		want := slices.DeleteFunc(programs(), func(program string) bool {
			for ends := range mostEnds {
				text := program + strings.Repeat(" END", ends)
				if typed.Run(enginetest.Program(text), engine.RunOptions{Brief: true}).Verdict == spec.Accept {
					return false
				}
			}
			return true
		})
		if got := language(t, "%glr-parser %token END 0\n"+rules); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q of\n%s", got, want, rules)
		}
	}
}

func TestAcceptsAsBisonDoes(t *testing.T) {
	needBison(t)
	if _, err := exec.LookPath("cc"); err != nil {
		t.Skip("no C compiler is installed")
	}
	r := rand.New(rand.NewPCG(11, 11))
	var grammars []string
	for _, c := range languages {
		if !strings.ContainsAny(c.grammar, "{<") { // the code in the others is not meant to compile
			grammars = append(grammars, c.grammar)
		}
	}
	tokens := []string{"'a'", "'b'", "'c'"}
	for _, method := range slices.Repeat([]string{"lalr", "ielr", "canonical-lr"}, 4) {
		text := "%define lr.type " + method + "\n"
		for _, i := range r.Perm(3)[:r.IntN(4)] {
			text += fmt.Sprintf("%%%s %s\n", []string{"left", "right", "nonassoc"}[r.IntN(3)], tokens[i])
		}
		grammars = append(grammars, text+randomRules(r, tokens...))
	}
	for _, text := range grammars {
		if got, want := language(t, text), bisonLanguage(t, text); !slices.Equal(got, want) {
			t.Errorf("got %q, but Bison accepts %q of\n%s", got, want, text)
		}
	}
}

func TestBisonTakesTheSameFiles(t *testing.T) {
	needBison(t)
	for _, c := range languages {
		if strings.ContainsAny(c.grammar, "{<") {
			bisonFigures(t, c.grammar+"\n", "lalr") // fails the test if Bison refuses the file
		}
	}
}

func needBison(t *testing.T) {
	if testing.Short() {
		t.Skip("starts Bison many times")
	}
	if version, _ := exec.Command("bison", "--version").Output(); !strings.Contains(string(version), ") 3.8") {
		t.Skip("Bison 3.8 is not installed")
	}
}
