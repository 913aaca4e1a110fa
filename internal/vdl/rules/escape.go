package rules

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// maxEscapePasses bounds the passes over a spec. A tree that is handed on further than that is taken to be inspected.
const maxEscapePasses = 32

// carriers are the built-in functions that move their arguments about without comparing or printing them.
var carriers = []string{"mu", "mu0", "head", "first", "last", "tail", "allbutlast", "append", "cons"}

// escapeAnalysis finds where control trees can get to as values, and whether a
// step inspects one: does anything with it but carry it about and run it. If
// none does, the machine is opaque, and the search can summarise its calls.
//
// The analysis is flow-insensitive, and computes a least fixed point over sets
// of names, whatever their scope. Any use that it does not know counts as an
// inspection. For example, in
//
//	call(b): s-d: mu0(<s-ret: s-c(xi)>)
//	return:  s-c: s-ret(s-d(xi))
//
// a tree gets under the selectors s-ret and s-d, and is never inspected. It
// would be by text(s-d(xi)), and by s-d(xi) = s-c(xi), but not by s-d(xi) = null.
type escapeAnalysis struct {
	*Loaded
	params map[*Instruction][]*expr.Name

	names     map[string]bool // the local names and functions whose value may hold a tree
	selectors map[string]bool // those under which a tree may lie
	anywhere  bool            // a tree may lie under a selector that is computed
	holders   map[string]bool // the components of the state that may hold a tree
	grown     bool            // one of these four has grown in this pass
	inspected bool
}

// findOpacity works out whether saved trees are only ever carried about and run.
func (l *Loaded) findOpacity() {
	touchesControl := func(in *Instruction) bool { return in.Reach.TouchesControl() }
	if l.found.HasErrors() || !slices.ContainsFunc(l.Instructions, touchesControl) {
		return
	}
	f := l.newEscapeAnalysis()
	for range maxEscapePasses {
		f.grown = false
		f.pass()
		if f.inspected || !f.grown {
			break
		}
	}
	if f.inspected || f.grown {
		return
	}
	l.standIn = &l.declareError(1, l.file.Pos).Op
	for selector, index := range l.components {
		if f.holders[selector] {
			l.treeHolders = append(l.treeHolders, index)
		}
	}
}

// newEscapeAnalysis starts from the trees that are in the first state.
func (l *Loaded) newEscapeAnalysis() *escapeAnalysis {
	f := &escapeAnalysis{
		Loaded:    l,
		params:    map[*Instruction][]*expr.Name{},
		names:     map[string]bool{stateName: true},
		selectors: map[string]bool{syntax.Control: true},
		holders:   map[string]bool{},
	}
	for _, s := range l.sources {
		f.params[s.Instruction] = s.params
	}
	for _, first := range l.firstValues {
		first.each(func(part firstValue) {
			if part.right.Tree == nil {
				return
			}
			f.store(first.selector, true)
			if part.selector == "" {
				f.anywhere = true // it is inside a list or an object
			}
		})
	}
	return f
}

// Opaque reports whether no step can tell one saved control tree from another, except by running it.
func (m *Machine) Opaque() bool { return m.standIn != nil }

// StandIn returns a tree that an opaque machine can carry in place of a saved one. To run it is a fault.
func (m *Machine) StandIn(number int) *control.Tree {
	return control.Single(m.standIn, value.Int(int64(number)))
}

// SameTrees reports whether two states of an opaque machine agree in every component that may hold a tree.
func (m *Machine) SameTrees(a, b []value.Value) bool {
	return !slices.ContainsFunc(m.treeHolders, func(i int) bool { return !value.Equal(a[i], b[i]) })
}

// mark adds a name to one of the sets, if its value may hold a tree.
func (f *escapeAnalysis) mark(set map[string]bool, name string, mayHold bool) {
	if mayHold && !set[name] {
		set[name] = true
		f.grown = true
	}
}

// store notes that a value is written to a component of the state.
func (f *escapeAnalysis) store(selector string, mayHold bool) {
	f.mark(f.selectors, selector, mayHold)
	f.mark(f.holders, selector, mayHold)
}

// inspect notes that a step depends on a value.
func (f *escapeAnalysis) inspect(mayHold bool) { f.inspected = f.inspected || mayHold }

// pass goes once over all functions and instructions.
func (f *escapeAnalysis) pass() {
	for _, function := range f.library.Functions() {
		f.mark(f.names, function.Name.Text, f.mayHold(function.Body))
	}
	for _, s := range f.sources {
		f.define(s.Where)
		for _, c := range s.Cases {
			f.inspect(f.mayHold(c.Guard))
			f.visitTree(c.Tree)
			for _, line := range c.Lines {
				f.visitLine(line)
			}
		}
	}
}

func (f *escapeAnalysis) visitLine(line syntax.Line) {
	f.visitTree(line.Tree)
	mayHold := f.mayHold(line.Expr) || line.Tree != nil
	if line.Target == syntax.Pass {
		f.inspect(mayHold) // where a returned value goes is not followed
	} else {
		f.store(line.Target, mayHold)
	}
}

func (f *escapeAnalysis) visitTree(tree *syntax.Tree) {
	tree.Walk(func(t *syntax.Tree) {
		f.bind(t.Args, f.params[f.byName[t.Name]])
		labelsAndClauses := t.Exprs()[len(t.Args):]
		f.inspect(f.anyMayHold(labelsAndClauses...))
	})
}

// bind gives arguments to their parameters. One that has none, as of a built-in instruction, is inspected.
func (f *escapeAnalysis) bind(args []expr.Expr, params []*expr.Name) {
	for i, arg := range args {
		if i < len(params) {
			f.mark(f.names, params[i].Text, f.mayHold(arg))
		} else {
			f.inspect(f.mayHold(arg))
		}
	}
}

func (f *escapeAnalysis) define(bindings []expr.Binding) {
	for _, binding := range bindings {
		f.mark(f.names, binding.Name.Text, f.mayHold(binding.Value))
	}
}

// anyMayHold is mayHold for several expressions, each of which is visited.
func (f *escapeAnalysis) anyMayHold(list ...expr.Expr) (some bool) {
	for _, e := range list {
		some = f.mayHold(e) || some
	}
	return some
}

// mayHold reports whether the value of e may be a tree or have one in it.
// On the way it notes each part of e that inspects such a value.
func (f *escapeAnalysis) mayHold(e expr.Expr) bool {
	if selector, from, ok := selection(e); ok && f.isPlain(selector.name) {
		return f.mayHold(from) && (f.selectors[selector.name] || f.anywhere)
	}
	switch e := e.(type) {
	case *expr.Name:
		return f.names[e.Text]
	case *expr.Unary:
		f.inspect(f.mayHold(e.X))
	case *expr.Binary:
		return f.binary(e)
	case *expr.Field:
		return f.mayHold(e.X) && (f.selectors[e.Name.Source()] || f.anywhere)
	case *expr.Index:
		f.inspect(f.mayHold(e.Key))
		return f.mayHold(e.X)
	case *expr.Call:
		return f.call(e)
	case *expr.Pair:
		return f.pair(e)
	case *expr.Collection:
		for _, clause := range e.Clauses {
			f.inspect(f.mayHold(clause.Expr))
		}
		mayHold := f.anyMayHold(e.Items...)
		f.inspect(mayHold && e.Shape == value.SetKind)
		return mayHold
	case *expr.Choice:
		mayHold := false
		for _, c := range e.Cases {
			f.inspect(f.mayHold(c.Guard))
			mayHold = f.mayHold(c.Value) || mayHold
		}
		return mayHold
	case *expr.Where:
		f.define(e.Bindings)
		return f.mayHold(e.Body)
	}
	return false
}

// isPlain reports whether nothing in the spec hides the built-in meaning of a name.
func (f *escapeAnalysis) isPlain(name string) bool {
	return !f.isRedefined(name) && f.findGiven(name) < 0
}

// binary is mayHold for an infix operation.
func (f *escapeAnalysis) binary(e *expr.Binary) bool {
	left, right := f.mayHold(e.L), f.mayHold(e.R)
	switch e.Op {
	case "^", "++":
		return left || right
	case "=", "!=":
		f.inspect(left && right) // a value with a tree in it equals none without
	default:
		f.inspect(left || right)
	}
	return false
}

// pair is mayHold for a component <key: value>.
func (f *escapeAnalysis) pair(e *expr.Pair) bool {
	f.inspect(f.mayHold(e.Key))
	mayHold := f.mayHold(e.Value)
	if name, ok := e.Key.(*expr.Name); ok && isSelector(name.Text) && f.isPlain(name.Text) {
		f.mark(f.selectors, name.Text, mayHold)
	} else if constant, ok := e.Key.(*expr.Const); ok {
		text, _ := constant.Value.AsString()
		f.mark(f.selectors, text, mayHold)
	} else if mayHold && !f.anywhere {
		f.anywhere = true
		f.grown = true
	}
	return mayHold
}

// call is mayHold for the application of a function, a predicate or a computed selector.
func (f *escapeAnalysis) call(e *expr.Call) bool {
	name, ok := e.Fun.(*expr.Name)
	if !ok {
		f.inspect(f.mayHold(e.Fun))
		return f.anyMayHold(e.Args...)
	}
	if function := f.library.Function(name.Text); function != nil && !f.localNames[name.Text] {
		f.bind(e.Args, function.Params)
		return f.names[name.Text]
	}
	mayHold := f.anyMayHold(e.Args...)
	plain := f.isPlain(name.Text)
	switch {
	case plain && (name.Text == "length" || strings.HasPrefix(name.Text, "is-")):
		// The answer is the same for any tree.
	case plain && slices.Contains(carriers, name.Text):
		return mayHold
	default:
		f.inspect(mayHold || f.names[name.Text])
	}
	return false
}
