// Package suite finds specs, checks them, and tests their examples against
// what they expect and against their golden files. Work is spread over all
// cores; results come back in the order of the files.
package suite

import (
	"regexp"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/parallel"
	"github.com/langspec/langspec/internal/spec"
)

// Options says what a check or a test does.
type Options struct {
	// Restart, if not nil, gives each spec of a comparison another start symbol.
	Restart func(*engine.Spec) (*engine.Spec, error)
	Work    limit.Work
	LR1     bool // build the canonical LR automaton even where it is costly
	Strict  bool // warnings fail
	// Progress, if not nil, is told of each piece of work as it starts, from any goroutine.
	Progress func(done, total int, what string)

	// The rest concerns tests only.
	Update   bool
	Filter   *regexp.Regexp // of the names of examples; nil for all
	Coverage bool
	// SkipPeers leaves same-language and same-meaning not reached.
	SkipPeers bool
	// CallerSettles puts each golden file in Case.Golden, for the caller to
	// compare or update. Left-over files are dealt with as always.
	CallerSettles bool
}

// Status sums up a result. A larger one outweighs a smaller.
type Status uint8

// The statuses.
const (
	Passed     Status = iota
	Undecided         // nothing failed, but a limit was reached
	Failed            // an error in a spec, a failed example or a disagreement
	Unreadable        // a file cannot be read or written
)

// Result is what a check or a test found.
type Result struct {
	Specs []*SpecResult
	// Orphans has the golden files whose spec is gone.
	Orphans Case
}

// SpecResult is what was found about one spec.
type SpecResult struct {
	Path       string
	Kind       spec.Kind // empty if it is not known
	Properties []engine.Property
	Figures    []engine.Figure
	Check      Case
	// Cases has the examples in their order, then the tests of the spec as a whole.
	Cases []Case

	id   string // the identity of the path
	spec *engine.Spec
}

// Case is one thing that passes or fails.
type Case struct {
	Name        string
	Status      Status
	Diagnostics diag.List
	// NotReached marks a case that is undecided because the work stopped before it began.
	NotReached bool
	// Verdict and Results are set for an example, and Partial if it fails with a partial result.
	Verdict spec.Verdict
	Results []string
	Partial *string
	// Summary tells what was measured, for a comparison or coverage.
	Summary string
	// Written and Removed list the golden files that an update changed.
	Written, Removed []string
	// Golden is set under Options.CallerSettles, if the case has a golden file.
	Golden *GoldenFile

	used []int // the rules that an example used, as indexes into Rules()
}

// IsExample tells examples from the tests of a spec as a whole.
func (c Case) IsExample() bool { return c.Verdict != "" }

// Status is the gravest status of any spec.
func (r *Result) Status() Status {
	status := r.Orphans.Status
	for _, s := range r.Specs {
		status = max(status, s.Status())
	}
	return status
}

// Status is the gravest status of the check and the cases.
func (r *SpecResult) Status() Status {
	status := r.Check.Status
	for _, c := range r.Cases {
		status = max(status, c.Status)
	}
	return status
}

// file returns nil if the spec is too broken to have a kind.
func (r *SpecResult) file() *spec.File {
	if r.spec == nil {
		return nil
	}
	return r.spec.File
}

// position is the place for a finding about the spec as a whole.
func (r *SpecResult) position() diag.Pos {
	if r.file() == nil {
		return fileStart(r.Path)
	}
	return r.file().Pos
}

func (r *SpecResult) goldenFolder() string { return goldenFolder(r.Path, r.file()) }

// canRun reports whether the spec's examples can be run.
func (r *SpecResult) canRun() bool {
	return r.spec != nil && r.spec.Definition != nil && len(engine.Blocking(r.Check.Diagnostics)) == 0
}

// failf fails the case with an error.
func (c *Case) failf(pos diag.Pos, code diag.Code, format string, args ...any) *diag.Diagnostic {
	c.Status = max(c.Status, Failed)
	return c.Diagnostics.Errorf(pos, code, format, args...)
}

// unreadable fails the case because of a file.
func (c *Case) unreadable(pos diag.Pos, err error) {
	c.Status = Unreadable
	c.Diagnostics.Errorf(pos, diag.FileAccess, "%v", err)
}

// fileStart is the position for a finding about a file that is not shown.
func fileStart(path string) diag.Pos { return diag.NewSource(path, "").Span(0, 0) }

// each does n pieces of work on all cores, and reports their progress.
func (o Options) each(n int, describe func(i int) string, do func(i int)) {
	parallel.Each(n, func(i int) {
		if o.Progress != nil {
			o.Progress(i, n, describe(i))
		}
		do(i)
	})
}
