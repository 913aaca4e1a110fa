package parser

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
)

// A mendedError is a syntax error with the repair that is shown for it.
//
// The mender goes on after all equally good repairs at once, but a report must
// tell one history: each error is the first one of the program as the repairs
// shown before it leave that, and its expected tokens are exactly those that
// could stand there. Otherwise an error could expect a ')' whose '(' was assumed
// only by a repair that the user never saw.
type mendedError struct {
	at            int // token
	expected      []cfg.Symbol
	isConsequence bool // it is so close to the last repair that it is not reported

	candidates []repair // equally good, the likeliest first; none if reading stopped here
	repair     *repair  // the one that is shown

	base      int          // a token that no candidate reaches back beyond
	baseState earley.State // before that token, after the repairs that are shown
}

// reconcile chooses the repairs to be shown so that together they lead to the
// last error, and brings the errors after them up to date.
//
// Mostly a candidate of the error before the last will do. If none does, it takes
// one that would do after other repairs of earlier errors, and goes back one
// error to choose again there. No choice is made twice, so the work is polynomial.
func (m *mender) reconcile(errors []mendedError) {
	for k := len(errors) - 2; k >= 0; k-- {
		e := &errors[k]
		for i := range e.candidates {
			e.repair = &e.candidates[i]
			state, ok := m.applyShown(e)
			if ok && m.replay(state, e.repair.anchor, errors[k+1:]) {
				return
			}
		}
		for i := range e.candidates {
			e.repair = &e.candidates[i]
			// A candidate's own state comes after all the earlier candidates at once.
			if m.replay(e.repair.state, e.repair.anchor, errors[k+1:]) {
				break
			}
		}
	}
}

// applyShown returns the state at the anchor of an error's repair, if that repair can be read.
func (m *mender) applyShown(e *mendedError) (earley.State, bool) {
	state, ok := m.readSome(e.baseState, e.base, e.repair.from)
	for i := 0; ok && i < len(e.repair.inserted); i++ {
		state, ok = m.Read(state, e.repair.inserted[i], earley.State{})
	}
	return state, ok
}

// replay reads on from a token through some errors and their repairs, updating
// each. It reports whether it comes to the last of them, which is at m.at.
// That may be beyond the tokens, where it stands for the end of a repaired program.
func (m *mender) replay(state earley.State, from int, errors []mendedError) bool {
	e := &errors[0]
	var ok bool
	e.baseState, ok = m.readSome(state, from, e.base)
	if !ok {
		return false
	}
	// After these repairs alone, the error may show a few tokens sooner.
	state = e.baseState
	for e.at = e.base; e.at < len(m.tree.Tokens); e.at++ {
		next, ok := m.readSome(state, e.at, e.at+1)
		if !ok {
			break
		}
		state = next
	}
	if e.at < len(m.tree.Tokens) {
		e.expected = slices.Collect(m.Expected(state).All())
	}
	if len(errors) == 1 {
		return e.at == m.at
	}
	state, ok = m.applyShown(e)
	return ok && m.replay(state, e.repair.anchor, errors[1:])
}
