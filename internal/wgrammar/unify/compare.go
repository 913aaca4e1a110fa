package unify

import "slices"

// Not returns the answer to the opposite question.
func (t Truth) Not() Truth { return Always - t }

// HasPrefix says whether the words of one value start with those of another.
func (s *Store) HasPrefix(whole, prefix *Value) Truth {
	a, b := s.flatten(whole.Items), s.flatten(prefix.Items)
	for unfoldings := 0; len(b) > 0; {
		s.budget.Charge(1)
		switch {
		case len(a) == 0 && b[0].IsUnknown():
			return Sometimes
		case len(a) == 0:
			return Never
		case a[0] == b[0]:
			a, b = a[1:], b[1:]
		case a[0].IsUnknown() || b[0].IsUnknown() || a[0].isCycle() && b[0].isCycle():
			return Sometimes
		case unfoldings == mostUnfoldings:
			return Sometimes // two cycles may be out of step for ever
		case a[0].isCycle():
			a = slices.Concat(s.cycles[a[0].Number()], a[1:])
			unfoldings++
		case b[0].isCycle():
			b = slices.Concat(s.cycles[b[0].Number()], b[1:])
			unfoldings++
		default:
			return Never
		}
	}
	return Always
}

// HasInfix says whether the words of one value stand somewhere in another.
func (s *Store) HasInfix(whole, part *Value) Truth {
	a, b := s.flatten(whole.Items), s.flatten(part.Items)
	s.budget.Charge(1 + int64(len(a))/itemsPerStep)
	for at := 0; at+len(b) <= len(a); at++ {
		same := 0
		for same < len(b) && a[at+same] == b[same] {
			same++
		}
		if same == len(b) {
			return Always
		}
		s.budget.Charge(int64(same) / itemsPerStep)
	}
	if !whole.IsGround() || !part.IsGround() || slices.ContainsFunc(a, Item.isCycle) || slices.ContainsFunc(b, Item.isCycle) {
		return Sometimes
	}
	return Never
}

// Key returns a string that two sequences share only if they are the same.
func Key(items []Item) string { return string(appendKey(nil, items)) }

// IsList reports whether a sort is data that is neither finite nor a term, as a list of declarations is.
func (g *Grammar) IsList(s Sort) bool {
	return int(s) < len(g.sorts) && g.sorts[s].data && !g.sorts[s].finite && !g.sorts[s].term
}
