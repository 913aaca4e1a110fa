package report

import (
	"strings"

	"github.com/langspec/langspec/internal/engine"
)

// View is the report of show.
type View struct {
	Name     string
	Sections []engine.Section
}

func (r View) write(p *printer) {
	switch p.Format {
	case JSON:
		writeJSON(p, r.toJSON())
	case DOT:
		p.dotSections(r.Name, r.Sections)
	default:
		for i, s := range r.Sections {
			if i > 0 {
				p.println("")
			}
			p.section(s)
		}
	}
}

// section writes the text form of a section, indented under its title if it has one.
func (p *printer) section(s engine.Section) {
	indent := ""
	if s.Title != "" {
		p.println(p.paint(bold, printable(s.Title)))
		indent = "  "
	}
	for _, text := range s.Lines {
		for line := range strings.SplitSeq(text, "\n") {
			p.println(strings.TrimRight(indent+printable(line), " "))
		}
	}
	if s.Table != nil {
		p.table(indent, *s.Table)
	}
	if s.Graph != nil && s.Table == nil && len(s.Lines) == 0 {
		p.table(indent, edgeTable(s.Graph))
	}
}

// edgeTable lists a graph that has no text form of its own.
func edgeTable(g *engine.Graph) engine.Table {
	t := engine.Table{Header: []string{"from", "to", ""}}
	label := func(i int) string { return strings.ReplaceAll(g.Nodes[i].Label, "\n", "; ") }
	for _, e := range g.Edges {
		t.Rows = append(t.Rows, []string{label(e.From), label(e.To), e.Label})
	}
	return t
}

// table writes rows in aligned columns, two spaces apart.
func (p *printer) table(indent string, t engine.Table) {
	const widest = 60 // a wider cell shifts the rest of its own row, and widens no column
	rows := t.Rows
	if len(t.Header) > 0 {
		rows = append([][]string{t.Header}, rows...)
	}
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], min(columns(cell), widest))
		}
	}
	for n, row := range rows {
		var b strings.Builder
		for i, cell := range row {
			b.WriteString(printable(cell) + strings.Repeat(" ", max(widths[i]-columns(cell), 0)+2))
		}
		line := strings.TrimRight(indent+b.String(), " ")
		if n == 0 && len(t.Header) > 0 {
			line = p.paint(faint, line)
		}
		p.println(line)
	}
}

type (
	jsonView struct {
		View     string        `json:"view"`
		Sections []jsonSection `json:"sections"`
	}
	jsonSection struct {
		Title  string       `json:"title,omitempty"`
		Lines  []string     `json:"lines,omitempty"`
		Header []string     `json:"header,omitempty"`
		Rows   [][]string   `json:"rows,omitempty"`
		Nodes  []jsonVertex `json:"nodes,omitempty"`
		Edges  []jsonEdge   `json:"edges,omitempty"`
	}
	jsonVertex struct {
		Label  string `json:"label"`
		Marked bool   `json:"marked,omitempty"`
	}
	jsonEdge struct {
		From   int    `json:"from"`
		To     int    `json:"to"`
		Label  string `json:"label,omitempty"`
		Dashed bool   `json:"dashed,omitempty"`
	}
)

// toJSON gives each section all the forms that it has: lines, a table and a graph.
func (r View) toJSON() jsonView {
	out := jsonView{r.Name, []jsonSection{}}
	for _, s := range r.Sections {
		j := jsonSection{Title: s.Title, Lines: s.Lines}
		if s.Table != nil {
			j.Header, j.Rows = s.Table.Header, s.Table.Rows
		}
		if s.Graph != nil {
			for _, v := range s.Graph.Nodes {
				j.Nodes = append(j.Nodes, jsonVertex(v))
			}
			for _, e := range s.Graph.Edges {
				j.Edges = append(j.Edges, jsonEdge(e))
			}
		}
		out.Sections = append(out.Sections, j)
	}
	return out
}
