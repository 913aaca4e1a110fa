package eval

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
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

func (j *judgement) falsify(c *condition, p *production, node int32) {
	if j.broken == nil {
		j.broken = map[int]bool{}
	}
	if j.broken[c.number] = true; len(j.falsity.list) == min(maxFalse, maxFaults+maxScanned/(j.longestLine()+1)) {
		j.falsity.omitted++
		return
	}
	d := diag.Diagnostic{Code: diag.FailedCondition, Severity: diag.Error, Pos: j.places.phrase(node),
		Message: "the condition " + c.Test.Expr.Source() + " is false",
		Details: []diag.Detail{{Pos: c.Pos, Text: "the condition is that of " + p.String()}}}
	if operands := j.operands(p, &c.Test, node); operands != "" {
		d.Details[0].Text += ", with " + operands
	}
	if c.Message != nil {
		message, fault := j.evaluate(&c.message, node, c.Pos)
		if text, isText := message.AsString(); fault != nil {
			j.giveUp()
		} else if isText && len(text) <= maxMessage {
			d.Message = strings.ReplaceAll(text, "\n", " ")
		} else {
			d.Message = message.Shortened(maxMessage)
		}
	}
	j.falsity.add(d, c.Pos)
}

func (j *judgement) longestLine() int {
	if j.longest == 0 {
		for line := range strings.Lines(j.tree.Text.String()) {
			j.longest = max(j.longest, len(line))
		}
	}
	return j.longest
}

// operands lists the values that a formula has read.
func (j *judgement) operands(p *production, f *model.Formula, node int32) string {
	var words []string
	j.enter(node)
	for _, read := range f.Reads {
		var v value.Value
		if read.Attribute.Intrinsic() {
			v = j.intrinsic(^j.tree.Kids[j.kids+int32(read.Place)-1], read.Attribute)
		} else if _, slot := j.locate(p.access(read.Occurrence)); j.states[slot] == evaluated {
			v = j.values[slot]
		} else {
			continue
		}
		if word := p.Name(read.Occurrence) + " = " + v.Brief(); !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return diag.Join(words, "and")
}

// record files a fault under the innermost rule in progress or, if there is
// none, under the condition or result that was asked for.
func (j *judgement) record(fault *expr.Fault, node int32, cause diag.Pos, asked func() string) {
	defer j.giveUp()
	if !j.budget.Spend(faultSteps) && !fault.Limit && len(j.limits.list) == 0 && j.conditions > 0 {
		j.limits.add(limited(j.tree, j.budget.Err()).Diagnostics[0], cause) // a later condition might be false
	}
	sort, most := &j.faults, maxFaults
	if fault.Limit {
		sort, most = &j.limits, 1
	}
	if fault == known {
		return
	}
	if len(sort.list) == most {
		sort.omitted++
		return
	}
	where := asked()
	if len(j.stack) > 0 {
		t := j.stack[len(j.stack)-1]
		rule := j.rules[t.rule]
		node, cause, where = t.node, rule.pos, j.describe(rule, t.node)
	}
	d := fault.Diagnostic()
	head := []diag.Detail{{Pos: fault.Pos, Text: where}}
	if len(fault.Calls) > 0 && fault.Pos != cause { // it lies in a function
		head = []diag.Detail{{Pos: cause, Text: where}, {Pos: fault.Pos, Text: "it happens here"}}
	}
	d.Details = slices.Concat(head, d.Details)
	d.Pos = j.places.phrase(node)
	sort.add(d, cause)
}

func (j *judgement) describe(r *rule, node int32) string {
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

// cycle returns the fault of needing an instance that is on the stack.
func (r *run) cycle(slot int32) *expr.Fault {
	start := len(r.stack) - 1
	for r.stack[start].slot != slot {
		start--
	}
	name := func(t task) string {
		return fmt.Sprintf("%s at %s", r.rules[t.rule].target.Attribute, r.places.span(r.holder(t)))
	}
	ring := r.stack[start:]
	fault := &expr.Fault{Pos: r.rules[ring[len(ring)-1].rule].pos, Message: r.rules[ring[0].rule].target.Attribute.String() + " is needed for its own value"}
	for i, t := range ring[:min(len(ring), maxCycleShown)] {
		fault.Calls = append(fault.Calls, diag.Detail{Pos: r.rules[t.rule].pos, Text: name(t) + " needs " + name(ring[(i+1)%len(ring)])})
	}
	if len(ring) > maxCycleShown {
		fault.Calls = append(fault.Calls, diag.Detail{Text: fmt.Sprintf("and so on, through %d instances in all", len(ring))})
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
