package spec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
)

// testingKeys say how one spec is tested, and are no part of its definition.
var testingKeys = []string{"examples", "require", "expect", "same-language", "same-meaning", "record", "limits", "golden"}

// headingKeys speak of the file that holds them.
var headingKeys = []string{"langspec", "version", "description", "include", "part"}

// IsDefining reports whether a key at the top of a spec is part of its definition.
func IsDefining(key string) bool {
	return !slices.Contains(testingKeys, key) && !slices.Contains(headingKeys, key)
}

// mergeLayers returns the keys of all files as one mapping.
func (f *File) mergeLayers(d *diag.List) *Node {
	var keys []string
	entries := map[string][]Pair{}
	for _, l := range f.layers {
		for _, p := range l.own.Pairs {
			key := p.Key.String()
			if l.File != f && !IsDefining(key) {
				continue
			}
			if entries[key] == nil {
				keys = append(keys, key)
			}
			entries[key] = append(entries[key], p)
		}
	}
	root := &Node{Shape: Mapping, Pos: f.Root.Pos}
	for _, key := range keys {
		root.Pairs = append(root.Pairs, f.mergeKey(entries[key], d))
	}
	return root
}

// mergeKey joins the entries that several files have for one key.
func (f *File) mergeKey(entries []Pair, d *diag.List) Pair {
	merged := entries[len(entries)-1]
	if len(entries) == 1 {
		return merged
	}
	var sections []*Node
	for _, p := range entries {
		sections = append(sections, p.Value)
	}
	switch key := merged.Key.String(); key {
	case "productions", "source":
		merged.Value = concatenate(sections)
	case "metarules", "hyperrules":
		// These may be block text, so their reader takes them apart, from Sections.
	case "attributes", "copy", "lexical", "hints", "assume":
		merged.Value = f.unite(sections, d)
	case "tokens":
		merged.Value = f.mergeTokens(sections, d)
	case "functions", "predicates", "instructions", "fragments", "symbols", "given", "initial", "domains", "thread", "collect":
		merged.Value = &Node{Shape: Mapping, Pos: merged.Value.Pos}
		for _, section := range sections {
			merged.Value.Pairs = append(merged.Value.Pairs, section.AsMapping(key, d)...)
		}
		merged.Value.Pairs = Override(f, merged.Value.Pairs, describeEntry(key), d)
	default:
		merged = Override(f, entries, describeKey, d)[0]
	}
	return merged
}

// concatenate returns a list of the items of all sections. One that is no list is one item.
func concatenate(sections []*Node) *Node {
	list := &Node{Shape: List, Pos: sections[len(sections)-1].Pos}
	for _, section := range sections {
		switch {
		case section.IsEmpty():
		case section.Shape == List:
			list.Items = append(list.Items, section.Items...)
		default:
			list.Items = append(list.Items, section)
		}
	}
	return list
}

// unite joins mappings key by key, and lists without repeating an item. A mapping
// and a list have no union, which is an error.
func (f *File) unite(sections []*Node, d *diag.List) *Node {
	united := sections[0]
	for _, next := range sections[1:] {
		switch {
		case next.IsEmpty():
		case united.IsEmpty():
			united = next
		case (united.Shape == Mapping) != (next.Shape == Mapping):
			found := d.Errorf(next.Pos, diag.BadValue, "this adds to what another file has, but only one of the two is a mapping; write both in the same form")
			found.Details = []diag.Detail{{Pos: united.Pos, Text: "the other is here"}}
			f.Incomplete = true
		case next.Shape == Mapping:
			united = f.uniteMappings(united, next, d)
		default:
			earlier := concatenate([]*Node{united}).Items
			added := slices.DeleteFunc(concatenate([]*Node{next}).Items, func(item *Node) bool {
				return slices.ContainsFunc(earlier, func(e *Node) bool { return e.outline() == item.outline() })
			})
			united = &Node{Shape: List, Pos: next.Pos, Items: append(earlier, added...)}
		}
	}
	return united
}

func (f *File) uniteMappings(earlier, later *Node, d *diag.List) *Node {
	pairs := slices.Clone(earlier.Pairs)
	for _, p := range later.Pairs {
		i := slices.IndexFunc(pairs, func(q Pair) bool { return q.Key.String() == p.Key.String() })
		if i < 0 {
			pairs = append(pairs, p)
		} else {
			pairs[i].Value = f.unite([]*Node{pairs[i].Value, p.Value}, d)
		}
	}
	return &Node{Shape: Mapping, Pos: later.Pos, Pairs: pairs}
}

// mergeTokens joins tokens by name. A bare name in a list is a token without a pattern.
func (f *File) mergeTokens(sections []*Node, d *diag.List) *Node {
	all := concatenate(sections)
	var tokens []Pair
	for _, item := range all.Items {
		if item.Shape == Mapping {
			tokens = append(tokens, item.Pairs...)
		} else if name, ok := item.AsText("a token's name", d); ok {
			tokens = append(tokens, Pair{Key: name, Value: &Node{Pos: item.Pos}})
		}
	}
	return &Node{Shape: Mapping, Pos: all.Pos, Pairs: Override(f, tokens, describeEntry("tokens"), d)}
}

// Definition describes one named thing for [Override].
type Definition struct {
	Name string // as a message should call it; two definitions of one thing have the same
	Pos  diag.Pos
	Text string // equal for two definitions that say the same
}

func describeKey(p Pair) Definition {
	return Definition{Name: "the key " + p.Key.String(), Pos: p.Key.Pos(), Text: p.Value.outline()}
}

// describeEntry describes the entries under a key. The name of a function or an
// instruction ends where its parameters start.
func describeEntry(key string) func(Pair) Definition {
	return func(p Pair) Definition {
		head := strings.Join(strings.Fields(TidyAll(p.Key).String()), " ")
		name := head
		if key == "functions" || key == "instructions" {
			name, _, _ = strings.Cut(head, "(")
		}
		return Definition{Name: fmt.Sprintf("%s, under %s,", strings.TrimSpace(name), key), Pos: p.Key.Pos(), Text: head + p.Value.outline()}
	}
}

// Override keeps, for each name, what one file defines: the file that includes
// all others that define the name. If there is none, two files clash, unless
// they say the same. A replacement takes the place of what it replaces, since
// the order of tokens matters.
//
// The items are in the order of [File.Sources].
func Override[T any](f *File, items []T, describe func(T) Definition, d *diag.List) []T {
	if f.layers == nil {
		return items
	}
	// A version is all that one file says of one name.
	type version struct {
		Definition
		file  *layer
		items []T
	}
	var names []string
	versions := map[string][]*version{}
	for _, item := range items {
		definition := describe(item)
		known, file := versions[definition.Name], f.layerAt(definition.Pos)
		if known == nil {
			names = append(names, definition.Name)
		}
		if last := len(known) - 1; last >= 0 && known[last].file == file {
			known[last].items = append(known[last].items, item)
			known[last].Text += "\n" + definition.Text
		} else {
			versions[definition.Name] = append(known, &version{definition, file, []T{item}})
		}
	}

	var kept []T
	for _, name := range names {
		standing := slices.DeleteFunc(slices.Clone(versions[name]), func(v *version) bool {
			return slices.ContainsFunc(versions[name], func(other *version) bool { return other.file.below[v.file] })
		})
		first := standing[0]
		for _, rival := range standing[1:] {
			if rival.Text != first.Text {
				clash := d.Errorf(rival.Pos, diag.DuplicateName, "%s is defined differently in two included files, %s and %s; remove one, or define it in %s, which then replaces both",
					name, first.file.Path, rival.file.Path, f.Path)
				clash.Details = []diag.Detail{{Pos: first.Pos, Text: "the other definition"}}
			}
		}
		kept = append(kept, first.items...)
	}
	return kept
}

// outline writes a node so that two which hold the same are written alike.
func (n *Node) outline() string {
	if n == nil {
		return ""
	}
	var b strings.Builder
	fmt.Fprintf(&b, "(%d %t %q", n.Shape, n.Expr, strings.TrimSuffix(n.Text.String(), "\n"))
	for _, item := range n.Items {
		b.WriteString(item.outline())
	}
	for _, p := range n.Pairs {
		fmt.Fprintf(&b, "%q%s", p.Key.String(), p.Value.outline())
	}
	b.WriteByte(')')
	return b.String()
}

// StartRule returns the rule whose left side is the start if no file has the key
// start. In one file that is the first. Of several files, each offers its first
// rule, the spec's own before the included ones, and an offer is passed over if
// another file mentions that left side. So a spec that includes a library of
// expressions starts with its own first rule, and one that adds a statement to
// an included language starts where that language does.
//
// The rules are in the order of [File.Sources], and there is at least one.
func StartRule[T any](f *File, rules []T, pos func(T) diag.Pos, mentionsLeftSide func(rule, of T) bool) T {
	if f.layers == nil {
		return rules[0]
	}
	last := len(f.layers) - 1
	for _, l := range slices.Concat(f.layers[last:], f.layers[:last]) {
		inFile := func(rule T) bool { return pos(rule).File() == l.Path }
		first := slices.IndexFunc(rules, inFile)
		if first < 0 {
			continue
		}
		if !slices.ContainsFunc(rules, func(rule T) bool { return !inFile(rule) && mentionsLeftSide(rule, rules[first]) }) {
			return rules[first]
		}
	}
	return rules[0]
}
