package read

import (
	"fmt"
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
)

// relay gives an attribute under copy to the symbols that only pass it on. In
//
//	S -> A:    A.env = {}
//	A -> B:
//	B -> C:
//	C -> 'c':  condition C.env = {}
//
// B -> C lacks the rule for C.env, so B is given an env to copy it from. Each
// symbol gets an attribute because a missing rule needs it there, so none has it in vain.
type relay struct {
	*reader
	uses    [][]place             // by symbol: where it stands on a right side
	written map[occurrenceIn]bool // the targets of rules
	// mentioned is how many attributes the spec itself has; the others come after them.
	mentioned int
	byName    map[string][]*model.Attribute     // of those mentioned
	leading   map[string]map[*model.Symbol]bool // the answers of leadingTo
	work      int                               // occurrences looked at
}

// relayCopies gives symbols the attributes that they pass on, and reports whether it stayed within maxOccurrences.
func (r *reader) relayCopies() bool {
	if len(r.copies) == 0 {
		return true
	}
	rl := &relay{
		reader:    r,
		uses:      make([][]place, len(r.g.Symbols)),
		written:   map[occurrenceIn]bool{},
		mentioned: len(r.g.Attributes),
		byName:    r.attributesByName(),
		leading:   map[string]map[*model.Symbol]bool{},
	}
	for _, p := range r.g.Productions {
		for i, s := range p.Symbols[1:] {
			rl.uses[s.Index] = append(rl.uses[s.Index], place{p, i + 1})
		}
		for _, rule := range p.Rules {
			rl.written[occurrenceIn{p, rule.Target}] = true
		}
	}
	rl.supplyResult()
	// The attributes are their own worklist: one that is added is looked at in its turn.
	for i := 0; i < len(r.g.Attributes) && rl.work <= maxOccurrences; i++ {
		a := r.g.Attributes[i]
		if !r.copies[a.Name] || a.Kind != model.Ordinary {
			continue
		}
		switch a.Direction {
		case model.Inherited:
			rl.fromAbove(a)
		case model.Synthesized:
			rl.fromBelow(a)
		}
	}
	return rl.work <= maxOccurrences
}

// supplyResult serves a start symbol that would have no result. It gets each
// attribute under copy that all its productions can copy from a child and none
// reads, since those can only be meant as the result.
func (rl *relay) supplyResult() {
	start := rl.g.Start
	if rl.g.Result != nil || len(start.Directed(model.Synthesized)) > 0 {
		return
	}
	isRead := map[string]bool{}
	for _, p := range start.Productions {
		for _, f := range p.Formulas() {
			for _, o := range f.Reads {
				isRead[o.Attribute.Name] = true
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(rl.copies)) {
		if rl.work > maxOccurrences || isRead[name] || !rl.canBeGiven(start, name) {
			continue
		}
		cannotCopy := func(p *model.Production) bool {
			rl.work += len(p.Symbols)
			return !slices.ContainsFunc(p.Symbols[1:], func(s *model.Symbol) bool { return rl.leadingTo(name)[s] })
		}
		if !slices.ContainsFunc(start.Productions, cannotCopy) {
			rl.add(start, name, model.Synthesized, start.Productions[0])
		}
	}
}

// fromAbove gives an inherited attribute to the left side of each production that lacks the rule for it.
func (rl *relay) fromAbove(a *model.Attribute) {
	for _, use := range rl.uses[a.Symbol.Index] {
		rl.work++
		// The start symbol inherits only what is given.
		if left := use.in.Left(); left != rl.g.Start && rl.canBeGiven(left, a.Name) && rl.lacksRule(use, a) {
			added := rl.add(left, a.Name, model.Inherited, use.in)
			rl.passedTo[added] = occurrenceIn{use.in, model.Occurrence{Place: use.at, Attribute: a}}
		}
	}
}

// fromBelow serves each production that lacks the rule for a synthesized attribute,
// and has no child to copy it from. It gives the attribute to the children that lead down to it.
func (rl *relay) fromBelow(a *model.Attribute) {
	// What other symbols have been given meanwhile must not count, or the order of the productions would.
	hadItBefore := func(s *model.Symbol) bool {
		own := s.Attribute(a.Name)
		return own != nil && own.ID < rl.mentioned || rl.isTokenWith(s, a.Name)
	}
	for _, p := range a.Symbol.Productions {
		rl.work += len(p.Symbols)
		if !rl.lacksRule(place{p, 0}, a) || slices.ContainsFunc(p.Symbols[1:], hadItBefore) {
			continue
		}
		for _, child := range p.Symbols[1:] {
			if rl.canBeGiven(child, a.Name) && rl.leadingTo(a.Name)[child] {
				rl.add(child, a.Name, model.Synthesized, p)
			}
		}
	}
}

// leadingTo returns the symbols that synthesize an attribute, and those that could copy it from them.
func (rl *relay) leadingTo(name string) map[*model.Symbol]bool {
	if found := rl.leading[name]; found != nil {
		return found
	}
	var queue []*model.Symbol
	for _, a := range rl.byName[name] {
		if a.Direction == model.Synthesized {
			queue = append(queue, a.Symbol)
		}
	}
	if slices.Contains(intrinsic, name) {
		for _, s := range rl.g.Symbols {
			if rl.isTokenWith(s, name) {
				queue = append(queue, s)
			}
		}
	}
	// Search upwards from those, through the symbols that could be given the attribute.
	found := map[*model.Symbol]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		if found[s] {
			continue
		}
		found[s] = true
		for _, use := range rl.uses[s.Index] {
			rl.work++
			if left := use.in.Left(); rl.canBeGiven(left, name) {
				queue = append(queue, left)
			}
		}
	}
	rl.leading[name] = found
	return found
}

// canBeGiven reports whether a symbol lacks an attribute, and may be given it.
func (rl *relay) canBeGiven(s *model.Symbol, name string) bool {
	return !s.Terminal && !s.Helper && !rl.declared[s] && s.Attribute(name) == nil
}

// lacksRule reports whether it is certain that a place has no rule for an attribute.
func (rl *relay) lacksRule(at place, a *model.Attribute) bool {
	written := rl.written[occurrenceIn{at.in, model.Occurrence{Place: at.at, Attribute: a}}]
	return !written && !rl.doubts[at] && !rl.doubts[place{at.in, anywhere}]
}

func (rl *relay) add(s *model.Symbol, name string, d model.Direction, neededIn *model.Production) *model.Attribute {
	a := rl.addAttribute(s, name, neededIn.Pos)
	a.Direction = d
	return a
}

// isTokenWith reports whether the lexer gives a symbol an attribute.
func (r *reader) isTokenWith(s *model.Symbol, name string) bool {
	if !s.Terminal || !slices.Contains(intrinsic, name) {
		return false
	}
	_, named := r.Concrete.Lookup(s.Name)
	return named
}

// copySource returns what a copy rule for an occurrence reads, or why there is none.
func (r *reader) copySource(p *model.Production, target model.Occurrence) (sources []model.Occurrence, obstacle string) {
	name := target.Attribute.Name
	if target.Place == 0 {
		return r.childWith(p, name)
	}
	if a := p.Left().Attribute(name); a != nil {
		return []model.Occurrence{{Place: 0, Attribute: a}}, ""
	}
	if p.Left() == r.g.Start {
		return nil, fmt.Sprintf("the start symbol has no %s to copy; write a rule, or a value under given", name)
	}
	return nil, fmt.Sprintf("%s has no %s to copy; list it under attributes", p.Left().Name, name)
}

// childWith returns the attribute of some name on the one child that has it, or why there is no such child.
// It returns several if they are alternatives of a group.
func (r *reader) childWith(p *model.Production, name string) (sources []model.Occurrence, obstacle string) {
	var candidates, inheriting []model.Occurrence
	for place := 1; place < len(p.Symbols); place++ {
		s := p.Symbols[place]
		a := s.Attribute(name)
		if r.isTokenWith(s, name) {
			a = r.attribute(s, name, p.Pos) // a token has it even if no rule mentions it
		}
		if a == nil {
			continue
		}
		if a.Direction == model.Inherited {
			inheriting = append(inheriting, model.Occurrence{Place: place, Attribute: a})
		} else {
			candidates = append(candidates, model.Occurrence{Place: place, Attribute: a})
		}
	}
	// A child that only inherits the attribute counts only if none synthesizes it.
	if len(candidates) == 0 {
		candidates = inheriting
	}
	switch {
	case len(candidates) == 0:
		return nil, fmt.Sprintf("no symbol on the right has %s", name)
	case r.layouts[p].exclusive(placesOf(candidates)):
		return candidates, ""
	}
	return nil, fmt.Sprintf("both %s and %s have %s", p.Names[candidates[0].Place], p.Names[candidates[1].Place], name)
}
