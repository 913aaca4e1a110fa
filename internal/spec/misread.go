package spec

import (
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/langspec/langspec/internal/diag"
)

// These are the places, beyond those in mask.go, at which the YAML library reads
// valid YAML 1.2 as something else. They were found with the YAML test suite. A
// program with one is refused. A spec may rely on the library's reading, so it
// gets a warning.

func (c *converter) reportMisreading(pos diag.Pos, message string) {
	*c.d = append(*c.d, diag.Diagnostic{Code: diag.YAMLTrap, Severity: c.misreading, Pos: pos, Message: message})
}

// checkFinalColon finds [a:] and {a:}, where YAML 1.2 has the key a and the library the text "a:".
func (c *converter) checkFinalColon(parent *yaml.Node, n *Node) {
	isPlain := n.Shape == Scalar && n.Style == Plain
	if parent.Style&yaml.FlowStyle != 0 && isPlain && strings.HasSuffix(n.Text.String(), ":") {
		c.reportMisreading(n.Pos, "YAML readers differ on whether this ':' ends a key or is part of the text; put a space after it, or the text in quotes")
	}
}

// checkAnchorName finds &a:b, where the library ends the name at the colon and takes the rest for text.
func (c *converter) checkAnchorName(y *yaml.Node, at int) {
	rest, isHere := strings.CutPrefix(c.text.String()[at:], "&"+y.Anchor)
	if isHere && y.Kind == yaml.ScalarNode && y.Value != "" && rest != "" && !isBlank(rune(rest[0])) {
		c.reportMisreading(c.word(at), "YAML readers differ on where the name of this anchor ends; use only letters, digits, - and _ in it, or put the text in quotes")
	}
}

// checkNextLine finds U+0085 in a scalar that is written between two offsets.
// The library takes it for a line break, and so turns it into a space or an LF.
func (c *converter) checkNextLine(from, to int) {
	const nextLine = "\u0085"
	if at := strings.Index(c.text.String()[from:to], nextLine); at >= 0 {
		c.reportMisreading(c.text.At(from+at, from+at+len(nextLine)), `YAML readers differ on whether U+0085 ends a line; remove it, or write "\u0085" in double quotes`)
	}
}
