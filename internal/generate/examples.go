package generate

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// addExamples queues the examples of all the specs, once each.
func (s *Search) addExamples(objects bool) {
	type key struct{ text, given string }
	trials := map[key]*Trial{}
	for _, owner := range s.sides {
		for _, e := range owner.File.Examples {
			text, ok := s.exampleText(owner, e, objects)
			if !ok || e.Start.Len() > 0 { // a phrase of another symbol is no program
				continue
			}
			t := &Trial{Text: text, Size: s.size(text), Example: e.Name, steps: make([]int64, len(s.sides))}
			k := key{text: text}
			if e.Given != nil && s.allTake(e.Given) {
				t.Given = &e
				k.given = expr.Data(e.Given, new(diag.List)).String()
			}
			if trials[k] == nil {
				trials[k] = t
				s.examples = append(s.examples, t)
			}
			trials[k].steps[owner.index] = e.Steps // a step of one spec says nothing of another's
		}
	}
}

// HasExamples reports whether the next round is that of the examples.
func (s *Search) HasExamples() bool { return s.examples != nil }

// exampleJobs takes the examples off the queue. An example may be long, so no mutant is run on it.
func (s *Search) exampleJobs() (jobs []job) {
	for _, t := range s.examples {
		jobs = append(jobs, func(w *worker) {
			w.findings = append(w.findings, w.examine(candidate{Trial: t, source: s.sources[0]}, 0))
		})
	}
	s.examples = nil
	return jobs
}

// allTake reports whether every spec knows the names that an example gives
// values to. If one does not, those values would set the specs apart.
func (s *Search) allTake(given *spec.Node) bool {
	for _, one := range s.sides {
		for _, p := range given.Pairs {
			name := p.Key.String()
			gives := func(e spec.Example) bool { return e.Given.Get(name) != nil }
			if one.File.Root.Get("given").Get(name) == nil && !slices.ContainsFunc(one.File.Examples, gives) {
				return false
			}
		}
	}
	return true
}

// exampleText returns the program of an example. One that cannot be read is for "test" to report.
func (s *Search) exampleText(owner *side, e spec.Example, objects bool) (string, bool) {
	var problems diag.List
	switch {
	case e.Object != nil:
		text := expr.Data(e.Object, &problems).String()
		return text, objects && problems == nil
	case e.File == "":
		return e.Input.String(), true
	}
	source, _ := owner.ReadProgram(e.File, &problems)
	if source == nil {
		return "", false
	}
	// As in a test, the final line break of a file is the editor's business.
	other, optional := owner.LineEnds().OtherEnding(source.Content)
	if optional && s.someCannotParse(source.Content) && !s.someCannotParse(other) {
		return other, true
	}
	return source.Content, true
}

func (s *Search) someCannotParse(text string) bool {
	opts := engine.RunOptions{Work: limit.Work{Steps: firstParsingSteps, Context: s.config.Work.Context}, Brief: true, Quiet: true}
	return slices.ContainsFunc(s.sides, func(one *side) bool {
		return one.Run((&Trial{Text: text}).Program(), opts).IsSyntaxError()
	})
}
