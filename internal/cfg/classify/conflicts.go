package classify

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lr"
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
	if t.reduceReduce += len(c.Reductions) - 1; c.Shift {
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

type conflicts struct {
	tally
	groups    []*group
	ungrouped tally // past maxGroups
}

func collect(a *lr.Automaton) (found conflicts) {
	index := map[string]*group{}
	var key []byte
	for c := range a.Conflicts {
		found.add(c)
		cause := c.Reductions
		if key = key[:0]; c.Shift {
			cause = cause[:1]
		}
		for _, p := range cause {
			key = binary.AppendUvarint(key, uint64(p))
		}
		g := index[string(key)]
		if g == nil {
			if len(found.groups) == maxGroups {
				found.ungrouped.add(c)
				continue
			}
			g = &group{terminals: a.Grammar.NewSet()}
			index[string(key)], found.groups = g, append(found.groups, g)
		}
		g.add(c)
		if g.terminals.Add(c.Terminal); len(g.conflicts) < keptConflicts {
			g.conflicts = append(g.conflicts, c)
		}
	}
	return found
}

// explain reports each group, and returns a conflict that is proved to be an ambiguity, if there is one.
func (c *Classifier) explain(d *diag.List, a *lr.Automaton, found conflicts, merged bool, work limit.Work) (ambiguous *lr.Conflict) {
	if len(found.groups) == 0 {
		return nil
	}
	paths := a.Paths()
	left := work.Budget(searchSteps).Left()
	most := max(groupSteps+stateSteps*int64(len(a.States)), work.Steps)
	for i, g := range found.groups {
		var w *witness
		if !merged {
			share := max(min(most, 2*left/int64(len(found.groups)-i+1)), 1)
			budget := limit.Work{Steps: share, Context: work.Context}.Budget(0)
			w = c.findWitness(paths, g, budget)
			left -= share - budget.Left()
		}
		if w != nil {
			ambiguous = &w.conflict
		}
		c.report(d, paths, g, w, merged)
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

func (c *Classifier) findWitness(paths *lr.Paths, g *group, budget *limit.Budget) (w *witness) {
	tried := map[string]bool{}
	paths.Candidates(g.conflicts, budget, func(candidate lr.Candidate) bool {
		key := fmt.Sprint(candidate.Sentence, candidate.At)
		if tried[key] {
			return true
		}
		tried[key] = true
		proof := limit.Work{}.Budget(proofSteps)
		a := c.parser.Ambiguity(candidate.Sentence, candidate.At, proof)
		if budget.Spend(proofRatio + (proofSteps-proof.Left())/proofRatio); a != nil {
			if text, ok := c.render(candidate.Sentence); ok {
				w = &witness{g.conflicts[candidate.Conflict], text, a.Readings}
			}
		}
		return w == nil
	})
	return w
}

func (c *Classifier) report(d *diag.List, paths *lr.Paths, g *group, w *witness, merged bool) {
	shown := g.conflicts[0]
	if w != nil {
		shown = w.conflict
	}
	var details []diag.Detail
	if input, ok := paths.Input(shown.State); ok {
		words := append(c.g.Names(input), "•", c.g.Name(shown.Terminal))
		details = append(details, diag.Detail{Text: "shortest input that reaches it: " + strings.Join(words, " ")})
	}
	details = append(details, c.actions(paths.Automaton, shown)...)
	pos := c.g.Productions[shown.Reductions[0]].Pos
	var found *diag.Diagnostic
	switch {
	case w != nil:
		found = d.Warnf(pos, diag.Ambiguous, "the grammar is ambiguous: %s", c.summary(g))
		found.Witness = &w.text
		details = append(details, diag.Detail{Text: "a phrase of the witness can be read " + w.readings[0].Text}, diag.Detail{Text: w.readings[1].Text})
	case merged:
		found = d.Notef(pos, diag.Conflict, "%s, only because LALR(1) merges states: the grammar is LR(1)", c.summary(g))
	default:
		found = d.Notef(pos, diag.Conflict, "%s; no program with two trees was found", c.summary(g))
	}
	if found.Details = details; c.g.PreferShift {
		winner := "the shift"
		if !shown.Shift {
			winner = c.g.Rule(int(shown.Reductions[0]))
		}
		found.Details = append(details, diag.Detail{Text: "prefer: shift settles it for " + winner})
	}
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

// actions lists the items between which a parser cannot choose.
func (c *Classifier) actions(a *lr.Automaton, conflict lr.Conflict) []diag.Detail {
	var shifts, reductions []diag.Detail
	for _, item := range a.Items(&a.States[conflict.State]) {
		switch p, next := c.g.ProductionOf(item), c.g.Next(item); {
		case next == cfg.Nothing && slices.Contains(conflict.Reductions, p) && len(reductions) < longestList:
			reductions = append(reductions, diag.Detail{Pos: c.g.Productions[p].Pos, Text: "reduce " + c.g.SpellItem(item)})
		case next != conflict.Terminal || !conflict.Shift || len(shifts) == longestList:
		case next == cfg.End:
			shifts = append(shifts, diag.Detail{Text: "accept"})
		default:
			shifts = append(shifts, diag.Detail{Pos: c.g.Productions[p].Pos, Text: "shift in " + c.g.SpellItem(item)})
		}
	}
	details := append(reductions, shifts...)
	details[0].Text = fmt.Sprintf("before %s, state %d may %s", c.terminal(conflict.Terminal), conflict.State, details[0].Text)
	for i := 1; i < len(details); i++ {
		details[i].Text = "or " + details[i].Text
	}
	return details
}
