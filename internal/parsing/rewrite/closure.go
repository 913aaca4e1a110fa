package rewrite

import (
	"encoding/binary"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// longestClosure bounds the forms of a closure, and so the depth of its recursion.
	longestClosure = 10_000
	// lookupCost is what a look into a table of results costs, in steps.
	lookupCost = 25
	// entryBytes and setBytes are the sizes of such a result, and of a set beside its branches.
	entryBytes, setBytes = 40, 120
)

// A set is a finite set of forms: a state of a minimal acyclic automaton. Equal sets are one number.
type set int32

const (
	noForms set = iota
	emptyForm
)

// A branch is the forms of a set that begin with one symbol, less that symbol.
type branch struct {
	symbol cfg.Symbol
	rest   set
}

type state struct {
	branches []branch // by ascending symbol
	hasEmpty bool
	longest  int32
}

// A closure is all the forms, up to a length, that the rules of one direction
// make of a form. Where steps can be taken in many orders there are
// exponentially many, but few that differ in how they may go on, so the
// automaton stays small. It is built by saturation: the rules are applied at a
// place only once nothing more can happen to the right of it.
//
// Its work can be stopped and taken up again, for finished results are kept.
type closure struct {
	*direction
	from, target []cfg.Symbol
	room         int
	all          set // noForms until it is finished

	states   []state
	index    map[string]set
	unions   map[[2]set]set
	trimmed  map[[2]int32]set
	prefixed map[[3]int32]set
	key      []byte
	stack    []branch

	work, pause int64
	bytes       int
}

// newClosure needs rules of which none shortens, or none lengthens.
func newClosure(d *direction, from, target []cfg.Symbol) *closure {
	return &closure{
		direction: d, from: from, target: target, room: max(len(from), len(target)),
		states: []state{noForms: {}, emptyForm: {hasEmpty: true}},
		index:  map[string]set{"\x00": noForms, "\x01": emptyForm},
		unions: map[[2]set]set{}, trimmed: map[[2]int32]set{}, prefixed: map[[3]int32]set{},
	}
}

func (c *closure) advance(steps int64, budget *limit.Budget) bool {
	before := c.work
	c.pause = c.work + min(steps, budget.Left())
	if all := c.prepend(c.from, emptyForm, c.room); !c.stopped() {
		c.all = all
	}
	budget.Spend(c.work - before)
	return c.all != noForms
}

func (c *closure) hasRoom() bool { return c.bytes <= maxMegabytes<<20 }
func (c *closure) reached() bool { return c.holds(c.all, c.target) }

// stopped reports that the results in hand are wrong, and must not be kept.
func (c *closure) stopped() bool { return c.work > c.pause || !c.hasRoom() }

func (c *closure) holds(s set, form []cfg.Symbol) bool { return c.states[c.after(s, form)].hasEmpty }

// after returns what follows some symbols in the forms that begin with them.
func (c *closure) after(s set, symbols []cfg.Symbol) set {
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

// prepend puts symbols before the forms of a closed set, and closes the result within a length.
func (c *closure) prepend(symbols []cfg.Symbol, s set, room int) set {
	s = c.trim(s, room-len(symbols))
	for i := len(symbols) - 1; i >= 0 && s != noForms; i-- {
		s = c.prependOne(symbols[i], s, room-i)
	}
	return s
}

func (c *closure) prependOne(symbol cfg.Symbol, rest set, room int) set {
	key := [3]int32{int32(symbol), int32(rest), int32(c.usable(rest, room))}
	c.work += lookupCost
	if s, ok := c.prefixed[key]; ok || c.stopped() {
		return s
	}
	return keep(c, c.prefixed, key, c.saturate(symbol, rest, room, nil))
}

// usable returns how much of a length the forms of a set, after one symbol, can come to fill.
func (c *closure) usable(rest set, room int) int {
	if c.lengthens {
		return room
	}
	return int(c.states[rest].longest) + 1
}

// A firing applies a rule at the front of all the forms of a set.
type firing struct {
	rule, room int
	before     set
}

// saturate applies rules at the front until nothing is new, and tells of each firing that adds a form.
func (c *closure) saturate(symbol cfg.Symbol, rest set, room int, added func(firing)) set {
	room = c.usable(rest, room)
	s := c.intern(false, []branch{{symbol, rest}})
	for done := noForms; s != done && !c.stopped(); {
		round := s
		for _, b := range c.states[round].branches {
			for _, i := range c.starting[b.symbol] {
				r, before := c.rules[i], s
				c.work += int64(4 * len(r.Left))
				tail := c.after(s, r.Left)
				if tail == c.after(done, r.Left) {
					continue
				}
				if tail = c.prepend(r.Right[1:], tail, room-1); tail != noForms {
					s = c.union(s, c.intern(false, []branch{{r.Right[0], tail}}))
				}
				if added != nil && s != before {
					added(firing{i, room, before})
				}
			}
		}
		done = round
	}
	return s
}

// trim returns the forms of a set up to a length.
func (c *closure) trim(s set, length int) set {
	if length < 0 {
		return noForms
	}
	if int(c.states[s].longest) <= length {
		return s
	}
	key := [2]int32{int32(s), int32(length)}
	c.work += lookupCost
	if t, ok := c.trimmed[key]; ok || c.stopped() {
		return t
	}
	base := len(c.stack)
	for _, b := range c.states[s].branches {
		if b.rest = c.trim(b.rest, length-1); b.rest != noForms {
			c.stack = append(c.stack, b)
		}
	}
	return keep(c, c.trimmed, key, c.pop(c.states[s].hasEmpty, base))
}

func (c *closure) union(s, t set) set {
	if s > t {
		s, t = t, s
	}
	if s == noForms || s == t {
		return t
	}
	c.work += lookupCost
	if u, ok := c.unions[[2]set{s, t}]; ok || c.stopped() {
		return u
	}
	base, a, b := len(c.stack), c.states[s].branches, c.states[t].branches
	for len(a) > 0 && len(b) > 0 {
		next := a[0]
		switch {
		case a[0].symbol < b[0].symbol:
			a = a[1:]
		case a[0].symbol > b[0].symbol:
			next, b = b[0], b[1:]
		default:
			next.rest, a, b = c.union(a[0].rest, b[0].rest), a[1:], b[1:]
		}
		c.stack = append(c.stack, next)
	}
	c.stack = append(append(c.stack, a...), b...)
	return keep(c, c.unions, [2]set{s, t}, c.pop(c.states[s].hasEmpty || c.states[t].hasEmpty, base))
}

// keep notes a result in one of the closure's tables.
func keep[K comparable](c *closure, results map[K]set, key K, s set) set {
	if c.stopped() {
		return noForms
	}
	results[key], c.bytes, c.work = s, c.bytes+entryBytes, c.work+lookupCost
	return s
}

// pop returns the set with the branches that are on the stack from base on.
func (c *closure) pop(hasEmpty bool, base int) set {
	s := c.intern(hasEmpty, c.stack[base:])
	c.stack = c.stack[:base]
	return s
}

func (c *closure) intern(hasEmpty bool, branches []branch) set {
	if c.key = append(c.key[:0], 0); hasEmpty {
		c.key[0] = 1
	}
	longest := int32(0)
	for _, b := range branches {
		c.key = binary.AppendUvarint(binary.AppendVarint(c.key, int64(b.symbol)), uint64(b.rest))
		longest = max(longest, c.states[b.rest].longest+1)
	}
	c.work += lookupCost + int64(4*len(branches))
	s, ok := c.index[string(c.key)]
	if !ok {
		s = set(len(c.states))
		c.index[string(c.key)], c.states = s, append(c.states, state{slices.Clone(branches), hasEmpty, longest})
		c.work, c.bytes = c.work+2*lookupCost, c.bytes+setBytes+len(c.key)+8*len(branches)
	}
	return s
}
