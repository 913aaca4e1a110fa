package unify

import (
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// SimpleCycles spells, in the grammar's own forms, each way in which a term of a
// value leads back to itself without passing any term twice. Whatever branches off
// that way is replaced by a shortest term. So the rules can judge each way by
// itself, where the whole value would take them exponential time.
func (s *Store) SimpleCycles(v *Value) (spelled []*Value) {
	var reached []Item
	reach := func(items []Item) {
		for _, it := range items {
			if it.isCycle() && !slices.Contains(reached, it) {
				reached = append(reached, it)
			}
		}
	}
	reach(v.Items)
	for i := 0; i < len(reached); i++ {
		reach(s.cycles[reached[i].Number()])
	}
	// Each way is found once, from the least item on it.
	var follow func(way []hop, from Item)
	follow = func(way []hop, from Item) {
		s.budget.Charge(8)
		for at, it := range s.cycles[from.Number()] {
			longer := append(slices.Clip(way), hop{from, at})
			switch start := longer[0].cycle; {
			case it == start:
				spelled = append(spelled, s.spellWay(longer))
			case it.isCycle() && it > start && !slices.ContainsFunc(longer, func(h hop) bool { return h.cycle == it }):
				follow(longer, it)
			}
		}
	}
	for _, cycle := range reached {
		follow(nil, cycle)
	}
	return spelled
}

// A hop leaves a cycle by the item at some index of its body.
type hop struct {
	cycle Item
	at    int
}

// spellWay writes a closed way as one definition. It starts at the first hop at which the metarules allow that.
func (s *Store) spellWay(way []hop) *Value {
	form := s.cycleForm
	name := s.sorts[form.name].shortest
	var v *Value
	for start := range way {
		term := form.named(form.application, name)
		for _, h := range slices.Backward(slices.Concat(way[start:], way[:start])) {
			body := s.cycles[h.cycle.Number()]
			term = slices.Concat(s.pruned(nil, body[:h.at], body[h.at:]), term, s.pruned(body[:h.at+1], body[h.at+1:], nil))
		}
		v = s.Value(append(form.named(form.definition, name), term...))
		if s.Belongs(v, form.body) == Always {
			break
		}
	}
	return v
}

// pruned returns the middle of a term with a shortest term for each cycle. Where none may stand, the cycle is unfolded first.
func (s *Store) pruned(before, middle, after []Item) []Item {
	filler := s.sorts[s.cycleForm.body].shortest
	for range mostUnfoldings * (1 + len(middle)) {
		at := slices.IndexFunc(middle, Item.isCycle)
		if at < 0 {
			break
		}
		filled := slices.Concat(middle[:at], filler, middle[at+1:])
		if s.belongs(slices.Concat(before, filled, after), s.root) != Always {
			filled = slices.Concat(middle[:at], s.cycles[middle[at].Number()], middle[at+1:])
		}
		middle = filled
	}
	return middle
}

// Unfold returns some items without blocks, and with their cycles in the grammar's own forms. A cycle
// can take exponentially many words, so it stops after about so many for each.
func (s *Store) Unfold(items []Item, most int) []Item {
	items = s.flatten(items)
	if !slices.ContainsFunc(items, Item.isCycle) {
		return items
	}
	u := unfolder{Store: s}
	for _, it := range items {
		u.end = len(u.out) + most
		u.write(it)
	}
	return u.out
}

// An unfolder writes cycles out.
type unfolder struct {
	*Store
	out   []Item
	end   int
	open  []Item // the cycles that are being written, outermost first
	names []int  // for each of those, the number of its name, from 1; 0 while it needs none
	used  int    // how many names have been given
}

// write appends an item. A cycle gets a definition only if it turns out to be applied inside itself.
func (u *unfolder) write(it Item) {
	form := u.cycleForm
	switch depth := slices.Index(u.open, it); {
	case !it.isCycle():
		u.out = append(u.out, it)
	case depth >= 0:
		if u.names[depth] == 0 {
			u.used++
			u.names[depth] = u.used
		}
		u.out = append(u.out, form.named(form.application, u.nameNumber(u.names[depth]))...)
	case len(u.out) < u.end:
		start, depth := len(u.out), len(u.open)
		u.open = append(u.open, it)
		u.names = append(u.names, 0)
		for _, part := range u.cycles[it.Number()] {
			u.write(part)
		}
		if number := u.names[depth]; number != 0 {
			u.out = slices.Insert(u.out, start, form.named(form.definition, u.nameNumber(number))...)
		}
		u.open, u.names = u.open[:depth], u.names[:depth]
		if depth == 0 {
			u.used = 0
		}
	}
}

// nameNumber returns the nth shortest name for a cycle, or the last if there are fewer.
func (u *unfolder) nameNumber(n int) []Item {
	const steps = 1 << 16
	names, _ := u.lang.First(hyper.Meta(u.cycleForm.name), n, limit.Work{}.Budget(steps))
	if len(names) > 0 {
		if name, ok := u.Words(u.lang.Spell(names[len(names)-1])); ok {
			return name
		}
	}
	return u.sorts[u.cycleForm.name].shortest
}
