package control

import (
	"strings"

	"github.com/langspec/langspec/internal/value"
)

// speller collects a printed form as texts that alternate with values.
type speller struct {
	text  strings.Builder
	texts []string
	parts []value.Value
}

func (s *speller) value(v value.Value) {
	s.texts, s.parts = append(s.texts, s.text.String()), append(s.parts, v)
	s.text.Reset()
}

// outline is a node that knows its relatives.
type outline struct {
	node     *Node
	parent   *outline
	children []*outline // the last first
	awaits   []string   // for each argument, the place that a descendant may still fill
}

// Spell prints the tree as a spec writes it, on one line.
func (t *Tree) Spell() (texts []string, parts []value.Value) {
	var s speller
	type task struct {
		text    string
		subtree *outline
	}
	for todo := []task{{subtree: t.outlines()[0]}}; len(todo) > 0; {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		s.text.WriteString(next.text)
		if next.subtree == nil {
			continue
		}
		s.node(next.subtree)
		for i, child := range next.subtree.children {
			before := ", "
			if i == len(next.subtree.children)-1 {
				before = "; "
			}
			if i > 0 && len(child.children) > 0 {
				todo, before = append(todo, task{text: "}"}), before+"{"
			}
			todo = append(todo, task{before, child})
		}
	}
	return append(s.texts, s.text.String()), s.parts
}

// outlines returns the nodes from the bottom of the stack to its top.
func (t *Tree) outlines() []*outline {
	all := make([]*outline, t.Size())
	for i := len(all) - 1; i >= 0; i, t = i-1, t.Below {
		all[i] = &outline{node: t.Top}
	}
	var path []*outline
	for _, o := range all {
		depth := o.node.Depth
		if path = append(path[:depth], o); depth > 0 {
			o.parent = path[depth-1]
			o.parent.children = append(o.parent.children, o)
		}
		if label := o.node.Label; label != nil {
			for _, target := range label.Place.Targets {
				above := path[depth-target.Up]
				if above.awaits == nil {
					above.awaits = make([]string, len(above.node.Args))
				}
				above.awaits[target.Arg] = label.Place.Name
			}
		}
	}
	return all
}

func (s *speller) node(o *outline) {
	if label := o.node.Label; label != nil && label.Path.IsNull() {
		s.text.WriteString(label.Place.Name + ": ")
	} else if label != nil {
		s.text.WriteString(label.Path.Key() + "(" + label.Place.Name + "): ")
	}
	s.call(o)
}

func (s *speller) call(o *outline) {
	s.text.WriteString(o.node.Op.Name)
	before := "("
	for i, arg := range o.node.Args {
		s.text.WriteString(before)
		if before = ", "; arg.IsNull() && o.awaits != nil && o.awaits[i] != "" {
			s.text.WriteString(o.awaits[i])
		} else {
			s.value(arg)
		}
	}
	if len(o.node.Args) > 0 {
		s.text.WriteString(")")
	}
}

func (o *outline) print(show func(value.Value) string) string {
	var s speller
	s.call(o)
	var b strings.Builder
	for i, part := range s.parts {
		b.WriteString(s.texts[i] + show(part))
	}
	return b.String() + s.text.String()
}

// Call prints the instruction with its arguments, each by show.
func (n *Node) Call(show func(value.Value) string) string { return (&outline{node: n}).print(show) }

// Ancestor is a node that may be waiting for values.
type Ancestor struct {
	Op   *Op
	Text string // the instruction in brief, with the names of the places that are still to be filled
}

// Ancestors returns the nearest nodes above the one that lies under the given number of others.
func (t *Tree) Ancestors(under, most int) (above []Ancestor) {
	all := t.outlines()
	for o := all[len(all)-1-under].parent; o != nil && len(above) < most; o = o.parent {
		above = append(above, Ancestor{o.node.Op, o.print(value.Value.Brief)})
	}
	return above
}
