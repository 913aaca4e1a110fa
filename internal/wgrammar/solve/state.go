package solve

import (
	"math"
	"slices"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/rope"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
)

// A state is a clause on its way to an answer. It is a view of some numbers on
// the stack, which end with its effort and its clause, and is valid until the
// stack grows. So the depth of a program costs neither call stack nor pointers.
type state struct {
	*skeleton.Clause
	all       []int32
	env       []rope.Value
	equations []progress
	calls     []progress
	nodes     []int32 // of each call; then that of the clause's terminal, if it has one
}

// The progress of an equation or a call is 0 at first, and negative while it
// waits for more to be known. Once it holds, it is the answer that proves it, or evident.
type progress = int32

const evident progress = math.MaxInt32

// waiting is the progress of something that was tried with so many values known.
func waiting(known int, e effort) progress { return -1 - progress(known<<3|int(e)<<1) }

// hinted is added to the progress of a waiting call once its answers so far have been followed.
const hinted progress = -1

func isWaiting(p progress, known int, e effort) bool {
	return p == waiting(known, e) || p == waiting(known, e)+hinted
}

func size(c *skeleton.Clause) int {
	n := len(c.Slots) + len(c.Equations) + 2*len(c.Calls) + 2
	if c.Terminal != nil {
		n++
	}
	return n
}

// stateAt returns the state with which some numbers end.
func (s *solver) stateAt(numbers []int32) state {
	c := s.Clauses[numbers[len(numbers)-1]]
	all := numbers[len(numbers)-size(c):]
	equations := len(c.Slots)
	calls := equations + len(c.Equations)
	nodes := calls + len(c.Calls)
	return state{c, all, all[:equations], all[equations:calls], all[calls:nodes], all[nodes : len(all)-2]}
}

func (st *state) effort() effort { return effort(st.all[len(st.all)-2]) }

func (st *state) tryHarder() { st.all[len(st.all)-2]++ }

func (s *solver) drop(st state) { s.stack = s.stack[:len(s.stack)-len(st.all)] }

// known counts the variables of a notion that have values, and reports whether all do.
func (st *state) known(n hyper.Notion) (count int, all bool) {
	all = true
	for i := range n {
		switch {
		case !n[i].IsVar():
		case st.env[n[i].Var] == rope.Unknown:
			all = false
		default:
			count++
		}
	}
	return count, all
}

// unknownIn counts the variables of a notion that have no value, each once.
func (st *state) unknownIn(n hyper.Notion) (count int) {
	for i, it := range n {
		if it.IsVar() && st.env[it.Var] == rope.Unknown && n[:i].Count(it.Var) == 0 {
			count++
		}
	}
	return count
}

// arguments appends the values of a call's arguments, and counts those that are known.
func (st *state) arguments(args []rope.Value, call *skeleton.Call) (_ []rope.Value, known int) {
	for _, slot := range call.Args {
		if args = append(args, st.env[slot]); st.env[slot] != rope.Unknown {
			known++
		}
	}
	return args, known
}

// start pushes the first state of a clause, whose phrases are these children or, without any, empty.
func (s *solver) start(g *goal, c *skeleton.Clause, children []earley.Node) {
	n := size(c)
	s.budget.Spend(int64(n) / 8)
	s.stack = flat.Room(s.stack, n)[:len(s.stack)+n]
	clear(s.stack[len(s.stack)-n:])
	s.stack[len(s.stack)-1] = c.Index
	st := s.stateAt(s.stack)
	copy(st.env, s.argsOf(g))
	for i := range c.Calls {
		p := c.Calls[i].Pattern
		if p.Predicate || len(children) == 0 {
			continue
		}
		child := children[0]
		if children = children[1:]; child.IsLeaf() || p.Plain && s.proofs == nil {
			st.calls[i] = evident
		}
		if from, to := s.forest.Span(child); from < to {
			st.nodes[i] = int32(child)
		}
	}
	if c.Terminal != nil {
		st.nodes[0] = int32(children[0])
		if c.Token != nil {
			s.branchOnMatch(st, c.Token, s.tokens[children[0].Edge()].Value, -1)
		}
	}
}

// branch replaces the top state by the variants that each call of its argument
// pushes, the first to be tried first.
func (s *solver) branch(st state, variants func(push func() state)) {
	original := append(s.solution[:0], st.all...)
	s.solution = original
	s.drop(st)
	base, n := len(s.stack), len(original)
	variants(func() state {
		s.budget.Spend(1 + int64(n)/4)
		s.stack = append(flat.Room(s.stack, n), original...)
		return s.stateAt(s.stack)
	})
	pushed := s.stack[base:]
	slices.Reverse(pushed)
	for ; len(pushed) > 0; pushed = pushed[n:] {
		slices.Reverse(pushed[:n])
	}
}

// manySplits is how many solutions an equation with three or more unknowns may
// have before they are chosen one by one, so that each can rule out many.
const manySplits = 256

// branchOnMatch goes on with each way in which a notion is a value. That solves
// the equation with the given index, if it is not negative.
func (s *solver) branchOnMatch(st state, n hyper.Notion, v rope.Value, equation int) {
	env := append(s.scratch[:0], st.env...)
	s.scratch = env
	divisible := equation >= 0 && st.unknownIn(n) > 2
	s.branch(st, func(push func() state) {
		base, count := len(s.stack), 0
		all := s.store.Match(n, v, env, false, func() bool {
			variant := push()
			if copy(variant.env, env); equation >= 0 {
				variant.equations[equation] = evident
			}
			count++
			return !divisible || count < manySplits
		})
		if !all && divisible {
			s.stack = s.stack[:base]
			s.store.MatchFirst(n, v, env, func() { copy(push().env, env) })
		}
	})
}

// accept gives a call one answer of the goal that it asked with some effort.
func (s *solver) accept(st state, i int, id answerID, e effort) {
	a, known := &s.answers[id], 0
	args := st.Calls[i].Args
	for j, slot := range args {
		if st.env[slot] = s.values[int(a.args)+j]; st.env[slot] != rope.Unknown {
			known++
		}
	}
	switch {
	case a.proof != 0:
		st.calls[i] = progress(id)
	case known == len(args):
		st.calls[i] = 0
	default:
		st.calls[i] = waiting(known, e)
	}
}
