package xref

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// longestPrefix bounds the marks that Narrow keeps: a first word or two.
const longestPrefix = 16

// Narrow returns a metanotion for a catch-all m that takes some stretch of n,
// where no case analysis says which. Its values are those of m that have no word
// of a general rule that n lacks; if leading, they also start as n does. Without
// this, one "where THING" would match "NOTION option", and through that every
// rule there is. Only this linker knows the result; Plain turns it back into m.
func (l *Linker) Narrow(m hyper.Meta, n hyper.Notion, leading bool) hyper.Meta {
	var lacking []string
	for _, word := range l.keywords() {
		if l.finders[word] == nil {
			l.finders[word] = meta.Containing(word)
		}
		if l.extent(n, l.finders[word]) == None {
			lacking = append(lacking, word)
		}
	}
	prefix := ""
	if leading {
		prefix = l.forced(n[0])
	}
	loose := l.restrict(l.part(m), prefix, nil)
	p := l.restrict(loose, "", lacking)
	if p != loose {
		p.loose = loose
	}
	return p.meta
}

func (l *Linker) restrict(whole *part, prefix string, lacking []string) *part {
	key := fmt.Sprint("narrow ", whole.meta, " ", prefix, lacking)
	p, ok := l.segments[key]
	if ok {
		return p
	}
	p = whole
	if prefix != "" || len(lacking) > 0 {
		var dfa *meta.DFA
		reached := limit.Catch(func() { dfa = whole.dfa.Restrict(prefix, lacking, l.budget) })
		if reached == nil {
			p = newPart(hyper.Meta(len(l.parts)), whole.base, dfa)
			l.parts = append(l.parts, p)
		}
	}
	l.segments[key] = p
	return p
}

// loosened forgets the words that narrowed variables lack, which matter only to general rules.
func (l *Linker) loosened(n hyper.Notion) (_ hyper.Notion, changed bool) {
	n = slices.Clone(n)
	for i, it := range n {
		if it.IsVar() && l.part(it.Meta).loose != nil {
			n[i].Meta, changed = l.part(it.Meta).loose.meta, true
		}
	}
	return n, changed
}

// leavesFamily reports whether some member does not start with the marks that
// its left side starts with. The rule for "where THING1 and THING2" leads only to
// other predicates, so it does no harm to match it by accident.
func leavesFamily(rule *hyper.Rule) bool {
	first := rule.Left.Notion[0].Marks
	return slices.ContainsFunc(rule.Alternatives, func(a *hyper.Alternative) bool {
		return slices.ContainsFunc(a.Members, func(m *hyper.Member) bool { return first == "" || m.Notion[0].Marks != first })
	})
}

// keywords lists the runs of marks on the left of the general rules that matter.
func (l *Linker) keywords() []string {
	if l.finders == nil {
		l.finders = map[string]*meta.DFA{}
		for _, rule := range l.Rules {
			for _, it := range rule.Left.Notion {
				if len(it.Marks) > 1 && !slices.Contains(l.words, it.Marks) && leavesFamily(rule) && l.IsGeneral(rule) {
					l.words = append(l.words, it.Marks)
				}
			}
		}
	}
	return l.words
}

// forced returns marks that every value of an item starts with, or is the start of.
func (l *Linker) forced(it hyper.Item) string {
	var b strings.Builder
	if b.WriteString(it.Marks); it.IsVar() {
		dfa := l.part(it.Meta).dfa
		for state := int32(0); b.Len() < longestPrefix && len(dfa.Edges[state]) == 1 && !dfa.Accepting[state]; state = dfa.Edges[state][0].To {
			b.WriteByte(dfa.Edges[state][0].Byte)
		}
	}
	return b.String()[:min(b.Len(), longestPrefix)]
}

// Plain replaces segments and narrowed metanotions by those that they come from.
func (l *Linker) Plain(n hyper.Notion) hyper.Notion {
	n = slices.Clone(n)
	for i, it := range n {
		if it.IsVar() && int(it.Meta) >= len(l.Info) {
			n[i].Meta = l.parts[it.Meta].base
		}
	}
	return n
}
