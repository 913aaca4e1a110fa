package read

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// writeOut replaces the written productions by plain ones, and completes those for thread and collect.
func (r *reader) writeOut() {
	written := r.g.Productions
	r.g.Productions = nil
	for _, s := range r.g.Symbols {
		s.Productions = nil
	}
	w := &writer{reader: r, alternatives: map[cfg.Symbol][]int{}, variants: map[int][]int{}, made: map[cfg.Symbol]bool{}}
	for i, p := range r.lowered.Productions {
		switch {
		case !r.g.Syntax.Useful(i):
		case r.lowered.Stands[p.Left] != nil:
			w.alternatives[p.Left] = append(w.alternatives[p.Left], i)
		case r.lowered.Origin(i) == cfg.NotWritten: // a reader has made it up
			w.variants[i] = []int{i}
		default:
			w.variants[r.lowered.Origin(i)] = append(w.variants[r.lowered.Origin(i)], i)
		}
	}
	at := written[0].Pos
	reached := limit.Catch(func() {
		for _, p := range written {
			at = p.Pos
			w.production(p)
		}
		w.generateImplied()
	})
	if reached != nil {
		r.d.Errorf(at, diag.Limit, "%s", reached)
		r.Reduced = false
	}
}

// writer holds what the writing out of all productions shares.
type writer struct {
	*reader
	alternatives map[cfg.Symbol][]int // by helper: its useful productions
	variants     map[int][]int        // by written production: likewise
	made         map[cfg.Symbol]bool  // the helpers whose productions are in the grammar
	firstItems   []firstItemRule
	work         int // occurrences that have been made or looked at
}

func (w *writer) charge(occurrences int) {
	w.work += occurrences
	if w.work > maxOccurrences {
		limit.Abort(errOccurrences)
	}
}

// An expansion writes out one production. Its helpers form a tree, and each rule
// goes down that tree towards its target, as far as the first repetition. There it
// defines a carrier, which is copied to every item. In
//
//	S -> Item+:    Item.depth = max(Item.size)
//
// the helper H has two carriers, and the rules become
//
//	S -> H:        H.depth = max(H.sizes)
//	H -> Item:     Item.depth = H.depth;  H.sizes = [Item.size]
//	H -> H1 Item:  Item.depth = H.depth;  H.sizes = H1.sizes ++ [Item.size];  H1.depth = H.depth
//
// A rule that goes into an option or a group stays beside its target, and has what
// it reads outside brought in. So no carrier adds a dependency that no tree has.
type expansion struct {
	*writer
	*layout
	written *model.Production
	roots   []*model.Production // several if it is multiplied out

	users map[*model.Symbol][]place // by helper: where it stands on a right side
	// homes has, by written place, the helper whose productions get the rules for it, or nil for the roots.
	homes    []*model.Symbol
	inside   map[carrierKey]bool // the answers of isInside for lets
	carriers map[carrierKey]*model.Attribute
	locals   map[localKey]model.Occurrence
}

// carrierKey identifies a carrier by its helper and by what it holds.
type carrierKey struct {
	helper  *model.Symbol
	holds   string
	defines bool // it goes to the items of a repetition, and is not a value that they read
}

// localKey identifies a let, or an occurrence that is absent, in one plain production.
type localKey struct {
	in    *model.Production
	holds string
}

// production adds the plain productions for a written one.
func (w *writer) production(p *model.Production) {
	if p.Right.IsPlain() {
		w.g.AddProduction(p)
		return
	}
	x := &expansion{
		writer: w, layout: w.layouts[p], written: p,
		users:    map[*model.Symbol][]place{},
		homes:    make([]*model.Symbol, len(p.Symbols)),
		inside:   map[carrierKey]bool{},
		carriers: map[carrierKey]*model.Attribute{},
		locals:   map[localKey]model.Occurrence{},
	}
	for _, index := range w.variants[p.Syntax] {
		x.roots = append(x.roots, x.add(index, p.Names[0], nil, false))
	}
	for _, rule := range p.Rules {
		for _, q := range x.productionsOf(x.homes[rule.Target.Place]) {
			x.define(q, rule)
		}
	}
	for _, root := range x.roots {
		x.addConditions(root)
	}
}

// add adds a plain production, and those of the helpers in it. Home is the
// innermost helper around it that is outside all repetitions.
func (x *expansion) add(index int, leftName string, home *model.Symbol, repeated bool) *model.Production {
	q := x.g.NewProduction(index)
	q.Origin = x.written
	q.Pos = x.written.Pos
	q.Parts = append([]*ebnf.Expr{x.written.Parts[0]}, x.lowered.Parts[index]...)
	q.Names = []string{leftName}
	x.g.AddProduction(q)
	x.charge(len(q.Symbols))
	for at := 1; at < len(q.Symbols); at++ {
		s, part := q.Symbols[at], q.Parts[at]
		if own, isPlace := x.placeOf(part); isPlace {
			q.Names = append(q.Names, x.written.Names[own])
			x.homes[own] = home
		} else {
			q.Names = append(q.Names, s.Name)
		}
		x.users[s] = append(x.users[s], place{q, at})
		if x.lowered.Stands[s.Syntax] == nil || x.made[s.Syntax] {
			continue
		}
		x.made[s.Syntax] = true
		inner := home
		innerRepeated := repeated || part.Kind == ebnf.Repetition
		if !innerRepeated {
			inner = s
		}
		for _, alternative := range x.alternatives[s.Syntax] {
			x.add(alternative, s.Name, inner, innerRepeated)
		}
	}
	return q
}

// placeOf returns the written place that a part is, if it is one.
func (x *expansion) placeOf(part *ebnf.Expr) (int, bool) {
	s, isWritten := x.spans[part]
	return s.from, isWritten && s.from < s.to && x.written.Parts[s.from] == part
}

func (x *expansion) productionsOf(home *model.Symbol) []*model.Production {
	if home == nil {
		return x.roots
	}
	return home.Productions
}

// holders returns the places of a plain production that have one of some written places in them.
func (x *expansion) holders(q *model.Production, places []int) (found []int) {
	for at := 1; at < len(q.Parts); at++ {
		if x.holdsAny(q.Parts[at], places) {
			found = append(found, at)
		}
	}
	return found
}

// define gives a written rule to a production of its home, if that has the target.
func (x *expansion) define(q *model.Production, rule *model.Rule) {
	add := func(target model.Occurrence) {
		x.charge(1)
		formula := x.formula(q, rule.Formula, x.written.Name(rule.Target))
		q.Rules = append(q.Rules, &model.Rule{Formula: formula, Target: target, Pos: rule.Pos, Generated: rule.Generated})
	}
	if rule.Target.Place == 0 {
		add(rule.Target)
		return
	}
	for _, at := range x.holders(q, []int{rule.Target.Place}) {
		if !q.Parts[at].IsSymbol() && x.isThreaded(rule.Target.Attribute.Name) {
			x.defineFirstItem(place{q, at}, rule, add)
		} else {
			add(model.Occurrence{Place: at, Attribute: x.receiver(q, at, rule)})
		}
	}
}

// receiver returns the attribute through which a place is given the value of a rule's target.
// For a helper that is a carrier, which its productions copy to each item.
func (x *expansion) receiver(q *model.Production, at int, rule *model.Rule) *model.Attribute {
	if q.Parts[at].IsSymbol() {
		return rule.Target.Attribute
	}
	helper := q.Symbols[at]
	key := carrierKey{helper: helper, holds: identify(model.Read{Occurrence: rule.Target}), defines: true}
	carrier, isNew := x.carrier(key, x.written.Name(rule.Target), model.Inherited, rule.Pos)
	if !isNew {
		return carrier
	}
	for _, inner := range helper.Productions {
		for _, holder := range x.holders(inner, []int{rule.Target.Place}) {
			target := model.Occurrence{Place: holder, Attribute: x.receiver(inner, holder, rule)}
			inner.Rules = append(inner.Rules, model.CopyRule(target, model.Occurrence{Attribute: carrier}, rule.Pos))
		}
	}
	return carrier
}

// carrier returns a carrier, and reports whether it is new and so still needs its rules.
func (x *expansion) carrier(key carrierKey, name string, d model.Direction, pos diag.Pos) (a *model.Attribute, isNew bool) {
	if known := x.carriers[key]; known != nil {
		return known, false
	}
	x.charge(len(key.helper.Productions) + len(x.users[key.helper]))
	a = x.g.AddAttribute(key.helper, name, pos)
	a.Kind = model.Carrier
	a.Direction = d
	x.carriers[key] = a
	return a, true
}

// identify returns a text that only reads of the same occurrences share.
func identify(read model.Read) string {
	return fmt.Sprint(read.Place, read.Attribute.ID, placesOf(read.Others))
}

func (x *expansion) addConditions(root *model.Production) {
	moved := func(f *model.Formula) *model.Formula {
		if f == nil {
			return nil
		}
		return new(x.formula(root, *f, ""))
	}
	for _, c := range x.written.Conditions {
		copied := *c
		copied.Test = *moved(&c.Test)
		copied.At = moved(c.At)
		copied.Message = moved(c.Message)
		root.Conditions = append(root.Conditions, &copied)
	}
}

// formula returns a written formula with its reads as a plain production has them. Reader names what it defines.
func (x *expansion) formula(q *model.Production, f model.Formula, reader string) model.Formula {
	x.charge(len(f.Reads))
	f.Reads = slices.Clone(f.Reads)
	for i, read := range f.Reads {
		f.Reads[i].Occurrence = x.occurrence(q, read, reader)
		f.Reads[i].Others = nil
	}
	return f
}

// occurrence returns where a production that is in no repetition finds the value of a written read.
func (x *expansion) occurrence(q *model.Production, read model.Read, reader string) model.Occurrence {
	var home *model.Symbol
	if x.lowered.Stands[q.Left().Syntax] != nil {
		home = q.Left()
	}
	switch {
	case home != nil && !x.isInside(home, read):
		return model.Occurrence{Attribute: x.bringIn(home, read, reader)}
	case read.Attribute.Kind == model.Local:
		return x.local(q, x.written.Locals[read.Attribute.Index])
	case read.Place == 0:
		return read.Occurrence
	}
	if holders := x.holders(q, placesRead(read)); holders != nil {
		return x.bringOut(q, holders[0], read)
	}
	// The production is an alternative that lacks the occurrence.
	key := localKey{q, identify(read)}
	if _, known := x.locals[key]; !known {
		absent := x.g.AddLocal(q, x.written.Name(read.Occurrence), q.Pos)
		absent.Generated = true
		x.locals[key] = absent.Target
	}
	return x.locals[key]
}

func placesRead(read model.Read) []int { return append([]int{read.Place}, placesOf(read.Others)...) }

// isInside reports whether what is read stands in a helper. A named group is not in itself.
//
// A let counts as inside if it reads anything there. The helper then gets its own
// copy, since a value that went out and came back would spoil the order of evaluation.
func (x *expansion) isInside(helper *model.Symbol, read model.Read) bool {
	if read.Attribute.Kind == model.Local {
		key := carrierKey{helper: helper, holds: identify(read)}
		if _, known := x.inside[key]; !known {
			reads := x.written.Locals[read.Attribute.Index].Reads
			x.charge(len(reads))
			x.inside[key] = slices.ContainsFunc(reads, func(inner model.Read) bool { return x.isInside(helper, inner) })
		}
		return x.inside[key]
	}
	e := x.lowered.Stands[helper.Syntax]
	if e.Kind == ebnf.Named {
		e = e.Items[0]
	}
	return x.holdsAny(e, placesRead(read))
}

// local returns a let as a local name of a plain production.
func (x *expansion) local(q *model.Production, let *model.Rule) model.Occurrence {
	key := localKey{q, identify(model.Read{Occurrence: let.Target})}
	if _, known := x.locals[key]; !known {
		rule := x.g.AddLocal(q, let.Target.Attribute.Name, let.Pos)
		x.locals[key] = rule.Target
		rule.Generated = let.Generated
		rule.Formula = x.formula(q, let.Formula, let.Target.Attribute.Name)
	}
	return x.locals[key]
}

// bringIn returns the inherited carrier by which an option or a group has a value from outside.
func (x *expansion) bringIn(helper *model.Symbol, read model.Read, reader string) *model.Attribute {
	key := carrierKey{helper: helper, holds: identify(read)}
	carrier, isNew := x.carrier(key, x.written.Name(read.Occurrence), model.Inherited, x.written.Pos)
	if isNew {
		carrier.Reader = reader
		for _, use := range x.users[helper] {
			target := model.Occurrence{Place: use.at, Attribute: carrier}
			copied := model.CopyRule(target, x.occurrence(use.in, read, reader), x.written.Pos)
			use.in.Rules = append(use.in.Rules, copied)
		}
	}
	return carrier
}

// bringOut returns the occurrence at a place that has the value of a read inside that place.
// For a helper that is a synthesized carrier: a list in a repetition, and else the value or null.
func (x *expansion) bringOut(q *model.Production, at int, read model.Read) model.Occurrence {
	if own, isPlace := x.placeOf(q.Parts[at]); isPlace {
		for _, o := range append([]model.Occurrence{read.Occurrence}, read.Others...) {
			if o.Place == own {
				return model.Occurrence{Place: at, Attribute: o.Attribute}
			}
		}
	}
	helper := q.Symbols[at]
	key := carrierKey{helper: helper, holds: identify(read)}
	carrier, isNew := x.carrier(key, x.written.Name(read.Occurrence), model.Synthesized, x.written.Pos)
	if isNew {
		for _, inner := range helper.Productions {
			rule := &model.Rule{Formula: x.gather(inner, read), Target: model.Occurrence{Attribute: carrier}, Pos: inner.Pos, Generated: true}
			inner.Rules = append(inner.Rules, rule)
		}
	}
	return model.Occurrence{Place: at, Attribute: carrier}
}

// gather returns the formula for a synthesized carrier, in one production of its helper.
func (x *expansion) gather(q *model.Production, read model.Read) model.Formula {
	whole := x.lowered.Stands[q.Left().Syntax]
	var f model.Formula
	for _, at := range x.holders(q, placesRead(read)) {
		f.Reads = append(f.Reads, model.Read{Occurrence: x.bringOut(q, at, read), Spliced: q.Parts[at] == whole})
	}
	if whole.Kind == ebnf.Repetition {
		f.Op = model.List
	} else if f.Reads == nil {
		f.Op = model.Null
	}
	return f
}
