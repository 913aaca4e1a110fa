package suite

import (
	"fmt"
	"sync"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
)

// A target is a part of a definition that an example may cover: a rule, or a branch inside an expression.
type target struct {
	engine.Rule
	used bool // by an example of the spec in hand
}

// branchKind is the kind of a target that is no rule.
const branchKind engine.RuleKind = "branch"

// A place identifies a target across specs. A translator's rules are loaded
// once for itself and once for each machine, so their indexes and positions differ.
type place struct {
	file         string // its identity
	line, column int
	kind         engine.RuleKind
	text         string
}

// coverage is which targets the examples of all specs under test have used.
type coverage struct {
	used       map[place]bool
	tested     map[string]bool   // by the identities of the specs
	identities map[string]string // of paths; a cache
}

// addCoverage lists, for each spec, the rules and branches that no example used.
// They fail nothing. A translator that is under test is also covered by the examples
// of its machines, and what they leave out is listed once, with the translator.
func addCoverage(subjects []*subject, jobs []*job, opts Options) {
	branches := takenBranches(jobs, subjects, opts)
	if opts.Work.Stopped() != nil {
		return
	}
	all := coverage{used: map[place]bool{}, tested: map[string]bool{}, identities: map[string]string{}}
	rules := map[*subject][]target{}
	for _, s := range subjects {
		rules[s] = s.usedRules()
		all.tested[s.id] = true
		all.add(rules[s])
		all.add(branches[s])
	}
	for _, s := range subjects {
		c := Case{Name: "coverage"}
		c.Summary = fmt.Sprintf("%d of %d rules", all.count(s, rules[s], &c.Diagnostics), len(rules[s]))
		if len(branches[s]) > 0 {
			c.Summary += fmt.Sprintf(", %d of %d branches", all.count(s, branches[s], &c.Diagnostics), len(branches[s]))
		}
		c.Diagnostics = c.Diagnostics.Sorted()
		s.Cases = append(s.Cases, c)
	}
}

// usedRules returns the rules of a spec whose examples have been run.
func (s *subject) usedRules() (rules []target) {
	for _, rule := range s.spec.Definition.Rules() {
		rules = append(rules, target{Rule: rule})
	}
	for _, c := range s.Cases {
		for _, i := range c.used {
			rules[i].used = true
		}
	}
	return rules
}

// takenBranches returns the branches of each spec. The examples are run a second
// time for this, with probes, so that their verdicts come from the definition as it always runs.
func takenBranches(jobs []*job, subjects []*subject, opts Options) map[*subject][]target {
	probed := map[*subject]*engine.Spec{}
	tables := map[*subject]*probe.Table{}
	branches := map[*subject][]target{}
	for _, s := range subjects {
		probed[s], tables[s] = s.spec.Probed()
		for _, b := range tables[s].Branches {
			branches[s] = append(branches[s], target{Rule: engine.Rule{Kind: branchKind, Pos: b.Pos, Text: b.Text}})
		}
	}

	var mu sync.Mutex
	describe := func(i int) string { return "covering " + jobs[i].Path + ": " + jobs[i].example.Name }
	opts.each(len(jobs), describe, func(i int) {
		s := jobs[i].subject
		if len(branches[s]) == 0 {
			return
		}
		record := tables[s].NewRun()
		// A program that cannot be read has failed its own case.
		_, _ = probed[s].RunExample(jobs[i].example, engine.RunOptions{Work: opts.Work, Probe: record})
		if opts.Work.Stopped() != nil { // the run may have been left behind, and still be writing
			return
		}
		mu.Lock()
		defer mu.Unlock()
		for k, b := range tables[s].Branches {
			if record.Reaches(b.Site) {
				branches[s][k].used = true
			}
		}
	})
	return branches
}

func (v coverage) placeOf(t target) place {
	path := t.Pos.File()
	if v.identities[path] == "" {
		v.identities[path] = spec.Identity(path)
	}
	return place{v.identities[path], t.Pos.Line(), t.Pos.Column(), t.Kind, t.Text}
}

func (v coverage) add(targets []target) {
	for _, t := range targets {
		if t.used {
			v.used[v.placeOf(t)] = true
		}
	}
}

// count returns how many of some targets of a spec were used, and adds a note for each of the others.
func (v coverage) count(s *subject, targets []target, notes *diag.List) (used int) {
	const longestBranch = 80
	for _, t := range targets {
		at := v.placeOf(t)
		switch {
		case v.used[at]:
			used++
		case at.file != s.id && v.tested[at.file]:
			// It is listed with its own spec.
		case t.Kind == engine.Condition:
			notes.Notef(t.Pos, diag.NotCovered, "no example makes this condition false: %s", t.Text)
		case t.Kind == branchKind:
			notes.Notef(t.Pos, diag.NotCovered, "no example takes this branch: %s", diag.Truncate(t.Text, longestBranch))
		default:
			notes.Notef(t.Pos, diag.NotCovered, "no example uses this %s: %s", t.Kind, t.Text)
		}
	}
	return used
}
