package generate

import (
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/value"
)

// The commonest comparison is of a spec with an edited copy. The search can then
// see what it cannot in two independent definitions: which places were edited,
// and whether a program that both agree on makes them behave differently inside.
// Such a program is a lead. There are two sorts of goal for leads:
//
//   - Each site that the difference spreads to. These draw it towards the result.
//   - Each rule and each flow of a name that a lead also has. The shortest program
//     with both tends to be one in which they have to do with each other.

// closeness says how near a program comes to showing an edit.
type closeness uint64

const (
	avoidsEdit closeness = iota
	reachesEdit
	repeatsEdit   // it comes to an edited place more than once
	differsInside // a site that both versions have gets other values
)

// noteLeads notes the goals of a program as a lead. The flows are those of its names.
func (w *worker) noteLeads(f *finding, flows []goalName) {
	first := w.sides[0]
	for _, s := range w.sides[1:] {
		if !s.akin || w.differ(f.Outcomes[0], f.Outcomes[s.index]) || f.Undecided() {
			continue
		}
		near := max(w.noteEdits(f, first), w.noteEdits(f, s), w.noteDifferences(f, s))
		if near == avoidsEdit || !f.Clean {
			continue
		}
		cross := func(key uint64) {
			w.note(f, goalName{key: value.Mix(key, uint64(near)), side: first, sort: crossedGoal})
		}
		for _, flow := range flows {
			cross(flow.key)
		}
		for _, rule := range f.Outcomes[0].Used {
			cross(first.ruleKeys[rule])
		}
	}
}

func (w *worker) noteLead(f *finding, key, detail uint64) {
	w.note(f, goalName{key: value.Mix(^key, detail), side: w.sides[0], sort: leadGoal})
}

// noteEdits notes what a program does at the edited places of a side.
func (w *worker) noteEdits(f *finding, s *side) (near closeness) {
	if len(s.edited) == 0 {
		return avoidsEdit
	}
	for _, rule := range f.Outcomes[s.index].Used {
		if key := s.ruleKeys[rule]; s.edited[key] {
			w.noteLead(f, key, 0)
			near = reachesEdit
		}
	}
	run := w.records[s.index]
	for _, id := range run.Reached {
		key, record := s.table.Sites[id].Key, run.Record(id)
		if !s.edited[key] {
			continue
		}
		w.noteLead(f, key, record.Features)
		near = max(near, reachesEdit)
		if record.Visits > 1 {
			near = repeatsEdit
		}
	}
	return near
}

// noteDifferences notes the sites whose values differ between a side and the first.
func (w *worker) noteDifferences(f *finding, s *side) (near closeness) {
	const inValues, inDetails = 1, 2
	theirs, own := w.records[0], w.records[s.index]
	for _, id := range own.Reached {
		if s.twins[id] == probe.NoSite {
			continue
		}
		switch a, b := theirs.Record(s.twins[id]), own.Record(id); {
		case a.Details != b.Details:
			w.noteLead(f, s.table.Sites[id].Key, inDetails)
		case a.Values != b.Values:
			w.noteLead(f, s.table.Sites[id].Key, inValues)
		default:
			continue
		}
		near = differsInside
	}
	return near
}

// pickLead picks a goal of either sort. The more often those of the first have been tried, the more turns go to the second.
func (s *Search) pickLead() *goal {
	lead := tournament(s.dice, s.leads, 1+s.IntN(6), (*goal).load)
	if len(s.crossed) > 0 && s.chance(40+min(4*lead.picks, 50)) {
		return tournament(s.dice, s.crossed, 2+s.IntN(8), (*goal).crossedLoad)
	}
	return lead
}

// SoleEdit returns a hash of the one rule, among those in which versions of a
// spec differ, that a program runs through. It returns 0 if there are none or several.
func (s *Search) SoleEdit(t *Trial) (rule uint64) {
	if len(s.editedRules) == 0 {
		return 0
	}
	reached := map[uint64]bool{}
	s.performAll([]job{func(w *worker) {
		w.judge(&Trial{Text: t.Text, Size: t.Size, Given: t.Given}, 1)
		for i, side := range s.sides {
			for _, id := range w.records[i].Reached {
				if site := side.table.Sites[id]; side.edited[site.Key] {
					rule = site.Rule
					reached[rule] = true
				}
			}
		}
	}})
	if len(reached) > 1 {
		return 0
	}
	return rule
}
