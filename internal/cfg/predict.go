package cfg

import "slices"

// Predicts returns the lookaheads on which a top-down parser chooses a useful production.
func (r *Reduced) Predicts(production int32) Set {
	p := r.Productions[production]
	set := r.NewSet()
	if r.AddFirst(set, p.Right) {
		set.Include(r.Follow(p.Left))
	}
	return set
}

// Clash is two productions between which one lookahead cannot choose.
type Clash struct {
	Productions [2]int32
	Terminal    Symbol
}

// FirstClash returns a reason why the grammar is not LL(1), if there is one.
func (r *Reduced) FirstClash() (Clash, bool) {
	taken := r.NewSet() // the lookaheads of the alternatives so far
	for _, alternatives := range r.alternatives {
		clear(taken)
		for _, p := range alternatives {
			predicts := r.Predicts(p)
			for t := range predicts.Common(taken).All() {
				earlier := slices.IndexFunc(alternatives, func(other int32) bool { return r.Predicts(other).Has(t) })
				return Clash{[2]int32{alternatives[earlier], p}, t}, true
			}
			taken.Include(predicts)
		}
	}
	return Clash{}, false
}
