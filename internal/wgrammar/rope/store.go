// Package rope holds protonotions, and matches them against hypernotions.
//
// Equal protonotions are one [Value], so they compare and hash in one step. A
// short one is a string. A long one is a balanced tree of shorter ones, so that
// taking a declaration off a nest, or a mark off a tally, copies next to nothing;
// it is known by its length and a 122-bit fingerprint. What has been found out
// about a value, such as the metanotions that it belongs to, is kept.
package rope

import (
	"hash/maphash"
	"strings"

	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// Value is a protonotion in a Store. It is an alias so that a solver can keep
// values and other numbers in one array.
type Value = int32

// The values that every store has.
const (
	Unknown Value = iota // of a variable that has none yet
	Empty
)

const (
	// MaxLength bounds a protonotion, in bytes. A nest of a million names fits.
	MaxLength = 1 << 28
	// leaf is the length up to which a value is a plain string.
	leaf = 128
	// newValue is the price of a value, in steps: mostly that of a miss in the cache.
	newValue = 8
)

type node struct {
	length int32
	text   int32 // where it starts in the store's texts, if it is no longer than leaf
	tree   int32 // a short value has one only once a long one needs its fingerprint
}

type tree struct {
	left, right Value
	head, tail  Value // what it was first joined from, and is likely to be split into
	hash, power fingerprint
}

// Store holds the protonotions of one task, on one goroutine. It has no pointer
// for each value, so millions of them cost the garbage collector nothing.
type Store struct {
	lang   *meta.Language
	budget *limit.Budget
	nodes  []node
	trees  flat.Array[tree]
	texts  strings.Builder
	index  flat.Index
	buffer []byte
	knowledge
}

var seed = maphash.MakeSeed()

// NewStore returns a store whose work is paid from the budget. Once that has
// run out, values are still right but matches and tests may wrongly fail.
func NewStore(lang *meta.Language, budget *limit.Budget) *Store {
	s := &Store{lang: lang, budget: budget, nodes: make([]node, 2, 32), knowledge: newKnowledge(len(lang.Info))}
	s.trees.Add(tree{})
	return s
}

// Len returns the length in bytes, which is 0 for Unknown.
func (s *Store) Len(v Value) int { return int(s.nodes[v].length) }

// Bytes estimates the memory that the store takes.
func (s *Store) Bytes() int {
	return s.bytes + s.texts.Cap() + 12*cap(s.nodes) + 48*s.trees.Len() + s.index.Bytes() + 48*(len(s.runs)+2*len(s.scans))
}

// text returns the marks of a short value.
func (s *Store) text(v Value) string {
	n := &s.nodes[v]
	return s.texts.String()[n.text:][:n.length]
}

func (s *Store) tree(v Value) *tree { return s.trees.At(s.nodes[v].tree) }

func (s *Store) add(n node, hash uint32) Value {
	s.budget.Spend(newValue)
	s.nodes = append(flat.Room(s.nodes, 1), n)
	v := Value(len(s.nodes) - 1)
	s.index.Add(hash, v)
	return v
}

// Of returns the value with these marks.
func (s *Store) Of(marks string) Value {
	if len(marks) > leaf {
		return s.join(s.Of(marks[:len(marks)/2]), s.Of(marks[len(marks)/2:]))
	}
	s.buffer = append(s.buffer[:0], marks...)
	return s.ofBuffer(-1)
}

// ofBuffer returns the value of the buffer. Unless that is negative, the same bytes stand at an offset of the texts.
func (s *Store) ofBuffer(at int32) Value {
	if len(s.buffer) == 0 {
		return Empty
	}
	hash := uint32(maphash.Bytes(seed, s.buffer))
	for v := range s.index.Find(hash) {
		if s.Len(v) == len(s.buffer) && s.text(v) == string(s.buffer) {
			return v
		}
	}
	if at < 0 {
		at = int32(s.texts.Len())
		s.texts.Grow(len(s.buffer)) // it doubles
		s.texts.Write(s.buffer)
		s.budget.Spend(int64(len(s.buffer)) / 16)
	}
	return s.add(node{length: int32(len(s.buffer)), text: at}, hash)
}

// Build returns the value of a notion whose variables are all known, or Unknown
// if it would be longer than MaxLength.
func (s *Store) Build(n hyper.Notion, env []Value) Value {
	if len(n) == 1 && n[0].IsVar() {
		return env[n[0].Var]
	}
	length := 0
	for i := range n {
		if length += len(n[i].Marks); n[i].IsVar() {
			length += s.Len(env[n[i].Var])
		}
	}
	if length > MaxLength {
		return Unknown
	}
	if length <= leaf {
		s.buffer = s.buffer[:0]
		for i := range n {
			if s.buffer = append(s.buffer, n[i].Marks...); n[i].IsVar() {
				s.buffer = append(s.buffer, s.text(env[n[i].Var])...)
			}
		}
		return s.ofBuffer(-1)
	}
	v := Empty
	for _, it := range n {
		if it.IsVar() {
			v = s.join(v, env[it.Var])
		} else {
			v = s.join(v, s.Of(it.Marks))
		}
	}
	return v
}

func (s *Store) join(a, b Value) Value {
	length := s.nodes[a].length + s.nodes[b].length
	switch {
	case a == Empty:
		return b
	case b == Empty:
		return a
	case length <= leaf:
		s.buffer = append(append(s.buffer[:0], s.text(a)...), s.text(b)...)
		return s.ofBuffer(-1)
	}
	x, y := *s.hashed(a), *s.hashed(b)
	t := tree{head: a, tail: b, hash: x.hash.times(y.power).plus(y.hash)}
	hash := uint32(t.hash[0] * 0x9E3779B97F4A7C15 >> 32)
	for v := range s.index.Find(hash) {
		if s.nodes[v].length == length && s.tree(v).hash == t.hash {
			return v
		}
	}
	t.power = x.power.times(y.power)
	t.left, t.right = s.balance(a, b)
	return s.add(node{length: length, tree: s.trees.Add(t)}, hash)
}

// outweighs reports whether a is a tree that is too long to be b's sibling.
func (s *Store) outweighs(a, b Value) bool { return s.Len(a) > leaf && s.Len(a) > 3*s.Len(b) }

func (s *Store) halves(v Value) (left, right Value) {
	t := s.tree(v)
	return t.left, t.right
}

// balance moves the seam between two values until their lengths are alike.
// Lengths depend on content alone, so sharing never upsets the balance.
func (s *Store) balance(a, b Value) (left, right Value) {
	switch {
	case s.outweighs(a, b):
		outer, inner := s.halves(a)
		a, b = outer, s.join(inner, b)
	case s.outweighs(b, a):
		inner, outer := s.halves(b)
		a, b = s.join(a, inner), outer
	}
	switch {
	case s.outweighs(a, b):
		outer, inner := s.halves(a)
		if s.Len(inner) <= max(leaf, 2*s.Len(outer)) {
			return outer, s.join(inner, b)
		}
		left, right = s.halves(inner)
		return s.join(outer, left), s.join(right, b)
	case s.outweighs(b, a):
		inner, outer := s.halves(b)
		if s.Len(inner) <= max(leaf, 2*s.Len(outer)) {
			return s.join(a, inner), outer
		}
		left, right = s.halves(inner)
		return s.join(a, left), s.join(right, outer)
	}
	return a, b
}

// Slice returns the bytes of a value from one offset up to another.
func (s *Store) Slice(v Value, from, to int) Value {
	// A left side usually takes a value apart where a member put it together.
	for part, lo, hi, tries := v, from, to, 0; tries < 4; tries++ {
		if lo == 0 && hi == s.Len(part) {
			return part
		}
		if s.Len(part) <= leaf {
			return s.slice(part, lo, hi)
		}
		t := s.tree(part)
		if seam := s.Len(t.head); hi <= seam {
			part = t.head
		} else if lo >= seam {
			part, lo, hi = t.tail, lo-seam, hi-seam
		} else {
			break
		}
	}
	return s.slice(v, from, to)
}

func (s *Store) slice(v Value, from, to int) Value {
	if from == 0 && to == s.Len(v) {
		return v
	}
	if s.Len(v) <= leaf {
		s.buffer = append(s.buffer[:0], s.text(v)[from:to]...)
		return s.ofBuffer(s.nodes[v].text + int32(from))
	}
	left, right := s.halves(v)
	switch seam := s.Len(left); {
	case to <= seam:
		return s.slice(left, from, to)
	case from >= seam:
		return s.slice(right, from-seam, to-seam)
	default:
		s.budget.Spend(2)
		return s.join(s.slice(left, from, seam), s.slice(right, 0, to-seam))
	}
}

// chunk returns the string that holds the byte at an offset, and where that string starts.
func (s *Store) chunk(v Value, at int) (text string, start int) {
	for s.Len(v) > leaf {
		left, right := s.halves(v)
		if seam := s.Len(left); at-start < seam {
			v = left
		} else {
			v, start = right, start+seam
		}
	}
	return s.text(v), start
}

// Text returns the bytes of a value from one offset up to another.
func (s *Store) Text(v Value, from, to int) string {
	var b strings.Builder
	for from < to {
		text, start := s.chunk(v, from)
		text = text[from-start : min(len(text), to-start)]
		b.WriteString(text)
		from += len(text)
	}
	return b.String()
}

// String returns the marks of a value.
func (s *Store) String(v Value) string { return s.Text(v, 0, s.Len(v)) }

// HasAt reports whether these marks, for which there is room, stand at an offset.
func (s *Store) HasAt(v Value, at int, marks string) bool {
	for marks != "" {
		text, start := s.chunk(v, at)
		n := min(len(marks), len(text)-(at-start))
		if text[at-start:][:n] != marks[:n] {
			return false
		}
		at, marks = at+n, marks[n:]
	}
	return true
}
