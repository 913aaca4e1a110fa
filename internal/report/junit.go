package report

import (
	"encoding/xml"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/suite"
)

type (
	junitCounts struct {
		Name     string `xml:"name,attr"`
		Tests    int    `xml:"tests,attr"`
		Failures int    `xml:"failures,attr"`
		Errors   int    `xml:"errors,attr"`
		Skipped  int    `xml:"skipped,attr"`
	}
	junitSuites struct {
		XMLName xml.Name `xml:"testsuites"`
		junitCounts
		Suites []junitSuite `xml:"testsuite"`
	}
	junitSuite struct {
		junitCounts
		Cases []junitCase `xml:"testcase"`
	}
	junitCase struct {
		Name    string        `xml:"name,attr"`
		Class   string        `xml:"classname,attr"`
		Failure *junitProblem `xml:"failure"`
		Error   *junitProblem `xml:"error"`
		Skipped *junitProblem `xml:"skipped"`
		Output  string        `xml:"system-out,omitempty"`
	}
	junitProblem struct {
		Message string    `xml:"message,attr"`
		Type    diag.Code `xml:"type,attr,omitempty"`
		Text    string    `xml:",chardata"`
	}
)

func (n *junitCounts) add(status suite.Status) {
	n.Tests++
	switch status {
	case suite.Failed:
		n.Failures++
	case suite.Unreadable:
		n.Errors++
	case suite.Undecided:
		n.Skipped++
	}
}

// junit writes a test suite for each group. An undecided case counts as skipped.
func (p *printer) junit(groups []group) {
	all := junitSuites{junitCounts: junitCounts{Name: "langspec"}}
	for _, g := range groups {
		s := junitSuite{junitCounts: junitCounts{Name: g.name}}
		for _, c := range g.cases {
			all.add(c.Status)
			s.add(c.Status)
			s.Cases = append(s.Cases, p.junitCase(g.name, c))
		}
		all.Suites = append(all.Suites, s)
	}
	p.WriteString(xml.Header)
	encoder := xml.NewEncoder(p)
	encoder.Indent("", "  ")
	_ = encoder.Encode(all) // plain data cannot fail to encode, and the printer keeps a write error
	p.println("")
}

func (p *printer) junitCase(class string, c suite.Case) junitCase {
	text := plainText(c.Diagnostics, p.Level)
	problem := &junitProblem{Message: c.Summary, Text: text}
	if len(c.Diagnostics) > 0 {
		d := c.Diagnostics[max(slices.IndexFunc(c.Diagnostics, func(d diag.Diagnostic) bool { return ciSeverity(d) == diag.Error }), 0)]
		problem.Message, problem.Type = d.Message, d.Code
	}
	j := junitCase{Name: c.Name, Class: class}
	switch c.Status {
	case suite.Failed:
		j.Failure = problem
	case suite.Unreadable:
		j.Error = problem
	case suite.Undecided:
		j.Skipped, problem.Type = problem, ""
	default:
		j.Output = text
	}
	return j
}
