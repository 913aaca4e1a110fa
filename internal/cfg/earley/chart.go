package earley

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/limit"
)

// maxMegabytes bounds a chart with its forest, and leaves room for the
// caller's own work within the 2 GB that a run may take.
const maxMegabytes = 800

// A goal is a nonterminal sought from a position. Goal 0 is that of cfg.StartItem.
type goal struct {
	symbol  cfg.Symbol
	from    int32
	waiters int32 // the latest, or 0
	node    Node  // its latest completion
	top     int32 // the goal to which its completion jumps, or 0 if that is not known yet
}

// A state is an item on the way to a goal, with what it has read.
type state struct {
	item   cfg.Item
	goal   int32
	prefix Prefix
}

type waiter struct {
	state
	earlier int32
}

// A scan is a state and the leaf that it reads next.
type scan struct {
	state
	leaf Node
}

func startKernel() []scan { return []scan{{state: state{item: cfg.StartItem - 1}}} }

type chart struct {
	*Parser
	budget  *limit.Budget
	err     *limit.Error
	goals   flat.Array[goal]
	waiters flat.Array[waiter]
	sought  []int32 // by nonterminal: its latest goal

	forest      *Forest // nil if the input is only recognised
	nodes       Node    // the number of completions
	spareSplits int32
	jumped      bool

	// The position in hand.
	at        int32
	ahead     []Edge
	open      bool  // any terminal may be ahead
	firstGoal int32 // goals from this one on begin here
	firstNode Node  // nodes from this one on end here
	work      []state
	joins     joinTable
	steps     int64 // not yet charged to the budget
}

func (p *Parser) newChart(budget *limit.Budget) *chart {
	c := &chart{Parser: p, budget: budget, sought: make([]int32, len(p.g.Nonterminals)), nodes: 1}
	c.goals.Add(goal{})
	c.waiters.Add(waiter{})
	return c
}

// close works off one position and appends to scans the states that read one
// of the edges ahead, the first of which has the given index.
func (c *chart) close(kernel []scan, at int32, ahead []Edge, firstEdge int, scans []scan) []scan {
	c.at, c.ahead, c.firstGoal, c.firstNode = at, ahead, int32(c.goals.Len()), c.nodes
	c.joins.reset()
	for _, s := range kernel {
		c.advance(s.state, s.leaf)
	}
	for len(c.work) > 0 && (c.steps < 1<<12 || c.charge()) {
		s := c.work[len(c.work)-1]
		c.work = c.work[:len(c.work)-1]
		switch next := c.items[s.item].next; {
		case next == cfg.Nothing:
			c.complete(s)
		case !next.IsTerminal():
			c.wait(s, next)
		case c.open:
			scans = append(scans, scan{state: s})
		default:
			for i := range ahead {
				if ahead[i].Terminal == next {
					scans = append(scans, scan{s, ^Node(firstEdge + i)})
				}
			}
		}
	}
	c.charge()
	return scans
}

// charge settles with the budget, and reports whether work may go on.
func (c *chart) charge() bool {
	bytes := 20*int64(c.goals.Len()) + 16*int64(c.waiters.Len()) + 48*int64(len(c.joins.slots))
	if c.forest != nil {
		bytes += c.forest.bytes()
	}
	if !c.budget.Spend(c.steps) {
		c.err = c.budget.Err()
	} else if bytes > maxMegabytes<<20 {
		c.err = limit.Reached("the general parser's memory", maxMegabytes, "MB")
	}
	c.steps = 0
	return c.err == nil
}

// viable reports whether what is ahead can continue an item.
func (c *chart) viable(info *itemInfo) bool {
	for i := range c.ahead {
		if t := c.ahead[i].Terminal; t == info.next || info.gate.Has(t) {
			return true
		}
	}
	return c.open
}

// advance moves a state over a phrase or a leaf that ends here.
func (c *chart) advance(s state, child Node) {
	c.steps++
	s.item++
	info := &c.items[s.item]
	if !c.viable(info) {
		return
	}
	var joined *Prefix
	if info.joins {
		var found bool
		if joined, found = c.joins.slot(uint64(s.item)<<32 | uint64(s.goal)); found {
			if f := c.forest; f != nil && (c.spareSplits > 0 || f.splits.At(int32(*joined)).other == 0) {
				c.spareSplits = max(c.spareSplits-1, 0)
				f.addSplit(*joined, s.prefix, child)
			}
			return
		}
	}
	if c.forest != nil && s.item != cfg.StartItem {
		s.prefix = c.forest.newPrefix(s.prefix, child)
	}
	if joined != nil {
		*joined = s.prefix
	}
	c.steps += keptCost
	c.work = append(c.work, s)
}

// keptCost is what a state that is kept costs beyond one that is dropped, in
// steps, so that a step takes about the same time for every grammar.
const keptCost = 2

func (c *chart) wait(s state, symbol cfg.Symbol) {
	id := c.sought[symbol.Index()]
	if id < c.firstGoal {
		id = c.goals.Add(goal{symbol: symbol, from: c.at})
		c.sought[symbol.Index()] = id
		alternatives := c.g.Alternatives(symbol)
		c.steps += int64(len(alternatives))
		for i := len(alternatives) - 1; i >= 0; i-- {
			if item := c.g.FirstItem(alternatives[i]); c.viable(&c.items[item]) {
				c.work = append(c.work, state{item: item, goal: id})
			}
		}
	}
	g := c.goals.At(id)
	g.waiters = c.waiters.Add(waiter{s, g.waiters})
	if g.node != 0 {
		c.advance(s, g.node)
	}
}

func (c *chart) complete(s state) {
	node, isNew := c.derive(s.goal, c.g.ProductionOf(s.item), s.prefix)
	if !isNew {
		return
	}
	id := s.goal
	if id < c.firstGoal {
		if id = c.top(id); id != s.goal {
			c.jumped = true
			if node, isNew = c.derive(id, chain, Prefix(node)); !isNew {
				return
			}
		}
	}
	for i := c.goals.At(id).waiters; i != 0; {
		w := c.waiters.At(i)
		c.advance(w.state, node)
		i = w.earlier
	}
}

// derive notes one more way in which a goal ends here.
func (c *chart) derive(id, production int32, right Prefix) (node Node, isNew bool) {
	g := c.goals.At(id)
	if isNew = g.node < c.firstNode; isNew {
		g.node = c.nodes
		c.nodes++
	}
	switch {
	case c.forest == nil:
	case isNew:
		c.forest.newNode(id, c.at, production, right)
	default:
		c.forest.addAlternative(g.node, production, right)
	}
	return g.node, isNew
}

// expected returns the terminals that a kernel can read next.
func (c *chart) expected(kernel []scan) cfg.Set {
	c.forest, c.open = nil, true
	scans := c.close(kernel, c.at, nil, 0, nil)
	c.open = false
	expected := c.g.NewSet()
	for _, s := range scans {
		expected.Add(c.items[s.item].next)
	}
	if c.restricted {
		for t := range expected.All() {
			if scans = c.close(kernel, c.at, []Edge{{Terminal: t}}, 0, scans[:0]); len(scans) == 0 {
				expected.Remove(t)
			}
		}
	}
	return expected
}
