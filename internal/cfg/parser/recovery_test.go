package parser

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// The oracle is the LR table, which stops at the first token that no sentence can
// have. It reads the program with the repairs before each error written into it.
func TestExpectedTokensAreExactAfterRepairs(t *testing.T) {
	g := cfg.Reduce(cfgtest.Grammar("P= P=PD D=ci<i{} D=E; D={P} E=T E=E<T T=i T=(E)"))
	p := New(g)
	general, _ := p.general()
	canFollow := func(prefix []lex.Token, next cfg.Symbol) bool {
		tree := &Tree{Grammar: g.Grammar, Tokens: append(slices.Clip(prefix), lex.Token{Terminal: next}, lex.Token{})}
		end, at := p.table().run(tree, limit.Work{}.Budget(1e6))
		return end == accepted || at > len(prefix)
	}
	r := rand.New(rand.NewPCG(9, 9))
	afterRepairs := 0
	for range cfgtest.Rounds(1000) {
		tokens := make([]lex.Token, 2+r.IntN(14))
		for i := range len(tokens) - 1 {
			tokens[i].Terminal = cfg.Symbol(1 + r.IntN(len(g.Terminals)-1))
		}
		m := general.newMender(&Tree{Grammar: g.Grammar, Text: diag.NewText("program", ""), Tokens: tokens}, limit.Work{}.Budget(1e7))
		m.findErrors(false)
		var repaired []lex.Token // in place of the tokens before next
		next := 0
		for i, e := range m.errors {
			prefix := slices.Concat(repaired, tokens[next:e.at])
			var want []cfg.Symbol
			for terminal := range cfg.Symbol(len(g.Terminals)) {
				if canFollow(prefix, terminal) {
					want = append(want, terminal)
				}
			}
			if !slices.Equal(e.expected, want) || slices.Contains(want, tokens[e.at].Terminal) {
				t.Fatalf("%v, error %d: expected %s, want %s", tokens, i, g.Spell(e.expected), g.Spell(want))
			}
			repaired = append(repaired, tokens[next:e.repair.from]...)
			for _, terminal := range e.repair.inserted {
				repaired = append(repaired, lex.Token{Terminal: terminal})
			}
			next = e.repair.anchor
		}
		if whole := slices.Concat(repaired, tokens[next:len(tokens)-1]); !canFollow(whole, cfg.End) {
			t.Fatalf("%v: the repairs do not make a program", tokens)
		}
		afterRepairs += max(len(m.errors)-1, 0)
	}
	if afterRepairs < cfgtest.Rounds(200) {
		t.Errorf("only %d errors came after a repair", afterRepairs)
	}
}
