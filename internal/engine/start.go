package engine

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// Restartable is a Definition that can tell whether the start which it was loaded with is the spec's own.
type Restartable interface {
	HasOwnStart() bool
}

// restarts keeps the specs for the other start symbols of one, since many examples may share a start.
type restarts struct {
	mutex  sync.Mutex
	byName map[string]func() (*Spec, diag.List)
}

// From returns the spec for the phrases of another symbol, or else the errors
// that this gives. Its examples are those with that start. The spec must be free of Errors.
func (s *Spec) From(start diag.Text) (*Spec, diag.List) {
	if s.File.Kind == spec.VDL {
		var errors diag.List
		errors.Errorf(start.Pos(), diag.BadValue, "a VDL machine runs whole programs, so it has no other start symbol")
		return nil, errors
	}
	other := &Spec{Path: s.Path, File: s.File.From(start), loaders: s.loaders}
	other.define()
	if errors := other.Errors(limit.Work{}); len(errors) > 0 {
		return nil, errors
	}
	restartable, canTell := other.Definition.(Restartable)
	isOwn := canTell && restartable.HasOwnStart()
	other.File.Examples = nil
	for _, e := range s.File.Examples {
		if e.Start.String() == start.String() || isOwn && e.Start.Len() == 0 {
			e.Start = diag.Text{}
			other.File.Examples = append(other.File.Examples, e)
		}
	}
	if s.probes != nil { // the rules are compiled in the same order, so their sites have the same numbers
		other, _ = other.Probed()
	}
	return other, nil
}

// forExample is From for the start of an example. Each start is loaded once.
func (s *Spec) forExample(e spec.Example) (*Spec, diag.List) {
	if s.restarts == nil {
		return s.From(e.Start)
	}
	s.restarts.mutex.Lock()
	load := s.restarts.byName[e.Start.String()]
	if load == nil {
		// The errors point at the first example with this start, whichever is run first.
		first := slices.IndexFunc(s.File.Examples, func(other spec.Example) bool { return other.Start.String() == e.Start.String() })
		if first >= 0 {
			e = s.File.Examples[first]
		}
		load = sync.OnceValues(func() (*Spec, diag.List) { return s.From(e.Start) })
		s.restarts.byName[e.Start.String()] = load
	}
	s.restarts.mutex.Unlock()
	return load()
}

func newRestarts() *restarts { return &restarts{byName: map[string]func() (*Spec, diag.List){}} }

// checkStarts returns the errors in the start symbols of the examples.
func (s *Spec) checkStarts() (found diag.List) {
	checked := map[string]bool{"": true}
	for _, e := range s.File.Examples {
		if !checked[e.Start.String()] {
			checked[e.Start.String()] = true
			_, errors := s.forExample(e)
			found = append(found, errors...)
		}
	}
	return found
}

// FromNamed is From for a start that is not written in the spec, such as that of a flag.
func (s *Spec) FromNamed(name string) (*Spec, error) {
	start := diag.NewText("<start>", name).Trim()
	if start.Len() == 0 {
		return nil, errors.New("it needs the name of a symbol")
	}
	other, found := s.From(start)
	switch {
	case other != nil:
		return other, nil
	case found[0].Suggestion != "":
		return nil, fmt.Errorf("in %s, %s; did you mean %s?", s.Path, found[0].Message, found[0].Suggestion)
	}
	return nil, fmt.Errorf("in %s, %s", s.Path, found[0].Message)
}
