package lint

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
)

// A component stands for all those that one pair {key: value} of the spec builds.
type component struct {
	name     string // its key, if that is a constant string
	computed bool   // its key is not a constant, and so may be any
	key      *flow
	value    *flow
}

// opaque is the component of a value about which nothing is known, such as a given one.
var opaque = &component{computed: true}

// A flow is an expression, an attribute or a local name, with the components that
// its values may have. A list or a set counts as having those of its items.
type flow struct {
	components []*component // in the order in which they came
	has        map[*component]bool
	listeners  []func(*component)
}

// A delivery tells a listener of one component of its flow.
type delivery struct {
	listener  func(*component)
	component *component
}

// flowAnalysis finds which pairs can reach each expression. It is Andersen's
// points-to analysis (0-CFA), with the pairs of the spec as the allocation sites.
// All the rules of an attribute are merged, and so are all the calls of a function. In
//
//	D.env = put(null, id.text, {type: T.name})
//	U.type = U.env[id.text].tpye
//
// a component with a computed key flows into U.env. Selecting from that gives what
// flowed into its value, which is the component type alone. So .tpye is always null.
type flowAnalysis struct {
	grammar    *model.Grammar
	budget     *limit.Budget
	attributes []flow // by attribute
	functions  map[*expr.Function]*functionFlow
	selections []selection
	pending    []delivery
}

// functionFlow is the parameters and the result of a function that is called somewhere.
type functionFlow struct {
	parameters []flow
	result     flow
}

// A selection is x.name or x["name"].
type selection struct {
	name   string
	pos    diag.Pos
	object expr.Expr
	from   *flow          // that of object
	in     *model.Formula // nil in a function
}

// scope is what the names of an expression stand for.
type scope struct {
	formula *model.Formula // nil in a function
	reads   map[expr.Expr]model.Read
	locals  map[string]*flow
}

// with returns a scope that has one more local name.
func (s scope) with(name string, f *flow) scope {
	locals := map[string]*flow{}
	maps.Copy(locals, s.locals)
	locals[name] = f
	s.locals = locals
	return s
}

// solve connects the flows of the whole grammar, and propagates components until nothing is new.
func (a *flowAnalysis) solve() {
	for _, start := range append([]*model.Symbol{a.grammar.Start}, a.grammar.Entries...) {
		for _, given := range start.Directed(model.Inherited) {
			a.add(&a.attributes[given.ID], opaque)
		}
	}
	for _, x := range a.grammar.Attributes {
		if x.Kind == model.Positional && x.Name == model.Place {
			for _, name := range []string{model.Line, model.Column} {
				a.add(&a.attributes[x.ID], &component{name: name, key: new(flow), value: new(flow)})
			}
		}
	}
	for _, p := range a.grammar.Productions {
		for _, rule := range p.AllRules() {
			a.connect(a.formula(&rule.Formula), &a.attributes[rule.Target.Attribute.ID])
		}
		for _, f := range p.ConditionFormulas() {
			a.formula(f)
		}
	}
	if a.grammar.Result != nil {
		a.formula(a.grammar.Result)
	}
	for ; len(a.pending) > 0; a.pending = a.pending[1:] {
		a.pending[0].listener(a.pending[0].component)
	}
}

// add gives a flow a component, and tells its listeners if that is new.
func (a *flowAnalysis) add(f *flow, c *component) {
	if f.has[c] {
		return
	}
	a.budget.Charge(int64(1 + len(f.listeners)))
	if f.has == nil {
		f.has = map[*component]bool{}
	}
	f.has[c] = true
	f.components = append(f.components, c)
	for _, listener := range f.listeners {
		a.pending = append(a.pending, delivery{listener, c})
	}
}

// listen has a function called for each component that a flow has or will get.
func (a *flowAnalysis) listen(f *flow, listener func(*component)) {
	a.budget.Charge(int64(1 + len(f.components)))
	f.listeners = append(f.listeners, listener)
	for _, c := range f.components {
		a.pending = append(a.pending, delivery{listener, c})
	}
}

// connect makes one flow include another.
func (a *flowAnalysis) connect(from, to *flow) {
	a.listen(from, func(c *component) { a.add(to, c) })
}

// union returns a flow that includes those of some expressions.
func (a *flowAnalysis) union(s scope, parts ...expr.Expr) *flow {
	result := new(flow)
	for _, part := range parts {
		a.connect(a.expression(s, part), result)
	}
	return result
}

// unknown returns the flow of a value that may be anything. Its operands are looked at all the same.
func (a *flowAnalysis) unknown(s scope, operands ...expr.Expr) *flow {
	result := a.union(s, operands...)
	a.add(result, opaque)
	return result
}

func (a *flowAnalysis) formula(f *model.Formula) *flow {
	if f.Expr != nil {
		return a.expression(scope{formula: f, reads: f.ByExpr()}, f.Expr)
	}
	result := new(flow)
	for _, read := range f.Reads {
		a.connect(&a.attributes[read.Attribute.ID], result)
	}
	return result
}

// expression returns the flow of an expression, having connected those of its parts.
func (a *flowAnalysis) expression(s scope, e expr.Expr) *flow {
	if read, isRead := s.reads[e]; isRead {
		return &a.attributes[read.Attribute.ID]
	}
	switch e := e.(type) {
	case *expr.Const:
		return new(flow)
	case *expr.Name:
		if local := s.locals[e.Text]; local != nil {
			return local
		}
	case *expr.Unary:
		return a.union(s, e.X)
	case *expr.Binary:
		if e.Op == "@" { // a composed selector reaches to any depth
			return a.unknown(s, e.L, e.R)
		}
		return a.union(s, e.L, e.R)
	case *expr.Field:
		return a.selectByName(s, e.X, e.Name.Text, e.Name.Pos())
	case *expr.Index:
		if name, isName := constantString(e.Key); isName {
			return a.selectByName(s, e.X, name, e.Key.Pos())
		}
		return a.selectByValue(s, e)
	case *expr.Pair:
		return a.pair(s, e.Key, e.Value)
	case *expr.Collection:
		return a.collection(s, e)
	case *expr.Call:
		return a.call(s, e)
	case *expr.Choice:
		return a.choice(s, e)
	case *expr.Where:
		return a.where(s, e)
	}
	return a.unknown(s)
}

func constantString(e expr.Expr) (text string, ok bool) {
	constant, isConstant := e.(*expr.Const)
	if !isConstant {
		return "", false
	}
	return constant.Value.AsString()
}

// pair returns the flow of an object with one component.
func (a *flowAnalysis) pair(s scope, key, value expr.Expr) *flow {
	c := &component{key: a.expression(s, key), value: a.expression(s, value)}
	c.name, _ = constantString(key)
	_, isConstant := key.(*expr.Const)
	c.computed = !isConstant
	result := new(flow)
	a.add(result, c)
	a.spreadOpacity(c.key, result)
	return result
}

// spreadOpacity makes a result unknown if its key is. Such a key may be elem(1),
// which makes a list, or a composed selector.
func (a *flowAnalysis) spreadOpacity(key, result *flow) {
	a.listen(key, func(c *component) {
		if c == opaque {
			a.add(result, opaque)
		}
	})
}

// selectByName returns the flow of object.name, and records the selection.
func (a *flowAnalysis) selectByName(s scope, object expr.Expr, name string, pos diag.Pos) *flow {
	from := a.expression(s, object)
	a.selections = append(a.selections, selection{name: name, pos: pos, object: object, from: from, in: s.formula})
	result := new(flow)
	a.listen(from, func(c *component) {
		if c == opaque {
			a.add(result, opaque)
		} else if c.computed || c.name == name {
			a.connect(c.value, result)
		}
	})
	return result
}

// selectByValue returns the flow of x[key]: an item if x is a list, and any component if it is an object.
func (a *flowAnalysis) selectByValue(s scope, e *expr.Index) *flow {
	from := a.expression(s, e.X)
	result := new(flow)
	a.spreadOpacity(a.expression(s, e.Key), result)
	a.listen(from, func(c *component) {
		a.add(result, c)
		if c != opaque {
			a.connect(c.value, result)
		}
	})
	return result
}

// collection returns the flow of a list, set or object, with or without clauses.
func (a *flowAnalysis) collection(s scope, e *expr.Collection) *flow {
	for _, clause := range e.Clauses {
		name, source := generator(s, clause.Expr)
		if name == nil {
			a.expression(s, clause.Expr)
			continue
		}
		// A generator gives the items of a list or set, and the keys of an object.
		generated := new(flow)
		a.listen(a.expression(s, source), func(c *component) {
			a.add(generated, c)
			if c != opaque {
				a.connect(c.key, generated)
			}
		})
		s = s.with(name.Text, generated)
	}
	return a.union(s, e.Items...)
}

// generator takes apart a clause "name in source" whose name is new. For any other it returns nil.
func generator(s scope, clause expr.Expr) (name *expr.Name, source expr.Expr) {
	membership, isBinary := clause.(*expr.Binary)
	if !isBinary || membership.Op != "in" {
		return nil, nil
	}
	name, isName := membership.L.(*expr.Name)
	if _, isLet := s.reads[membership.L]; !isName || isLet || s.locals[name.Text] != nil {
		return nil, nil
	}
	return name, membership.R
}

// call returns the flow of a function's result.
func (a *flowAnalysis) call(s scope, e *expr.Call) *flow {
	name, isName := e.Fun.(*expr.Name)
	if !isName || s.locals[name.Text] != nil { // a value is applied as a selector
		return a.unknown(s, append([]expr.Expr{e.Fun}, e.Args...)...)
	}
	if function := a.grammar.Functions.Function(name.Text); function != nil {
		called := a.function(function)
		for i, argument := range e.Args[:min(len(e.Args), len(called.parameters))] {
			a.connect(a.expression(s, argument), &called.parameters[i])
		}
		return &called.result
	}
	switch {
	case name.Text == "put" && len(e.Args) == 3:
		result := a.pair(s, e.Args[1], e.Args[2])
		a.connect(a.expression(s, e.Args[0]), result)
		return result
	case slices.Contains([]string{"elem", "keys", "selectors", "values", "list", "set"}, name.Text):
		return a.unknown(s, e.Args...) // these make a selector, or take an object apart
	}
	// Every other built-in function only rearranges its arguments or their items.
	return a.union(s, e.Args...)
}

// function returns the flows of a function, and connects its body on the first call.
func (a *flowAnalysis) function(f *expr.Function) *functionFlow {
	if known := a.functions[f]; known != nil {
		return known
	}
	called := &functionFlow{parameters: make([]flow, len(f.Params))}
	a.functions[f] = called // before the body, which may call it
	body := scope{locals: map[string]*flow{}}
	for i, parameter := range f.Params {
		body.locals[parameter.Text] = &called.parameters[i]
	}
	a.connect(a.expression(body, f.Body), &called.result)
	return called
}

func (a *flowAnalysis) choice(s scope, e *expr.Choice) *flow {
	result := new(flow)
	for _, c := range e.Cases {
		if c.Guard != nil {
			a.expression(s, c.Guard)
		}
		a.connect(a.expression(s, c.Value), result)
	}
	return result
}

// where returns the flow of an expression with local names. Those see each other,
// but in its own definition a name means the outer one.
func (a *flowAnalysis) where(s scope, e *expr.Where) *flow {
	inner := s
	for _, binding := range e.Bindings {
		a.budget.Charge(int64(len(inner.locals))) // for the copies of the scope
		inner = inner.with(binding.Name.Text, new(flow))
	}
	for _, binding := range e.Bindings {
		name := binding.Name.Text
		a.connect(a.expression(inner.with(name, s.locals[name]), binding.Value), inner.locals[name])
	}
	return a.expression(inner, e.Body)
}
