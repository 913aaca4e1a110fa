package rules

import (
	"slices"

	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
)

// Steps are memoised. A machine spends about half of its steps on taking the
// program apart, as in "is-sum(t) -> add(a, b); a: value(s-left(t)), b: value(s-right(t))",
// and does so again in each round of a loop. A step that reads nothing of the
// state has the same effect whenever it has the same arguments, so that is kept.
// Of any other step, the guards that were false without reading the state are not tried again.

// How the steps of an instruction are sampled. One such as add(a, b) seldom has
// the same arguments twice, and to keep its steps would only cost time.
const (
	warmUp     = 32      // steps are taken before any is kept, so that a short run pays nothing
	fullCredit = 64      // steps in a row may be kept in vain
	hitCredit  = 4       // is earned each time that a kept step is used
	pause      = 1 << 12 // steps are taken without the memo once the credit is gone
	maxMemos   = 1 << 15 // steps are kept; then all are dropped
)

// sampling decides which steps of one instruction use the memo.
type sampling struct {
	// clock counts the steps that do not. They do while it stands at warmUp.
	clock int32
	debt  int32 // the credit that is used up
}

// memo is what is known of an instruction with certain arguments.
type memo struct {
	instruction *Instruction
	args        []value.Value
	isKept      bool    // it is in the table, and the rest is filled in
	firstCase   int     // the guards before this one are false in every state
	effect      *Effect // in every state, for a leaf with a label; nil if it depends on the state
	steps       int     // what is charged for using that effect
}

// memoTable is a hash table with linear probing. Arguments are told apart by
// identity, and hashed by address. Since it drops no single entry, what it holds
// does not depend on those addresses, and neither do the steps that a run is charged.
type memoTable struct {
	slots []*memo // a power of two of them, at least half of which are nil
	count int
}

// recall returns the memo of a step, which is new if it is not kept yet, or nil if the step is to go without one.
func (e *Evaluator) recall(in *Instruction, args []value.Value) *memo {
	// This test is inlined, and spares most steps that have no memo the call.
	if s := &e.sampling[in.Index]; s.clock < warmUp {
		s.clock++
		return nil
	}
	return e.lookUpMemo(in, args)
}

func (e *Evaluator) lookUpMemo(in *Instruction, args []value.Value) *memo {
	if e.exprs.Probe != nil {
		return nil // the probes must see every guard
	}
	s := &e.sampling[in.Index]
	m := e.memos.find(in, args)
	switch {
	case m == nil:
		s.waste()
		return &memo{instruction: in, args: slices.Clone(args)}
	case m.effect == nil && m.firstCase == 0:
		s.waste()
	default:
		s.debt = max(s.debt-hitCredit, 0)
	}
	return m
}

// repeatStep is Step for a leaf whose effect is known.
func (e *Evaluator) repeatStep(m *memo, label *control.Label) *Effect {
	e.exprs.Spend(m.instruction.Pos, m.steps)
	if !m.effect.Passes || label != nil && !label.Contested {
		return m.effect
	}
	e.effect.reset()
	e.effect.Passes = true
	e.effect.Pass = m.effect.Pass
	e.effect.fitLabel(label)
	return &e.effect
}

// waste notes a step that the memo did not help.
func (s *sampling) waste() {
	s.debt++
	if s.debt > fullCredit {
		*s = sampling{clock: warmUp - pause}
	}
}

// keep completes and keeps the memo of the step in hand, to which the given case applied.
func (e *Evaluator) keep(m *memo, c *Case, firstOpen int) {
	m.isKept = true
	m.firstCase = firstOpen
	e.memos.add(m)

	effect := &e.effect
	switch {
	case effect.Footprint != Footprint{}:
		// It reads or writes the state.
	case c.macro == nil:
		m.effect = &Effect{Passes: effect.Passes, Pass: effect.Pass}
		m.steps = stepSteps
	case c.macro.fixed != nil: // the nodes of any other tree are charged for one by one
		m.effect = &Effect{Tree: effect.Tree, Args: slices.Clone(effect.Args)}
		m.steps = stepSteps + len(effect.Tree)/nodesPerStep
	}
}

// home returns the slot at which the search for a step starts.
func (t *memoTable) home(in *Instruction, args []value.Value) int {
	const spread = 0x9e3779b97f4a7c15 // Fibonacci hashing
	hash := uint64(in.Index)
	for _, arg := range args {
		hash = (hash + arg.Address()) * spread
	}
	return int(hash>>32) & (len(t.slots) - 1)
}

func (t *memoTable) find(in *Instruction, args []value.Value) *memo {
	if t.count == 0 {
		return nil
	}
	for i := t.home(in, args); ; i = (i + 1) & (len(t.slots) - 1) {
		m := t.slots[i]
		if m == nil || m.instruction == in && slices.EqualFunc(m.args, args, value.Same) {
			return m
		}
	}
}

// add takes a memo that the table does not have.
func (t *memoTable) add(m *memo) {
	if t.count == maxMemos {
		clear(t.slots)
		t.count = 0
	}
	if 2*t.count >= len(t.slots) {
		old := t.slots
		t.slots = make([]*memo, max(2*len(old), 64))
		for _, kept := range old {
			if kept != nil {
				t.place(kept)
			}
		}
	}
	t.place(m)
	t.count++
}

func (t *memoTable) place(m *memo) {
	i := t.home(m.instruction, m.args)
	for t.slots[i] != nil {
		i = (i + 1) & (len(t.slots) - 1)
	}
	t.slots[i] = m
}
