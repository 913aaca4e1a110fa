package generate

import (
	"fmt"
	"slices"
	"strings"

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
	for i, one := range s.specs {
		for _, e := range one.File.Examples {
			text, ok := s.exampleText(e, objects)
			if !ok {
				continue
			}
			t, k := &Trial{Text: text, Example: e.Name, steps: make([]int64, len(s.specs))}, key{text: text}
			if e.Given != nil && s.allTake(e.Given) {
				t.Given, k.given = &e, fmt.Sprint(expr.Data(e.Given, new(diag.List)))
			} else {
				s.seen[text] = true
			}
			if trials[k] == nil {
				t.Size = s.size(text)
				trials[k], s.examples = t, append(s.examples, t)
			}
			trials[k].steps[i] = e.Steps // a step of one spec says nothing of another's
		}
	}
}

// allTake reports whether every spec knows the names that an example gives
// values to. If one does not, those values would set the specs apart.
func (s *Search) allTake(given *spec.Node) bool {
	for _, one := range s.specs {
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
func (s *Search) exampleText(e spec.Example, objects bool) (string, bool) {
	var problems diag.List
	switch {
	case e.Object != nil:
		text := expr.Data(e.Object, &problems).String()
		return text, objects && problems == nil
	case e.File == "":
		return e.Input.String(), true
	}
	source, _ := spec.ReadText(e.File, &problems)
	if source == nil {
		return "", false
	}
	// As in a test, the final line break of a file is the editor's business.
	other, had := strings.CutSuffix(source.Content, "\n")
	if !had {
		other += "\n"
	}
	if s.someCannotParse(source.Content) && !s.someCannotParse(other) {
		return other, true
	}
	return source.Content, true
}

func (s *Search) someCannotParse(text string) bool {
	opts := engine.RunOptions{Work: limit.Work{Steps: stepsByAttempt[0], Context: s.work.Context}, Brief: true}
	return slices.ContainsFunc(s.specs, func(one *engine.Spec) bool {
		return one.Run((&Trial{Text: text}).Program(), opts).IsSyntaxError()
	})
}
