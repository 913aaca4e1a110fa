//go:build unix

package bench

import (
	"fmt"
	"strings"
	"testing"
)

const wGrammars = root + "/internal/wgrammar/testdata/acceptance/"

func BenchmarkWGrammarXYZ(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		b.Run(fmt.Sprintf("n=%d", n), func(b *testing.B) {
			program := write(b, "xyz", strings.Repeat("x", n)+strings.Repeat("y", n)+strings.Repeat("z", n))
			measure(b, "accept", langspec(b), "run", wGrammars+"xyz.yaml", program)
		})
	}
}

// namedBlocks returns a row of blocks of ten names and ten statements. No two
// have a name in common, and each ends by reading an outer name: the last, the given one.
func namedBlocks(n int, last string) string {
	name := func(i int) string {
		return "v" + strings.Map(func(digit rune) rune { return 'p' + digit - '0' }, fmt.Sprint(i))
	}
	var text strings.Builder
	text.WriteString("begin char c")
	for block := range n {
		text.WriteString(";\nbegin")
		for i := 10 * block; i < 10*block+10; i += 2 {
			fmt.Fprintf(&text, " char %s; string %s;", name(i), name(i+1))
		}
		for i := 10 * block; i < 10*block+8; i += 2 {
			fmt.Fprintf(&text, " input %s; cons %[1]s, %s;", name(i), name(i+1))
		}
		fmt.Fprintf(&text, " input %s; input c end", name(10*block+8))
	}
	return strings.TrimSuffix(text.String(), "c end") + last + " end end"
}

func BenchmarkWGrammarBlocks(b *testing.B) {
	for _, n := range []int{50, 500, 5000} {
		for _, c := range []struct{ last, verdict string }{{"c", "accept"}, {"d", "reject"}} {
			b.Run(fmt.Sprintf("%s/n=%d", c.verdict, n), func(b *testing.B) {
				measure(b, c.verdict, langspec(b), "run", wGrammars+"blocks.yaml", write(b, "blocks", namedBlocks(n, c.last)))
			})
		}
	}
}

func BenchmarkWGrammarGivesUp(b *testing.B) {
	measure(b, "unknown", langspec(b), "run", wGrammars+"post.yaml", "-e", "no")
}
