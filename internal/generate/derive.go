package generate

import (
	"math/rand/v2"
	"slices"
)

// phrase is a stretch of tokens that a symbol derives.
type phrase struct {
	symbol   int
	rule     int // -1 for a token, or an empty phrase
	from, to int
}

func (p phrase) size() int              { return p.to - p.from }
func (p phrase) contains(q phrase) bool { return p.from <= q.from && q.to <= p.to }

// reading is a program as a grammar sees it. It has no phrases if the grammar does not derive it.
type reading struct {
	tokens  []string
	phrases []phrase
}

func (r *reading) text(p phrase) []string { return r.tokens[p.from:p.to] }

// with returns the tokens with others in the place of some.
func (r *reading) with(from, to int, others ...string) []string {
	return slices.Concat(r.tokens[:from], others, r.tokens[to:])
}

func (r *reading) filter(keep func(phrase) bool) (kept []phrase) {
	for _, p := range r.phrases {
		if keep(p) {
			kept = append(kept, p)
		}
	}
	return kept
}

// deriver draws a phrase at random. It often repeats a phrase that it has
// made or was lent: that is how a use comes to match its declaration.
type deriver struct {
	*grammar
	random *rand.Rand
	made   reading
	lent   *reading
	// kept is a phrase of lent that is to be put in at the first chance, so that the new phrase grows around it.
	kept     *phrase
	familiar bool // nearly always take names from lent, and no other phrase
	plain    bool // draw only from the pool, and repeat nothing
	fuel     int  // rules that may still be chosen freely, since empty ones use up no room
}

func (g *grammar) deriver(random *rand.Rand, lent *reading) *deriver {
	return &deriver{grammar: g, random: random, lent: lent, fuel: 400}
}

// derive adds a phrase with at most the given number of tokens beyond the
// least possible, and returns how many of those it did not use.
func (d *deriver) derive(id, room int) int {
	s := &d.symbols[id]
	from := len(d.made.tokens)
	switch {
	case d.repeat(id, room):
	case s.terminal():
		d.made.tokens = append(d.made.tokens, d.token(d.random, s, d.style()))
	default:
		r := d.choose(s, room)
		d.expand(r, room-(d.rules[r].least-s.least), -1, nil)
	}
	d.made.phrases = append(d.made.phrases, phrase{id, -1, from, len(d.made.tokens)})
	return max(room-(len(d.made.tokens)-from-s.least), 0)
}

func (d *deriver) style() style {
	if d.plain {
		return pooled
	}
	return anyStyle(d.random)
}

func (d *deriver) repeat(id, room int) bool {
	s := &d.symbols[id]
	if d.plain || d.fuel <= 0 || s.pattern == nil && s.terminal() && len(s.spellings) < wideChoice {
		return false
	}
	if d.kept != nil && d.lent.derives(id, *d.kept) && chance(d.random, 70) {
		d.made.tokens, d.kept = append(d.made.tokens, d.lent.text(*d.kept)...), nil
		return true
	}
	percent := 15
	// Numerals are better off different, so that a result shows which went where.
	if s.terminal() && (s.pattern == nil || !s.pattern.numeric) || s.wide {
		if percent = 60; d.familiar {
			percent = 90
		}
	}
	if !chance(d.random, percent) || d.familiar && percent < 50 {
		return false
	}
	const recent = 100 // phrases, so that a long sentence takes linear time
	from := &reading{d.made.tokens, d.made.phrases[max(len(d.made.phrases)-recent, 0):]}
	if d.lent != nil && (len(d.made.phrases) < poolSize || chance(d.random, 75)) {
		from = d.lent
	}
	fitting := from.filter(func(p phrase) bool { return p.symbol == id && p.size() <= s.least+room+2 })
	if fitting != nil {
		d.made.tokens = append(d.made.tokens, from.text(pick(d.random, fitting))...)
	}
	return fitting != nil
}

// derives reports whether the stretch of a phrase is also one of the given symbol.
func (r *reading) derives(symbol int, p phrase) bool {
	return slices.ContainsFunc(r.phrases, func(q phrase) bool { return q.symbol == symbol && q.from == p.from && q.to == p.to })
}

// choose prefers the rules that can use the room.
func (d *deriver) choose(s *symbol, room int) int {
	if d.fuel--; d.fuel <= 0 {
		return s.shortest
	}
	if s.wide && d.style() != wild {
		return pick(d.random, s.rules[:poolSize])
	}
	chosen, total := s.shortest, 0
	for _, i := range s.rules {
		weight := 1
		switch r := &d.rules[i]; {
		case r.least > s.least+room:
			continue
		case r.most >= s.least+room:
			weight = 3
		}
		if total += weight; d.random.IntN(total) < weight {
			chosen = i
		}
	}
	return chosen
}

// expand derives the right side of a rule, sharing out the room. If special is
// not nil, it derives the symbol at the given position.
func (d *deriver) expand(i, room, at int, special func(room int) int) int {
	right := d.rules[i].right
	growing := 0
	for _, id := range right {
		if s := &d.symbols[id]; s.most > s.least {
			growing++
		}
	}
	for k, id := range right {
		share := 0
		if s := &d.symbols[id]; s.most > s.least {
			if share = room; growing > 1 {
				share = min(d.random.IntN(2*room/growing+2), room)
			}
			growing--
		}
		if room -= share; k == at {
			room += special(share)
		} else {
			room += d.derive(id, share)
		}
	}
	return room
}

// deriveThrough is derive for a phrase that uses a given rule, which the symbol must reach.
func (d *deriver) deriveThrough(id, room, target int) int {
	if id == d.rules[target].left {
		return d.expand(target, room, -1, nil)
	}
	via := d.route(d.rules[target].left)[id]
	return d.expand(via.rule, room, via.at, func(room int) int {
		return d.deriveThrough(d.rules[via.rule].right[via.at], room, target)
	})
}
