package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/predicate"
)

// maxPartDepth bounds how far a guard is taken apart, since each part is compiled again.
const maxPartDepth = 12

// guardParts is a guard taken apart, to show which values decide it. It has
// either a connective with its parts, or the operands of a test.
type guardParts struct {
	text  string
	holds func(*expr.Machine) bool

	connective string // "and", "or" or "not"
	parts      []*guardParts

	operands  []operand
	predicate *predicate.Predicate // that is applied to the one operand, or nil
}

// takeApart compiles each part of a guard by itself.
func (c compiler) takeApart(guard expr.Expr, depth int) *guardParts {
	g := &guardParts{text: guard.Source(), holds: c.scope.Test(guard)}
	if depth == maxPartDepth {
		return g
	}
	if connective, parts := splitConnective(guard); connective != "" {
		g.connective = connective
		for _, part := range parts {
			g.parts = append(g.parts, c.takeApart(part, depth+1))
		}
		return g
	}
	g.predicate, _ = c.appliedPredicate(guard)
	for _, e := range c.operandsOf(guard) {
		if mentionsName(e) { // the value of a constant would be no news
			g.operands = append(g.operands, operand{e.Source(), c.scope.Compile(e)})
		}
	}
	return g
}

// splitConnective takes apart "a and b", "a or b" and "not a". For anything else the connective is empty.
func splitConnective(e expr.Expr) (connective string, parts []expr.Expr) {
	switch e := e.(type) {
	case *expr.Unary:
		if e.Op == "not" {
			return e.Op, []expr.Expr{e.X}
		}
	case *expr.Binary:
		if e.Op == "and" || e.Op == "or" {
			return e.Op, []expr.Expr{e.L, e.R}
		}
	}
	return "", nil
}

// appliedPredicate takes apart is-a(x), once that is compiled. For anything else it returns nil.
func (l *Loaded) appliedPredicate(e expr.Expr) (p *predicate.Predicate, argument expr.Expr) {
	call, ok := e.(*expr.Call)
	if !ok || len(call.Args) != 1 {
		return nil, nil
	}
	name, _ := call.Fun.(*expr.Name)
	return l.predicateAt[name], call.Args[0]
}

// operandsOf returns the expressions whose values explain a test.
func (c compiler) operandsOf(test expr.Expr) []expr.Expr {
	switch e := test.(type) {
	case *expr.Binary:
		return []expr.Expr{e.L, e.R}
	case *expr.Where:
		// The parser writes a < b < c with one binding, for b.
		if len(e.Bindings) == 1 {
			return []expr.Expr{e.Bindings[0].Value}
		}
		return nil
	case *expr.Call:
		name, ok := e.Fun.(*expr.Name)
		if ok && !c.scope.IsLocal(name.Text) && !isSelector(name.Text) {
			return e.Args
		}
	}
	return []expr.Expr{test}
}

func mentionsName(e expr.Expr) (found bool) {
	expr.Walk(e, func(part expr.Expr) bool {
		if _, isName := part.(*expr.Name); isName {
			found = true
		}
		return !found
	})
	return found
}

type operand struct {
	text string
	code expr.Code
}

// facts lists the values that give the guard the truth that it has. It
// evaluates no part that the guard itself would pass over.
func (g *guardParts) facts(e *Evaluator) (facts []string) {
	switch g.connective {
	case "not":
		return g.parts[0].facts(e)
	case "and", "or":
		// One true part decides an "or", and one false part an "and". Otherwise all parts count.
		decisive := g.connective == "or"
		for _, part := range g.parts {
			if part.holds(e.exprs) == decisive {
				return part.facts(e)
			}
			facts = append(facts, part.facts(e)...)
		}
		return facts
	}
	for _, o := range g.operands {
		var v value.Value
		fault := e.Try(func() { v = o.code(e.exprs) })
		if fault != nil {
			continue
		}
		fact := o.text + " is " + v.Brief()
		if g.predicate != nil && !e.Matcher.Holds(g.predicate, v) {
			if why := e.Matcher.Why(g.predicate, v); len(why.Path) > 0 {
				fact = why.Describe(o.text)
			}
		}
		facts = append(facts, fact)
	}
	return facts
}

// noCase raises the fault of an instruction whose guards are all false.
func (e *Evaluator) noCase(in *Instruction) {
	fault := &expr.Fault{Pos: in.Pos, Message: fmt.Sprintf("no case of %s applies", in.Name)}
	for _, c := range in.cases {
		if c.parts != nil {
			fault.Calls = append(fault.Calls, diag.Detail{Pos: c.Pos, Text: e.whyFalse(c.parts)})
		}
	}
	e.exprs.Raise(fault)
}

// whyFalse words a false guard, as in "a < b is false: a is 2; b is 1".
func (e *Evaluator) whyFalse(guard *guardParts) string {
	// The fault stands even if the budget ends here. It then goes without facts.
	var facts []string
	e.Try(func() { facts = guard.facts(e) })

	text := guard.text + " is false"
	var distinct []string
	for _, fact := range facts {
		if fact != text && !slices.Contains(distinct, fact) {
			distinct = append(distinct, fact)
		}
	}
	if len(distinct) == 0 {
		return text
	}
	return text + ": " + strings.Join(distinct, "; ")
}
