package rules

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// maxFlowPasses bounds the passes over a spec. A tree that is handed on further than that is taken to be looked into.
const maxFlowPasses = 32

// carriers are the built-in functions that move their arguments about without comparing or printing them.
var carriers = []string{"mu", "mu0", "head", "first", "last", "tail", "allbutlast", "append", "cons"}

// flow finds where control trees can get to as values, and whether a step can
// tell one from another. It goes by names alone, whatever their scope, and
// takes any use that it does not know for a look into the tree.
type flow struct {
	*Loaded
	names     map[string]bool // the local names and functions whose value may hold a tree
	selectors map[string]bool // those under which a tree may lie
	anywhere  bool            // a tree may lie under a selector that is computed
	holders   map[string]bool // the components of the state that may hold a tree
	grown     bool
	looked    bool
}

// findOpacity works out whether saved trees are only ever carried about and run.
func (l *Loaded) findOpacity() {
	if l.d.HasErrors() || !slices.ContainsFunc(l.Instructions, func(in *Instruction) bool { return in.Reach.TouchesControl() }) {
		return
	}
	f := flow{
		Loaded: l, names: map[string]bool{"xi": true},
		selectors: map[string]bool{syntax.Control: true}, holders: map[string]bool{},
	}
	for _, first := range l.first {
		first.each(func(part firstValue) {
			f.store(first.selector, part.right.Tree != nil)
			f.anywhere = f.anywhere || part.right.Tree != nil && part.selector == ""
		})
	}
	for range maxFlowPasses {
		f.grown = false
		if f.pass(); f.looked || !f.grown {
			break
		}
	}
	if f.looked || f.grown {
		return
	}
	l.standIn = &l.failure(1, l.file.Pos).Op
	for selector, index := range l.components {
		if f.holders[selector] {
			l.holders = append(l.holders, index)
		}
	}
}

// Opaque reports whether no step can tell one saved control tree from another, except by running it.
func (m *Machine) Opaque() bool { return m.standIn != nil }

// StandIn returns a tree that an opaque machine can carry in place of a saved one. To run it is a fault.
func (m *Machine) StandIn(number int) *control.Tree {
	return (*control.Tree)(nil).Push(control.NewNode(m.standIn, nil, 0, []value.Value{value.Int(int64(number))}))
}

// SameTrees reports whether two states of an opaque machine agree in every component that may hold a tree.
func (m *Machine) SameTrees(a, b []value.Value) bool {
	return !slices.ContainsFunc(m.holders, func(i int) bool { return !value.Equal(a[i], b[i]) })
}

func (f *flow) mark(set map[string]bool, name string, holds bool) {
	if holds && !set[name] {
		set[name], f.grown = true, true
	}
}

func (f *flow) store(selector string, holds bool) {
	f.mark(f.selectors, selector, holds)
	f.mark(f.holders, selector, holds)
}

func (f *flow) look(holds bool) { f.looked = f.looked || holds }

func (f *flow) pass() {
	for _, function := range f.library.Functions() {
		f.mark(f.names, function.Name.Text, f.holds(function.Body))
	}
	params := map[*Instruction][]*expr.Name{}
	for _, s := range f.sources {
		params[s.Instruction] = s.params
	}
	for _, s := range f.sources {
		f.define(s.Where)
		for _, c := range s.Cases {
			f.look(f.holds(c.Guard))
			f.tree(c.Tree, params)
			for _, line := range c.Lines {
				f.tree(line.Tree, params)
				if holds := f.holds(line.Expr) || line.Tree != nil; line.Target == syntax.Pass {
					f.look(holds)
				} else {
					f.store(line.Target, holds)
				}
			}
		}
	}
}

func (f *flow) tree(tree *syntax.Tree, params map[*Instruction][]*expr.Name) {
	tree.Walk(func(t *syntax.Tree) {
		f.hand(t.Args, params[f.byName[t.Name]])
		f.hand(t.Exprs()[len(t.Args):], nil)
	})
}

// hand gives arguments to their parameters. One that has none is looked into.
func (f *flow) hand(args []expr.Expr, params []*expr.Name) {
	for i, arg := range args {
		if i < len(params) {
			f.mark(f.names, params[i].Text, f.holds(arg))
		} else {
			f.look(f.holds(arg))
		}
	}
}

func (f *flow) define(bindings []expr.Binding) {
	for _, binding := range bindings {
		f.mark(f.names, binding.Name.Text, f.holds(binding.Value))
	}
}

// anyHolds is holds for several expressions, each of which is visited.
func (f *flow) anyHolds(list ...expr.Expr) (some bool) {
	for _, e := range list {
		some = f.holds(e) || some
	}
	return some
}

// holds reports whether the value of e may be a tree or have one in it.
func (f *flow) holds(e expr.Expr) bool {
	if selector, from, ok := selection(e); ok && f.isPlain(selector.name) {
		return f.holds(from) && (f.selectors[selector.name] || f.anywhere)
	}
	switch e := e.(type) {
	case *expr.Name:
		return f.names[e.Text]
	case *expr.Unary:
		f.look(f.holds(e.X))
	case *expr.Binary:
		return f.binary(e)
	case *expr.Field:
		return f.holds(e.X) && (f.selectors[e.Name.Text] || f.anywhere)
	case *expr.Index:
		f.look(f.holds(e.Key))
		return f.holds(e.X)
	case *expr.Call:
		return f.call(e)
	case *expr.Pair:
		return f.pair(e)
	case *expr.Collection:
		for _, clause := range e.Clauses {
			f.look(f.holds(clause.Expr))
		}
		holds := f.anyHolds(e.Items...)
		f.look(holds && e.Shape == value.SetKind)
		return holds
	case *expr.Choice:
		holds := false
		for _, c := range e.Cases {
			f.look(f.holds(c.Guard))
			holds = f.holds(c.Value) || holds
		}
		return holds
	case *expr.Where:
		f.define(e.Bindings)
		return f.holds(e.Body)
	}
	return false
}

// isPlain reports whether nothing in the spec hides the built-in meaning of a name.
func (f *flow) isPlain(name string) bool {
	return !f.localNames[name] && f.library.Function(name) == nil && f.findGiven(name) < 0
}

func (f *flow) binary(e *expr.Binary) bool {
	left, right := f.holds(e.L), f.holds(e.R)
	switch e.Op {
	case "^", "++":
		return left || right
	case "=", "!=":
		f.look(left && right) // a value with a tree in it equals none without
	default:
		f.look(left || right)
	}
	return false
}

func (f *flow) pair(e *expr.Pair) bool {
	f.look(f.holds(e.Key))
	holds := f.holds(e.Value)
	if name, ok := e.Key.(*expr.Name); ok && strings.HasPrefix(name.Text, "s-") && f.isPlain(name.Text) {
		f.mark(f.selectors, name.Text, holds)
	} else if c, ok := e.Key.(*expr.Const); ok {
		text, _ := c.Value.AsString()
		f.mark(f.selectors, text, holds)
	} else if holds && !f.anywhere {
		f.anywhere, f.grown = true, true
	}
	return holds
}

func (f *flow) call(e *expr.Call) bool {
	name, ok := e.Fun.(*expr.Name)
	if !ok {
		f.look(f.holds(e.Fun))
		return f.anyHolds(e.Args...)
	}
	if function := f.library.Function(name.Text); function != nil && !f.localNames[name.Text] {
		f.hand(e.Args, function.Params)
		return f.names[name.Text]
	}
	holds, plain := f.anyHolds(e.Args...), f.isPlain(name.Text)
	switch {
	case plain && (name.Text == "length" || strings.HasPrefix(name.Text, "is-")):
	case plain && slices.Contains(carriers, name.Text):
		return holds
	default:
		f.look(holds || f.names[name.Text])
	}
	return false
}
