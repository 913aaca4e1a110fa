package ebnf_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/cfg/regular"
	"github.com/langspec/langspec/internal/limit"
)

var forms = []ebnf.Form{ebnf.BottomUp, ebnf.Unshared, ebnf.TopDown}

// lower returns the grammar S -> right, over the terminals a and b. If ranked, a has a precedence.
func lower(right *ebnf.Expr, form ebnf.Form, ranked bool) *cfg.Grammar {
	g := cfg.New()
	symbols := map[string]cfg.Symbol{"a": g.AddTerminal(cfg.Terminal{Name: "a"}), "b": g.AddTerminal(cfg.Terminal{Name: "b"})}
	g.Start = g.AddNonterminal("S", right.Pos)
	symbols["S"] = g.Start
	if ranked {
		g.Terminals[symbols["a"]].Precedence.Level = 1
	}
	return ebnf.Lower(ebnf.Source{
		Base:        g,
		Productions: []ebnf.Production{{Left: symbol("S"), Right: right}},
		Symbol:      func(e *ebnf.Expr) cfg.Symbol { return symbols[e.Text] },
	}, form).Grammar
}

func symbol(name string) *ebnf.Expr { return &ebnf.Expr{Kind: ebnf.Symbol, Text: name} }

// randomExpr returns an expression in which nothing that can be empty is repeated.
func randomExpr(r *rand.Rand, depth int) *ebnf.Expr {
	if depth == 0 {
		return symbol(string("ab"[r.IntN(2)]))
	}
	e := &ebnf.Expr{Kind: ebnf.Kind(r.IntN(int(ebnf.Named) + 1)), Text: "x", Items: []*ebnf.Expr{randomExpr(r, r.IntN(depth))}}
	switch e.Kind {
	case ebnf.Sequence, ebnf.Choice:
		e.Items = append(e.Items, randomExpr(r, depth-1))
	case ebnf.Repetition:
		if ways(e.Items[0], nil) > 0 {
			return e.Items[0]
		}
		e.Min = r.Int64N(3)
		e.Max = []int64{ebnf.Unbounded, ebnf.Unbounded, e.Min, e.Min + 2}[r.IntN(4)]
		if r.IntN(3) == 0 {
			e.Items = append(e.Items, randomExpr(r, 0))
		}
	}
	return e
}

// ways counts how an expression matches a sentence, by the definition of each operator.
func ways(e *ebnf.Expr, sentence []cfg.Symbol) (n int) {
	switch e.Kind {
	case ebnf.Symbol:
		if len(sentence) == 1 && " ab"[sentence[0]] == e.Text[0] {
			n = 1
		}
	case ebnf.Sequence:
		n = waysInARow(e.Items, sentence)
	case ebnf.Repetition:
		var row []*ebnf.Expr
		for count := range int64(len(sentence)) + 1 {
			if count >= e.Min && (count <= e.Max || e.Max == ebnf.Unbounded) {
				n += waysInARow(row, sentence)
			}
			if count > 0 {
				row = append(row, e.Items[1:]...)
			}
			row = append(row, e.Items[0])
		}
	default:
		for _, item := range e.Items {
			n += ways(item, sentence)
		}
		if e.Kind == ebnf.Option && len(sentence) == 0 {
			n++
		}
	}
	return n
}

func waysInARow(row []*ebnf.Expr, sentence []cfg.Symbol) (n int) {
	if len(row) == 0 {
		return 1 - min(len(sentence), 1)
	}
	for split := range len(sentence) + 1 {
		if first := ways(row[0], sentence[:split]); first > 0 {
			n += first * waysInARow(row[1:], sentence[split:])
		}
	}
	return n
}

func TestEachFormHasATreeForEachMatch(t *testing.T) {
	r := rand.New(rand.NewPCG(14, 977))
	for round := range cfgtest.Rounds(600) {
		e := randomExpr(r, 4)
		g := lower(e, forms[round%3], round%2 == 0)
		for sentence := range cfgtest.Sentences(4) {
			if got, want := cfgtest.Trees(g, sentence), min(ways(e, sentence), 2); got != want {
				t.Fatalf("%s has %d trees for %s, want %d, as\n%s", e, got, g.Spell(sentence), want, cfgtest.Describe(g))
			}
		}
	}
}

func TestARegularExpressionHasItsAutomaton(t *testing.T) {
	r := rand.New(rand.NewPCG(19, 68))
	for range cfgtest.Rounds(600) {
		e := randomExpr(r, 4)
		nfa, reached := regular.NFA(cfg.Reduce(lower(e, ebnf.BottomUp, false)))
		if reached != nil {
			t.Fatal(reached)
		}
		dfa, _ := regular.MinimalDFA(nfa, limit.Work{}.Budget(1e6))
		for sentence := range cfgtest.Sentences(5) {
			if got := accepts(dfa, sentence); got != (ways(e, sentence) > 0) {
				t.Fatalf("the automaton of %s says %t of %v", e, got, sentence)
			}
		}
	}
}

func accepts(dfa *regular.Automaton, sentence []cfg.Symbol) bool {
	state := dfa.States[0]
	for _, t := range sentence {
		i := slices.IndexFunc(state.Moves, func(m regular.Move) bool { return m.Terminal == t })
		if i < 0 {
			return false
		}
		state = dfa.States[state.Moves[i].To]
	}
	return state.Final
}

// treesByLength counts the trees of a symbol for each length up to a bound, in a grammar without recursion.
func treesByLength(g *cfg.Grammar, s cfg.Symbol, bound int, known map[cfg.Symbol][]int) []int {
	if known[s] != nil {
		return known[s]
	}
	known[s] = make([]int, bound+1)
	if s.IsTerminal() {
		known[s][1] = 1
	}
	for _, p := range g.Productions {
		if p.Left != s {
			continue
		}
		product := append([]int{1}, make([]int, bound)...)
		for _, member := range p.Right {
			longer := make([]int, bound+1)
			for i, n := range treesByLength(g, member, bound, known) {
				for j := 0; n > 0 && i+j <= bound; j++ {
					longer[i+j] += n * product[j]
				}
			}
			product = longer
		}
		for length, n := range product {
			known[s][length] += n
		}
	}
	return known[s]
}

func TestLargeBoundsHaveOneTreeForEachCount(t *testing.T) {
	const bound = 300
	for _, c := range [][2]int64{{0, 33}, {0, 34}, {1, 255}, {33, 33}, {70, 201}, {128, 256}, {5, 4}, {0, 4e9}} {
		e := &ebnf.Expr{Kind: ebnf.Repetition, Items: []*ebnf.Expr{symbol("a")}, Min: c[0], Max: c[1]}
		g := lower(e, ebnf.BottomUp, false)
		if len(g.Productions) > 300 {
			t.Errorf("%s takes %d productions", e, len(g.Productions))
		}
		for length, got := range treesByLength(g, g.Start, bound, map[cfg.Symbol][]int{}) {
			if inBounds := c[0] <= int64(length) && int64(length) <= c[1]; got > 1 || (got == 1) != inBounds {
				t.Errorf("%s has %d trees of length %d", e, got, length)
			}
		}
		if _, clash := cfg.Reduce(lower(e, ebnf.TopDown, false)).FirstClash(); clash {
			t.Errorf("%s is not LL(1)", e)
		}
	}
}
