package engine

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
)

// Spec is a spec file with its definition. It adds to a formalism's answers
// what all kinds share: require, expect, limits, and recovery from panics.
type Spec struct {
	Path string
	// File is nil if the file is too broken to have a kind. Definition is nil
	// then too, and for a part, and if an included file could not be taken.
	File       *spec.File
	Definition Definition

	loaders    Loaders
	translator *Spec        // the spec that reads this one's programs, if any
	problems   diag.List    // of reading the file
	probes     *probe.Table // nil unless it comes from Probed
	restarts   *restarts
}

// Open loads a spec. The error is for a file that cannot be read; every other mistake comes out of Check.
func (l Loaders) Open(files spec.Files, path string) (*Spec, error) {
	s, err := l.read(files, path)
	if err != nil {
		return nil, err
	}
	s.define()
	return s, nil
}

// Parse is Open for a source that has been read.
func (l Loaders) Parse(source *diag.Source) *Spec {
	s := &Spec{Path: source.Name, loaders: l}
	s.File = spec.Parse(source, &s.problems)
	s.define()
	return s
}

// read returns a spec that has its file, but no definition yet.
func (l Loaders) read(files spec.Files, path string) (s *Spec, err error) {
	s = &Spec{Path: path, loaders: l}
	s.File, err = files.Read(path, &s.problems)
	return s, err
}

// define has the formalism of the file's kind build the definition.
func (s *Spec) define() {
	if s.File == nil || s.File.Part || s.File.Incomplete {
		return
	}
	s.restarts = newRestarts()
	load := s.loaders[s.File.Kind]
	definition, failure := guard(s, limit.Work{}, func() Definition { return load(s.File, s.open) })
	s.Definition = definition
	for i := range failure {
		failure[i].Severity = diag.Error // even a limit, since nothing can be run without a definition
	}
	s.problems = append(s.problems, failure...)
}

// open is the Opener of s. The kind is tested before the other spec is
// defined, so specs that name each other end here.
func (s *Spec) open(path diag.Text, kind spec.Kind, d *diag.List) Definition {
	other, err := s.loaders.read(s.File.Files, s.File.Locate(path))
	if err != nil {
		d.Errorf(path.Pos(), diag.BadReference, "%v; the path is relative to this spec", err)
		return nil
	}
	if other.File != nil && other.File.Kind != kind {
		d.Errorf(path.Pos(), diag.BadReference, "%s is of kind %s, but a spec of kind %s is needed here", other.Path, other.File.Kind, kind)
		return nil
	}
	other.define()
	if errors := other.Errors(limit.Work{}); len(errors) > 0 {
		*d = append(*d, errors...)
		return nil
	}
	if s.File.Kind == spec.VDL && kind == spec.AttributeGrammar {
		s.translator = other
	}
	return other.Definition
}

// Check returns every finding about the spec, in the order of the file, with the expected ones marked.
func (s *Spec) Check(opts CheckOptions) Findings {
	var found Findings
	if s.Definition != nil {
		if !opts.ErrorsOnly && s.requires(string(LR1)) {
			opts.LR1 = true // or a costly automaton would leave the requirement undecided
		}
		var failure diag.List
		found, failure = guard(s, opts.Work, func() Findings { return s.Definition.Check(opts) })
		found.Diagnostics = slices.Concat(s.withoutEffectsOfBadYAML(found.Diagnostics), failure)
	}
	found.Diagnostics = slices.Concat(s.problems, found.Diagnostics).Sorted()
	if s.File == nil {
		return found
	}
	s.File.Blame(found.Diagnostics)
	s.markExpected(found.Diagnostics)
	if !opts.ErrorsOnly {
		if s.Definition != nil && len(Blocking(found.Diagnostics)) == 0 {
			found.Diagnostics = append(found.Diagnostics, s.checkStarts()...)
		}
		s.checkDemands(&found)
		found.Diagnostics = found.Diagnostics.Sorted()
	}
	return found
}

// Errors returns the findings that keep the spec from running programs.
func (s *Spec) Errors(work limit.Work) diag.List {
	found := s.Check(CheckOptions{Work: limit.Work{Context: work.Context}, ErrorsOnly: true})
	if s.File != nil && s.File.Part {
		found.Diagnostics.Errorf(s.File.Root.Get("part").Pos, diag.BadReference, "%s is only a part of a definition; use a spec that includes it", s.Path)
	}
	return Blocking(found.Diagnostics)
}

// Blocking picks from the findings of a check those that keep programs from
// running. An unmet "require" or "expect" does not: the definition itself is sound.
func Blocking(found diag.List) diag.List {
	return slices.DeleteFunc(slices.Clone(found), func(d diag.Diagnostic) bool {
		return d.Severity != diag.Error || d.Expected || d.Code == diag.Unmet || d.Code == diag.NotRaised
	})
}

// withoutEffectsOfBadYAML drops a formalism's findings on the lines whose YAML is already at fault.
func (s *Spec) withoutEffectsOfBadYAML(found diag.List) diag.List {
	type line struct {
		file   string
		number int
	}
	lineOf := func(d diag.Diagnostic) line { return line{d.Pos.File(), d.Pos.Line()} }
	faulty := map[line]bool{}
	for _, p := range s.problems {
		if p.Code == diag.YAMLSyntax || p.Code == diag.RepeatedKey {
			faulty[lineOf(p)] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(found), func(d diag.Diagnostic) bool { return faulty[lineOf(d)] })
}

// Run gives a program its verdict. The spec must be free of Errors.
func (s *Spec) Run(program Program, opts RunOptions) Outcome {
	if s.Definition == nil {
		return Outcome{Verdict: spec.Error, Diagnostics: s.problems}
	}
	if opts.Work.Steps == 0 {
		opts.Work.Steps = s.File.Steps
	}
	if opts.Probe == nil && s.probes != nil {
		opts.Probe = s.probes.NewRun()
	}
	outcome, failure := guard(s, opts.Work, func() Outcome { return s.Definition.Run(program, opts) })
	if failure != nil {
		return Outcome{Verdict: spec.Unknown, Diagnostics: failure}
	}
	// Blame adds remarks about YAML in place, and the formalism may share its list between runs.
	outcome.Diagnostics = slices.Clone(outcome.Diagnostics)
	s.File.Blame(outcome.Diagnostics)
	return outcome
}

// Sources returns all the files of the definition, those of its translator included.
func (s *Spec) Sources() []*diag.Source {
	if s.File == nil {
		return nil
	}
	sources := s.File.Sources()
	if s.translator != nil {
		sources = append(sources, s.translator.Sources()...)
	}
	return sources
}
