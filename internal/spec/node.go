package spec

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
)

// Shape tells the three kinds of YAML node apart.
type Shape uint8

// The shapes.
const (
	Scalar Shape = iota
	List
	Mapping
)

// Style is how a scalar is written.
type Style uint8

// The styles. Only Literal keeps line breaks as they are typed.
const (
	Plain   Style = iota
	Quoted        // '…' or "…"
	Literal       // |
	Folded        // >
)

// Node is a piece of YAML with its position. Aliases are resolved, keys are
// scalars that occur once, and scalars are never retyped. A nil Node stands
// for a key that was left out: every method takes it, and reports nothing.
type Node struct {
	Shape  Shape
	Pos    diag.Pos
	Text   diag.Text // of a scalar, as typed
	Style  Style     // of a scalar
	Expr   bool      // the scalar is tagged !expr
	Number bool      // the scalar is a number of JSON, which may have an exponent
	Items  []*Node   // of a list
	Pairs  []Pair    // of a mapping, in the order written

	quote byte       // the kind around a scalar, if any
	flow  *diag.Text // of a list or mapping in brackets: the source from there on
}

// Pair is one entry of a mapping.
type Pair struct {
	Key   diag.Text
	Value *Node
	// QuotedKey tells the string "1" from the number 1 in data.
	QuotedKey bool
}

// Get returns the value of a key in a mapping, or nil.
func (n *Node) Get(key string) *Node {
	if n == nil {
		return nil
	}
	for _, p := range n.Pairs {
		if p.Key.String() == key {
			return p.Value
		}
	}
	return nil
}

// IsEmpty reports whether the node was left out, or nothing follows its key.
func (n *Node) IsEmpty() bool {
	return n == nil || n.Shape == Scalar && n.Style == Plain && n.Text.Len() == 0
}

// HasDoubleQuotes reports whether a scalar is written in double quotes.
func (n *Node) HasDoubleQuotes() bool { return n != nil && n.quote == '"' }

// AsText returns a scalar as typed. Where YAML made something else of it, it
// reports the cause and the cure; what names the value, as in "a pattern".
func (n *Node) AsText(what string, d *diag.List) (diag.Text, bool) {
	switch {
	case n == nil:
	case n.Shape == Scalar:
		return n.Text, true
	case n.Shape == Mapping:
		d.Errorf(n.Pos, diag.BadValue, "%s must be text, but YAML reads a mapping here because of ': ' or a leading '{'; put the text in quotes, or under | on a line of its own", what)
	default:
		d.Errorf(n.Pos, diag.BadValue, "%s must be text, but YAML reads a list here because of a leading '[' or '- '; put the text in quotes, or under | on a line of its own", what)
	}
	return diag.Text{}, false
}

// AsRules is AsText for rules and expressions, followed by [Tidy].
func (n *Node) AsRules(what string, d *diag.List) (diag.Text, bool) {
	text, ok := n.AsText(what, d)
	return Tidy(text), ok
}

// AsList returns the items of a list. One scalar counts as a list of one.
func (n *Node) AsList(what string, d *diag.List) []*Node {
	switch {
	case n.IsEmpty():
		return nil
	case n.Shape == Scalar:
		return []*Node{n}
	case n.Shape == Mapping:
		d.Errorf(n.Pos, diag.BadValue, "%s must be a list, such as [a, b]", what)
	}
	return n.Items
}

// AsTexts returns the scalars of a list.
func (n *Node) AsTexts(what string, d *diag.List) []diag.Text {
	var texts []diag.Text
	for _, item := range n.AsList(what, d) {
		if text, ok := item.AsText("an item of "+what, d); ok {
			texts = append(texts, text)
		}
	}
	return texts
}

// AsMapping returns the entries of a mapping.
func (n *Node) AsMapping(what string, d *diag.List) []Pair {
	if n.IsEmpty() {
		return nil
	}
	if n.Shape != Mapping {
		d.Errorf(n.Pos, diag.BadValue, "%s must be a mapping, with 'key: value' on each line", what)
	}
	return n.Pairs
}

// OnlyKeys reports each key of a mapping that is not a known one.
func (n *Node) OnlyKeys(what string, d *diag.List, known ...string) {
	for _, p := range n.AsMapping(what, d) {
		if key := p.Key.String(); !slices.Contains(known, key) {
			d.Errorf(p.Key.Pos(), diag.UnknownKey, "%s has no key %q; its keys are %s", what, key, diag.Join(known, "and")).
				Suggestion = diag.Nearest(key, known)
		}
	}
}
