package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// shadowSteps bounds the proofs about one instruction. Past it, only a guard that is repeated is reported.
const shadowSteps = 2_000_000

// errShadowWork stands in for the budget's own message, as no flag raises that budget.
var errShadowWork = limit.Reached("the work of comparing guards", shadowSteps, "steps")

// warnShadowedCases finds the cases that can never apply, because an earlier
// guard is true whenever theirs is.
func (l *Loaded) warnShadowedCases(found *diag.List) {
	for _, s := range l.sources {
		if len(s.Cases) > 0 && s.Cases[0].Guard != nil {
			l.warnShadowedIn(s, found)
		}
	}
}

// warnShadowedIn checks each case of one instruction against those before it.
func (l *Loaded) warnShadowedIn(s source, found *diag.List) {
	reader := guardReader{Loaded: l, scope: s.scope}
	prover := newTableau(limit.Work{}.Budget(shadowSteps))
	var earlier []*formula
	var gaveUp bool
	firstWith := map[string]int{} // the first case with each spelling of a guard
	for i, c := range s.Cases {
		guard := reader.formula(c.Guard)
		spelling := reader.spelling(c.Guard)
		var dead bool
		var culprits []int
		if first, repeated := firstWith[spelling]; repeated {
			dead = true
			culprits = []int{first}
		} else {
			firstWith[spelling] = i
			reached := limit.Catch(func() { culprits, dead = prover.shadowing(guard, earlier) })
			if reached != nil && !gaveUp {
				gaveUp = true
				found.Notef(c.Pos, diag.Limit, "from this case on, %s is not checked for cases that can never apply: %s", s.Name, errShadowWork)
			}
		}
		if dead {
			reportShadowed(found, s.Cases, i, culprits)
		}
		if alwaysApplies(c) {
			return // the cases after it were reported when they were compiled
		}
		earlier = append(earlier, guard)
	}
}

// reportShadowed warns of a case that can never apply. The culprits are the earlier cases that take all its states.
func reportShadowed(found *diag.List, cases []syntax.Case, dead int, culprits []int) {
	var why string
	switch len(culprits) {
	case 0:
		why = "its guard is never true"
	case 1:
		why = fmt.Sprintf("it comes after %s, which is true whenever this guard is", cases[culprits[0]].Head)
	default:
		why = "whenever its guard is true, so is one of those before it"
	}
	warning := found.Warnf(cases[dead].Pos, diag.Unreachable, "this case can never apply: %s", why)
	for _, i := range culprits {
		warning.Details = append(warning.Details, diag.Detail{Pos: cases[i].Pos, Text: cases[i].Head + " is tried first"})
	}
}

// guardReader turns the guards of one instruction into formulas.
type guardReader struct {
	*Loaded
	scope *expr.Scope
}

// mirrored gives the comparison that means the same with its operands swapped.
var mirrored = map[string]string{"=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}

// formula returns the logical form of a guard. The guard otherwise is nil.
func (r guardReader) formula(guard expr.Expr) *formula {
	if guard == nil {
		return truthValue(true)
	}
	if connective, parts := splitConnective(guard); connective != "" {
		f := &formula{connective: connective}
		for _, part := range parts {
			f.parts = append(f.parts, r.formula(part))
		}
		return f
	}
	if constant, _ := r.constant(guard); constant.Kind() == value.BoolKind {
		return truthValue(value.Equal(constant, value.Bool(true)))
	}
	if p, argument := r.appliedPredicate(guard); p != nil {
		return &formula{atom: atom{subject: r.spelling(argument), predicate: p}}
	}
	if binary, ok := guard.(*expr.Binary); ok {
		if f := r.comparison(binary); f != nil {
			return f
		}
	}
	return isTrue(r.spelling(guard))
}

// isTrue returns the formula of a test about which nothing is known but its spelling.
func isTrue(spelling string) *formula {
	return &formula{atom: atom{subject: spelling, relation: "=", constant: value.Bool(true)}}
}

// comparison returns the formula of a comparison or a test of membership, or nil for another operation.
func (r guardReader) comparison(e *expr.Binary) *formula {
	switch e.Op {
	case "in":
		return r.membership(e.L, e.R)
	case "not in":
		return negation(r.membership(e.L, e.R))
	case "!=":
		return negation(r.relation(e.L, "=", e.R))
	case "=", "<", "<=", ">", ">=":
		return r.relation(e.L, e.Op, e.R)
	}
	return nil
}

// relation returns one formula for both a < b and b > a.
func (r guardReader) relation(left expr.Expr, op string, right expr.Expr) *formula {
	a, b := r.spelling(left), r.spelling(right)
	if constant, ok := r.constant(right); ok {
		return &formula{atom: atom{subject: a, relation: op, constant: constant}}
	}
	if constant, ok := r.constant(left); ok {
		return &formula{atom: atom{subject: b, relation: mirrored[op], constant: constant}}
	}
	if a > b {
		return isTrue(b + " " + mirrored[op] + " " + a)
	}
	return isTrue(a + " " + op + " " + b)
}

// membership reads "x in {a, b}" as "x = a or x = b".
func (r guardReader) membership(item, collection expr.Expr) *formula {
	written, ok := collection.(*expr.Collection)
	if !ok || written.Clauses != nil || written.Shape == value.ObjectKind || slices.ContainsFunc(written.Items, isRange) {
		return isTrue(r.spelling(item) + " in " + r.spelling(collection))
	}
	f := &formula{connective: "or"}
	for _, member := range written.Items {
		f.parts = append(f.parts, r.relation(item, "=", member))
	}
	return f
}

func isRange(e expr.Expr) bool {
	binary, ok := e.(*expr.Binary)
	return ok && binary.Op == ".."
}

// constant returns the value of a literal, a selector, a negative number or the empty list.
func (r guardReader) constant(e expr.Expr) (value.Value, bool) {
	switch e := e.(type) {
	case *expr.Unary:
		if number, ok := r.scope.Constant(e.X); ok && e.Op == "-" && number.Kind() == value.NumberKind {
			return value.Sub(value.Int(0), number), true
		}
	case *expr.Collection:
		if e.Shape == value.ListKind && len(e.Items) == 0 {
			return value.EmptyList, true
		}
	}
	return r.scope.Constant(e)
}

// spelling writes an expression in a normal form. Expressions have no side
// effects, so two with one spelling have one value within a step. Spaces,
// brackets and the notation of a selection make no difference to it.
func (r guardReader) spelling(e expr.Expr) string {
	if e == nil {
		return "otherwise"
	}
	if constant, ok := r.constant(e); ok {
		return constant.String()
	}
	if a, ok := r.application(e); ok {
		return r.spelling(a.from) + "." + a.name
	}
	switch e := e.(type) {
	case *expr.Name:
		return e.Text
	case *expr.Unary:
		return "(" + e.Op + " " + r.spelling(e.X) + ")"
	case *expr.Binary:
		return "(" + r.spelling(e.L) + " " + e.Op + " " + r.spelling(e.R) + ")"
	case *expr.Index:
		return r.spelling(e.X) + "[" + r.spelling(e.Key) + "]"
	case *expr.Call:
		args := make([]string, len(e.Args))
		for i, arg := range e.Args {
			args[i] = r.spelling(arg)
		}
		return r.spelling(e.Fun) + "(" + strings.Join(args, ", ") + ")"
	}
	return "(" + e.Source() + ")"
}
