package xref

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// An outline is how the values of a hypernotion can begin, or end: the set
// FIRST₂, or its mirror image. Bytes are taken modulo 32, which keeps the small
// letters apart and makes a set of them one word. Comparing outlines rules out
// most heads before any product is built.
type outline struct {
	empty  bool        // whether the empty string is a value
	single byteSet     // the values that are one byte
	pairs  [32]byteSet // for longer values, by the outermost byte, those that may be next to it
}

// outlines has an outline for each meta.Direction.
type outlines [2]outline

type byteSet uint32

func setOf(b byte) byteSet { return 1 << (b % 32) }

// outermost returns the bytes that can stand at the very end of a value.
func (o *outline) outermost() byteSet {
	set := o.single
	for b, inner := range o.pairs {
		if inner != 0 {
			set |= setOf(byte(b))
		}
	}
	return set
}

// then returns the outline of a concatenation, in which more stands on the inner side of o.
func (o outline) then(more *outline) outline {
	next := more.outermost()
	for b := range o.pairs {
		if o.single&setOf(byte(b)) != 0 {
			o.pairs[b] |= next
		}
		if o.empty {
			o.pairs[b] |= more.pairs[b]
		}
	}
	if !more.empty {
		o.single = 0
	}
	if o.empty {
		o.single |= more.single
	}
	o.empty = o.empty && more.empty
	return o
}

func (o *outline) meets(other *outline) bool {
	common := o.single & other.single
	for b := range o.pairs {
		common |= o.pairs[b] & other.pairs[b]
	}
	return common != 0 || o.empty && other.empty
}

// meet reports whether two hypernotions can begin alike and end alike.
func (o *outlines) meet(other *outlines) bool {
	return o[meta.Forward].meets(&other[meta.Forward]) && o[meta.Backward].meets(&other[meta.Backward])
}

func (l *Linker) outlinesOf(n hyper.Notion) outlines {
	return outlines{meta.Forward: l.outlineOf(n, meta.Forward), meta.Backward: l.outlineOf(n, meta.Backward)}
}

// outlineOf joins the outlines of the items from one end, until every value has two bytes.
func (l *Linker) outlineOf(n hyper.Notion, dir meta.Direction) outline {
	items := slices.Clone(n)
	if dir == meta.Backward {
		slices.Reverse(items)
	}
	o := outline{empty: true}
	for ; len(items) > 0 && (o.empty || o.single != 0); items = items[1:] {
		var next outline
		switch marks := items[0].Marks; {
		case items[0].IsVar():
			next = l.domainOf(items[0].Meta).outline(dir)
		case len(marks) == 1:
			next.single = setOf(marks[0])
		case dir == meta.Forward:
			next.pairs[marks[0]%32] = setOf(marks[1])
		default:
			next.pairs[marks[len(marks)-1]%32] = setOf(marks[len(marks)-2])
		}
		o = o.then(&next)
	}
	return o
}

func (d *domain) outline(dir meta.Direction) outline {
	if d.outlines == nil {
		first := d.beginnings()
		last := outline{empty: first.empty, single: first.single, pairs: d.endings()}
		d.outlines = &outlines{meta.Forward: first, meta.Backward: last}
	}
	return d.outlines[dir]
}

// beginnings follows the paths of up to two edges from each start.
func (d *domain) beginnings() (o outline) {
	for _, start := range d.starts {
		o.empty = o.empty || d.accepting[start]
		for _, first := range d.dfa.Edges[start] {
			if d.accepting[first.To] {
				o.single |= setOf(first.Byte)
			}
			for _, second := range d.dfa.Edges[first.To] {
				o.pairs[first.Byte%32] |= setOf(second.Byte)
			}
		}
	}
	return o
}

// endings returns, for each byte that leads to an accepting state, the bytes that can come before it.
func (d *domain) endings() (pairs [32]byteSet) {
	leadingTo := make([]byteSet, len(d.accepting))
	for _, edges := range d.dfa.Edges {
		for _, e := range edges {
			leadingTo[e.To] |= setOf(e.Byte)
		}
	}
	for state, edges := range d.dfa.Edges {
		for _, e := range edges {
			if d.accepting[e.To] {
				pairs[e.Byte%32] |= leadingTo[state]
			}
		}
	}
	return pairs
}
