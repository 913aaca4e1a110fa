package depend

import (
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
)

// Action is a step of a visit sequence: a rule, or else a visit to a child.
type Action struct {
	Rule  *model.Rule
	Place int // of the child
	Visit int // counted from 0
}

// Sequence returns Kastens's visit sequence: what a node of a production does in
// each of its visits, under a partition that leaves the production without a cycle.
// Each visit does what its synthesized attributes need, and the last does the rest.
func Sequence(p *model.Production, partition Partition) [][]Action {
	s := &sequencer{p: p, partition: partition, rules: p.ByTarget(), visited: make([]int, len(p.Symbols))}
	visits := partition[p.Left().Index]
	sequence := make([][]Action, len(visits))
	for i, visit := range visits {
		s.actions = nil
		if i == len(visits)-1 {
			s.finishChildren()
		}
		s.needAll(0, visit.Synthesized)
		sequence[i] = s.actions
	}
	return sequence
}

// sequencer sorts the rules of a production and the visits to its children
// topologically, by depth-first search.
type sequencer struct {
	p         *model.Production
	partition Partition
	rules     map[model.Occurrence]*model.Rule // those not yet placed
	visited   []int                            // by place: the visits made so far
	actions   []Action                         // of the visit in hand
}

// finishChildren places the visits and rules that no attribute of the left side has asked for.
func (s *sequencer) finishChildren() {
	for place := 1; place < len(s.p.Symbols); place++ {
		child := s.p.Symbols[place]
		s.visitUpTo(place, len(s.partition[child.Index])-1)
		s.needAll(place, child.Directed(model.Inherited)) // a terminal has no visit to ask for them
	}
}

func (s *sequencer) needAll(place int, attributes []*model.Attribute) {
	for _, a := range attributes {
		s.need(model.Occurrence{Place: place, Attribute: a})
	}
}

// need places whatever gives an occurrence its value: its rule, or the visit to a child that returns it.
func (s *sequencer) need(o model.Occurrence) {
	if rule := s.rules[o]; rule != nil {
		delete(s.rules, o)
		for _, read := range rule.Reads {
			s.need(read.Occurrence)
		}
		s.actions = append(s.actions, Action{Rule: rule})
	}
	if o.Place == 0 {
		return
	}
	for i, visit := range s.partition[o.Attribute.Symbol.Index] {
		if slices.Contains(visit.Synthesized, o.Attribute) {
			s.visitUpTo(o.Place, i)
		}
	}
}

// visitUpTo places the remaining visits to a child up to the given one, each after its inherited
// attributes.
func (s *sequencer) visitUpTo(place, last int) {
	for s.visited[place] <= last {
		next := s.visited[place]
		s.needAll(place, s.partition[s.p.Symbols[place].Index][next].Inherited)
		s.actions = append(s.actions, Action{Place: place, Visit: next})
		s.visited[place]++
	}
}
