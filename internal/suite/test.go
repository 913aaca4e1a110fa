package suite

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// A Store takes the content that each golden file should have, in place of the
// files themselves. It may be called from several goroutines at once.
type Store func(path, content string)

// Test checks the specs that the paths name or hold, and tests those that can
// run. It fails only if there is no spec, or no example that the filter takes.
func Test(paths []string, opts Options) (*Result, error) {
	return test(paths, opts, nil)
}

// Record is Test with the golden files handed to a store, and none read or written.
func Record(paths []string, store Store) (*Result, error) {
	return test(paths, Options{}, store)
}

// A subject is a spec under test.
type subject struct {
	*SpecResult
	opts   Options
	store  Store
	folder string // of its golden files
}

func test(paths []string, opts Options, store Store) (*Result, error) {
	// A number of steps is meant for the examples; a check has limits of its own.
	result, err := check(paths, opts, limit.Work{Context: opts.Work.Context})
	if err != nil {
		return nil, err
	}
	type job struct {
		*subject
		example spec.Example
		index   int
	}
	var jobs []job
	subjects := claimFolders(result.Specs, opts, store)
	for _, s := range subjects {
		for _, e := range s.spec.File.Examples {
			if opts.Filter == nil || opts.Filter.MatchString(e.Name) {
				jobs = append(jobs, job{s, e, len(s.Cases)})
				s.Cases = append(s.Cases, Case{Name: e.Name})
			}
		}
	}
	if opts.Filter != nil && len(jobs) == 0 && result.Status() < Failed {
		return nil, fmt.Errorf("no example has a name that matches %q", opts.Filter)
	}
	opts.each(len(jobs), func(i int) string { return "running " + jobs[i].Path + ": " + jobs[i].example.Name }, func(i int) {
		jobs[i].testExample(jobs[i].example, jobs[i].index)
	})
	if opts.Filter == nil {
		opts.each(len(subjects), func(i int) string { return "finishing " + subjects[i].Path }, func(i int) {
			subjects[i].testFolder()
		})
	}
	if opts.Coverage {
		addCoverage(subjects)
	}
	if opts.Filter == nil && store == nil {
		testPeers(subjects, opts)
		result.Orphans = findOrphans(paths, result.Specs, opts)
	}
	return result, nil
}

// canRun reports whether the spec's examples can be run.
func (r *SpecResult) canRun() bool {
	return r.spec != nil && r.spec.Definition != nil && len(engine.Blocking(r.Check.Diagnostics)) == 0
}

func (s *subject) testExample(e spec.Example, index int) {
	c, content := TestExample(s.spec, e, s.opts)
	if content != "" && !s.spec.File.Record.Nothing {
		s.settle(&c, e.Pos, fmt.Sprintf("example %q", e.Name), filepath.Join(s.folder, fileName(e.Name)), content)
	}
	s.Cases[index] = c
}

// StatusOfRun weighs the outcome of one program.
func StatusOfRun(o engine.Outcome) Status {
	has := func(code diag.Code) bool {
		return slices.ContainsFunc(o.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == code })
	}
	switch {
	case o.Verdict == spec.Accept:
		return Passed
	case o.Verdict != spec.Unknown || has(diag.InternalError):
		return Failed
	case has(diag.Encoding):
		return Unreadable
	}
	return Undecided
}

// testFolder adds the case for the golden files that are no example's.
func (s *subject) testFolder() {
	if s.spec.File.Record.Nothing {
		return
	}
	c := Case{Name: "golden files"}
	s.testProperties(&c)
	if s.store == nil {
		s.testLeftOvers(&c)
	}
	s.Cases = append(s.Cases, c)
}
