// Package xref builds the cross-reference of a W-grammar: it works out which
// rules a hypernotion can use.
//
// Whether two hypernotions have a common value is undecidable, so each is
// approximated by a finite automaton, and the two are intersected by the product
// construction. If nothing is left, the rule never applies. Otherwise the word
// equation between them is cut at each pair of boundaries that every common value
// crosses together, so that
//
//	NEST new DECS list of DECS = NEST' list of DECS' DEC'
//
// becomes NEST new DECS = NEST' and DECS = DECS' DEC', which can be solved at
// different times.
//
// Every answer errs towards "may apply". That is also how the package meets the
// end of its budget: the searches abort, and no exported method lets that
// through. Each gives instead the answer that is true without a search.
package xref

import (
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// Head is something that a member can turn into: a left side, a symbol, or
// nothing at all, when both Rule and Terminal are nil.
type Head struct {
	Notion   hyper.Notion
	Rule     *hyper.Rule
	Terminal *lexicon.Terminal
}

// Link is a head that a pattern may match.
type Link struct {
	*Head
	// Pieces have the pattern on the left. The variables of the head are numbered after the pattern's.
	Pieces []Equation
	// Guarded reports that a common value may end in "symbol", and so not be the rule's.
	Guarded bool
}

// Linker answers questions about the hypernotions of one grammar. It remembers
// its answers, and belongs to one goroutine.
type Linker struct {
	*meta.Language
	Heads []*Head

	terminals []*lexicon.Terminal
	budget    *limit.Budget

	// Indices into Heads.
	allHeads    []int
	openHeads   []int            // those with variables
	groundHeads map[string][]int // the others, by their marks

	domains  []*domain // by metanotion, then those that Cases and Narrow have derived
	derived  map[string]*domain
	keywords []keyword // nil until Narrow needs them

	memo
	reusesCases bool // see ReuseCases

	// Memory that one search leaves for the next.
	store      *rope.Store
	recognizer meta.Recognizer
	scratch    product
	seen       pairSet
	pairs      []statePair
}

// A memo holds the answers so far. A search that is aborted adds none.
type memo struct {
	links        map[string][]Link
	cases        map[caseQuestion][]hyper.Substitution
	headOutlines []outlines
	symbolic     map[*Head]Extent
	jointRuns    map[jointRun][]statePair
	exits        map[exit][]statePair
	images       map[imageKey][]int32
	fits         map[string]bool
	catchAlls    map[hyper.Meta]bool
	selectors    map[ruleVariable]bool
	wordings     map[string]wording
	samples      map[hyper.Meta][]string
}

// New returns a linker for the rules of a language and its terminals.
func New(lang *meta.Language, terminals []*lexicon.Terminal, budget *limit.Budget) *Linker {
	l := &Linker{
		Language:    lang,
		terminals:   terminals,
		budget:      budget,
		groundHeads: map[string][]int{},
		domains:     make([]*domain, len(lang.Info)),
		derived:     map[string]*domain{},
		store:       rope.NewStore(lang, budget),
		memo: memo{
			links:     map[string][]Link{},
			cases:     map[caseQuestion][]hyper.Substitution{},
			symbolic:  map[*Head]Extent{},
			jointRuns: map[jointRun][]statePair{},
			exits:     map[exit][]statePair{},
			images:    map[imageKey][]int32{},
			fits:      map[string]bool{},
			catchAlls: map[hyper.Meta]bool{},
			selectors: map[ruleVariable]bool{},
			wordings:  map[string]wording{},
			samples:   map[hyper.Meta][]string{},
		},
	}
	for _, rule := range lang.Rules {
		l.addHead(&Head{Notion: rule.Left.Notion, Rule: rule})
	}
	for _, t := range terminals {
		l.addHead(&Head{Notion: t.Key, Terminal: t})
	}
	l.addHead(&Head{})
	return l
}

// Renewed returns a linker for the same grammar with another budget. It keeps what
// this one has learnt of the automata, which is the costly part, and is exact
// whenever it was found. It forgets the answers, as the later ones may be rough.
func (l *Linker) Renewed(budget *limit.Budget) *Linker {
	renewed := New(l.Language, l.terminals, budget)
	for m := range l.Info {
		if d := l.domains[m]; d != nil && d.dfa != anything() {
			renewed.domains[m] = d
		}
	}
	renewed.jointRuns = l.jointRuns
	renewed.exits = l.exits
	renewed.images = l.images
	return renewed
}

func (l *Linker) addHead(h *Head) {
	index := len(l.Heads)
	l.Heads = append(l.Heads, h)
	l.allHeads = append(l.allHeads, index)
	if marks, ok := h.Notion.Ground(); ok {
		l.groundHeads[marks] = append(l.groundHeads[marks], index)
	} else {
		l.openHeads = append(l.openHeads, index)
	}
}

// Budget returns what the linker pays from.
func (l *Linker) Budget() *limit.Budget { return l.budget }

// Exhausted reports that the budget has run out, so that later answers are rough.
func (l *Linker) Exhausted() bool { return l.budget.Err() != nil }

// Bill charges for work that has no rougher substitute, and so is done even
// when it cannot be paid for. It leaves less for the searches that follow.
func (l *Linker) Bill(steps int) {
	if !l.Exhausted() {
		limit.Catch(func() { l.budget.Charge(int64(steps)) })
	}
}

// Links returns the heads that a canonical pattern may match, in the order of Heads.
func (l *Linker) Links(pattern hyper.Notion) []Link {
	key := pattern.Key()
	links, known := l.links[key]
	if known {
		return links
	}
	l.Bill(len(key) / 8)
	if widened, changed := l.widened(pattern); changed {
		links = l.linksOfNarrowed(pattern, widened)
	} else {
		links = l.findLinks(pattern)
	}
	l.links[key] = links
	return links
}

// findLinks compares a pattern with the heads, by the cheapest tests first.
func (l *Linker) findLinks(pattern hyper.Notion) (links []Link) {
	symbolic := l.Symbolic(pattern)
	if l.headOutlines == nil {
		for _, h := range l.Heads {
			l.headOutlines = append(l.headOutlines, l.outlinesOf(h.Notion))
		}
	}
	own := l.outlinesOf(pattern)
	for _, i := range l.candidates(pattern) {
		h := l.Heads[i]
		if endsDiffer(pattern, h.Notion) || !own.meet(&l.headOutlines[i]) {
			continue
		}
		if link, ok := l.link(pattern, symbolic, h); ok {
			links = append(links, link)
		}
	}
	return links
}

// linksOfNarrowed starts from the links of the widened pattern, which many
// narrowed ones share. Narrowing is aimed at general rules, so only those are tried again.
func (l *Linker) linksOfNarrowed(pattern, widened hyper.Notion) (links []Link) {
	symbolic := l.Symbolic(pattern)
	for _, link := range l.Links(widened) {
		if link.Rule == nil || !l.IsGeneral(link.Rule) {
			links = append(links, link)
		} else if narrow, ok := l.link(pattern, symbolic, link.Head); ok {
			links = append(links, narrow)
		}
	}
	return links
}

// candidates lists the heads that a pattern need be compared with.
func (l *Linker) candidates(pattern hyper.Notion) []int {
	heads := l.allHeads
	if marks, ok := pattern.Ground(); ok {
		heads = slices.Concat(l.openHeads, l.groundHeads[marks])
		slices.Sort(heads)
	}
	l.Bill(len(heads) / 4)
	return heads
}

// link matches a pattern with one head, given how many values of the pattern are
// symbols. A value that ends in "symbol" can match no rule, and any other no terminal.
func (l *Linker) link(pattern hyper.Notion, symbolic Extent, h *Head) (link Link, ok bool) {
	link.Head = h
	if h.Rule != nil && symbolic == All || h.Terminal != nil && symbolic == None {
		return link, false
	}
	if h.Rule != nil && symbolic == Some {
		ofHead := l.symbolicHead(h)
		if ofHead == All {
			return link, false
		}
		link.Guarded = ofHead == Some
	}
	whole := Equation{pattern, h.Notion.Shift(pattern.Width())}
	link.Pieces, ok = l.Cut(whole)
	return link, ok && l.mayBeSolved(link.Pieces) && !l.isRefuted(whole)
}

func (l *Linker) symbolicHead(h *Head) Extent {
	extent, known := l.symbolic[h]
	if !known {
		extent = l.Symbolic(h.Notion)
		l.symbolic[h] = extent
	}
	return extent
}
