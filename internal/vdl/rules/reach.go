package rules

import (
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/graph"
)

// findParameterReads finds the calls f(xi) in which f only selects components
// from that parameter, or hands it on to such a function. They read just those
// components; any other use of xi reads all, the control included.
//
// For example, with
//
//	lookup(id, st): s-env(st)[id]
//	fetch(id, st):  s-store(st)[lookup(id, st)]
//
// the call fetch(x, xi) reads s-store by itself, and s-env through lookup.
func (l *Loaded) findParameterReads() {
	functions := l.library.Functions()
	index := map[*expr.Name]int{}
	for _, f := range functions {
		for _, param := range f.Params {
			next := len(index)
			index[param] = next
		}
	}

	reads := make([]componentSet, len(index))
	handedTo := make([][]int, len(index))
	for _, f := range functions {
		for _, param := range f.Params {
			i := index[param]
			own, receivers := l.usesOfParameter(param.Text, f.Body)
			reads[i] = own
			for _, receiver := range receivers {
				handedTo[i] = append(handedTo[i], index[receiver])
			}
		}
	}
	propagate(reads, handedTo, func(a, b componentSet) componentSet { return a | b })

	l.walk(func(e expr.Expr) {
		for arg, param := range l.namesPassed(e) {
			if arg.Text == stateName {
				l.argumentReads[arg] = reads[index[param]]
			}
		}
	})
}

// usesOfParameter returns the components that a function's body reads by itself
// of a parameter that is the state, and the parameters to which it hands that on.
func (l *Loaded) usesOfParameter(param string, body expr.Expr) (reads componentSet, receivers []*expr.Name) {
	// An expression is visited before its operands, so it can account for the mentions among them.
	accounted := map[expr.Expr]bool{}
	expr.Walk(body, func(e expr.Expr) bool {
		for arg, receiver := range l.namesPassed(e) {
			if arg.Text == param {
				accounted[arg] = true
				receivers = append(receivers, receiver)
			}
		}
		selector, from, ok := selection(e)
		if ok && !l.isRedefined(selector.name) && isName(from, param) {
			accounted[from] = true
			reads |= l.componentNamed(selector.name)
		}
		if isName(e, param) && !accounted[e] {
			reads = allComponents
		}
		return true
	})
	return reads, receivers
}

// namesPassed maps the arguments that are bare names to their parameters, if e calls a function of the spec.
func (l *Loaded) namesPassed(e expr.Expr) map[*expr.Name]*expr.Name {
	call, ok := e.(*expr.Call)
	if !ok {
		return nil
	}
	name, ok := call.Fun.(*expr.Name)
	if !ok || l.localNames[name.Text] {
		return nil
	}
	function := l.library.Function(name.Text)
	if function == nil {
		return nil
	}
	passed := map[*expr.Name]*expr.Name{}
	for i, arg := range call.Args {
		if arg, ok := arg.(*expr.Name); ok && i < len(function.Params) {
			passed[arg] = function.Params[i]
		}
	}
	return passed
}

// propagate joins into each node's set those of all the nodes that it leads to.
// This is DeRemer and Pennello's digraph algorithm: the nodes of a strongly
// connected component share one set, and successors are finished first.
func propagate[Set any](sets []Set, successors [][]int, join func(a, b Set) Set) {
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
	// The nodes of the call graph are the instructions, and after them the functions.
	var scopes []*expr.Scope
	for _, in := range l.Instructions {
		scopes = append(scopes, in.scope)
	}
	nodeOf := map[*expr.Function]int{}
	for _, f := range l.library.Functions() {
		nodeOf[f] = len(scopes)
		scopes = append(scopes, f.Scope)
	}

	reach := make([]Footprint, len(scopes))
	successors := make([][]int, len(scopes))
	for i, in := range l.Instructions {
		reach[i], in.certain = l.writesOf(in)
		for _, use := range in.Uses {
			if !use.Stored {
				successors[i] = append(successors[i], use.Instruction.Index)
			}
		}
	}
	for i, scope := range scopes {
		if scope == nil {
			continue // a built-in instruction, or one that could not be read
		}
		reach[i] = reach[i].With(l.scopeReads[scope].footprint())
		for _, f := range scope.Calls() {
			successors[i] = append(successors[i], nodeOf[f])
		}
	}

	propagate(reach, successors, Footprint.With)
	for i, in := range l.Instructions {
		in.Reach = reach[i]
	}
}

// writesOf returns what some case of an instruction writes, and what every case writes.
func (l *Loaded) writesOf(in *Instruction) (some, every Footprint) {
	relatesComponents := l.state != nil && l.stateFields == nil
	for i, c := range in.cases {
		if relatesComponents && c.footprint.Writes&^controlBit != 0 {
			c.footprint.Writes |= wholeBit
		}
		if i == 0 {
			every = c.footprint
		}
		every.Writes &= c.footprint.Writes
		some = some.With(c.footprint)
	}
	return some, every
}
