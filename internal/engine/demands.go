package engine

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

func (s *Spec) requires(property string) bool {
	return slices.ContainsFunc(s.File.Require, func(name diag.Text) bool { return name.String() == property })
}

// markExpected marks the findings whose code is listed under "expect". No spec can excuse a defect of langspec.
func (s *Spec) markExpected(found diag.List) {
	for i, d := range found {
		found[i].Expected = d.Code != diag.InternalError &&
			slices.ContainsFunc(s.File.Expect, func(e spec.Expectation) bool { return e.Code == d.Code })
	}
}

// checkDemands adds a finding for each entry of "require" and "expect" that is
// not met. An error in the spec, or a limit, may have ended the check before it
// found what they ask for; they are then not called unmet.
func (s *Spec) checkDemands(found *Findings) {
	broken := found.Diagnostics.HasErrors()
	cutShort := slices.ContainsFunc(found.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.Limit })
	for _, name := range s.File.Require {
		checkRequired(name, found, broken || cutShort)
	}
	s.markExpected(found.Diagnostics) // unmet-requirement may be expected too
	if !broken {
		s.checkExpected(found, cutShort)
	}
}

// checkExpected counts the findings of each code that is listed under "expect".
func (s *Spec) checkExpected(found *Findings, cutShort bool) {
	counts := map[diag.Code]int{}
	// A count of errors stays right when a later version adds warnings of the same code.
	errorCounts := map[diag.Code]int{}
	var raised []string
	for _, d := range found.Diagnostics {
		counts[d.Code]++
		if d.Severity == diag.Error {
			errorCounts[d.Code]++
		}
		raised = append(raised, string(d.Code))
	}
	for _, e := range s.File.Expect {
		switch n := counts[e.Code]; {
		case cutShort && n < max(e.Count, 1):
			found.Diagnostics.Warnf(e.Pos, diag.Limit, "%s is expected, but the check reached a limit before it could tell", e.Code)
		case n == 0:
			found.Diagnostics.Errorf(e.Pos, diag.NotRaised, "%s is expected, but the spec does not raise it", e.Code).
				Suggestion = diag.Nearest(string(e.Code), raised)
		case e.Count != 0 && n != e.Count && errorCounts[e.Code] != e.Count:
			found.Diagnostics.Errorf(e.Pos, diag.NotRaised, "the expected count of %s is %d, but the spec raises %d", e.Code, e.Count, n)
		}
	}
}

// checkRequired adds a finding unless the named property holds. If the check was
// incomplete, a property that is missing or inapplicable may only have been passed over.
func checkRequired(name diag.Text, found *Findings, incomplete bool) {
	var names []string
	for _, p := range found.Properties {
		names = append(names, p.Name)
	}
	i := slices.Index(names, name.String())
	if i < 0 {
		switch {
		case len(names) > 0:
			found.Diagnostics.Errorf(name.Pos(), diag.BadValue, "%q is not a property of this spec; its properties are %s", name, diag.Join(names, "and")).
				Suggestion = diag.Nearest(name.String(), names)
		case !incomplete:
			found.Diagnostics.Errorf(name.Pos(), diag.BadValue, "%q is required, but this kind of spec has no properties", name)
		}
		return
	}
	p := found.Properties[i]
	var d *diag.Diagnostic
	switch {
	case p.Truth == False:
		d = found.Diagnostics.Errorf(name.Pos(), diag.Unmet, "%s is required, but does not hold", name)
	case p.Truth == Undecided:
		d = found.Diagnostics.Warnf(name.Pos(), diag.Limit, "%s is required, but stayed undecided", name)
	case p.Truth == Inapplicable && !incomplete:
		d = found.Diagnostics.Errorf(name.Pos(), diag.Unmet, "%s is required, but does not apply to this spec", name)
	default:
		return
	}
	// The first line of the reason goes into the message. It stays a detail too if it has a place to show.
	d.Details = p.Reason
	if len(p.Reason) > 0 {
		d.Message += ": " + p.Reason[0].Text
		if p.Reason[0].Pos == (diag.Pos{}) {
			d.Details = p.Reason[1:]
		}
	}
}
