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
	// Most trees have the same nodes every time. Then these are they, and the codes of all their arguments.
	fixed []Draft
	args  []expr.Code
}

// item is a node, or a loop over more items.
type item struct {
	op    *control.Op
	depth int
	args  []expr.Code // nil for a return place
	label *control.Label
	path  []expr.Code

	loop expr.Loop
	body []*item
}

// site is a node with a label.
type site struct {
	*item
	name    string
	pos     diag.Pos
	loops   int // the sets of siblings around it
	below   int // the index of the first site in its subtree
	targets []control.Target
	shared  bool // another node may fill the same place in either order
	excused bool // a mistake has been reported that explains why nothing reads it
}

// treeCompiler compiles one tree.
type treeCompiler struct {
	compiler
	root     *syntax.Tree
	stored   bool
	labels   map[string]bool // all that the tree has
	sites    []*site         // children before their parents
	unfilled bool
}

func (c compiler) template(tree *syntax.Tree, stored bool) *template {
	tc := treeCompiler{compiler: c, root: tree, stored: stored, labels: map[string]bool{}}
	tree.Walk(func(t *syntax.Tree) {
		if t.Label != nil {
			tc.labels[t.Label.Place.Text] = true
		}
	})
	t := &template{items: tc.compile(nil, tree, 0, 0), pos: tree.Pos}
	for _, s := range tc.sites {
		if len(s.targets) > 0 {
			s.label = &control.Label{Place: c.place(s.name, s.targets), Contested: s.shared}
			t.mayContest = t.mayContest || s.shared
		} else if !s.excused && !tc.unfilled {
			c.d.Warnf(s.pos, diag.UnreadPlace, "nothing reads the return place %s: no node above this one has it as an argument", s.name)
		}
	}
	t.fix()
	return t
}

func (t *template) fix() {
	if t.mayContest || slices.ContainsFunc(t.items, func(it *item) bool { return it.loop != nil || it.path != nil }) {
		return
	}
	for _, it := range t.items {
		t.fixed = append(t.fixed, Draft{it.op, it.label, it.depth, len(t.args), len(t.args) + len(it.args)})
		t.args = append(t.args, it.args...)
	}
}

// place returns the one Place with this name and these targets, so that trees from different definitions can be equal.
func (l *Loaded) place(name string, targets []control.Target) *control.Place {
	key := fmt.Sprint(name, targets)
	if l.places[key] == nil {
		l.places[key] = &control.Place{Name: name, Index: len(l.places), Targets: targets}
	}
	return l.places[key]
}

func (c *treeCompiler) compile(items []*item, t *syntax.Tree, depth, loops int) []*item {
	if t.Name == "" {
		set := &item{}
		set.loop = c.scope.Each(t.Clauses, func() {
			for _, sibling := range t.Children {
				set.body = c.compile(set.body, sibling, depth, loops+1)
			}
		})
		return append(items, set)
	}
	below := len(c.sites)
	for _, child := range t.Children {
		items = c.compile(items, child, depth+1, loops)
	}
	in := c.instruction(t)
	node := &item{op: &in.Op, depth: depth, args: make([]expr.Code, len(t.Args))}
	for i, arg := range t.Args {
		if name, ok := arg.(*expr.Name); !ok {
			node.args[i] = c.expression(arg, c.sites[below:])
		} else if !c.connect(name.Text, below, depth, loops, i) {
			node.args[i] = c.plainName(name, c.sites[below:])
		}
	}
	if t.Label != nil {
		for _, selector := range t.Label.Path {
			node.path = append(node.path, c.expression(selector, nil))
		}
		c.sites = append(c.sites, &site{item: node, name: t.Label.Place.Text, pos: t.Label.Place.Pos(), loops: loops, below: below})
		c.wanted = append(c.wanted, want{in, t.Pos})
	}
	return append(items, node)
}

// connect makes an argument the target of the sites from an index on that have its name.
func (c *treeCompiler) connect(name string, below, depth, loops, arg int) bool {
	var fillers []*site
	shared, last := false, 0
	for i := below; i < len(c.sites); i++ {
		if s := c.sites[i]; s.name == name {
			s.targets = append(s.targets, control.Target{Up: s.depth - depth, Arg: arg})
			// Fillers take turns if each is a descendant of the next.
			shared = shared || s.loops > loops || len(fillers) > 0 && last < s.below
			fillers, last = append(fillers, s), i
		}
	}
	for _, s := range fillers {
		s.shared = s.shared || shared
	}
	return len(fillers) > 0
}

// plainName compiles an argument that is a name, but not one that a node below fills.
func (c *treeCompiler) plainName(name *expr.Name, below []*site) expr.Code {
	before := len(*c.d)
	code := c.expression(name, nil)
	if len(*c.d) == before || c.byName[name.Text] != nil || len(c.labels) == 0 {
		return code
	}
	found := &(*c.d)[before]
	c.unfilled = true
	if c.labels[name.Text] {
		found.Message = fmt.Sprintf("nothing fills the return place %s here: a value is handed only to the nodes above its label", name.Text)
		found.Suggestion = ""
		return code
	}
	found.Message += fmt.Sprintf("; if it is a return place, nothing fills it, for no node below has the label %s", name.Text)
	var unread []string
	for _, s := range below {
		if len(s.targets) == 0 {
			unread = append(unread, s.name)
		}
	}
	if near := diag.Nearest(name.Text, unread); near != "" {
		found.Suggestion = near
	} else if len(unread) == 1 && found.Suggestion == "" {
		found.Suggestion = unread[0]
	}
	return code
}

// instruction resolves the name of a node. After a mistake it returns error, which does no harm.
func (c *treeCompiler) instruction(t *syntax.Tree) *Instruction {
	in := c.byName[t.Name]
	if in == nil {
		c.incomplete = true
		found := c.d.Errorf(t.Pos, diag.UndefinedName, "no instruction is called %s", t.Name)
		if c.scope.IsLocal(t.Name) || c.library.Function(t.Name) != nil {
			found.Message += "; to return a value write 'PASS: …', and to run a saved tree 's-c: …'"
		} else {
			found.Suggestion = c.suggester.Nearest(t.Name, func() []string { return slices.Collect(maps.Keys(c.byName)) })
		}
		return c.failure(0, t.Pos)
	}
	if in.fails && len(t.Args) <= 1 {
		return c.failure(len(t.Args), t.Pos)
	}
	if use := (Use{in, c.stored}); !slices.Contains(*c.uses, use) {
		*c.uses = append(*c.uses, use)
	}
	if in.Arity == len(t.Args) {
		return in
	}
	if in.Arity != anyArity {
		takes := fmt.Sprintf("%d arguments", in.Arity)
		if in.Arity == 1 {
			takes = "1 argument"
		}
		found := c.d.Errorf(t.Pos, diag.WrongArity, "%s takes %s, but is given %d", t.Name, takes, len(t.Args))
		if !in.BuiltIn {
			found.Details = []diag.Detail{{Pos: in.Pos, Text: "it is defined as " + in.Head}}
		}
		if c.stored && t == c.root && len(t.Children) == 0 {
			found.Details = append(found.Details, diag.Detail{Text: "a right side that starts with the name of an instruction is a tree; if an expression is meant, put it in brackets"})
		}
	}
	return c.failure(0, t.Pos)
}
