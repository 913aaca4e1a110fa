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

// A subject is a spec under test.
type subject struct {
	*SpecResult
	opts   Options
	folder string // of its golden files
}

// Test checks the specs that the paths name or hold, and tests those that can
// run. It fails only if there is no spec, or no example that the filter takes.
//
// Each phase works on all specs at once, so that the cores are kept busy even
// if one spec has most of the examples.
func Test(paths []string, opts Options) (*Result, error) {
	// A number of steps is meant for the examples; a check has limits of its own.
	result, folders, err := check(paths, opts, limit.Work{Context: opts.Work.Context})
	if err != nil {
		return nil, err
	}
	subjects := claimFolders(result.Specs, opts)

	jobs := planJobs(subjects, opts)
	if opts.Filter != nil && len(jobs) == 0 && result.Status() < Failed {
		return nil, fmt.Errorf("no example has a name that matches %q", opts.Filter)
	}
	runJobs(jobs, opts)

	// With a filter, only the examples are tested.
	whole := opts.Filter == nil
	if whole {
		describe := func(i int) string { return "finishing " + subjects[i].Path }
		opts.each(len(subjects), describe, func(i int) { subjects[i].testFolder() })
	}
	if opts.Coverage && opts.Work.Stopped() == nil {
		addCoverage(subjects, jobs, opts)
	}
	if whole {
		result.Orphans.Name = "golden files without a spec"
		if opts.Work.Stopped() == nil {
			testOrphans(&result.Orphans, folders, opts.Update)
			if opts.SkipPeers {
				skipPeers(subjects)
			} else {
				testPeers(subjects, opts)
			}
		} else {
			skipPeers(subjects)
			result.Orphans = notReached(result.Orphans.Name)
		}
	}
	if opts.Work.Stopped() != nil {
		result.explainStop(opts.Work)
	}
	return result, nil
}

// TestExamples checks one spec and tests its examples, but not the spec as a
// whole. The cases are in the order of the examples. The spec is returned too,
// or nil if it cannot run them.
func TestExamples(path string, opts Options) (*SpecResult, *engine.Spec, error) {
	if isFolder(path) {
		return nil, nil, fmt.Errorf("%s is a folder; name one spec", path)
	}
	r := checkFile(path, opts, limit.Work{Context: opts.Work.Context})
	r.refusePart()
	subjects := claimFolders([]*SpecResult{r}, opts)
	if len(subjects) == 0 {
		return r, nil, nil
	}
	runJobs(planJobs(subjects, opts), opts)
	if opts.Work.Stopped() != nil {
		(&Result{Specs: []*SpecResult{r}}).explainStop(opts.Work)
	}
	return r, r.spec, nil
}

// A job is an example that is to be run.
type job struct {
	*subject
	example spec.Example
	index   int // of its case in subject.Cases
	// namesake is the first example of the spec with this name, if this is not
	// it. Both have one golden file, which is the namesake's to settle.
	namesake *job
	golden   string // what the golden file should hold; empty unless the example has passed
}

// planJobs makes a job and an empty case for each example that the filter takes.
func planJobs(subjects []*subject, opts Options) []*job {
	var jobs []*job
	for _, s := range subjects {
		first := map[string]*job{}
		for _, e := range s.spec.File.Examples {
			if opts.Filter != nil && !opts.Filter.MatchString(e.Name) {
				continue
			}
			j := &job{subject: s, example: e, index: len(s.Cases), namesake: first[e.Name]}
			if j.namesake == nil {
				first[e.Name] = j
			}
			jobs = append(jobs, j)
			s.Cases = append(s.Cases, Case{})
		}
	}
	return jobs
}

// runJobs runs the examples on all cores, and fills in their cases.
func runJobs(jobs []*job, opts Options) {
	describe := func(i int) string { return "running " + jobs[i].Path + ": " + jobs[i].example.Name }
	opts.each(len(jobs), describe, func(i int) { jobs[i].run() })
	for _, j := range jobs {
		if j.namesake != nil && j.golden != "" && j.namesake.golden != "" && j.golden != j.namesake.golden {
			j.Cases[j.index].failf(j.example.Pos, diag.NameClash, "two examples are named %q, and they differ in what their one golden file should hold; rename this one, or the one in line %d",
				j.example.Name, j.namesake.example.Pos.Line())
		}
	}
}

func (j *job) run() {
	e, c := j.example, &j.Cases[j.index]
	if j.opts.Work.Stopped() != nil {
		*c = notReached(e.Name)
		c.Verdict = spec.Unknown
		return
	}
	judged := Judge(j.spec, e, engine.RunOptions{Work: j.opts.Work, Cover: j.opts.Coverage})
	*c = judged.Case
	golden := judged.Golden
	if golden == "" || !keepsGoldenFiles(j.file()) {
		return
	}
	j.golden = golden
	if j.namesake == nil {
		j.settle(c, e.Pos, fmt.Sprintf("example %q", e.Name), filepath.Join(j.folder, fileName(e.Name)), golden)
	}
}

// testFolder adds the case for the golden files that are no example's.
func (s *subject) testFolder() {
	if !keepsGoldenFiles(s.file()) {
		return
	}
	c := Case{Name: "golden files"}
	if s.opts.Work.Stopped() != nil {
		s.Cases = append(s.Cases, notReached(c.Name))
		return
	}
	s.testProperties(&c)
	s.testLeftOvers(&c)
	s.Cases = append(s.Cases, c)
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
