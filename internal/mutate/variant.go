package mutate

import (
	"slices"
	"strings"
	"sync"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/spec"
)

// identity tells mutations apart across loads. Positions cannot be compared as
// they are, since a file that is read again is another source.
type identity struct{ place, old, new string }

func identify(m spec.Mutation) identity { return identity{m.Pos.String(), m.Old, m.New} }

// variants lists the mutants of productions, hyper-rules and tokens, by loading the spec with a mutator that refuses all.
func (s *session) variants() (mutants []*mutant) {
	var mu sync.Mutex // a loader may work on several cores
	seen := map[identity]bool{}
	s.load(func(m spec.Mutation) bool {
		mu.Lock()
		defer mu.Unlock()
		if id := identify(m); !seen[id] {
			seen[id] = true
			mutants = append(mutants, &mutant{Mutation: m, id: probe.NoMutant})
		}
		return false
	})
	return mutants
}

// loadVariant returns the spec with one change, or nil if that has errors.
func (s *session) loadVariant(wanted spec.Mutation) *engine.Spec {
	return s.load(func(m spec.Mutation) bool {
		return m.Old == wanted.Old && m.New == wanted.New && diag.Compare(m.Pos, wanted.Pos) == 0
	})
}

func (s *session) load(accepts spec.Mutator) *engine.Spec {
	return s.original.Variant(func(file *spec.File) {
		file.Mutate = accepts
		file.Root = keyMutator{accepts}.root(file.Root)
	}, s.opts.Work)
}

// A keyMutator offers the changes of the keys about tokens, which all kinds write alike.
// Its methods return a node with the change that was accepted, or nil. No node is changed in place.
type keyMutator struct{ accepts spec.Mutator }

// root returns the keys of a spec, changed or not.
func (k keyMutator) root(root *spec.Node) *spec.Node {
	changed := inValues(root, func(key string, value *spec.Node) *spec.Node {
		switch key {
		case "tokens", "fragments":
			return k.tokens(value)
		case "skip":
			return k.skip(value)
		case "any-case":
			return k.anyCase(value)
		case "precedence":
			return k.precedence(value)
		case "symbols":
			return inValues(value, func(_ string, entry *spec.Node) *spec.Node { return k.symbol(entry) })
		}
		return nil
	})
	if changed == nil {
		return root
	}
	return changed
}

// inValues returns a mapping in which the first value that change changes is replaced, or nil.
func inValues(n *spec.Node, change func(key string, value *spec.Node) *spec.Node) *spec.Node {
	for i, pair := range n.Pairs {
		if pair.Value.IsEmpty() {
			continue
		}
		if value := change(pair.Key.String(), pair.Value); value != nil {
			mapping := *n
			mapping.Pairs = slices.Clone(n.Pairs)
			mapping.Pairs[i].Value = value
			return &mapping
		}
	}
	return nil
}

// inItems is inValues for a list.
func inItems(n *spec.Node, change func(item *spec.Node) *spec.Node) *spec.Node {
	for i, item := range n.Items {
		if changed := change(item); changed != nil {
			return withItems(n, slices.Replace(slices.Clone(n.Items), i, i+1, changed))
		}
	}
	return nil
}

func withItems(n *spec.Node, items []*spec.Node) *spec.Node {
	list := *n
	list.Items = items
	return &list
}

// retyped returns a text with other content at the same position.
func retyped(text diag.Text, content string) diag.Text {
	var b diag.TextBuilder
	b.Add(content, text.Pos())
	return b.Text()
}

// tokens takes a mapping from names to forms, or a list of names and such mappings.
func (k keyMutator) tokens(n *spec.Node) *spec.Node {
	if n.Shape == spec.List {
		return inItems(n, k.tokens)
	}
	return inValues(n, func(_ string, form *spec.Node) *spec.Node { return k.form(form) })
}

// form takes a pattern, or a mapping with a pattern or delimiters.
func (k keyMutator) form(n *spec.Node) *spec.Node {
	if n.Shape == spec.Scalar {
		return k.pattern(n)
	}
	return inValues(n, func(key string, value *spec.Node) *spec.Node {
		switch {
		case key == "pattern":
			return k.pattern(value)
		case key == "nested" && value.Text.String() == "true":
			return k.retype(value, "nested: ", "false")
		}
		return nil
	})
}

// retype offers other text for a scalar. The prefix is shown before both.
func (k keyMutator) retype(n *spec.Node, prefix, text string) *spec.Node {
	if !k.accepts(spec.Mutation{Pos: n.Pos, Old: prefix + n.Text.String(), New: prefix + text}) {
		return nil
	}
	scalar := *n
	scalar.Text = retyped(n.Text, text)
	return &scalar
}

func (k keyMutator) pattern(n *spec.Node) *spec.Node {
	pattern := n.Text.String()
	if n.Style == spec.Literal || n.Style == spec.Folded {
		pattern = strings.TrimRight(pattern, "\n")
	}
	for _, edit := range patternEdits(pattern) {
		changed := edit.apply(pattern)
		if k.accepts(spec.Mutation{Pos: n.Text.At(edit.from, edit.to), Old: pattern, New: changed}) {
			scalar := *n
			scalar.Text = retyped(n.Text, changed)
			return &scalar
		}
	}
	return nil
}

func (k keyMutator) skip(n *spec.Node) *spec.Node {
	if n.Shape != spec.List {
		return k.form(n)
	}
	if changed := k.dropItem(n); changed != nil {
		return changed
	}
	return inItems(n, k.form)
}

// dropItem leaves out an item of a list that has several.
func (k keyMutator) dropItem(n *spec.Node) *spec.Node {
	for i, item := range n.Items {
		if len(n.Items) > 1 && k.accepts(spec.Mutation{Pos: item.Pos, Old: spell(item)}) {
			return withItems(n, slices.Delete(slices.Clone(n.Items), i, i+1))
		}
	}
	return nil
}

func (k keyMutator) anyCase(n *spec.Node) *spec.Node {
	if n.Text.String() == "true" {
		return k.retype(n, "any-case: ", "false")
	}
	return k.dropItem(n)
}

// symbol takes the representation of a W-grammar's symbol: a text, a list of texts, or a mapping with a pattern.
func (k keyMutator) symbol(n *spec.Node) *spec.Node {
	if n.Shape == spec.Mapping {
		return k.form(n)
	}
	return k.dropItem(n)
}

// otherAssociativity has the slip that is likeliest for each.
var otherAssociativity = map[string]string{"left": "right", "right": "left", "nonassoc": "left"}

// precedence gives a level another associativity, or swaps it with the next.
func (k keyMutator) precedence(n *spec.Node) *spec.Node {
	for i, level := range n.Items {
		items := slices.Clone(n.Items)
		key := level.Pairs[0].Key
		if other, ok := otherAssociativity[key.String()]; ok {
			changed := *level
			changed.Pairs = []spec.Pair{{Key: retyped(key, other), Value: level.Pairs[0].Value}}
			if k.accepts(spec.Mutation{Pos: key.Pos(), Old: spell(level), New: spell(&changed)}) {
				items[i] = &changed
				return withItems(n, items)
			}
		}
		if i+1 == len(items) {
			break
		}
		next := items[i+1]
		if k.accepts(spec.Mutation{Pos: key.Pos(), Old: spell(level) + ", " + spell(next), New: spell(next) + ", " + spell(level)}) {
			items[i] = next
			items[i+1] = level
			return withItems(n, items)
		}
	}
	return nil
}

// spell writes a node on one line, as YAML in brackets.
func spell(n *spec.Node) string {
	var parts []string
	switch {
	case n.Shape == spec.List:
		for _, item := range n.Items {
			parts = append(parts, spell(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case n.Shape == spec.Mapping:
		for _, pair := range n.Pairs {
			parts = append(parts, pair.Key.String()+": "+spell(pair.Value))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case n.Style == spec.Plain:
		return n.Text.String()
	}
	return "'" + strings.ReplaceAll(n.Text.String(), "'", "''") + "'"
}
