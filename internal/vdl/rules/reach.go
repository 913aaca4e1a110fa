package rules

import (
	"strings"

	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/graph"
)

// narrow finds the calls f(xi) in which f only selects components from that
// parameter, or hands it on to such a function. They read just those
// components; any other use of xi reads all, the control included.
func (l *Loaded) narrow() {
	var params []*expr.Name
	index := map[*expr.Name]int{}
	for _, f := range l.library.Functions() {
		for _, param := range f.Params {
			index[param], params = len(params), append(params, param)
		}
	}
	needed, handedTo := make([]needs, len(params)), make([][]int, len(params))
	for _, f := range l.library.Functions() {
		for _, param := range f.Params {
			i := index[param]
			needed[i] = l.needsOf(param.Text, f.Body, func(other *expr.Name) { handedTo[i] = append(handedTo[i], index[other]) })
		}
	}
	gather(needed, handedTo, func(a, b needs) needs { return a | b })
	l.walk(func(e expr.Expr) {
		for arg, param := range l.parameters(e) {
			if arg.Text == "xi" {
				l.narrowed[arg] = needed[index[param]]
			}
		}
	})
}

// gather joins into each node's set those of all the nodes that it leads to.
func gather[Set any](sets []Set, successors [][]int, join func(a, b Set) Set) {
	for _, group := range graph.Components(successors) {
		var all Set
		for _, i := range group {
			all = join(all, sets[i])
			for _, next := range successors[i] {
				all = join(all, sets[next])
			}
		}
		for _, i := range group {
			sets[i] = all
		}
	}
}

// findReach works out what each instruction can touch: by itself, through
// functions, and through the macros that it expands to. A stored tree does not
// count, since it can only run after a step that touches the control.
func (l *Loaded) findReach() {
	functions := l.library.Functions()
	index := map[*expr.Function]int{}
	scopes := make([]*expr.Scope, len(l.Instructions), len(l.Instructions)+len(functions))
	reach, successors := make([]Footprint, cap(scopes)), make([][]int, cap(scopes))
	for i, in := range l.Instructions {
		scopes[i] = in.scope
		for k, c := range in.cases {
			if c.footprint.Writes&^controlBit != 0 && l.state != nil && l.stateFields == nil {
				c.footprint.Writes |= wholeBit
			}
			if reach[i] = reach[i].With(c.footprint); k == 0 {
				in.certain = c.footprint
			}
			in.certain.Writes &= c.footprint.Writes
		}
		for _, use := range in.Uses {
			if !use.Stored {
				successors[i] = append(successors[i], use.Instruction.Index)
			}
		}
	}
	for _, f := range functions {
		index[f], scopes = len(scopes), append(scopes, f.Scope)
	}
	for i, s := range scopes {
		if s == nil {
			continue
		}
		reach[i] = reach[i].With(l.reads[s].footprint())
		for _, f := range s.Calls() {
			successors[i] = append(successors[i], index[f])
		}
	}
	gather(reach, successors, Footprint.With)
	for i, in := range l.Instructions {
		in.Reach = reach[i]
	}
}

// parameters pairs the arguments that are names with their parameters, if e calls a function of the spec.
func (l *Loaded) parameters(e expr.Expr) map[*expr.Name]*expr.Name {
	call, ok := e.(*expr.Call)
	if !ok {
		return nil
	}
	name, ok := call.Fun.(*expr.Name)
	if !ok || l.localNames[name.Text] {
		return nil
	}
	f, pairs := l.library.Function(name.Text), map[*expr.Name]*expr.Name{}
	for i, arg := range call.Args {
		if arg, ok := arg.(*expr.Name); ok && f != nil && i < len(f.Params) {
			pairs[arg] = f.Params[i]
		}
	}
	return pairs
}

// needsOf finds what a function's body needs by itself of a parameter that is the state.
func (l *Loaded) needsOf(param string, body expr.Expr, handedTo func(param *expr.Name)) (n needs) {
	covered := map[expr.Expr]bool{}
	expr.Walk(body, func(e expr.Expr) bool {
		for arg, other := range l.parameters(e) {
			if arg.Text == param {
				covered[arg] = true
				handedTo(other)
			}
		}
		if selector, from, ok := selection(e); ok && !l.localNames[selector.name] && l.library.Function(selector.name) == nil && isName(from, param) {
			n, covered[from] = n|l.need(selector.name), true
		}
		if isName(e, param) && !covered[e] {
			n = everything
		}
		return true
	})
	return n
}

func isName(e expr.Expr, text string) bool {
	name, ok := e.(*expr.Name)
	return ok && name.Text == text
}

// selection takes apart s-a(x), x.s-a and x[s-a].
func selection(e expr.Expr) (selector mention, from expr.Expr, ok bool) {
	var key expr.Expr
	switch e := e.(type) {
	case *expr.Field:
		key, from = e.Name, e.X
	case *expr.Index:
		key, from = e.Key, e.X
	case *expr.Call:
		if len(e.Args) == 1 {
			key, from = e.Fun, e.Args[0]
		}
	}
	name, ok := key.(*expr.Name)
	if !ok || !strings.HasPrefix(name.Text, "s-") {
		return mention{}, nil, false
	}
	return mention{name.Text, name.Pos()}, from, true
}
