package words

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// No hyper-rule applies to a protonotion that ends in "symbol". As a rule the
// compiler can see that a pattern never does. If not, its clauses are guarded.

// An ending asks whether the values of a metanotion can end in some marks.
type ending struct {
	sort  unify.Sort
	marks string
}

// mayEndIn reports false if no value of a notion ends in some marks.
func (c *compiler) mayEndIn(n notion, marks string) bool {
	if marks == "" || len(n) == 0 {
		return marks == ""
	}
	last, rest := n[len(n)-1], n[:len(n)-1]
	if last.IsWord() {
		word := c.grammar.Text(last)
		before, isPart := strings.CutSuffix(marks, word)
		return strings.HasSuffix(word, marks) || isPart && c.mayEndIn(rest, before)
	}
	c.budget.Charge(1)
	return slices.ContainsFunc(c.remainders(ending{last.Sort(), marks}), func(before string) bool { return c.mayEndIn(rest, before) })
}

// remainders lists what is left of some marks when a value has been taken off their end. Nothing is left if a value ends in them all.
func (c *compiler) remainders(e ending) []string {
	if int(e.sort) >= len(c.lang.Info) {
		return []string{""} // it is no metanotion of the spec, and nothing is known of it
	}
	left, known := c.endings[e]
	if known {
		return left
	}
	var r meta.Recognizer
	r.Start(c.lang, hyper.Meta(e.sort), meta.Backward)
	for at := len(e.marks); ; at-- {
		if at == 0 || r.Accepts() {
			left = append(left, e.marks[:at])
		}
		if at == 0 || r.Feed(e.marks[at-1]) == 0 {
			break
		}
	}
	c.endings[e] = left
	return left
}

// endsInSymbol says whether the notion of an attempt's goal ends in "symbol".
func (s *search) endsInSymbol(at *attempt) unify.Truth {
	whole := s.store.Resolve(&at.env, withArgs(at.goal.pattern.notion, at.goal.args))
	marks := ""
	for _, it := range slices.Backward(s.store.Unfold(whole.Items, wholeValue)) {
		if len(marks) >= len(hyper.SymbolSuffix) {
			break
		}
		if it.IsUnknown() && strings.HasSuffix(hyper.SymbolSuffix, marks) {
			return unify.Sometimes
		} else if it.IsUnknown() {
			break
		}
		marks = s.grammar.Text(it) + marks
	}
	if strings.HasSuffix(marks, hyper.SymbolSuffix) {
		return unify.Always
	}
	return unify.Never
}
