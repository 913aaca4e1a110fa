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
const peerEffort = 2 * generate.Second

// A pairing is a comparison of two specs, whichever of them asks for it.
type pairing struct {
	lesser, greater string // the identities of the specs
	results         bool
}

// testPeers compares each spec with those that it names under same-language
// and same-meaning. The keys of a peer are not followed, and two specs that
// name each other are compared once. The comparisons go one after another,
// since each uses all cores.
func testPeers(subjects []*subject, opts Options) {
	// A peer that is not under test itself is checked when it is first named.
	checked := map[string]*SpecResult{}
	for _, s := range subjects {
		checked[s.id] = s.SpecResult
	}
	compared := map[pairing]bool{}
	for _, s := range subjects {
		for _, peer := range s.spec.File.Peers {
			path := s.spec.File.Resolve(peer.Path.String())
			id := spec.Identity(path)
			pair := pairing{lesser: min(s.id, id), greater: max(s.id, id), results: peer.Results}
			if compared[pair] {
				continue
			}
			compared[pair] = true
			if checked[id] == nil {
				checked[id] = checkFile(path, opts, limit.Work{Context: opts.Work.Context})
			}
			s.Cases = append(s.Cases, s.testPeer(peer, checked[id]))
		}
	}
}

// peerCaseName names the case of a comparison as the spec asks for it.
func peerCaseName(peer spec.Peer) string {
	if peer.Results {
		return "same-meaning " + peer.Path.String()
	}
	return "same-language " + peer.Path.String()
}

// testPeer compares a spec with one other. Unlike the command compare, it passes
// with a few undecided programs, whichever spec left them so.
func (s *subject) testPeer(peer spec.Peer, other *SpecResult) Case {
	c := Comparison{Specs: []*SpecResult{s.SpecResult, other}, Case: Case{Name: peerCaseName(peer)}}
	if !other.canRun() {
		d := c.Case.failf(peer.Path.Pos(), diag.BadReference, "%s has errors, so nothing can be compared with it", other.Path)
		for _, e := range other.obstacles() {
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

// obstacles returns the errors that keep a spec from running programs. A part passes its check, but has one.
func (r *SpecResult) obstacles() diag.List {
	if r.file() != nil && r.file().Part {
		return r.spec.Errors(limit.Work{})
	}
	return engine.Blocking(r.Check.Diagnostics)
}

// refusePart fails the check of a part, for the commands that need a whole definition.
func (r *SpecResult) refusePart() {
	if r.file() != nil && r.file().Part {
		r.Check.Diagnostics = r.obstacles()
		r.Check.Status = Failed
	}
}
