package reference

import (
	"cmp"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/parallel"
	"github.com/langspec/langspec/internal/spec"
)

// A run is an example with the rules that it uses.
type run struct {
	*Example
	used []diag.Pos
}

// addExamples gives each rule the shortest example that uses it. A program of the
// language goes before one that fails, and that before one that is rejected.
func (b *builder) addExamples(page *Page, specs []*engine.Spec, work limit.Work) {
	var runs []run
	for _, s := range specs {
		rules := s.Definition.Rules()
		runs = append(runs, parallel.Map(s.File.Examples, func(e spec.Example) run { return runExample(s, e, rules, work) })...)
	}
	order := []spec.Verdict{spec.Accept, spec.Error, spec.Reject, spec.Unknown}
	slices.SortStableFunc(runs, func(a, b run) int {
		return cmp.Or(slices.Index(order, a.Verdict)-slices.Index(order, b.Verdict), len(a.Program)-len(b.Program))
	})
	best := map[diag.Pos]*Example{}
	for _, r := range runs {
		if r.Verdict == spec.Unknown {
			page.Undecided++
		}
		for _, pos := range r.used {
			if best[pos] == nil {
				best[pos] = r.Example
			}
		}
	}

	// A machine's rules include its translator's. One that is written once may count several times.
	shown := map[*Example]bool{}
	seen := map[diag.Pos]bool{}
	for _, rule := range specs[0].Definition.Rules() {
		if p := b.passageAt(rule.Pos); p != nil && !seen[rule.Pos] {
			seen[rule.Pos] = true
			page.Rules++
			if best[rule.Pos] != nil {
				page.Used++
				shown[best[rule.Pos]] = true
			}
			p.Rules = append(p.Rules, Rule{IsCondition: rule.Kind == engine.Condition, Example: best[rule.Pos]})
		}
	}
	for _, r := range runs {
		if shown[r.Example] {
			r.Anchor = b.anchor("example " + r.Name)
			page.Examples = append(page.Examples, r.Example)
		}
	}
}

// runExample runs an example. One whose file cannot be read is unknown.
func runExample(s *engine.Spec, e spec.Example, rules []engine.Rule, work limit.Work) run {
	r := run{Example: &Example{Name: e.Name, Program: e.Input.String(), Verdict: spec.Unknown}}
	outcome, err := s.RunExample(e, engine.RunOptions{Work: work, Cover: true, Brief: true})
	if err != nil {
		return r
	}
	r.Verdict = outcome.Verdict
	r.Results = outcome.Printed()
	for _, i := range outcome.Used {
		r.used = append(r.used, rules[i].Pos)
	}
	if e.Object != nil {
		r.Program = flow(e.Object, false)
	} else if e.File != "" {
		if source, _ := s.ReadProgram(e.File, new(diag.List)); source != nil {
			r.Program = source.Content
		}
	}
	r.Program = strings.TrimRight(r.Program, "\r\n")
	return r
}
