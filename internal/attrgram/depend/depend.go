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

// Analysis holds what the tests share. It is for one goroutine and one
// [limit.Work], so nothing that a limit cut short is seen by another check.
type Analysis struct {
	g      *model.Grammar
	work   limit.Work
	budget *limit.Budget // of the test in hand

	graphs    []*graph   // by production
	usedIn    [][]*graph // by symbol: the productions with it on the right
	definedBy [][]*graph // by symbol: the productions with it on the left

	io, oi      *relations // nil until they are complete
	wellDefined func() (Answer, []Cycle)
}

// New prepares the analysis of a grammar. Each test may spend the given work.
func New(g *model.Grammar, work limit.Work) *Analysis { return newAnalysis(g, work, nil) }

// newAnalysis prepares an analysis in which the ignored rules read nothing.
func newAnalysis(g *model.Grammar, work limit.Work, ignored map[*model.Rule]bool) *Analysis {
	a := &Analysis{g: g, work: work, usedIn: make([][]*graph, len(g.Symbols)), definedBy: make([][]*graph, len(g.Symbols))}
	a.wellDefined = sync.OnceValues(a.findCycles)
	for _, p := range g.Productions {
		pg := newGraph(p, ignored)
		a.graphs = append(a.graphs, pg)
		left := p.Left().Index
		a.definedBy[left] = append(a.definedBy[left], pg)
		for _, s := range p.Symbols[1:] {
			uses := a.usedIn[s.Index]
			if listed := len(uses) > 0 && uses[len(uses)-1] == pg; !listed {
				a.usedIn[s.Index] = append(uses, pg)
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

func (a *Analysis) charge(steps int) { a.budget.Charge(int64(steps)) }

// attempt runs a test on a fresh budget, and returns the limit that ended it, if any.
func (a *Analysis) attempt(test func()) *limit.Error {
	a.budget = a.work.Budget(defaultSteps)
	return limit.Catch(test)
}

// decide runs a test that returns why the grammar is not in a class, or nil if it is.
func (a *Analysis) decide(test func() []diag.Detail) Answer {
	var reason []diag.Detail
	reached := a.attempt(func() { reason = test() })
	if reached != nil {
		return undecided(reached)
	}
	return Answer{Truth: engine.TruthOf(reason == nil), Reason: reason}
}

func undecided(err *limit.Error) Answer {
	return Answer{Truth: engine.Undecided, Reason: []diag.Detail{{Text: err.Message}}, Limit: err}
}

func detail(pos diag.Pos, format string, args ...any) diag.Detail {
	return diag.Detail{Pos: pos, Text: fmt.Sprintf(format, args...)}
}

// worklist holds the productions that a fixed-point iteration has yet to look at, each once.
type worklist struct {
	items  []*graph
	queued []bool // by production
}

func (a *Analysis) newWorklist(items ...*graph) *worklist {
	a.charge(len(a.graphs) / 8)
	q := &worklist{queued: make([]bool, len(a.graphs))}
	q.add(items)
	return q
}

func (q *worklist) add(items []*graph) {
	for _, pg := range items {
		if !q.queued[pg.Index] {
			q.queued[pg.Index] = true
			q.items = append(q.items, pg)
		}
	}
}

// drain yields productions until none is left, those added meanwhile included.
func (q *worklist) drain(yield func(*graph) bool) {
	for len(q.items) > 0 {
		pg := q.items[0]
		q.items = q.items[1:]
		q.queued[pg.Index] = false
		if !yield(pg) {
			return
		}
	}
}
