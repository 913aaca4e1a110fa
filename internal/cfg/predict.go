package cfg

// Predicts returns the lookaheads on which a top-down parser chooses a useful production.
func (r *Reduced) Predicts(production int32) Set {
	p, set := r.Productions[production], r.NewSet()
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
	taken := r.NewSet()
	for _, alternatives := range r.alternatives {
		clear(taken)
		for _, p := range alternatives {
			predicts := r.Predicts(p)
			for t := range predicts.Common(taken).All() {
				for _, earlier := range alternatives {
					if r.Predicts(earlier).Has(t) {
						return Clash{[2]int32{earlier, p}, t}, true
					}
				}
			}
			taken.Include(predicts)
		}
	}
	return Clash{}, false
}
