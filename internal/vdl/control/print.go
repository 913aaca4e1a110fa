package control

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/value"
)

// speller collects a printed form as texts that alternate with values, so that the caller can decide how to print those.
type speller struct {
	text  strings.Builder // since the last value
	texts []string
	parts []value.Value
}

func (s *speller) writeValue(v value.Value) {
	s.texts = append(s.texts, s.text.String())
	s.parts = append(s.parts, v)
	s.text.Reset()
}

// writeLabel writes "v: " or "elem(1)(v): ", or for nil nothing.
func (s *speller) writeLabel(label *Label) {
	switch {
	case label == nil:
	case label.Path.IsNull():
		s.text.WriteString(label.Place.Name + ": ")
	default:
		s.text.WriteString(label.Path.Key() + "(" + label.Place.Name + "): ")
	}
}

// writeCall writes an instruction with its arguments. One that awaits a value, and has none yet, is written as its place.
func (s *speller) writeCall(n *Node, awaited placeNames) {
	s.text.WriteString(n.Op.Name)
	if len(n.Args) == 0 {
		return
	}
	s.text.WriteString("(")
	for i, arg := range n.Args {
		if i > 0 {
			s.text.WriteString(", ")
		}
		if arg.IsNull() && i < len(awaited) && awaited[i] != "" {
			s.text.WriteString(awaited[i])
		} else {
			s.writeValue(arg)
		}
	}
	s.text.WriteString(")")
}

// placeNames has, for the first arguments of a node, the return place that a descendant may still fill, or "".
type placeNames []string

// openPlaces finds the placeNames of nodes, as it is led down a stack. It holds
// those of the nodes that are still to come, by their depth.
type openPlaces map[int]placeNames

// visit returns the placeNames of the next node. All its descendants lie on top of it, and so have been visited.
func (p openPlaces) visit(n *Node) placeNames {
	own := p[n.Depth]
	delete(p, n.Depth)
	if n.Label == nil {
		return own
	}
	for _, target := range n.Label.Place.Targets {
		depth := n.Depth - target.Up
		names := p[depth]
		for len(names) <= target.Arg {
			names = append(names, "")
		}
		names[target.Arg] = n.Label.Place.Name
		p[depth] = names
	}
	return own
}

// outline is a node with its children.
type outline struct {
	node     *Node
	awaited  placeNames
	children []*outline
}

// outline turns the top of the stack into a linked tree: the largest subtree that
// has the first leaf and at most so many nodes.
func (t *Tree) outline(most int) *outline {
	places := openPlaces{}
	var orphans []*outline // the subtrees whose parent is still to come
	for n := range t.Downwards() {
		if most == 0 {
			break
		}
		most--
		first := len(orphans)
		for first > 0 && orphans[first-1].node.Depth > n.Depth {
			first--
		}
		o := &outline{node: n, awaited: places.visit(n), children: slices.Clone(orphans[first:])}
		orphans = append(orphans[:first], o)
	}
	return orphans[0]
}

// Spell prints the tree as a spec writes it, on one line.
func (t *Tree) Spell() (texts []string, parts []value.Value) {
	s := t.outline(t.Size()).spell()
	return append(s.texts, s.text.String()), s.parts
}

// Tip prints the largest subtree that has the first leaf and at most so many
// nodes, with each value by show. An ellipsis stands for the nodes above and beside it.
func (t *Tree) Tip(most int, show func(value.Value) string) string {
	root := t.outline(most)
	text := root.spell().join(show)
	if root.node.Depth > 0 {
		return "…; " + text
	}
	return text
}

// spell writes a subtree. That may be millions of levels deep, so it does not recurse.
func (root *outline) spell() *speller {
	// A task is a text, and then perhaps a subtree.
	type task struct {
		text    string
		subtree *outline
	}
	s := new(speller)
	todo := []task{{subtree: root}}
	for len(todo) > 0 {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		s.text.WriteString(next.text)
		o := next.subtree
		if o == nil {
			continue
		}
		s.writeLabel(o.node.Label)
		s.writeCall(o.node, o.awaited)
		for i, child := range slices.Backward(o.children) {
			separator := ", "
			if i == 0 {
				separator = "; "
			}
			// Without braces, the siblings that follow would be read as further children of this child.
			if len(child.children) > 0 && i < len(o.children)-1 {
				separator += "{"
				todo = append(todo, task{text: "}"})
			}
			todo = append(todo, task{separator, child})
		}
	}
	return s
}

// Call prints the instruction with its arguments, each by show.
func (n *Node) Call(show func(value.Value) string) string { return n.print(nil, show) }

func (n *Node) print(awaited placeNames, show func(value.Value) string) string {
	var s speller
	s.writeCall(n, awaited)
	return s.join(show)
}

// join returns all that was written, with each value by show.
func (s *speller) join(show func(value.Value) string) string {
	var b strings.Builder
	for i, part := range s.parts {
		b.WriteString(s.texts[i] + show(part))
	}
	return b.String() + s.text.String()
}
