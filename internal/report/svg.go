package report

import (
	"fmt"
	"html"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
)

// The measures of a drawn tree, in pixels of a 12-pixel monospaced font.
const (
	glyphWidth = 7.3
	lineHeight = 15.0
	boxPadding = 6.0
	siblingGap = 10.0
	levelGap   = 24.0
)

const (
	// mostDrawn is the number of nodes past which a picture is no longer of use.
	mostDrawn = 3000
	// longestDrawn is the number of characters of a line that a box shows; its tooltip has the rest.
	longestDrawn = 40
)

// A box is a node of a tree as it is drawn.
type box struct {
	node          *engine.Tree
	lines         []string
	parent, depth int
	width         float64
	below         float64 // the width of its children's subtrees together
	x, next       float64 // its centre, and the left edge of its next child's subtree
}

func (b *box) height() float64 { return float64(len(b.lines))*lineHeight + boxPadding }

// span is the width of the strip of the box's subtree.
func (b *box) span() float64 { return max(b.width+siblingGap, b.below) }

// treeSVG draws a tree, each parent centred over its children. Every subtree has
// a vertical strip of its own, as wide as its root's box or as its children's
// strips together, whichever is more. measure finds the widths from the leaves
// up, and the boxes are then placed from the root down.
func treeSVG(tree *engine.Tree) string {
	boxes, cut := measure(tree)
	tops := levelTops(boxes)
	width, height := boxes[0].span(), tops[len(tops)-1]

	var out strings.Builder
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" role="img" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" font-family="monospace" font-size="12" text-anchor="middle">`+"\n", width, height)
	out.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	for i := range boxes {
		b := &boxes[i]
		b.x = b.span() / 2
		if i > 0 {
			parent := &boxes[b.parent]
			b.x += parent.next
			parent.next += b.span()
			fmt.Fprintf(&out, `<path d="M%.1f %.1fL%.1f %.1f" stroke="#8a94a0"/>`, parent.x, tops[parent.depth]+parent.height(), b.x, tops[b.depth])
		}
		b.next = b.x - b.below/2
		b.draw(&out, tops[b.depth])
	}
	if cut {
		fmt.Fprintf(&out, `<text x="4" y="%.1f" text-anchor="start">only the first %d nodes are drawn</text>`+"\n", height-boxPadding, mostDrawn)
	}
	return out.String() + "</svg>"
}

// levelTops returns the top of each level of the tree, and then the height of
// the picture. A level is as high as its highest box.
func levelTops(boxes []box) []float64 {
	tops := []float64{boxPadding}
	for _, b := range boxes {
		if b.depth+1 == len(tops) {
			tops = append(tops, 0)
		}
		tops[b.depth+1] = max(tops[b.depth+1], b.height()+levelGap)
	}
	for i := 1; i < len(tops); i++ {
		tops[i] += tops[i-1]
	}
	return tops
}

// measure lists the boxes, parents first, with their widths. It reports
// whether the tree has more than mostDrawn nodes.
func measure(tree *engine.Tree) (boxes []box, cut bool) {
	var ancestors []int // the index of the latest box at each depth
	for depth, node := range tree.Walk() {
		if len(boxes) == mostDrawn {
			cut = true
			break
		}
		b := box{node: node, depth: depth}
		if depth > 0 {
			b.parent = ancestors[depth-1]
		}
		for _, line := range append([]string{node.Label}, node.Notes...) {
			line = diag.Truncate(line, longestDrawn)
			b.lines = append(b.lines, line)
			b.width = max(b.width, float64(columns(line))*glyphWidth+2*boxPadding)
		}
		ancestors = append(ancestors[:depth], len(boxes))
		boxes = append(boxes, b)
	}
	// Backwards, each box comes after all its children.
	for i := len(boxes) - 1; i > 0; i-- {
		boxes[boxes[i].parent].below += boxes[i].span()
	}
	return boxes, cut
}

func (b *box) draw(out *strings.Builder, top float64) {
	fill := "#eef2f7"
	if len(b.node.Children) == 0 {
		fill = "#fdf6e3"
	}
	fmt.Fprintf(out, `<g><title>%s</title><rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="4" fill="%s" stroke="#8a94a0"/>`,
		xmlText(strings.Join(append([]string{b.node.Label}, b.node.Notes...), "; ")), b.x-b.width/2, top, b.width, b.height(), fill)
	for i, line := range b.lines {
		ink := "#1b1f24"
		if i > 0 {
			ink = "#1f5fa8"
		}
		fmt.Fprintf(out, `<text x="%.1f" y="%.1f" fill="%s">%s</text>`, b.x, top+float64(i+1)*lineHeight, ink, xmlText(line))
	}
	out.WriteString("</g>\n")
}

// xmlText escapes text for XML.
func xmlText(text string) string { return html.EscapeString(xmlCharacters(text)) }

// xmlCharacters replaces the characters that XML cannot hold.
func xmlCharacters(text string) string { return nonCharacters.Replace(printable(text)) }

var nonCharacters = strings.NewReplacer("\ufffe", "\ufffd", "\uffff", "\ufffd")
