package solve

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/wgrammar/internal/rope"
	"github.com/langspec/langspec/wgrammar/internal/skeleton"
)

// An effort is how far the solver goes when unknown values hold a clause up.
type effort uint8

const (
	deduce    effort = iota // it gives an open answer
	enumerate               // it tries every value of a finite unknown
	guess                   // it tries some values of any unknown
)

// nowhere is the node of a predicate or an empty phrase, which mean the same anywhere.
const nowhere earley.Node = 0

// A question asks which values of its unknown arguments let a pattern derive a node.
type question struct {
	pattern int32
	node    earley.Node
	effort  effort // always guess if all arguments are known
}

type status uint8

const (
	stale       status = iota // to be evaluated, keeping the answers that it has
	active                    // being evaluated
	provisional               // evaluated, with the answers so far of an active goal
	finished
)

type flags uint8

const (
	settled flags = 1 << iota // proved, whatever the unknown arguments are
	open                      // some answer is open
	vacuous                   // an open answer gives no argument a value, so the goal rules nothing out
	limited                   // a later round may tell more
	watched                   // its answers were used before they were all found
)

// A goal is a question in the table. Its answers cover every solution, so a
// finished goal without answers is refuted.
type goal struct {
	question
	status      status
	flags       flags
	args        int32 // in the table's values
	first, last answerID
	answers     int32
	fuel, round int32 // of its evaluation
	low         int32 // the earliest active goal that it has used, by visit number
	blame       blameID
}

// An answer gives values to some unknown arguments. With a proof, the goal
// holds for any values of the rest. Without, it is open: the goal may hold with
// these values, and must be asked again when more is known.
type answer struct {
	args  int32 // in the table's values
	next  answerID
	proof int32 // 0 if open; else where the proving state ends in solver.proofs, if those are kept
}

// Goals, answers and blames count from 1; 0 is none.
type (
	goalID   int32
	answerID int32
	blameID  int32
)

type table struct {
	goals   []goal
	answers []answer
	values  []rope.Value
	slots   []slot
	crowded map[crowdKey][]answerID
}

type slot struct {
	hash uint32
	goal goalID
}

// A crowdKey finds an answer of a goal that has more than fewAnswers.
type crowdKey struct {
	goal goalID
	hash uint32
}

const fewAnswers = 8

func newTable() table {
	return table{goals: make([]goal, 1, 32), answers: make([]answer, 1, 32), slots: make([]slot, 64)}
}

func hashOf(seed uint64, args []rope.Value) uint32 {
	const mix = 0x9E3779B97F4A7C15
	h := seed * mix
	for _, v := range args {
		h = (h>>32 ^ h ^ uint64(v)) * mix
	}
	return uint32(h >> 32)
}

// find returns the slot that has a question, or the empty one where it belongs.
func (t *table) find(q question, args []rope.Value) *slot {
	if 2*len(t.goals) > len(t.slots) {
		t.grow()
	}
	hash := hashOf(uint64(q.node)<<26^uint64(q.pattern)<<2^uint64(q.effort), args)
	for i, mask := hash, uint32(len(t.slots)-1); ; i++ {
		s := &t.slots[i&mask]
		if s.goal == 0 {
			s.hash = hash
			return s
		}
		if s.hash == hash {
			if g := &t.goals[s.goal]; g.question == q && slices.Equal(t.values[g.args:][:len(args)], args) {
				return s
			}
		}
	}
}

func (t *table) grow() {
	old := t.slots
	t.slots = make([]slot, 2*len(old))
	mask := uint32(len(t.slots) - 1)
	for _, s := range old {
		if s.goal != 0 {
			i := s.hash
			for t.slots[i&mask].goal != 0 {
				i++
			}
			t.slots[i&mask] = s
		}
	}
}

func (t *table) keep(args []rope.Value) int32 {
	t.values = append(room(t.values, len(args)), args...)
	return int32(len(t.values) - len(args))
}

// room makes space for n more elements by doubling, which copies less than append does.
func room[T any](s []T, n int) []T {
	if len(s)+n > cap(s) {
		return slices.Grow(s, max(n, len(s)))
	}
	return s
}

func (t *table) newGoal(q question, args []rope.Value) goalID {
	t.goals = append(room(t.goals, 1), goal{question: q, args: t.keep(args)})
	return goalID(len(t.goals) - 1)
}

// answerTo returns the answer of a goal that has these arguments, adding an open one if there is none.
func (t *table) answerTo(id goalID, args []rope.Value) (a answerID, added bool) {
	g := &t.goals[id]
	same := func(a answerID) bool { return slices.Equal(t.values[t.answers[a].args:][:len(args)], args) }
	for a, n := g.first, 0; a != 0 && n < fewAnswers; a, n = t.answers[a].next, n+1 {
		if same(a) {
			return a, false
		}
	}
	if g.answers >= fewAnswers {
		others := t.crowded[crowdKey{id, hashOf(0, args)}]
		if i := slices.IndexFunc(others, same); i >= 0 {
			return others[i], false
		}
	}
	at := g.args
	if !slices.Equal(t.values[at:][:len(args)], args) {
		at = t.keep(args)
	}
	t.answers = append(room(t.answers, 1), answer{args: at})
	a = answerID(len(t.answers) - 1)
	t.link(id, a, len(args))
	return a, true
}

func (t *table) link(id goalID, a answerID, arity int) {
	g := &t.goals[id]
	if g.first == 0 {
		g.first = a
	} else {
		t.answers[g.last].next = a
	}
	g.last, t.answers[a].next = a, 0
	if g.answers++; g.answers > fewAnswers {
		if t.crowded == nil {
			t.crowded = map[crowdKey][]answerID{}
		}
		key := crowdKey{id, hashOf(0, t.values[t.answers[a].args:][:arity])}
		t.crowded[key] = append(t.crowded[key], a)
	}
}

// reopen drops the open answers of a goal, so that it can be tried harder.
func (t *table) reopen(id goalID, p *skeleton.Pattern) {
	g := &t.goals[id]
	var proved []answerID
	for a := g.first; a != 0; a = t.answers[a].next {
		delete(t.crowded, crowdKey{id, hashOf(0, t.values[t.answers[a].args:][:p.Arity])})
		if t.answers[a].proof != 0 {
			proved = append(proved, a)
		}
	}
	g.first, g.answers, g.flags = 0, 0, 0
	for _, a := range proved {
		t.link(id, a, p.Arity)
	}
}
