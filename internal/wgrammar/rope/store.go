// Package rope holds protonotions, and matches them against hypernotions.
//
// Values are hash-consed: equal protonotions are one [Value], so they compare
// and hash in one step. A short one is a string. A long one is a rope, a
// weight-balanced tree of shorter ones, so that taking a declaration off a nest,
// or a mark off a tally, copies next to nothing; it is known by its length and a
// 122-bit fingerprint. What has been found out about a value, such as the
// metanotions that it belongs to, is kept.
package rope

import (
	"hash/maphash"
	"strings"
	"unsafe"

	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// Value is a protonotion in a Store.
type Value int32

// The values that every store has.
const (
	Unknown Value = iota // of a variable that has none yet
	Empty
)

const (
	// MaxLength bounds a protonotion, in bytes. A nest of a million names fits.
	MaxLength = 1 << 28
	// maxLeaf is the length up to which a value is a plain string.
	maxLeaf = 128
	// valueSteps is the price of a value, in steps: mostly that of a miss in the cache.
	valueSteps = 8
)

// A node is what every value has.
type node struct {
	length int32
	text   int32 // where it starts in the store's texts, if it is no longer than maxLeaf
	tree   int32 // a short value has one only once a long one needs its fingerprint
}

// A tree is what a long value has besides.
type tree struct {
	left, right Value // its balanced halves
	head, tail  Value // what it was first joined from, and is likely to be split into
	hash        fingerprint
	power       fingerprint // the points raised to its length
}

// Store holds the protonotions of one task, on one goroutine. It has no pointer
// for each value, so millions of them cost the garbage collector nothing.
type Store struct {
	lang   *meta.Language
	budget *limit.Budget
	nodes  []node
	trees  flat.Array[tree]
	texts  strings.Builder // of all short values
	index  flat.Index      // finds a value by its text or its fingerprint
	buffer []byte          // the marks of a short value that is being made
	knowledge
}

var seed = maphash.MakeSeed()

// NewStore returns a store whose work is charged to the budget. The store stays
// sound if a limit unwinds one of its methods.
func NewStore(lang *meta.Language, budget *limit.Budget) *Store {
	s := &Store{lang: lang, budget: budget, nodes: make([]node, 2, 32), knowledge: newKnowledge(len(lang.Info))}
	s.trees.Add(tree{})
	return s
}

// ChargeTo charges all further work to another budget.
func (s *Store) ChargeTo(budget *limit.Budget) { s.budget = budget }

// Len returns the length in bytes, which is 0 for Unknown.
func (s *Store) Len(v Value) int { return int(s.nodes[v].length) }

// Bytes estimates the memory that the store takes.
func (s *Store) Bytes() int {
	nodes := cap(s.nodes) * int(unsafe.Sizeof(node{}))
	trees := s.trees.Len() * int(unsafe.Sizeof(tree{}))
	return nodes + trees + s.texts.Cap() + s.index.Bytes() + s.knowledge.bytes()
}

// leafText returns the marks of a short value.
func (s *Store) leafText(v Value) string {
	n := &s.nodes[v]
	return s.texts.String()[n.text:][:n.length]
}

func (s *Store) tree(v Value) *tree { return s.trees.At(s.nodes[v].tree) }

func (s *Store) add(n node, hash uint32) Value {
	s.budget.Charge(valueSteps)
	s.nodes = append(flat.Room(s.nodes, 1), n)
	v := Value(len(s.nodes) - 1)
	s.index.Add(hash, int32(v))
	return v
}

// Of returns the value with these marks.
func (s *Store) Of(marks string) Value {
	if len(marks) > maxLeaf {
		return s.join(s.Of(marks[:len(marks)/2]), s.Of(marks[len(marks)/2:]))
	}
	s.buffer = append(s.buffer[:0], marks...)
	return s.ofBuffer(notStored)
}

// notStored is the offset of bytes that are not yet among the store's texts.
const notStored = -1

// ofBuffer returns the value of the buffer. If its bytes are known to stand at
// some offset of the texts already, a new value shares them.
func (s *Store) ofBuffer(at int32) Value {
	if len(s.buffer) == 0 {
		return Empty
	}
	hash := uint32(maphash.Bytes(seed, s.buffer))
	for found := range s.index.Find(hash) {
		if v := Value(found); s.Len(v) == len(s.buffer) && s.leafText(v) == string(s.buffer) {
			return v
		}
	}
	if at == notStored {
		at = int32(s.texts.Len())
		s.texts.Grow(len(s.buffer)) // Grow doubles the capacity, which copies less than Write alone
		s.texts.Write(s.buffer)
		s.budget.Charge(int64(len(s.buffer)) / 16)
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
		length += len(n[i].Marks)
		if n[i].IsVar() {
			length += s.Len(env[n[i].Var])
		}
	}
	if length > MaxLength {
		return Unknown
	}
	if length <= maxLeaf {
		s.buffer = s.buffer[:0]
		for i := range n {
			s.buffer = append(s.buffer, n[i].Marks...)
			if n[i].IsVar() {
				s.buffer = append(s.buffer, s.leafText(env[n[i].Var])...)
			}
		}
		return s.ofBuffer(notStored)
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

// join returns the value of a followed by b.
func (s *Store) join(a, b Value) Value {
	length := s.nodes[a].length + s.nodes[b].length
	switch {
	case a == Empty:
		return b
	case b == Empty:
		return a
	case length <= maxLeaf:
		s.buffer = append(append(s.buffer[:0], s.leafText(a)...), s.leafText(b)...)
		return s.ofBuffer(notStored)
	}
	x, y := *s.hashed(a), *s.hashed(b)
	t := tree{head: a, tail: b, hash: x.hash.times(y.power).plus(y.hash)}
	hash := uint32(t.hash[0] * 0x9E3779B97F4A7C15 >> 32)
	for found := range s.index.Find(hash) {
		if v := Value(found); s.nodes[v].length == length && s.tree(v).hash == t.hash {
			return v
		}
	}
	t.power = x.power.times(y.power)
	t.left, t.right = s.balance(a, b)
	return s.add(node{length: length, tree: s.trees.Add(t)}, hash)
}

// outweighs reports whether a is a tree that is too long to be b's sibling.
func (s *Store) outweighs(a, b Value) bool { return s.Len(a) > maxLeaf && s.Len(a) > 3*s.Len(b) }

func (s *Store) halves(v Value) (left, right Value) {
	t := s.tree(v)
	return t.left, t.right
}

// balance moves the seam between two values until their lengths are alike, as
// in the join of weight-balanced trees. Lengths depend on content alone, so
// sharing never upsets the balance.
func (s *Store) balance(a, b Value) (left, right Value) {
	// The lighter value is joined to the near half of the heavier.
	switch {
	case s.outweighs(a, b):
		outer, inner := s.halves(a)
		a, b = outer, s.join(inner, b)
	case s.outweighs(b, a):
		inner, outer := s.halves(b)
		a, b = s.join(a, inner), outer
	}
	// That may overshoot. One rotation mends it, or a double one if the inner half is the heavy one.
	switch {
	case s.outweighs(a, b):
		outer, inner := s.halves(a)
		if s.Len(inner) <= max(maxLeaf, 2*s.Len(outer)) {
			return outer, s.join(inner, b)
		}
		left, right = s.halves(inner)
		return s.join(outer, left), s.join(right, b)
	case s.outweighs(b, a):
		inner, outer := s.halves(b)
		if s.Len(inner) <= max(maxLeaf, 2*s.Len(outer)) {
			return s.join(a, inner), outer
		}
		left, right = s.halves(inner)
		return s.join(a, left), s.join(right, outer)
	}
	return a, b
}

// Slice returns the bytes of a value from one offset up to another.
func (s *Store) Slice(v Value, from, to int) Value {
	// A left side usually takes a value apart where a member put it together, so
	// the last few joins are undone first. That finds the part without making any value.
	const joinsUndone = 4
	part, offset := v, 0
	for range joinsUndone {
		whole := from == offset && to-offset == s.Len(part)
		if whole || s.Len(part) <= maxLeaf {
			return s.slice(part, from-offset, to-offset)
		}
		t := s.tree(part)
		switch seam := offset + s.Len(t.head); {
		case to <= seam:
			part = t.head
		case from >= seam:
			part, offset = t.tail, seam
		default:
			return s.slice(v, from, to)
		}
	}
	return s.slice(v, from, to)
}

// slice cuts along the balanced tree, and joins the pieces.
func (s *Store) slice(v Value, from, to int) Value {
	if from == 0 && to == s.Len(v) {
		return v
	}
	if s.Len(v) <= maxLeaf {
		s.buffer = append(s.buffer[:0], s.leafText(v)[from:to]...)
		return s.ofBuffer(s.nodes[v].text + int32(from))
	}
	left, right := s.halves(v)
	switch seam := s.Len(left); {
	case to <= seam:
		return s.slice(left, from, to)
	case from >= seam:
		return s.slice(right, from-seam, to-seam)
	default:
		s.budget.Charge(2)
		return s.join(s.slice(left, from, seam), s.slice(right, 0, to-seam))
	}
}

// leafAt returns the string that holds the byte at an offset, and where that string starts.
func (s *Store) leafAt(v Value, at int) (text string, start int) {
	for s.Len(v) > maxLeaf {
		left, right := s.halves(v)
		if seam := s.Len(left); at-start < seam {
			v = left
		} else {
			v, start = right, start+seam
		}
	}
	return s.leafText(v), start
}

// Text returns the bytes of a value from one offset up to another.
func (s *Store) Text(v Value, from, to int) string {
	var b strings.Builder
	for from < to {
		text, start := s.leafAt(v, from)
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
		text, start := s.leafAt(v, at)
		n := min(len(marks), len(text)-(at-start))
		if text[at-start:][:n] != marks[:n] {
			return false
		}
		at += n
		marks = marks[n:]
	}
	return true
}
