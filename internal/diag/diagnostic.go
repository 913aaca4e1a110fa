package diag

import (
	"fmt"
	"slices"
)

// Severity says how much a finding matters.
type Severity string

// The severities, from least to most.
const (
	Note    Severity = "note"
	Warning Severity = "warning"
	Error   Severity = "error"
)

// AtLeast reports whether s matters as much as the other severity, or more.
func AtLeast(s, other Severity) bool {
	order := []Severity{Note, Warning, Error}
	return slices.Index(order, s) >= slices.Index(order, other)
}

// Diagnostic is one finding about a spec or a program.
type Diagnostic struct {
	Code     Code
	Severity Severity
	Message  string // one line, without a full stop
	Pos      Pos    // the offending word
	// SpecMessage is the part of Message that the spec wrote, as in error("...")
	// or the else of a condition, or "" if the wording is all langspec's own.
	// Only this part may go into a golden file.
	SpecMessage string
	// Suggestion is what may have been meant, shown as "did you mean".
	Suggestion string
	// Witness is a program that shows the finding. It may be the empty program.
	Witness *string
	// Details explain further: the steps of a cycle, the two readings of a phrase.
	Details []Detail
	// Diff is a unified diff, for a golden file that differs.
	Diff string
	// Expected marks a finding that the spec lists under expect: it fails nothing.
	Expected bool
}

// Detail is a line of explanation, with the position that it speaks of, if any.
type Detail struct {
	Pos  Pos
	Text string
}

// List collects diagnostics. Its methods return the new entry, valid until the
// next is added, so that the caller can fill in more.
type List []Diagnostic

// Errorf adds an error.
func (l *List) Errorf(pos Pos, code Code, format string, args ...any) *Diagnostic {
	return l.add(Error, pos, code, fmt.Sprintf(format, args...))
}

// Warnf adds a warning.
func (l *List) Warnf(pos Pos, code Code, format string, args ...any) *Diagnostic {
	return l.add(Warning, pos, code, fmt.Sprintf(format, args...))
}

// Notef adds a note.
func (l *List) Notef(pos Pos, code Code, format string, args ...any) *Diagnostic {
	return l.add(Note, pos, code, fmt.Sprintf(format, args...))
}

func (l *List) add(severity Severity, pos Pos, code Code, message string) *Diagnostic {
	*l = append(*l, Diagnostic{Code: code, Severity: severity, Message: message, Pos: pos})
	return &(*l)[len(*l)-1]
}

// HasErrors reports whether any entry is an error that is not expected.
func (l List) HasErrors() bool {
	return slices.ContainsFunc(l, func(d Diagnostic) bool { return d.Severity == Error && !d.Expected })
}

// Sorted returns the entries in the order of their positions, each once.
func (l List) Sorted() List {
	sorted := slices.Clone(l)
	slices.SortStableFunc(sorted, func(a, b Diagnostic) int { return Compare(a.Pos, b.Pos) })
	type identity struct {
		pos     Pos
		code    Code
		message string
	}
	seen := map[identity]bool{}
	return slices.DeleteFunc(sorted, func(d Diagnostic) bool {
		id := identity{d.Pos, d.Code, d.Message}
		again := seen[id]
		seen[id] = true
		return again
	})
}
