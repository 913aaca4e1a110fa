// Package expand lists the production rules that hyper-rules stand for.
//
// There may be infinitely many, so they are enumerated by their length in marks.
// For each length and each alternative, the marks are shared out among the
// variables in every way, and each variable takes every value of its share.
package expand

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// Rule is a production rule: protonotions without spaces. No member is empty.
type Rule struct {
	Left        string
	Members     []string
	Alternative *hyper.Alternative
	values      []string // by variable
}

// marksOf returns what an item of the hyper-rule has become.
func (r Rule) marksOf(it hyper.Item) string {
	if it.IsVar() {
		return r.values[it.Var]
	}
	return it.Marks
}

// Longest returns the most marks that a metanotion of a production rule can
// have. It is meta.Many or more if there is no bound, and the grammar is not finite.
func Longest(lang *meta.Language) (marks int, finite bool) {
	finite = true
	for _, a := range lang.Alternatives {
		whole := slices.Concat(a.Notions()...)
		if !lang.HasValues(whole) {
			continue
		}
		for _, m := range meta.Used(whole) {
			marks = max(marks, lang.Info[m].Longest)
			finite = finite && lang.Info[m].Class == meta.Finite
		}
	}
	return marks, finite
}

// A template is an alternative, with what the length of its rules depends on.
type template struct {
	*hyper.Alternative
	notions    []hyper.Notion
	variables  []hyper.Item
	uses       []int // how often each variable occurs
	fixedMarks int   // those beside the variables
	// least[i] and most[i] bound the marks that the variables from i on can add.
	least, most []int
}

type expander struct {
	lang   *meta.Language
	bound  int // on the marks of one value
	budget *limit.Budget
	values *meta.Values
	seen   map[string]bool // the rules of the length in hand
	yield  func(Rule) bool
}

// Rules yields, once each and the fewest marks first, the rules in which no
// value has more than bound marks. It reports whether it came to their end,
// which it does not if yield returns false or the budget runs out.
func Rules(lang *meta.Language, bound int, budget *limit.Budget, yield func(Rule) bool) (finished bool) {
	limit.Catch(func() { finished = eachRule(lang, bound, budget, yield) })
	return finished
}

// eachRule is Rules for a caller that is under [limit.Catch].
func eachRule(lang *meta.Language, bound int, budget *limit.Budget, yield func(Rule) bool) (finished bool) {
	e := expander{lang, bound, budget, lang.Values(meta.Many, budget), map[string]bool{}, yield}
	var templates []*template
	for _, a := range lang.Alternatives {
		if t := e.newTemplate(a); t != nil {
			templates = append(templates, t)
		}
	}
	for length := 0; len(templates) > 0; {
		shortest := meta.Many
		for _, t := range templates {
			if !e.share(t, length-t.fixedMarks, nil) {
				return false
			}
			shortest = min(shortest, t.fixedMarks+t.least[0])
		}
		clear(e.seen)
		// Pass over the lengths that no template has, and drop those that have no longer rules.
		length = max(length+1, shortest)
		templates = slices.DeleteFunc(templates, func(t *template) bool { return t.fixedMarks+t.most[0] < length })
	}
	return true
}

// newTemplate returns nil if some variable has no value within the bound.
func (e *expander) newTemplate(a *hyper.Alternative) *template {
	t := &template{Alternative: a, notions: a.Notions()}
	whole := slices.Concat(t.notions...)
	t.variables = hyper.Variables(whole)
	t.fixedMarks, _ = e.lang.Lengths(slices.DeleteFunc(slices.Clone(whole), hyper.Item.IsVar))
	t.uses = make([]int, len(t.variables))
	t.least = make([]int, len(t.variables)+1)
	t.most = make([]int, len(t.variables)+1)
	for i, v := range slices.Backward(t.variables) {
		info := e.lang.Info[v.Meta]
		if info.Class == meta.Valueless || info.Shortest > e.bound {
			return nil
		}
		t.uses[i] = whole.Count(v.Var)
		t.least[i] = t.least[i+1] + t.uses[i]*info.Shortest
		t.most[i] = t.most[i+1] + t.uses[i]*min(info.Longest, e.bound)
	}
	return t
}

// share divides the remaining marks, in every way, among the variables that have
// no list of values in chosen yet, and yields the rules. A variable that occurs
// twice and has 3 marks takes 6. It reports whether more rules are wanted.
func (e *expander) share(t *template, remaining int, chosen [][]string) (wantsMore bool) {
	e.budget.Charge(1)
	i := len(chosen)
	if remaining < t.least[i] || remaining > t.most[i] {
		return true
	}
	if i == len(t.variables) {
		return meta.Combine(chosen, func(values []string) bool { return e.emit(t, values) })
	}
	// This variable must leave the later ones no more and no less than they can take.
	m := t.variables[i].Meta
	uses := t.uses[i]
	shortest := max(e.lang.Info[m].Shortest, (remaining-t.most[i+1]+uses-1)/uses)
	longest := min(e.bound, e.lang.Info[m].Longest, (remaining-t.least[i+1])/uses)
	for length := shortest; length <= longest; length++ {
		values := e.values.OfLength(m, length)
		e.budget.Charge(1)
		if len(values) > 0 && !e.share(t, remaining-length*uses, append(chosen, values)) {
			return false
		}
	}
	return true
}

// ruleSteps is the price of a rule, beside that of its items and marks.
const ruleSteps = 24

// emit yields the rule that a template becomes with these values, unless other values have given the same.
func (e *expander) emit(t *template, values []string) (wantsMore bool) {
	r := Rule{Alternative: t.Alternative, values: make([]string, len(t.Rule.Vars))}
	for i, v := range t.variables {
		r.values[v.Var] = values[i]
	}
	items := 0
	for i, n := range t.notions {
		items += len(n)
		var marks strings.Builder
		for _, it := range n {
			marks.WriteString(r.marksOf(it))
		}
		if i == 0 {
			r.Left = marks.String()
		} else if marks.Len() > 0 {
			r.Members = append(r.Members, marks.String())
		}
	}
	key := r.Left + ":" + strings.Join(r.Members, ",")
	e.budget.Charge(int64(ruleSteps + items + len(key)/2))
	if e.seen[key] {
		return true
	}
	e.seen[key] = true
	return e.yield(r)
}
