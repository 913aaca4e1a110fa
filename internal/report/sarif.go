package report

import (
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/explain"
)

// The part of SARIF 2.1.0 that code scanning reads.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver sarifDriver `json:"driver"`
		} `json:"tool"`
		ColumnKind string        `json:"columnKind"`
		Results    []sarifResult `json:"results"`
	}
	sarifDriver struct {
		Name    string      `json:"name"`
		Version string      `json:"version"`
		Rules   []sarifRule `json:"rules"`
	}
	sarifRule struct {
		ID    diag.Code `json:"id"`
		Short sarifText `json:"shortDescription"`
		Full  sarifText `json:"fullDescription"`
		Help  sarifText `json:"help"`
	}
	sarifText struct {
		Text string `json:"text"`
	}
	sarifResult struct {
		RuleID    diag.Code       `json:"ruleId"`
		RuleIndex int             `json:"ruleIndex"`
		Level     diag.Severity   `json:"level"`
		Message   sarifText       `json:"message"`
		Locations []sarifLocation `json:"locations,omitempty"`
	}
	sarifLocation struct {
		Physical struct {
			Artifact struct {
				URI string `json:"uri"`
			} `json:"artifactLocation"`
			Region sarifRegion `json:"region"`
		} `json:"physicalLocation"`
	}
	sarifRegion struct {
		StartLine   int `json:"startLine"`
		StartColumn int `json:"startColumn"`
		EndLine     int `json:"endLine"`
		EndColumn   int `json:"endColumn"`
	}
)

// sarif writes a result for each finding, and a rule for each code that occurs.
func (p *printer) sarif(groups []group) {
	run := sarifRun{ColumnKind: "unicodeCodePoints", Results: []sarifResult{}}
	rules := []sarifRule{}
	for _, d := range p.findings(groups) {
		index := slices.IndexFunc(rules, func(r sarifRule) bool { return r.ID == d.Code })
		if index < 0 {
			index = len(rules)
			rules = append(rules, sarifRuleOf(d.Code))
		}
		result := sarifResult{RuleID: d.Code, RuleIndex: index, Level: ciSeverity(d), Message: sarifMessage(fullMessage(d))}
		if d.Pos.File() != "" {
			var l sarifLocation
			l.Physical.Artifact.URI = uri(ciPath(d.Pos.File()))
			l.Physical.Region = sarifRegion{d.Pos.Line(), d.Pos.Column(), d.Pos.Line(), endColumn(d.Pos)}
			result.Locations = []sarifLocation{l}
		}
		run.Results = append(run.Results, result)
	}
	run.Tool.Driver = sarifDriver{"langspec", p.Version, rules}
	writeJSON(p, sarifLog{"https://json.schemastore.org/sarif-2.1.0.json", "2.1.0", []sarifRun{run}})
}

func sarifRuleOf(code diag.Code) sarifRule {
	entry, _ := explain.Lookup(code)
	summary := sarifMessage(entry.Summary)
	return sarifRule{ID: code, Short: summary, Full: summary, Help: sarifMessage(entry.Summary + "\n\n" + entry.Text)}
}

// sarifMessage doubles braces, which SARIF reserves for placeholders, and
// escapes the brackets of what it would take for an embedded link.
func sarifMessage(text string) sarifText {
	text = strings.NewReplacer("{", "{{", "}", "}}").Replace(text)
	if strings.Contains(text, "](") {
		text = strings.NewReplacer("[", `\[`, "]", `\]`).Replace(text)
	}
	return sarifText{text}
}

// uri gives a path as SARIF wants it: a relative reference, or a file URL.
func uri(path string) string {
	if filepath.IsAbs(filepath.FromSlash(path)) {
		return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(path, "/")}).String()
	}
	return (&url.URL{Path: path}).String()
}
