package rules

import (
	"slices"

	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
)

// Steps are memoised. A machine spends about half of its steps on taking the
// program apart, as in "is-sum(t) -> add(a, b); a: value(s-left(t)), b: value(s-right(t))",
// and does so again in each round of a loop. A step that reads nothing of the
// state has the same effect whenever it has the same arguments, so that is kept.
// Of any other step, the guards that were false without reading the state are not tried again.

// These decide which steps use the memo. An instruction such as add(a, b) seldom has
// the same arguments twice, and to keep its steps would only cost time and memory.
// So each step that the memo does not help adds one to a debt, and each that it
// helps pays some back. With too much debt, the instruction goes without for a while.
const (
	usualWarmUp = 32 // steps go without at first, so that a short run pays nothing
	maxDebt     = 64
	repayment   = 4
	// The pauses double from the first to the longest, counted in steps of the instruction.
	firstPause   = 1 << 10
	longestPause = 1 << 17
	// maxMemos bounds the memos of a run. When there are so many, all are dropped.
	maxMemos = 1 << 15
)

// sampling decides which steps of one instruction use the memo.
type sampling struct {
	// skipped counts the steps that do not, up to Machine.WarmUp. A pause sets it back.
	skipped int32
	debt    int32
	pause   int32 // the length of the last, or 0 if the memo has helped since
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

// memoTable finds the memos of a run. Arguments are told apart by identity, and
// hashed by address. Since it drops no single entry, what it holds does not
// depend on those addresses, and neither do the steps that a run is charged.
type memoTable struct {
	memos []*memo
	index flat.Index // of positions in memos, counted from 1
}

// Link leads from a node of a memoised expansion straight to the memo of its
// own step, once that has proved useful. A loop then runs without any look-up.
// Only a node without return places has one, since its arguments never change.
type Link struct {
	memo *memo
	// effect is that of the memo, if it holds as it is for a leaf with this label.
	effect *Effect
	label  *control.Label
	steps  int64
}

// Known returns the effect of a leaf with this link and label, and the steps
// to charge for it, or nil if [Evaluator.Step] must be asked. The link may be nil.
func (l *Link) Known(label *control.Label) (effect *Effect, steps int64) {
	if l == nil || l.label != label {
		return nil, 0
	}
	return l.effect, l.steps
}

// recall looks up the memo of a step. One that is not found is made, but not yet
// kept. One that is found is noted in the link, if there is one.
func (e *Evaluator) recall(in *Instruction, args []value.Value, link *Link) *memo {
	if e.exprs.Probe != nil {
		return nil // the probes must see every guard
	}
	s := &e.sampling[in.Index]
	m := e.memos.find(in, args)
	switch {
	case m == nil:
		s.waste()
		return &memo{instruction: in, args: slices.Clone(args)}
	case link != nil:
		link.memo = m
	case m.effect == nil && m.firstCase == 0: // it saves neither the action nor a guard
		s.waste()
		return m
	}
	s.help()
	return m
}

// repeatStep is Step for a leaf whose effect is known.
func (e *Evaluator) repeatStep(m *memo, label *control.Label, link *Link) *Effect {
	e.exprs.Spend(m.instruction.Pos, m.steps)
	if m.effect.Passes && (label == nil || label.Contested) {
		// Such a label changes the effect, so it gets a copy.
		e.effect.reset()
		e.effect.Passes = true
		e.effect.Pass = m.effect.Pass
		e.effect.fitLabel(label)
		return &e.effect
	}
	if link != nil {
		*link = Link{memo: m, effect: m.effect, label: label, steps: int64(m.steps)}
	}
	return m.effect
}

// waste notes a step that the memo did not help.
func (s *sampling) waste() {
	s.debt++
	if s.debt > maxDebt {
		s.pause = min(max(2*s.pause, firstPause), longestPause)
		s.skipped -= s.pause
		s.debt = 0
	}
}

// help notes a step that the memo helped.
func (s *sampling) help() {
	s.debt = max(s.debt-repayment, 0)
	s.pause = 0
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
		m.effect = &Effect{Tree: c.macro.linkedDrafts(), Args: slices.Clone(effect.Args)}
		m.steps = min(c.steps, stepSteps+len(effect.Tree)/nodesPerStep+len(effect.Args)/argumentsPerStep)
	}
}

// linkedDrafts returns a copy of a fixed tree, with a new link for each node that can have one.
func (t *template) linkedDrafts() []Draft {
	drafts := slices.Clone(t.fixed)
	links := make([]Link, len(drafts))
	for i, it := range slices.Backward(t.items) {
		if !slices.ContainsFunc(it.args, func(arg argument) bool { return arg.isPlace }) {
			drafts[len(drafts)-1-i].Link = &links[i]
		}
	}
	return drafts
}

func hashStep(in *Instruction, args []value.Value) uint32 {
	const spread = 0x9e3779b97f4a7c15 // Fibonacci hashing
	hash := uint64(in.Index) * spread
	for _, arg := range args {
		hash = (hash + arg.Address()) * spread
	}
	return uint32(hash >> 32)
}

func (t *memoTable) find(in *Instruction, args []value.Value) *memo {
	for number := range t.index.Find(hashStep(in, args)) {
		if m := t.memos[number-1]; m.instruction == in && slices.EqualFunc(m.args, args, value.Same) {
			return m
		}
	}
	return nil
}

// add takes a memo that the table does not have.
func (t *memoTable) add(m *memo) {
	if len(t.memos) == maxMemos {
		*t = memoTable{}
	}
	t.memos = append(t.memos, m)
	t.index.Add(hashStep(m.instruction, m.args), int32(len(t.memos)))
}
