package report

import (
	"strings"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/explain"
)

// Codes is the report of explain. Its Markdown form is the manual's page of codes.
type Codes struct {
	Entries []explain.Entry
	InFull  bool // the text form has more than the summaries
}

// write gives the entries in the chosen format. As text, a list of codes is a table of their summaries.
func (r Codes) write(p *printer) {
	switch {
	case p.Format == JSON:
		writeJSON(p, struct {
			Codes []explain.Entry `json:"codes"`
		}{r.Entries})
	case p.Format == Markdown:
		r.markdown(p)
	case r.InFull:
		for _, e := range r.Entries {
			p.printf("%s: %s\n\n%s\n", p.paint(bold, string(e.Code)), e.Summary, e.Text)
			for _, f := range e.Files {
				p.println("")
				p.section(engine.Section{Title: f.Name, Lines: []string{strings.TrimSuffix(f.Content, "\n")}})
			}
		}
	default:
		var t engine.Table
		for _, e := range r.Entries {
			t.Rows = append(t.Rows, []string{string(e.Code), e.Summary})
		}
		p.table("", t)
	}
}

func (r Codes) markdown(p *printer) {
	p.println("# Diagnostic codes\n\nThis page is what `langspec explain --format markdown` prints. In each entry, `langspec test wrong.yaml` raises the\ncode and `langspec test --update mended.yaml` passes.\n\n| code | meaning |\n|---|---|")
	for _, e := range r.Entries {
		p.printf("| [`%s`](#%[1]s) | %s |\n", e.Code, strings.ReplaceAll(e.Summary, "|", `\|`))
	}
	for _, e := range r.Entries {
		p.printf("\n## %s\n\n%s\n\n%s\n", e.Code, e.Summary, e.Text)
		for _, f := range e.Files {
			language := "text"
			if strings.HasSuffix(f.Name, ".yaml") {
				language = "yaml"
			}
			p.printf("\n`%s`\n\n```%s\n%s```\n", f.Name, language, strings.ToValidUTF8(f.Content, "\ufffd"))
		}
	}
}
