package depend

import "github.com/langspec/langspec/internal/attrgram/model"

// Action is a step of a visit sequence: a rule, or else a visit to a child.
type Action struct {
	Rule  *model.Rule
	Place int // of the child
	Visit int // counted from 0
}

// Sequence returns what a node of a production does in each of its visits,
// under a partition that leaves the production without a cycle. Whatever is not
// needed earlier is done in the last visit.
func Sequence(p *model.Production, partition Partition) [][]Action {
	s := &sequencer{p: p, partition: partition, rules: p.ByTarget(), visited: make([]int, len(p.Symbols))}
	visits := partition[p.Left().Index]
	sequence := make([][]Action, len(visits))
	for i, visit := range visits {
		if i == len(visits)-1 {
			s.finishChildren()
		}
		s.needAll(0, visit.Synthesized)
		sequence[i], s.actions = s.actions, nil
	}
	return sequence
}

type sequencer struct {
	p         *model.Production
	partition Partition
	rules     map[model.Occurrence]*model.Rule // those not yet placed
	visited   []int                            // by place: the visits made so far
	actions   []Action
}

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
		for _, a := range visit.Synthesized {
			if a == o.Attribute {
				s.visitUpTo(o.Place, i)
			}
		}
	}
}

func (s *sequencer) visitUpTo(place, last int) {
	for s.visited[place] <= last {
		next := s.visited[place]
		s.needAll(place, s.partition[s.p.Symbols[place].Index][next].Inherited)
		s.actions = append(s.actions, Action{Place: place, Visit: next})
		s.visited[place]++
	}
}
