package report

import (
	"github.com/langspec/langspec/internal/conformance"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// Conformance is the report of generate --out: the tests that were written to a folder.
type Conformance struct {
	Folder string
	Tests  []conformance.Test
}

func (r Conformance) write(p *printer) {
	var programs Programs
	counts := map[spec.Verdict]int{}
	for _, t := range r.Tests {
		programs = append(programs, t.Program)
		counts[t.Outcome.Verdict]++
	}
	switch {
	case p.Format == JSON:
		programs.write(p)
	case len(programs) == 0:
		p.printf("nothing was written to %s\n", printable(r.Folder))
	default:
		p.printf("wrote %s to %s: %d accept, %d reject, %d error\n",
			diag.Count(len(programs), "program"), printable(r.Folder), counts[spec.Accept], counts[spec.Reject], counts[spec.Error])
	}
}
