// Package report turns findings into text, JSON, GitHub annotations, SARIF,
// JUnit XML, HTML, SVG and DOT. No other package formats them.
package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/suite"
)

// Format is a value of --format.
type Format string

// The formats. Each command takes some of them.
const (
	Text     Format = "text"
	JSON     Format = "json"
	GitHub   Format = "github"
	SARIF    Format = "sarif"
	JUnit    Format = "junit"
	HTML     Format = "html"
	SVG      Format = "svg"
	DOT      Format = "dot"
	Markdown Format = "markdown"
)

// Style says how a report is written.
type Style struct {
	Format  Format
	Colour  bool
	Level   diag.Severity // the lowest severity shown
	Version string        // of langspec, for the formats that name their tool
}

// Report is anything that a command prints.
type Report interface{ write(*printer) }

// Write writes a report.
func Write(w io.Writer, style Style, r Report) error {
	p := &printer{Writer: bufio.NewWriterSize(w, 64<<10), Style: style}
	r.write(p)
	if style.Format == GitHub {
		p.githubLog(r)
	}
	return p.Flush()
}

// printer keeps the first error of its writer, so that Flush alone needs checking.
type printer struct {
	*bufio.Writer
	Style
}

func (p *printer) printf(format string, args ...any) { fmt.Fprintf(p, format, args...) }

func (p *printer) println(line string) {
	p.WriteString(line)
	p.WriteByte('\n')
}

// shown returns the diagnostics whose severity is at least that of --level.
func (p *printer) shown(found diag.List) diag.List {
	return slices.DeleteFunc(slices.Clone(found), func(d diag.Diagnostic) bool { return !diag.AtLeast(d.Severity, p.Level) })
}

// A group is what the formats for CI know of a spec or a comparison: cases that pass or fail.
type group struct {
	name  string
	cases []suite.Case
}

// writeForCI writes groups if the format is one for CI, and reports whether it was.
func (p *printer) writeForCI(groups []group) bool {
	switch p.Format {
	case GitHub:
		p.github(groups)
	case SARIF:
		p.sarif(groups)
	case JUnit:
		p.junit(groups)
	default:
		return false
	}
	return true
}

// findings returns the diagnostics of all cases that are shown.
func (p *printer) findings(groups []group) diag.List {
	var all diag.List
	for _, g := range groups {
		for _, c := range g.cases {
			all = append(all, p.shown(c.Diagnostics)...)
		}
	}
	return all
}
