package classify

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lr"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// searchSteps is shared by the searches for ambiguous sentences: about a second.
	searchSteps = 6_000_000
	// By default a group gets at most these and so many for each state, so
	// that a small unambiguous grammar is checked at once.
	groupSteps, stateSteps = 200_000, 4000
	// proofSteps parses one candidate. A step there is a twentieth of a step of the search.
	proofSteps, proofRatio = 2_000_000, 20
	// maxGroups is as many groups as anyone reads.
	maxGroups = 100
	// keptConflicts is how many conflicts of a group the search starts from.
	keptConflicts = 64
	// longestList is how many terminals or actions a message names.
	longestList = 6
)

// A group is the conflicts that have one cause: between shifts and one
// production, or between the same productions.
type group struct {
	conflicts []lr.Conflict // the first few
	tally
	terminals cfg.Set
}

// A tally counts conflicts as Bison does.
type tally struct{ shiftReduce, reduceReduce int }

func (t *tally) add(c lr.Conflict) {
	t.reduceReduce += len(c.Reductions) - 1
	if c.Shift {
		t.shiftReduce++
	}
}

func (t tally) String() string {
	var kinds []string
	if t.shiftReduce > 0 {
		kinds = append(kinds, fmt.Sprintf("%d shift/reduce", t.shiftReduce))
	}
	if t.reduceReduce > 0 {
		kinds = append(kinds, fmt.Sprintf("%d reduce/reduce", t.reduceReduce))
	}
	if t.shiftReduce+t.reduceReduce == 1 {
		return kinds[0] + " conflict"
	}
	return diag.Join(kinds, "and") + " conflicts"
}

// conflicts is all the conflicts of an automaton.
type conflicts struct {
	tally
	groups    []*group
	ungrouped tally // past maxGroups
}

// groupConflicts counts the conflicts of an automaton, and groups them by their cause.
func groupConflicts(a *lr.Automaton) (found conflicts) {
	byCause := map[string]*group{}
	var key []byte
	for c := range a.Conflicts {
		found.add(c)
		cause := c.Reductions
		if c.Shift {
			cause = cause[:1]
		}
		key = key[:0]
		for _, p := range cause {
			key = binary.AppendUvarint(key, uint64(p))
		}
		g := byCause[string(key)]
		if g == nil {
			if len(found.groups) == maxGroups {
				found.ungrouped.add(c)
				continue
			}
			g = &group{terminals: a.Grammar.NewSet()}
			byCause[string(key)] = g
			found.groups = append(found.groups, g)
		}
		g.add(c)
		g.terminals.Add(c.Terminal)
		if len(g.conflicts) < keptConflicts {
			g.conflicts = append(g.conflicts, c)
		}
	}
	return found
}

// reportConflicts reports each group, and returns a conflict that is proved to be
// an ambiguity, if there is one. An LR(1) grammar has none, so none is looked for.
func (c *Classifier) reportConflicts(d *diag.List, a *lr.Automaton, found conflicts, isLR1 bool, work limit.Work) (ambiguous *lr.Conflict) {
	if len(found.groups) == 0 {
		return nil
	}
	paths := a.Paths()
	stepsLeft := work.Budget(searchSteps).Left()
	mostPerGroup := max(groupSteps+stateSteps*int64(len(a.States)), work.Steps)
	for i, g := range found.groups {
		var w *witness
		if !isLR1 {
			// Most searches end early, so each may have nearly twice its even share.
			groupsLeft := int64(len(found.groups) - i)
			share := max(min(mostPerGroup, 2*stepsLeft/(groupsLeft+1)), 1)
			budget := budgetOf(share, work)
			w = c.findWitness(paths, g, budget)
			stepsLeft -= share - budget.Left()
		}
		if w != nil {
			ambiguous = &w.conflict
		}
		c.reportGroup(d, paths, g, w, isLR1)
	}
	// The searches end quietly with their steps, but an ambiguity must not be missed in silence for lack of time.
	if stopped := work.Stopped(); stopped != nil {
		d.Warnf(c.startPos(), diag.Limit, "the search for programs with two trees was cut short: %v", stopped)
	}
	if found.ungrouped != (tally{}) {
		d.Notef(c.startPos(), diag.Conflict, "%v are not shown", found.ungrouped)
	}
	return ambiguous
}

// A witness is a program with two trees.
type witness struct {
	conflict lr.Conflict
	text     string
	readings []diag.Detail
}

// findWitness parses the candidates for a group until one has two trees and can
// be written as text. It returns nil if the candidates or the budget end first.
func (c *Classifier) findWitness(paths *lr.Paths, g *group, budget *limit.Budget) (w *witness) {
	tried := map[string]bool{}
	paths.Candidates(g.conflicts, budget, func(candidate lr.Candidate) (wantsMore bool) {
		key := fmt.Sprint(candidate.Sentence, candidate.At)
		if tried[key] {
			return true
		}
		tried[key] = true
		// A candidate that is too costly to parse is passed over, and the search goes on.
		proof := limit.Work{}.Budget(proofSteps)
		var ambiguity *parser.Ambiguity
		limit.Catch(func() { ambiguity = c.parser.Ambiguity(candidate.Sentence, candidate.At, proof) })
		if ambiguity != nil {
			if text, ok := c.render(candidate.Sentence); ok {
				w = &witness{g.conflicts[candidate.Conflict], text, ambiguity.Readings}
			}
		}
		// This may end the search, so it comes after the witness is kept.
		budget.Charge(proofRatio + (proofSteps-proof.Left())/proofRatio)
		return w == nil
	})
	return w
}

// reportGroup reports a group of conflicts by one of them: as a warning if there
// is a witness, and otherwise as a note.
func (c *Classifier) reportGroup(d *diag.List, paths *lr.Paths, g *group, w *witness, isLR1 bool) {
	shown := g.conflicts[0]
	if w != nil {
		shown = w.conflict
	}
	var details []diag.Detail
	if input, ok := paths.Input(shown.State); ok {
		words := append(c.g.Names(input), "•", c.g.Name(shown.Terminal))
		details = append(details, diag.Detail{Text: "shortest input that reaches it: " + strings.Join(words, " ")})
	}
	details = append(details, c.describeConflict(paths.Automaton, shown)...)
	pos := c.g.Productions[shown.Reductions[0]].Pos
	var found *diag.Diagnostic
	switch {
	case w != nil:
		found = d.Warnf(pos, diag.Ambiguous, "the grammar is ambiguous: %s", c.summary(g))
		found.Witness = &w.text
		details = append(details, diag.Detail{Text: "a phrase of the witness can be read " + w.readings[0].Text}, diag.Detail{Text: w.readings[1].Text})
	case isLR1:
		found = d.Notef(pos, diag.Conflict, "%s, only because LALR(1) merges states: the grammar is LR(1)", c.summary(g))
	default:
		found = d.Notef(pos, diag.Conflict, "%s; no program with two trees was found", c.summary(g))
	}
	if c.g.PreferShift && !c.g.Canonical {
		winner := "the shift"
		if !shown.Shift {
			winner = c.g.Describe(int(shown.Reductions[0]))
		}
		details = append(details, diag.Detail{Text: "prefer: shift settles it for " + winner})
	}
	found.Details = details
}

// summary returns "2 shift/reduce conflicts before '+' or '*'".
func (c *Classifier) summary(g *group) string {
	var names []string
	for t := range g.terminals.All() {
		names = append(names, c.terminal(t))
	}
	if len(names) > longestList {
		names = append(names[:longestList-1], fmt.Sprintf("%d other tokens", len(names)-longestList+1))
	}
	return fmt.Sprintf("%v before %s", g.tally, diag.Join(names, "or"))
}

// actions words the first few reductions and shifts of a conflict, each at its production.
func (c *Classifier) actions(a *lr.Automaton, conflict lr.Conflict) []diag.Detail {
	var shifts, reductions []diag.Detail
	for _, item := range a.Items(&a.States[conflict.State]) {
		p := c.g.ProductionOf(item)
		next := c.g.Next(item)
		if next == cfg.Nothing && slices.Contains(conflict.Reductions, p) && len(reductions) < longestList {
			reductions = append(reductions, diag.Detail{Pos: c.g.Productions[p].Pos, Text: c.action(item)})
		}
		if next == conflict.Terminal && conflict.Shift && len(shifts) < longestList {
			shift := diag.Detail{Text: "accept"}
			if next != cfg.End {
				shift = diag.Detail{Pos: c.g.Productions[p].Pos, Text: c.action(item)}
			}
			shifts = append(shifts, shift)
		}
	}
	return append(reductions, shifts...)
}

// action words the shift or the reduction of an item.
func (c *Classifier) action(item cfg.Item) string {
	production := int(c.g.ProductionOf(item))
	left := c.g.Productions[production].Left
	reduces := c.g.Next(item) == cfg.Nothing
	switch {
	case reduces && c.g.IsHelper(left):
		return "take " + c.g.Describe(production)
	case reduces:
		return "reduce " + c.g.SpellItem(item)
	case c.g.IsHelper(left):
		return "shift the " + c.g.Name(c.g.Next(item)) + " in " + c.g.Name(left)
	}
	return "shift in " + c.g.SpellItem(item)
}

// describeConflict lists the actions between which a parser cannot choose, as one sentence.
func (c *Classifier) describeConflict(a *lr.Automaton, conflict lr.Conflict) []diag.Detail {
	details := c.actions(a, conflict)
	details[0].Text = fmt.Sprintf("before %s, state %d may %s", c.terminal(conflict.Terminal), conflict.State, details[0].Text)
	for i := 1; i < len(details); i++ {
		details[i].Text = "or " + details[i].Text
	}
	return details
}
