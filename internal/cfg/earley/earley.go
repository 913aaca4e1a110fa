// Package earley parses with any context-free grammar, by Earley's algorithm.
//
// A goal is a nonterminal sought from a position, and a waiter is an item that
// needs it next. At each position the chart takes the items that have just
// read a token (the kernel) and closes them: it predicts goals, and advances
// the waiters of each goal that is completed. One token of lookahead keeps
// hopeless items out. A goal that is completed where it began advances its
// later waiters too, so empty phrases need no special rule and have their
// true position.
//
// Leo's refinement makes right recursion linear, and with it every LR(k)
// grammar: where a goal's only waiter has nothing else to read, completion
// jumps to the top of that chain. The nodes in between are built afterwards,
// and only for the phrases that the whole parse uses.
//
// Closing a kernel changes no earlier goal's waiters. A kernel is therefore a
// persistent parser state, which a [Recognizer] can continue in several ways.
package earley

import (
	"math"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// Lattice is every way of cutting a text into terminals. A sentence is a path
// from position 0 to Last. Positions need not be dense.
type Lattice struct {
	Edges []Edge // sorted by From
	Last  int32
}

// Edge is a terminal between two positions, with From < To <= Last.
type Edge struct {
	Terminal cfg.Symbol
	From, To int32
}

// Failure says where every path stopped.
type Failure struct {
	Position int32        // the furthest that a prefix of a sentence reaches
	Expected []cfg.Symbol // what could stand there, ascending; cfg.End if the input could end
}

// Parser is a grammar prepared for parsing. It is safe for concurrent use.
type Parser struct {
	g          *cfg.Reduced
	items      []itemInfo
	restricted bool
}

type itemInfo struct {
	lookahead cfg.Set // the terminals that can continue the item; nil if next is a terminal
	next      cfg.Symbol
	// last reports that reading next completes the item, whatever follows.
	last bool
	// joins reports that the dot may be reached in two ways from one origin.
	joins bool
}

// New prepares a grammar.
func New(g *cfg.Reduced) *Parser { return NewRestricted(g, nil) }

// NewRestricted prepares a grammar in which a phrase of production p may not
// be followed by a terminal of refused[p]. This is how precedence acts.
func NewRestricted(g *cfg.Reduced, refused map[int32]cfg.Set) *Parser {
	p := &Parser{g: g, items: make([]itemInfo, g.Items()), restricted: len(refused) > 0}
	// starts has the terminals that may be ahead where a nonterminal is predicted.
	starts := make([]cfg.Set, len(g.Nonterminals))
	for i := range starts {
		s := cfg.NonterminalAt(i)
		starts[i] = g.First(s)
		if g.Nullable(s) {
			starts[i] = slices.Clone(starts[i])
			starts[i].Include(g.Follow(s))
		}
	}
	// Go through each production from its end.
	restIsEmpty := false // from the item last seen, the production ends without reading a terminal or meeting a restriction
	for i := cfg.Item(g.Items() - 1); i >= 0; i-- {
		info := itemInfo{next: g.Next(i), joins: g.Dot(i) > 1}
		switch production := g.ProductionOf(i); {
		case info.next == cfg.Nothing && production >= 0:
			info.lookahead = g.Follow(g.Productions[production].Left)
			restIsEmpty = refused[production] == nil
			if refused[production] != nil {
				info.lookahead = slices.Clone(info.lookahead)
				info.lookahead.Exclude(refused[production])
			}
		case info.next.IsTerminal():
			restIsEmpty = false
		default:
			info.lookahead = starts[info.next.Index()]
			info.last = restIsEmpty
			restIsEmpty = restIsEmpty && !p.restricted && g.First(info.next).IsEmpty()
		}
		p.items[i] = info
	}
	return p
}

// Parse returns the forest of all parses, or where they failed, or the limit
// that was reached. It spends a step for each item and each advance.
func (p *Parser) Parse(in *Lattice, budget *limit.Budget) (*Forest, *Failure, *limit.Error) {
	return p.parse(in, math.MaxInt32, budget)
}

// fullSplits is how many further splits Sample keeps before it keeps only two for a
// prefix: a heavily ambiguous input has cubically many.
const fullSplits = 1 << 21

// Sample is Parse for a caller who wants one tree and to know of a second. Of
// a huge forest it keeps only so much that each ambiguous node stays ambiguous.
func (p *Parser) Sample(in *Lattice, budget *limit.Budget) (*Forest, *Failure, *limit.Error) {
	return p.parse(in, fullSplits, budget)
}

func (p *Parser) parse(in *Lattice, spareSplits int32, budget *limit.Budget) (forest *Forest, failure *Failure, reached *limit.Error) {
	c := p.newChart(budget)
	c.forest = newForest(p.g, in, &c.goals)
	c.spareSplits = spareSplits
	reached = limit.Catch(func() { forest, failure = c.readAll(in) })
	return forest, failure, reached
}

// readAll closes the positions of a lattice in ascending order, leaving out those that no scan reaches.
func (c *chart) readAll(in *Lattice) (*Forest, *Failure) {
	kernel := kernelBefore(cfg.StartItem, 0)
	var pending []scan // the scans whose edges end beyond the position in hand
	var at int32
	for edge := 0; ; {
		// Find the edges that start here.
		for edge < len(in.Edges) && in.Edges[edge].From < at {
			edge++
		}
		first := edge
		for edge < len(in.Edges) && in.Edges[edge].From == at {
			edge++
		}
		ahead := in.Edges[first:edge]
		if at == in.Last {
			ahead = []Edge{{Terminal: cfg.End}}
		}
		pending = c.close(kernel, at, ahead, first, pending)
		switch {
		case len(pending) == 0:
			return nil, &Failure{at, slices.Collect(c.expected(kernel).All())}
		case at == in.Last:
			// Only S' -> S • $ reads cfg.End, and the last thing that it has read is the root.
			c.forest.root = c.forest.splits.At(int32(pending[0].prefix)).last
			c.fillChains()
			return c.forest, nil
		}
		at, kernel, pending = nearest(in, pending, kernel[:0])
	}
}

// nearest moves the scans that end first from pending to kernel. It returns where they end, and both lists.
func nearest(in *Lattice, pending, kernel []scan) (at int32, _, _ []scan) {
	at = in.Last
	for _, s := range pending {
		at = min(at, in.Edges[s.leaf.Edge()].To)
	}
	later := pending[:0]
	for _, s := range pending {
		if in.Edges[s.leaf.Edge()].To == at {
			kernel = append(kernel, s)
		} else {
			later = append(later, s)
		}
	}
	return at, kernel, later
}
