package read

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
)

// A thread is a pair of attributes that pass a value through the tree from left to right.
type thread struct{ before, after string }

// A collection is a synthesized attribute that joins those of the children.
type collection struct {
	name string
	op   model.Op
}

var collectOps = map[string]model.Op{"list": model.Concat, "set": model.Union, "sum": model.Sum}

// readThreads reads the key thread, a mapping from each inherited name to its synthesized one.
func (r *reader) readThreads() {
	byName := r.attributesByName()
	for _, entry := range r.root.Get("thread").AsMapping("thread", r.d) {
		after, ok := entry.Value.AsText("the name of a synthesized attribute", r.d)
		if !ok || !r.imply(entry.Key, "thread", model.Inherited) {
			continue
		}
		t := thread{before: spec.Tidy(entry.Key).String(), after: spec.Tidy(after).String()}
		if !r.imply(after, "thread", model.Synthesized) {
			delete(r.implied, t.before)
			continue
		}
		r.threads = append(r.threads, t)
		// One of the two need not be mentioned, but a name that is nearly another is a slip.
		for _, name := range []diag.Text{spec.Tidy(entry.Key), spec.Tidy(after)} {
			if byName[t.before] == nil && byName[t.after] == nil || r.isSlip(name.String(), byName) {
				r.attributesNamed(name, "thread", copyableAttributes, byName)
			}
		}
	}
}

// isSlip reports whether a name that no rule mentions is close to one that no rule defines.
func (r *reader) isSlip(name string, byName map[string][]*model.Attribute) bool {
	if byName[name] != nil {
		return false
	}
	near := r.suggest(name, nameList{kind: copyableAttributes}, func() []string { return slices.Collect(maps.Keys(byName)) })
	return near != "" && r.implied[near] == model.Undirected
}

// readCollect reads the key collect, a mapping from each name to list, set or sum.
func (r *reader) readCollect() {
	byName := r.attributesByName()
	for _, entry := range r.root.Get("collect").AsMapping("collect", r.d) {
		how, ok := entry.Value.AsText("list, set or sum", r.d)
		if !r.imply(entry.Key, "collect", model.Synthesized) {
			continue
		}
		op, known := collectOps[how.String()]
		if !known {
			op = model.Concat // so that no rule is reported as missing
			if ok {
				found := r.d.Errorf(how.Pos(), diag.BadValue, "an attribute is collected as a list, a set or a sum, so this must be list, set or sum")
				found.Suggestion = diag.Nearest(how.String(), slices.Sorted(maps.Keys(collectOps)))
			}
		}
		r.attributesNamed(spec.Tidy(entry.Key), "collect", copyableAttributes, byName)
		r.collected = append(r.collected, collection{spec.Tidy(entry.Key).String(), op})
	}
}

// imply notes that the missing rules for a name are generated, unless it is no name or has another way to get them.
func (r *reader) imply(written diag.Text, key string, d model.Direction) bool {
	name := spec.Tidy(written)
	p := expr.NewParser(name, expr.Attributes, new(diag.List))
	switch {
	case p.Next().Kind != expr.Word || !p.AtEnd():
		r.d.Errorf(name.Pos(), diag.BadValue, "%q is not the name of an attribute; write thread: {before: after} or collect: {names: list}", name)
	case r.copies[name.String()]:
		r.d.Errorf(name.Pos(), diag.DuplicateName, "%s is under both copy and %s, but its missing rules can be generated in only one way", name, key)
	case r.implied[name.String()] != model.Undirected:
		r.d.Errorf(name.Pos(), diag.DuplicateName, "%s is already under thread; each thread needs two names of its own, and neither can be collected", name)
	default:
		r.implied[name.String()] = d
		return true
	}
	return false
}

// isImplied reports whether the missing rules for an attribute come from thread or collect.
func (r *reader) isImplied(a *model.Attribute) bool {
	return a.Direction != model.Undirected && r.implied[a.Name] == a.Direction && !a.Intrinsic()
}

func (r *reader) isThreaded(name string) bool {
	return slices.ContainsFunc(r.threads, func(t thread) bool { return t.before == name || t.after == name })
}

// A firstItemRule is a written rule for the inherited attribute of a thread, whose target is in a repetition.
type firstItemRule struct {
	*model.Rule
	in         *model.Production // the written one
	repetition span
}

// defineFirstItem lets a written rule start the thread of a repetition.
func (x *expansion) defineFirstItem(repetition place, rule *model.Rule, add func(model.Occurrence)) {
	q := repetition.in
	x.firstItems = append(x.firstItems, firstItemRule{rule, x.written, x.spans[q.Parts[repetition.at]]})
	target := model.Occurrence{Place: repetition.at, Attribute: x.supply(q.Symbols[repetition.at], rule.Target.Attribute.Name, rule.Pos)}
	// Alternatives of the item may have a rule each, and the repetition needs one.
	earlier := q.ByTarget()[target]
	switch {
	case earlier == nil:
		target.Attribute.Alias = x.written.Name(rule.Target)
		add(target)
	case earlier.Text.String() != rule.Text.String() && !x.excused[occurrenceIn{x.written, rule.Target}]:
		found := x.d.Errorf(rule.Pos, diag.DuplicateRule, "%s and %s both start the thread of one repetition, in %s; keep one rule, which serves whichever symbol comes first",
			target.Attribute.Alias, x.written.Name(rule.Target), x.written)
		found.Details = []diag.Detail{{Pos: earlier.Pos, Text: "the other rule is here"}}
		x.excused[occurrenceIn{x.written, rule.Target}] = true
	}
}

// supply returns a symbol's attribute under thread or collect, and gives it one if it has none.
func (w *writer) supply(s *model.Symbol, name string, pos diag.Pos) *model.Attribute {
	if a := s.Attribute(name); a != nil && a.Kind == model.Ordinary {
		return a
	}
	a := w.g.AddAttribute(s, name, pos)
	a.Direction = w.implied[name]
	return a
}

// A generator writes the missing rules for thread and collect, in the plain
// productions. It works by demand: a symbol is given an attribute when a rule that
// is generated reads it, and that attribute is then given its own rules in turn.
type generator struct {
	*writer
	uses    [][]place // by symbol: where it stands on a right side
	hasRule map[occurrenceIn]bool
}

// generateImplied completes the grammar for thread and collect.
func (w *writer) generateImplied() {
	if len(w.implied) == 0 {
		return
	}
	g := &generator{writer: w, uses: make([][]place, len(w.g.Symbols)), hasRule: map[occurrenceIn]bool{}}
	for _, p := range w.g.Productions {
		for at := 1; at < len(p.Symbols); at++ {
			g.uses[p.Symbols[at].Index] = append(g.uses[p.Symbols[at].Index], place{p, at})
		}
		for _, rule := range p.Rules {
			g.hasRule[occurrenceIn{p, rule.Target}] = true
		}
	}
	wantsResult := w.g.Result == nil && len(w.g.Start.Directed(model.Synthesized)) == 0
	for _, t := range w.threads {
		g.thread(t)
	}
	for _, c := range w.collected {
		g.collect(c, wantsResult)
	}
}

// each calls visit on the attributes with some names, those that it adds included.
func (g *generator) each(visit func(*model.Attribute), names ...string) {
	for i := 0; i < len(g.g.Attributes); i++ {
		if a := g.g.Attributes[i]; a.Kind == model.Ordinary && slices.Contains(names, a.Name) && g.isImplied(a) {
			visit(a)
		}
	}
}

// takingPart returns the nonterminals that have one of some attributes, and those
// that can contain such a symbol and can be given the last of them.
func (g *generator) takingPart(names ...string) map[*model.Symbol]bool {
	found := map[*model.Symbol]bool{}
	var queue []*model.Symbol
	g.each(func(a *model.Attribute) { queue = append(queue, a.Symbol) }, names...)
	for ; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		if found[s] {
			continue
		}
		found[s] = true
		g.charge(len(g.uses[s.Index]))
		for _, use := range g.uses[s.Index] {
			queue = append(queue, use.in.Left())
		}
	}
	maps.DeleteFunc(found, func(s *model.Symbol, _ bool) bool { return !g.canHave(s, names[len(names)-1]) })
	return found
}

// canHave reports whether a nonterminal has an attribute under thread or collect, or may be given it.
func (g *generator) canHave(s *model.Symbol, name string) bool {
	if a := s.Attribute(name); a != nil && a.Kind == model.Ordinary {
		return g.isImplied(a)
	}
	return !s.Terminal && !g.declared[s]
}

// thread gives each missing before, and the left side's missing after, the value
// that is nearest on its left: the after of an earlier child, or else the left side's before.
func (g *generator) thread(t thread) {
	passes := g.takingPart(t.before, t.after)
	complete := func(at place, a *model.Attribute) {
		p, target := at.in, model.Occurrence{Place: at.at, Attribute: a}
		if g.hasRule[occurrenceIn{p, target}] {
			return
		}
		g.charge(1)
		from := at.at - 1
		if at.at == 0 {
			from = len(p.Symbols) - 1
		}
		for from > 0 && !passes[p.Symbols[from]] {
			from--
		}
		name := t.after
		if from == 0 {
			name = t.before
			// The start symbol inherits only what is given.
			if left := p.Left(); !g.canHave(left, name) || left == g.g.Start && left.Attribute(name) == nil {
				g.reportUnthreaded(p, target, t)
				return
			}
		}
		isNew := p.Symbols[from].Attribute(name) == nil
		source := model.Occurrence{Place: from, Attribute: g.supply(p.Symbols[from], name, p.Pos)}
		if isNew {
			g.passedTo[source.Attribute] = occurrenceIn{p, target}
		}
		p.Rules = append(p.Rules, model.CopyRule(target, source, p.Pos))
	}
	g.each(func(a *model.Attribute) {
		if a.Name == t.before {
			for _, use := range g.uses[a.Symbol.Index] {
				complete(use, a)
			}
			return
		}
		for _, p := range a.Symbol.Productions {
			complete(place{p, 0}, a)
		}
	}, t.before, t.after)
	g.checkFirstItems(t, passes)
}

// reportUnthreaded reports an occurrence that has no value on its left.
func (g *generator) reportUnthreaded(p *model.Production, target model.Occurrence, t thread) {
	if len(g.doubts) > 0 || len(g.excused) > 0 { // its rule may have been lost to a mistake
		return
	}
	left := p.Left()
	cure := "list it under attributes"
	if left == g.g.Start {
		cure = "write a rule, or a value under given"
	}
	name := p.Name(target)
	if helper := p.Symbols[target.Place]; helper.Helper {
		name = t.before + " in " + helper.Name
	}
	found := g.d.Errorf(p.Parts[target.Place].Pos, diag.MissingRule, "%s has no rule for %s, and none can be generated: nothing on its left has %s, and %s has no %s; %s",
		p, name, t.after, left.Name, t.before, cure)
	found.Details = g.whereItGoes(target.Attribute)
}

// checkFirstItems reports a rule that would start the thread of a repetition in the middle of its first item.
func (g *generator) checkFirstItems(t thread, passes map[*model.Symbol]bool) {
	for _, rule := range g.firstItems {
		if rule.Target.Attribute.Name != t.before {
			continue
		}
		p := rule.in
		for at := rule.repetition.from; at < rule.Target.Place; at++ {
			passesThrough := p.Parts[at].IsSymbol() && passes[p.Symbols[at]]
			if passesThrough && !g.layouts[p].exclusive([]int{at, rule.Target.Place}) {
				found := g.d.Errorf(rule.Pos, diag.BadValue, "a rule for %s in a repetition starts the thread of its first item, and there %s comes before %s",
					t.before, p.Names[at], p.Names[rule.Target.Place])
				found.Suggestion = p.Names[at] + "." + t.before
				break
			}
		}
	}
}

// collect gives each production that lacks the rule for an attribute one that joins those of its children.
// A start symbol that would have no result gets the attribute as that, if nothing reads it.
func (g *generator) collect(c collection, wantsResult bool) {
	gives := g.takingPart(c.name)
	isRead := false
	g.each(func(a *model.Attribute) { isRead = isRead || g.factsOf(a).reads > 0 }, c.name)
	if wantsResult && !isRead && gives[g.g.Start] {
		g.supply(g.g.Start, c.name, g.g.Start.Productions[0].Pos)
	}
	g.each(func(a *model.Attribute) {
		target := model.Occurrence{Attribute: a}
		for _, p := range a.Symbol.Productions {
			if g.hasRule[occurrenceIn{p, target}] {
				continue
			}
			g.charge(len(p.Symbols))
			rule := &model.Rule{Formula: model.Formula{Op: c.op}, Target: target, Pos: p.Pos, Generated: true}
			for at := 1; at < len(p.Symbols); at++ {
				if gives[p.Symbols[at]] {
					source := model.Occurrence{Place: at, Attribute: g.supply(p.Symbols[at], c.name, p.Pos)}
					rule.Reads = append(rule.Reads, model.Read{Occurrence: source})
				}
			}
			p.Rules = append(p.Rules, rule)
		}
	}, c.name)
}
