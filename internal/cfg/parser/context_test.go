package parser

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/limit"
)

// The oracle parses each prefix afresh, and takes the terminals that the failure expects.
func TestContextAllowsExactlyWhatCanComeNext(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for range cfgtest.Rounds(300) {
		g := cfg.Reduce(cfgtest.Random(r))
		if g.IsEmpty() {
			continue
		}
		budget := limit.Work{}.Budget(1e9)
		p := New(g)
		general, _ := p.general()
		contexts := []*context{p.NewContext(budget).(*context), withoutTable(g).NewContext(budget).(*context)}
		var prefix []lex.Token
		for range 2 * shortTrial {
			_, failure, _ := general.Parse(lattice(append(slices.Clip(prefix), lex.Token{Terminal: lex.Stray}, lex.Token{})), budget)
			next := slices.DeleteFunc(failure.Expected, func(t cfg.Symbol) bool { return t == cfg.End })
			for _, c := range contexts {
				for terminal := cfg.Symbol(1); int(terminal) < len(g.Terminals); terminal++ {
					if c.Allows(terminal) != slices.Contains(next, terminal) {
						t.Fatalf("%s after %s: wrong about %s", cfgtest.Describe(g.Grammar), g.Spell(c.prefix), g.Name(terminal))
					}
				}
			}
			if len(next) == 0 {
				break
			}
			chosen := next[r.IntN(len(next))]
			prefix = append(prefix, lex.Token{Terminal: chosen})
			for _, c := range contexts {
				c.Read(chosen)
			}
		}
	}
}

// LALR(1) merges the two places of L, so x is refused only after the whole list has been reduced.
func TestRefusalsAtTheEndOfAListAreLinear(t *testing.T) {
	g := cfg.Reduce(cfgtest.Grammar("S=aLy S=bLx L=iL L=i"))
	terminal := func(name string) cfg.Symbol {
		return cfg.Symbol(slices.IndexFunc(g.Terminals, func(t cfg.Terminal) bool { return t.Literal == name }))
	}
	const items = 2000
	reached := limit.Catch(func() {
		c := New(g).NewContext(limit.Work{}.Budget(items * 2 * shortTrial))
		c.Read(terminal("a"))
		for range items {
			c.Read(terminal("i"))
			if c.Allows(terminal("x")) {
				t.Fatal("x is allowed")
			}
		}
		if !c.Allows(terminal("y")) {
			t.Error("y is refused")
		}
	})
	if reached != nil {
		t.Error(reached)
	}
}
