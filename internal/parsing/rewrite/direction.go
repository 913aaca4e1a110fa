package rewrite

import "github.com/langspec/langspec/internal/cfg"

// numbered is a rule, perhaps reversed, with its index in the grammar.
type numbered struct {
	Rule
	number int
}

// A direction is the rules, as written or reversed, with what they can never do.
type direction struct {
	rules       []numbered
	starting    map[cfg.Symbol][]int // the rules by the first symbol on their left
	inserting   []int                // those with nothing on their left
	longestLeft int
	shortens    bool // some rule makes a form shorter
	lengthens   bool // some rule makes a form longer

	// reopenable has the symbols that stand on a left side before its last symbol.
	// Only through those can a leftmost derivation reach back to what it has passed.
	reopenable map[cfg.Symbol]bool
	// changeable has the symbols of left sides, but for a context that the rule
	// keeps in front: in a B -> a c, B is changeable and a is not.
	changeable map[cfg.Symbol]bool
	shrinks    map[cfg.Symbol]bool // some rule leaves fewer of it
	grows      map[cfg.Symbol]bool // some rule leaves more of it
}

// newDirection indexes rules, and sums up what they can do.
func newDirection(rules []numbered) *direction {
	d := &direction{
		rules:      rules,
		starting:   map[cfg.Symbol][]int{},
		reopenable: map[cfg.Symbol]bool{},
		changeable: map[cfg.Symbol]bool{},
		shrinks:    map[cfg.Symbol]bool{},
		grows:      map[cfg.Symbol]bool{},
	}
	for i, r := range rules {
		if len(r.Left) == 0 {
			d.inserting = append(d.inserting, i)
		} else {
			d.starting[r.Left[0]] = append(d.starting[r.Left[0]], i)
			d.noteLeftSide(r.Rule)
		}
		d.longestLeft = max(d.longestLeft, len(r.Left))
		d.shortens = d.shortens || len(r.Right) < len(r.Left)
		d.lengthens = d.lengthens || len(r.Right) > len(r.Left)
		d.noteCounts(r.Rule)
	}
	return d
}

// noteLeftSide marks the symbols that a rule makes reopenable and changeable.
func (d *direction) noteLeftSide(r Rule) {
	allButLast := r.Left[:len(r.Left)-1]
	for _, s := range allButLast {
		d.reopenable[s] = true
	}
	// The last symbol always counts as changeable, since the rule may put something after it.
	for _, s := range r.Left[commonPrefix(allButLast, r.Right):] {
		d.changeable[s] = true
	}
}

// noteCounts marks the symbols of which a rule leaves fewer or more.
func (d *direction) noteCounts(r Rule) {
	change := map[cfg.Symbol]int{}
	for _, s := range r.Left {
		change[s]--
	}
	for _, s := range r.Right {
		change[s]++
	}
	for s, n := range change {
		if n < 0 {
			d.shrinks[s] = true
		} else if n > 0 {
			d.grows[s] = true
		}
	}
}

// commonPrefix returns for how many symbols two strings begin alike.
func commonPrefix(a, b []cfg.Symbol) (length int) {
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return length
}
