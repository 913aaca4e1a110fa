package generate

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// Omission is an example that is not tried.
type Omission struct {
	Example string
	Reason  string // a clause that can follow "since"
}

// Omitted lists the examples that the search cannot try.
func (s *Search) Omitted() []Omission { return s.omitted }

// addExamples queues the examples of all the specs, once each.
func (s *Search) addExamples(objects bool) {
	type key struct{ text, given string }
	trials := map[key]*Trial{}
	for _, owner := range s.sides {
		for _, e := range owner.File.Examples {
			text, obstacle := s.exampleText(owner, e, objects)
			if obstacle != "" {
				s.omitted = append(s.omitted, Omission{e.Name, obstacle})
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

// exampleText returns the program of an example, or else the reason why it has none to try.
func (s *Search) exampleText(owner *side, e spec.Example, objects bool) (text, obstacle string) {
	const unreadable = "the program cannot be read; langspec test says why"
	var problems diag.List
	switch {
	case e.Start.Len() > 0:
		return "", "a phrase of another start symbol is no program"
	case e.Object != nil && !objects:
		return "", "an object is no program text"
	case e.Object != nil:
		text = expr.Data(e.Object, &problems).String()
		if problems != nil {
			return "", unreadable
		}
		return text, ""
	case e.File == "":
		return e.Input.String(), ""
	}
	source, _ := owner.ReadProgram(e.File, &problems)
	if source == nil {
		return "", unreadable
	}
	// As in a test, the final line break of a file is the editor's business.
	other, optional := owner.LineEnds().OtherEnding(source.Content)
	if optional && s.someCannotParse(source.Content) && !s.someCannotParse(other) {
		return other, ""
	}
	return source.Content, ""
}

func (s *Search) someCannotParse(text string) bool {
	opts := engine.RunOptions{Work: limit.Work{Steps: firstParsingSteps, Context: s.config.Work.Context}, Brief: true, Quiet: true}
	return slices.ContainsFunc(s.sides, func(one *side) bool {
		return one.Run((&Trial{Text: text}).Program(), opts).IsSyntaxError()
	})
}
