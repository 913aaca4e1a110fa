package concrete

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/diag"
)

// checkUseful reports nonterminals that derive no sentence or that the start symbol never leads to.
func (s *Syntax) checkUseful(d *diag.List, errorsOnly bool) {
	g := s.Reduced()
	if len(s.excused) > 0 {
		// Give each excused nonterminal an empty production.
		mended := *s.Grammar
		mended.Productions = slices.Clone(mended.Productions)
		for _, symbol := range s.excused {
			mended.AddProduction(cfg.Production{Left: symbol})
		}
		g = cfg.Reduce(&mended)
	}
	if errorsOnly && !g.IsEmpty() {
		return
	}
	needs := make([][]string, len(g.Nonterminals)) // a symbol without a sentence from each production
	for _, p := range g.Productions {
		if !g.Productive(p.Left) {
			first := slices.IndexFunc(p.Right, func(s cfg.Symbol) bool { return !g.Productive(s) })
			needs[p.Left.Index()] = append(needs[p.Left.Index()], g.Name(p.Right[first]))
		}
	}
	for i, n := range g.Nonterminals {
		slices.Sort(needs[i])
		needed := slices.Compact(needs[i])
		switch symbol := cfg.NonterminalAt(i); {
		case g.Productive(symbol) || g.IsHelper(symbol):
		case symbol == g.Start:
			d.Errorf(n.Pos, diag.EmptyLanguage, "the grammar has no program: every production of the start symbol %s needs %s, and so never ends", n.Name, someOf(needed))
		default:
			d.Warnf(n.Pos, diag.Unproductive, "%s derives no text: each of its productions needs %s, and so never ends", n.Name, someOf(needed))
		}
	}
	s.CheckReachable(d)
}

// CheckReachable reports the nonterminals that no derivation can hold, and
// returns the productions whose left sides have only symbols that one may hold.
func (s *Syntax) CheckReachable(d *diag.List) (usable []Rewrite) {
	g := s.Grammar
	rewrites := s.Rewrites()
	missing := make([]int, len(rewrites)) // how many symbols of its left side have not been reached
	wanted := map[cfg.Symbol][]int{}      // the productions that have a symbol on the left
	for i, w := range rewrites {
		missing[i] = len(w.Left)
		for _, symbol := range w.Left {
			wanted[symbol] = append(wanted[symbol], i)
		}
	}
	reached := map[cfg.Symbol]bool{}
	var queue []cfg.Symbol
	reach := func(symbols ...cfg.Symbol) {
		for _, symbol := range symbols {
			if !reached[symbol] {
				reached[symbol] = true
				queue = append(queue, symbol)
			}
		}
	}
	reach(g.Start)
	reach(s.Entries...)
	reach(s.excused...)
	for ; len(queue) > 0; queue = queue[1:] {
		for _, i := range wanted[queue[0]] {
			missing[i]--
			if missing[i] > 0 {
				continue
			}
			usable = append(usable, rewrites[i])
			reach(rewrites[i].Right...)
		}
	}
	for i, n := range g.Nonterminals {
		if !reached[cfg.NonterminalAt(i)] && n.Helper == cfg.NoHelper {
			d.Warnf(n.Pos, diag.Unreachable, "%s cannot be reached from the start symbol %s", n.Name, g.Name(g.Start))
		}
	}
	return usable
}
