package suite

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// settleParts leaves out each part that another of the specs includes, since
// its findings come with that spec. Any other part has had only its YAML
// checked, and says so: with a note if it was asked for by name, as a
// pre-commit hook does, and with a warning if its folder holds no spec that uses it.
func settleParts(specs []*SpecResult, paths []string, strict bool) []*SpecResult {
	isPart := func(r *SpecResult) bool { return r.file() != nil && r.file().Part }
	if !slices.ContainsFunc(specs, isPart) {
		return specs
	}
	included := map[string]bool{}
	for _, r := range specs {
		if r.spec != nil && !isPart(r) {
			for _, source := range r.spec.Sources() {
				included[spec.Identity(source.Name)] = true
			}
		}
	}
	specs = slices.DeleteFunc(specs, func(r *SpecResult) bool { return isPart(r) && included[r.id] })
	for _, r := range specs {
		if !isPart(r) {
			continue
		}
		d := r.Check.Diagnostics.Warnf(r.file().Root.Get("part").Pos, diag.UnusedPart, "only the YAML of this part was checked, since none of the specs in hand includes it")
		if slices.Contains(paths, r.Path) {
			d.Severity = diag.Note
		}
		r.Check.Status = max(r.Check.Status, statusOf(r.Check.Diagnostics, strict))
	}
	return specs
}
