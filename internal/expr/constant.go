package expr

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// WarnComparisons warns of each comparison in an expression whose answer can
// never change, as in n.text = 0, n.text in [1, 2] or length(x) < 0. Known is as
// for [Library.Infer], which reports those that can only fail, as n.text < 10 does.
func (l *Library) WarnComparisons(e Expr, known func(Expr) Type, d *diag.List) {
	in := l.newInference(known)
	in.warnings = d
	in.estimate(e)
}

// WarnFunctionComparisons is WarnComparisons for the bodies of all the functions.
func (l *Library) WarnFunctionComparisons(d *diag.List) {
	for _, f := range l.functions {
		in := l.newInference(nil)
		in.warnings = d
		in.body(f)
	}
}

// checkComparison warns if the estimates of its operands settle a comparison.
func (in *inference) checkComparison(e *Binary, left, right estimate) {
	if in.warnings == nil {
		return
	}
	switch e.Op {
	case "=", "!=":
		in.checkEquality(e, left, right)
	case "in", "not in":
		in.checkMembership(e, e.Op == "in", e.L, left, e.R, right)
	case "<", ">=":
		in.checkCount(e, e.Op == ">=", e.L, left, right)
	case ">", "<=":
		in.checkCount(e, e.Op == "<=", e.R, right, left)
	}
}

// checkEquality warns if the operands of = or != have no value in common.
func (in *inference) checkEquality(e *Binary, left, right estimate) {
	answer := e.Op == "!="
	if left.sorts&right.sorts == 0 {
		in.warn(e, answer, "%s is %s and %s is %s%s", excerpt(e.L), left.sorts, excerpt(e.R), right.sorts, conversionHint(left.sorts, right.sorts))
		return
	}
	if left.constants == nil || right.constants == nil {
		return
	}
	if len(left.constants) == 1 && len(right.constants) == 1 {
		return // whoever writes 0 = 1 means false
	}
	if len(left.constants) < len(right.constants) {
		in.checkConstants(e, answer, e.R, right.constants, left.constants)
	} else {
		in.checkConstants(e, answer, e.L, left.constants, right.constants)
	}
}

// checkConstants warns if an operand has none of the values that it is compared with.
func (in *inference) checkConstants(e Expr, answer bool, operand Expr, possible, wanted []value.Value) {
	set := value.Set(possible...)
	if slices.ContainsFunc(wanted, set.Has) {
		return
	}
	var printed []string
	for constant := range set.Items() {
		printed = append(printed, constant.Brief())
	}
	in.warn(e, answer, "%s can only be %s", excerpt(operand), diag.Join(printed, "or"))
}

// checkMembership warns if a collection holds nothing of an item's sort.
// The test e is true for a member if positive is set, and else for anything but one.
func (in *inference) checkMembership(e Expr, positive bool, item Expr, sought estimate, collection Expr, searched estimate) {
	held := searched.itemSorts()
	if in.warnings != nil && sought.sorts&held == 0 {
		in.warn(e, !positive, "%s is %s and each item of %s is %s%s",
			excerpt(item), sought.sorts, excerpt(collection), held, conversionHint(sought.sorts, held))
	}
}

// checkCount warns of count < 0, which is false, and of count >= 0, which is true.
func (in *inference) checkCount(e Expr, answer bool, count Expr, counted, bound estimate) {
	if counted.isCount && len(bound.constants) == 1 && value.Equal(bound.constants[0], value.Int(0)) {
		in.warn(e, answer, "%s is never negative", excerpt(count))
	}
}

func (in *inference) warn(comparison Expr, answer bool, format string, args ...any) {
	reason := fmt.Sprintf(format, args...)
	in.warnings.Warnf(comparison.Pos(), diag.ConstantComparison, "this comparison is always %t: %s", answer, reason)
}

// excerpt is the source of an operand, or the start of a long one. Its cost is
// bounded, since each of thousands of nested comparisons may be reported.
func excerpt(operand Expr) string {
	const shown, scanned = 60, 1000 // characters and bytes
	text := operand.node().text
	start := span{text: text.Slice(0, min(text.Len(), scanned))}
	return diag.Truncate(start.Source(), shown)
}

// conversionHint says how to make values of two types comparable, if there is a usual way.
func conversionHint(a, b Type) string {
	switch both := a | b; {
	case both&StringType != 0 && both&NumberType != 0:
		return "; number(…) gives the number that a text stands for"
	case both&FloatType != 0 && both&exactType != 0:
		return "; a float equals no exact number, so convert one of them"
	}
	return ""
}
