package eval

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
)

const (
	// maxFalse and maxFaults bound what is listed for one program; the rest are counted.
	maxFalse  = 10_000
	maxFaults = 100
	// maxScanned lowers maxFalse where lines are very long: to give a column, its line is read from the start.
	maxScanned = 1 << 30
	// faultSteps is the cost of unwinding after a fault and of wording it.
	faultSteps = 25
	// maxCycleShown bounds the instances listed for a cycle, which may run through the whole tree.
	maxCycleShown = 20
	// maxMessage bounds the message of a condition, in bytes.
	maxMessage = 1000
)

// recordFalse records that a condition is false at a node.
func (j *judgement) recordFalse(c *condition, p *production, node int32) {
	if j.wasFalse == nil {
		j.wasFalse = map[int]bool{}
	}
	j.wasFalse[c.Number] = true
	if j.options.Quiet {
		j.falseConditions.add(diag.Diagnostic{Code: diag.FailedCondition, Severity: diag.Error, Pos: j.places.phrase(node)}, c.Pos)
		return
	}
	if len(j.falseConditions.list) == j.mostFalse() {
		j.falseConditions.omitted++
		return
	}
	d := diag.Diagnostic{
		Code:     diag.FailedCondition,
		Severity: diag.Error,
		Pos:      j.places.phrase(node),
		Message:  "the condition " + c.Test.Expr.Source() + " is false",
		Details:  []diag.Detail{{Pos: c.Pos, Text: "the condition is that of " + p.String()}},
	}
	if operands := j.operands(p, &c.Test, node); operands != "" {
		d.Details[0].Text += ", with " + operands
	}
	j.moveToPlace(&d, c, node)
	if message, written := j.writtenMessage(c, node); written {
		d.Message = message
		d.SpecMessage = message
	}
	j.falseConditions.add(d, c.Pos)
}

// moveToPlace makes the report of a false condition point at what follows its "at".
// It stays at the whole phrase if that is null, and says so if it is no place.
func (j *judgement) moveToPlace(d *diag.Diagnostic, c *condition, node int32) {
	if c.At == nil {
		return
	}
	at, fault := j.evaluate(&c.at, node, c.Pos)
	if fault != nil {
		j.failStack()
		d.Details = append(d.Details, diag.Detail{Pos: c.At.Text.Pos(), Text: "its place has no value: " + cmp.Or(fault.Message, "a rule that it needs has failed")})
		return
	}
	if isOccurrence := c.At.Expr == nil; isOccurrence {
		if pos, ok := j.places.cover(at); ok {
			d.Pos = pos
		}
		return
	}
	place, _ := expr.PlaceOf(at)
	if pos, ok := place.In(j.tree.Text); ok {
		d.Pos = pos
	} else if !at.IsNull() {
		d.Details = append(d.Details, diag.Detail{Pos: c.At.Text.Pos(), Text: "it is to be reported at " + at.Brief() + ", which is no place in the program"})
	}
}

// writtenMessage returns the spec's own message for a false condition, on one
// line. A message that faults counts as none, and does not change the verdict.
func (j *judgement) writtenMessage(c *condition, node int32) (text string, written bool) {
	if c.Message == nil {
		return "", false
	}
	message, fault := j.evaluate(&c.message, node, c.Pos)
	if fault != nil {
		j.failStack()
		return "", false
	}
	if text, isText := message.AsString(); isText && len(text) <= maxMessage {
		return strings.ReplaceAll(text, "\n", " "), true
	}
	return message.Shortened(maxMessage), true
}

// mostFalse returns how many false conditions are listed for this program.
func (j *judgement) mostFalse() int {
	if j.longestLine == 0 {
		for line := range strings.Lines(j.tree.Text.String()) {
			j.longestLine = max(j.longestLine, len(line))
		}
	}
	return min(maxFalse, maxFaults+maxScanned/(j.longestLine+1))
}

// operands lists the reads of a formula that have values, as "A.x = 1 and B.y = 2".
func (j *judgement) operands(p *production, f *model.Formula, node int32) string {
	var words []string
	j.enter(node)
	for _, read := range f.Reads {
		var v value.Value
		if read.Attribute.Intrinsic() {
			v = j.intrinsic(j.childAt(read.Place), read.Attribute)
		} else {
			_, slot := j.locate(p.access(read.Occurrence))
			if j.states[slot] != evaluated {
				continue
			}
			v = j.values[slot]
		}
		if word := p.Name(read.Occurrence) + " = " + v.Brief(); !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return diag.Join(words, "and")
}

// recordFault records a fault or a limit, and clears the stack. It blames the
// innermost rule in progress. If there is none, it blames the condition or result
// that was asked for at node, which stands at cause and is worded by describeAsked.
func (j *judgement) recordFault(fault *expr.Fault, node int32, cause diag.Pos, describeAsked func() string) {
	defer j.failStack()
	// If this charge ends the budget, the remaining conditions are not checked.
	// One of them might be false, so the limit must be on record too.
	reached := limit.Catch(func() { j.budget.Charge(faultSteps) })
	if reached != nil && !fault.Limit && j.limits.isEmpty() && j.conditionCount > 0 {
		j.limits.add(limited(j.tree, reached).Diagnostics[0], cause)
	}
	if fault == failedBefore {
		return
	}
	kind, most := &j.faults, maxFaults
	if fault.Limit {
		kind, most = &j.limits, 1
	}
	if len(kind.list) == most {
		kind.omitted++
		return
	}

	where := describeAsked()
	if len(j.stack) > 0 {
		innermost := j.stack[len(j.stack)-1]
		rule := j.rules[innermost.rule]
		node = innermost.node
		cause = rule.pos
		where = j.describeRule(rule, node)
	}
	// The diagnostic points into the program, and its details into the spec.
	inSpec := []diag.Detail{{Pos: fault.Pos, Text: where}}
	if inFunction := len(fault.Calls) > 0 && fault.Pos != cause; inFunction {
		inSpec = []diag.Detail{{Pos: cause, Text: where}, {Pos: fault.Pos, Text: "it happens here"}}
	}
	d := fault.Diagnostic()
	d.Pos = j.places.phrase(node)
	d.Details = slices.Concat(inSpec, d.Details)
	fault.MoveToPlace(&d, j.tree.Text)
	kind.add(d, cause)
}

// describeRule names a rule, with the values that it has read at a node.
func (j *judgement) describeRule(r *rule, node int32) string {
	if r.in == j.root.Production {
		return "in what is given"
	}
	text := fmt.Sprintf("in the rule for %s of %s", r.in.Name(r.target), r.in)
	if written := r.in.ByTarget()[r.target]; written != nil {
		if operands := j.operands(&j.productions[r.in.Syntax], &written.Formula, node); operands != "" {
			text += ", with " + operands
		}
	}
	return text
}

// cycle returns the fault of needing an instance that is already on the stack.
// The cycle is that instance and all those above it.
func (r *run) cycle(slot int32) *expr.Fault {
	start := len(r.stack) - 1
	for r.stack[start].slot != slot {
		start--
	}
	cycle := slices.DeleteFunc(slices.Clone(r.stack[start:]), func(t task) bool { return r.rules[t.rule].target.Attribute.Symbol.Helper })
	if len(cycle) == 0 { // a thread can come round through a list without items
		cycle = r.stack[start:]
	}
	name := func(t task) string {
		return fmt.Sprintf("%s at %s", r.rules[t.rule].target.Attribute, r.places.span(r.holder(t)))
	}
	first, last := r.rules[cycle[0].rule], r.rules[cycle[len(cycle)-1].rule]
	fault := &expr.Fault{Pos: last.pos, Message: first.target.Attribute.String() + " is needed for its own value"}
	for i, t := range cycle[:min(len(cycle), maxCycleShown)] {
		needed := cycle[(i+1)%len(cycle)]
		fault.Calls = append(fault.Calls, diag.Detail{Pos: r.rules[t.rule].pos, Text: name(t) + " needs " + name(needed)})
	}
	if len(cycle) > maxCycleShown {
		fault.Calls = append(fault.Calls, diag.Detail{Text: fmt.Sprintf("and so on, through %d instances in all", len(cycle))})
	}
	return fault
}

// holder returns the node, or the token, that a task's instance belongs to.
func (r *run) holder(t task) int32 {
	if place := r.rules[t.rule].target.Place; place > 0 {
		return r.tree.Children(t.node)[place-1]
	}
	return t.node
}
