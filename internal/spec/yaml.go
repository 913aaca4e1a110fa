package spec

import (
	"errors"
	"io"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// ParseData reads a program that is written as YAML or JSON. It returns nil,
// and the reasons in d, if that cannot be done.
func ParseData(text diag.Text, d *diag.List) *Node {
	var found diag.List
	root, _ := parseText(text, diag.Error, &found)
	*d = append(*d, found...)
	if found.HasErrors() {
		return nil
	}
	return root
}

// parseYAML reads a spec. It returns nil if the text is too broken to have a structure.
func parseYAML(text diag.Text, d *diag.List) (*Node, []trap) {
	return parseText(text, diag.Warning, d)
}

// parseText reads JSON as such, and any other text through the YAML library.
// Where the library departs from YAML 1.2 without a complaint, that is reported
// with the severity given as misreading.
func parseText(text diag.Text, misreading diag.Severity, d *diag.List) (*Node, []trap) {
	if text.Len() > maxYAMLSize {
		d.Errorf(text.At(0, 0), diag.Limit, "%v", limit.Reached("YAML file size", maxYAMLSize>>20, "MiB"))
		return nil, nil
	}
	if root, isJSON := parseJSON(text, d); isJSON {
		return root, nil
	}
	text = withLineFeeds(text)
	documents, err := decodeDocuments(text.String())
	if err != nil {
		explainYAMLError(text, err, d)
		return nil, nil
	}
	if len(documents) == 0 {
		return &Node{Pos: text.At(0, 0), Text: text.Slice(0, 0)}, nil
	}
	c := converter{
		builder:    builder{text: text, d: d},
		cursor:     newCursor(text.String()),
		anchors:    map[*yaml.Node]*anchor{},
		misreading: misreading,
	}
	root := c.node(documents[0], 0)
	if c.stopped {
		return nil, nil
	}
	if len(documents) > 1 {
		d.Errorf(c.word(c.offset(documents[1])), diag.YAMLSyntax, "a second YAML document starts here, but a file holds only one; remove the '---' above, or move this to a file of its own")
	}
	c.reportUnusedAnchors()
	return root, c.traps
}

// withLineFeeds reads CRLF and CR as LF, as YAML does, and keeps positions.
func withLineFeeds(text diag.Text) diag.Text {
	s := text.String()
	if !strings.Contains(s, "\r") {
		return text
	}
	var b diag.TextBuilder
	for i := range len(s) {
		switch {
		case s[i] != '\r':
			b.Add(s[i:i+1], text.At(i, i))
		case !strings.HasPrefix(s[i:], "\r\n"):
			b.Add("\n", text.At(i, i))
		}
	}
	return b.Text()
}

// decodeDocuments returns the first two documents that are not empty.
func decodeDocuments(text string) ([]*yaml.Node, error) {
	text, hidden := hideIndicators(asVersion11(text))
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var documents []*yaml.Node
	for len(documents) < 2 {
		var document yaml.Node
		err := decoder.Decode(&document)
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		hidden.restore(&document)
		root := document.Content[0]
		if isEmpty := root.Kind == yaml.ScalarNode && root.Value == "" && root.Style == 0; !isEmpty {
			documents = append(documents, root)
		}
	}
	return documents, nil
}

// asVersion11 changes the directive %YAML 1.2, which the library refuses, to 1.1.
func asVersion11(text string) string {
	for line := range strings.Lines(text) {
		content := strings.TrimSpace(line)
		if strings.HasPrefix(line, "%YAML 1.2") {
			return strings.Replace(text, line, strings.Replace(line, "1.2", "1.1", 1), 1)
		}
		if content != "" && content[0] != '#' && content[0] != '%' {
			break // directives come before the document
		}
	}
	return text
}

// converter turns the library's nodes into ours, and refuses what the library
// lets through: repeated keys, cyclic aliases and alias bombs.
type converter struct {
	builder
	cursor
	anchors    map[*yaml.Node]*anchor
	traps      []trap
	misreading diag.Severity // see parseText
	deepest    int           // the greatest depth reached inside the node that is being converted
}

// anchor is a node that has a name. An alias shares the node, but counts
// against the limits as a copy would, since later walks will visit it again.
type anchor struct {
	node   *Node // nil while it is being converted
	pos    diag.Pos
	size   expansion
	height int // how much deeper its deepest part is
	used   bool
}

// node converts a node that stands inside depth lists and mappings.
func (c *converter) node(y *yaml.Node, depth int) *Node {
	at := c.offset(y)
	if y.Kind == yaml.AliasNode {
		return c.alias(y, at, depth)
	}
	// The size and height of this node alone are needed if it has an anchor.
	sizeBefore := c.size
	deepestBefore := c.deepest
	c.deepest = depth
	if !c.grow(expansion{1, len(y.Value)}, depth, at) {
		return &Node{}
	}
	if y.Anchor != "" {
		c.anchors[y] = &anchor{pos: c.word(at)}
		c.checkAnchorName(y, at)
	}
	n := &Node{Pos: c.word(at)}
	if y.Style&yaml.FlowStyle != 0 {
		rest := c.text.Slice(at, c.text.Len())
		n.flow = &rest
	}
	switch y.Kind {
	case yaml.SequenceNode:
		n.Shape = List
		for _, item := range y.Content {
			converted := c.node(item, depth+1)
			c.checkFinalColon(y, converted)
			n.Items = append(n.Items, converted)
		}
	case yaml.MappingNode:
		n.Shape = Mapping
		n.Pairs = c.pairs(y, depth+1)
	default:
		c.scalar(y, at, n)
	}
	c.tag(y, at, n)
	if a := c.anchors[y]; a != nil {
		a.node = n
		a.height = c.deepest - depth
		a.size = expansion{c.size.nodes - sizeBefore.nodes, c.size.bytes - sizeBefore.bytes}
	}
	c.deepest = max(c.deepest, deepestBefore)
	return n
}

func (c *converter) alias(y *yaml.Node, at, depth int) *Node {
	a := c.anchors[y.Alias]
	if a == nil || a.node == nil {
		if !c.stopped {
			c.d.Errorf(c.word(at), diag.YAMLSyntax, "the alias *%s stands inside what it names, so it would never end; write the value out", y.Value)
		}
		c.stopped = true
		return &Node{}
	}
	a.used = true
	c.deepest = max(c.deepest, depth+a.height)
	c.grow(a.size, depth+a.height, at)
	return a.node
}

// pairs converts the entries of a mapping. Those that a merge key (<<) brings in
// come last, and give way to any entry with the same key.
func (c *converter) pairs(y *yaml.Node, depth int) []Pair {
	var pairs, merged []Pair
	seen := make(map[string]diag.Pos, len(y.Content)/2)
	for i := 0; i+1 < len(y.Content) && !c.stopped; i += 2 {
		key := c.node(y.Content[i], depth)
		value := c.node(y.Content[i+1], depth)
		if value.IsEmpty() {
			c.checkFinalColon(y, key)
		}
		text, ok := key.AsText("a key", c.d)
		if !ok {
			continue
		}
		if y.Content[i].Tag == "!!merge" && value.Shape != Scalar {
			merged = append(merged, value.Pairs...) // of a mapping, or of a list of them
			for _, item := range value.Items {
				merged = append(merged, item.Pairs...)
			}
			continue
		}
		// A repeated key is kept, so that what it defines is not also reported as missing.
		c.noteKey(seen, key)
		pairs = append(pairs, Pair{Key: text, Value: value, QuotedKey: key.Style != Plain})
	}
	for _, p := range merged {
		if _, overridden := seen[p.Key.String()]; !overridden {
			seen[p.Key.String()] = p.Key.Pos()
			pairs = append(pairs, p)
		}
	}
	return pairs
}
