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

// A state is a clause on its way to an answer. It is a view into a stateStack,
// and is valid until that grows.
type state struct {
	*skeleton.Clause
	*stateHeader
	env   []rope.Value // by slot
	parts []part       // its equations, then its calls, then its terminal if it has one
}

// A stateHeader is the part of a state whose size is the same for every clause.
type stateHeader struct {
	clause     int32
	envStart   int32
	partsStart int32
	effort     effort
}

// A part is what a state knows of one equation, call or terminal.
type part struct {
	progress progress
	node     earley.Node // of a call or a terminal
}

// The progress of an equation or a call is untried at first, and negative while
// it waits for more to be known. Once it holds, it is positive: the answer that
// proves it, or evident.
type progress int32

const (
	untried progress = 0
	evident progress = math.MaxInt32
	// tooLong is the progress of an equation whose known side is over the limit on a protonotion.
	tooLong progress = -math.MaxInt32
)

func provedBy(a answerID) progress { return progress(a) }

func (p progress) holds() bool { return p > 0 }

// waiting is the progress of something that was tried with so many values known, and some effort.
func waiting(known int, e effort) progress { return -1 - progress(known<<3|int(e)<<1) }

// followed is the progress of a waiting call once its answers so far have been tried.
func followed(known int, e effort) progress { return waiting(known, e) - 1 }

// triedWith reports whether nothing has changed since the last try.
func (p progress) triedWith(known int, e effort) bool {
	return p == waiting(known, e) || p == followed(known, e)
}

func (st *state) equations() []part { return st.parts[:len(st.Equations)] }

func (st *state) calls() []part { return st.parts[len(st.Equations):][:len(st.Calls)] }

// leaf returns the node of the clause's terminal.
func (st *state) leaf() earley.Node { return st.parts[len(st.parts)-1].node }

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
		args = append(args, st.env[slot])
		if st.env[slot] != rope.Unknown {
			known++
		}
	}
	return args, known
}

// clone returns a copy that no stack holds.
func (st *state) clone() *state {
	header := *st.stateHeader
	return &state{st.Clause, &header, slices.Clone(st.env), slices.Clone(st.parts)}
}

func partCount(c *skeleton.Clause) int {
	if c.Terminal != nil {
		return len(c.Equations) + 1
	}
	return len(c.Equations) + len(c.Calls)
}

// stateSize measures the states of a clause, to price their copying.
func stateSize(c *skeleton.Clause) int64 {
	return int64(len(c.Slots) + partCount(c) + len(c.Calls) + 2)
}

// A stateStack holds states in three arrays without pointers. So the depth of a
// program costs neither call stack nor work for the garbage collector.
type stateStack struct {
	headers []stateHeader
	values  []rope.Value
	parts   []part
}

func (k *stateStack) len() int32 { return int32(len(k.headers)) }

func (k *stateStack) bytes() int { return sizeOf(k.headers) + sizeOf(k.values) + sizeOf(k.parts) }

// view points st at the state with some number, whose clause is c.
func (k *stateStack) view(st *state, i int32, c *skeleton.Clause) {
	h := &k.headers[i]
	st.Clause = c
	st.stateHeader = h
	st.env = k.values[h.envStart:][:len(c.Slots)]
	st.parts = k.parts[h.partsStart:][:partCount(c)]
}

// push adds a state that knows nothing, and points st at it.
func (k *stateStack) push(st *state, c *skeleton.Clause) {
	values, parts := len(k.values), len(k.parts)
	k.headers = append(flat.Room(k.headers, 1), stateHeader{clause: c.Index, envStart: int32(values), partsStart: int32(parts)})
	k.values = flat.Room(k.values, len(c.Slots))[:values+len(c.Slots)]
	k.parts = flat.Room(k.parts, partCount(c))[:parts+partCount(c)]
	*st = state{c, &k.headers[len(k.headers)-1], k.values[values:], k.parts[parts:]}
	clear(st.env)
	clear(st.parts)
}

// pushCopy adds a copy of a state of another stack, and returns it.
func (k *stateStack) pushCopy(from *state) (st state) {
	k.push(&st, from.Clause)
	st.effort = from.effort
	copy(st.env, from.env)
	copy(st.parts, from.parts)
	return st
}

func (k *stateStack) pop() { k.truncate(k.len() - 1) }

// truncate keeps the first n states.
func (k *stateStack) truncate(n int32) {
	if n < k.len() {
		h := k.headers[n]
		k.headers = k.headers[:n]
		k.values = k.values[:h.envStart]
		k.parts = k.parts[:h.partsStart]
	}
}

// reverseFrom reverses the order of the states from the nth on, which are all of one clause.
func (k *stateStack) reverseFrom(n int32, c *skeleton.Clause) {
	var a, b state
	for i, j := n, k.len()-1; i < j; i, j = i+1, j-1 {
		k.view(&a, i, c)
		k.view(&b, j, c)
		a.effort, b.effort = b.effort, a.effort
		swap(a.env, b.env)
		swap(a.parts, b.parts)
	}
}

func swap[T any](a, b []T) {
	for i := range a {
		a[i], b[i] = b[i], a[i]
	}
}

// start pushes the first state of a clause, whose phrases are these children or, without any, empty.
func (s *search) start(g *goal, c *skeleton.Clause, children []earley.Node) {
	s.budget.Charge(stateSize(c) / 8)
	var st state
	s.stack.push(&st, c)
	copy(st.env, s.argsOf(g))
	if c.Terminal != nil {
		leaf := children[0]
		st.parts[len(st.parts)-1] = part{evident, leaf}
		if c.Token != nil {
			s.branchOnMatch(&st, c.Token, s.Tokens[leaf.Edge()].Value, noEquation)
		}
		return
	}
	calls := st.calls()
	for i := range c.Calls {
		p := c.Calls[i].Pattern
		if p.Predicate || len(children) == 0 {
			continue
		}
		child := children[0]
		children = children[1:]
		// The parse has proved all that there is to a symbol or a plain phrase.
		if child.IsLeaf() || p.Plain && !s.keepProofs {
			calls[i].progress = evident
		}
		if from, to := s.Forest.Span(child); from < to {
			calls[i].node = child
		}
	}
}

// branch replaces the top state by variants. Each call of push adds a copy of
// it for the caller to change. The first that is pushed is tried first.
func (s *search) branch(st *state, variants func(push func() state)) {
	s.original.truncate(0)
	original := s.original.pushCopy(st)
	s.stack.pop()
	first := s.stack.len()
	variants(func() state {
		s.budget.Charge(1 + stateSize(original.Clause)/4)
		return s.stack.pushCopy(&original)
	})
	s.stack.reverseFrom(first, original.Clause)
}
