package suite

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// After an interrupt or a time-out, each case that has not begun is undecided.
// There may be thousands, so one warning speaks for them all.

func notReached(name string) Case { return Case{Name: name, Status: Undecided, NotReached: true} }

// skipPeers adds the cases of the comparisons, as not reached.
func skipPeers(subjects []*subject) {
	for _, s := range subjects {
		for _, peer := range s.spec.File.Peers {
			s.Cases = append(s.Cases, notReached(peerCaseName(peer)))
		}
	}
}

// explainStop puts the one warning on the first case that was not reached.
func (r *Result) explainStop(work limit.Work) {
	var first *Case
	var pos diag.Pos
	specs, examples := 0, 0
	for _, s := range r.Specs {
		if s.Check.NotReached {
			specs++
			s.Check.Diagnostics = slices.DeleteFunc(s.Check.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.Limit })
			if first == nil {
				first, pos = &s.Check, s.position()
			}
		}
		for i, c := range s.Cases {
			if c.NotReached && c.IsExample() {
				examples++
			}
			if c.NotReached && first == nil {
				first, pos = &s.Cases[i], s.position()
			}
		}
	}
	if first == nil && r.Orphans.NotReached {
		first, pos = &r.Orphans, r.Specs[0].position()
	}
	if first == nil {
		return
	}

	var left []string
	if specs > 0 {
		left = append(left, diag.Count(specs, "spec")+" not checked")
	}
	if examples > 0 {
		left = append(left, diag.Count(examples, "example")+" not run")
	}
	d := first.Diagnostics.Warnf(pos, diag.Limit, "%v", work.Stopped())
	if len(left) > 0 {
		d.Message += fmt.Sprintf(" (%s)", diag.Join(left, "and"))
	}
}

// NotReached reports whether the work stopped before anything was found about
// the spec, so that a report need only count it.
func (r *SpecResult) NotReached() bool {
	hasNews := func(c Case) bool { return !c.NotReached || len(c.Diagnostics) > 0 }
	checkHasNews := len(r.Check.Diagnostics) > 0 || !r.Check.NotReached && len(r.Cases) == 0
	return r.Status() == Undecided && !checkHasNews && !slices.ContainsFunc(r.Cases, hasNews)
}
