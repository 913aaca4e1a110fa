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
	Shortest, Longest int            // in marks
	Count             int            // no fewer than the values
	Recursive         bool           // it occurs in its own derivations
	embeds            bool           // it does so with marks on both sides
	component         int            // its strongly connected component in the graph of uses
	depth             int            // of the components below its own
	alternatives      []hyper.Notion // those that derive something
}

// Language is the metarules of a grammar, analysed. It is safe for concurrent use.
type Language struct {
	*hyper.Grammar
	Info       []Info
	components [][]hyper.Meta // each after those that it uses
	readings   [2]*reading    // by direction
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
	l.readings = [2]*reading{l.newReading(Forward), l.newReading(Backward)}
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
			least = l.Info[it.Meta].Shortest
			most = l.Info[it.Meta].Longest
		}
		shortest = min(shortest+least, Many)
		longest = min(longest+most, Many)
	}
	return shortest, longest
}

// findShortest gives each metanotion that has values its shortest length and, until classify, the class Finite.
func (l *Language) findShortest() {
	lengths, roots := l.contextFree(Forward).ShortestDerivations(marksIn, Many)
	for m := range l.Info {
		if roots[m] >= 0 {
			l.Info[m].Class = Finite
			l.Info[m].Shortest = lengths[m]
		}
	}
}

// classify describes the metanotions of one component, after those that it uses.
// They derive one another, so all that it finds holds for each of them.
func (l *Language) classify(c int) {
	var alternatives []hyper.Notion
	for _, m := range l.components[c] {
		alternatives = append(alternatives, l.Info[m].alternatives...)
	}
	if len(alternatives) == 0 {
		return
	}
	all := l.measure(alternatives)
	r := l.findRecursion(c, alternatives, all.Longest > 0)
	if r.afterMarks || r.beforeMarks {
		all.Class = max(all.Class, Regular)
		all.Longest = Many
		all.Count = Many
	}
	// One metanotion that recurs only at the ends, as in "DECS :: DEC; DECS DECS", is still regular.
	embeds := r.betweenMarks || r.afterMarks && r.beforeMarks && len(l.components[c]) > 1
	if embeds {
		all.Class = SelfEmbedding
	}
	for _, m := range l.components[c] {
		info := &l.Info[m]
		info.Class = all.Class
		info.Longest = all.Longest
		info.Count = all.Count
		info.depth = all.depth
		info.Recursive = r.occurs
		info.embeds = embeds
	}
}

// measure returns the Class, Longest, Count and depth of a component's
// alternatives without their recursion: the component's own members still have zeros.
func (l *Language) measure(alternatives []hyper.Notion) Info {
	all := Info{Class: Finite}
	for _, n := range alternatives {
		count := 1
		for _, m := range Used(n) {
			all.Class = max(all.Class, l.Info[m].Class)
			all.depth = max(all.depth, l.Info[m].depth+1)
			count = int(min(float64(count)*float64(l.Info[m].Count), Many))
		}
		_, longest := l.Lengths(n)
		all.Longest = max(all.Longest, longest)
		all.Count = min(all.Count+count, Many)
	}
	return all
}

// A recursion says where the members of a component stand in its own alternatives.
type recursion struct {
	occurs       bool
	afterMarks   bool // as in N :: a N
	beforeMarks  bool // as in N :: N b
	betweenMarks bool // as in N :: a N b
}

// findRecursion looks at each use of a component in its alternatives, given whether any of its values has marks.
func (l *Language) findRecursion(c int, alternatives []hyper.Notion, componentHasMarks bool) (r recursion) {
	isMember := func(it hyper.Item) bool { return it.IsVar() && l.Info[it.Meta].component == c }
	hasMarks := func(it hyper.Item) bool {
		return !it.IsVar() || l.Info[it.Meta].Longest > 0 || isMember(it) && componentHasMarks
	}
	for _, n := range alternatives {
		for i, it := range n {
			if !isMember(it) {
				continue
			}
			marksBefore := slices.ContainsFunc(n[:i], hasMarks)
			marksAfter := slices.ContainsFunc(n[i+1:], hasMarks)
			r.occurs = true
			r.afterMarks = r.afterMarks || marksBefore
			r.beforeMarks = r.beforeMarks || marksAfter
			r.betweenMarks = r.betweenMarks || marksBefore && marksAfter
		}
	}
	return r
}

// Included lists m and the metanotions that can make up the whole of a value of m.
func (l *Language) Included(m hyper.Meta) []hyper.Meta {
	found := []hyper.Meta{m}
	for i := 0; i < len(found); i++ {
		for _, n := range l.Info[found[i]].alternatives {
			shortest, _ := l.Lengths(n)
			for _, part := range Used(n) {
				// The rest of n can be empty if the part accounts for all of its shortest length.
				if l.Info[part].Shortest == shortest && shortest < Many && !slices.Contains(found, part) {
					found = append(found, part)
				}
			}
		}
	}
	return found
}
