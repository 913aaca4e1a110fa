package earley

import (
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/limit"
)

// BenchmarkSample measures the chart alone. The ambiguous case is nearly all look-ups in the join table.
func BenchmarkSample(b *testing.B) {
	for _, c := range []struct{ name, grammar, input string }{
		{"ambiguous", "S=SS S=a", strings.Repeat("a", 400)},
		{"sums", "E=E+T E=T T=(E) T=i", strings.Repeat("i+(i+i)+", 20_000) + "i"},
	} {
		b.Run(c.name, func(b *testing.B) {
			g := cfgtest.Grammar(c.grammar)
			p := New(cfg.Reduce(g))
			in := text(g, c.input)
			for b.Loop() {
				if f, _, _ := p.Sample(in, limit.Work{}.Budget(1e9)); f == nil {
					b.Fatal("no forest")
				}
			}
		})
	}
}
