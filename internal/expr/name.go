package expr

import (
	"maps"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// name compiles a name that is not applied to arguments.
func (s *Scope) name(name *Name) Code {
	if code := s.lookUp(name); code != nil {
		return code
	}
	if function := s.library.byName[name.Text]; function != nil {
		return s.foldIfClosed(func() Code { return s.callFunction(function, name, nil) })
	}
	if builtins[name.Text] != nil || s.predicate(name) != nil {
		s.d.Errorf(name.Pos(), diag.UndefinedName, "%s has no value here; to apply it, write %[1]s(…)", name.Text)
		return mistaken(name)
	}
	return s.undefined(name)
}

// lookUp compiles a local name, one of the host's, or a selector's name. For any other it returns nil.
func (s *Scope) lookUp(name *Name) Code {
	if variable := s.locals[name.Text]; variable != nil {
		s.variables++
		return variable.read()
	}
	if s.host.Value != nil {
		if code := s.host.Value(s, name); code != nil {
			s.noteHostName(name)
			return code
		}
	}
	if selector, ok := s.Constant(name); ok {
		return constant(selector)
	}
	return nil
}

// predicate returns the host's predicate of a name, or nil.
func (s *Scope) predicate(name *Name) func(*Machine, value.Value) bool {
	if s.host.Predicate == nil {
		return nil
	}
	holds := s.host.Predicate(s, name)
	if holds != nil {
		s.noteHostName(name)
	}
	return holds
}

// noteHostName is noteHost for a name. It also tells the inference of types if that hides a built-in function.
func (s *Scope) noteHostName(name *Name) {
	s.noteHost()
	if builtins[name.Text] != nil {
		s.library.hidden[name.Text] = true
	}
}

// undefined reports a name that means nothing, with what may have been meant.
func (s *Scope) undefined(name *Name) Code {
	found := s.d.Errorf(name.Pos(), diag.UndefinedName, "%s is not defined", name.Text)
	candidates := s.ownNames()

	// In VDL, a-b is one name.
	before, after, hyphenated := strings.Cut(name.Text, "-")
	if hyphenated && (slices.Contains(candidates, before) || s.library.byName[before] != nil) {
		found.Message += "; a hyphen before a letter continues a name"
		found.Suggestion = before + " - " + after
	}

	if global := s.library.suggester.Nearest(name.Text, s.library.globalNames); global != "" {
		candidates = append(candidates, global)
	}
	if nearest := diag.Nearest(name.Text, candidates); nearest != "" {
		found.Suggestion = nearest
	}
	return mistaken(name)
}

// maxOwnNames bounds the names of scopes and hosts that are searched for
// suggestions, over a whole spec. They differ from place to place, so they have
// no index, and thousands of undefined names would take quadratic time.
const maxOwnNames = 300_000

// ownNames lists the names of the scope and of its host, until maxOwnNames is used up.
func (s *Scope) ownNames() []string {
	if s.library.ownNamesListed > maxOwnNames {
		return nil
	}
	var names []string
	for text, variable := range s.locals {
		if variable != nil {
			names = append(names, text)
		}
	}
	if s.host.Names != nil {
		names = append(names, s.host.Names()...)
	}
	s.library.ownNamesListed += len(names)
	return names
}

// globalNames lists the names that mean the same in every scope.
func (l *Library) globalNames() []string {
	return slices.Concat(slices.Collect(maps.Keys(l.byName)), slices.Collect(maps.Keys(builtins)), keywords)
}
