//go:build unix

package bench

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
)

const (
	calculatorSpec = root + "/internal/attrgram/testdata/acceptance/calculator.yaml"
	scopesSpec     = root + "/internal/attrgram/testdata/acceptance/scopes.yaml"
)

// bisonCalculator has the productions of calculatorSpec, and a lexer written out in C.
const bisonCalculator = `%{
#include <stdio.h>
#include <stdlib.h>
static FILE *in;
int yylex(void);
void yyerror(const char *message) { puts(message); exit(1); }
%}
%define api.value.type {long}
%token NUM
%%
s: e { printf("%ld\n", $1); };
e: e '+' t { $$ = $1 + $3; } | e '-' t { $$ = $1 - $3; } | t;
t: t '*' f { $$ = $1 * $3; } | t '/' f { $$ = $1 / $3; } | f;
f: '(' e ')' { $$ = $2; } | NUM;
%%
int yylex(void) {
	int c;
	while ((c = getc(in)) == ' ' || c == '\n') {}
	if (c < '0' || c > '9') return c == EOF ? 0 : c;
	for (yylval = 0; c >= '0' && c <= '9'; c = getc(in)) yylval = 10 * yylval + c - '0';
	ungetc(c, in);
	return NUM;
}
int main(int argc, char **argv) { in = fopen(argv[1], "r"); return yyparse(); }
`

// arithmetic returns an expression of about so many tokens, and its value.
func arithmetic(tokens int) (string, int) {
	r := rand.New(rand.NewPCG(1, 2))
	var b strings.Builder
	b.WriteString("0")
	sum := 0
	for n := 1; n < tokens; n += 12 {
		v, w, x, y, z := r.IntN(100), r.IntN(100), r.IntN(100), r.IntN(100), r.IntN(100)
		fmt.Fprintf(&b, " + %d * %d - (%d + %d) * %d\n", v, w, x, y, z)
		sum += v*w - (x+y)*z
	}
	return b.String(), sum
}

func BenchmarkCalculator(b *testing.B) {
	text, sum := arithmetic(1_000_000)
	program, want := write(b, "program", text), fmt.Sprint(sum)
	b.Run("langspec", func(b *testing.B) { measure(b, want, langspec(b), "run", calculatorSpec, program) })
	b.Run("bison", func(b *testing.B) {
		source := write(b, "calculator.y", bisonCalculator)
		for _, step := range [][]string{{tool(b, "bison"), "-o", source + ".c", source}, {tool(b, "cc"), "-O2", "-o", source + ".exe", source + ".c"}} {
			if out, err := exec.Command(step[0], step[1:]...).CombinedOutput(); err != nil {
				b.Fatalf("%v\n%s", err, out)
			}
		}
		measure(b, want, source+".exe", program)
	})
}

func BenchmarkSmallAttributeGrammar(b *testing.B) {
	measure(b, "19", langspec(b), "run", calculatorSpec, "-e", "3 * 5 + 4")
}

func BenchmarkDeepNesting(b *testing.B) {
	const depth = 300_000
	program := write(b, "program", strings.Repeat("(1 + ", depth)+"1"+strings.Repeat(")", depth))
	measure(b, fmt.Sprint(depth+1), langspec(b), "run", calculatorSpec, program)
}

func BenchmarkScopes(b *testing.B) {
	for _, names := range []int{5_000, 50_000} {
		b.Run(fmt.Sprint(names), func(b *testing.B) {
			var uses, declarations strings.Builder
			for i := range names {
				name := strings.Map(func(digit rune) rune { return digit - '0' + 'a' }, fmt.Sprint(i))
				fmt.Fprintf(&uses, "use %s\n", name)
				fmt.Fprintf(&declarations, "let %s = %d\n", name, i)
			}
			program := write(b, "program", "{\n"+uses.String()+declarations.String()+"}\n")
			measure(b, fmt.Sprintf(", %d]", names-1), langspec(b), "run", scopesSpec, program)
		})
	}
}

// layeredGrammar has 300 productions, and five inherited and five synthesized
// attributes on each symbol, threaded so that a node needs five visits.
func layeredGrammar() string {
	const symbols, layers = 100, 5
	r := rand.New(rand.NewPCG(3, 4))
	var b strings.Builder
	b.WriteString("langspec: attribute-grammar\ngiven: {i0: 0, i1: 0, i2: 0, i3: 0, i4: 0}\nproductions:\n")
	for s := range symbols {
		for alternative := range 3 {
			children := []int{(s + 1) % symbols, r.IntN(symbols), r.IntN(symbols)}[:alternative*3/2]
			fmt.Fprintf(&b, "  N%dx -> 't%d_%d'", s, s, alternative)
			for k, child := range children {
				fmt.Fprintf(&b, " N%dx%d", child, k+1)
			}
			b.WriteString(": |\n")
			for layer := range layers {
				last := fmt.Sprintf("N%dx.i%d", s, layer)
				for k, child := range children {
					if layer > 0 {
						last += fmt.Sprintf(" + N%dx%d.s%d", child, k+1, layer-1)
					}
					fmt.Fprintf(&b, "    N%dx%d.i%d = %s\n", child, k+1, layer, last)
					last = fmt.Sprintf("N%dx%d.s%d", child, k+1, layer)
				}
				fmt.Fprintf(&b, "    N%dx.s%d = %s\n", s, layer, last)
			}
		}
	}
	return b.String()
}

func BenchmarkClassification(b *testing.B) {
	measure(b, `"passes": 5`, langspec(b), "check", "--format", "json", write(b, "layered.yaml", layeredGrammar()))
}
