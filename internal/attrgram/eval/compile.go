// Package eval gives a derivation tree its meaning by need (demand-driven, or
// Takeda and Katayama's output-oriented, evaluation). It starts from the
// conditions and the result, and evaluates an attribute instance only when a
// rule reads it, and then once.
//
// Each instance has a slot in flat arrays beside the tree. Those being evaluated
// are on an explicit stack, so that no input is too deep. Take the rule
//
//	E.v = if C.v then A.v else B.v
//
// C.v is a leading read: it comes before any branch. It is pushed and evaluated
// before the rule starts, without recursion. A.v is read in a branch, so the
// rule calls the evaluator for it, which does use the Go stack. If such calls
// nest too deeply, all the rules in progress are abandoned. They stay on the
// explicit stack, and each starts again once it has the value that it lacked.
package eval

import (
	"cmp"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
)

// Evaluator is a grammar with its rules compiled. It is safe for concurrent use.
type Evaluator struct {
	grammar        *model.Grammar
	productions    []production // by the index of the context-free production
	rules          []*rule      // by rule.id
	root           production   // has the start symbol at place 0, and the rules for what is given
	result         *formula     // nil if the grammar has none
	inherits       bool         // some attribute is inherited
	conditionCount int
	numbering      *numbering // nil if the parser's trees are over the grammar itself
}

// production is a compiled production.
type production struct {
	*model.Production
	// slots counts the instances of a node: those of its symbol, then the
	// inherited ones of its tokens, which have no node, and its local names.
	slots      int32
	locals     []*rule
	tokenSlots map[model.Occurrence]int32
	rules      [][]*rule // by place and attribute; nil where the production does not define the occurrence
	conditions []condition
}

// formula is a compiled expression.
type formula struct {
	code    expr.Code
	leading []*access // what it reads before any branch
	steps   int       // the charge for running it once
}

// rule is the formula that defines an occurrence.
type rule struct {
	formula
	id     int32
	in     *model.Production
	target model.Occurrence
	pos    diag.Pos
}

// condition is a compiled condition. Its place and its message have no code if the spec gives none.
type condition struct {
	*model.Condition
	test, at, message formula
}

// access is the way from a node to an instance that its production mentions.
type access struct {
	child  int32 // the index of the child that holds the instance, or ownNode
	offset int32 // among the slots of the holder
	rule   *rule // nil unless the production itself defines the instance
}

// ownNode is access.child for place 0, and for the inherited attributes of tokens.
const ownNode = -1

// New compiles a grammar. An instance that lacks exactly one rule faults if it is needed.
func New(g *model.Grammar) *Evaluator {
	e := &Evaluator{grammar: g, productions: make([]production, len(g.Syntax.Productions))}
	e.inherits = slices.ContainsFunc(g.Attributes, func(a *model.Attribute) bool { return a.Direction == model.Inherited })
	for _, p := range g.Productions {
		e.compileProduction(&e.productions[p.Syntax], p)
	}
	e.compileRoot()
	if g.Parsed != nil {
		e.numbering = newNumbering(g.Parsed, g.Syntax.Grammar)
	}
	return e
}

// layOut returns a production with its slots numbered, and with a placeholder
// for each rule that it should have. The placeholders come first so that
// formulas can refer to rules that are not yet compiled.
func (e *Evaluator) layOut(p *model.Production) production {
	c := production{Production: p, slots: int32(len(p.Left().Attributes)), tokenSlots: map[model.Occurrence]int32{}}
	for place, symbol := range p.Symbols {
		c.rules = append(c.rules, make([]*rule, len(symbol.Attributes)))
		for _, a := range symbol.Attributes {
			occurrence := model.Occurrence{Place: place, Attribute: a}
			if symbol.Terminal && !a.Intrinsic() {
				c.tokenSlots[occurrence] = c.slots
				c.slots++
			}
			if a.Direction == model.DefinedAt(place) || a.Direction == model.Undirected {
				c.rules[place][a.Index] = e.newRule(p, occurrence, p.Pos)
			}
		}
	}
	for _, local := range p.Locals {
		c.locals = append(c.locals, e.newRule(p, local.Target, local.Pos))
		c.slots++
	}
	return c
}

// newRule returns a rule that faults, until it is given a formula.
func (e *Evaluator) newRule(p *model.Production, target model.Occurrence, pos diag.Pos) *rule {
	r := &rule{id: int32(len(e.rules)), in: p, target: target, pos: pos}
	r.code = func(m *expr.Machine) value.Value {
		m.Failf(pos, "%s does not have exactly one rule", p.Name(target))
		return value.Null
	}
	e.rules = append(e.rules, r)
	return r
}

// compileProduction compiles the rules and conditions of p into c.
func (e *Evaluator) compileProduction(c *production, p *model.Production) {
	*c = e.layOut(p)
	e.grammar.Functions.EnterRule(e.grammar.Syntax.Rule(cmp.Or(p.Origin, p).Syntax))
	for _, written := range p.AllRules() {
		r := c.access(written.Target).rule
		r.pos = written.Pos
		r.formula = e.compile(c, &written.Formula, (*expr.Scope).Compile)
	}
	for _, written := range p.Conditions {
		compiled := condition{Condition: written, test: e.compile(c, &written.Test, compileTest)}
		if written.At != nil {
			compiled.at = e.compile(c, written.At, compileMessage)
		}
		if written.Message != nil {
			compiled.message = e.compile(c, written.Message, compileMessage)
		}
		c.conditions = append(c.conditions, compiled)
		e.conditionCount++
	}
}

// compileTest compiles an expression that faults unless it is true or false.
func compileTest(s *expr.Scope, e expr.Expr) expr.Code {
	test := s.Test(e)
	return func(m *expr.Machine) value.Value { return value.Bool(test(m)) }
}

// compileMessage compiles an expression that has no say in a verdict or a result, and so gets no probes.
func compileMessage(s *expr.Scope, e expr.Expr) (code expr.Code) {
	s.Aside(func() { code = s.Compile(e) })
	return code
}

// compileRoot makes the production that stands above the root of every tree. It
// defines the start symbol's inherited attributes, and the result is evaluated in it.
func (e *Evaluator) compileRoot() {
	start := e.grammar.Start
	e.root = e.layOut(&model.Production{Symbols: []*model.Symbol{start}, Names: []string{start.Name}})
	for _, a := range start.Attributes {
		if a.Direction == model.Synthesized {
			e.root.rules[0][a.Index] = nil // the production of the root node defines it
			continue
		}
		r := e.newRule(e.root.Production, model.Occurrence{Attribute: a}, a.Pos)
		if a.Direction == model.Inherited {
			r.code = givenCode(a)
		}
		e.root.rules[0][a.Index] = r
	}
	if e.grammar.Result == nil {
		e.result = e.defaultResult()
		return
	}
	e.grammar.Functions.EnterRule("result")
	result := e.compile(&e.root, e.grammar.Result, (*expr.Scope).Compile)
	e.result = &result
}

// givenCode returns the code for an inherited attribute of the root.
func givenCode(a *model.Attribute) expr.Code {
	return func(m *expr.Machine) value.Value {
		v, given := m.Host.(*run).given[a]
		if !given {
			m.Failf(a.Pos, "%s has no value in this run; put one under given", a)
		}
		return v
	}
}

// defaultResult returns the result of a grammar that declares none: the start
// symbol's one synthesized attribute, an object of several, or nil for none.
func (e *Evaluator) defaultResult() *formula {
	attributes := e.grammar.Start.Directed(model.Synthesized)
	slices.SortFunc(attributes, byName) // so that the order of the rules does not decide which fault is met first
	var reads []expr.Code
	for _, a := range attributes {
		reads = append(reads, e.root.access(model.Occurrence{Attribute: a}).code())
	}
	switch len(reads) {
	case 0:
		return nil
	case 1:
		return &formula{code: reads[0]}
	}
	return &formula{code: func(m *expr.Machine) value.Value {
		var object value.Builder
		for i, a := range attributes {
			object.Put(value.Str(a.Name), reads[i](m))
		}
		return object.Object()
	}}
}

func byName(a, b *model.Attribute) int { return strings.Compare(a.Name, b.Name) }

// HasResult reports whether an accepted program is given a result.
func HasResult(g *model.Grammar) bool {
	return g.Result != nil || len(g.Start.Directed(model.Synthesized)) > 0
}

// compile compiles a formula of a production. It makes the code for each read
// itself, and leaves the expression around them to compileExpr.
func (e *Evaluator) compile(c *production, f *model.Formula, compileExpr func(*expr.Scope, expr.Expr) expr.Code) formula {
	compiled := formula{steps: 1}
	readCodes := map[expr.Expr]expr.Code{}
	var operands []expr.Code
	branched := false
	for _, read := range f.Reads {
		if read.Attribute.Intrinsic() {
			readCodes[read.At] = intrinsicCode(read.Occurrence)
			operands = append(operands, readCodes[read.At])
			continue
		}
		a := c.access(read.Occurrence)
		readCodes[read.At] = a.code()
		operands = append(operands, readCodes[read.At])
		// Even a certain read is not leading if it follows a branch: to evaluate
		// it early would change the order of instances, and so of faults.
		branched = branched || read.Conditional
		if !branched {
			compiled.leading = append(compiled.leading, a)
		}
	}
	if f.Expr == nil {
		compiled.code = generatedCode(c.Production, f, operands)
		return compiled
	}
	host := expr.Host{
		Component: func(_ *expr.Scope, _ *expr.Name, _ value.Value, at expr.Expr) expr.Code { return readCodes[at] },
		Value:     func(_ *expr.Scope, name *expr.Name) expr.Code { return readCodes[name] },
	}
	scope := e.grammar.Functions.NewScope(host, new(diag.List)) // the mistakes are known from reading
	compiled.code = scope.Close(compileExpr(scope, f.Expr))
	compiled.steps += scope.Steps()
	return compiled
}

// access returns the way from a node of this production to an occurrence.
func (c *production) access(o model.Occurrence) *access {
	if o.Attribute.Kind == model.Local { // these have the last slots
		fromEnd := len(c.locals) - o.Attribute.Index
		return &access{child: ownNode, offset: c.slots - int32(fromEnd), rule: c.locals[o.Attribute.Index]}
	}
	rule := c.rules[o.Place][o.Attribute.Index]
	if offset, ofToken := c.tokenSlots[o]; ofToken {
		return &access{child: ownNode, offset: offset, rule: rule}
	}
	// Place 1 is child 0, and place 0 comes out as ownNode.
	return &access{child: int32(o.Place) - 1, offset: int32(o.Attribute.Index), rule: rule}
}

func (a *access) code() expr.Code {
	return func(m *expr.Machine) value.Value { return m.Host.(*run).read(a) }
}

// intrinsicCode returns the code that reads what a token or a phrase has of itself, such as its text.
func intrinsicCode(o model.Occurrence) expr.Code {
	return func(m *expr.Machine) value.Value {
		r := m.Host.(*run)
		child := r.childAt(o.Place)
		if r.trace != nil {
			r.traceIntrinsic(child, o.Attribute)
		}
		if child >= 0 && o.Attribute.Name == model.Text {
			// Each level of a tree may ask for its text, which is nearly that of the next.
			m.Spend(o.Attribute.Pos, len(r.places.text(child))/bytesPerStep)
		}
		return r.intrinsic(child, o.Attribute)
	}
}

// bytesPerStep is how much of a phrase's text is made a value in one step.
const bytesPerStep = 2
