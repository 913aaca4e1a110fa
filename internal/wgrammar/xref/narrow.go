package xref

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// longestPrefix bounds the marks that Narrow keeps: a first word or two.
const longestPrefix = 16

// A keyword is a run of marks on the left of a general rule, such as "option".
type keyword struct {
	marks  string
	finder *meta.DFA // accepts the strings that contain it
}

// Narrow returns a derived domain for a catch-all m that takes some part of n,
// where no case analysis says which. Its values are those of m that have no
// keyword that n lacks; if leading, they also start as n does. Without this, one
// "where THING" would match "NOTION option", and through that every rule there is.
func (l *Linker) Narrow(m hyper.Meta, n hyper.Notion, leading bool) hyper.Meta {
	var lacking []string
	for _, word := range l.findKeywords() {
		if l.extent(n, word.finder) == None {
			lacking = append(lacking, word.marks)
		}
	}
	prefix := ""
	if leading {
		prefix = l.commonPrefix(n[0])
	}
	// The two steps are kept apart because Links shares its work for the first.
	wider := l.restrict(l.domainOf(m), prefix, nil)
	narrow := l.restrict(wider, "", lacking)
	if narrow != wider {
		narrow.wider = wider
	}
	return narrow.meta
}

// restrict returns the domain of the values that agree with a prefix and lack
// some words, or the whole domain if the budget runs out.
func (l *Linker) restrict(whole *domain, prefix string, lacking []string) *domain {
	if prefix == "" && len(lacking) == 0 {
		return whole
	}
	key := fmt.Sprint("narrow ", whole.meta, " ", prefix, lacking)
	d, known := l.derived[key]
	if !known {
		d = whole
		limit.Catch(func() { d = l.derive(whole.base, whole.dfa.Restrict(prefix, lacking, l.budget)) })
		l.derived[key] = d
	}
	return d
}

// widened gives the narrowed variables of a notion their keywords back.
func (l *Linker) widened(n hyper.Notion) (_ hyper.Notion, changed bool) {
	n = slices.Clone(n)
	for i, it := range n {
		if it.IsVar() && l.domainOf(it.Meta).wider != nil {
			n[i].Meta = l.domainOf(it.Meta).wider.meta
			changed = true
		}
	}
	return n, changed
}

// findKeywords lists the keywords of the general rules that can do harm when matched by accident.
func (l *Linker) findKeywords() []keyword {
	if l.keywords != nil {
		return l.keywords
	}
	l.keywords = []keyword{}
	seen := map[string]bool{}
	for _, rule := range l.Rules {
		for _, it := range rule.Left.Notion {
			if len(it.Marks) > 1 && !seen[it.Marks] && !keepsFirstMarks(rule) && l.IsGeneral(rule) {
				seen[it.Marks] = true
				l.keywords = append(l.keywords, keyword{it.Marks, meta.Containing(it.Marks)})
			}
		}
	}
	return l.keywords
}

// keepsFirstMarks reports whether every member starts with the marks that the left
// side starts with. The rule for "where THING1 and THING2" does: it leads only to
// other predicates, so it does no harm to match it by accident.
func keepsFirstMarks(rule *hyper.Rule) bool {
	first := rule.Left.Notion[0]
	for _, a := range rule.Alternatives {
		for _, m := range a.Members {
			if first.IsVar() || m.Notion[0].Marks != first.Marks {
				return false
			}
		}
	}
	return true
}

// commonPrefix returns marks that every value of an item starts with.
func (l *Linker) commonPrefix(it hyper.Item) string {
	if !it.IsVar() {
		return it.Marks[:min(len(it.Marks), longestPrefix)]
	}
	// Follow the automaton for as long as it has no choice.
	dfa := l.domainOf(it.Meta).dfa
	var prefix []byte
	state := int32(0)
	for len(prefix) < longestPrefix && len(dfa.Edges[state]) == 1 && !dfa.Accepting[state] {
		only := dfa.Edges[state][0]
		prefix = append(prefix, only.Byte)
		state = only.To
	}
	return string(prefix)
}
