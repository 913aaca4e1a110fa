package xref

import (
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// A domain is the values that a variable may take, as an automaton. That of a
// metanotion is its DFA. Cases and Narrow derive smaller ones, and number them
// after the grammar's metanotions, so that a hyper.Item can name them.
type domain struct {
	meta      hyper.Meta // its number
	base      hyper.Meta // the metanotion of the grammar that it comes from
	dfa       *meta.DFA
	starts    []int32 // in place of the DFA's start, as a segment begins inside a value
	accepting []bool  // likewise in place of the DFA's
	wider     *domain // if Narrow took some keywords out, the domain that still has them
	outlines  *outlines
}

// anything stands in for the automata that are first needed after the budget has run out.
var anything = sync.OnceValue(meta.Anything)

func newDomain(m, base hyper.Meta, dfa *meta.DFA) *domain {
	return &domain{meta: m, base: base, dfa: dfa, starts: []int32{0}, accepting: dfa.Accepting}
}

func (l *Linker) domainOf(m hyper.Meta) *domain {
	if l.domains[m] == nil {
		dfa := anything()
		if !l.Exhausted() {
			dfa = l.DFA(m, meta.Forward)
			l.Bill(dfa.Work)
		}
		l.domains[m] = newDomain(m, m, dfa)
	}
	return l.domains[m]
}

// derive adds a domain that is no metanotion of the grammar.
func (l *Linker) derive(base hyper.Meta, dfa *meta.DFA) *domain {
	d := newDomain(hyper.Meta(len(l.domains)), base, dfa)
	l.domains = append(l.domains, d)
	return d
}

// IsDerived reports whether an item is a variable over a domain that Cases or Narrow made.
func (l *Linker) IsDerived(it hyper.Item) bool { return it.IsVar() && int(it.Meta) >= len(l.Info) }

// HasDerived reports whether some item of a notion IsDerived.
func (l *Linker) HasDerived(n hyper.Notion) bool { return slices.ContainsFunc(n, l.IsDerived) }

// CutsInside reports whether a case has a derived variable, as it has if it cuts inside a value.
func (l *Linker) CutsInside(s hyper.Substitution) bool {
	for _, n := range s {
		if l.HasDerived(n) {
			return true
		}
	}
	return false
}

// Plain returns a copy of a notion with the metanotions that its derived domains come from.
func (l *Linker) Plain(n hyper.Notion) hyper.Notion {
	n = slices.Clone(n)
	for i, it := range n {
		if l.IsDerived(it) {
			n[i].Meta = l.domains[it.Meta].base
		}
	}
	return n
}
