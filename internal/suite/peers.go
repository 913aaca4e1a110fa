package suite

import (
	"fmt"

	"github.com/langspec/langspec/internal/compare"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// peerEffort keeps a comparison within a test to a few seconds.
const peerEffort = 3 * generate.Second

// testPeers compares each spec with those that it names under same-language
// and same-meaning. The keys of a peer are not followed, and two specs that
// name each other are compared once.
func testPeers(subjects []*subject, opts Options) {
	type pair struct {
		first, second string
		results       bool
	}
	done := map[pair]bool{}
	checked := map[string]*SpecResult{}
	for _, s := range subjects {
		checked[s.id] = s.SpecResult
	}
	for _, s := range subjects {
		for _, peer := range s.spec.File.Peers {
			path := s.spec.File.Resolve(peer.Path.String())
			id := identity(path)
			key := pair{min(s.id, id), max(s.id, id), peer.Results}
			if done[key] {
				continue
			}
			done[key] = true
			if checked[id] == nil {
				checked[id] = checkFile(path, opts, limit.Work{Context: opts.Work.Context})
			}
			s.Cases = append(s.Cases, s.testPeer(peer, checked[id]))
		}
	}
}

// testPeer compares a spec with one other. It passes with a few undecided programs, whichever spec left them so.
func (s *subject) testPeer(peer spec.Peer, other *SpecResult) Case {
	c := Comparison{Specs: []*SpecResult{s.SpecResult, other}, Case: Case{Name: "same-language " + peer.Path.String()}}
	if peer.Results {
		c.Case.Name = "same-meaning " + peer.Path.String()
	}
	if !other.canRun() {
		d := c.Case.failf(peer.Path.Pos(), diag.BadReference, "%s has errors, so nothing can be compared with it", other.Path)
		for _, e := range engine.Blocking(other.Check.Diagnostics) {
			d.Details = append(d.Details, diag.Detail{Pos: e.Pos, Text: fmt.Sprintf("%s [%s]", e.Message, e.Code)})
		}
		return c.Case
	}
	c.run(s.opts, compare.Options{Results: peer.Results, Effort: peerEffort, Count: int(s.spec.File.Programs)})
	if c.Case.Status == Passed {
		c.Case.Diagnostics = nil // the summary has the counts
	}
	return c.Case
}
