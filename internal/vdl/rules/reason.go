package rules

import (
	"fmt"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/predicate"
)

// maxReasonDepth bounds how far a guard is taken apart, since each part is compiled again.
const maxReasonDepth = 12

// reason is a guard taken apart, to show which values decide it.
type reason struct {
	text      string
	holds     func(*expr.Machine) bool
	connector string // "and", "or" or "not", for the parts
	parts     []*reason
	operands  []operand
	predicate *predicate.Predicate // that is applied to the one operand
}

type operand struct {
	text string
	code expr.Code
}

func (c compiler) reason(guard expr.Expr, depth int) *reason {
	r := &reason{text: guard.Source(), holds: c.scope.Test(guard)}
	if depth == maxReasonDepth {
		return r
	}
	operands := []expr.Expr{guard}
	switch e := guard.(type) {
	case *expr.Unary:
		if e.Op == "not" {
			r.connector, r.parts = e.Op, []*reason{c.reason(e.X, depth+1)}
			return r
		}
	case *expr.Binary:
		if e.Op == "and" || e.Op == "or" {
			r.connector, r.parts = e.Op, []*reason{c.reason(e.L, depth+1), c.reason(e.R, depth+1)}
			return r
		}
		operands = []expr.Expr{e.L, e.R}
	case *expr.Where:
		operands = nil
		for _, binding := range e.Bindings {
			if len(e.Bindings) == 1 { // as in a < b < c
				operands = append(operands, binding.Value)
			}
		}
	case *expr.Call:
		if name, ok := e.Fun.(*expr.Name); ok && !c.scope.IsLocal(name.Text) && !strings.HasPrefix(name.Text, "s-") {
			if operands = e.Args; c.library.Function(name.Text) == nil {
				r.predicate = c.predicates.Lookup(name.Text)
			}
		}
	}
	for _, e := range operands {
		varies := false
		expr.Walk(e, func(part expr.Expr) bool {
			_, isName := part.(*expr.Name)
			varies = varies || isName
			return !varies
		})
		if varies {
			r.operands = append(r.operands, operand{e.Source(), c.scope.Compile(e)})
		}
	}
	return r
}

// facts lists the values that give the guard the truth that it has. It
// evaluates no part that the guard itself would pass over.
func (r *reason) facts(e *Evaluator) (facts []string) {
	switch r.connector {
	case "not":
		return r.parts[0].facts(e)
	case "and", "or":
		decisive := r.connector == "or"
		for _, part := range r.parts {
			if part.holds(e.exprs) == decisive {
				return part.facts(e)
			}
			facts = append(facts, part.facts(e)...)
		}
		return facts
	}
	for _, o := range r.operands {
		var v value.Value
		if e.Try(func() { v = o.code(e.exprs) }) != nil {
			continue
		}
		fact := o.text + " is " + v.Brief()
		if r.predicate != nil && !e.Matcher.Holds(r.predicate, v) {
			if why := e.Matcher.Why(r.predicate, v); len(why.Path) > 0 {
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
		if c.reason == nil {
			continue
		}
		text := c.reason.text + " is false"
		var facts []string
		e.Try(func() { facts = c.reason.facts(e) })
		seen, before := map[string]bool{text: true}, ": "
		for _, fact := range facts {
			if !seen[fact] {
				text, before, seen[fact] = text+before+fact, "; ", true
			}
		}
		fault.Calls = append(fault.Calls, diag.Detail{Pos: c.Pos, Text: text})
	}
	e.exprs.Raise(fault)
}
