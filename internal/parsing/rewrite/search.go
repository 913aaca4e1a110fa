package rewrite

import (
	"encoding/binary"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// maxMegabytes bounds the sentential forms that one search or closure keeps.
	maxMegabytes = 250
	// formCost is what keeping a form costs beside its symbols, in bytes and in steps.
	formCost = 120
	// maxDepth is the length of derivation past which depth no longer orders the forms.
	maxDepth = 1 << 16
)

// A form is a sentential form, and the step that led to it. The place of that step
// is the form's cursor: in a leftmost derivation the next step must end after it.
type form struct {
	key    string // its symbols, as varints
	step   Step
	parent int // an index into search.forms, or -1
	depth  int // the length of its derivation
}

// search is a best-first search over sentential forms.
type search struct {
	*direction
	budget  *limit.Budget
	target  []cfg.Symbol
	wanted  map[cfg.Symbol]int // how often the target has each symbol
	forms   []form
	cursors map[string]int // by form: the leftmost cursor with which it has been queued
	queue   cfg.Queue[int] // of indexes into forms
	arrived bool           // the last form is the target
	work    int64          // steps so far
	bytes   int

	// These are reused from one form to the next.
	symbols, next []cfg.Symbol
	key           []byte
}

// newSearch returns a search with its first form queued, unless counting symbols already rules the target out.
func newSearch(d *direction, from, target []cfg.Symbol, budget *limit.Budget) *search {
	s := &search{direction: d, budget: budget, target: target, cursors: map[string]int{}, wanted: map[cfg.Symbol]int{}}
	for _, symbol := range target {
		s.wanted[symbol]++
	}
	symbols := slices.Concat(from, target)
	slices.Sort(symbols)
	if !s.miscountsAny(from, slices.Compact(symbols)) {
		s.add(from, Step{}, -1)
	}
	return s
}

func (s *search) advance(steps int64) bool {
	endOfTurn := s.work + steps
	for !s.arrived && s.queue.Len() > 0 {
		if s.work > endOfTurn {
			return false
		}
		s.expand()
		if !s.arrived && !s.hasRoom() {
			return false // some steps were not tried, so an empty queue would prove nothing
		}
	}
	return true
}

func (s *search) hasRoom() bool { return s.bytes <= maxMegabytes<<20 }

func (s *search) hasArrived() bool { return s.arrived }

// expand tries every step on the most promising form that waits. It stops early at the target, or when memory is full.
func (s *search) expand() {
	index, _ := s.queue.Pop()
	cursor := s.forms[index].step.At
	s.symbols = s.symbols[:0]
	for rest := []byte(s.forms[index].key); len(rest) > 0; {
		symbol, size := binary.Varint(rest)
		s.symbols = append(s.symbols, cfg.Symbol(symbol))
		rest = rest[size:]
	}
	// A left side that starts further back could not end after the cursor.
	for at := max(cursor-s.longestLeft, 0); at <= len(s.symbols) && s.hasRoom(); at++ {
		before := s.work
		s.work += 2
		if at >= cursor {
			s.apply(s.inserting, index, at, at-1) // an insertion may be at the cursor itself
		}
		if at < len(s.symbols) {
			s.apply(s.starting[s.symbols[at]], index, at, cursor)
		}
		if s.arrived {
			return // without a charge, which might throw the answer away
		}
		s.budget.Charge(s.work - before)
	}
}

// apply queues what some rules make of the form in hand at one place, if they end after the cursor.
func (s *search) apply(rules []int, parent, at, cursor int) {
	for _, i := range rules {
		s.work++
		r := s.rules[i]
		end := at + len(r.Left)
		if s.arrived || end <= cursor || end > len(s.symbols) || !slices.Equal(s.symbols[at:end], r.Left) {
			continue
		}
		s.next = append(s.next[:0], s.symbols[:at]...)
		s.next = append(s.next, r.Right...)
		s.next = append(s.next, s.symbols[end:]...)
		s.work += int64(len(s.next))

		// Prune the form if it can never become the target.
		tooLong := !s.shortens && len(s.next) > len(s.target)
		if tooLong || !s.prefixCanMatch(s.next, at) || s.miscountsAny(s.next, r.Left) || s.miscountsAny(s.next, r.Right) {
			continue
		}
		s.add(s.next, Step{Rule: r.number, At: at}, parent)
	}
}

// prefixCanMatch reports whether the first difference between a form and the target could still be mended.
func (s *search) prefixCanMatch(symbols []cfg.Symbol, cursor int) bool {
	difference := commonPrefix(symbols, s.target)
	// If the cursor has passed it, steps must reach back over every symbol in between.
	blocks := func(symbol cfg.Symbol) bool { return !s.reopenable[symbol] }
	if difference < cursor && slices.ContainsFunc(symbols[difference:cursor], blocks) {
		return false
	}
	if difference == len(symbols) || len(s.inserting) > 0 {
		return true
	}
	// And some rule must be able to change a symbol at or before it.
	return slices.ContainsFunc(symbols[:difference+1], func(symbol cfg.Symbol) bool { return s.changeable[symbol] })
}

// miscountsAny reports whether a form has a wrong number, beyond repair, of one of some symbols.
func (s *search) miscountsAny(symbols, counted []cfg.Symbol) bool {
	return slices.ContainsFunc(counted, func(symbol cfg.Symbol) bool { return s.miscounts(symbols, symbol) })
}

// miscounts reports that a form has too many or too few of a symbol for any rules to mend.
func (s *search) miscounts(symbols []cfg.Symbol, symbol cfg.Symbol) bool {
	shrinks, grows := s.shrinks[symbol], s.grows[symbol]
	if shrinks && grows {
		return false
	}
	excess := -s.wanted[symbol]
	for _, other := range symbols {
		if other == symbol {
			excess++
		}
	}
	return excess > 0 && !shrinks || excess < 0 && !grows
}

// add queues a form, unless it has been queued with a cursor that allows at least the same steps.
func (s *search) add(symbols []cfg.Symbol, step Step, parent int) {
	s.key = s.key[:0]
	for _, symbol := range symbols {
		s.key = binary.AppendVarint(s.key, int64(symbol))
	}
	s.work += int64(len(symbols)) + formCost/4
	if cursor, seen := s.cursors[string(s.key)]; seen && cursor <= step.At {
		return
	}
	f := form{key: string(s.key), step: step, parent: parent}
	if parent >= 0 {
		f.depth = s.forms[parent].depth + 1
	}
	s.cursors[f.key] = step.At
	s.forms = append(s.forms, f)
	// Short forms that begin as the target does come first, and among them the
	// deepest. Only finitely many come before any one, so none waits for ever.
	distance := len(symbols) - 2*commonPrefix(symbols, s.target)
	s.queue.Push(len(s.forms)-1, distance*maxDepth-min(f.depth, maxDepth-1))
	s.work += formCost
	s.bytes += len(f.key) + formCost
	s.arrived = slices.Equal(symbols, s.target)
}

func (s *search) path() (steps []Step) {
	for f := s.forms[len(s.forms)-1]; f.parent >= 0; f = s.forms[f.parent] {
		steps = append(steps, f.step)
	}
	return steps
}
