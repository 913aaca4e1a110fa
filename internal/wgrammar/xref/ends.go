package xref

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// An outline is how the values of a hypernotion can begin, or end: by their
// outermost two bytes, modulo 32. Comparing outlines rules out most heads at once.
type outline struct {
	empty  bool
	single uint32     // the values of one byte
	pairs  [32]uint32 // by the outermost byte, those that may be next to it
}

func bit(b byte) uint32 { return 1 << (b % 32) }

// then returns the outline of o with more on its inner side.
func (o outline) then(more *outline) outline {
	next := more.single
	for b, inner := range more.pairs {
		if inner != 0 {
			next |= bit(byte(b))
		}
	}
	for b := range o.pairs {
		if o.single&bit(byte(b)) != 0 {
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

// outlines returns how the values of a notion begin and end.
func (l *Linker) outlines(n hyper.Notion) (ends [2]outline) {
	for dir := range ends {
		o, items := outline{empty: true}, slices.Clone(n)
		if meta.Direction(dir) == meta.Backward {
			slices.Reverse(items)
		}
		for ; len(items) > 0 && (o.empty || o.single != 0); items = items[1:] {
			var next outline
			switch marks := items[0].Marks; {
			case marks == "":
				next = l.part(items[0].Meta).outlines()[dir]
			case len(marks) == 1:
				next.single = bit(marks[0])
			case meta.Direction(dir) == meta.Forward:
				next.pairs[marks[0]%32] = bit(marks[1])
			default:
				next.pairs[marks[len(marks)-1]%32] = bit(marks[len(marks)-2])
			}
			o = o.then(&next)
		}
		ends[dir] = o
	}
	return ends
}

func (p *part) outlines() *[2]outline {
	if p.ends != nil {
		return p.ends
	}
	var first, last outline
	for _, start := range p.starts {
		first.empty = first.empty || p.accepting[start]
		for _, e := range p.dfa.Edges[start] {
			if p.accepting[e.To] {
				first.single |= bit(e.Byte)
			}
			for _, next := range p.dfa.Edges[e.To] {
				first.pairs[e.Byte%32] |= bit(next.Byte)
			}
		}
	}
	last.empty, last.single = first.empty, first.single
	into := make([]uint32, len(p.accepting))
	for _, out := range p.dfa.Edges {
		for _, e := range out {
			into[e.To] |= bit(e.Byte)
		}
	}
	for state, out := range p.dfa.Edges {
		for _, e := range out {
			if p.accepting[e.To] {
				last.pairs[e.Byte%32] |= into[state]
			}
		}
	}
	p.ends = &[2]outline{meta.Forward: first, meta.Backward: last}
	return p.ends
}
