// Package meta answers questions about the values of metanotions.
//
// The metarules are a context-free grammar over marks. Each metanotion gets a
// minimal automaton, which is exact unless the metanotion embeds itself, and
// then accepts a superset; a [Recognizer] gives the exact answer. Automata read
// the bytes of the marks' UTF-8, forwards or backwards, and are built when
// first asked for.
package meta

import (
	"slices"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/graph"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// Many is where lengths and counts stop growing. It also stands for "no bound".
const Many = 1 << 40

// Class is the simplest kind of language that the metarules of a metanotion show it to be.
type Class uint8

// The classes.
const (
	Valueless Class = iota
	Finite
	Regular
	SelfEmbedding // or built from a metanotion that is
)

func (c Class) String() string {
	return [...]string{"empty", "finite", "regular", "self-embedding"}[c]
}

// Info describes the values of one metanotion.
type Info struct {
	Class             Class
	Shortest, Longest int  // in marks
	Count             int  // no fewer than the values
	Recursive         bool // it occurs in its own derivations
	embeds            bool // it does so with marks on both sides
	component         int
	depth             int            // of the components below its own
	alternatives      []hyper.Notion // those that derive something
}

// Language is the metarules of a grammar, analysed. It is safe for concurrent use.
type Language struct {
	*hyper.Grammar
	Info       []Info
	components [][]hyper.Meta
	ways       [2]*way
}

// New analyses the metarules.
func New(g *hyper.Grammar) *Language {
	l := &Language{Grammar: g, Info: make([]Info, len(g.Metanotions))}
	l.findShortest()
	uses := make([][]hyper.Meta, len(l.Info))
	for m := range l.Info {
		for _, n := range g.Metanotions[m].Alternatives {
			if l.HasValues(n) {
				l.Info[m].alternatives = append(l.Info[m].alternatives, n)
				uses[m] = append(uses[m], Used(n)...)
			}
		}
	}
	l.components = graph.Components(uses)
	for m, c := range graph.Membership(l.components) {
		l.Info[m].component = c
	}
	for c := range l.components {
		l.classify(c)
	}
	l.ways = [2]*way{newWay(l, Forward), newWay(l, Backward)}
	return l
}

// Used lists the metanotions of some notions.
func Used(notions ...hyper.Notion) []hyper.Meta {
	var metas []hyper.Meta
	for _, n := range notions {
		for _, it := range n {
			if it.IsVar() {
				metas = append(metas, it.Meta)
			}
		}
	}
	return metas
}

// HasValues reports whether every metanotion in n derives something.
func (l *Language) HasValues(n hyper.Notion) bool {
	return !slices.ContainsFunc(n, func(it hyper.Item) bool { return it.IsVar() && l.Info[it.Meta].Class == Valueless })
}

// Lengths returns the least and the greatest number of marks that n can have.
func (l *Language) Lengths(n hyper.Notion) (shortest, longest int) {
	for _, it := range n {
		least := utf8.RuneCountInString(it.Marks)
		most := least
		if it.IsVar() {
			least, most = l.Info[it.Meta].Shortest, l.Info[it.Meta].Longest
		}
		shortest, longest = min(shortest+least, Many), min(longest+most, Many)
	}
	return shortest, longest
}

// findShortest also tells the metanotions that have values from those that have none.
func (l *Language) findShortest() {
	users := make([][]hyper.Meta, len(l.Info))
	var queue []hyper.Meta
	for m, def := range l.Metanotions {
		queue = append(queue, hyper.Meta(m))
		for _, used := range Used(def.Alternatives...) {
			users[used] = append(users[used], hyper.Meta(m))
		}
	}
	idle := make([]bool, len(l.Info))
	for ; len(queue) > 0; queue = queue[1:] {
		m := queue[0]
		idle[m] = true
		for _, n := range l.Metanotions[m].Alternatives {
			length, _ := l.Lengths(n)
			if info := &l.Info[m]; l.HasValues(n) && (info.Class == Valueless || length < info.Shortest) {
				info.Class, info.Shortest = Finite, length
				for _, user := range users[m] {
					if idle[user] {
						idle[user], queue = false, append(queue, user)
					}
				}
			}
		}
	}
}

// classify describes the metanotions of one component, after those that it uses.
func (l *Language) classify(c int) {
	var alternatives []hyper.Notion
	for _, m := range l.components[c] {
		alternatives = append(alternatives, l.Info[m].alternatives...)
	}
	if len(alternatives) == 0 {
		return
	}
	inside := func(it hyper.Item) bool { return it.IsVar() && l.Info[it.Meta].component == c }
	all := Info{Class: Finite}
	for _, n := range alternatives {
		_, longest := l.Lengths(n) // members of the component still count as 0
		count := 1
		for _, m := range Used(n) {
			all.Class, all.depth = max(all.Class, l.Info[m].Class), max(all.depth, l.Info[m].depth+1)
			count = int(min(float64(count)*float64(l.Info[m].Count), Many))
		}
		all.Longest, all.Count = max(all.Longest, longest), min(all.Count+count, Many)
	}
	hasMarks := func(it hyper.Item) bool {
		return !it.IsVar() || l.Info[it.Meta].Longest > 0 || inside(it) && all.Longest > 0
	}
	var left, right, within bool
	for _, n := range alternatives {
		for i, it := range n {
			if inside(it) {
				all.Recursive = true
				before, after := slices.ContainsFunc(n[:i], hasMarks), slices.ContainsFunc(n[i+1:], hasMarks)
				left, right, within = left || before, right || after, within || before && after
			}
		}
	}
	if left || right {
		all.Class, all.Longest, all.Count = max(all.Class, Regular), Many, Many
	}
	// One metanotion that recurs only at the ends, as in "DECS :: DEC; DECS DECS", is still regular.
	embeds := within || left && right && len(l.components[c]) > 1
	if embeds {
		all.Class = SelfEmbedding
	}
	for _, m := range l.components[c] {
		info := &l.Info[m]
		info.Class, info.Longest, info.Count = all.Class, all.Longest, all.Count
		info.Recursive, info.embeds, info.depth = all.Recursive, embeds, all.depth
	}
}

// Included lists m and the metanotions that can make up the whole of a value of m.
func (l *Language) Included(m hyper.Meta) []hyper.Meta {
	found := []hyper.Meta{m}
	for i := 0; i < len(found); i++ {
		for _, n := range l.Info[found[i]].alternatives {
			shortest, _ := l.Lengths(n)
			for _, part := range Used(n) {
				if l.Info[part].Shortest == shortest && shortest < Many && !slices.Contains(found, part) {
					found = append(found, part)
				}
			}
		}
	}
	return found
}
