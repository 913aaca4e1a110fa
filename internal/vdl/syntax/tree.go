package syntax

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
)

// Tree is a node with its children, or a set of siblings that is made by clauses.
type Tree struct {
	Label    *Label
	Name     string // of the instruction; empty for a set of siblings
	Pos      diag.Pos
	Args     []expr.Expr
	Children []*Tree // for a set, the siblings that are repeated
	Clauses  []expr.Clause
}

// Label names a return place, or a component of one.
type Label struct {
	Place *expr.Name
	Path  []expr.Expr // the selectors, the first to apply first
}

// tree reads a whole tree. Several roots get a null node for their parent.
func (r *reader) tree() *Tree {
	pos := r.Peek().Pos
	roots := r.siblings(nil)
	if len(roots) == 1 && !roots[0].IsSet() {
		return roots[0]
	}
	return &Tree{Name: "null", Pos: pos, Children: roots}
}

// siblings = item {"," item}
//
// The parent is the name of the node that they are children of, or nil for roots.
func (r *reader) siblings(parent *expr.Token) (list []*Tree) {
	r.depth++
	if r.depth > expr.MaxNesting {
		r.Errorf(r.Peek().Pos, "the limit on the nesting of a tree (%d levels) was reached", expr.MaxNesting)
	}
	var aligned *expr.Token // the last of them that started a line
	for !r.Failed() {
		if first := r.Peek(); first.StartsLine && first.Kind != expr.EOF {
			r.checkIndentation(first, parent, aligned)
			aligned = &first
		}
		list = append(list, r.item(parent)...)
		if !r.Accept(",") {
			break
		}
	}
	r.depth--
	return list
}

// checkIndentation checks the first token of a node that starts a line. The parent and the aligned sibling may be nil.
// The punctuation alone gives the shape of a tree, but a reader would believe the indentation.
func (r *reader) checkIndentation(first expr.Token, parent, aligned *expr.Token) {
	switch {
	case r.GuardAhead() || first.Is("where"):
		r.Errorf(first.Pos, "a node is missing: the line before this one ends in ';', ',' or '->'")
	case parent != nil && first.Column <= parent.Indent:
		r.Errorf(first.Pos, "this node is a child of %s, so it must stand right of where that line starts; ',' adds to the innermost list, and braces end a list earlier", parent.Text)
	case aligned != nil && first.Column != aligned.Column:
		r.Errorf(first.Pos, "this node is a sibling of the one on line %d, so the two must align; ',' adds to the innermost list, braces end a list earlier, and ';' starts a list of children", aligned.Pos.Line())
	}
}

// item = [label ":"] (group | call [";" siblings])
func (r *reader) item(parent *expr.Token) []*Tree {
	label := r.label()
	if r.Accept("{") {
		trees := r.group(parent)
		if label != nil {
			r.labelAll(trees, label)
		}
		return trees
	}
	name := r.Peek()
	if !name.IsName() && !name.Is("null") {
		r.Unexpected("an instruction")
	}
	r.Next()
	t := &Tree{Label: label, Name: name.Text, Pos: name.Pos}
	if r.Peek().Is("(") && !r.Peek().StartsLine {
		t.Args = r.Args()
	}
	if r.Accept(";") {
		t.Children = r.siblings(&name)
	}
	return []*Tree{t}
}

// group = siblings ["|" clauses] "}"
func (r *reader) group(parent *expr.Token) []*Tree {
	pos := r.Peek().Pos
	trees := r.siblings(parent)
	if r.Accept("|") {
		set := &Tree{Pos: pos, Children: trees}
		r.Bracketed(func() { set.Clauses = r.Clauses() })
		trees = []*Tree{set}
	}
	if r.Expect("}") && r.Peek().Is(";") {
		r.Errorf(r.Peek().Pos, "only an instruction can have children, and this is a group; put them inside the braces, or make both children of null")
	}
	return trees
}

// labelAll hands the label of a group to its roots.
func (r *reader) labelAll(trees []*Tree, label *Label) {
	for _, t := range trees {
		switch {
		case t.IsSet():
			r.labelAll(t.Children, label)
		case t.Label != nil:
			r.Errorf(t.Label.Place.Pos(), "this node has a label already, from its group")
		default:
			t.Label = label
		}
	}
}

// labelAhead reports whether names, selectors and brackets lead up to a colon on this line.
func (r *reader) labelAhead() bool {
	open := 0 // brackets
	for i := 0; ; i++ {
		switch t := r.PeekAt(i); {
		case t.Kind == expr.EOF, i > 0 && open == 0 && t.StartsLine:
			return false
		case t.Is("(") || t.Is("["):
			open++
		case t.Is(")") || t.Is("]"):
			open--
		case open <= 0 && t.Kind == expr.Symbol && !t.Is("@"):
			return i > 0 && t.Is(":")
		}
	}
}

// label = name | selector "(" label ")"
//
// It also takes the colon, and returns nil if no label comes next.
func (r *reader) label() *Label {
	if r.lineAhead(0) {
		r.refuseLineAfterTree()
	}
	if !r.labelAhead() {
		return nil
	}
	whole := r.Simple()
	r.Expect(":")

	// A label reads as an expression. Take the selectors off it, the outermost first.
	var path []expr.Expr
	inner := whole
	for {
		call, ok := inner.(*expr.Call)
		if !ok || len(call.Args) != 1 {
			break
		}
		path = append(path, call.Fun)
		inner = call.Args[0]
	}
	place, ok := inner.(*expr.Name)
	if !ok {
		r.Errorf(whole.Pos(), "a label is a name, or a selector applied to one, as in elem(i)(v) or s-x(v)")
		return nil
	}
	slices.Reverse(path)
	return &Label{Place: place, Path: path}
}

// Walk calls visit on each node and set of the tree, which may be nil.
func (t *Tree) Walk(visit func(*Tree)) {
	if t == nil {
		return
	}
	visit(t)
	for _, child := range t.Children {
		child.Walk(visit)
	}
}

// Exprs lists the expressions of one node or set.
func (t *Tree) Exprs() []expr.Expr {
	list := slices.Clone(t.Args)
	if t.Label != nil {
		list = append(list, t.Label.Path...)
	}
	for _, clause := range t.Clauses {
		list = append(list, clause.Expr)
	}
	return list
}

// IsSet reports whether t is a set of siblings, and not a node.
func (t *Tree) IsSet() bool { return t.Name == "" }
