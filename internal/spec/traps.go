package spec

import (
	"fmt"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/langspec/langspec/internal/diag"
)

// cure ends every message about text that YAML reads differently than it looks.
const cure = "put the whole text in quotes, or under | on a line of its own"

// A trap is a scalar that YAML changed in a way that is often meant: it cut
// off a comment, or joined lines, say. It is mentioned only if an error falls there.
type trap struct {
	first, last int // the lines on which an error may be its fault
	file        string
	remark      string
	codes       []diag.Code // of the errors that it can cause; nil for any
}

// noteTraps records the traps in a scalar that is written between two offsets. It
// warns at once of a comment that does not look like one.
func (c *converter) noteTraps(n *Node, from, to int) {
	s := c.text.String()
	lineOf := func(at int) int { return c.text.At(at, at).Line() }
	note := func(first, last int, remark string, codes ...diag.Code) {
		c.traps = append(c.traps, trap{first: first, last: last, file: n.Pos.File(), remark: remark, codes: codes})
	}
	if n.Style != Literal && strings.Contains(strings.TrimSpace(s[from:to]), "\n") {
		note(lineOf(from), lineOf(to), "YAML folds the line breaks here into spaces; to keep them, put the text under |", diag.RuleSyntax, diag.SyntaxError)
	}
	if n.Style >= Literal && n.Text.Len() == 0 {
		note(n.Pos.Line(), n.Pos.Line(), "YAML takes a lone | or > for the start of a block, which is empty here; if it is the text, put it in quotes")
	}
	rest := strings.TrimLeft(s[to:], " \t")
	if n.Style != Plain || !strings.HasPrefix(rest, "#") {
		return
	}
	comment := strings.TrimSpace(rest[:nextLine(rest, 0)])
	note(lineOf(to), lineOf(to), fmt.Sprintf("YAML dropped %q as a comment; to keep it, %s", comment, cure))
	if strings.HasPrefix(comment, "# ") && !endsInString(n.Text.String(), comment) {
		return
	}
	at := len(s) - len(rest)
	c.d.Warnf(c.text.At(at, at+len(comment)), diag.YAMLTrap, "YAML takes ' #' for the start of a comment and drops %q; if that belongs to the text, %s", comment, cure)
}

// endsInString reports whether a quote that is open in text is closed in the comment after it.
func endsInString(text, comment string) bool {
	return slices.ContainsFunc([]string{`"`, "'"}, func(quote string) bool {
		return strings.Count(text, quote)%2 == 1 && strings.Count(comment, quote)%2 == 1
	})
}

// Blame adds to each error that a YAML trap on its line may have caused what
// that trap is, and the cure.
func (f *File) Blame(found diag.List) {
	for i := range found {
		d := &found[i]
		if d.Severity != diag.Error {
			continue
		}
		line := d.Pos.Line()
		traps := f.traps
		if l := f.layerAt(d.Pos); l != nil {
			traps = l.traps
		}
		from, _ := slices.BinarySearchFunc(traps, line, func(t trap, line int) int { return t.last - line })
		for _, t := range traps[from:] { // they are in the order of the text
			if t.first > line || d.Pos.File() != t.file {
				break
			}
			canCause := t.codes == nil || slices.Contains(t.codes, d.Code)
			remark := " (" + t.remark + ")"
			if canCause && !strings.HasSuffix(d.Message, remark) {
				d.Message += remark
			}
		}
	}
}

// tag accepts !expr and the tags that change nothing. Any other is the start of text that YAML swallowed.
func (c *converter) tag(y *yaml.Node, at int, n *Node) {
	switch {
	case y.Tag == "!expr" && n.Shape == Scalar:
		n.Expr = true
	case y.Tag == "!expr":
		c.d.Errorf(n.Pos, diag.BadValue, "YAML reads what follows !expr as a list or mapping; put the expression in quotes")
	case y.Style&yaml.TaggedStyle != 0 && y.Tag == "!!str":
		n.Style = max(n.Style, Quoted) // so that data does not take it for a number
	case y.Style&yaml.TaggedStyle != 0 && slices.Contains([]string{"!!int", "!!float", "!!bool", "!!null", "!!map", "!!seq"}, y.Tag):
	// The library does not mark a lone ! as a tag, although it drops it.
	case y.Style&yaml.TaggedStyle != 0, n.Shape == Scalar && strings.HasPrefix(c.text.String()[at:], "!"):
		c.d.Errorf(c.word(at), diag.YAMLSyntax, "YAML takes a leading '!' for a tag, and the only tag here is !expr; %s", cure).
			Suggestion = diag.Nearest(y.Tag, []string{"!expr"})
	}
}

// reportUnusedAnchors warns of text whose first word YAML swallowed as an anchor.
func (c *converter) reportUnusedAnchors() {
	var found diag.List
	for y, a := range c.anchors {
		if !a.used && y.Kind == yaml.ScalarNode {
			found.Warnf(a.pos, diag.YAMLTrap, "YAML takes a leading '&' for an anchor and drops &%s from the text; if it belongs there, %s", y.Anchor, cure)
		}
	}
	*c.d = append(*c.d, found.Sorted()...)
}
