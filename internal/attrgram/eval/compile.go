// Package eval gives a derivation tree its meaning by need, as Takeda and
// Katayama define it: it starts from the conditions and the result, and
// evaluates an attribute instance only when a rule reads it, and then once.
//
// Instances live in flat arrays beside the tree, and those being evaluated are
// on a stack of their own, so that no input is too deep. Before a rule runs, the
// instances that it is sure to read first are put on that stack. One that it
// reads in a branch is evaluated on the spot; if such reads nest too deeply, the
// rules in progress are abandoned, and start again once they have what they lacked.
package eval

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
)

// Evaluator is a grammar with its rules compiled. It is safe for concurrent use.
type Evaluator struct {
	g           *model.Grammar
	productions []production // by the index of the context-free production
	rules       []*rule
	root        production // has the start symbol at place 0, and the rules for what is given
	result      *formula   // nil if the grammar has none
	inherits    bool       // some attribute is inherited
	conditions  int
}

type production struct {
	*model.Production
	// slots counts the instances of a node: those of its symbol, then the
	// inherited ones of its tokens, which have no node.
	slots      int32
	tokenSlots map[model.Occurrence]int32
	rules      [][]*rule // by place and attribute, for the occurrences that it defines
	conditions []condition
}

type formula struct {
	code    expr.Code
	leading []*access // what it reads before any branch
	steps   int
}

type rule struct {
	formula
	id     int32
	in     *model.Production
	target model.Occurrence
	pos    diag.Pos
}

type condition struct {
	*model.Condition
	number        int // among all of the grammar
	test, message formula
}

// access is the way from a node to an instance that its production mentions.
type access struct {
	child  int32 // the child that holds the instance, or own
	offset int32 // among the slots of the holder
	rule   *rule // if the production itself defines it
}

const own = -1

// New compiles a grammar. An instance that lacks exactly one rule faults if it is needed.
func New(g *model.Grammar) *Evaluator {
	e := &Evaluator{g: g, productions: make([]production, len(g.Syntax.Productions))}
	e.inherits = slices.ContainsFunc(g.Attributes, func(a *model.Attribute) bool { return a.Direction == model.Inherited })
	for _, p := range g.Productions {
		e.compileProduction(&e.productions[p.Syntax], p)
	}
	e.compileRoot()
	return e
}

func (e *Evaluator) layOut(c *production, p *model.Production) {
	*c = production{Production: p, slots: int32(len(p.Left().Attributes)), tokenSlots: map[model.Occurrence]int32{}}
	for place, s := range p.Symbols {
		c.rules = append(c.rules, make([]*rule, len(s.Attributes)))
		for _, a := range s.Attributes {
			o := model.Occurrence{Place: place, Attribute: a}
			if s.Terminal && !a.Intrinsic() {
				c.tokenSlots[o] = c.slots
				c.slots++
			}
			if a.Direction == model.DefinedAt(place) || a.Direction == model.Undirected {
				c.rules[place][a.Index] = e.newRule(p, o, p.Pos)
			}
		}
	}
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

func (e *Evaluator) compileProduction(c *production, p *model.Production) {
	e.layOut(c, p)
	for _, written := range p.Rules {
		r := c.rules[written.Target.Place][written.Target.Attribute.Index]
		r.pos, r.formula = written.Pos, e.compile(c, &written.Formula, (*expr.Scope).Compile)
	}
	for _, written := range p.Conditions {
		compiled := condition{Condition: written, number: e.conditions, test: e.compile(c, &written.Test, compileTest)}
		if written.Message != nil {
			compiled.message = e.compile(c, written.Message, (*expr.Scope).Compile)
		}
		c.conditions = append(c.conditions, compiled)
		e.conditions++
	}
}

func compileTest(s *expr.Scope, e expr.Expr) expr.Code {
	test := s.Test(e)
	return func(m *expr.Machine) value.Value { return value.Bool(test(m)) }
}

func (e *Evaluator) compileRoot() {
	start := e.g.Start
	e.layOut(&e.root, &model.Production{Symbols: []*model.Symbol{start}, Names: []string{start.Name}})
	for _, a := range start.Attributes {
		r := e.newRule(e.root.Production, model.Occurrence{Attribute: a}, a.Pos)
		if a.Direction == model.Inherited {
			r.code = func(m *expr.Machine) value.Value {
				v, given := m.Host.(*run).given[a]
				if !given {
					m.Failf(a.Pos, "%s has no value in this run; put one under given", a)
				}
				return v
			}
		}
		if e.root.rules[0][a.Index] = r; a.Direction == model.Synthesized {
			e.root.rules[0][a.Index] = nil // the production of the root has it
		}
	}
	if e.g.Result != nil {
		result := e.compile(&e.root, e.g.Result, (*expr.Scope).Compile)
		e.result = &result
		return
	}
	attributes := start.Directed(model.Synthesized)
	slices.SortFunc(attributes, byName) // so that the order of the rules decides nothing
	var reads []expr.Code
	for _, a := range attributes {
		reads = append(reads, e.root.access(model.Occurrence{Attribute: a}).code())
	}
	switch len(reads) {
	case 0:
	case 1:
		e.result = &formula{code: reads[0]}
	default:
		e.result = &formula{code: func(m *expr.Machine) value.Value {
			var object value.Builder
			for i, a := range attributes {
				object.Put(value.Str(a.Name), reads[i](m))
			}
			return object.Object()
		}}
	}
}

func byName(a, b *model.Attribute) int { return strings.Compare(a.Name, b.Name) }

// HasResult reports whether an accepted program is given a result.
func HasResult(g *model.Grammar) bool {
	return g.Result != nil || len(g.Start.Directed(model.Synthesized)) > 0
}

func (e *Evaluator) compile(c *production, f *model.Formula, compile func(*expr.Scope, expr.Expr) expr.Code) formula {
	compiled, codes, branched := formula{steps: 1}, map[expr.Expr]expr.Code{}, false
	for _, read := range f.Reads {
		if read.Attribute.Intrinsic() {
			codes[read.At] = tokenCode(read.Occurrence)
			continue
		}
		a := c.access(read.Occurrence)
		codes[read.At] = a.code()
		if branched = branched || read.Conditional; !branched {
			compiled.leading = append(compiled.leading, a)
		}
	}
	if f.Expr == nil {
		compiled.code = codes[nil]
		return compiled
	}
	host := expr.Host{Component: func(_ *expr.Scope, _ *expr.Name, _ value.Value, at expr.Expr) expr.Code { return codes[at] }}
	scope := e.g.Functions.NewScope(host, new(diag.List)) // the mistakes are known from reading
	compiled.code = scope.Close(compile(scope, f.Expr))
	compiled.steps += scope.Steps()
	return compiled
}

func (c *production) access(o model.Occurrence) *access {
	a := &access{child: int32(o.Place) - 1, offset: int32(o.Attribute.Index), rule: c.rules[o.Place][o.Attribute.Index]}
	if offset, ok := c.tokenSlots[o]; ok {
		a.child, a.offset = own, offset
	}
	return a
}

func (a *access) code() expr.Code {
	return func(m *expr.Machine) value.Value { return m.Host.(*run).read(a) }
}

func tokenCode(o model.Occurrence) expr.Code {
	child := int32(o.Place) - 1
	return func(m *expr.Machine) value.Value {
		r := m.Host.(*run)
		token := ^r.tree.Kids[r.kids+child]
		if r.trace != nil {
			r.traceToken(token, o.Attribute)
		}
		return r.intrinsic(token, o.Attribute)
	}
}
