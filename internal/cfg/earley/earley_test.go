package earley

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/limit"
)

func text(g *cfg.Grammar, s string) *Lattice {
	in := &Lattice{Last: int32(len(s))}
	for i := range int32(len(s)) {
		t := slices.IndexFunc(g.Terminals, func(t cfg.Terminal) bool { return t.Literal == s[i:i+1] })
		in.Edges = append(in.Edges, Edge{cfg.Symbol(t), i, i + 1})
	}
	return in
}

// countTrees counts the trees of a forest up to most, and checks that each derivation fits its production.
func countTrees(t *testing.T, f *Forest, most int) int {
	counts := map[Node]int{f.Root(): 0}
	for changed := true; changed; {
		changed = false
		for n := range counts {
			sum := 0
			for p, children := range f.Derivations(n) {
				product := 1
				at, end := f.Span(n)
				for i, child := range children {
					from, to := f.Span(child)
					if from != at || f.Symbol(child) != f.g.Productions[p].Right[i] {
						t.Fatalf("child %d does not fit %s", i, f.g.Rule(p))
					}
					at = to
					if !child.IsLeaf() {
						if _, ok := counts[child]; !ok {
							counts[child] = 0
							changed = true
						}
						product *= counts[child]
					}
				}
				sum += product
				if at != end || f.g.Productions[p].Left != f.Symbol(n) {
					t.Fatalf("the node does not fit %s", f.g.Rule(p))
				}
			}
			if min(sum, most) > counts[n] {
				counts[n] = min(sum, most)
				changed = true
			}
		}
	}
	return counts[f.Root()]
}

func isFinite(f *Forest, n Node, depth int) bool {
	if n.IsLeaf() || depth > f.Size() {
		return n.IsLeaf()
	}
	_, children := f.First(n, nil)
	return !slices.ContainsFunc(children, func(child Node) bool { return !isFinite(f, child, depth+1) })
}

// On random grammars and lattices, the forest holds as many trees as trying every split finds.
func TestForestAgreesWithBruteForce(t *testing.T) {
	const most = 12
	r := rand.New(rand.NewPCG(2, 2))
	accepted := 0
	for range cfgtest.Rounds(2500) {
		g := cfgtest.Random(r)
		p := New(cfg.Reduce(g))
		for range 6 {
			in := &Lattice{Last: r.Int32N(7)}
			terminals := map[cfgtest.Phrase]int{}
			for from := range in.Last {
				for i := range 1 + r.Int32N(3) {
					e := Edge{cfg.Symbol(1 + r.IntN(2)), from, min(from+1+i/2, in.Last)}
					in.Edges = append(in.Edges, e)
					terminals[cfgtest.Phrase{Symbol: e.Terminal, From: int(e.From), To: int(e.To)}]++
				}
			}
			want := cfgtest.CountTrees(g, terminals, int(in.Last), most)[cfgtest.Phrase{Symbol: g.Start, To: int(in.Last)}]
			got := 0
			if f, _, _ := p.Parse(in, limit.Work{}.Budget(1e7)); f != nil {
				accepted++
				got = countTrees(t, f, most)
				if !isFinite(f, f.Root(), 0) {
					t.Fatalf("%s on %v: the first tree is endless", cfgtest.Describe(g), in)
				}
			}
			if got != want {
				t.Fatalf("%s on %v: %d trees, want %d", cfgtest.Describe(g), in, got, want)
			}
		}
	}
	if accepted < cfgtest.Rounds(2500) {
		t.Errorf("only %d inputs were accepted", accepted)
	}
}

// All but the first case need Leo's refinement.
func TestWorkIsLinear(t *testing.T) {
	for _, c := range []struct{ name, grammar, unit, end string }{
		{"left recursion", "S=Sa S=a", "a", ""},
		{"right recursion", "S=aS S=a", "a", ""},
		{"LR(2) right recursion", "S=Lab L=aL L=a", "a", "ab"},
		{"through a unit rule", "S=Lab L=aM M=L M=", "a", "ab"},
		{"before an empty tail", "S=Lab L=aLN L=a N=", "a", "ab"},
		{"LR(2) list", "S=RS S=R R=i:B B=iB B=", "i:iii", ""},
	} {
		g := cfgtest.Grammar(c.grammar)
		steps := func(n int) int64 {
			budget := limit.Work{}.Budget(1e8)
			f, _, _ := New(cfg.Reduce(g)).Parse(text(g, strings.Repeat(c.unit, n)+c.end), budget)
			if f == nil || !isFinite(f, f.Root(), 0) {
				t.Fatalf("%s: no tree", c.name)
			}
			return 1e8 - budget.Left()
		}
		if short, long := steps(1000), steps(10000); long > 11*short {
			t.Errorf("%s: %d steps, and %d for ten times the input", c.name, short, long)
		}
	}
}

func TestFailure(t *testing.T) {
	g := cfgtest.Grammar("E=E+T E=T T=(E) T=i T=!U U=U")
	for input, want := range map[string]string{"i+": "2: ( i", "(ii": "2: + )", "i)": "1: $ +", "!": "0: ( i"} {
		_, failure, _ := New(cfg.Reduce(g)).Parse(text(g, input), limit.Work{}.Budget(1e4))
		if got := string('0'+failure.Position) + ": " + g.Spell(failure.Expected); got != want {
			t.Errorf("%s: got %s, want %s", input, got, want)
		}
	}
}

func TestBudget(t *testing.T) {
	g := cfgtest.Grammar("S=SS S=a")
	if _, _, err := New(cfg.Reduce(g)).Parse(text(g, strings.Repeat("a", 100)), limit.Work{}.Budget(1e4)); err == nil {
		t.Error("no limit was reached")
	}
}
