// Package depend classifies a balanced, reduced attribute grammar by the
// dependencies among its attributes, and says why it is not in a class.
//
// The graph of a production has a node for each occurrence, and an edge from
// each occurrence that a rule reads to the one that it defines. Most tests
// paste a graph over the attributes of a symbol onto each place of that symbol,
// close the result, and project it back onto the symbols until nothing changes.
// They differ in what they paste:
//
//   - absolutely noncircular: on the right side, the IO graph, which is all
//     that any subtree could do;
//   - well-defined (Knuth): on the right side, each graph that one subtree can
//     have, in turn;
//   - symbolwise noncircular: the IO graphs, and the OI graph of all contexts;
//   - ordered (Kastens): everywhere, the induced graph, and then the order of
//     the partition that evaluates each attribute as late as possible;
//   - partitioned: the same for any partition, found by search.
//
// The classes are not a ladder, so none is deduced from another, but for
// skipping Knuth's exponential test where the first one succeeds.
package depend

import (
	"fmt"
	"sync"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// defaultSteps is the work allowed to one test, in operations on words of
	// a bit matrix: under a second, so that all of them together answer soon.
	defaultSteps = 600_000_000
	// maxOccurrences keeps the matrix of one production to 32 MB.
	maxOccurrences = 16_384
)

// Analysis holds what the tests share. It is for one goroutine.
type Analysis struct {
	g      *model.Grammar
	work   limit.Work
	budget *limit.Budget // of the test in hand

	graphs []*graph   // by production
	above  [][]*graph // by symbol: the productions with it on the right
	below  [][]*graph // by symbol: the productions with it on the left

	io, oi      *relations // nil until needed
	wellDefined func() (Answer, []Cycle)
}

// New prepares the analysis of a grammar. Each test may spend the given work.
func New(g *model.Grammar, work limit.Work) *Analysis { return without(g, work, nil) }

// without prepares an analysis in which some rules read nothing.
func without(g *model.Grammar, work limit.Work, ignored map[*model.Rule]bool) *Analysis {
	a := &Analysis{g: g, work: work, above: make([][]*graph, len(g.Symbols)), below: make([][]*graph, len(g.Symbols))}
	a.wellDefined = sync.OnceValues(a.findCycles)
	for _, p := range g.Productions {
		pg := newGraph(p, ignored)
		a.graphs = append(a.graphs, pg)
		a.below[p.Left().Index] = append(a.below[p.Left().Index], pg)
		for _, s := range p.Symbols[1:] {
			if uses := a.above[s.Index]; len(uses) == 0 || uses[len(uses)-1] != pg {
				a.above[s.Index] = append(uses, pg)
			}
		}
	}
	return a
}

// Answer says whether a grammar is in a class, and if not, why.
type Answer struct {
	Truth  engine.Truth
	Reason []diag.Detail
	Limit  *limit.Error // what left it undecided
}

// exhausted unwinds a test that has reached a limit, as far as [Analysis.attempt].
type exhausted struct{ err *limit.Error }

func (a *Analysis) spend(steps int) {
	if !a.budget.Spend(int64(steps)) {
		panic(exhausted{a.budget.Err()})
	}
}

// attempt runs a test on a fresh budget, and returns the limit that ended it, if any.
func (a *Analysis) attempt(test func()) (err *limit.Error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case exhausted:
			err = r.err
		default:
			panic(r)
		}
	}()
	a.budget = a.work.Budget(defaultSteps)
	test()
	return nil
}

// decide runs a test that returns the reason against, or nil if there is none.
func (a *Analysis) decide(test func() []diag.Detail) Answer {
	var reason []diag.Detail
	if err := a.attempt(func() { reason = test() }); err != nil {
		return undecided(err)
	}
	return Answer{Truth: engine.TruthOf(reason == nil), Reason: reason}
}

func undecided(err *limit.Error) Answer {
	return Answer{Truth: engine.Undecided, Reason: []diag.Detail{{Text: err.Message}}, Limit: err}
}

func detail(pos diag.Pos, format string, args ...any) diag.Detail {
	return diag.Detail{Pos: pos, Text: fmt.Sprintf(format, args...)}
}

// queue holds the productions that a fixpoint has yet to look at, each once.
type queue struct {
	items  []*graph
	queued []bool
}

func (a *Analysis) newQueue(items ...*graph) *queue {
	a.spend(len(a.graphs) / 8)
	q := &queue{queued: make([]bool, len(a.graphs))}
	q.add(items)
	return q
}

func (q *queue) add(items []*graph) {
	for _, pg := range items {
		if !q.queued[pg.Index] {
			q.queued[pg.Index] = true
			q.items = append(q.items, pg)
		}
	}
}

// drain yields productions until none is left, those added meanwhile included.
func (q *queue) drain(yield func(*graph) bool) {
	for len(q.items) > 0 {
		pg := q.items[0]
		q.items, q.queued[pg.Index] = q.items[1:], false
		if !yield(pg) {
			return
		}
	}
}
