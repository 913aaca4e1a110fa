package unify

import "slices"

// A general rule such as "NOTION1 with NOTION2" may cut inside the value of another
// variable. Its parts are then segments: of no metanotion, but made of that one's words only.

// segmentOf returns the sort of all sequences of the words that a sort's values have.
func (s *Store) segmentOf(whole Sort) Sort {
	if segment, known := s.segments[whole]; known {
		return segment
	}
	segment := Sort(len(s.sorts))
	info := sortInfo{name: s.sorts[whole].name, data: true, repeats: true, alternatives: [][]Item{nil}}
	for word := range Item(len(s.words)) {
		if s.sorts[whole].alphabet.Has(word) {
			info.alternatives = append(info.alternatives, []Item{word, Variable(segment, 0)})
		}
	}
	s.startAnalysis(&info)
	s.sorts = append(s.sorts, info)
	for s.analyseOnce(&s.sorts[segment], s.sorts) {
		s.budget.Charge(int64(len(info.alternatives)))
	}
	s.segments[whole] = segment
	s.segments[segment] = segment
	return segment
}

// IsCatchAll reports whether a sort takes any words, or is built from one that does.
func (s *Store) IsCatchAll(sort Sort) bool { return s.sorts[sort].catchAll }

// Confine makes a variable a segment of a sort, in one of whose values it stands. It returns the condition that keeps it in its own sort.
func (s *Store) Confine(e *Env, variable Item, within Sort) Condition {
	segment := s.Value([]Item{e.Fresh(s.segmentOf(within))})
	e.Bind(variable, segment)
	return Condition{segment, variable.Sort()}
}

// CutAt solves "X word rest = other" by the places where that word may stand in the other
// side: as one of its words, or inside one of its variables, which becomes two segments. So
// "X with Y = DRINK with cake" has X = DRINK, and X = DRINK1 where DRINK = DRINK1 with DRINK2.
// It reports false if the other side has anything that hides its words, or a variable twice.
func (s *Store) CutAt(e *Env, side, other *Value) (solutions []Solution, ok bool) {
	if s.set != nil || s.cycleForm != nil {
		return nil, false
	}
	word := side.Items[1]
	items := s.flatten(other.Items)
	for at, it := range items {
		solution := Solution{variables: e.Len()}
		before, after := items[:at], items[at+1:]
		switch {
		case !s.wordsOf(it).Has(word):
			continue
		case it.IsWord():
		case it.IsFrozen() || s.IsCatchAll(it.Sort()) || slices.Contains(slices.Concat(side.Items, before, after), it):
			return nil, false
		default:
			segment := s.segmentOf(it.Sort())
			first, second := Variable(segment, e.Len()), Variable(segment, e.Len()+1)
			whole := s.Value([]Item{first, word, second})
			solution = Solution{bindings: []binding{{it, whole}}, variables: e.Len() + 2, Conditions: []Condition{{whole, it.Sort()}}}
			before = slices.Concat(before, []Item{first})
			after = slices.Concat([]Item{second}, after)
		}
		solution.Equations = []Equation{{s.Value(side.Items[:1]), s.Value(before)}, {s.Value(side.Items[2:]), s.Value(after)}}
		solutions = append(solutions, solution)
	}
	return solutions, true
}
