package unify

import (
	"encoding/binary"
	"slices"
)

// The automaton of a sort is a top-down pushdown automaton, made deterministic
// as far as it is used. A stack is what remains to be read, and a state is the
// set of stacks that are possible.

// deepestExpansion bounds what is pushed without reading a word. Only left
// recursion through several metanotions gets so far, and then nothing is known.
const deepestExpansion = 256

// A stack is an index into Store.cells. Equal stacks are one; 0 is the empty one.
type stack int32

type cell struct {
	top  Item // a word, or a variable for a sort
	rest stack
}

// A state is a set of stacks.
type state struct {
	number   int32
	accepts  bool
	atWord   []stack // the stacks, with sorts expanded until a word is on top
	atSort   []stack // those met on the way, with a sort on top
	atTerm   []stack // those of atSort with a term on top, and that are inside no other
	outside  []stack // those of atWord that are inside no term
	next     []int32 // by word, the number of the next state; 0 if not yet known
	passages map[Item]*passage
}

// automata holds the states of all sorts.
type automata struct {
	cells      []cell
	depths     []int32 // of each stack
	cellIndex  map[cell]stack
	states     []*state
	stateIndex map[string]*state
	starts     map[Sort]*state
	dead       *state // accepts nothing
	vague      *state // stands for a set that is not known, and may accept anything
}

func newAutomata() automata {
	a := automata{
		cells: make([]cell, 1), depths: make([]int32, 1), cellIndex: map[cell]stack{},
		starts: map[Sort]*state{},
		dead:   &state{number: 1}, vague: &state{number: 2, accepts: true},
	}
	a.states = []*state{nil, a.dead, a.vague}
	a.stateIndex = map[string]*state{"": a.dead}
	return a
}

// push returns the stack with some items on top of another.
func (s *Store) push(items []Item, rest stack) stack {
	for _, it := range slices.Backward(items) {
		if !it.IsWord() && s.sorts[it.Sort()].repeats && rest != 0 && s.cells[rest].top == it {
			continue
		}
		c := cell{it, rest}
		k, known := s.cellIndex[c]
		if !known {
			k = stack(len(s.cells))
			s.cells = append(s.cells, c)
			s.depths = append(s.depths, s.depths[rest]+1)
			s.cellIndex[c] = k
		}
		rest = k
	}
	return rest
}

// start returns the state that reads a value of a sort.
func (s *Store) start(sort Sort) *state {
	q := s.starts[sort]
	if q == nil {
		q = s.stateOf([]stack{s.push([]Item{Variable(sort, 0)}, 0)})
		s.starts[sort] = q
	}
	return q
}

// stateOf returns the state of some stacks, which it reorders.
func (s *Store) stateOf(stacks []stack) *state {
	slices.Sort(stacks)
	stacks = slices.Compact(stacks)
	var key []byte
	for _, k := range stacks {
		key = binary.LittleEndian.AppendUint32(key, uint32(k))
	}
	q := s.stateIndex[string(key)]
	if q == nil {
		q = s.close(stacks)
		s.stateIndex[string(key)] = q
	}
	return q
}

// close makes a state by expanding the sorts on top of some stacks, which is the
// predict step of a top-down parser. With "MODE :: int; ref MODE", the stack
// [MODE TAG] gives [int TAG] and [ref MODE TAG].
func (s *Store) close(stacks []stack) *state {
	type visit struct {
		stack  stack
		inTerm bool // a term has been expanded on the way to it
	}
	q := &state{number: int32(len(s.states))}
	var work []visit
	var deepest int32
	for _, k := range stacks {
		work = append(work, visit{k, false})
		deepest = max(deepest, s.depths[k])
	}
	seen := map[visit]bool{}
	for len(work) > 0 {
		v := work[len(work)-1]
		work = work[:len(work)-1]
		if seen[v] {
			continue
		}
		seen[v] = true
		s.budget.Charge(4)
		c := s.cells[v.stack]
		switch {
		case v.stack == 0:
			q.accepts = true
		case c.top.IsWord():
			q.atWord = append(q.atWord, v.stack)
			if !v.inTerm {
				q.outside = append(q.outside, v.stack)
			}
		case s.depths[v.stack] > deepest+deepestExpansion+s.longestAlternative:
			return s.vague // left recursion; see deepestExpansion
		default:
			info := &s.sorts[c.top.Sort()]
			q.atSort = append(q.atSort, v.stack)
			if info.term && !v.inTerm {
				q.atTerm = append(q.atTerm, v.stack)
			}
			for _, a := range info.alternatives {
				work = append(work, visit{s.push(a, c.rest), v.inTerm || info.term})
			}
		}
	}
	s.states = append(s.states, q)
	s.bytes += 4 * (len(s.words) + 4*len(seen))
	return q
}

// step reads a word.
func (s *Store) step(q *state, word Item) *state {
	if q.next != nil && q.next[word] != 0 {
		return s.states[q.next[word]]
	}
	if q == s.dead || q == s.vague {
		return q
	}
	to := s.pop(q.atWord, func(top Item) bool { return top == word })
	if q.next == nil {
		q.next = make([]int32, len(s.words))
	}
	q.next[word] = to.number
	return to
}

// pop returns the state of what lies under the tops that pass a test.
func (s *Store) pop(stacks []stack, test func(top Item) bool) *state {
	s.budget.Charge(4 + int64(len(stacks))/8)
	var rests []stack
	for _, k := range stacks {
		if test(s.cells[k].top) {
			rests = append(rests, s.cells[k].rest)
		}
	}
	return s.stateOf(rests)
}

// union returns the state that goes on as either of two.
func (s *Store) union(a, b *state) *state {
	switch {
	case a == b || b == s.dead || a == s.vague:
		return a
	case a == s.dead || b == s.vague:
		return b
	}
	pair := [2]*state{a, b}
	q := s.unions[pair]
	if q == nil {
		stacks := slices.Concat(a.outside, a.atTerm, b.outside, b.atTerm)
		if a.accepts || b.accepts {
			stacks = append(stacks, 0)
		}
		q = s.stateOf(stacks)
		s.unions[pair] = q
	}
	return q
}

// outsideTerms returns the part of a state that reads a word next without starting a term.
func (s *Store) outsideTerms(q *state) *state {
	if q == s.vague {
		return q
	}
	return s.stateOf(slices.Clone(q.outside))
}

// Truth is the answer to a question about a value that may have variables.
type Truth uint8

// The answers.
const (
	Never     Truth = iota // for no values of the variables
	Sometimes              // or it is not known
	Always
)

// A reading runs the automaton of a sort over items, some of which may be variables.
type reading struct {
	may    *state   // all that some values of the variables lead to
	ground bool     // there has been no variable, so may is exact
	must   []*state // otherwise: any values lead to at least one of these; nil if some lead nowhere
}

func (s *Store) startReading(sort Sort) reading { return reading{may: s.start(sort), ground: true} }

// read takes one more item.
func (s *Store) read(r *reading, it Item) {
	if it.IsUnknown() {
		if r.ground {
			r.must = []*state{r.may}
			r.ground = false
		}
		r.must = s.mustPass(r.must, it.Sort())
	} else {
		for i, q := range r.must {
			r.must[i] = s.mayPass(q, it)
		}
	}
	r.may = s.mayPass(r.may, it)
}

// accepts says whether what has been read is a value of the sort.
func (s *Store) accepts(r *reading) Truth {
	unsure := func(q *state) bool { return !q.accepts || q == s.vague }
	switch {
	case !r.may.accepts:
		return Never
	case r.ground && r.may != s.vague:
		return Always
	case r.must != nil && !slices.ContainsFunc(r.must, unsure):
		return Always
	}
	return Sometimes
}

// belongs says whether some items are a value of a sort.
func (s *Store) belongs(items []Item, sort Sort) Truth {
	if len(items) == 1 && items[0].IsUnknown() && items[0].Sort() == sort {
		return Always
	}
	s.budget.Charge(1 + int64(len(items))/itemsPerStep)
	r := s.startReading(sort)
	for _, it := range items {
		s.read(&r, it)
		if r.may == s.dead {
			return Never
		}
	}
	return s.accepts(&r)
}

// Prefixes returns the lengths at which some items are sure to be a value of a sort.
func (s *Store) Prefixes(items []Item, sort Sort) (lengths []int) {
	r := s.startReading(sort)
	for at := 0; r.may != s.dead; at++ {
		if s.accepts(&r) == Always {
			lengths = append(lengths, at)
		}
		if at == len(items) {
			break
		}
		s.read(&r, items[at])
	}
	return lengths
}

// Includes reports whether every value of a narrow sort is known to be one of a wide sort.
func (s *Store) Includes(wide, narrow Sort) bool {
	return s.belongs([]Item{Variable(narrow, 0)}, wide) == Always
}
