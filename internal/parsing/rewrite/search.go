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

type numbered struct {
	Rule
	number int
}

// A direction is the rules, as written or reversed, and what they can never do.
type direction struct {
	rules      []numbered
	starting   map[cfg.Symbol][]int // the rules by the first symbol on their left
	inserting  []int                // those with nothing on their left
	longest    int                  // left side
	shortens   bool
	lengthens  bool
	reopenable map[cfg.Symbol]bool // on a left side, before its last symbol
	changeable map[cfg.Symbol]bool // on a left side, after what its right side keeps in front
	shrinks    map[cfg.Symbol]bool // some rule leaves fewer of it
	grows      map[cfg.Symbol]bool // some rule leaves more of it
}

func newDirection(rules []numbered) *direction {
	d := &direction{
		rules: rules, starting: map[cfg.Symbol][]int{}, reopenable: map[cfg.Symbol]bool{},
		changeable: map[cfg.Symbol]bool{}, shrinks: map[cfg.Symbol]bool{}, grows: map[cfg.Symbol]bool{},
	}
	for i, r := range rules {
		if len(r.Left) == 0 {
			d.inserting = append(d.inserting, i)
		} else {
			d.starting[r.Left[0]] = append(d.starting[r.Left[0]], i)
		}
		d.longest, d.shortens = max(d.longest, len(r.Left)), d.shortens || len(r.Right) < len(r.Left)
		d.lengthens = d.lengthens || len(r.Right) > len(r.Left)
		change, kept := map[cfg.Symbol]int{}, true
		for j, s := range r.Left {
			change[s]--
			kept = kept && j < len(r.Right) && r.Right[j] == s && j < len(r.Left)-1
			d.reopenable[s] = d.reopenable[s] || j < len(r.Left)-1
			d.changeable[s] = d.changeable[s] || !kept
		}
		for _, s := range r.Right {
			change[s]++
		}
		for s, n := range change {
			d.shrinks[s], d.grows[s] = d.shrinks[s] || n < 0, d.grows[s] || n > 0
		}
	}
	return d
}

// A form is a sentential form, and the step that led to it. The next step must end after step.At.
type form struct {
	key           string
	step          Step
	parent, depth int
}

type search struct {
	*direction
	target  []cfg.Symbol
	forms   []form
	cursors map[string]int // by form: the leftmost place from which it has been queued
	queue   cfg.Queue[int]
	arrived bool // the last form is the target
	work    int64
	bytes   int

	wanted        map[cfg.Symbol]int // how often the target has each symbol
	symbols, next []cfg.Symbol
	key           []byte
}

func newSearch(d *direction, from, target []cfg.Symbol) *search {
	s := &search{direction: d, target: target, cursors: map[string]int{}, wanted: map[cfg.Symbol]int{}}
	for _, symbol := range target {
		s.wanted[symbol]++
	}
	symbols := slices.Concat(from, target)
	slices.Sort(symbols)
	if !slices.ContainsFunc(slices.Compact(symbols), func(symbol cfg.Symbol) bool { return s.miscounts(from, symbol) }) {
		s.add(from, Step{}, -1)
	}
	return s
}

func (s *search) advance(steps int64, budget *limit.Budget) bool {
	for pause := s.work + steps; !s.arrived && s.queue.Len() > 0; {
		if s.work > pause || !s.expand(budget) {
			return false
		}
	}
	return true
}

func (s *search) hasRoom() bool { return s.bytes <= maxMegabytes<<20 }
func (s *search) reached() bool { return s.arrived }

// expand tries every step on the most promising form that waits, unless a limit stops it.
func (s *search) expand(budget *limit.Budget) bool {
	index, _ := s.queue.Pop()
	f := s.forms[index]
	s.symbols = s.symbols[:0]
	for rest := []byte(f.key); len(rest) > 0; {
		symbol, size := binary.Varint(rest)
		s.symbols, rest = append(s.symbols, cfg.Symbol(symbol)), rest[size:]
	}
	for at := max(f.step.At-s.longest, 0); at <= len(s.symbols) && !s.arrived; at++ {
		before := s.work
		s.work += 2
		if at >= f.step.At {
			s.apply(s.inserting, index, at, at-1)
		}
		if at < len(s.symbols) {
			s.apply(s.starting[s.symbols[at]], index, at, f.step.At)
		}
		if (!budget.Spend(s.work-before) || !s.hasRoom()) && !s.arrived {
			return false
		}
	}
	return true
}

// apply adds what the rules make of the form in hand at one place, if they end after the cursor.
func (s *search) apply(rules []int, parent, at, cursor int) {
	for _, i := range rules {
		s.work++
		r := s.rules[i]
		end := at + len(r.Left)
		if s.arrived || end <= cursor || end > len(s.symbols) || !slices.Equal(s.symbols[at:end], r.Left) {
			continue
		}
		s.next = append(append(append(s.next[:0], s.symbols[:at]...), r.Right...), s.symbols[end:]...)
		s.work += int64(len(s.next))
		miscounts := func(symbol cfg.Symbol) bool { return s.miscounts(s.next, symbol) }
		if (s.shortens || len(s.next) <= len(s.target)) && s.mayLead(s.next, at) &&
			!slices.ContainsFunc(r.Left, miscounts) && !slices.ContainsFunc(r.Right, miscounts) {
			s.add(s.next, Step{r.number, at}, parent)
		}
	}
}

// agreement returns how far a form begins as the target does.
func (s *search) agreement(symbols []cfg.Symbol) (same int) {
	for same < min(len(symbols), len(s.target)) && symbols[same] == s.target[same] {
		same++
	}
	return same
}

// mayLead reports whether the part of a form that can no longer change is as in the target.
func (s *search) mayLead(symbols []cfg.Symbol, cursor int) bool {
	same := s.agreement(symbols)
	if same < cursor && slices.ContainsFunc(symbols[same:cursor], func(symbol cfg.Symbol) bool { return !s.reopenable[symbol] }) {
		return false
	}
	return same == len(symbols) || len(s.inserting) > 0 ||
		slices.ContainsFunc(symbols[:same+1], func(symbol cfg.Symbol) bool { return s.changeable[symbol] })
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

func (s *search) add(symbols []cfg.Symbol, step Step, parent int) {
	s.key = s.key[:0]
	for _, symbol := range symbols {
		s.key = binary.AppendVarint(s.key, int64(symbol))
	}
	s.work += int64(len(symbols)) + formCost/4
	if cursor, seen := s.cursors[string(s.key)]; seen && cursor <= step.At {
		return
	}
	key := string(s.key)
	f := form{key: key, step: step, parent: parent}
	if parent >= 0 {
		f.depth = s.forms[parent].depth + 1
	}
	s.cursors[key], s.forms = step.At, append(s.forms, f)
	// Short forms that begin as the target does come first, and among them the
	// deepest. Only finitely many come before any one, so none waits for ever.
	s.queue.Push(len(s.forms)-1, (len(symbols)-2*s.agreement(symbols))*maxDepth-min(f.depth, maxDepth-1))
	s.work, s.bytes = s.work+formCost, s.bytes+len(key)+formCost
	s.arrived = slices.Equal(symbols, s.target)
}

func (s *search) path(*limit.Budget) (steps []Step, _ *limit.Error) {
	for f := s.forms[len(s.forms)-1]; f.parent >= 0; f = s.forms[f.parent] {
		steps = append(steps, f.step)
	}
	return steps, nil
}
