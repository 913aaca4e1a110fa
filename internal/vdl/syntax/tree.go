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
	if len(roots) == 1 && roots[0].Name != "" {
		return roots[0]
	}
	return &Tree{Name: "null", Pos: pos, Children: roots}
}

// siblings = item {"," item}
//
// The punctuation alone gives the shape. Indentation is checked against it,
// since a reader would believe the indentation.
func (r *reader) siblings(parent *expr.Token) (list []*Tree) {
	if r.depth++; r.depth > expr.MaxNesting {
		r.Errorf(r.Peek().Pos, "the limit on the nesting of a tree (%d levels) was reached", expr.MaxNesting)
	}
	var aligned *expr.Token
	for more := true; more && !r.Failed(); more = r.Accept(",") {
		first := r.Peek()
		switch {
		case !first.StartsLine || first.Kind == expr.EOF:
		case r.GuardAhead() || first.Is("where"):
			r.Errorf(first.Pos, "a node is missing: the line before this one ends in ';', ',' or '->'")
		case parent != nil && first.Column <= parent.Indent:
			r.Errorf(first.Pos, "this node is a child of %s, so it must stand right of where that line starts; ',' adds to the innermost list, and braces end a list earlier", parent.Text)
		case aligned != nil && first.Column != aligned.Column:
			r.Errorf(first.Pos, "this node is a sibling of the one on line %d, so the two must align; ',' adds to the innermost list, braces end a list earlier, and ';' starts a list of children", aligned.Pos.Line())
		default:
			aligned = &first
		}
		list = append(list, r.item(parent)...)
	}
	r.depth--
	return list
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
		case t.Name == "":
			r.labelAll(t.Children, label)
		case t.Label != nil:
			r.Errorf(t.Label.Place.Pos(), "this node has a label already, from its group")
		default:
			t.Label = label
		}
	}
}

// labelAhead reports whether names, selectors and brackets lead up to a colon.
func (r *reader) labelAhead() bool {
	for i, open := 0, 0; ; i++ {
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
func (r *reader) label() *Label {
	if r.lineAhead(0) {
		r.Errorf(r.Peek().Pos, "an action is either a tree or lines such as '%s: …', not both; give the lines an instruction of their own", r.Peek().Text)
	}
	if !r.labelAhead() {
		return nil
	}
	whole := r.Simple()
	r.Expect(":")
	var label Label
	for e := whole; label.Place == nil; {
		if call, ok := e.(*expr.Call); ok && len(call.Args) == 1 {
			label.Path, e = append(label.Path, call.Fun), call.Args[0]
		} else if label.Place, ok = e.(*expr.Name); !ok {
			r.Errorf(whole.Pos(), "a label is a name, or a selector applied to one, as in elem(i)(v) or s-x(v)")
			return nil
		}
	}
	slices.Reverse(label.Path)
	return &label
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
