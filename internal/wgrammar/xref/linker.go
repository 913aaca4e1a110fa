// Package xref works out which rules a hypernotion can use.
//
// A member and a left side are intersected as automata. If nothing is left, the
// rule never applies. Otherwise the equation between them is cut at each pair of
// boundaries that every common value crosses together, so that
//
//	NEST new DECS list of DECS = NEST' list of DECS' DEC'
//
// becomes NEST new DECS = NEST' and DECS = DECS' DEC', which can be solved at
// different times. Every answer errs towards "may apply".
package xref

import (
	"slices"
	"sync"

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

// Extent says how many values of a hypernotion have some property.
type Extent uint8

// The extents.
const (
	None Extent = iota
	Some
	All
)

// Linker remembers what it has worked out, and belongs to one goroutine. When
// its budget runs out, it stops cutting and finds more links than there are.
type Linker struct {
	*meta.Language
	Heads []*Head
	// Deliberate leaves out the links that are Accidental. It is set before any link is asked for.
	Deliberate bool

	budget *limit.Budget

	// The heads by number: all, those with variables, and the others by their marks.
	all, open []int
	ground    map[string][]int
	ends      [][2]outline
	symbolic  map[*Head]Extent

	parts    []*part // by metanotion, then those that Cases and Narrow have made
	segments map[string]*part
	words    []string             // of the general rules
	finders  map[string]*meta.DFA // of those words

	// Answers so far.
	links     map[string][]Link
	crossings map[crossing][]statePair
	waysOut   map[wayOut][]statePair
	images    map[image][]int32
	fits      map[string]bool
	general   map[hyper.Meta]bool
	selecting map[ruleVar]bool
	wordings  map[string]wording
	samples   map[hyper.Meta][]string

	// Room to work in.
	store      *rope.Store
	recognizer meta.Recognizer
	scratch    product
	seen       pairSet
}

// New returns a linker for the rules of a language and its terminals.
func New(lang *meta.Language, terminals []*lexicon.Terminal, budget *limit.Budget) *Linker {
	l := &Linker{
		Language: lang, budget: budget, store: rope.NewStore(lang, budget),
		ground: map[string][]int{}, symbolic: map[*Head]Extent{},
		parts: make([]*part, len(lang.Info)), segments: map[string]*part{},
		links: map[string][]Link{}, crossings: map[crossing][]statePair{}, waysOut: map[wayOut][]statePair{},
		images: map[image][]int32{}, fits: map[string]bool{}, general: map[hyper.Meta]bool{},
		selecting: map[ruleVar]bool{},
		wordings:  map[string]wording{}, samples: map[hyper.Meta][]string{},
	}
	for _, rule := range lang.Rules {
		l.Heads = append(l.Heads, &Head{Notion: rule.Left.Notion, Rule: rule})
	}
	for _, t := range terminals {
		l.Heads = append(l.Heads, &Head{Notion: t.Key, Terminal: t})
	}
	l.Heads = append(l.Heads, &Head{})
	for i, h := range l.Heads {
		l.all = append(l.all, i)
		if marks, ok := h.Notion.Ground(); ok {
			l.ground[marks] = append(l.ground[marks], i)
		} else {
			l.open = append(l.open, i)
		}
	}
	return l
}

// Budget returns what the linker pays from.
func (l *Linker) Budget() *limit.Budget { return l.budget }

// Links returns the heads that a canonical pattern may match, in the order of Heads.
func (l *Linker) Links(pattern hyper.Notion) []Link {
	key := pattern.Key()
	links, ok := l.links[key]
	if ok {
		return links
	}
	l.budget.Spend(int64(len(key)) / 8)
	symbolic := l.Symbolic(pattern)
	if loose, changed := l.loosened(pattern); changed {
		for _, link := range l.Links(loose) {
			if ok = true; link.Rule != nil && l.IsGeneral(link.Rule) {
				link, ok = l.link(pattern, symbolic, link.Head)
			}
			if ok {
				links = append(links, link)
			}
		}
	} else {
		for _, h := range l.Heads[len(l.ends):] {
			l.ends = append(l.ends, l.outlines(h.Notion))
		}
		ends := l.outlines(pattern)
		for _, i := range l.candidates(pattern) {
			h := l.Heads[i]
			if clash(pattern, h.Notion) || !ends[0].meets(&l.ends[i][0]) || !ends[1].meets(&l.ends[i][1]) {
				continue
			}
			if link, ok := l.link(pattern, symbolic, h); ok {
				links = append(links, link)
			}
		}
	}
	l.links[key] = links
	return links
}

// candidates lists the heads that a pattern need be compared with.
func (l *Linker) candidates(pattern hyper.Notion) []int {
	heads := l.all
	if marks, ok := pattern.Ground(); ok {
		heads = slices.Concat(l.open, l.ground[marks])
		slices.Sort(heads)
	}
	l.budget.Spend(int64(len(heads)) / 4)
	return heads
}

func (l *Linker) link(pattern hyper.Notion, symbolic Extent, h *Head) (link Link, ok bool) {
	link.Head = h
	if h.Rule != nil && symbolic == All || h.Terminal != nil && symbolic == None {
		return link, false
	}
	if h.Rule != nil && symbolic == Some {
		if _, ok := l.symbolic[h]; !ok {
			l.symbolic[h] = l.Symbolic(h.Notion)
		}
		if link.Guarded = l.symbolic[h] == Some; l.symbolic[h] == All {
			return link, false
		}
	}
	if l.Deliberate && h.Rule != nil && l.Accidental(pattern, h.Notion) {
		return link, false
	}
	whole := Equation{pattern, h.Notion.Shift(pattern.Width())}
	link.Pieces, ok = l.Cut(whole)
	return link, ok && l.solvable(link.Pieces) && !l.absurd(whole)
}

var symbolEnding = sync.OnceValue(func() *meta.DFA { return meta.Ending(hyper.SymbolSuffix) })

// Symbolic says how many values of a hypernotion end in "symbol".
func (l *Linker) Symbolic(n hyper.Notion) Extent {
	if last := len(n) - 1; last > 0 && len(n[last].Marks) >= len(hyper.SymbolSuffix) {
		n = n[last:]
	}
	return l.extent(n, symbolEnding())
}

// Fits reports whether every value of n is proved to be one of m.
func (l *Linker) Fits(n hyper.Notion, m hyper.Meta) bool {
	n, _ = n.Canonical()
	key := n.Key() + hyper.Notion{{Meta: m}}.Key()
	fits, ok := l.fits[key]
	if !ok {
		dfa := l.part(m).dfa
		limit.Catch(func() { fits = l.recognizer.Derives(l.Language, m, l.Plain(n), l.budget) }) // at a limit, nothing is proved
		fits = fits || dfa.Exact && l.extent(n, dfa) == All
		l.fits[key] = fits
	}
	return fits
}

// extent says how many values of n an automaton accepts. It errs towards Some.
func (l *Linker) extent(n hyper.Notion, dfa *meta.DFA) Extent {
	states := []int32{0}
	for _, it := range n {
		var next []int32
		for _, state := range states {
			if it.IsVar() && state != meta.Dead {
				next = append(next, l.image(image{l.part(it.Meta), dfa, state})...)
			} else {
				next = append(next, dfa.Run(state, it.Marks))
			}
		}
		slices.Sort(next)
		states = slices.Compact(next)
		if it.IsVar() && l.budget.Err() != nil {
			return Some
		}
	}
	switch accepted := len(slices.DeleteFunc(slices.Clone(states), func(state int32) bool { return !dfa.Accepts(state) })); accepted {
	case 0:
		return None
	case len(states):
		return All
	}
	return Some
}

// An image is where the values of a variable take an automaton from one state.
type image struct {
	part  *part
	dfa   *meta.DFA
	state int32
}

func (l *Linker) image(q image) []int32 {
	states, ok := l.images[q]
	if ok {
		return states
	}
	l.seen.reset()
	var stack []statePair
	visit := func(at statePair) {
		if at[1] == meta.Dead { // the rest of the value makes no difference
			if !slices.Contains(states, meta.Dead) {
				states = slices.Insert(states, 0, meta.Dead)
			}
		} else if l.seen.add(at) {
			if stack = append(stack, at); q.part.accepting[at[0]] {
				states = append(states, at[1])
			}
		}
	}
	for _, start := range q.part.starts {
		visit(statePair{start, q.state})
	}
	for len(stack) > 0 && l.budget.Spend(2) {
		at := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, e := range q.part.dfa.Edges[at[0]] {
			visit(statePair{e.To, q.dfa.Step(at[1], e.Byte)})
		}
	}
	l.images[q] = states
	return states
}
