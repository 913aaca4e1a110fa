package solve

import (
	"slices"
	"unsafe"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// An effort is how far the solver goes when unknown values hold a clause up.
type effort uint8

const (
	deduce    effort = iota // it gives an open answer
	enumerate               // it tries every value of a finite unknown
	guess                   // it tries some values of any unknown
)

// A question asks which values of its unknown arguments let a pattern derive a node.
type question struct {
	pattern int32
	node    earley.Node
	effort  effort // always guess if all arguments are known
}

// A status is how far the evaluation of a goal has come.
type status uint8

const (
	stale       status = iota // to be evaluated, keeping the answers that it has
	active                    // being evaluated
	provisional               // evaluated, with the answers so far of an active goal
	finished
)

// flags describe the answers of a goal.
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
	args        int32    // where its arguments start in the table's values
	first, last answerID // of the linked list of its answers
	answers     int32    // how many there are
	fuel, round int32    // of its evaluation
	low         int32    // the earliest active goal that it has used, by visit number
	blame       blameID
}

// has reports whether a goal has all of some flags.
func (g *goal) has(f flags) bool { return g.flags&f == f }

// An answer gives values to some unknown arguments. With a proof, the goal
// holds for any values of the rest. Without, it is open: the goal may hold with
// these values, and must be asked again when more is known.
type answer struct {
	args  int32  // in the table's values; its goal's own if it gives none
	goal  goalID // 0 once it is withdrawn
	next  answerID
	proof proofID
}

// A proofID counts the states in search.proofs from 1.
type proofID int32

const (
	unproved proofID = 0
	notKept  proofID = -1 // proved, in a search that keeps no proofs
)

// Goals, answers and blames count from 1; 0 is none.
type (
	goalID   int32
	answerID int32
	blameID  int32
)

// A table holds goals and answers in arrays without pointers.
type table struct {
	goals       flat.Array[goal]
	answers     []answer
	values      []rope.Value
	index       flat.Index // of the goals
	answerIndex flat.Index // of the answers beyond a goal's first few
}

// fewAnswers is how many answers of a goal are found by walking its list.
const fewAnswers = 8

func newTable() table {
	t := table{answers: make([]answer, 1, 32)}
	t.goals.Add(goal{})
	return t
}

func (t *table) bytes() int {
	goals := t.goals.Len() * int(unsafe.Sizeof(goal{}))
	return goals + sizeOf(t.answers) + sizeOf(t.values) + t.index.Bytes() + t.answerIndex.Bytes()
}

// goal returns a pointer that is valid until the next goal is made.
func (t *table) goal(id goalID) *goal { return t.goals.At(int32(id)) }

// hashOf is multiplicative hashing, by the golden ratio.
func hashOf(seed uint64, args []rope.Value) uint32 {
	const mix = 0x9E3779B97F4A7C15
	h := seed * mix
	for _, v := range args {
		h = (h>>32 ^ h ^ uint64(v)) * mix
	}
	return uint32(h >> 32)
}

// find returns the goal that asks a question, if there is one, and the hash to enter it by.
func (t *table) find(q question, args []rope.Value) (goalID, uint32) {
	hash := hashOf(uint64(q.node)<<26^uint64(q.pattern)<<2^uint64(q.effort), args)
	for id := range t.index.Find(hash) {
		if g := t.goals.At(id); g.question == q && slices.Equal(t.values[g.args:][:len(args)], args) {
			return goalID(id), hash
		}
	}
	return 0, hash
}

// keep stores some values, and returns where they start.
func (t *table) keep(args []rope.Value) int32 {
	t.values = append(flat.Room(t.values, len(args)), args...)
	return int32(len(t.values) - len(args))
}

func (t *table) newGoal(q question, args []rope.Value) goalID {
	return goalID(t.goals.Add(goal{question: q, args: t.keep(args)}))
}

// answerTo returns the answer of a goal that has these arguments, adding an open one if there is none.
func (t *table) answerTo(id goalID, args []rope.Value) (a answerID, added bool) {
	g := t.goal(id)
	same := func(a answerID) bool { return slices.Equal(t.values[t.answers[a].args:][:len(args)], args) }
	for a, n := g.first, 0; a != 0 && n < fewAnswers; a, n = t.answers[a].next, n+1 {
		if same(a) {
			return a, false
		}
	}
	if g.answers >= fewAnswers {
		for other := range t.answerIndex.Find(hashOf(uint64(id), args)) {
			if t.answers[other].goal == id && same(answerID(other)) {
				return answerID(other), false
			}
		}
	}
	at := g.args
	if !slices.Equal(t.values[at:][:len(args)], args) {
		at = t.keep(args)
	}
	t.answers = append(flat.Room(t.answers, 1), answer{args: at, goal: id})
	a = answerID(len(t.answers) - 1)
	t.link(id, a, len(args))
	return a, true
}

// link appends an answer to the list of a goal.
func (t *table) link(id goalID, a answerID, arity int) {
	g := t.goal(id)
	if g.first == 0 {
		g.first = a
	} else {
		t.answers[g.last].next = a
	}
	g.last = a
	t.answers[a].next = 0
	g.answers++
	if g.answers > fewAnswers {
		t.answerIndex.Add(hashOf(uint64(id), t.values[t.answers[a].args:][:arity]), int32(a))
	}
}

// settle leaves a goal with one proved answer, which gives no values and so covers all others.
func (t *table) settle(g *goal, a answerID) {
	g.flags = settled
	g.first, g.last = a, a
	g.answers = 1
	t.answers[a].next = 0
}

// reopen drops the open answers of a goal, so that it can be tried harder.
func (t *table) reopen(id goalID, arity int) {
	g := t.goal(id)
	var proved []answerID
	for a := g.first; a != 0; a = t.answers[a].next {
		if t.answers[a].proof != unproved {
			proved = append(proved, a)
		} else {
			t.answers[a].goal = 0
		}
	}
	g.first = 0
	g.answers = 0
	g.flags = 0
	for _, a := range proved {
		t.link(id, a, arity)
	}
}
