package xref

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// An example is looked for among few and short values: one that is hard to find helps no reader.
const (
	valuesTried  = 6
	exampleTries = 2000
	longestTried = 1 << 14
)

// Samples returns the shortest few values of a metanotion.
func (l *Linker) Samples(m hyper.Meta) []string {
	values, known := l.samples[m]
	if !known && l.Info[m].Shortest <= longestTried {
		values, _ = l.First(m, valuesTried, l.budget)
		l.samples[m] = values
	}
	return values
}

// Example looks for a protonotion that proves a link of a pattern.
func (l *Linker) Example(pattern hyper.Notion, link Link) (marks string, ok bool) {
	s := l.newSearch(pattern.Width()+link.Notion.Width(), exampleTries)
	provesLink := func(v rope.Value) bool {
		marks = l.store.String(v)
		return l.countMatches(link.Notion, marks, 1) > 0 && !(link.Guarded && strings.HasSuffix(marks, hyper.SymbolSuffix))
	}
	limit.Catch(func() {
		ok = s.solve(link.Pieces, func() bool {
			s.triesLeft = max(s.triesLeft, 1) // a solution is always looked at
			return s.tryInstances(pattern, provesLink)
		})
	})
	return marks, ok
}

// A search is a backtracking search for values of variables, by generate and
// test. Each method takes what is to be done next as a function, which reports
// whether it succeeded, and reports the same. Values are undone on the way back.
type search struct {
	*Linker
	values    []rope.Value // by variable
	triesLeft int
}

func (l *Linker) newSearch(variables, tries int) *search {
	return &search{l, make([]rope.Value, variables), tries}
}

func (s *search) isUnknown(it hyper.Item) bool { return it.IsVar() && s.values[it.Var] == rope.Unknown }

func (s *search) isKnown(n hyper.Notion) bool { return !slices.ContainsFunc(n, s.isUnknown) }

// tryInstances gives sample values to the unknown variables of n, and tries the
// protonotions that come of it. The tuples are dovetailed: those come first whose
// indices in the lists of samples have the least sum, so that every variable gets to vary.
func (s *search) tryInstances(n hyper.Notion, then func(rope.Value) bool) bool {
	unknown := slices.DeleteFunc(hyper.Variables(n), func(it hyper.Item) bool { return !s.isUnknown(it) })
	for sum := range valuesTried {
		if s.trySamples(unknown, sum, func() bool { return then(s.store.Build(n, s.values)) }) {
			return true
		}
	}
	return false
}

// trySamples tries the samples of some variables whose indices add up to a sum.
func (s *search) trySamples(variables []hyper.Item, sum int, then func() bool) bool {
	if len(variables) == 0 {
		s.triesLeft--
		return sum == 0 && then()
	}
	first, rest := variables[0], variables[1:]
	defer func() { s.values[first.Var] = rope.Unknown }()
	for i, marks := range s.Samples(first.Meta) {
		if i > sum || s.triesLeft <= 0 {
			break
		}
		s.values[first.Var] = s.store.Of(marks)
		// The last variable must take all that is left of the sum.
		if (len(rest) > 0 || i == sum) && s.trySamples(rest, sum-i, then) {
			return true
		}
	}
	return false
}

// tryMatches tries each way in which a protonotion is n.
func (s *search) tryMatches(n hyper.Notion, v rope.Value, then func() bool) (ok bool) {
	s.store.Match(n, v, s.values, false, func() bool {
		s.triesLeft--
		ok = then()
		return !ok && s.triesLeft > 0
	})
	return ok
}

// solve tries solutions of some equations. It takes one with a known side first, if there is any.
func (s *search) solve(equations []Equation, then func() bool) bool {
	if len(equations) == 0 {
		return then()
	}
	at := max(slices.IndexFunc(equations, func(e Equation) bool { return s.isKnown(e.Left) || s.isKnown(e.Right) }), 0)
	others := slices.Delete(slices.Clone(equations), at, at+1)
	return s.solveOne(equations[at], func() bool { return s.solve(others, then) })
}

// solveOne tries solutions of an equation: instances of one side that match the
// other, then the reverse, and last a string that the two automata have in common.
func (s *search) solveOne(e Equation, then func() bool) bool {
	// Start from the side that is known or, failing that, says more.
	if s.isKnown(e.Right) || !s.isKnown(e.Left) && e.Right.Size() > e.Left.Size() {
		e = e.swapped()
	}
	if s.tryInstances(e.Left, func(v rope.Value) bool { return s.tryMatches(e.Right, v, then) }) {
		return true
	}
	if s.isKnown(e.Left) {
		return false // it has no other instance
	}
	if s.tryInstances(e.Right, func(v rope.Value) bool { return s.tryMatches(e.Left, v, then) }) {
		return true
	}
	s.triesLeft = max(s.triesLeft, 2) // one for each side
	common := s.store.Of(s.shortestCommon(e))
	return s.tryMatches(e.Left, common, func() bool { return s.tryMatches(e.Right, common, then) })
}

// shortestCommon returns a shortest string that the automata of both sides accept,
// or "" if there is none. It is a breadth-first search of their product, byte by byte.
func (l *Linker) shortestCommon(e Equation) string {
	var g product
	left, right := &g.sides[leftSide], &g.sides[rightSide]
	l.load(left, e.Left)
	l.load(right, e.Right)
	type visit struct {
		at     node
		parent int  // an index into the queue; -1 at the start
		read   byte // on the way from the parent
	}
	var queue []visit
	seen := map[node]bool{}
	enqueue := func(lefts, rights []place, parent int, read byte) {
		for _, p := range lefts {
			for _, q := range rights {
				if at := (node{p, q}); !seen[at] && g.isViable(at) {
					seen[at] = true
					queue = append(queue, visit{at, parent, read})
				}
			}
		}
	}
	enqueue(left.entries[0], right.entries[0], -1, 0)
	for i := 0; i < len(queue); i++ {
		l.budget.Charge(4)
		p, q := queue[i].at[leftSide], queue[i].at[rightSide]
		if left.isEnd(p) {
			var marks []byte
			for v := queue[i]; v.parent >= 0; v = queue[v.parent] {
				marks = append(marks, v.read)
			}
			slices.Reverse(marks)
			return string(marks)
		}
		for _, edge := range left.edges(p) {
			if state := right.read(q, edge.Byte); state != meta.Dead {
				enqueue(left.appendOpen(nil, place{p.atom, edge.To}), right.appendOpen(nil, place{q.atom, state}), i, edge.Byte)
			}
		}
	}
	return ""
}
