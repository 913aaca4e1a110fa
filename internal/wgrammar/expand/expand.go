// Package expand lists the production rules that hyper-rules stand for.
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

// Speller writes rules as books do, with spaces where their hyper-rules have them.
type Speller struct {
	*hyper.Grammar
	spelled map[string]string // of the values, which come again and again
}

// NewSpeller returns a speller for the rules of a grammar.
func NewSpeller(g *hyper.Grammar) Speller { return Speller{g, map[string]string{}} }

// Rule writes a rule.
func (s Speller) Rule(r Rule) string {
	var texts []string
	for i, n := range r.Alternative.Notions() {
		text := hyper.Join(n, func(it hyper.Item) string {
			marks := r.marks(it)
			if _, ok := s.spelled[marks]; !ok {
				s.spelled[marks] = s.Spell(marks)
			}
			return s.spelled[marks]
		})
		if i == 0 || text != "" {
			texts = append(texts, hyper.OrEmpty(text))
		}
	}
	return hyper.Production(texts[0], texts[1:])
}

func (r Rule) marks(it hyper.Item) string {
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
		if whole := slices.Concat(a.Notions()...); lang.HasValues(whole) {
			for _, m := range meta.Used(whole) {
				marks, finite = max(marks, lang.Info[m].Longest), finite && lang.Info[m].Class == meta.Finite
			}
		}
	}
	return marks, finite
}

// A shape is an alternative, with what its length depends on.
type shape struct {
	*hyper.Alternative
	notions []hyper.Notion
	vars    []hyper.Item
	uses    []int
	marks   int // beside the variables
	// least and most are the lengths that the variables from each one on can add.
	least, most []int
}

type expander struct {
	lang   *meta.Language
	bound  int
	budget *limit.Budget
	values *meta.Values
	seen   map[string]bool // the rules of the length in hand
	yield  func(Rule) bool
}

// Rules yields, once each and the fewest marks first, the rules in which no
// value has more than bound marks. It reports whether it came to their end.
func Rules(lang *meta.Language, bound int, budget *limit.Budget, yield func(Rule) bool) (finished bool) {
	e := expander{lang, bound, budget, lang.Values(meta.Many, budget), map[string]bool{}, yield}
	limit.Catch(func() { finished = e.all() })
	return finished
}

// all yields the rules of each length in turn.
func (e *expander) all() bool {
	var shapes []*shape
	for _, a := range e.lang.Alternatives {
		if s := e.shape(a); s != nil {
			shapes = append(shapes, s)
		}
	}
	for length := 0; len(shapes) > 0; {
		next := meta.Many
		for _, s := range shapes {
			if !e.deal(s, length-s.marks, nil) {
				return false
			}
			next = min(next, s.marks+s.least[0])
		}
		clear(e.seen)
		length = max(length+1, next)
		shapes = slices.DeleteFunc(shapes, func(s *shape) bool { return s.marks+s.most[0] < length })
	}
	return e.budget.Err() == nil
}

func (e *expander) shape(a *hyper.Alternative) *shape {
	s := &shape{Alternative: a, notions: a.Notions()}
	whole := slices.Concat(s.notions...)
	s.vars = hyper.Variables(whole)
	s.marks, _ = e.lang.Lengths(slices.DeleteFunc(slices.Clone(whole), hyper.Item.IsVar))
	s.uses, s.least, s.most = make([]int, len(s.vars)), make([]int, len(s.vars)+1), make([]int, len(s.vars)+1)
	for i, v := range slices.Backward(s.vars) {
		info := e.lang.Info[v.Meta]
		if info.Class == meta.Valueless || info.Shortest > e.bound {
			return nil
		}
		s.uses[i] = whole.Count(v.Var)
		s.least[i] = s.least[i+1] + s.uses[i]*info.Shortest
		s.most[i] = s.most[i+1] + s.uses[i]*min(info.Longest, e.bound)
	}
	return s
}

// deal shares out the marks that are left among the variables that have no list of values yet.
func (e *expander) deal(s *shape, left int, lists [][]string) bool {
	i := len(lists)
	switch {
	case !e.budget.Spend(1):
		return false
	case left < s.least[i] || left > s.most[i]:
		return true
	case i == len(s.vars):
		return meta.Combine(lists, func(choice []string) bool { return e.emit(s, choice) })
	}
	m := s.vars[i].Meta
	last := min(e.bound, e.lang.Info[m].Longest, (left-s.least[i+1])/s.uses[i])
	for length := max(e.lang.Info[m].Shortest, (left-s.most[i+1]+s.uses[i]-1)/s.uses[i]); length <= last; length++ {
		values := e.values.OfLength(m, length)
		if !e.budget.Spend(1) || len(values) > 0 && !e.deal(s, left-length*s.uses[i], append(lists, values)) {
			return false
		}
	}
	return true
}

func (e *expander) emit(s *shape, choice []string) bool {
	r := Rule{Alternative: s.Alternative, values: make([]string, len(s.Rule.Vars))}
	for i, v := range s.vars {
		r.values[v.Var] = choice[i]
	}
	items := 0
	for i, n := range s.notions {
		var marks strings.Builder
		for _, it := range n {
			marks.WriteString(r.marks(it))
		}
		if items += len(n); i == 0 {
			r.Left = marks.String()
		} else if marks.Len() > 0 {
			r.Members = append(r.Members, marks.String())
		}
	}
	key := r.Left + ":" + strings.Join(r.Members, ",")
	if !e.budget.Spend(int64(24 + items + len(key)/2)) {
		return false
	}
	if e.seen[key] {
		return true
	}
	e.seen[key] = true
	return e.yield(r)
}
