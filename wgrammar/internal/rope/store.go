// Package rope holds protonotions, and matches them against hypernotions.
//
// Equal protonotions are one [Value], so they compare and hash in one step. A
// short one is a string. A long one is a balanced tree of shorter ones, so that
// taking a declaration off a nest, or a mark off a tally, copies next to nothing;
// it is known by its length and a 122-bit fingerprint. What has been found out
// about a value, such as the metanotions that it belongs to, is kept.
package rope

import (
	"strings"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/wgrammar/internal/hyper"
	"github.com/langspec/langspec/wgrammar/internal/meta"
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
	// newValue is the price of a value, in steps. It bounds memory.
	newValue = 4
)

type node struct {
	text        string // if it is no longer than leaf
	length      int32
	left, right Value       // otherwise
	head, tail  Value       // what it was first joined from, and is likely to be split into
	hash, power fingerprint // of a short value, only once a long one needs them
}

type identity struct {
	length int32
	hash   fingerprint
}

// Store holds the protonotions of one task, on one goroutine.
type Store struct {
	lang   *meta.Language
	budget *limit.Budget
	nodes  []node
	short  map[string]Value
	long   map[identity]Value
	buffer []byte
	bytes  int // of the texts and of what is known
	knowledge
}

// NewStore returns a store whose work is paid from the budget. Once that has
// run out, values are still right but matches and tests may wrongly fail.
func NewStore(lang *meta.Language, budget *limit.Budget) *Store {
	s := &Store{lang: lang, budget: budget, nodes: make([]node, 2, 32), short: map[string]Value{"": Empty}, long: map[identity]Value{}}
	s.knowledge = newKnowledge(len(lang.Info))
	return s
}

// Len returns the length in bytes, which is 0 for Unknown.
func (s *Store) Len(v Value) int { return int(s.nodes[v].length) }

// Bytes estimates the memory that the store takes.
func (s *Store) Bytes() int {
	return s.bytes + 72*cap(s.nodes) + 48*(len(s.short)+len(s.long)+len(s.runs)+2*len(s.scans))
}

func (s *Store) add(n node) Value {
	s.budget.Spend(newValue + int64(len(n.text))/32)
	s.nodes, s.bytes = append(s.nodes, n), s.bytes+len(n.text)
	return Value(len(s.nodes) - 1)
}

// Of returns the value with these marks.
func (s *Store) Of(marks string) Value {
	if len(marks) > leaf {
		return s.join(s.Of(marks[:len(marks)/2]), s.Of(marks[len(marks)/2:]))
	}
	v, ok := s.short[marks]
	if !ok {
		v = s.add(node{text: marks, length: int32(len(marks))})
		s.short[marks] = v
	}
	return v
}

func (s *Store) ofBuffer() Value {
	if v, ok := s.short[string(s.buffer)]; ok {
		return v
	}
	return s.Of(string(s.buffer))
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
				s.buffer = append(s.buffer, s.nodes[env[n[i].Var]].text...)
			}
		}
		return s.ofBuffer()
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
		s.buffer = append(append(s.buffer[:0], s.nodes[a].text...), s.nodes[b].text...)
		return s.ofBuffer()
	}
	x, y := s.hashed(a), s.hashed(b)
	n := node{length: length, head: a, tail: b, hash: x.hash.times(y.power).plus(y.hash)}
	if v, ok := s.long[identity{length, n.hash}]; ok {
		return v
	}
	n.power = x.power.times(y.power)
	n.left, n.right = s.balance(a, b)
	v := s.add(n)
	s.long[identity{length, n.hash}] = v
	return v
}

// outweighs reports whether a is a tree that is too long to be b's sibling.
func (s *Store) outweighs(a, b Value) bool { return s.Len(a) > leaf && s.Len(a) > 3*s.Len(b) }

// balance moves the seam between two values until their lengths are alike.
// Lengths depend on content alone, so sharing never upsets the balance.
func (s *Store) balance(a, b Value) (left, right Value) {
	switch {
	case s.outweighs(a, b):
		a, b = s.nodes[a].left, s.join(s.nodes[a].right, b)
	case s.outweighs(b, a):
		a, b = s.join(a, s.nodes[b].left), s.nodes[b].right
	}
	x, y := s.nodes[a], s.nodes[b]
	switch {
	case s.outweighs(b, a) && s.Len(y.left) > max(leaf, 2*s.Len(y.right)):
		inner := s.nodes[y.left]
		return s.join(a, inner.left), s.join(inner.right, y.right)
	case s.outweighs(b, a):
		return s.join(a, y.left), y.right
	case s.outweighs(a, b) && s.Len(x.right) > max(leaf, 2*s.Len(x.left)):
		inner := s.nodes[x.right]
		return s.join(x.left, inner.left), s.join(inner.right, b)
	case s.outweighs(a, b):
		return x.left, s.join(x.right, b)
	}
	return a, b
}

// Slice returns the bytes of a value from one offset up to another.
func (s *Store) Slice(v Value, from, to int) Value {
	// A left side usually takes a value apart where a member put it together.
	for part, lo, hi, tries := v, from, to, 0; tries < 4 && part != Unknown; tries++ {
		n := &s.nodes[part]
		if lo == 0 && hi == int(n.length) {
			return part
		}
		if seam := s.Len(n.head); hi <= seam {
			part = n.head
		} else if lo >= seam {
			part, lo, hi = n.tail, lo-seam, hi-seam
		} else {
			break
		}
	}
	return s.slice(v, from, to)
}

func (s *Store) slice(v Value, from, to int) Value {
	n := &s.nodes[v]
	left, right, seam := n.left, n.right, s.Len(n.left)
	switch {
	case from == 0 && to == int(n.length):
		return v
	case n.length <= leaf:
		return s.Of(n.text[from:to])
	case to <= seam:
		return s.slice(left, from, to)
	case from >= seam:
		return s.slice(right, from-seam, to-seam)
	}
	s.budget.Spend(1)
	return s.join(s.slice(left, from, seam), s.slice(right, 0, to-seam))
}

// chunk returns the string that holds the byte at an offset, and where that string starts.
func (s *Store) chunk(v Value, at int) (text string, start int) {
	n := &s.nodes[v]
	for n.length > leaf {
		if seam := s.Len(n.left); at-start < seam {
			n = &s.nodes[n.left]
		} else {
			n, start = &s.nodes[n.right], start+seam
		}
	}
	return n.text, start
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
