package report

import (
	"encoding/json"

	"github.com/langspec/langspec/internal/diag"
)

// The names of JSON fields are a promise: fields may be added, never renamed or removed.

func writeJSON[T any](p *printer, v T) {
	encoder := json.NewEncoder(p)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(v) // plain data cannot fail to encode, and the printer keeps a write error
}

type jsonPos struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

func posToJSON(pos diag.Pos) jsonPos { return jsonPos{pos.File(), pos.Line(), pos.Column()} }

type jsonDetail struct {
	Message string `json:"message"`
	*jsonPos
}

type jsonDiagnostic struct {
	Code     diag.Code     `json:"code"`
	Severity diag.Severity `json:"severity"`
	Message  string        `json:"message"`
	jsonPos
	Suggestion string       `json:"suggestion,omitempty"`
	Witness    *string      `json:"witness,omitempty"`
	Details    []jsonDetail `json:"details,omitempty"`
	Diff       string       `json:"diff,omitempty"`
	Expected   bool         `json:"expected,omitempty"`
}

func (p *printer) diagnosticsToJSON(found diag.List) []jsonDiagnostic {
	out := []jsonDiagnostic{}
	for _, d := range p.shown(found) {
		j := jsonDiagnostic{
			Code: d.Code, Severity: d.Severity, Message: d.Message, jsonPos: posToJSON(d.Pos),
			Suggestion: d.Suggestion, Witness: d.Witness, Diff: d.Diff, Expected: d.Expected,
		}
		for _, detail := range d.Details {
			entry := jsonDetail{Message: detail.Text}
			if detail.Pos.File() != "" {
				entry.jsonPos = new(posToJSON(detail.Pos))
			}
			j.Details = append(j.Details, entry)
		}
		out = append(out, j)
	}
	return out
}

// orEmpty makes a nil slice encode as [].
func orEmpty[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}
