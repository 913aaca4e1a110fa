package suite

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// Check checks the specs that the paths name or hold. It fails only if there is none.
func Check(paths []string, opts Options) (*Result, error) {
	result, _, err := check(paths, opts, opts.Work)
	if err != nil {
		return nil, err
	}
	result.explainStop(opts.Work)
	return result, nil
}

// check finds the specs and checks them. It also returns the golden folders
// that none of those which the search found lays claim to.
func check(paths []string, opts Options, work limit.Work) (*Result, []unclaimed, error) {
	found := search(paths)
	specs := checkFiles(found.specs, opts, work)
	folders := unclaimedFolders(paths, found, specs)
	for _, u := range folders {
		path, missed := u.missedSpec(paths)
		if !missed || slices.ContainsFunc(specs, func(r *SpecResult) bool { return filepath.Clean(r.Path) == path }) {
			continue
		}
		r := checkFile(path, opts, work)
		if r.file() == nil && len(r.Check.Diagnostics) > 0 {
			first := &r.Check.Diagnostics[0]
			first.Details = append(first.Details, diag.Detail{Text: "this file has golden files in " + u.folder + "; remove them if it is not meant as a spec"})
		}
		specs = append(specs, r)
	}
	if len(specs) == 0 {
		return nil, nil, noSpecIn(paths)
	}
	return &Result{Specs: settleParts(specs, paths, opts.Strict)}, folders, nil
}

func checkFiles(files []string, opts Options, work limit.Work) []*SpecResult {
	results := make([]*SpecResult, len(files))
	describe := func(i int) string { return "checking " + files[i] }
	opts.each(len(files), describe, func(i int) { results[i] = checkFile(files[i], opts, work) })
	return results
}

// checkFile opens one spec, and checks its definition and its examples.
func checkFile(path string, opts Options, work limit.Work) *SpecResult {
	r := &SpecResult{Path: path, id: spec.Identity(path), Check: Case{Name: "check"}}
	s, err := kinds.Open(path)
	if err != nil {
		r.Check.unreadable(fileStart(path), err)
		return r
	}
	r.spec = s
	tooLate := work.Stopped() != nil
	found := s.Check(engine.CheckOptions{Work: work, LR1: opts.LR1})
	r.Properties = found.Properties
	r.Figures = found.Figures
	if file := s.File; file != nil {
		r.Kind = file.Kind
		for _, peer := range file.Peers {
			if _, err := os.Stat(file.Resolve(peer.Path.String())); err != nil {
				found.Diagnostics.Errorf(peer.Path.Pos(), diag.BadReference, "%v; the path is relative to this spec", err)
			}
		}
		checkNames(file, &found.Diagnostics)
		checkExpectedValues(file.Examples, &found.Diagnostics)
	}
	r.Check.Diagnostics = found.Diagnostics.Sorted()
	r.Check.Status = statusOf(r.Check.Diagnostics, opts.Strict)
	r.Check.NotReached = tooLate && r.Check.Status == Undecided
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
