// Package check finds the mistakes of a W-grammar.
//
// It works on the lenient grammar, in which a faulty metanotion stands for
// anything, so that a mistake is reported where it is made and not again
// wherever it is felt.
//
// Errors keep a spec from running, so what counts as one is fixed: it is what the
// search by letters proves within the budget that it shares with the skeleton. A
// blind alley that is found by words, or with a second budget, is a warning.
package check

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// maxInstances bounds the values of a finite metanotion that are tried one by one.
const maxInstances = 256

// Checker holds what the search for errors has learnt, for the search for warnings.
type Checker struct {
	*xref.Linker
	skeleton       *skeleton.Skeleton
	byLetters      prover
	isSecondBudget bool // the linker has been renewed since the search for errors
	d              *diag.List

	dead        map[*hyper.Member]bool // those that have been reported
	unreachable map[*hyper.Rule]bool   // those that have been reported
	hasSlips    bool                   // some member of a rule comes to a dead end
	meant       []*hyper.Rule          // the rules that blind alleys are likely slips for
	matches     func() matches         // found once, for the warnings
	headIndex   *headIndex             // built for the first suggestion
}

// Errors reports the members that lead nowhere, and a language without programs.
// The skeleton is nil if the grammar has no start notion.
func Errors(linker *xref.Linker, k *skeleton.Skeleton, d *diag.List) *Checker {
	c := &Checker{Linker: linker, skeleton: k, d: d, dead: map[*hyper.Member]bool{}, unreachable: map[*hyper.Rule]bool{}}
	c.byLetters = newProver(linker, memberSteps, nil)
	for _, s := range c.Symbols {
		if c.Symbolic(s.Key.Notion) == xref.None {
			d.Errorf(s.Key.Pos, diag.BadValue, "'%s' is no symbol: only a protonotion that ends in 'symbol' has a representation", s.Key.Text).
				Suggestion = s.Key.Text + " " + hyper.SymbolSuffix
			return c // its uses would all be reported too
		}
	}
	if c.Partial {
		return c // what seems missing may be in the rule that could not be read
	}
	for _, m := range c.Members {
		if end := c.fatalDeadEnd(c.byLetters, m); end != nil {
			c.reportDead(m, end)
		}
	}
	// A language that is empty because of a slip is not reported as well.
	if k != nil && !k.Patterns[0].Productive && !c.hasSlips {
		start := c.Members[0]
		d.Errorf(start.Pos, diag.EmptyLanguage, "the language is empty: no derivation from '%s' comes to an end", start.Text)
	}
	return c
}

// A prover is a pair of explorers, for members and for their parts.
type prover struct{ wholes, parts *explorer }

func newProver(linker *xref.Linker, stepsPerMember int64, leftOut *accidents) prover {
	wholes := newExplorer(linker, stepsPerMember)
	wholes.accidents = leftOut
	return prover{wholes, wholes.forParts()}
}

// deadPart looks for a dead end among the parts that a general rule takes out of a member.
func (p prover) deadPart(m *hyper.Member) *deadEnd {
	if end := p.parts.explore(m.Notion, m); end != circular {
		return end
	}
	return nil
}

// fatalDeadEnd returns the dead end that makes a member a blind alley, or nil.
func (c *Checker) fatalDeadEnd(p prover, m *hyper.Member) *deadEnd {
	if end := p.wholes.explore(m.Notion, m); end != nil {
		return end
	}
	// "unless A and B" can do without A, so a slip in A does not kill "WHETHER A
	// and B". It is enough that it kills the instance with "where".
	end := p.deadPart(m)
	isDead := func(i instance) bool { return p.wholes.explore(i.notion, m) != nil }
	if end != nil && slices.ContainsFunc(c.instances(m), isDead) {
		return end
	}
	return nil
}

// reportDead reports a member as an error, and returns the finding.
func (c *Checker) reportDead(m *hyper.Member, end *deadEnd) *diag.Diagnostic {
	c.dead[m] = true
	if end == circular {
		return c.d.Errorf(m.Pos, diag.BlindAlley, "%s is a blind alley: its rules only shorten it, until none matches", m.Quoted())
	}
	c.hasSlips = c.hasSlips || m.Alternative.Rule != c.Start
	own, _ := m.Notion.Canonical()
	isItself := slices.Equal(own, end.notion)
	isSymbol := c.Symbolic(end.notion) == xref.All
	var found *diag.Diagnostic
	switch {
	case isItself && isSymbol:
		found = c.d.Errorf(m.Pos, diag.NoRepresentation, "%s has no representation in symbols", m.Quoted())
	case isItself:
		found = c.d.Errorf(m.Pos, diag.BlindAlley, "%s is a blind alley: it matches no left side, and is no symbol", m.Quoted())
	case isSymbol:
		found = c.d.Errorf(m.Pos, diag.NoRepresentation, "%s leads to '%s', which has no representation in symbols", m.Quoted(), c.show(end.notion))
	default:
		found = c.d.Errorf(m.Pos, diag.BlindAlley, "%s is a blind alley: it leads to '%s', which matches no left side", m.Quoted(), c.show(end.notion))
	}
	c.addCause(found, end, m)
	return found
}

// addCause adds to a finding where its dead end is met, and the head that this is nearest to.
func (c *Checker) addCause(found *diag.Diagnostic, end *deadEnd, m *hyper.Member) {
	if end.member != m {
		found.Details = []diag.Detail{{Pos: end.member.Pos, Text: "it becomes an instance of " + end.member.Quoted()}}
	}
	switch h := c.nearest(end.notion); {
	case h == nil:
	case h.Rule != nil:
		found.Suggestion = h.Rule.Left.Text
		c.meant = append(c.meant, h.Rule)
	default:
		found.Suggestion = c.show(h.Notion)
	}
}

// linksOf returns the links of any hypernotion, canonical or not.
func (c *Checker) linksOf(n hyper.Notion) []xref.Link {
	n, _ = n.Canonical()
	return c.Links(n)
}

// show spells a pattern, with an ellipsis for a segment of a value.
func (c *Checker) show(n hyper.Notion) string {
	return c.Write(n, func(it hyper.Item) string {
		if c.IsDerived(it) {
			return "…"
		}
		return c.Name(n, it)
	})
}

// An instance is a member with a value for one finite metanotion.
type instance struct {
	variable hyper.Var
	value    string
	notion   hyper.Notion
}

// instances lists those of a member, for each metanotion that has few and short values.
func (c *Checker) instances(m *hyper.Member) (all []instance) {
	for _, v := range hyper.Variables(m.Notion) {
		if c.Info[v.Meta].Count > maxInstances || c.Info[v.Meta].Longest > maxInstances {
			continue
		}
		values, _ := c.First(v.Meta, maxInstances, c.Budget())
		for _, marks := range values {
			all = append(all, instance{v.Var, marks, hyper.Substitution{v.Var: hyper.Proto(marks)}.Apply(m.Notion)})
		}
	}
	return all
}
