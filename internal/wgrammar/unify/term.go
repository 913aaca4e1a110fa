package unify

import (
	"errors"
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// findTerms looks for a self-embedding metanotion of which no value starts
// another. The widest such is the root, and the sorts that it includes are the terms.
func (g *Grammar) findTerms(budget *limit.Budget) {
	type family struct {
		root  Sort
		terms []Sort
	}
	var families []family
	s := NewStore(g, budget)
	for root, info := range g.sorts {
		if !info.selfEmbeds || info.nullable || info.catchAll {
			continue
		}
		f := family{root: Sort(root)}
		for sort, other := range g.sorts {
			if other.hasValues && other.first.Within(info.first) && s.includesByRules(f.root, Sort(sort)) {
				f.terms = append(f.terms, Sort(sort))
			}
		}
		families = append(families, f)
	}
	slices.SortStableFunc(families, func(a, b family) int { return len(b.terms) - len(a.terms) })
	for _, f := range families {
		for _, sort := range f.terms {
			g.sorts[sort].term = true
		}
		if NewStore(g, budget).isPrefixFree(f.root) {
			g.root = f.root
			return
		}
		for _, sort := range f.terms {
			g.sorts[sort].term = false
		}
	}
}

// includesByRules is Includes for a store that knows no terms yet, and so cannot cheaply say what may happen.
func (s *Store) includesByRules(wide, narrow Sort) bool {
	after := s.exploreAll(s.start(wide), narrow)
	return after != nil && !slices.ContainsFunc(after, func(q *state) bool { return !q.accepts })
}

// isPrefixFree proves by induction on length that no value of a sort ends inside
// another. After the first word, the automaton is run against itself. That steps
// over inner terms as if the claim held, which it does for them: they are shorter.
func (s *Store) isPrefixFree(root Sort) bool {
	p := newProduct()
	start := s.start(root)
	for _, k := range start.atWord {
		p.add(s.step(start, s.cells[k].top), s.cells[k].rest, true)
	}
	alphabet := s.sorts[root].alphabet
	return start != s.vague && !s.explore(p, alphabet).inside.Meets(alphabet)
}

// termEnd returns where the term that starts at an index ends. It returns the index itself if none is sure to start there.
func (s *Store) termEnd(items []Item, from int) int {
	q := s.start(s.root)
	for at := from; at < len(items) && q != s.dead && q != s.vague; at++ {
		it := items[at]
		if it.IsUnknown() && s.passage(q, it).inside.Meets(s.sorts[s.root].alphabet) {
			break
		}
		q = s.mayPass(q, it)
		if q.accepts && len(q.atWord) == 0 && q != s.vague {
			s.budget.Charge(1 + int64(at-from)/itemsPerStep)
			return at + 1
		}
		if q.accepts {
			break
		}
	}
	return from
}

// A setForm is the words around the members of a set.
type setForm struct {
	open, close []Item
	list        Sort // of the members together
}

// AssumeSet declares that the order and repetition of the terms in a form do not matter. It is called before any store is made.
func (g *Grammar) AssumeSet(form hyper.Words, budget *limit.Budget) error {
	items := g.Items(form, func(hyper.Var) int { return 0 })
	if g.root == noSort || NewStore(g, budget).belongs(items, g.root) != Always {
		return errNoTerm
	}
	at := slices.IndexFunc(items, Item.IsVariable)
	if list := items[at]; NewStore(g, budget).belongs([]Item{list, list}, list.Sort()) != Always {
		return errors.New("its members must be a list with nothing between them, such as MODES :: MODE; MODES MODE")
	}
	g.set = &setForm{items[:at], items[at+1:], items[at].Sort()}
	return nil
}

var errNoTerm = errors.New("it must be a value of a self-embedding metanotion, such as MODE, of which no value starts another")

// SetOf returns the set whose members are listed in a value.
func (s *Store) SetOf(members *Value) *Value {
	return s.Value(slices.Concat(s.set.open, members.Items, s.set.close))
}

func hasPrefix(items, prefix []Item) bool {
	return len(items) >= len(prefix) && slices.Equal(items[:len(prefix)], prefix)
}

// isSet reports whether a whole term has the form of a set.
func (s *Store) isSet(term []Item) bool {
	return s.set != nil && len(term) > len(s.set.open)+len(s.set.close) &&
		hasPrefix(term, s.set.open) && slices.Equal(term[len(term)-len(s.set.close):], s.set.close)
}

// A Span is the items from one index up to another.
type Span struct{ From, To int }

// Straddles reports whether a span has items on both sides of an index.
func (s Span) Straddles(at int) bool { return s.From < at && at < s.To }

// UnsortedSets returns the outermost sets among some items that are not known in
// full. Their members will change places, so nothing may be told from where they stand.
func (s *Store) UnsortedSets(items []Item) (spans []Span) {
	for at := 0; s.set != nil && at < len(items); at++ {
		if items[at] != s.set.open[0] {
			continue
		}
		if term := items[at:s.termEnd(items, at)]; s.isSet(term) && slices.ContainsFunc(term, Item.IsUnknown) {
			spans = append(spans, Span{at, at + len(term)})
			at += len(term) - 1
		}
	}
	return spans
}

// TakenApart returns the variables of a value that would get the members of a set in one order, which stands for all.
func (s *Store) TakenApart(v *Value) (variables []Item) {
	if !v.Open {
		return nil
	}
	for _, span := range s.UnsortedSets(v.Items) {
		if set := v.Items[span.From:span.To]; s.takesApart(set) {
			variables = append(variables, set[len(s.set.open):len(set)-len(s.set.close)]...)
		}
	}
	return variables
}

// MemberLists returns the variables of a value whose sorts can hold the members of a set.
func (s *Store) MemberLists(v *Value) (variables []Item) {
	if s.set == nil || !v.Open {
		return nil
	}
	for _, it := range v.Items {
		if it.IsVariable() && !s.sorts[it.Sort()].term && s.Includes(it.Sort(), s.set.list) {
			variables = append(variables, it)
		}
	}
	return variables
}

// setAt returns the members of a set that starts a sequence, and where it ends. Without such a set, the end is 0.
func (s *Store) setAt(items []Item) (members [][]Item, end int) {
	if !hasPrefix(items, s.set.open) {
		return nil, 0
	}
	at := len(s.set.open)
	for !hasPrefix(items[at:], s.set.close) {
		next := s.termEnd(items, at)
		if next == at {
			return nil, 0
		}
		members = append(members, items[at:next])
		at = next
	}
	return members, at + len(s.set.close)
}

// spellSet writes a set in normal form: its members in order, each once.
func (s *Store) spellSet(members [][]Item) []Item {
	members = slices.Clone(members)
	slices.SortFunc(members, slices.Compare)
	members = slices.CompactFunc(members, slices.Equal)
	return slices.Concat(s.set.open, slices.Concat(members...), s.set.close)
}

// normalise sorts each set that has no variables, and folds each term that is the
// body of a cycle. It returns nil if there is nothing to do. It works from the
// end, so that the parts of a term are normal before the term is looked at.
func (s *Store) normalise(items []Item) (normal []Item) {
	if s.set == nil && len(s.cycles) == 0 {
		return nil
	}
	replace := func(from, to int, others []Item) {
		normal = slices.Concat(items[:from], others, items[to:])
		items = normal
	}
	cycleFollows := false
	for at := len(items) - 1; at >= 0; at-- {
		if s.set != nil && items[at] == s.set.open[0] {
			members, length := s.setAt(items[at:])
			if set := items[at : at+length]; length > 0 && !slices.ContainsFunc(set, Item.IsUnknown) {
				s.UsedSet = true
				if sorted := s.spellSet(members); !slices.Equal(sorted, set) {
					replace(at, at+length, sorted)
				}
			}
		}
		cycleFollows = cycleFollows || items[at].isCycle()
		if !cycleFollows {
			continue
		}
		for number, body := range s.cycles {
			if body[0] == items[at] && hasPrefix(items[at:], body) {
				replace(at, at+len(body), []Item{cycleKind | Item(number)})
				break
			}
		}
	}
	return normal
}

// cancelSets is cancel for two sequences that start with the first word of a set.
// Members are matched by their places only if there is one, or to take a set apart. Otherwise the two
// sets wait until both are known, when their normal forms tell.
func (u *unifier) cancelSets(a, b []Item) (_, _ []Item, ok bool) {
	a, b = u.exposeAll(a), u.exposeAll(b)
	endA, endB := u.termEnd(a, 0), u.termEnd(b, 0)
	if !u.isSet(a[:endA]) || !u.isSet(b[:endB]) {
		return a[1:], b[1:], true
	}
	x, y := u.intern(a[:endA], true), u.intern(b[:endB], true)
	switch {
	case x == y:
	case x.IsGround() && y.IsGround():
		return nil, nil, false
	case u.hasFewer(x, y) || u.hasFewer(y, x):
		return nil, nil, false
	case u.takesApart(x.Items) || u.takesApart(y.Items) || u.countMembers(x) == 1 && u.countMembers(y) == 1:
		if u.takesApart(x.Items) || u.takesApart(y.Items) {
			u.SetsTakenApart++
		}
		insideA, insideB := u.unfolded(x)[1:], u.unfolded(y)[1:]
		// "MOODS MOOD" could end anywhere in a variable for a list, if it were read from the left.
		if turnedA, turnedB := u.lastMemberFirst(x), u.lastMemberFirst(y); turnedA != nil && turnedB != nil {
			insideA, insideB = turnedA, turnedB
		}
		return slices.Concat(insideA, a[endA:]), slices.Concat(insideB, b[endB:]), true
	default:
		u.wait(x.Items, y.Items)
	}
	return a[endA:], b[endB:], true
}

// lastMemberFirst returns the last member of a set, then the others and the words that close
// it. It returns nil unless the set ends in one member, and not in a variable for several.
func (s *Store) lastMemberFirst(set *Value) []Item {
	items := s.unfolded(set)
	first, end := len(s.set.open), len(items)-len(s.set.close)
	for at := first; at < end; {
		next := s.termEnd(items, at)
		switch it := items[at]; {
		case next == end:
			return slices.Concat(items[at:end], items[first:at], items[end:])
		case next > at:
			at = next
		case it.IsUnknown() && s.isWholeTerms(it.Sort()):
			at++
		default:
			return nil
		}
	}
	return nil
}

// countMembers returns how many terms are written in a set, or 0 if it has a variable for a list.
func (s *Store) countMembers(set *Value) int {
	members, _ := s.setAt(s.unfolded(set))
	return len(members)
}

// hasFewer reports whether a set has too few terms written in it to be another, which is known.
func (s *Store) hasFewer(set, known *Value) bool {
	count := s.countMembers(set)
	return known.IsGround() && 0 < count && count < s.countMembers(known)
}

// unfolded returns the items of a term, which start with a word.
func (s *Store) unfolded(term *Value) []Item {
	if it := term.Items[0]; it.isCycle() {
		return s.cycles[it.Number()]
	}
	return term.Items
}

// takesApart reports whether a set has only variables for members, and a list among them, as "union of MOODS MOOD mode" has.
func (s *Store) takesApart(set []Item) bool {
	if !s.isSet(set) {
		return false
	}
	members := set[len(s.set.open) : len(set)-len(s.set.close)]
	isList := func(it Item) bool { return !s.sorts[it.Sort()].term }
	return !slices.ContainsFunc(members, func(it Item) bool { return !it.IsVariable() }) && slices.ContainsFunc(members, isList)
}
