package report

import (
	"cmp"
	"fmt"
	"html"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/reference"
)

// The measures of a railroad diagram, in pixels.
const (
	bend        = 8 // the radius of a curve
	boxHeight   = 22
	railPadding = 8
	boxSpacing  = 10 // between boxes in a row
	rowSpacing  = 8
	railGlyph   = 7.25 // in the page's font for diagrams
	widestTrack = 520  // past this, a sequence goes on in a new row
)

const (
	// longestLabel bounds the text in a box, in characters. The rule beside the diagram has all of it.
	longestLabel = 64
	// mostBranches is how many terminals a choice may have before they share boxes.
	mostBranches = 8
)

// A track is a part of a diagram. The line enters it at the left, and leaves it at the right and at the same height.
type track struct {
	width, above, below int
	// draw draws it with its entrance at a point.
	draw func(c *canvas, x, y int)
}

// A canvas collects the lines of a diagram as one path, and its boxes.
type canvas struct{ path, boxes strings.Builder }

func (c *canvas) line(format string, args ...any) { fmt.Fprintf(&c.path, format, args...) }

// railroad draws the diagram of an entry as SVG, in which all text is escaped.
func railroad(e *reference.Entry) string {
	const margin = 2
	const stub = 10 // of line at each end
	t := railLayout{e}.track(e.Diagram, widestTrack)
	if t.width == 0 {
		t = boxTrack("empty", "note", nil)
	}
	width := t.width + 2*(stub+margin)
	height := max(t.above, bend) + max(t.below, bend) + 2*margin
	y := max(t.above, bend) + margin
	var c canvas
	c.line("M%d %dv12m0-6h%d", margin, y-6, stub)
	t.draw(&c, margin+stub, y)
	c.line("M%d %dh%dm0-6v12", margin+stub+t.width, y, stub)
	// It shrinks with the page, but only as far as it stays legible.
	return fmt.Sprintf(`<svg viewBox="0 0 %d %d" width="%[1]d" style="min-width:%[3]dpx" role="img" aria-label="diagram of %s"><path d="%s"/>%s</svg>`,
		width, height, width*2/3, html.EscapeString(printable(e.Name)), c.path.String(), c.boxes.String())
}

// A railLayout lays out the expressions of one entry.
type railLayout struct{ entry *reference.Entry }

// track lays out an expression, if possible within a width.
func (l railLayout) track(e *ebnf.Expr, room int) track {
	inner := room - 4*bend // what is left beside the curves of a branch or a loop
	switch e.Kind {
	case ebnf.Sequence:
		return rowsTrack(l.tracks(e.Items, room), room)
	case ebnf.Choice:
		if len(e.Items) == 1 {
			return l.track(e.Items[0], room)
		}
		return choiceTrack(l.branches(e.Items, inner))
	case ebnf.Option:
		return optionTrack(l.track(e.Items[0], inner))
	case ebnf.Repetition:
		return l.repetition(e, inner)
	case ebnf.Named:
		return l.track(e.Items[0], room)
	case ebnf.Difference:
		return rowsTrack([]track{l.track(e.Items[0], room), boxTrack("but not "+e.Items[1].String(), "note", nil)}, room)
	case ebnf.Prose:
		return boxTrack(e.Text, "note", nil)
	case ebnf.Symbol:
		return symbolTrack(e, l.entry.Targets[e])
	}
	return boxTrack(terminalLabel(e), "literal", nil)
}

func (l railLayout) tracks(items []*ebnf.Expr, room int) []track {
	tracks := make([]track, len(items))
	for i, item := range items {
		tracks[i] = l.track(item, room)
	}
	return tracks
}

// symbolTrack is the box of a name, whose definition may be nil. The number in an occurrence such as E1 is left out.
func symbolTrack(e *ebnf.Expr, definition *reference.Entry) track {
	label := e.Text
	class := "phrase"
	if definition != nil && definition.IsToken {
		class = "token"
	}
	if definition != nil && len(e.Items) == 0 && strings.TrimRight(label, "0123456789") == definition.Name {
		label = definition.Name
	}
	return boxTrack(label, class, definition)
}

// terminalLabel returns a literal without its quotes, unless it would then be hard to see, or a class as it is written.
func terminalLabel(e *ebnf.Expr) string {
	isPlain := e.Text != "" && e.Text == strings.TrimSpace(e.Text) && printable(e.Text) == e.Text
	if e.Kind == ebnf.Literal && isPlain {
		return e.Text
	}
	return e.String()
}

// branches lays out the alternatives of a choice. If many are one terminal each, as the letters are, those share boxes.
func (l railLayout) branches(alternatives []*ebnf.Expr, room int) []track {
	var others []*ebnf.Expr
	var labels []string
	for _, alternative := range alternatives {
		e := alternative
		if e.Kind == ebnf.Sequence && len(e.Items) == 1 {
			e = e.Items[0]
		}
		if e.Kind == ebnf.Literal || e.Kind == ebnf.Class {
			labels = append(labels, terminalLabel(e))
		} else {
			others = append(others, alternative)
		}
	}
	if len(labels) <= mostBranches {
		return l.tracks(alternatives, room)
	}
	const separator = " │ "
	shared := []string{labels[0]}
	for _, label := range labels[1:] {
		last := &shared[len(shared)-1]
		if columns(*last+separator+label) > longestLabel*3/4 {
			shared = append(shared, label)
		} else {
			*last += separator + label
		}
	}
	var tracks []track
	for _, label := range shared {
		tracks = append(tracks, boxTrack(label, "literal", nil))
	}
	return append(tracks, l.tracks(others, room)...)
}

// repetition lays out a loop. Its way back has the separator, and the bounds if they are unusual.
func (l railLayout) repetition(e *ebnf.Expr, room int) track {
	if e.Max == 1 && e.Min == 1 {
		return l.track(e.Items[0], room)
	}
	if e.Max == 1 {
		return optionTrack(l.track(e.Items[0], room))
	}
	if e.Min == 0 {
		room -= 4 * bend
	}
	var back []track
	if separator := e.Separator(); separator != nil {
		back = append(back, l.wayBack(separator, room))
	}
	switch {
	case e.Min == e.Max:
		back = append(back, boxTrack(fmt.Sprintf("%d times", e.Min), "note", nil))
	case e.Max != ebnf.Unbounded:
		back = append(back, boxTrack(fmt.Sprintf("%d to %d times", e.Min, e.Max), "note", nil))
	case e.Min > 1:
		back = append(back, boxTrack(fmt.Sprintf("%d or more times", e.Min), "note", nil))
	}
	loop := loopTrack(l.track(e.Items[0], room), rowTrack(back))
	if e.Min == 0 {
		return optionTrack(loop)
	}
	return loop
}

// wayBack lays out a separator, which is passed from right to left.
func (l railLayout) wayBack(separator *ebnf.Expr, room int) track {
	var mirror func(e *ebnf.Expr) *ebnf.Expr
	mirror = func(e *ebnf.Expr) *ebnf.Expr {
		if len(e.Items) == 0 || e.Kind == ebnf.Symbol {
			return e
		}
		mirrored := *e
		mirrored.Items = nil
		for _, item := range e.Items {
			mirrored.Items = append(mirrored.Items, mirror(item))
		}
		if e.Kind == ebnf.Sequence {
			slices.Reverse(mirrored.Items)
		}
		return &mirrored
	}
	return l.track(mirror(separator), max(room, 4*widestTrack)) // rows would be read in the wrong order
}

// boxTrack is a box with a label. It is a link if the target is not nil.
func boxTrack(label, class string, target *reference.Entry) track {
	label = printable(diag.Truncate(label, longestLabel))
	width := max(int(railGlyph*float64(columns(label)))+2*railPadding, boxHeight)
	radius := boxHeight / 2
	if class == "phrase" || class == "note" {
		radius = 2
	}
	return track{width, boxHeight / 2, boxHeight / 2, func(c *canvas, x, y int) {
		box := fmt.Sprintf(`<g class="%s"><rect x="%d" y="%d" width="%d" height="%d" rx="%d"/><text x="%d" y="%d">%s</text></g>`,
			class, x, y-boxHeight/2, width, boxHeight, radius, x+width/2, y+4, html.EscapeString(label))
		if target != nil {
			box = fmt.Sprintf(`<a href="#%s">%s</a>`, html.EscapeString(target.Anchor), box)
		}
		c.boxes.WriteString(box)
	}}
}

// drawPadded draws a track, and continues its line up to a width.
func (t track) drawPadded(c *canvas, x, y, width int) {
	t.draw(c, x, y)
	if width > t.width {
		c.line("M%d %dh%d", x+t.width, y, width-t.width)
	}
}

// drawCentred is drawPadded with the track in the middle.
func (t track) drawCentred(c *canvas, x, y, width int) {
	left := (width - t.width) / 2
	c.line("M%d %dh%d", x, y, left)
	t.drawPadded(c, x+left, y, width-left)
}

// rowTrack joins tracks from left to right.
func rowTrack(items []track) track {
	var row track
	for _, item := range items {
		row.width += item.width + boxSpacing
		row.above = max(row.above, item.above)
		row.below = max(row.below, item.below)
	}
	row.width = max(row.width-boxSpacing, 0)
	row.draw = func(c *canvas, x, y int) {
		for i, item := range items {
			if i > 0 {
				c.line("M%d %dh%d", x-boxSpacing, y, boxSpacing)
			}
			item.draw(c, x, y)
			x += item.width + boxSpacing
		}
	}
	return row
}

// rowsTrack is rowTrack in as many rows as a width needs. The line winds back
// between two rows, and after the last it climbs to the height of the first.
func rowsTrack(items []track, room int) track {
	if whole := rowTrack(items); whole.width <= room || len(items) < 2 {
		return whole
	}
	const left, right = 2 * bend, 3 * bend // beside the rows
	var rows []track
	for len(items) > 0 {
		count := 1
		for count < len(items) && rowTrack(items[:count+1]).width <= room-left-right {
			count++
		}
		rows = append(rows, rowTrack(items[:count]))
		items = items[count:]
	}
	width := widest(rows)
	depths := make([]int, len(rows)) // of each row's line
	turns := make([]int, len(rows))  // of the line that winds back before it
	for i := 1; i < len(rows); i++ {
		turns[i] = depths[i-1] + max(rows[i-1].below+rowSpacing, 2*bend)
		depths[i] = turns[i] + max(rows[i].above+rowSpacing, 2*bend)
	}
	last := len(rows) - 1
	return track{left + width + right, rows[0].above, depths[last] + rows[last].below, func(c *canvas, x, y int) {
		c.line("M%d %dh%d", x, y, left)
		for i := 1; i <= last; i++ {
			end := x + left + rows[i-1].width
			rows[i-1].draw(c, x+left, y+depths[i-1])
			c.line("M%d %d%sV%d%sH%d", end, y+depths[i-1], curve(east, south), y+turns[i]-bend, curve(south, west), x+left)
			c.line("%sV%d%s", curve(west, south), y+depths[i]-bend, curve(south, east))
		}
		rows[last].drawPadded(c, x+left, y+depths[last], width+bend)
		c.line("M%d %d%sV%d%s", x+left+width+bend, y+depths[last], curve(east, north), y+bend, curve(north, east))
	}}
}

func widest(tracks []track) int {
	return slices.MaxFunc(tracks, func(a, b track) int { return cmp.Compare(a.width, b.width) }).width
}

// choiceTrack puts branches under one another, the first on the line.
func choiceTrack(branches []track) track {
	if len(branches) == 0 {
		return boxTrack("nothing", "note", nil)
	}
	width := widest(branches)
	depths := make([]int, len(branches))
	for i := 1; i < len(branches); i++ {
		depths[i] = depths[i-1] + max(branches[i-1].below+rowSpacing+branches[i].above, 2*bend)
	}
	last := len(branches) - 1
	return track{width + 4*bend, branches[0].above, depths[last] + branches[last].below, func(c *canvas, x, y int) {
		c.line("M%d %dh%d", x, y, 2*bend)
		branches[0].drawPadded(c, x+2*bend, y, width+2*bend)
		for i := 1; i <= last; i++ {
			c.line("M%d %d%sV%d%s", x, y, curve(east, south), y+depths[i]-bend, curve(south, east))
			branches[i].drawPadded(c, x+2*bend, y+depths[i], width)
			c.line("M%d %d%sV%d%s", x+2*bend+width, y+depths[i], curve(east, north), y+bend, curve(north, east))
		}
	}}
}

// optionTrack has the item on the line, and a way round it above.
func optionTrack(item track) track {
	height := max(item.above+rowSpacing, 2*bend)
	return track{item.width + 4*bend, height, item.below, func(c *canvas, x, y int) {
		item.drawCentred(c, x, y, item.width+4*bend)
		c.line("M%d %d%sV%d%sh%d", x, y, curve(east, north), y-height+bend, curve(north, east), item.width)
		c.line("%sV%d%s", curve(east, south), y-bend, curve(south, east))
	}}
}

// loopTrack has the item on the line, and a way back under it.
func loopTrack(item, back track) track {
	width := max(item.width, back.width)
	depth := max(item.below+rowSpacing+back.above, 2*bend)
	return track{width + 4*bend, item.above, depth + back.below, func(c *canvas, x, y int) {
		item.drawCentred(c, x, y, width+4*bend)
		back.drawCentred(c, x+2*bend, y+depth, width)
		c.line("M%d %d%sV%d%s", x+2*bend+width, y, curve(east, south), y+depth-bend, curve(south, west))
		c.line("M%d %d%sV%d%s", x+2*bend, y+depth, curve(west, north), y+bend, curve(north, east))
	}}
}

// A heading is a direction on the page.
type heading struct{ x, y int }

var east, south, west, north = heading{1, 0}, heading{0, 1}, heading{-1, 0}, heading{0, -1}

// curve returns the path of a quarter turn from one heading to another.
func curve(from, to heading) string {
	return fmt.Sprintf("q%d %d %d %d", from.x*bend, from.y*bend, (from.x+to.x)*bend, (from.y+to.y)*bend)
}
