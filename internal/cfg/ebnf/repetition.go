package ebnf

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
)

// mostUnrolled is the largest count that is written out item by item, which an LR(1) parser needs.
const mostUnrolled = 32

// repetition returns the helper for a repetition. After the first item, each
// further one is a unit: the separator, if any, and the item.
func (l *lowering) repetition(e *Expr) phrase {
	least, most := l.bounds(e)
	switch {
	case most != Unbounded && least > most:
		return l.helper(e, cfg.Repetition)
	case most == 0:
		return l.helper(e, cfg.Repetition, nil)
	}
	item := l.phrase(e.Items[0])
	if e.Separator() == nil {
		return l.list(e, l.exactly(e, item, least), item, further(least, most))
	}
	unit := slices.Concat(l.phrase(e.Separator()), item)
	start := slices.Concat(item, l.exactly(e, unit, max(least, 1)-1))
	if least > 0 {
		return l.list(e, start, unit, further(least, most))
	}
	// {X ','}* is empty or {X ','}+.
	nonEmpty := *e
	nonEmpty.Min = 1
	made := len(l.Nonterminals)
	list := l.list(e, start, unit, further(1, most))
	if index := list[0].symbol.Index(); index >= made {
		l.Nonterminals[index].Name = l.name(&nonEmpty)
	}
	return l.helper(e, cfg.Repetition, nil, list)
}

// bounds returns those of a repetition. A top-down parser counts in a variable,
// and has the same choices to make whether a count is large or very large.
func (l *lowering) bounds(e *Expr) (least, most int64) {
	if l.form != TopDown || max(e.Min, e.Max) <= mostUnrolled || e.Max != Unbounded && e.Min > e.Max {
		return e.Min, e.Max
	}
	l.Approximate = true
	least = min(e.Min, 2)
	if e.Max == Unbounded {
		return least, Unbounded
	}
	return least, least + min(e.Max-e.Min, 3)
}

// further returns how many items may come after the least number.
func further(least, most int64) int64 {
	if most == Unbounded {
		return Unbounded
	}
	return most - least
}

// list returns the helper for a start and up to some number of units after it.
func (l *lowering) list(e *Expr, start, unit phrase, units int64) phrase {
	self := phrase{{itself, e}}
	switch {
	case units != Unbounded:
		return l.helper(e, cfg.Repetition, slices.Concat(start, l.atMost(e, unit, units)))
	case l.form != TopDown:
		return l.helper(e, cfg.Repetition, start, slices.Concat(self, unit))
	}
	loop := l.helper(e, cfg.Repetition, nil, slices.Concat(unit, self))
	if len(start) == 0 {
		return loop
	}
	// What is left of X+ after its first item is X*.
	l.Nonterminals[loop[0].symbol.Index()].Name = l.name(rest(e))
	return l.helper(e, cfg.Repetition, slices.Concat(start, loop))
}

// rest returns the expression for any number of further units of a repetition.
func rest(e *Expr) *Expr {
	unit := e.Items[0]
	if e.Separator() != nil {
		unit = &Expr{Kind: Sequence, Items: []*Expr{e.Separator(), unit}}
	}
	return &Expr{Kind: Repetition, Items: []*Expr{unit}, Max: Unbounded}
}

// exactly returns n units. A large n takes log n helpers, by repeated doubling:
// 2k+1 units are k pairs and one unit.
func (l *lowering) exactly(e *Expr, unit phrase, n int64) phrase {
	if n <= mostUnrolled {
		return slices.Repeat(unit, int(n))
	}
	return slices.Concat(l.exactly(e, l.pair(e, unit), n/2), slices.Repeat(unit, int(n%2)))
}

// atMost returns up to n units, with one derivation for each number of them. A
// large n takes about 2 log n helpers: up to 2k+1 units are up to k pairs and up to one unit.
func (l *lowering) atMost(e *Expr, unit phrase, n int64) phrase {
	switch {
	case n == 0:
		return nil
	case n <= mostUnrolled || n%2 == 0:
		return l.helper(e, cfg.Repetition, nil, slices.Concat(unit, l.atMost(e, unit, n-1)))
	}
	return slices.Concat(l.atMost(e, l.pair(e, unit), n/2), l.atMost(e, unit, 1))
}

func (l *lowering) pair(e *Expr, unit phrase) phrase {
	return l.helper(e, cfg.Repetition, slices.Concat(unit, unit))
}
