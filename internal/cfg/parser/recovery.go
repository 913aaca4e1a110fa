package parser

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// recoverySteps describes the errors in some millions of tokens. The verdict does not depend on it.
	recoverySteps = 100_000_000
	// calmTokens must be read after a repair for it, and another error, to be believed.
	calmTokens = 2
	// maxReported errors fill a screen; later ones are mostly their consequences.
	maxReported = 20
	// maxRepairs ends the work on a text that is not meant to be a program at all.
	maxRepairs = 200
)

// syntaxErrors reads the tokens, repairing each error and going on. It returns
// nothing if it runs out of steps before the first error.
func (g *general) syntaxErrors(tree *Tree, budget *limit.Budget, firstOnly bool) diag.List {
	m := g.newMender(tree, budget.Fork(recoverySteps))
	reached := limit.Catch(func() { m.findErrors(firstOnly) })
	var errors diag.List
	for _, e := range m.errors {
		// What the lexer has found fault with is a mistake whatever was repaired before it.
		_, isFault := tree.Faults[e.at]
		if e.isConsequence && !isFault {
			continue
		}
		d := SyntaxError(tree, e.at, e.expected)
		if e.repair != nil && !isFault {
			d.Details = []diag.Detail{describeRepair(tree, *e.repair, e.at)}
		}
		errors = append(errors, d)
	}
	switch {
	case m.gaveUp:
		errors.Notef(tree.Pos(^int32(m.at)), diag.TooManyErrors, "too many syntax errors; the rest of the program is not checked")
	case reached != nil && len(errors) > 0 && m.at < len(tree.Tokens):
		errors.Notef(tree.Pos(^int32(m.at)), diag.TooManyErrors, "looking for more errors takes too long; the rest of the program is not checked")
	}
	return errors
}

// A mender reads a program that has errors.
type mender struct {
	*earley.Recognizer
	tree    *Tree
	budget  *limit.Budget
	reserve int64          // steps that are kept for reading on, and not spent on comparing repairs
	at      int            // the next token
	recent  []earley.State // before it, and before a few earlier ones since the last repair

	errors []mendedError
	gaveUp bool // there were too many
}

func (g *general) newMender(tree *Tree, budget *limit.Budget) *mender {
	recognizer, start := g.Recognizer(budget)
	return &mender{Recognizer: recognizer, tree: tree, budget: budget, reserve: budget.Left() / 4, recent: []earley.State{start}}
}

// findErrors fills m.errors. At each error it finds the repairs that are equally
// good, and reads on after all of them at once. The next error then shows which of
// them may be reported, and reconcile chooses those.
func (m *mender) findErrors(firstOnly bool) {
	calmFrom := 0   // an error before this token is taken for a consequence of the last repair
	forked := false // some error has had several candidates
	reported := 0
	for m.readOn() {
		if reported == maxReported || len(m.errors) == maxRepairs {
			m.gaveUp = true
			return
		}
		expected := m.Expected(m.stateAt(m.at))
		// Work on a copy, so that m.errors stays consistent if the steps run out.
		errors := append(slices.Clone(m.errors), mendedError{
			at:            m.at,
			expected:      slices.Collect(expected.All()),
			isConsequence: m.at < calmFrom,
			base:          m.at - (len(m.recent) - 1),
			baseState:     m.recent[0],
		})
		if forked {
			m.reconcile(errors)
		}
		m.errors = errors
		if firstOnly {
			return
		}
		e := &m.errors[len(m.errors)-1]
		if !e.isConsequence {
			reported++
		}
		e.candidates = m.findRepairs(expected)
		if len(e.candidates) == 0 {
			return
		}
		e.repair = &e.candidates[0]
		forked = forked || len(e.candidates) > 1
		calmFrom = max(e.repair.anchor, m.at) + calmTokens
		m.applyAll(e.candidates)
	}
	// The last repairs must lead to the end as well.
	if forked {
		// A mock error beyond the last token stands for that end.
		errors := append(slices.Clone(m.errors), mendedError{base: m.at})
		m.reconcile(errors)
		m.errors = errors[:len(m.errors)]
	}
}

func (m *mender) stateAt(token int) earley.State { return m.recent[len(m.recent)-1-(m.at-token)] }

// readOn reads up to the next error, and reports whether there is one.
func (m *mender) readOn() bool {
	var spare earley.State
	for ; m.at < len(m.tree.Tokens); m.at++ {
		next, ok := m.Read(m.stateAt(m.at), m.tree.Tokens[m.at].Terminal, spare)
		if !ok {
			return true
		}
		// The state that drops out of m.recent lends its memory to the next.
		spare = earley.State{}
		if len(m.recent) > lookBack {
			spare = m.recent[0]
			m.recent = slices.Delete(m.recent, 0, 1)
		}
		m.recent = append(m.recent, next)
	}
	return false
}

// applyAll goes on after several repairs at once, so that the next error is one whichever of them is right.
func (m *mender) applyAll(repairs []repair) {
	for _, r := range repairs {
		m.at = max(m.at, r.anchor)
	}
	var either earley.State
	for _, r := range repairs {
		if state, ok := m.readSome(r.state, r.anchor, m.at); ok {
			either = either.Or(state)
		}
	}
	m.recent = []earley.State{either}
}

// readSome reads the tokens from one up to another, or to the end.
func (m *mender) readSome(state earley.State, from, to int) (_ earley.State, ok bool) {
	for i := from; i < min(to, len(m.tree.Tokens)); i++ {
		state, ok = m.Read(state, m.tree.Tokens[i].Terminal, earley.State{})
		if !ok {
			return state, false
		}
	}
	return state, true
}
