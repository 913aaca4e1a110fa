package report

import (
	"strings"

	"github.com/langspec/langspec/internal/engine"
)

func (p *printer) dot(name string, g *engine.Graph) {
	p.dotSections(name, []engine.Section{{Graph: g}})
}

// dotSections writes one graph, with a cluster for each section that has a title.
func (p *printer) dotSections(name string, sections []engine.Section) {
	p.printf("digraph %s {\n  node [shape=box];\n", dotString(name))
	first := 0
	for i, s := range sections {
		if s.Graph == nil {
			continue
		}
		indent := "  "
		if s.Title != "" {
			p.printf("  subgraph cluster_%d {\n    label=%s;\n", i, dotString(s.Title))
			indent = "    "
		}
		for n, v := range s.Graph.Nodes {
			p.printf("%sn%d [label=%s", indent, first+n, dotString(v.Label))
			if v.Marked {
				p.WriteString(", peripheries=2")
			}
			p.println("];")
		}
		for _, e := range s.Graph.Edges {
			p.printf("%sn%d -> n%d [label=%s", indent, first+e.From, first+e.To, dotString(e.Label))
			if e.Dashed {
				p.WriteString(", style=dashed")
			}
			p.println("];")
		}
		if first += len(s.Graph.Nodes); s.Title != "" {
			p.println("  }")
		}
	}
	p.println("}")
}

// dotString quotes a label. Graphviz reads escapes and character entities in
// it; the lines of a label that has several are set flush left.
func dotString(text string) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	for i, line := range lines {
		lines[i] = escape.Replace(printable(line))
	}
	if len(lines) > 1 {
		lines = append(lines, "")
	}
	return `"` + strings.Join(lines, `\l`) + `"`
}
