//go:build unix

package bench

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// imported returns a grammar from the folder that LANGSPEC_YACC names, and its spec.
func imported(b *testing.B, name string) (grammar, spec string) {
	b.Helper()
	grammar = filepath.Join(outside(b, "LANGSPEC_YACC"), name)
	text, err := exec.Command(langspec(b), "import", grammar).Output()
	if err != nil {
		b.Fatal(err)
	}
	return grammar, write(b, "grammar.yaml", string(text))
}

// BenchmarkCheckPostgreSQL checks the 3,401 rules of PostgreSQL's gram.y, beside Bison.
func BenchmarkCheckPostgreSQL(b *testing.B) {
	grammar, spec := imported(b, "pg_gram.y")
	b.Run("langspec", func(b *testing.B) { measure(b, "lalr1-states 6450", langspec(b), "check", spec) })
	b.Run("bison", func(b *testing.B) {
		measure(b, "", tool(b, "bison"), "-o", filepath.Join(b.TempDir(), "parser.c"), grammar)
	})
}

// BenchmarkCheckAwk explains the 129 conflicts of awk's grammar, and builds its canonical automaton.
func BenchmarkCheckAwk(b *testing.B) {
	_, spec := imported(b, "awk.y")
	measure(b, "lalr1-shift-reduce 44, lalr1-reduce-reduce 85", langspec(b), "check", spec)
}

// BenchmarkParse runs the table parser on a million tokens, and the general parser on 300,000.
func BenchmarkParse(b *testing.B) {
	for _, c := range []struct{ name, productions, program string }{
		{"table", "[E -> E '+' T | T, T -> T '*' F | F, F -> '(' E ')' | n]", strings.Repeat("12 + (3 * 45) * 6 + ", 100_000) + "1"},
		{"general-left", "[S -> L n '.', L -> L n | A n n, S -> B n '+', A -> ε, B -> ε]", strings.Repeat("1 ", 300_000) + "."},
		{"general-right", "[S -> L n '.', L -> n L | n]", strings.Repeat("1 ", 300_000) + "."},
	} {
		b.Run(c.name, func(b *testing.B) {
			spec := write(b, "grammar.yaml", "langspec: grammar\ntokens: {n: '[0-9]+'}\nproductions: "+c.productions)
			measure(b, "accept", langspec(b), "run", spec, write(b, "program.txt", c.program))
		})
	}
}
