package check

import (
	"slices"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/wgrammar/internal/hyper"
	"github.com/langspec/langspec/wgrammar/internal/lexicon"
	"github.com/langspec/langspec/wgrammar/internal/meta"
	"github.com/langspec/langspec/wgrammar/internal/skeleton"
	"github.com/langspec/langspec/wgrammar/internal/xref"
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
	terminals      []*lexicon.Terminal
	skeleton       *skeleton.Skeleton
	strict, partly *explorer
	d              *diag.List
	dead           map[*hyper.Member]bool
	meant          []*hyper.Rule // the rules that blind alleys are likely slips for
}

// Errors reports the members that lead nowhere, and a language without programs.
// The skeleton is nil if the grammar has no start notion.
func Errors(linker *xref.Linker, terminals []*lexicon.Terminal, k *skeleton.Skeleton, d *diag.List) *Checker {
	c := &Checker{Linker: linker, terminals: terminals, skeleton: k, d: d, dead: map[*hyper.Member]bool{}}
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
	start := c.Members[:min(1, len(c.Members))]
	if k != nil && !k.Patterns[0].Productive && (len(c.dead) == 0 || c.dead[start[0]] && len(c.dead) == 1) {
		d.Errorf(start[0].Pos, diag.EmptyLanguage, "the language is empty: no derivation from '%s' comes to an end", start[0].Text)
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
	var found *diag.Diagnostic
	switch symbol, text := c.Symbolic(end.notion) == xref.All, c.show(end.notion); {
	case end.member == m && symbol:
		found = c.d.Errorf(m.Pos, diag.NoRepresentation, "'%s' has no representation in symbols", m.Text)
	case end.member == m && len(c.links(m.Notion)) == 0:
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
	general := func(l xref.Link) bool {
		return l.Rule != nil && slices.ContainsFunc(meta.Used(l.Notion), c.CatchAll)
	}
	if links := c.links(m.Notion); slices.ContainsFunc(links, func(l xref.Link) bool { return !general(l) }) {
		return nil
	}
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
	symbol := c.Symbolic(end.notion) == xref.All
	heads := map[string]*xref.Head{}
	var texts []string
	for _, h := range c.Heads {
		if text := unnumbered(c.show(h.Notion)); heads[text] == nil && len(h.Notion) > 0 && symbol == (h.Terminal != nil) {
			heads[text], texts = h, append(texts, text)
		}
	}
	switch h := heads[nearest(unnumbered(c.show(end.notion)), texts)]; {
	case h == nil:
	case h.Rule != nil:
		found.Suggestion, c.meant = h.Rule.Left.Text, append(c.meant, h.Rule)
	default:
		found.Suggestion = c.show(h.Notion)
	}
}

// nearest is diag.Nearest, but also lets a metanotion in a candidate stand for any one word.
func nearest(text string, candidates []string) string {
	words := strings.Fields(text)
	adapted := map[string]string{}
	var texts []string
	for _, candidate := range candidates {
		other := strings.Fields(candidate)
		literal := 0
		for i, word := range other {
			if strings.IndexFunc(word, unicode.IsUpper) != 0 {
				literal++
			} else if len(other) == len(words) {
				other[i] = words[i]
			}
		}
		if like := strings.Join(other, " "); literal > 0 && adapted[like] == "" && diag.Nearest(lowerWords(text), []string{lowerWords(like)}) != "" {
			adapted[like], texts = candidate, append(texts, like)
		}
	}
	if like := diag.Nearest(text, texts); like != "" {
		return adapted[like]
	}
	return diag.Nearest(text, candidates)
}

func lowerWords(text string) string {
	return strings.Join(slices.DeleteFunc(strings.Fields(text), func(word string) bool { return strings.IndexFunc(word, unicode.IsUpper) == 0 }), " ")
}

func unnumbered(text string) string {
	return hyper.Fill(text, func(word string) (string, bool) {
		return strings.TrimRightFunc(word, unicode.IsDigit), strings.IndexFunc(word, unicode.IsUpper) == 0
	})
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
