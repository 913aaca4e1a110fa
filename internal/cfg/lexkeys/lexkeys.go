// Package lexkeys reads the parts of a spec that describe text: patterns with their
// fragments, the forms of a token, skip and any-case. Grammars, attribute grammars
// and W-grammars share it.
package lexkeys

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// Reader reads the keys of one spec.
type Reader struct {
	root      *spec.Node
	d         *diag.List
	fragments map[string]*fragment // nil without the key
	anyCase   anyCase
}

// NewReader reads the keys fragments and any-case, on which the others depend. All mistakes go to d.
func NewReader(root *spec.Node, d *diag.List) *Reader {
	r := &Reader{root: root, d: d}
	r.readFragments()
	r.readAnyCase()
	return r
}

// Token fills in a terminal from what stands after its name: a pattern, a mapping, or nothing.
// Without a pattern or delimiters, a token stands for its own name.
func (r *Reader) Token(t *cfg.Terminal, node *spec.Node) {
	what := "the token " + t.Name
	pattern := node
	if node != nil && node.Shape == spec.Mapping {
		if !r.checkKeys(node, what, "pattern", "called", "from", "to", "nested") {
			return
		}
		t.Called = r.called(node, what)
		pattern = node.Get("pattern")
		if hasDelimiters(node) {
			t.Delimiters = r.delimiters(node, what)
			return
		}
	}
	if pattern == nil || node.IsEmpty() {
		t.Literal = t.Name
		return
	}
	text, matchesEmpty, ok := r.pattern(pattern, "the pattern of "+t.Name)
	t.Pattern = text
	switch {
	case ok && text == "":
		r.d.Errorf(pattern.Pos, diag.BadPattern, "the pattern of %s is empty", t.Name)
	case matchesEmpty:
		r.d.Warnf(pattern.Pos, diag.EmptyToken, "the pattern of %s matches the empty text, but a token is never empty; where it may be left out, add an alternative without it", t.Name)
	}
}

// Skip reads the key skip, which has one item or a list. It returns nil without the key.
func (r *Reader) Skip() *lex.Skip {
	node := r.root.Get("skip")
	if node == nil {
		return nil
	}
	items := []*spec.Node{node}
	what := "skip"
	if node.Shape == spec.List {
		items = node.Items
		what = "an item of skip"
	}
	var patterns []string
	var delimited []*cfg.Delimiters
	for _, item := range items {
		if item.Shape != spec.Mapping {
			if pattern, _, ok := r.pattern(item, what); ok {
				patterns = append(patterns, pattern)
			}
		} else if r.checkKeys(item, what, "from", "to", "nested") {
			if d := r.delimiters(item, what); d != nil {
				delimited = append(delimited, d)
			}
		}
	}
	r.refuseClass(node)
	return lex.NewSkip(patterns, delimited)
}

// refuseClass reports skip: [ \t\n], which is meant as a class of characters but is read as a list of one pattern.
func (r *Reader) refuseClass(node *spec.Node) {
	if node.Shape != spec.List || len(node.Items) != 1 {
		return
	}
	item := node.Items[0]
	if text := item.Text.String(); item.Style == spec.Plain && strings.HasPrefix(text, `\`) && len(text) > 1 && strings.Trim(text, `\tnrfv `) == "" {
		r.d.Errorf(node.Pos, diag.BadValue, "YAML reads a list here because of the leading '['; put a class of characters in quotes")
	}
}

// checkKeys reports the unknown keys of a mapping, and returns whether there is none.
func (r *Reader) checkKeys(node *spec.Node, what string, known ...string) bool {
	before := len(*r.d)
	if len(node.Pairs) == 1 && node.Pairs[0].Value.IsEmpty() && !slices.Contains(known, node.Pairs[0].Key.String()) {
		node.AsText(what, r.d) // such as {digit}, which is a pattern that lacks its quotes
	} else {
		node.OnlyKeys(what, r.d, known...)
	}
	return len(*r.d) == before
}

// called returns what messages call a token, or "".
func (r *Reader) called(token *spec.Node, what string) string {
	node := token.Get("called")
	text, ok := node.AsText("what "+what+" is called", r.d)
	called := strings.Join(strings.Fields(text.String()), " ")
	if ok && called == "" {
		r.d.Errorf(node.Pos, diag.BadValue, "called needs the words for %s in messages, such as: a number", what)
	}
	return called
}

func hasDelimiters(node *spec.Node) bool {
	return node.Get("from") != nil || node.Get("to") != nil || node.Get("nested") != nil
}

// delimiters reads from, to and nested. It returns nil after a mistake.
func (r *Reader) delimiters(node *spec.Node, what string) *cfg.Delimiters {
	if pattern := node.Get("pattern"); pattern != nil {
		r.d.Errorf(pattern.Pos, diag.BadValue, "%s may have a pattern, or from, to and nested, but not both", what)
		return nil
	}
	before := len(*r.d)
	d := &cfg.Delimiters{From: r.delimiter(node, "from", what), To: r.delimiter(node, "to", what)}
	d.FromAnyCase = r.AnyCase(d.From)
	d.ToAnyCase = r.AnyCase(d.To)
	nested := node.Get("nested")
	if nested != nil {
		var ok bool
		d.Nested, ok = truth(nested)
		if !ok {
			r.d.Errorf(nested.Pos, diag.BadValue, "nested must be true or false")
		}
	}
	if d.Nested && d.To != "" && strings.HasPrefix(d.From, d.To) {
		r.d.Errorf(nested.Pos, diag.BadValue, "%s cannot be nested: an inner %q would be read as the closing %q", what, d.From, d.To)
	}
	if (*r.d)[before:].HasErrors() {
		return nil
	}
	return d
}

// delimiter reads one of the keys from and to.
func (r *Reader) delimiter(parent *spec.Node, key, what string) string {
	node := parent.Get(key)
	if node == nil {
		r.d.Errorf(parent.Pos, diag.MissingKey, "%s needs the key %s, as in {from: '(*', to: '*)'}", what, key)
		return ""
	}
	text, ok := node.AsText("the value of "+key, r.d)
	switch {
	case ok && text.Len() == 0:
		r.d.Errorf(node.Pos, diag.BadValue, "%s cannot be empty; put its text in quotes", key)
	case text.String() == `\n`:
		r.d.Warnf(node.Pos, diag.UnknownEscape, `%s is a literal, so this is a backslash and n; for a line break, write "\n" in double quotes`, key)
	}
	return text.String()
}

// truth reads true or false.
func truth(node *spec.Node) (value, ok bool) {
	text := node.Text.String()
	return text == "true", node.Shape == spec.Scalar && (text == "true" || text == "false")
}
