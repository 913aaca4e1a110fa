package suite

import (
	"os"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
)

// Check checks the specs that the paths name or hold. It fails only if there is none.
func Check(paths []string, opts Options) (*Result, error) {
	return check(paths, opts, opts.Work)
}

func check(paths []string, opts Options, work limit.Work) (*Result, error) {
	files, err := find(paths)
	if err != nil {
		return nil, err
	}
	return &Result{Specs: checkFiles(files, opts, work)}, nil
}

func checkFiles(files []string, opts Options, work limit.Work) []*SpecResult {
	results := make([]*SpecResult, len(files))
	opts.each(len(files), func(i int) string { return "checking " + files[i] }, func(i int) {
		results[i] = checkFile(files[i], opts, work)
	})
	return results
}

func checkFile(path string, opts Options, work limit.Work) *SpecResult {
	r := &SpecResult{Path: path, id: identity(path), Check: Case{Name: "check"}}
	var err error
	if r.spec, err = kinds.Open(path); err != nil {
		r.Check.unreadable(fileStart(path), err)
		return r
	}
	found := r.spec.Check(engine.CheckOptions{Work: work, LR1: opts.LR1})
	r.Properties, r.Figures = found.Properties, found.Figures
	if file := r.spec.File; file != nil {
		r.Kind = file.Kind
		for _, peer := range file.Peers {
			if _, err := os.Stat(file.Resolve(peer.Path.String())); err != nil {
				found.Diagnostics.Errorf(peer.Path.Pos(), diag.BadReference, "%v; the path is relative to this spec", err)
			}
		}
		checkNames(file.Examples, &found.Diagnostics)
		checkExpectedValues(file.Examples, &found.Diagnostics)
	}
	r.Check.Diagnostics = found.Diagnostics.Sorted()
	r.Check.Status = statusOf(r.Check.Diagnostics, opts.Strict)
	return r
}

// statusOf weighs the findings of a check.
func statusOf(found diag.List, strict bool) Status {
	status := Passed
	for _, d := range found {
		switch {
		case d.Expected:
		case d.Severity == diag.Error, strict && d.Severity == diag.Warning:
			return Failed
		case d.Code == diag.Limit:
			status = Undecided
		}
	}
	return status
}
