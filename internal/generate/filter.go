package generate

import (
	"slices"

	"github.com/langspec/langspec/internal/value"
)

// Most changes give a program that fails at once: it calls a number, or reads a
// name that nothing declares. The filter learns which local traits go with
// that, and lets few such programs through to be run.

// trait is a hash of something local in a tree: a production at a position of
// another, a node with the productions of its children, or the place of a name
// together with the place where that name first stands.
type trait uint32

// traitCount is the size of the table. Traits that collide share their counts.
const traitCount = 1 << 17

// filter counts, for each trait, the changes that brought it into a program.
type filter []struct{ tried, clean int32 }

// place is the position of a phrase: in a production, and in a production with certain children.
type place struct{ coarse, fine uint64 }

type traitFinder struct {
	*source
	traits []trait
	names  []string
	firsts []place // of the names
}

func (g *source) traits(root *phrase) []trait {
	f := traitFinder{source: g, traits: make([]trait, 0, 4*root.size)}
	f.visit(root, place{})
	return f.traits
}

func (f *traitFinder) add(a, b uint64) {
	f.traits = append(f.traits, trait(value.Mix(a, b)%traitCount))
}

// visit adds the traits of a phrase at a place.
func (f *traitFinder) visit(p *phrase, at place) {
	if p.isToken() {
		if f.isName(p) {
			f.visitName(p.text, at)
		}
		return
	}
	p = p.core()
	production := uint64(p.production)
	f.add(at.coarse, production)
	switch {
	case p.size == 0:
		return
	case len(p.children) == 1: // a token, which takes over the place
		f.visit(p.children[0], place{at.coarse + production, at.fine})
		return
	}
	form := production
	for _, child := range p.children {
		if child.isNode() {
			form = value.Mix(form, uint64(child.core().production))
		}
	}
	f.add(form, 0)
	for i, child := range p.children {
		f.visit(child, place{value.Mix(production, uint64(i)), form + uint64(i)})
	}
}

func (f *traitFinder) visitName(text string, at place) {
	i := slices.Index(f.names, text)
	if i < 0 {
		f.names = append(f.names, text)
		f.firsts = append(f.firsts, at)
		f.add(at.coarse, 0)
		return
	}
	first := f.firsts[i]
	f.add(at.coarse, first.coarse)
	f.add(at.coarse, first.fine)
	f.add(at.fine, first.fine)
}

// newTraits returns those of a tree that the program it was made from lacks.
func (g *source) newTraits(root *phrase, parent *reading) []trait {
	return slices.DeleteFunc(g.traits(root), func(t trait) bool {
		_, isOld := slices.BinarySearch(parent.traits, t)
		return isOld
	})
}

// passes lets a program through by its worst trait: always if half of the
// programs with that ran to their end, and never less often than one time in fifty.
func (f filter) passes(d dice, traits []trait) bool {
	const leastPercent = 2
	percent := 100
	for _, t := range traits {
		percent = min(percent, 200*int(f[t].clean+1)/int(f[t].tried+1))
	}
	return d.chance(max(percent, leastPercent))
}

func (f filter) learn(traits []trait, clean bool) {
	for _, t := range traits {
		f[t].tried++
		if clean {
			f[t].clean++
		}
	}
}
