package unify

import "slices"

// A long value that is put into a longer one, as the nest around a block is into
// the block's own, stays one item there: a block. It is opened only where a match
// must look inside. Blocks are no part of the normal form, so two values that
// have them may be equal without being one pointer.

// shortestBlock is the length from which a value is worth a block.
const shortestBlock = 32

// Share lets the values of a sort's variables stand in others as blocks.
func (s *Store) Share(sort Sort) { s.shared = append(s.shared, sort) }

// isShared reports whether a variable's value becomes a block. That has a word
// which no term has, so that the parts of sets and cycles are always in plain sight.
func (s *Store) isShared(variable Item, v *Value) bool {
	if v.Length < shortestBlock || !v.IsGround() || !slices.Contains(s.shared, variable.Sort()) {
		return false
	}
	return s.root == noSort || slices.ContainsFunc(v.Items, func(it Item) bool { return it.isBlock() || s.isOutsideTerms(it) })
}

func (s *Store) isOutsideTerms(it Item) bool {
	return it.IsWord() && (s.root == noSort || !s.sorts[s.root].alphabet.Has(it))
}

// bodyOf returns the items that a block or a cycle stands for.
func (s *Store) bodyOf(it Item) []Item {
	if it.isBlock() {
		return s.values[it.Number()].Items
	}
	return s.cycles[it.Number()]
}

// flatten returns some items with every block opened.
func (s *Store) flatten(items []Item) []Item {
	if !slices.ContainsFunc(items, Item.isBlock) {
		return items
	}
	return s.appendFlat(nil, items)
}

func (s *Store) appendFlat(out, items []Item) []Item {
	s.budget.Charge(1 + int64(len(items))/(4*itemsPerStep))
	for _, it := range items {
		if it.isBlock() {
			out = s.appendFlat(out, s.bodyOf(it))
		} else {
			out = append(out, it)
		}
	}
	return out
}

// passBody is passage for the body of a block or a cycle, read item by item.
func (s *Store) passBody(q *state, body []Item) *passage {
	result := &passage{inside: s.newWordSet()}
	s.budget.Charge(1 + int64(len(body))/itemsPerStep)
	for i, it := range body {
		if q == s.dead {
			break
		}
		if i > 0 && q.accepts {
			result.inside.include(s.firstWords(it))
		}
		if !it.IsWord() {
			result.inside.include(s.passage(q, it).inside)
		}
		q = s.mayPass(q, it)
	}
	result.after = q
	return result
}
