package earley

import "github.com/langspec/langspec/internal/cfg"

// This file is Leo's refinement. With L -> a L | a and the input aaa, the goal L
// from position 2 has one waiter, L -> a • L, which it completes; so has L from 1.
// When L from 2 is completed, the chart jumps to the highest such goal and leaves
// out the completions in between. A long list then takes linear time, and not
// quadratic. After the parse, fillChains builds the nodes that were left out.

// chain stands in place of a production in an alternative that a jump made.
// Its prefix is the node at the bottom of the chain.
const chain = -1

// soleWaiter returns the only waiter of a goal, if the goal completes it.
func (c *chart) soleWaiter(id int32) *waiter {
	if i := c.goals.At(id).waiters; i != 0 {
		if w := c.waiters.At(i); w.earlier == 0 && c.items[w.item].last {
			return w
		}
	}
	return nil
}

// top returns the highest goal with a sole waiter that is reached from this
// one through sole waiters, or the goal itself.
func (c *chart) top(id int32) int32 {
	// Climb to a goal whose top is known, or that is a top itself.
	high := id
	for c.goals.At(high).top == 0 {
		if w := c.soleWaiter(high); w != nil && c.soleWaiter(w.goal) != nil {
			high = w.goal
		} else {
			c.goals.At(high).top = high
		}
	}
	// Note the answer all along the way.
	top := c.goals.At(high).top
	for ; id != high; id = c.soleWaiter(id).goal {
		c.goals.At(id).top = top
	}
	return top
}

// fillChains builds the nodes that were jumped over, wherever the root reaches them.
func (c *chart) fillChains() {
	if !c.jumped {
		return
	}
	f := c.forest
	filler := chainFiller{chart: c, empties: map[emptyPhrase]Node{}}
	var seenNodes, seenPrefixes marks
	nodes := []Node{f.root}
	var prefixes []Prefix
	// Walk the forest from the root. A node is filled before its alternatives are followed.
	for len(nodes)+len(prefixes) > 0 {
		c.chargeIfDue()
		if last := len(prefixes) - 1; last >= 0 {
			p := prefixes[last]
			prefixes = prefixes[:last]
			for before, child := range f.Splits(p) {
				if before != NoPrefix && seenPrefixes.add(int32(before)) {
					prefixes = append(prefixes, before)
				}
				if !child.IsLeaf() && seenNodes.add(int32(child)) {
					nodes = append(nodes, child)
				}
			}
			continue
		}
		n := nodes[len(nodes)-1]
		nodes = nodes[:len(nodes)-1]
		filler.fill(n)
		for _, right := range f.Alternatives(n) {
			if right != NoPrefix {
				prefixes = append(prefixes, right)
			}
		}
	}
	c.charge()
}

// marks is a set of numbers that grows as needed.
type marks []bool

// add marks i and reports whether it was unmarked.
func (m *marks) add(i int32) bool {
	if int(i) >= len(*m) {
		*m = append(*m, make([]bool, int(i)+1-len(*m))...)
	}
	was := (*m)[i]
	(*m)[i] = true
	return !was
}

type emptyPhrase struct {
	symbol cfg.Symbol
	at     int32
}

// A chainFiller builds the nodes of chains. While it fills one, each goal's node is that which ends where the chain does.
type chainFiller struct {
	*chart
	empties      map[emptyPhrase]Node
	alternatives []alternative
	climbed      marks // the nodes that have been given to their parents
}

// fill replaces the chain alternatives of a node by real ones.
func (c *chainFiller) fill(top Node) {
	f := c.forest
	c.alternatives = c.alternatives[:0]
	jumped := false
	// Copy the alternatives, and point the goal at the bottom of each chain to its node.
	for production, right := range f.Alternatives(top) {
		c.alternatives = append(c.alternatives, alternative{production: int32(production), right: right})
		if production == chain {
			jumped = true
			c.goals.At(f.nodes.At(int32(right)).goal).node = Node(right)
		}
	}
	if !jumped {
		return
	}
	// Empty the node, and add its alternatives again with the first still first.
	n := f.nodes.At(int32(top))
	c.goals.At(n.goal).node = top
	n.alternative = alternative{production: chain}
	for i, a := range c.alternatives {
		switch {
		case a.production == chain:
			c.climb(Node(a.right), top, i == 0)
		case i == 0:
			f.putFirst(top, a.production, a.right)
		default:
			f.addAlternative(top, a.production, a.right)
		}
	}
}

// climb builds the chain above a node, until it meets a node that exists. The
// chain that made the top is put first all the way up: first alternatives
// then lead only to older nodes, and so never round a cycle.
func (c *chainFiller) climb(n, top Node, first bool) {
	f := c.forest
	to := f.nodes.At(int32(n)).to
	for n != top && c.climbed.add(int32(n)) {
		c.chargeIfDue()
		c.steps += 1 + keptCost
		w := *c.soleWaiter(f.nodes.At(int32(n)).goal)
		production := c.g.ProductionOf(w.item)
		right := c.withEmpties(f.newPrefix(w.prefix, n), c.g.Rest(w.item+1), to)
		parent := c.goals.At(w.goal)
		n = parent.node
		if n == 0 || f.nodes.At(int32(n)).to != to {
			// The parent has no node that ends here.
			n = f.newNode(w.goal, to, production, right)
			parent.node = n
			continue
		}
		if !first {
			f.addAlternative(n, production, right)
			return
		}
		f.putFirst(n, production, right)
	}
}

// withEmpties extends a prefix by symbols that derive nothing but ε.
func (c *chainFiller) withEmpties(prefix Prefix, symbols []cfg.Symbol, at int32) Prefix {
	for _, s := range symbols {
		prefix = c.forest.newPrefix(prefix, c.empty(s, at))
	}
	return prefix
}

// empty returns the node of a symbol that derives nothing but ε, with its shortest production first.
func (c *chainFiller) empty(s cfg.Symbol, at int32) Node {
	if n, ok := c.empties[emptyPhrase{s, at}]; ok {
		return n
	}
	n := c.forest.newNode(c.goals.Add(goal{symbol: s, from: at}), at, chain, NoPrefix)
	c.empties[emptyPhrase{s, at}] = n
	for _, p := range c.g.Alternatives(s) {
		c.steps += 1 + keptCost
		right := c.withEmpties(NoPrefix, c.g.Productions[p].Right, at)
		if int(p) == c.g.ShortestProduction(s) {
			c.forest.putFirst(n, p, right)
		} else {
			c.forest.addAlternative(n, p, right)
		}
	}
	return n
}
