package unify

import "slices"

// An automaton steps over a variable by running in step with the variable's own
// rules. Past these bounds it gives up, and knows nothing.
const (
	mostPairs    = 4000
	deepestStack = 64
)

// A passage is what becomes of a state when it reads any value of a variable, a cycle or a block.
type passage struct {
	after  *state  // all that the values with at least one word lead to
	inside WordSet // the words before which it may accept, once it has read some of a value

	must      []*state // see reading
	mustKnown bool
}

// A pair is a place in the product of two automata: a state, and what remains of a value.
type pair struct {
	state *state
	rest  stack
	moved bool // a word has been read
}

// A product is a search through pairs.
type product struct {
	work []pair
	seen map[pair]bool
}

func newProduct(first ...pair) *product { return &product{first, map[pair]bool{}} }

func (p *product) add(q *state, rest stack, moved bool) {
	p.work = append(p.work, pair{q, rest, moved})
}

// next returns a pair that has not been seen.
func (p *product) next() (pair, bool) {
	for len(p.work) > 0 {
		at := p.work[len(p.work)-1]
		p.work = p.work[:len(p.work)-1]
		if !p.seen[at] {
			p.seen[at] = true
			return at, true
		}
	}
	return pair{}, false
}

// tooLarge reports whether a search must give up at a pair.
func (s *Store) tooLarge(p *product, at pair) bool {
	s.budget.Charge(6)
	return at.state == s.vague || len(p.seen) > mostPairs || s.depths[at.rest] > deepestStack+s.longestAlternative
}

// mayPass reads any item.
func (s *Store) mayPass(q *state, it Item) *state {
	if it.IsWord() {
		return s.step(q, it)
	}
	after := s.passage(q, it).after
	if it.IsUnknown() && s.sorts[it.Sort()].nullable {
		return s.union(q, after)
	}
	return after
}

// passage reads an item that is no word.
func (s *Store) passage(q *state, it Item) *passage {
	if it.IsUnknown() {
		it = Variable(it.Sort(), 0)
	}
	p := q.passages[it]
	if p != nil {
		return p
	}
	if q.passages == nil {
		q.passages = map[Item]*passage{}
	}
	switch {
	case it.isBlock():
		p = s.passBody(q, s.bodyOf(it))
	case it.isCycle():
		// A cycle that leads back to this question adds nothing to its answer.
		q.passages[it] = &passage{after: s.dead, inside: s.newWordSet()}
		p = s.passCycle(q, it)
	default:
		p = s.explore(newProduct(pair{state: q, rest: s.push([]Item{it}, 0)}), s.sorts[it.Sort()].alphabet)
	}
	q.passages[it] = p
	return p
}

// explore follows pairs to the ends of their values, which have words of some alphabet.
func (s *Store) explore(p *product, alphabet WordSet) *passage {
	result := &passage{after: s.dead, inside: s.newWordSet()}
	for at, ok := p.next(); ok; at, ok = p.next() {
		q, c := at.state, s.cells[at.rest]
		switch {
		case q == s.dead:
			continue
		case s.tooLarge(p, at):
			return &passage{after: s.vague, inside: alphabet}
		case at.rest == 0:
			if at.moved {
				result.after = s.union(result.after, q)
			}
			continue
		case at.moved && q.accepts:
			s.addFirstWords(result.inside, at.rest)
		}
		if c.top.IsWord() {
			p.add(s.step(q, c.top), c.rest, true)
			continue
		}
		info := &s.sorts[c.top.Sort()]
		if after := s.absorb(q, info.alphabet); after != nil {
			// All values of the sort lead to one state, so its rules need not be followed.
			p.add(after, c.rest, true)
			if info.nullable {
				p.add(q, c.rest, at.moved)
			}
			if after.accepts {
				result.inside.include(info.later)
			}
			continue
		}
		if info.term {
			// A stack that expects a term here takes this one whole. Only the others need its words.
			overlaps := func(top Item) bool { return s.sorts[top.Sort()].first.Meets(info.first) }
			p.add(s.pop(q.atTerm, overlaps), c.rest, true)
			q = s.outsideTerms(q)
		}
		for _, a := range info.alternatives {
			p.add(q, s.push(a, c.rest), at.moved)
		}
	}
	return result
}

// addFirstWords adds the words that a stack may read next.
func (s *Store) addFirstWords(set WordSet, k stack) {
	for ; k != 0; k = s.cells[k].rest {
		top := s.cells[k].top
		set.include(s.firstWords(top))
		if !s.mayBeEmpty(top) {
			return
		}
	}
}

// firstWords returns the words that an item may start with. The set must not be changed.
func (s *Store) firstWords(it Item) WordSet {
	switch {
	case it.IsWord():
		return s.only[it]
	case it.IsUnknown():
		return s.sorts[it.Sort()].first
	}
	return s.firstWords(s.bodyOf(it)[0])
}

func (s *Store) mayBeEmpty(it Item) bool { return it.IsUnknown() && s.sorts[it.Sort()].nullable }

// absorb returns the one state to which every sequence of some words leads, as
// happens inside a catch-all, or nil if there is no such state.
func (s *Store) absorb(q *state, alphabet WordSet) (after *state) {
	for word := range Item(len(s.words)) {
		if !alphabet.Has(word) {
			continue
		}
		next := s.step(q, word)
		if next == s.dead || after != nil && next != after || s.step(next, word) != next {
			return nil
		}
		after = next
	}
	return after
}

// mustPass reads a variable in each of some states. See reading.must.
func (s *Store) mustPass(states []*state, sort Sort) (after []*state) {
	for _, q := range states {
		p := s.passage(q, Variable(sort, 0))
		if !p.mustKnown {
			p.must = s.exploreAll(q, sort)
			p.mustKnown = true
		}
		if p.must == nil {
			return nil
		}
		for _, next := range p.must {
			if !slices.Contains(after, next) {
				after = append(after, next)
			}
		}
	}
	return after
}

// exploreAll follows every value of a sort, and returns nil if one leads nowhere.
// It may lose stacks of a state, but never adds one.
func (s *Store) exploreAll(from *state, sort Sort) (after []*state) {
	p := newProduct(pair{state: from, rest: s.push([]Item{Variable(sort, 0)}, 0)})
	for at, ok := p.next(); ok; at, ok = p.next() {
		q, c := at.state, s.cells[at.rest]
		switch {
		case q == s.dead || s.tooLarge(p, at):
			return nil
		case at.rest == 0:
			after = append(after, q)
			continue
		case c.top.IsWord():
			p.add(s.step(q, c.top), c.rest, false)
			continue
		}
		info := &s.sorts[c.top.Sort()]
		if info.selfEmbeds {
			// Its expansion would not end. A stack that expects just this sort takes it whole.
			if next := s.pop(q.atSort, func(top Item) bool { return top == c.top }); next != s.dead {
				p.add(next, c.rest, false)
				continue
			}
		}
		if next := s.absorb(q, info.alphabet); next != nil {
			p.add(next, c.rest, false)
			if info.nullable {
				p.add(q, c.rest, false)
			}
			continue
		}
		for _, a := range info.alternatives {
			p.add(q, s.push(a, c.rest), false)
		}
	}
	return after
}
