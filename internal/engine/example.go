package engine

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// RunExample runs one of the spec's examples, with its own start, limits and
// schedule. The error is for a program file that cannot be read.
func (s *Spec) RunExample(e spec.Example, opts RunOptions) (Outcome, error) {
	if e.Start.Len() > 0 {
		other, errors := s.forExample(e)
		if other == nil {
			return Unread(errors), nil
		}
		s = other
	}
	if opts.Work.Steps == 0 {
		opts.Work.Steps = e.Steps
	}
	opts.OneSchedule = opts.OneSchedule || e.OneSchedule
	program := Program{Text: e.Input, Object: e.Object, Given: e.Given}
	if e.File == "" {
		return s.Run(program, opts), nil
	}
	var problems diag.List
	source, err := s.ReadProgram(e.File, &problems)
	if source == nil {
		return Unread(problems), err
	}
	outcome := s.runText(program, source, opts)
	if !outcome.IsSyntaxError() {
		return outcome, nil
	}
	// Whether a file ends in a line break is up to the editor that saved it, so
	// where that alone decides, the reading that the language allows is taken.
	content, optional := s.LineEnds().OtherEnding(source.Content)
	lastLine := source.Span(len(content), len(content)).Line()
	if !optional || outcome.Diagnostics[0].Pos.Line() < lastLine {
		return outcome, nil
	}
	if other := s.runText(program, diag.NewSource(source.Name, content), opts); !other.IsSyntaxError() {
		return other, nil
	}
	return outcome, nil
}

func (s *Spec) runText(program Program, source *diag.Source, opts RunOptions) Outcome {
	program.Text = source.Text()
	return s.Run(program, opts)
}

// Unread is the outcome for a program that is too large or not Unicode: nothing is known of it.
func Unread(problems diag.List) Outcome {
	return Outcome{Verdict: spec.Unknown, Diagnostics: slices.Clone(problems)}
}
