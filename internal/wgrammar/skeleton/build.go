package skeleton

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// Past any of these bounds a member is called as it is written, and an equation
// passes the value at run time. That loosens the skeleton and changes no verdict.
const (
	// basePatterns and patternsPerMember bound the patterns in all.
	basePatterns, patternsPerMember = 2000, 8
	// maxVariants bounds the patterns that one member gives rise to; one with a
	// catch-all, such as that of "NOTION option", may have maxNotions.
	maxVariants = 64
	maxNotions  = 1024
	// maxGrowth bounds how often a member leads to a longer instance of itself.
	maxGrowth = 2
	// maxSize bounds a specialised pattern, in bytes.
	maxSize = 1024
)

type builder struct {
	*Skeleton
	linker   *xref.Linker
	futile   Futile
	variants map[*hyper.Member]int // how many patterns each member has given rise to
}

// Futile reports whether a rule is proved to derive nothing once some of its
// variables, numbered from shift, are replaced.
type Futile func(rule *hyper.Rule, s hyper.Substitution, shift int) bool

// Build compiles what the start notion reaches. The grammar must have one.
// Given futile, which is costly and may be nil, it leaves out more of the rules
// that match only by accident.
func Build(linker *xref.Linker, terminals []*lexicon.Terminal, futile Futile) *Skeleton {
	s := explore(linker, futile, map[string]*Pattern{}, linker.Start)
	s.classify()
	s.buildCFG(terminals)
	return s
}

// Reached returns the rules that the skeleton uses, and those that some more rules lead to.
func (s *Skeleton) Reached(linker *xref.Linker, more []*hyper.Rule) map[*hyper.Rule]bool {
	reached := map[*hyper.Rule]bool{}
	further := explore(linker, nil, maps.Clone(s.known), more...)
	for _, c := range slices.Concat(s.Clauses, further.Clauses) {
		if c.Alternative != nil {
			reached[c.Alternative.Rule] = true
		}
	}
	return reached
}

// explore makes the clauses of some rules, and of each pattern that they lead to and that is not yet known.
func explore(linker *xref.Linker, futile Futile, known map[string]*Pattern, rules ...*hyper.Rule) *Skeleton {
	root := &Pattern{Member: linker.Members[0]}
	b := &builder{
		Skeleton: &Skeleton{Language: linker.Language, Patterns: []*Pattern{root}, known: known},
		linker:   linker,
		futile:   futile,
		variants: map[*hyper.Member]int{},
	}
	for _, rule := range rules {
		use{b, xref.Link{Head: &xref.Head{Rule: rule}}, root}.addClauses()
	}
	// The patterns are also the work list: each clause adds those that it calls.
	for i := 1; i < len(b.Patterns); i++ {
		for _, link := range linker.Links(b.Patterns[i].narrow) {
			use{b, link, b.Patterns[i]}.addClauses()
		}
	}
	return b.Skeleton
}

func (b *builder) maxPatterns() int { return basePatterns + patternsPerMember*len(b.Members) }

// admits reports whether a member of a pattern may be specialised to n.
func (b *builder) admits(n hyper.Notion, m *hyper.Member, caller *Pattern) bool {
	canonical, _ := n.Canonical()
	if b.known[canonical.Key()] != nil {
		return true
	}
	most := maxVariants
	if slices.ContainsFunc(meta.Used(m.Notion), b.linker.CatchAll) {
		most = maxNotions
	}
	roomLeft := len(b.Patterns) < b.maxPatterns() && b.variants[m] < most && !b.linker.Exhausted()
	return roomLeft && growth(n, m, caller) <= maxGrowth && n.Size() <= maxSize
}

// growth counts how often, on the way to an instance of a member, some member has
// led to a longer instance of itself. With "NOTION list: NOTION list list", it is
// 0 for "item list list" and 1 for "item list list list". As in partial
// evaluation, a bound on such growth is what makes specialisation end.
func growth(n hyper.Notion, m *hyper.Member, caller *Pattern) int {
	earlier := caller
	for earlier != nil && earlier.Member != m {
		earlier = earlier.parent
	}
	if earlier != nil && earlier.Notion.Size() < n.Size() {
		return caller.growth + 1
	}
	return caller.growth
}

// intern returns the pattern of a notion, which a member of a caller has become.
func (b *builder) intern(n hyper.Notion, m *hyper.Member, caller *Pattern) *Pattern {
	n, args := n.Canonical()
	key := n.Key()
	if p := b.known[key]; p != nil {
		return p
	}
	p := &Pattern{Index: int32(len(b.Patterns)), Notion: b.linker.Plain(n), Arity: len(args), Member: m, parent: caller, narrow: n}
	p.Metas = meta.Used(hyper.Variables(p.Notion))
	// A member as it is written starts the count afresh.
	written, _ := m.Notion.Canonical()
	if !slices.Equal(n, written) {
		p.growth = growth(n, m, caller)
	}
	b.known[key] = p
	b.Patterns = append(b.Patterns, p)
	b.variants[m]++
	return p
}
