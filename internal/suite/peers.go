package suite

import (
	"fmt"

	"github.com/langspec/langspec/internal/compare"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// undecidedShare says how many of a comparison's programs may stay undecided in
// a test that passes: one in this many. Any language with loops has generated
// programs that never end, and could otherwise never pass.
const undecidedShare = 10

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
			if done[key] = true; checked[id] == nil {
				checked[id] = checkFile(path, opts, limit.Work{Context: opts.Work.Context})
			}
			s.Cases = append(s.Cases, s.testPeer(peer, checked[id]))
		}
	}
}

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
	c.run(s.opts, compare.Options{Results: peer.Results})
	if c.Undecided*undecidedShare > c.Programs {
		c.Case.Status = max(c.Case.Status, Undecided)
	}
	if c.Case.Status == Passed {
		c.Case.Diagnostics = nil // the summary has the counts
	}
	return c.Case
}
