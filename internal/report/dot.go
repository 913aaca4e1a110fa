package report

import (
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/engine"
)

func (p *printer) dot(name string, g *engine.Graph) {
	p.dotSections(name, []engine.Section{{Graph: g}})
}

// dotSections writes one graph, with a cluster for each section that has a title.
func (p *printer) dotSections(name string, sections []engine.Section) {
	p.printf("digraph %s {\n  node [shape=box];\n", dotString(name))
	first := 0 // the number of the next section's first node
	for i, s := range sections {
		if s.Graph == nil {
			continue
		}
		if s.Title == "" {
			p.dotGraph("  ", s.Graph, first)
		} else {
			p.printf("  subgraph cluster_%d {\n    label=%s;\n", i, dotString(s.Title))
			p.dotGraph("    ", s.Graph, first)
			p.println("  }")
		}
		first += len(s.Graph.Nodes)
	}
	p.println("}")
}

// dotGraph writes the nodes, numbered from first, and the edges.
func (p *printer) dotGraph(indent string, g *engine.Graph, first int) {
	for i, v := range g.Nodes {
		p.printf("%sn%d [label=%s", indent, first+i, dotString(v.Label))
		if v.Marked {
			p.WriteString(", peripheries=2")
		}
		p.println("];")
	}
	for _, e := range g.Edges {
		p.printf("%sn%d -> n%d [label=%s", indent, first+e.From, first+e.To, dotString(e.Label))
		if e.Dashed {
			p.WriteString(", style=dashed")
		}
		p.println("];")
	}
}

// longestLabelLine is the number of bytes after which a line of a label is
// wrapped. Graphviz cannot read a line of over 16 kB, and cannot lay out nodes
// that are some thousands of characters wide.
const longestLabelLine = 200

var dotEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

// dotString quotes a label. Graphviz reads escapes and character entities in
// it. The lines of a label that has several end in \l, which sets them flush left.
func dotString(text string) string {
	var lines []string
	for line := range strings.SplitSeq(strings.TrimSuffix(text, "\n"), "\n") {
		for _, part := range wrap(printable(line), longestLabelLine) {
			lines = append(lines, dotEscapes.Replace(part))
		}
	}
	if len(lines) == 1 {
		return `"` + lines[0] + `"`
	}
	return `"` + strings.Join(lines, `\l`) + `\l"`
}

// wrap cuts a line into parts of at most width bytes, each after a space if it has one.
func wrap(line string, width int) []string {
	var parts []string
	for len(line) > width {
		cut := strings.LastIndexByte(line[:width], ' ') + 1
		if cut == 0 {
			cut = width
			for !utf8.RuneStart(line[cut]) {
				cut--
			}
		}
		parts = append(parts, line[:cut])
		line = line[cut:]
	}
	return append(parts, line)
}
