package rewrite

import (
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// longestClosure bounds the forms of a closure, and so the depth of its recursion.
const longestClosure = 10_000

// A closure is all the forms, up to a length, that the rules of one direction
// make of a form. Where steps can be taken in many orders there are
// exponentially many, but few that differ in how they may go on, so their
// automaton stays small.
//
// It is built by saturation, from the right: the rules are applied at a place only
// once nothing more can happen after it. A set is closed if no rule leads out of it.
// With the rule b a -> a b, the closure of b a a grows like this:
//
//	{a}   {a a}   {b a a}   and then   {b a a,  a b a,  a a b}
//
// In the last step the rule fires at the front and leaves a before b a. That rest
// is closed in its turn, to {b a, a b}, before the a is put back in front of it.
type closure struct {
	*direction
	sets
	from, target []cfg.Symbol
	room         int // the length of the longest form that matters
	all          set // noForms until it is finished
	prepended    map[prepending]set
}

// prepending is the arguments of [closure.prependOne].
type prepending struct {
	symbol cfg.Symbol
	rest   set
	room   int32
}

// newClosure needs rules of which none shortens, or none lengthens.
func newClosure(d *direction, from, target []cfg.Symbol, budget *limit.Budget) *closure {
	return &closure{
		direction: d,
		sets:      newSets(budget),
		from:      from,
		target:    target,
		room:      max(len(from), len(target)),
		prepended: map[prepending]set{},
	}
}

// advance starts from the top in each turn. The memoised results soon bring it back to where it was.
func (c *closure) advance(steps int64) bool {
	c.stepsLeft = steps
	c.stack = c.stack[:0]
	reached := limit.Catch(func() { c.all = c.prepend(c.from, emptyForm, c.room) })
	if reached != nil && reached != turnOver && reached != outOfMemory {
		limit.Abort(reached) // the end of the budget stops the other methods too
	}
	return reached == nil
}

func (c *closure) hasArrived() bool { return c.holds(c.all, c.target) }

// prepend puts symbols before the forms of a closed set, and closes the result within a length.
func (c *closure) prepend(symbols []cfg.Symbol, s set, room int) set {
	s = c.trim(s, room-len(symbols))
	for i := len(symbols) - 1; i >= 0 && s != noForms; i-- {
		s = c.prependOne(symbols[i], s, room-i)
	}
	return s
}

// prependOne is saturate, memoised.
func (c *closure) prependOne(symbol cfg.Symbol, rest set, room int) set {
	key := prepending{symbol, rest, int32(c.usable(rest, room))}
	c.charge(lookupCost)
	if result, known := c.prepended[key]; known {
		return result
	}
	return memoise(&c.sets, c.prepended, key, c.saturate(symbol, rest, room, nil))
}

// usable returns how much of a length the forms of a set, after one symbol, can
// come to fill. Calls that differ only in room that they cannot use share a result.
func (c *closure) usable(rest set, room int) int {
	if c.lengthens {
		return room
	}
	return int(c.states[rest].longest) + 1
}

// A firing applies a rule at the front of all the forms of a set.
type firing struct {
	rule   int // an index into direction.rules
	room   int
	before set
}

// saturate puts a symbol before a closed set, and applies rules at the front until
// nothing is new. If added is not nil, it is told of each firing that adds a form.
func (c *closure) saturate(symbol cfg.Symbol, rest set, room int, added func(firing)) set {
	room = c.usable(rest, room)
	s := c.prefix(symbol, rest)
	done := noForms // every rule has been applied to these forms
	for s != done {
		atStartOfRound := s
		for _, b := range c.states[atStartOfRound].branches {
			for _, i := range c.starting[b.symbol] {
				r := c.rules[i]
				c.charge(4 * len(r.Left))
				tails := c.after(s, r.Left)
				if tails == c.after(done, r.Left) {
					continue // the rule has nothing new to work on
				}
				// The first symbol of the right side is left to the next round of this loop.
				tails = c.prepend(r.Right[1:], tails, room-1)
				if tails == noForms {
					continue
				}
				before := s
				s = c.union(s, c.prefix(r.Right[0], tails))
				if added != nil && s != before {
					added(firing{rule: i, room: room, before: before})
				}
			}
		}
		done = atStartOfRound
	}
	return s
}
