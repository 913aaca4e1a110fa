package rules

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/predicate"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// Warn returns the warnings that loading does not come across.
func (l *Loaded) Warn(programs ProgramTexts) (found diag.List) {
	if !l.incomplete {
		l.warnUnreachable(&found)
		l.warnMissingPass(&found)
	}
	reported := l.warnComponents(&found)
	// What could not be read may have used any name, and built anything.
	if !l.found.HasErrors() {
		l.warnUnusedGiven(&found)
		l.warnSelectors(&found, programs, reported)
		l.warnShadowedCases(&found)
		l.warnComparisons(&found)
	}
	return found
}

// warnUnreachable finds the instructions that the first state does not lead to.
func (l *Loaded) warnUnreachable(found *diag.List) {
	reached := make([]bool, len(l.Instructions))
	for queue := slices.Clone(l.Start); len(queue) > 0; queue = queue[1:] {
		if in := queue[0].Instruction; !reached[in.Index] {
			reached[in.Index] = true
			queue = append(queue, in.Uses...)
		}
	}
	for _, s := range l.sources {
		if !reached[s.Index] {
			found.Warnf(s.Pos, diag.Unreachable, "the instruction %s is never used: no tree that the first state leads to has it", s.Name)
		}
	}
}

// endings says how an instruction can finish, through any number of expansions.
type endings struct{ withValue, withoutValue bool }

func (a endings) with(b endings) endings {
	return endings{a.withValue || b.withValue, a.withoutValue || b.withoutValue}
}

// warnMissingPass finds the labels on instructions that can finish, but never with a value.
func (l *Loaded) warnMissingPass(found *diag.List) {
	ends := make([]endings, len(l.Instructions))
	roots := make([][]int, len(l.Instructions)) // a macro finishes as the root of its tree does
	for i, in := range l.Instructions {
		for _, c := range in.cases {
			switch {
			case in.isError:
				// It never finishes.
			case c.macro != nil:
				root := c.macro.items[len(c.macro.items)-1]
				roots[i] = append(roots[i], root.op.Index)
			case slices.ContainsFunc(c.lines, func(l line) bool { return l.target == passTarget }):
				ends[i].withValue = true
			default:
				ends[i].withoutValue = true
			}
		}
	}
	propagate(ends, roots, endings.with)

	for _, node := range l.labelled {
		if ends[node.Index] != (endings{withoutValue: true}) {
			continue
		}
		missing := found.Warnf(node.pos, diag.MissingPass, "the value of %s is wanted, but it has no PASS, so the return place stays null", node.Name)
		if len(roots[node.Index]) > 0 {
			missing.Details = []diag.Detail{{Pos: node.Pos, Text: "a macro has the value of the root of its tree, which runs last"}}
		}
	}
}

// warnUnusedGiven finds the names that an example gives to no purpose.
func (l *Loaded) warnUnusedGiven(found *diag.List) {
	nearest := nearestAmong(slices.Collect(maps.Keys(l.usedGiven)))
	for _, pair := range l.givenByExamples() {
		name := pair.Key.String()
		if l.usedGiven[name] || l.given[l.findGiven(name)].hasValue {
			continue
		}
		unused := found.Warnf(pair.Key.Pos(), diag.UnknownKey, "%s is given, but the spec has no use for that name", name)
		unused.Suggestion = nearest(name)
	}
}

// warnComponents finds the components that the state's predicate does not allow,
// and those that are read but never written. It returns their selectors.
func (l *Loaded) warnComponents(found *diag.List) map[string]bool {
	reported := map[string]bool{}
	if l.state != nil {
		nearest := nearestAmong(allowedSelectors(l.predicates, l.state))
		for _, m := range slices.Concat(l.written, l.read) {
			if reported[m.name] || l.state.Allows(value.Str(m.name)) {
				continue
			}
			reported[m.name] = true
			forbidden := found.Warnf(m.pos, diag.ForbiddenComponent, "the state's predicate does not allow a component %s", m.name)
			forbidden.Suggestion = nearest(m.name)
			forbidden.Details = []diag.Detail{{Pos: l.statePos, Text: "every state must satisfy " + l.state.Text}}
		}
	}
	if l.incomplete {
		return reported
	}
	nearest := nearestAmong(append(slices.Collect(maps.Keys(l.components)), syntax.Control))
	for _, m := range l.read {
		if reported[m.name] || l.componentNamed(m.name) != 0 {
			continue
		}
		reported[m.name] = true
		unwritten := found.Warnf(m.pos, diag.UnknownSelector, "nothing gives the state a component %s, so this is always null", m.name)
		unwritten.Suggestion = nearest(m.name)
	}
	return reported
}

// allowedSelectors lists those of the selectors that the predicates name which p allows.
func allowedSelectors(table *predicate.Table, p *predicate.Predicate) (names []string) {
	for _, selector := range table.Selectors() {
		if name, ok := selector.AsString(); ok && p.Allows(selector) {
			names = append(names, name)
		}
	}
	return names
}

// nearestAmong returns a function that suggests one of some names for a misspelt one.
func nearestAmong(names []string) func(word string) string {
	var suggester diag.Suggester
	return func(word string) string { return suggester.Nearest(word, func() []string { return names }) }
}
