package engine

import "github.com/langspec/langspec/internal/probe"

// Prober is a Definition that has expressions to look into.
type Prober interface {
	// Probed compiles the definition again, with probes, and adds their sites to
	// the table. Every run of the copy needs RunOptions.Probe.
	Probed(*probe.Table) Definition
}

// Probed returns a copy of the spec whose runs fill RunOptions.Probe and obey
// its switch, and the table of its sites, branches and mutants. The table is the
// same each time, and empty for a kind without expressions. The spec must be free of Errors.
func (s *Spec) Probed() (*Spec, *probe.Table) {
	probed := *s
	probed.restarts = newRestarts()
	probed.probes = &probe.Table{}
	if prober, ok := s.Definition.(Prober); ok {
		probed.Definition = prober.Probed(probed.probes)
	}
	return &probed, probed.probes
}
