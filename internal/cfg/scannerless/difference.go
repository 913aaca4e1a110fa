package scannerless

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/cfg/regular"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// differenceSteps bounds the work on all differences of a grammar, at about a second.
const differenceSteps = 50_000_000

// Difference is A - B, as two nonterminals: one that has A's productions and stands for it all, and one for B.
type Difference struct {
	Expr            *ebnf.Expr
	Whole, Excluded cfg.Symbol
}

// Differences gives each A - B a Meaning, and returns the productions for its two sides.
func (m Meanings) Differences(productions []ebnf.Production) (differences []Difference, helpers []ebnf.Production) {
	side := func(name string, right *ebnf.Expr) cfg.Symbol {
		s := m.Grammar.AddNonterminal(diag.Truncate(name, 2*longestName), right.Pos)
		for _, p := range ebnf.Alternatives(m.use(s, right.Pos), right) {
			p.Helper = true
			helpers = append(helpers, p)
		}
		return s
	}
	printer := ebnf.Printer{Most: 2 * longestName}
	for _, p := range productions {
		p.Right.Walk(func(e *ebnf.Expr) bool {
			if e.Kind == ebnf.Difference {
				d := Difference{Expr: e, Whole: side(printer.Print(e), e.Items[0]), Excluded: side(printer.Print(e.Items[1]), e.Items[1])}
				e.Meaning = m.use(d.Whole, e.Pos)
				differences = append(differences, d)
			}
			return true
		})
	}
	return differences, helpers
}

func exceptions(differences []Difference) regular.Exceptions {
	excluded := regular.Exceptions{}
	for _, d := range differences {
		excluded[d.Whole] = d.Excluded
	}
	return excluded
}

// Subtract returns a plain grammar for a lowered one with differences. If there
// is none that it can build, it says why in problems and returns nil.
func Subtract(g *cfg.Grammar, differences []Difference, problems *diag.List) (exact *regular.Exact) {
	budget := limit.Work{}.Budget(differenceSteps)
	inHand := differences[0]
	reached := limit.Catch(func() {
		languages := regular.NewLanguages(g, exceptions(differences), budget)
		dfas := map[cfg.Symbol]*regular.Automaton{}
		for _, inHand = range differences {
			dfa, obstacle := languages.DFA(inHand.Excluded)
			if dfa == nil {
				problems.Errorf(inHand.Expr.Items[1].Pos, diag.NotRegular, "what follows - must be regular, or the language may not be context-free, but %s", describeRecursion(g, obstacle))
				continue
			}
			dfas[inHand.Whole] = dfa
		}
		if len(dfas) == len(differences) {
			inHand = slices.MaxFunc(differences, func(a, b Difference) int { return len(dfas[a.Whole].States) - len(dfas[b.Whole].States) })
			exact = new(regular.Subtract(g, dfas, budget))
		}
	})
	if reached != nil {
		problems.Errorf(inHand.Expr.Pos, diag.Limit, "this difference is too large to be worked out; exclude less, or make it a condition of an attribute grammar")
	}
	return exact
}

// describeRecursion names a rule among some nonterminals that embed each other.
func describeRecursion(g *cfg.Grammar, obstacle []cfg.Symbol) string {
	written := slices.IndexFunc(obstacle, func(s cfg.Symbol) bool { return !g.IsHelper(s) })
	return g.Name(obstacle[max(written, 0)]) + " is recursive, and not only at its start or only at its end"
}
