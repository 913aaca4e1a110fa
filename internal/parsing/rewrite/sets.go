package rewrite

import (
	"encoding/binary"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// lookupCost is what a look into a table of results costs, in steps.
	lookupCost = 25
	// entryBytes is the size of such a result.
	entryBytes = 40
	// setBytes is the size of a set beside its branches.
	setBytes = 120
)

// A set is a finite set of forms: a state of a minimal acyclic automaton. States
// are hash-consed, as the nodes of a decision diagram are, so equal sets are one number.
type set int32

const (
	noForms   set = iota
	emptyForm     // the set whose one member is ε
)

// A branch is the forms of a set that begin with one symbol, less that symbol.
type branch struct {
	symbol cfg.Symbol
	rest   set
}

// state is the definition of a set.
type state struct {
	branches []branch // by ascending symbol
	hasEmpty bool
	longest  int32 // the length of its longest form
}

// sets is a store of sets, with memoised operations on them. An operation may be
// aborted at any charge. Only finished results are kept, so it can be asked for again.
type sets struct {
	states  []state // by set
	index   map[string]set
	unions  map[[2]set]set
	trimmed map[trimming]set

	budget    *limit.Budget
	stepsLeft int64 // in this turn
	bytes     int

	key   []byte
	stack []branch // the branches of the sets that are being built
}

type trimming struct {
	of     set
	length int32
}

func newSets(budget *limit.Budget) sets {
	return sets{
		states:  []state{noForms: {}, emptyForm: {hasEmpty: true}},
		index:   map[string]set{"\x00": noForms, "\x01": emptyForm},
		unions:  map[[2]set]set{},
		trimmed: map[trimming]set{},
		budget:  budget,
	}
}

var turnOver = &limit.Error{Message: "this method has used the steps of its turn"}

// charge counts steps, and aborts at the end of the budget, the memory or the turn.
func (c *sets) charge(steps int) {
	c.budget.Charge(int64(steps))
	c.stepsLeft -= int64(steps)
	if !c.hasRoom() {
		limit.Abort(outOfMemory)
	}
	if c.stepsLeft < 0 {
		limit.Abort(turnOver)
	}
}

func (c *sets) hasRoom() bool { return c.bytes <= maxMegabytes<<20 }

// holds reports whether a form is in a set.
func (c *sets) holds(s set, form []cfg.Symbol) bool { return c.states[c.after(s, form)].hasEmpty }

// after returns what follows some symbols in the forms that begin with them: the left quotient.
func (c *sets) after(s set, symbols []cfg.Symbol) set {
	for _, symbol := range symbols {
		branches := c.states[s].branches
		i, ok := slices.BinarySearchFunc(branches, symbol, func(b branch, symbol cfg.Symbol) int { return int(b.symbol - symbol) })
		if !ok {
			return noForms
		}
		s = branches[i].rest
	}
	return s
}

// prefix returns the forms of a set that is not empty, with a symbol before each.
func (c *sets) prefix(symbol cfg.Symbol, rest set) set {
	return c.intern(false, []branch{{symbol, rest}})
}

// trim returns the forms of a set up to a length.
func (c *sets) trim(s set, length int) set {
	if length < 0 {
		return noForms
	}
	if int(c.states[s].longest) <= length {
		return s
	}
	key := trimming{s, int32(length)}
	c.charge(lookupCost)
	if result, known := c.trimmed[key]; known {
		return result
	}
	base := len(c.stack)
	for _, b := range c.states[s].branches {
		if rest := c.trim(b.rest, length-1); rest != noForms {
			c.stack = append(c.stack, branch{b.symbol, rest})
		}
	}
	return memoise(c, c.trimmed, key, c.pop(c.states[s].hasEmpty, base))
}

// union returns the forms of either set. It merges their sorted branches.
func (c *sets) union(s, t set) set {
	if s > t {
		s, t = t, s
	}
	if s == noForms || s == t {
		return t
	}
	key := [2]set{s, t}
	c.charge(lookupCost)
	if result, known := c.unions[key]; known {
		return result
	}
	base := len(c.stack)
	a, b := c.states[s].branches, c.states[t].branches
	for len(a) > 0 && len(b) > 0 {
		var next branch
		switch {
		case a[0].symbol < b[0].symbol:
			next, a = a[0], a[1:]
		case a[0].symbol > b[0].symbol:
			next, b = b[0], b[1:]
		default:
			next = branch{a[0].symbol, c.union(a[0].rest, b[0].rest)}
			a, b = a[1:], b[1:]
		}
		c.stack = append(c.stack, next)
	}
	c.stack = append(c.stack, a...)
	c.stack = append(c.stack, b...)
	return memoise(c, c.unions, key, c.pop(c.states[s].hasEmpty || c.states[t].hasEmpty, base))
}

// memoise enters a result in a table, and returns it.
func memoise[K comparable](c *sets, results map[K]set, key K, result set) set {
	results[key] = result
	c.bytes += entryBytes
	c.charge(lookupCost)
	return result
}

// pop returns the set with the branches that are on the stack from base on.
func (c *sets) pop(hasEmpty bool, base int) set {
	s := c.intern(hasEmpty, c.stack[base:])
	c.stack = c.stack[:base]
	return s
}

// intern returns the set that has some branches, and adds it if it is new.
func (c *sets) intern(hasEmpty bool, branches []branch) set {
	c.charge(lookupCost + 4*len(branches))
	c.key = append(c.key[:0], 0)
	if hasEmpty {
		c.key[0] = 1
	}
	longest := int32(0)
	for _, b := range branches {
		c.key = binary.AppendVarint(c.key, int64(b.symbol))
		c.key = binary.AppendUvarint(c.key, uint64(b.rest))
		longest = max(longest, c.states[b.rest].longest+1)
	}
	if s, known := c.index[string(c.key)]; known {
		return s
	}
	s := set(len(c.states))
	c.states = append(c.states, state{branches: slices.Clone(branches), hasEmpty: hasEmpty, longest: longest})
	c.index[string(c.key)] = s
	c.bytes += setBytes + len(c.key) + 8*len(branches)
	c.charge(2 * lookupCost)
	return s
}
