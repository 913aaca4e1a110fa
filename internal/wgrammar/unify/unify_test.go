package unify

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// The metarules have terms, lists, optional words, and a self-embedding metanotion that is no term.
const modes = `langspec: w-grammar
metarules: |
  MODE :: int; REF to MODE; row of MODE; proc MOID; union of MODES mode; mu TALLY is MODE; mu TALLY again.
  MODES :: MODE; MODES MODE.
  MOID :: MODE; void.
  REF :: ref; transient ref.
  REFETY :: REF to; EMPTY.
  TALLY :: i; TALLY i.
  TALLETY :: TALLY; EMPTY.
  DEC :: MODE TALLY.
  DECSETY :: DECSETY DEC; EMPTY.
  NEST :: new DECSETY; NEST new DECSETY.
  PAIRS :: EMPTY; i PAIRS void.
hyperrules: {s: x symbol}
symbols: {x symbol: x}
assume:
  set: union of MODES mode
  cycles: {definition: mu TALLY is MODE, application: mu TALLY again, well-formed: where MODE}
`

// A bench is a store with names for its sorts.
type bench struct {
	*Store
	env   Env
	named map[string]Item
}

func newBench(t *testing.T, withAssumptions bool) *bench {
	t.Helper()
	var d diag.List
	lang := meta.New(hyper.Read(spec.Parse(diag.NewSource("", modes), &d), &d))
	budget := limit.Work{}.Budget(1 << 40)
	g := NewGrammar(lang, nil, budget)
	if withAssumptions {
		if err := g.AssumeSet(lang.Assumed(hyper.Set).Words, budget); err != nil {
			t.Fatal(err)
		}
		if err := g.AssumeCycles(lang.Assumed(hyper.Cycle), budget); err != nil {
			t.Fatal(err)
		}
	}
	if len(d) > 0 || g.root == noSort || g.sorts[g.root].name != "MOID" {
		t.Fatalf("the terms are not those of MOID: %v", d)
	}
	return &bench{NewStore(g, budget), NewEnv(0), map[string]Item{}}
}

func (b *bench) sort(name string) Sort {
	return Sort(slices.IndexFunc(b.sorts, func(info sortInfo) bool { return info.name == strings.TrimRight(name, "123") }))
}

// read returns the value of words and metanotions. Each name is one variable throughout.
func (b *bench) read(text string) *Value {
	var items []Item
	for word := range strings.FieldsSeq(text) {
		if word[0] > 'Z' {
			items = append(items, b.numbers[word])
			continue
		}
		if b.named[word] == 0 {
			b.named[word] = b.env.Fresh(b.sort(word))
		}
		items = append(items, b.named[word])
	}
	return b.Resolve(&b.env, items)
}

func (b *bench) show(items []Item) string {
	var words []string
	for _, it := range b.Unfold(items, 1000) {
		if it.IsWord() {
			words = append(words, b.words[it])
		} else {
			words = append(words, b.Name(it.Sort()))
		}
	}
	return strings.Join(words, " ")
}

// draw derives a value of a sort at random.
func (b *bench) draw(r *rand.Rand, sort Sort, depth int) (items []Item) {
	info := b.sorts[sort]
	if depth == 0 {
		return info.shortest
	}
	for _, it := range info.alternatives[r.IntN(len(info.alternatives))] {
		if it.IsWord() {
			items = append(items, it)
		} else {
			items = append(items, b.draw(r, it.Sort(), depth-1)...)
		}
	}
	return items
}

// derives is the oracle for membership: a plain backtracking parser.
func (b *bench) derives(wanted, words []Item) bool {
	if len(wanted) == 0 {
		return len(words) == 0
	}
	if wanted[0].IsWord() {
		return len(words) > 0 && words[0] == wanted[0] && b.derives(wanted[1:], words[1:])
	}
	return slices.ContainsFunc(b.sorts[wanted[0].Sort()].alternatives, func(a []Item) bool { return b.derives(slices.Concat(a, wanted[1:]), words) })
}

// abstract replaces some parts of a protonotion by variables that have those parts among their values.
func (b *bench) abstract(r *rand.Rand, words []Item, values map[Item][]Item) (items []Item) {
	for at := 0; at < len(words); {
		sort, end := Sort(r.IntN(len(b.lang.Info))), at+r.IntN(len(words)-at+1)
		switch {
		case b.derives([]Item{Variable(sort, 0)}, words[at:end]) && (end > at || r.IntN(8) == 0):
			x := b.env.Fresh(sort)
			for _, other := range slices.Sorted(maps.Keys(values)) {
				if other.Sort() == sort && slices.Equal(values[other], words[at:end]) && r.IntN(2) == 0 {
					x = other
				}
			}
			values[x] = words[at:end]
			items = append(items, x)
			at = end
		case r.IntN(24) == 0:
			items = append(items, words[at])
			at++
		}
	}
	return items
}

// matches is the oracle for matching: it gives variables values, by trying every length, so that each pattern is its words.
func (b *bench) matches(patterns, words [][]Item, values map[Item][]Item, found func() bool) bool {
	if len(patterns) == 0 {
		return found()
	}
	pattern, text := patterns[0], words[0]
	if len(pattern) == 0 {
		return len(text) == 0 && b.matches(patterns[1:], words[1:], values, found)
	}
	x := pattern[0]
	rest := func(length int) bool {
		return b.matches(append([][]Item{pattern[1:]}, patterns[1:]...), append([][]Item{text[length:]}, words[1:]...), values, found)
	}
	if x.IsWord() {
		return len(text) > 0 && text[0] == x && rest(1)
	}
	if value, known := values[x]; known {
		return hasPrefix(text, value) && rest(len(value))
	}
	defer delete(values, x)
	for length := range len(text) + 1 {
		values[x] = text[:length]
		if b.derives([]Item{Variable(x.Sort(), 0)}, text[:length]) && rest(length) {
			return true
		}
	}
	return false
}

func substitute(items []Item, values map[Item][]Item) (out []Item) {
	for _, it := range items {
		if it.IsWord() {
			out = append(out, it)
		} else {
			out = append(out, values[it]...)
		}
	}
	return out
}

// covers reports whether some values of the variables are an instance of a solution.
func (b *bench) covers(solution *Solution, wanted map[Item][]Item) bool {
	env := b.env.Clone()
	env.Apply(solution)
	var patterns, words [][]Item
	for x, value := range wanted {
		patterns = append(patterns, b.Resolve(&env, []Item{x}).Items)
		words = append(words, value)
	}
	values := map[Item][]Item{}
	ground := func(v *Value) []Item { return substitute(b.Update(&env, v).Items, values) }
	return b.matches(patterns, words, values, func() bool {
		return !slices.ContainsFunc(solution.Equations, func(e Equation) bool { return !slices.Equal(ground(e[0]), ground(e[1])) }) &&
			!slices.ContainsFunc(solution.Conditions, func(c Condition) bool { return !b.derives([]Item{Variable(c.Sort, 0)}, ground(c.Value)) })
	})
}

// TestUnifyIsCompleteAndSound makes two hypernotions from one protonotion. The
// values that were taken out must be an instance of some solution. And any values
// for a solution that leaves nothing must make the sides equal, and be of their sorts.
func TestUnifyIsCompleteAndSound(t *testing.T) {
	rounds := 8000
	if testing.Short() {
		rounds = 400
	}
	b := newBench(t, false)
	exact := 0
	for seed := range uint64(rounds) {
		r := rand.New(rand.NewPCG(seed, 0))
		b.env = NewEnv(0)
		var words []Item
		for range 1 + r.IntN(2) {
			words = append(words, b.draw(r, Sort(r.IntN(len(b.lang.Info))), 4)...)
		}
		if len(words) > 14 {
			continue
		}
		wanted := map[Item][]Item{}
		left, right := b.Value(b.abstract(r, words, wanted)), b.Value(b.abstract(r, words, wanted))
		solutions := b.Unify(&b.env, left, right, 1<<12)
		if !slices.ContainsFunc(solutions, func(s Solution) bool { return b.covers(&s, wanted) }) {
			t.Fatalf("seed %d: no solution of %s = %s has %s", seed, b.show(left.Items), b.show(right.Items), b.show(words))
		}
		for _, solution := range solutions {
			if len(solution.Equations)+len(solution.Conditions) > 0 {
				continue
			}
			exact++
			env := b.env.Clone()
			env.Apply(&solution)
			drawn, values := map[Item][]Item{}, map[Item][]Item{}
			for _, x := range slices.Sorted(maps.Keys(wanted)) {
				general := b.Resolve(&env, []Item{x}).Items
				for _, it := range general {
					if _, known := drawn[it]; it.IsVariable() && !known {
						drawn[it] = b.draw(r, it.Sort(), 3)
					}
				}
				values[x] = substitute(general, drawn)
				if !b.derives([]Item{Variable(x.Sort(), 0)}, values[x]) {
					t.Fatalf("seed %d: %s = %s gives %s the value %s", seed, b.show(left.Items), b.show(right.Items), b.Name(x.Sort()), b.show(values[x]))
				}
			}
			if !slices.Equal(substitute(left.Items, values), substitute(right.Items, values)) {
				t.Fatalf("seed %d: a solution of %s = %s is none", seed, b.show(left.Items), b.show(right.Items))
			}
		}
	}
	if exact < rounds/2 {
		t.Errorf("only %d solutions were exact", exact)
	}
}

func TestSolutions(t *testing.T) {
	for _, c := range []struct{ left, right, variable, want string }{
		{"MODE TALLY", "REFETY int i i", "MODE", "REFETY int"},
		{"MODE TALLY", "DEC", "DEC", "MODE TALLY"},
		{"REF to MODE", "transient MOID", "MOID", "ref to MODE"}, // REF ends inside MOID
		{"DECSETY1 DEC", "int i int i i", "DEC", "int i i"},
		{"MOID TALLETY", "MODE", "TALLETY", ""},
		{"TALLY i", "TALLY", "TALLY", "no solution"},
		{"union of row of int int int mode", "union of int row of int mode", "MODE", "MODE"},
		{"union of MODES MODE mode", "union of row of int int mode", "MODE", "row of int"},
		{"union of int row of int mode", "union of int ref to int mode", "MODE", "no solution"},
		{"union of MODE int mode", "union of int row of int mode", "MODE", "waits"}, // the members may be in any order
		{"MODE", "ref to MODE", "MODE", "waits"},
	} {
		b := newBench(t, true)
		left, right := b.read(c.left), b.read(c.right)
		b.read(c.variable)
		got := "no solution"
		switch solutions := b.Unify(&b.env, left, right, 2); {
		case len(solutions) > 1:
			got = "several"
		case len(solutions) == 1 && len(solutions[0].Equations) > 0:
			got = "waits"
		case len(solutions) == 1:
			b.env.Apply(&solutions[0])
			got = b.show(b.read(c.variable).Items)
		}
		if got != c.want {
			t.Errorf("%s = %s: %s is %q, want %q", c.left, c.right, c.variable, got, c.want)
		}
	}
}

// tie solves a system of equations, each written as "X = term".
func (b *bench) tie(system ...string) {
	var equations []Equation
	for _, text := range system {
		x, term, _ := strings.Cut(text, " = ")
		equations = append(equations, Equation{b.read(x), b.read(term)})
	}
	for _, e := range b.Tie(equations) {
		b.env.Bind(e[0].Items[0], e[1])
	}
}

func TestBisimilarCyclesAreOneValue(t *testing.T) {
	b := newBench(t, true)
	b.tie("MODE = union of int ref to MODE mode")
	b.tie("MODE1 = union of ref to MODE2 int mode", "MODE2 = union of ref to MODE1 int ref to MODE2 mode")
	b.tie("MODE3 = union of int row of MODE3 mode")
	for _, same := range []string{"MODE1", "MODE2", "union of ref to MODE int mode"} {
		if b.read(same) != b.read("MODE") {
			t.Errorf("%s is %s", same, b.show(b.read(same).Items))
		}
	}
	if b.read("MODE3") == b.read("MODE") {
		t.Error("two different cycles are one value")
	}
	const want = "mu i is union of int ref to mu i again mode"
	if got := b.show(b.read("MODE").Items); got != want {
		t.Errorf("the cycle is spelled %s", got)
	}
	if cycles := b.SimpleCycles(b.read("MODE")); len(cycles) != 1 || b.Belongs(cycles[0], b.sort("MODE")) != Always {
		t.Errorf("it has %d simple cycles", len(cycles))
	}
}

// TestBlocks puts a long nest into a longer one, where it is one item, and takes that apart again.
func TestBlocks(t *testing.T) {
	b := newBench(t, false)
	b.Share(b.sort("NEST"))
	outer := "new" + strings.Repeat(" int i ref to int i i", shortestBlock)
	b.env.Bind(b.read("NEST").Items[0], b.read(outer))
	nest := b.read("NEST new row of int i i i")
	if len(nest.Items) > shortestBlock || len(b.Unify(&b.env, nest, b.read(outer+" new row of int i i i"), 2)) != 1 {
		t.Fatal("the nest is no block, or differs from its words")
	}
	selected, ok := b.Select(nest, TableForm{b.sort("DEC"), b.sort("TALLY")}, b.read("i i i"))
	if got := b.show(selected.Items); !ok || got != "new new row of int i i i" {
		t.Errorf("selected %s", got)
	}
	if n := len(b.Unify(&b.env, nest, b.read("new DECSETY1 DEC DECSETY2 new DECSETY3"), 1000)); n != 2*shortestBlock {
		t.Errorf("%d ways to pick an entry of the block", n)
	}
}
