package read

import (
	"fmt"
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
)

// relay gives an attribute under copy to the symbols that only pass it on.
// Each gets it because a missing rule needs it there, so none has it in vain.
type relay struct {
	*reader
	uses    [][]place             // by symbol: where it stands on a right side
	written map[occurrenceIn]bool // the targets of rules
	// mentioned is how many attributes the spec itself has; the others come after them.
	mentioned int
	byName    map[string][]*model.Attribute
	leading   map[string]map[*model.Symbol]bool
	work      int
}

// relayCopies reports whether it stayed within maxOccurrences.
func (r *reader) relayCopies() bool {
	if len(r.copies) == 0 {
		return true
	}
	y := &relay{reader: r, uses: make([][]place, len(r.g.Symbols)), written: map[occurrenceIn]bool{},
		mentioned: len(r.g.Attributes), byName: r.attributesByName(), leading: map[string]map[*model.Symbol]bool{}}
	for _, p := range r.g.Productions {
		for at, s := range p.Symbols[1:] {
			y.uses[s.Index] = append(y.uses[s.Index], place{p, at + 1})
		}
		for _, rule := range p.Rules {
			y.written[occurrenceIn{p, rule.Target}] = true
		}
	}
	y.supplyResult()
	for i := 0; i < len(r.g.Attributes) && y.work <= maxOccurrences; i++ {
		switch a := r.g.Attributes[i]; {
		case !r.copies[a.Name]:
		case a.Direction == model.Inherited:
			y.fromAbove(a)
		case a.Direction == model.Synthesized:
			y.fromBelow(a)
		}
	}
	return y.work <= maxOccurrences
}

// supplyResult serves a start symbol that would have no result, and does not
// read the attribute either: it can only be meant to pass it on.
func (y *relay) supplyResult() {
	start := y.g.Start
	if y.g.Result != nil || len(start.Directed(model.Synthesized)) > 0 {
		return
	}
	read := map[string]bool{}
	for _, p := range start.Productions {
		for _, f := range p.Formulas() {
			for _, o := range f.Reads {
				read[o.Attribute.Name] = true
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(y.copies)) {
		lacking := func(p *model.Production) bool {
			y.work += len(p.Symbols)
			return !slices.ContainsFunc(p.Symbols[1:], func(s *model.Symbol) bool { return y.leadingTo(name)[s] })
		}
		if y.work <= maxOccurrences && !read[name] && y.isOpen(start, name) && !slices.ContainsFunc(start.Productions, lacking) {
			y.add(start, name, model.Synthesized, start.Productions[0])
		}
	}
}

func (y *relay) fromAbove(a *model.Attribute) {
	for _, use := range y.uses[a.Symbol.Index] {
		y.work++
		// The start symbol inherits only what is given.
		if left := use.in.Left(); left != y.g.Start && y.isOpen(left, a.Name) && y.lacksRule(use, a) {
			y.add(left, a.Name, model.Inherited, use.in)
		}
	}
}

func (y *relay) fromBelow(a *model.Attribute) {
	// What other symbols have been given meanwhile must not count, or the order of the productions would.
	has := func(s *model.Symbol) bool {
		own := s.Attribute(a.Name)
		return own != nil && own.ID < y.mentioned || y.isTokenWith(s, a.Name)
	}
	for _, p := range a.Symbol.Productions {
		y.work += len(p.Symbols)
		if !y.lacksRule(place{p, 0}, a) || slices.ContainsFunc(p.Symbols[1:], has) {
			continue
		}
		for _, child := range p.Symbols[1:] {
			if y.isOpen(child, a.Name) && y.leadingTo(a.Name)[child] {
				y.add(child, a.Name, model.Synthesized, p)
			}
		}
	}
}

// leadingTo returns the symbols that synthesize an attribute, and those that could copy it from them.
func (y *relay) leadingTo(name string) map[*model.Symbol]bool {
	if found := y.leading[name]; found != nil {
		return found
	}
	var queue []*model.Symbol
	for _, a := range y.byName[name] {
		if a.Direction == model.Synthesized {
			queue = append(queue, a.Symbol)
		}
	}
	if slices.Contains(intrinsic, name) {
		queue = append(queue, slices.DeleteFunc(slices.Clone(y.g.Symbols), func(s *model.Symbol) bool { return !y.isTokenWith(s, name) })...)
	}
	found := map[*model.Symbol]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		if s := queue[0]; !found[s] {
			found[s] = true
			for _, use := range y.uses[s.Index] {
				y.work++
				if left := use.in.Left(); y.isOpen(left, name) {
					queue = append(queue, left)
				}
			}
		}
	}
	y.leading[name] = found
	return found
}

// isOpen reports whether a symbol lacks an attribute, and may be given it.
func (y *relay) isOpen(s *model.Symbol, name string) bool {
	return !s.Terminal && !y.declared[s] && s.Attribute(name) == nil
}

func (y *relay) lacksRule(at place, a *model.Attribute) bool {
	return !y.written[occurrenceIn{at.in, model.Occurrence{Place: at.at, Attribute: a}}] && !y.doubts[at] && !y.doubts[place{at.in, anywhere}]
}

func (y *relay) add(s *model.Symbol, name string, d model.Direction, neededIn *model.Production) {
	y.addAttribute(s, name, neededIn.Pos).Direction = d
}

// isTokenWith reports whether the lexer gives a symbol an attribute.
func (r *reader) isTokenWith(s *model.Symbol, name string) bool {
	if !s.Terminal || !slices.Contains(intrinsic, name) {
		return false
	}
	_, named := r.Concrete.Lookup(s.Name)
	return named
}

// source returns what a copy rule for an occurrence reads, or why there is none.
func (r *reader) source(p *model.Production, o model.Occurrence) (source model.Occurrence, obstacle string) {
	name := o.Attribute.Name
	if o.Place > 0 {
		switch source.Attribute = p.Left().Attribute(name); {
		case source.Attribute != nil:
		case p.Left() == r.g.Start:
			obstacle = fmt.Sprintf("the start symbol has no %s to copy; write a rule, or a value under given", name)
		default:
			obstacle = fmt.Sprintf("%s has no %s to copy; list it under attributes", p.Left().Name, name)
		}
		return source, obstacle
	}
	var children []model.Occurrence
	for place, s := range p.Symbols {
		if r.isTokenWith(s, name) {
			r.attribute(s, name, p.Pos)
		}
		if a := s.Attribute(name); place > 0 && a != nil {
			children = append(children, model.Occurrence{Place: place, Attribute: a})
		}
	}
	// A child that only inherits the attribute gives way to one that synthesizes it.
	if own := slices.DeleteFunc(slices.Clone(children), func(o model.Occurrence) bool { return o.Attribute.Direction == model.Inherited }); len(own) > 0 {
		children = own
	}
	switch len(children) {
	case 0:
		return source, fmt.Sprintf("no symbol on the right has %s", name)
	case 1:
		return children[0], ""
	}
	return source, fmt.Sprintf("both %s and %s have %s", p.Names[children[0].Place], p.Names[children[1].Place], name)
}
