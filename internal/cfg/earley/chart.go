package earley

import (
	"unsafe"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// maxMegabytes bounds a chart with its forest, and leaves room for the
	// caller's own work within the 2 GB that a run may take.
	maxMegabytes = 800
	// keptCost is what a state that is kept costs beyond one that is dropped, in
	// steps, so that a step takes about the same time for every grammar.
	keptCost = 2
	// chargeEvery is how many steps may pass between two looks at the budget and the memory.
	chargeEvery = 1 << 12
)

// A goal is a nonterminal sought from a position. Goal 0 is that of cfg.StartItem.
type goal struct {
	symbol  cfg.Symbol
	from    int32
	waiters int32 // the latest, or 0
	node    Node  // its latest completion
	top     int32 // the goal to which its completion jumps, or 0 if that is not known yet
}

// A state is an Earley item: a dotted production, the goal for which it was predicted, and what it has read.
type state struct {
	item   cfg.Item
	goal   int32
	prefix Prefix
}

// A waiter is a state that needs some goal next. The waiters of one goal form a linked list.
type waiter struct {
	state
	earlier int32 // the next in the list, or 0
}

// A scan is a state and the leaf that it reads next.
type scan struct {
	state
	leaf Node
}

// kernelBefore returns a kernel that becomes an item of a goal when it is closed, which first moves each dot on.
func kernelBefore(item cfg.Item, goal int32) []scan {
	return []scan{{state: state{item: item - 1, goal: goal}}}
}

// A chart is what later positions need of the Earley sets: the goals and their waiters.
type chart struct {
	*Parser
	budget  *limit.Budget
	goals   flat.Array[goal]
	waiters flat.Array[waiter]
	sought  []int32 // by nonterminal: its latest goal

	forest      *Forest // nil if the input is only recognised
	nodes       Node    // the number of completions
	spareSplits int32   // how many more splits may be added to prefixes that have two
	jumped      bool    // some completion has jumped to the top of a chain

	// The position in hand.
	at        int32
	ahead     []Edge
	anyAhead  bool  // any terminal may be ahead
	firstGoal int32 // goals from this one on begin here
	firstNode Node  // nodes from this one on end here
	agenda    []state
	joins     joinTable
	steps     int64 // not yet charged to the budget
}

func (p *Parser) newChart(budget *limit.Budget) *chart {
	c := &chart{Parser: p, budget: budget, sought: make([]int32, len(p.g.Nonterminals))}
	c.reset()
	return c
}

// reset empties a chart and keeps its memory.
func (c *chart) reset() {
	for id := int32(1); id < int32(c.goals.Len()); id++ {
		c.sought[c.goals.At(id).symbol.Index()] = 0
	}
	c.goals.Clear()
	c.goals.Add(goal{})
	c.waiters.Clear()
	c.waiters.Add(waiter{})
	c.nodes = 1
	// An abort may have left these behind.
	c.agenda = c.agenda[:0]
	c.anyAhead = false
	c.steps = 0
}

// close builds the Earley set of one position from its kernel. It appends to
// scans the states that read one of the edges ahead, the first of which has the given index.
func (c *chart) close(kernel []scan, at int32, ahead []Edge, firstEdge int, scans []scan) []scan {
	c.at = at
	c.ahead = ahead
	c.firstGoal = int32(c.goals.Len())
	c.firstNode = c.nodes
	c.joins.reset()
	for _, s := range kernel {
		c.advance(s.state, s.leaf)
	}
	for len(c.agenda) > 0 {
		c.chargeIfDue()
		s := c.agenda[len(c.agenda)-1]
		c.agenda = c.agenda[:len(c.agenda)-1]
		switch next := c.items[s.item].next; {
		case next == cfg.Nothing:
			c.complete(s)
		case !next.IsTerminal():
			c.wait(s, next)
		case c.anyAhead:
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

// closeWithoutLookahead is close for a recogniser that does not know what is ahead.
func (c *chart) closeWithoutLookahead(kernel []scan) []scan {
	c.anyAhead = true
	scans := c.close(kernel, c.at, nil, 0, nil)
	c.anyAhead = false
	return scans
}

func (c *chart) chargeIfDue() {
	if c.steps >= chargeEvery {
		c.charge()
	}
}

// charge settles with the budget, and aborts if the chart has grown too large.
func (c *chart) charge() {
	c.budget.Charge(c.steps)
	c.steps = 0
	bytes := bytesOf(&c.goals) + bytesOf(&c.waiters) + c.joins.bytes()
	if c.forest != nil {
		bytes += c.forest.bytes()
	}
	if bytes > maxMegabytes<<20 {
		limit.Abort(limit.Reached("the general parser's memory", maxMegabytes, "MB"))
	}
}

func bytesOf[T any](a *flat.Array[T]) int64 {
	var element T
	return int64(a.Len()) * int64(unsafe.Sizeof(element))
}

// viable reports whether what is ahead can continue an item.
func (c *chart) viable(info *itemInfo) bool {
	for i := range c.ahead {
		if t := c.ahead[i].Terminal; t == info.next || info.lookahead.Has(t) {
			return true
		}
	}
	return c.anyAhead
}

// advance moves a state over a phrase or a leaf that ends here, and puts it on
// the agenda unless it is hopeless or has been there already.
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
		joined, found = c.joins.slot(joinKey(s.item, s.goal))
		if found {
			c.addSplit(*joined, s.prefix, child)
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
	c.agenda = append(c.agenda, s)
}

// addSplit notes another way to read a prefix. A second way is always kept, as it shows the ambiguity.
func (c *chart) addSplit(p, before Prefix, last Node) {
	if c.forest != nil && (c.spareSplits > 0 || c.forest.splits.At(int32(p)).other == 0) {
		c.spareSplits = max(c.spareSplits-1, 0)
		c.forest.addSplit(p, before, last)
	}
}

// wait makes a state a waiter of the goal for a nonterminal here. The first waiter predicts the goal.
func (c *chart) wait(s state, symbol cfg.Symbol) {
	id := c.sought[symbol.Index()]
	if id < c.firstGoal {
		id = c.goals.Add(goal{symbol: symbol, from: c.at})
		c.sought[symbol.Index()] = id
		alternatives := c.g.Alternatives(symbol)
		c.steps += int64(len(alternatives))
		// The agenda is a stack, so the first alternative goes on last.
		for i := len(alternatives) - 1; i >= 0; i-- {
			if item := c.g.FirstItem(alternatives[i]); c.viable(&c.items[item]) {
				c.agenda = append(c.agenda, state{item: item, goal: id})
			}
		}
	}
	g := c.goals.At(id)
	g.waiters = c.waiters.Add(waiter{s, g.waiters})
	if g.node != 0 { // the goal has been completed already, by an empty phrase
		c.advance(s, g.node)
	}
}

// complete ends the goal of a state here, and the first time advances its waiters.
func (c *chart) complete(s state) {
	id := s.goal
	node, isNew := c.derive(id, c.g.ProductionOf(s.item), s.prefix)
	// Leo's jump is only for a goal from an earlier position, which can get no more waiters.
	if isNew && id < c.firstGoal {
		id = c.top(id)
		if id != s.goal {
			c.jumped = true
			node, isNew = c.derive(id, chain, Prefix(node))
		}
	}
	if !isNew {
		return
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
	isNew = g.node < c.firstNode
	if isNew {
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

// expected returns the terminals that a kernel can read next. It gives up the forest, if there is one.
func (c *chart) expected(kernel []scan) cfg.Set {
	c.forest = nil
	scans := c.closeWithoutLookahead(kernel)
	expected := c.g.NewSet()
	for _, s := range scans {
		expected.Add(c.items[s.item].next)
	}
	if c.restricted {
		// Restrictions act through the lookahead, so each terminal must be tried as that.
		for t := range expected.All() {
			scans = c.close(kernel, c.at, []Edge{{Terminal: t}}, 0, scans[:0])
			if len(scans) == 0 {
				expected.Remove(t)
			}
		}
	}
	return expected
}
