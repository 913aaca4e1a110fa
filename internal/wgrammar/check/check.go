package check

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

const (
	// maxInstances bounds the values of a finite metanotion that are tried one by one.
	maxInstances = 256
	// listedValues is how many values a message names.
	listedValues = 6
)

// Checker holds what the search for errors has learnt, for the search for warnings.
type Checker struct {
	*xref.Linker
	skeleton       *skeleton.Skeleton
	strict, partly *explorer
	d              *diag.List
	dead           map[*hyper.Member]bool
	slips          int           // the dead members of rules that come to a dead end
	meant          []*hyper.Rule // the rules that blind alleys are likely slips for
	headIndex      *headIndex    // built for the first suggestion
}

// Errors reports the members that lead nowhere, and a language without programs.
// The skeleton is nil if the grammar has no start notion.
func Errors(linker *xref.Linker, k *skeleton.Skeleton, d *diag.List) *Checker {
	c := &Checker{Linker: linker, skeleton: k, d: d, dead: map[*hyper.Member]bool{}}
	c.strict = newExplorer(linker, nil)
	c.partly = newExplorer(linker, c.strict)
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
		c.member(m)
	}
	// A language that is empty because of a slip is not reported as well.
	if k != nil && !k.Patterns[0].Productive && c.slips == 0 {
		d.Errorf(c.Members[0].Pos, diag.EmptyLanguage, "the language is empty: no derivation from '%s' comes to an end", c.Members[0].Text)
	}
	return c
}

func (c *Checker) member(m *hyper.Member) {
	end := c.strict.explore(m.Notion, m)
	if end == nil {
		// "unless A and B" can do without A, so the slip in A is fatal only where WHETHER is "where".
		if end = c.partlyDead(m); end == nil || !slices.ContainsFunc(c.instances(m), func(i instance) bool { return c.strict.explore(i.notion, m) != nil }) {
			return
		}
	}
	c.dead[m] = true
	if end == circular {
		c.d.Errorf(m.Pos, diag.BlindAlley, "'%s' is a blind alley: its rules only shorten it, until none matches", m.Text)
		return
	}
	if m.Alternative.Rule != c.Start {
		c.slips++
	}
	var found *diag.Diagnostic
	own, _ := m.Notion.Canonical()
	direct := slices.Equal(own, end.notion)
	switch symbol, text := c.Symbolic(end.notion) == xref.All, c.show(end.notion); {
	case direct && symbol:
		found = c.d.Errorf(m.Pos, diag.NoRepresentation, "'%s' has no representation in symbols", m.Text)
	case direct:
		found = c.d.Errorf(m.Pos, diag.BlindAlley, "'%s' is a blind alley: it matches no left side, and is no symbol", m.Text)
	case symbol:
		found = c.d.Errorf(m.Pos, diag.NoRepresentation, "'%s' leads to '%s', which has no representation in symbols", m.Text, text)
	default:
		found = c.d.Errorf(m.Pos, diag.BlindAlley, "'%s' is a blind alley: it leads to '%s', which matches no left side", m.Text, text)
	}
	c.trace(found, end, m)
}

// partlyDead looks for a dead end among the parts that a general rule takes out of a member.
func (c *Checker) partlyDead(m *hyper.Member) *deadEnd {
	if end := c.partly.explore(m.Notion, m); end != circular {
		return end
	}
	return nil
}

func (c *Checker) links(n hyper.Notion) []xref.Link {
	n, _ = n.Canonical()
	return c.Links(n)
}

// trace adds where a dead end is met, and the head that it is nearest to.
func (c *Checker) trace(found *diag.Diagnostic, end *deadEnd, m *hyper.Member) {
	if end.member != m {
		found.Details = []diag.Detail{{Pos: end.member.Pos, Text: "it becomes an instance of '" + end.member.Text + "'"}}
	}
	switch h := c.nearest(end.notion); {
	case h == nil:
	case h.Rule != nil:
		found.Suggestion, c.meant = h.Rule.Left.Text, append(c.meant, h.Rule)
	default:
		found.Suggestion = c.show(h.Notion)
	}
}

// show spells a pattern, with an ellipsis for a segment.
func (c *Checker) show(n hyper.Notion) string {
	return c.Write(n, func(it hyper.Item) string {
		if c.HasSegments(hyper.Notion{it}) {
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

func (c *Checker) instances(m *hyper.Member) []instance {
	var all []instance
	for _, v := range hyper.Variables(m.Notion) {
		if info := c.Info[v.Meta]; info.Count <= maxInstances && info.Longest <= maxInstances {
			values, _ := c.First(v.Meta, maxInstances, c.Budget())
			for _, marks := range values {
				all = append(all, instance{v.Var, marks, hyper.Substitution{v.Var: hyper.Proto(marks)}.Apply(m.Notion)})
			}
		}
	}
	return all
}
