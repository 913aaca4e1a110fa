package rules

import (
	"fmt"
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// template is a compiled tree.
type template struct {
	items []*item // children before their parents; read backwards, that is the order of a stack
	pos   diag.Pos
	// mayContest is set if two nodes may fill one place in either order.
	mayContest bool
	// Most trees have the same nodes every time. Then fixed holds those nodes, and args
	// all their arguments, in the order in which they are evaluated.
	fixed []Draft
	args  []argument
}

// argument is an argument of a node.
type argument struct {
	expr.Operand
	isPlace bool // it is a return place, and has no operand
	index   int  // in Effect.Args, if the tree is fixed
}

// item is a node, or a loop that repeats its body of further items.
type item struct {
	op    *control.Op
	depth int
	args  []argument
	label *control.Label
	path  []expr.Code // the selectors of a label such as elem(i)(v)

	loop expr.Loop
	body []*item
}

// filler is a node with a label: it fills a return place.
type filler struct {
	*item
	place      string
	pos        diag.Pos
	loops      int // the sets of siblings around it
	firstBelow int // the index of the first filler in its subtree
	targets    []control.Target
	contested  bool // another node may fill the same place in either order
	misused    bool // a mistake has been reported that explains why nothing reads it
}

// treeCompiler compiles one tree.
type treeCompiler struct {
	compiler
	root     *syntax.Tree
	stored   bool            // the tree is a value, and does not replace a macro
	labels   map[string]bool // all that the tree has
	fillers  []*filler       // children before their parents
	unfilled bool            // a return place that nothing fills has been reported
}

// position says where in its tree a node stands.
type position struct {
	depth int // 0 for the root
	loops int // the sets of siblings around it
}

// template compiles a tree, which is either stored as a value or replaces a macro.
func (c compiler) template(tree *syntax.Tree, stored bool) *template {
	tc := treeCompiler{compiler: c, root: tree, stored: stored, labels: map[string]bool{}}
	tree.Walk(func(t *syntax.Tree) {
		if t.Label != nil {
			tc.labels[t.Label.Place.Text] = true
		}
	})
	t := &template{items: tc.appendItems(nil, tree, position{}), pos: tree.Pos}

	// The targets of a label are known once all the nodes above it are compiled.
	for _, f := range tc.fillers {
		if len(f.targets) > 0 {
			f.label = &control.Label{Place: c.place(f.place, f.targets), Contested: f.contested}
			t.mayContest = t.mayContest || f.contested
		} else if !f.misused && !tc.unfilled {
			c.found.Warnf(f.pos, diag.UnreadPlace, "nothing reads the return place %s: no node above this one has it as an argument", f.place)
		}
	}
	t.precompute()
	return t
}

// precompute fills fixed and args, if only the arguments differ between two expansions.
func (t *template) precompute() {
	varies := func(it *item) bool { return it.loop != nil || it.path != nil }
	if t.mayContest || slices.ContainsFunc(t.items, varies) {
		return
	}
	for _, it := range t.items {
		from := len(t.args)
		t.args = append(t.args, it.args...)
		t.fixed = append(t.fixed, Draft{Op: it.op, Label: it.label, Depth: int32(it.depth), From: int32(from), To: int32(len(t.args))})
	}
	var args []*argument
	for i := range t.args {
		args = append(args, &t.args[i])
	}
	for index, arg := range stackUp(t.fixed, args, nil) {
		arg.index = index
	}
}

// appendItems compiles a subtree in postorder, so that a node is compiled after all that can fill its arguments.
func (c *treeCompiler) appendItems(items []*item, t *syntax.Tree, at position) []*item {
	if t.IsSet() {
		set := &item{}
		set.loop = c.scope.Each(t.Clauses, func() {
			for _, sibling := range t.Children {
				set.body = c.appendItems(set.body, sibling, position{at.depth, at.loops + 1})
			}
		})
		return append(items, set)
	}

	firstBelow := len(c.fillers)
	for _, child := range t.Children {
		items = c.appendItems(items, child, position{at.depth + 1, at.loops})
	}
	below := c.fillers[firstBelow:]

	in := c.resolve(t)
	node := &item{op: &in.Op, depth: at.depth, args: make([]argument, len(t.Args))}
	for i, arg := range t.Args {
		name, isName := arg.(*expr.Name)
		if !isName {
			node.args[i].Operand = c.scope.AsOperand(arg, c.expression(arg, below))
			continue
		}
		node.args[i].isPlace = c.connect(name.Text, firstBelow, at, i)
		if !node.args[i].isPlace {
			node.args[i].Operand = c.scope.AsOperand(name, c.plainName(name, below))
		}
	}
	if t.Label != nil {
		for _, selector := range t.Label.Path {
			node.path = append(node.path, c.expression(selector, nil))
		}
		place := t.Label.Place
		c.fillers = append(c.fillers, &filler{item: node, place: place.Text, pos: place.Pos(), loops: at.loops, firstBelow: firstBelow})
		c.labelled = append(c.labelled, labelledNode{in, t.Pos})
	}
	return append(items, node)
}

// place returns the one Place with this name and these targets, so that trees from different definitions can be equal.
func (l *Loaded) place(name string, targets []control.Target) *control.Place {
	key := fmt.Sprint(name, targets)
	if l.places[key] == nil {
		l.places[key] = &control.Place{Name: name, Index: len(l.places), Targets: targets}
	}
	return l.places[key]
}

// connect makes an argument of a node the target of the fillers below it that
// have its name, and reports whether there are any.
//
// Their order is fixed if each is a descendant of the next, as in
// "f(v); v: g(v); v: h". Otherwise they contest the place, as in
// "f(v); v: g, v: h", and so does one that is repeated, as in "f(v); {v: g(i) | …}".
func (c *treeCompiler) connect(place string, firstBelow int, at position, arg int) bool {
	var connected []*filler
	contested := false
	previous := -1
	for i := firstBelow; i < len(c.fillers); i++ {
		f := c.fillers[i]
		if f.place != place {
			continue
		}
		f.targets = append(f.targets, control.Target{Up: f.depth - at.depth, Arg: arg})
		repeated := f.loops > at.loops
		besidePrevious := previous >= 0 && previous < f.firstBelow
		contested = contested || repeated || besidePrevious
		connected = append(connected, f)
		previous = i
	}
	for _, f := range connected {
		f.contested = f.contested || contested
	}
	return len(connected) > 0
}

// plainName compiles an argument that is a name, but not one that a node below
// fills. If it is unknown, it may have been meant as a return place, and the message says so.
func (c *treeCompiler) plainName(name *expr.Name, below []*filler) expr.Code {
	before := len(*c.found)
	code := c.expression(name, nil)
	if len(*c.found) == before || c.byName[name.Text] != nil || len(c.labels) == 0 {
		return code
	}
	mistake := &(*c.found)[before]
	c.unfilled = true
	if c.labels[name.Text] {
		mistake.Message = fmt.Sprintf("nothing fills the return place %s here: a value is handed only to the nodes above its label", name.Text)
		mistake.Suggestion = ""
		return code
	}
	mistake.Message += fmt.Sprintf("; if it is a return place, nothing fills it, for no node below has the label %s", name.Text)

	// Suggest a label below that nothing reads.
	var unread []string
	for _, f := range below {
		if len(f.targets) == 0 {
			unread = append(unread, f.place)
		}
	}
	if near := diag.Nearest(name.Text, unread); near != "" {
		mistake.Suggestion = near
	} else if len(unread) == 1 && mistake.Suggestion == "" {
		mistake.Suggestion = unread[0]
	}
	return code
}

// resolve returns the instruction of a node. After a mistake it returns the
// instruction error, about which no further warning is given.
func (c *treeCompiler) resolve(t *syntax.Tree) *Instruction {
	in := c.byName[t.Name]
	if in == nil {
		c.reportUnknown(t)
		return c.declareError(0, t.Pos)
	}
	if in.isError && len(t.Args) <= maxErrorArguments {
		return c.declareError(len(t.Args), t.Pos)
	}
	if use := (Use{in, c.stored}); !slices.Contains(*c.uses, use) {
		*c.uses = append(*c.uses, use)
	}
	if in.Arity == len(t.Args) {
		return in
	}
	if in.Arity != anyArity {
		c.reportArity(t, in)
	}
	return c.declareError(0, t.Pos)
}

func (c *treeCompiler) reportUnknown(t *syntax.Tree) {
	c.incomplete = true
	mistake := c.found.Errorf(t.Pos, diag.UndefinedName, "no instruction is called %s", t.Name)
	if c.scope.IsLocal(t.Name) || c.library.Function(t.Name) != nil {
		mistake.Message += "; to return a value write 'PASS: …', and to run a saved tree 's-c: …'"
	} else {
		mistake.Suggestion = c.suggester.Nearest(t.Name, func() []string { return slices.Collect(maps.Keys(c.byName)) })
	}
}

func (c *treeCompiler) reportArity(t *syntax.Tree, in *Instruction) {
	takes := fmt.Sprintf("%d arguments", in.Arity)
	if in.isError {
		takes = fmt.Sprintf("at most %d arguments", maxErrorArguments)
	} else if in.Arity == 1 {
		takes = "1 argument"
	}
	mistake := c.found.Errorf(t.Pos, diag.WrongArity, "%s takes %s, but is given %d", t.Name, takes, len(t.Args))
	if !in.BuiltIn {
		mistake.Details = []diag.Detail{{Pos: in.Pos, Text: "it is defined as " + in.Head}}
	}
	if c.stored && t == c.root && len(t.Children) == 0 {
		mistake.Details = append(mistake.Details, diag.Detail{Text: "a right side that starts with the name of an instruction is a tree; if an expression is meant, put it in brackets"})
	}
}
