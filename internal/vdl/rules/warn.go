package rules

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/predicate"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// Warn returns the warnings that loading does not come across. The texts are
// those from which programs come: the translator and the examples.
func (l *Loaded) Warn(texts []string) (found diag.List) {
	if !l.incomplete {
		l.warnUnreachable(&found)
		l.warnMissingPass(&found)
	}
	l.warnGiven(&found)
	reported := l.warnComponents(&found)
	if !l.d.HasErrors() { // what could not be read may have built anything
		l.warnSelectors(&found, texts, reported)
	}
	return found
}

func (l *Loaded) warnUnreachable(found *diag.List) {
	reached := make([]bool, len(l.Instructions))
	for todo := slices.Clone(l.Start); len(todo) > 0; todo = todo[1:] {
		if in := todo[0].Instruction; !reached[in.Index] {
			reached[in.Index], todo = true, append(todo, in.Uses...)
		}
	}
	for _, s := range l.sources {
		if !reached[s.Index] {
			found.Warnf(s.Pos, diag.Unreachable, "the instruction %s is never used: no tree that the first state leads to has it", s.Name)
		}
	}
}

// warnMissingPass finds the labels on instructions that can finish, but never with a value.
func (l *Loaded) warnMissingPass(found *diag.List) {
	const passes, finishes = 1, 2
	can, roots := make([]uint8, len(l.Instructions)), make([][]int, len(l.Instructions))
	for i, in := range l.Instructions {
		for _, c := range in.cases {
			switch {
			case in.fails:
			case c.macro != nil:
				roots[i] = append(roots[i], c.macro.items[len(c.macro.items)-1].op.Index)
			case slices.ContainsFunc(c.lines, func(l line) bool { return l.target == passTarget }):
				can[i] |= passes
			default:
				can[i] |= finishes
			}
		}
	}
	gather(can, roots, func(a, b uint8) uint8 { return a | b })
	for _, w := range l.wanted {
		if can[w.Index] != finishes {
			continue
		}
		missing := found.Warnf(w.pos, diag.MissingPass, "the value of %s is wanted, but it has no PASS, so the return place stays null", w.Name)
		if len(roots[w.Index]) > 0 {
			missing.Details = []diag.Detail{{Pos: w.Pos, Text: "a macro has the value of the root of its tree, which runs last"}}
		}
	}
}

// warnGiven finds the names that an example gives to no purpose.
func (l *Loaded) warnGiven(found *diag.List) {
	var suggester diag.Suggester
	for _, pair := range l.givenByExamples() {
		if name := pair.Key.String(); !l.mentioned[name] && !l.given[l.findGiven(name)].hasValue && !l.d.HasErrors() {
			found.Warnf(pair.Key.Pos(), diag.UnknownKey, "%s is given, but the spec has no use for that name", name).
				Suggestion = suggester.Nearest(name, func() []string { return slices.Collect(maps.Keys(l.mentioned)) })
		}
	}
}

// warnComponents finds the components that the state's predicate does not allow,
// and those that are read but never written. It returns their selectors.
func (l *Loaded) warnComponents(found *diag.List) map[string]bool {
	reported := map[string]bool{}
	matcher := predicate.NewMatcher(limit.Work{}.Budget(expr.DefaultSteps))
	allowed := func(selector string) bool { return l.state == nil || matcher.Allows(l.state, value.Str(selector)) }
	var known []string
	for _, selector := range l.predicates.Selectors() {
		if name, ok := selector.AsString(); ok && l.state != nil && allowed(name) {
			known = append(known, name)
		}
	}
	var amongKnown, amongWritten diag.Suggester
	for _, m := range slices.Concat(l.written, l.read) {
		if !reported[m.name] && !allowed(m.name) {
			reported[m.name] = true
			forbidden := found.Warnf(m.pos, diag.ForbiddenComponent, "the state's predicate does not allow a component %s", m.name)
			forbidden.Suggestion = amongKnown.Nearest(m.name, func() []string { return known })
			forbidden.Details = []diag.Detail{{Pos: l.statePos, Text: "every state must satisfy " + l.state.Text}}
		}
	}
	written := append(slices.Collect(maps.Keys(l.components)), syntax.Control)
	for _, m := range l.read {
		if !reported[m.name] && l.need(m.name) == 0 && !l.incomplete {
			reported[m.name] = true
			found.Warnf(m.pos, diag.UnknownSelector, "nothing gives the state a component %s, so this is always null", m.name).
				Suggestion = amongWritten.Nearest(m.name, func() []string { return written })
		}
	}
	return reported
}

var selectorWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\bs(-\pL[\pL\pN\pM_]*)+`) })

// warnSelectors finds the selectors that are applied, but that nothing builds.
// Any other mention counts as building, since it may end up as a key.
func (l *Loaded) warnSelectors(found *diag.List, texts []string, reported map[string]bool) {
	if l.Program == nil && len(texts) == 0 && l.mentioned["program"] {
		return // nothing says what programs look like
	}
	texts = append(texts, Words(l.file.Root.Get("given")))
	for _, example := range l.file.Examples {
		texts = append(texts, Words(example.Given))
	}
	built := map[string]bool{syntax.Control: true}
	for _, word := range selectorWord().FindAllString(strings.Join(texts, " "), -1) {
		built[word] = true
	}
	for _, selector := range append(l.predicates.Selectors(), l.Components...) {
		if name, ok := selector.AsString(); ok {
			built[name] = true
		}
	}
	for _, first := range l.first {
		first.each(func(part firstValue) { built[part.key.Key()] = true })
	}
	var applied []mention
	isApplied := map[diag.Pos]bool{}
	l.walk(func(e expr.Expr) {
		if selector, _, ok := selection(e); ok && !l.localNames[selector.name] && l.library.Function(selector.name) == nil {
			applied, isApplied[selector.pos] = append(applied, selector), true
		}
		if name, ok := e.(*expr.Name); ok && !isApplied[name.Pos()] {
			built[name.Text] = true
		} else if c, ok := e.(*expr.Const); ok {
			text, _ := c.Value.AsString()
			built[text] = true
		}
	})
	slices.SortFunc(applied, func(a, b mention) int { return diag.Compare(a.pos, b.pos) })
	candidates := slices.DeleteFunc(slices.Collect(maps.Keys(built)), func(name string) bool { return !selectorWord().MatchString(name) })
	var suggester diag.Suggester
	for _, m := range applied {
		if !built[m.name] && !reported[m.name] {
			reported[m.name] = true
			found.Warnf(m.pos, diag.UnknownSelector, "no predicate or definition builds an object with the selector %s, so this is always null", m.name).
				Suggestion = suggester.Nearest(m.name, func() []string { return candidates })
		}
	}
}

// Words returns the keys and scalars of YAML data as one text.
func Words(node *spec.Node) string {
	var b strings.Builder
	for todo := []*spec.Node{node}; len(todo) > 0; todo = todo[1:] {
		if n := todo[0]; n != nil {
			b.WriteString(n.Text.String() + " ")
			todo = append(todo, n.Items...)
			for _, pair := range n.Pairs {
				b.WriteString(pair.Key.String() + " ")
				todo = append(todo, pair.Value)
			}
		}
	}
	return b.String()
}
