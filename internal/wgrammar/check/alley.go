package check

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// Past these bounds a pattern is taken to be alive, so that no finding is a guess.
const (
	// maxSteps bounds the work for one member, at a few times what any of ALGOL 68 needs.
	maxSteps = 8_000_000
	// probeSteps is the price of a pattern, beside that of its links.
	probeSteps = 400
	// maxSwelling is how many steps that do not shorten a notion are followed.
	maxSwelling = 8
	// maxSize bounds a pattern that has swollen, in bytes.
	maxSize = 256
	// smallAutomaton is the size up to which it is cheap to follow any value of a metanotion.
	smallAutomaton = 200
)

// A deadEnd is a specialised member that matches nothing.
type deadEnd struct {
	notion hyper.Notion
	member *hyper.Member // of which it is an instance
}

// An explorer follows patterns through their rules, to find those whose every
// use meets a dead end in finitely many steps.
type explorer struct {
	*xref.Linker
	// partly follows only general rules, and makes one dead alternative enough to condemn one.
	partly bool
	// strict tells the members that are dead as they are written, and reported for that.
	strict *explorer

	verdicts map[string]verdict
	log      []string // the patterns found dead, in order
	path     map[string]*visit
	swelling int
	floor    int64 // what is left of the budget when the member in hand is given up
	cuts     int   // grows whenever a bound is reached
}

type verdict struct {
	end *deadEnd // nil for alive
	// swelling, if a bound was reached below, is how much had been used up above; with less, more may be found.
	swelling int
}

type visit struct {
	swelling int
	assumed  bool // something below has counted on its being dead
}

// circular stands for a dead end that a pattern meets only by way of itself.
var circular = &deadEnd{}

func newExplorer(linker *xref.Linker, strict *explorer) *explorer {
	x := &explorer{Linker: linker, partly: strict != nil, strict: strict, verdicts: map[string]verdict{}, path: map[string]*visit{}}
	if strict == nil {
		x.strict = x
	}
	return x
}

// Futile returns a test of whether a rule meets a dead end in every alternative, once specialised.
func Futile(linker *xref.Linker) skeleton.Futile {
	x, reserve := newExplorer(linker, nil), linker.Budget().Left()/4*3
	return func(rule *hyper.Rule, s hyper.Substitution, shift int) bool {
		// Most of the budget is left to the rest of the skeleton.
		if linker.Budget().Left() < reserve {
			return false
		}
		x.begin()
		return x.deadRule(rule, s, shift) != nil
	}
}

func (x *explorer) begin() { x.floor = max(x.Budget().Left()-maxSteps, 0) }

// explore returns a dead end that condemns an instance of a member, or nil.
func (x *explorer) explore(n hyper.Notion, m *hyper.Member) *deadEnd {
	x.begin()
	return x.dead(n, m)
}

func (x *explorer) dead(n hyper.Notion, m *hyper.Member) *deadEnd {
	if x.swelling > 0 && n.Size() > maxSize {
		x.cuts++
		return nil
	}
	n, _ = n.Canonical()
	links := x.Links(n)
	if len(links) == 0 {
		if x.Symbolic(n) == xref.Some {
			return nil // some value is a symbol, which is all that a member owes
		}
		return &deadEnd{n, m}
	}
	key := n.Key()
	if v, ok := x.verdicts[key]; ok && v.swelling <= x.swelling {
		x.cuts += v.swelling
		return v.end
	}
	if v, ok := x.path[key]; ok {
		// A circle of steps that all shorten the notion cannot go on for ever.
		if v.swelling < x.swelling {
			return nil
		}
		v.assumed = true
		return circular
	}
	if x.swelling > maxSwelling || !x.Budget().Spend(int64(probeSteps+4*len(key))) || x.Budget().Left() <= x.floor {
		x.cuts++
		return nil
	}
	v, logged, cuts := &visit{swelling: x.swelling}, len(x.log), x.cuts
	x.path[key] = v
	end := x.allDead(n, m, links)
	delete(x.path, key)
	if x.verdicts[key] = (verdict{end: end}); end == nil && x.cuts > cuts {
		x.verdicts[key] = verdict{swelling: x.swelling}
	}
	if end != nil {
		x.log = append(x.log, key)
	} else if v.assumed {
		for _, key := range x.log[logged:] {
			delete(x.verdicts, key)
		}
		x.log = x.log[:logged]
	}
	return end
}

// allDead tries each rule in each case. Cases with segments are costly, and come last.
func (x *explorer) allDead(n hyper.Notion, m *hyper.Member, links []xref.Link) *deadEnd {
	if slices.ContainsFunc(links, func(l xref.Link) bool { return l.Rule == nil || x.partly && !x.IsGeneral(l.Rule) }) {
		return nil
	}
	type use struct {
		rule *hyper.Rule
		s    hyper.Substitution
	}
	var later []use
	found, aligned := circular, false
	condemned := func(u use) bool {
		end := x.deadRule(u.rule, u.s, n.Width())
		if end != nil && found == circular {
			found = end
		}
		return end != nil
	}
	for _, link := range links {
		for _, s := range x.cases(n, link) {
			if x.HasSegments(slices.Collect(maps.Values(s))...) {
				later = append(later, use{link.Rule, s})
			} else if aligned = true; !condemned(use{link.Rule, s}) {
				return nil
			}
		}
	}
	for _, u := range later {
		if !condemned(u) {
			return nil
		}
	}
	if !aligned && !x.HasSegments(n) {
		return &deadEnd{n, m} // it matches only by accident, as "short" has an "or" in it
	}
	return found
}

// cases lists what a pattern tells of the variables of a left side.
func (x *explorer) cases(n hyper.Notion, link xref.Link) []hyper.Substitution {
	known := hyper.Substitution{}
	cases := []hyper.Substitution{nil}
	selects := func(it hyper.Item) bool { return x.Selects(link.Rule, it.Var-hyper.Var(n.Width())) }
	for _, piece := range link.Pieces {
		_, ground := piece.Left.Ground()
		v, single := piece.Right.Single()
		_, taken := known[v.Var]
		switch {
		case single && !taken && (ground || x.telling(piece.Left, v.Meta, selects(v))):
			known[v.Var] = piece.Left
		case !single && len(cases) == 1 && cases[0] == nil:
			wanted := func(it hyper.Item) bool { return ground || selects(it) }
			cases = x.Cases(piece, wanted, n.Width()+len(link.Rule.Vars))
		}
	}
	for i, s := range cases {
		cases[i] = maps.Clone(known)
		maps.Copy(cases[i], s)
	}
	return cases
}

// telling reports whether it narrows a variable over m to know that it is n, at a fair price.
func (x *explorer) telling(n hyper.Notion, m hyper.Meta, selects bool) bool {
	if _, single := n.Single(); selects && !single || x.HasSegments(n) {
		return selects
	}
	cheap := x.Info[m].Class == meta.Finite || !x.CatchAll(m) && x.Budget().Err() == nil && len(x.DFA(m, meta.Forward).Edges) <= smallAutomaton
	return (selects || cheap) && x.Fits(n, m)
}

func (x *explorer) deadRule(rule *hyper.Rule, s hyper.Substitution, shift int) *deadEnd {
	var found *deadEnd
	for _, a := range rule.Alternatives {
		end := x.deadAlternative(a, s, shift)
		if end == nil && !x.partly {
			return nil
		}
		if end != nil && (found == nil || found == circular) {
			found = end
		}
	}
	return found
}

func (x *explorer) deadAlternative(a *hyper.Alternative, s hyper.Substitution, shift int) *deadEnd {
	var found *deadEnd
	for _, m := range a.Members {
		n := s.Apply(m.Notion.Shift(shift))
		general, _ := m.Notion.Canonical()
		special, _ := n.Canonical()
		// A member that the pattern leaves as it is written answers for itself.
		if slices.Equal(general, special) && x.path[general.Key()] == nil {
			continue
		}
		swells := 1
		if shortens(a.Rule.Left.Notion, m.Notion) {
			swells = 0
		} else if x.partly {
			continue
		}
		x.swelling += swells
		end := x.dead(n, m)
		x.swelling -= swells
		if end == circular {
			found = end
		} else if end != nil && !x.reported(general, m) {
			return end
		}
	}
	return found
}

// reported tells whether a member is dead as it is written.
func (x *explorer) reported(general hyper.Notion, m *hyper.Member) bool {
	if x.strict.path[general.Key()] != nil {
		return false
	}
	x.strict.floor = x.floor
	x.strict.swelling++
	defer func() { x.strict.swelling-- }()
	return x.strict.dead(general, m) != nil
}

// shortens reports whether a member has fewer marks than its left side, whatever the values.
func shortens(left, member hyper.Notion) bool {
	marks := 0
	for _, it := range member {
		if marks += len(it.Marks); it.IsVar() && member.Count(it.Var) > left.Count(it.Var) {
			return false
		}
	}
	for _, it := range left {
		marks -= len(it.Marks)
	}
	return marks < 0
}
