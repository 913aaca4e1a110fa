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
	root, _ := parseYAML(text, &found)
	*d = append(*d, found...)
	if found.HasErrors() {
		return nil
	}
	return root
}

// parseYAML returns nil if the text is too broken to have a structure.
func parseYAML(text diag.Text, d *diag.List) (*Node, []trap) {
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
		reportSyntax(text, err, d)
		return nil, nil
	}
	if len(documents) == 0 {
		return &Node{Pos: text.At(0, 0), Text: text.Slice(0, 0)}, nil
	}
	c := converter{builder: builder{text: text, d: d}, cursor: newCursor(text.String()), anchors: map[*yaml.Node]*anchor{}}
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
	if strings.Contains(text, "%YAML 1.2\n") { // the library refuses the version, not the syntax
		text = strings.Replace("\n"+text, "\n%YAML 1.2\n", "\n%YAML 1.1\n", 1)[1:]
	}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var documents []*yaml.Node
	for len(documents) < 2 {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if n := document.Content[0]; n.Kind != yaml.ScalarNode || n.Value != "" || n.Style != 0 {
			documents = append(documents, n)
		}
	}
	return documents, nil
}

// converter turns the library's nodes into ours, and refuses what the library
// lets through: repeated keys, cyclic aliases and alias bombs.
type converter struct {
	builder
	cursor
	anchors map[*yaml.Node]*anchor
	traps   []trap
	deepest int // the greatest depth reached inside the node that is being converted
}

type anchor struct {
	node   *Node // nil while it is being converted
	pos    diag.Pos
	size   expansion
	height int
	used   bool
}

func (c *converter) node(y *yaml.Node, depth int) *Node {
	at := c.offset(y)
	if y.Kind == yaml.AliasNode {
		return c.alias(y, at, depth)
	}
	before, deepest := c.size, c.deepest
	c.deepest = depth
	if !c.grow(expansion{1, len(y.Value)}, depth, at) {
		return &Node{}
	}
	if y.Anchor != "" {
		c.anchors[y] = &anchor{pos: c.word(at)}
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
			n.Items = append(n.Items, c.node(item, depth+1))
		}
	case yaml.MappingNode:
		n.Shape = Mapping
		n.Pairs = c.pairs(y, depth+1)
	default:
		c.scalar(y, at, n)
	}
	c.tag(y, at, n)
	if a := c.anchors[y]; a != nil {
		a.node, a.height = n, c.deepest-depth
		a.size = expansion{c.size.nodes - before.nodes, c.size.bytes - before.bytes}
	}
	c.deepest = max(c.deepest, deepest)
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

func (c *converter) pairs(y *yaml.Node, depth int) []Pair {
	var pairs, merged []Pair
	seen := make(map[string]diag.Pos, len(y.Content)/2)
	for i := 0; i+1 < len(y.Content) && !c.stopped; i += 2 {
		key, value := c.node(y.Content[i], depth), c.node(y.Content[i+1], depth)
		text, ok := key.AsText("a key", c.d)
		if !ok {
			continue
		}
		if y.Content[i].Tag == "!!merge" && value.Shape != Scalar {
			merged = append(merged, value.Pairs...)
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
