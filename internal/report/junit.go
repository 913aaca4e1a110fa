package report

import (
	"encoding/xml"
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/suite"
)

// The elements of a JUnit report, as the schema of Jenkins's xUnit plugin
// (junit-10.xsd) allows them. It has "skipped" on a suite, but not on the root.
type (
	junitCounts struct {
		Name     string `xml:"name,attr"`
		Tests    int    `xml:"tests,attr"`
		Failures int    `xml:"failures,attr"`
		Errors   int    `xml:"errors,attr"`
	}
	junitSuites struct {
		XMLName xml.Name `xml:"testsuites"`
		junitCounts
		Suites []junitSuite `xml:"testsuite"`
	}
	junitSuite struct {
		junitCounts
		Skipped int         `xml:"skipped,attr"`
		Cases   []junitCase `xml:"testcase"`
	}
	junitCase struct {
		junitID
		Failure *junitProblem `xml:"failure"`
		Error   *junitProblem `xml:"error"`
		Skipped *junitProblem `xml:"skipped"`
		Output  string        `xml:"system-out,omitempty"`
	}
	// junitID is what CI systems tell test cases apart by.
	junitID struct {
		Name  string `xml:"name,attr"`
		Class string `xml:"classname,attr"`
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
	}
}

// junitIDs counts how often each ID has been asked for.
type junitIDs map[junitID]int

// unique returns an ID that no earlier case has: "check", then "check (2)".
// GitLab shows only the first case of a name, which could hide a failure.
func (asked junitIDs) unique(class, name string) junitID {
	// Names that differ only in characters that XML cannot hold would be written alike.
	id := junitID{Name: xmlCharacters(name), Class: xmlCharacters(class)}
	for asked[id]++; asked[id] > 1; asked[id]++ {
		id.Name = fmt.Sprintf("%s (%d)", id.Name, asked[id])
	}
	return id
}

// junit writes a test suite for each group. An undecided case counts as skipped.
func (p *printer) junit(groups []group) {
	all := junitSuites{junitCounts: junitCounts{Name: "langspec"}}
	ids := junitIDs{}
	for _, g := range groups {
		s := junitSuite{junitCounts: junitCounts{Name: g.name}}
		for _, c := range g.cases {
			all.add(c.Status)
			s.add(c.Status)
			if c.Status == suite.Undecided {
				s.Skipped++
			}
			s.Cases = append(s.Cases, p.junitCase(ids.unique(g.name, c.Name), c))
		}
		all.Suites = append(all.Suites, s)
	}
	p.WriteString(xml.Header)
	encoder := xml.NewEncoder(p)
	encoder.Indent("", "  ")
	_ = encoder.Encode(all) // plain data cannot fail to encode, and the printer keeps a write error
	p.println("")
}

// junitCase gives a case all its findings as text. The message is that of its
// first error, or else of its first finding.
func (p *printer) junitCase(id junitID, c suite.Case) junitCase {
	text := plainText(c.Diagnostics, p.Level)
	problem := &junitProblem{Message: c.Summary, Text: text}
	if len(c.Diagnostics) > 0 {
		firstError := slices.IndexFunc(c.Diagnostics, func(d diag.Diagnostic) bool { return ciSeverity(d) == diag.Error })
		d := c.Diagnostics[max(firstError, 0)]
		problem.Message, problem.Type = d.Message, d.Code
	}
	j := junitCase{junitID: id}
	switch c.Status {
	case suite.Failed:
		j.Failure = problem
	case suite.Unreadable:
		j.Error = problem
	case suite.Undecided:
		problem.Type = ""
		j.Skipped = problem
	default:
		j.Output = text
	}
	return j
}
