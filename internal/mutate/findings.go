package mutate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/suite"
)

// tally counts the mutants, and lists the survivors with their witnesses.
func (r *Report) tally(mutants []*mutant, file *spec.File) {
	slices.SortStableFunc(mutants, func(a, b *mutant) int { return diag.Compare(a.Pos, b.Pos) })
	taken := map[string]bool{}
	for _, e := range file.Examples {
		taken[strings.ToLower(e.Name)] = true
	}
	witnesses := map[string]*Witness{}
	for _, m := range mutants {
		switch m.fate {
		case untested:
			continue
		case endless:
			r.Endless++
			r.Killed++
		case killed:
			r.Killed++
		case survived:
			survivor := Survivor{Pos: m.Pos, Change: probe.Mutant{Old: m.Old, New: m.New}.Change()}
			if x := m.witness; x != nil {
				if witnesses[x.expectations] == nil {
					name := freeName(m.Pos, taken)
					witnesses[x.expectations] = &Witness{Program: x.Input.String(), Name: name, Example: name + ": " + x.expectations}
					r.Examples = append(r.Examples, witnesses[x.expectations])
				}
				survivor.Witness = witnesses[x.expectations]
			}
			r.Survivors = append(r.Survivors, survivor)
		}
		r.Mutants++
	}
}

// freeName names an example after the line that asks for it, and adds the name to those that are taken.
func freeName(pos diag.Pos, taken map[string]bool) string {
	name := fmt.Sprintf("line-%d", pos.Line())
	for n := 2; taken[name]; n++ {
		name = fmt.Sprintf("line-%d-%d", pos.Line(), n)
	}
	taken[name] = true
	return name
}

// Status is the gravest of the check, the examples and the mutants.
func (r *Report) Status() suite.Status { return max(r.Spec.Status(), r.Case().Status) }

// Reads reports whether a file is the spec, or holds the program of one of its examples.
func (r *Report) Reads(path string) bool {
	return (&suite.Result{Specs: []*suite.SpecResult{r.Spec}}).Reads(path)
}

// Case has the remarks, and a finding for each survivor. It fails if one has a witness.
func (r *Report) Case() suite.Case {
	c := r.Remarks
	c.Diagnostics = slices.Clone(c.Diagnostics)
	c.Summary = r.Summary()
	for _, s := range r.Survivors {
		if s.Witness == nil {
			c.Diagnostics.Notef(s.Pos, diag.SurvivingMutant, "no example notices the change %s, which may make no difference", s.Change)
			continue
		}
		c.Status = suite.Failed
		d := c.Diagnostics.Errorf(s.Pos, diag.SurvivingMutant, "no example notices the change %s", s.Change)
		d.Witness = &s.Witness.Program
		d.Details = []diag.Detail{{Text: "this one would: " + s.Witness.Example}}
	}
	return c
}

// Summary counts the mutants.
func (r *Report) Summary() string {
	if !r.Mutated {
		return "the spec has errors, so nothing was mutated"
	}
	witnessed := 0
	for _, s := range r.Survivors {
		if s.Witness != nil {
			witnessed++
		}
	}
	byLimit := ""
	if r.Endless > 0 {
		byLimit = fmt.Sprintf(" (%d by a limit)", r.Endless)
	}
	return fmt.Sprintf("%s: %d killed%s, %d survived with a witness, %d without", diag.Count(r.Mutants, "mutant"), r.Killed, byLimit, witnessed, len(r.Survivors)-witnessed)
}
