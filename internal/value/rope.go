package value

import "slices"

// element is what a rope holds: the values of a list, or the characters of a string.
type element interface {
	Hash() uint64
	// chunk is the most elements that are copied to add one.
	chunk() int
}

type char rune

func (c char) Hash() uint64 { return scramble(uint64(c) + 1) }
func (char) chunk() int     { return 64 }
func (Value) chunk() int    { return 16 }

// sum describes a sequence by its length and the polynomial hash Σ hash(xᵢ)·baseⁱ,
// which does not depend on how the sequence is cut into pieces.
type sum struct {
	len         int
	hash, power uint64 // power is base^len
}

const (
	base        = 0x9e3779b97f4a7c15
	baseInverse = 0xf1de83e19937733d // modulo 2^64
)

var emptySum = sum{power: 1}

func sumOf[T element](items []T) sum {
	s := sum{len: len(items), power: 1}
	for _, item := range items {
		s.hash += item.Hash() * s.power
		s.power *= base
	}
	return s
}

func (a sum) plus(b sum) sum { return sum{a.len + b.len, a.hash + a.power*b.hash, a.power * b.power} }

// rope is a persistent sequence. Its ends are kept out of the tree, so that
// adding or dropping an element there seldom touches the tree.
type rope[T element] struct {
	sum
	front  []T
	middle *branch[T]
	back   []T
}

// newRope keeps items, which must not change afterwards.
func newRope[T element](items []T) *rope[T] {
	if fitsChunk[T](len(items)) {
		return &rope[T]{sum: sumOf(items), back: items}
	}
	middle := buildBranch(items)
	return &rope[T]{sum: middle.sum, middle: middle}
}

func fitsChunk[T element](n int) bool {
	var item T
	return n <= item.chunk()
}

// from returns the elements from index i to the end of the piece that holds it.
func (r *rope[T]) from(i int) []T {
	if i < len(r.front) {
		return r.front[i:]
	}
	if backStart := r.len - len(r.back); i >= backStart {
		return r.back[i-backStart:]
	}
	leaf, at := r.middle.find(i - len(r.front))
	return leaf[at:]
}

func (r *rope[T]) each(yield func(T) bool) {
	for i := 0; i < r.len; {
		piece := r.from(i)
		for _, item := range piece {
			if !yield(item) {
				return
			}
		}
		i += len(piece)
	}
}

// flat returns the elements, which must not be changed.
func (r *rope[T]) flat() []T {
	if len(r.back) == r.len {
		return r.back
	}
	return slices.AppendSeq(make([]T, 0, r.len), r.each)
}

func (r *rope[T]) concat(s *rope[T]) *rope[T] {
	switch {
	case s.len == 0:
		return r
	case r.len == 0:
		return s
	}
	out := &rope[T]{sum: r.plus(s.sum), front: r.front, middle: r.middle, back: s.back}
	switch {
	case fitsChunk[T](len(r.back) + s.len):
		out.back = joined(r.back, s.flat())
	case fitsChunk[T](r.len + len(s.front)):
		out.front, out.middle = joined(r.flat(), s.front), s.middle
	case fitsChunk[T](s.len) && s.len <= r.len:
		out.middle, out.back = join(r.middle, newLeaf(r.back)), s.flat()
	case fitsChunk[T](r.len):
		out.front, out.middle = r.flat(), join(newLeaf(s.front), s.middle)
	default:
		out.middle = join(join(r.middle, buildBranch(joined(r.back, s.front))), s.middle)
	}
	return out
}

func joined[T element](a, b []T) []T {
	out := make([]T, len(a)+len(b))
	copy(out[copy(out, a):], b)
	return out
}

// slice returns the elements from one index up to another.
func (r *rope[T]) slice(from, to int) *rope[T] {
	out := *r
	switch {
	case from == 1 && to == r.len:
		out.dropFirst()
	case from == 0 && to == r.len-1:
		out.dropLast()
	default:
		lo, hi := len(r.front), r.len-len(r.back)
		out.front = r.front[min(from, lo):min(to, lo)]
		out.middle = r.middle.slice(from-lo, to-lo)
		out.back = r.back[max(from-hi, 0):max(to-hi, 0)]
		out.sum = sumOf(out.front).plus(out.middle.total()).plus(sumOf(out.back))
	}
	return &out
}

func (r *rope[T]) dropFirst() {
	if len(r.front) == 0 && r.middle != nil {
		r.front, _ = r.middle.find(0)
		r.middle = r.middle.slice(len(r.front), r.middle.len)
	}
	end := &r.front
	if len(r.front) == 0 {
		end = &r.back
	}
	r.sum = sum{r.len - 1, (r.hash - (*end)[0].Hash()) * baseInverse, r.power * baseInverse}
	*end = (*end)[1:]
}

func (r *rope[T]) dropLast() {
	if len(r.back) == 0 && r.middle != nil {
		r.back, _ = r.middle.find(r.middle.len - 1)
		r.middle = r.middle.slice(0, r.middle.len-len(r.back))
	}
	end := &r.back
	if len(r.back) == 0 {
		end = &r.front
	}
	last, power := len(*end)-1, r.power*baseInverse
	r.sum = sum{r.len - 1, r.hash - (*end)[last].Hash()*power, power}
	*end = (*end)[:last]
}

// with returns the rope with another element at index i.
func (r *rope[T]) with(i int, item T) *rope[T] {
	out := *r
	switch backStart := r.len - len(r.back); {
	case i < len(r.front):
		out.front = replaced(r.front, i, item)
	case i >= backStart:
		out.back = replaced(r.back, i-backStart, item)
	default:
		out.middle = r.middle.with(i-len(r.front), item)
	}
	out.sum = sumOf(out.front).plus(out.middle.total()).plus(sumOf(out.back))
	return &out
}

func replaced[T any](items []T, i int, item T) []T {
	items = slices.Clone(items)
	items[i] = item
	return items
}

// branch is an AVL tree whose leaves hold chunks. The nil branch is empty.
type branch[T element] struct {
	sum
	height      int
	left, right *branch[T]
	leaf        []T
}

func newLeaf[T element](items []T) *branch[T] {
	if len(items) == 0 {
		return nil
	}
	return &branch[T]{sum: sumOf(items), leaf: items}
}

func fork[T element](l, r *branch[T]) *branch[T] {
	return &branch[T]{sum: l.plus(r.sum), height: max(l.height, r.height) + 1, left: l, right: r}
}

func buildBranch[T element](items []T) *branch[T] {
	if fitsChunk[T](len(items)) {
		return newLeaf(items)
	}
	half := len(items) / 2
	return fork(buildBranch(items[:half]), buildBranch(items[half:]))
}

func (b *branch[T]) total() sum {
	if b == nil {
		return emptySum
	}
	return b.sum
}

func join[T element](l, r *branch[T]) *branch[T] {
	switch {
	case l == nil:
		return r
	case r == nil:
		return l
	case l.height > r.height+1:
		return balance(l.left, join(l.right, r))
	case r.height > l.height+1:
		return balance(join(l, r.left), r.right)
	}
	return fork(l, r)
}

// balance joins two trees whose heights differ by at most two.
func balance[T element](l, r *branch[T]) *branch[T] {
	switch {
	case l.height > r.height+1 && l.left.height >= l.right.height:
		return fork(l.left, fork(l.right, r))
	case l.height > r.height+1:
		return fork(fork(l.left, l.right.left), fork(l.right.right, r))
	case r.height > l.height+1 && r.right.height >= r.left.height:
		return fork(fork(l, r.left), r.right)
	case r.height > l.height+1:
		return fork(fork(l, r.left.left), fork(r.left.right, r.right))
	}
	return fork(l, r)
}

// find returns the leaf that holds index i, and the index within it.
func (b *branch[T]) find(i int) ([]T, int) {
	for b.height > 0 {
		if i < b.left.len {
			b = b.left
		} else {
			i, b = i-b.left.len, b.right
		}
	}
	return b.leaf, i
}

// slice takes bounds that may lie outside the tree.
func (b *branch[T]) slice(from, to int) *branch[T] {
	switch {
	case b == nil || to <= 0 || from >= b.len:
		return nil
	case from <= 0 && to >= b.len:
		return b
	case b.height == 0:
		return newLeaf(b.leaf[max(from, 0):min(to, b.len)])
	}
	return join(b.left.slice(from, to), b.right.slice(from-b.left.len, to-b.left.len))
}

func (b *branch[T]) with(i int, item T) *branch[T] {
	switch {
	case b.height == 0:
		return newLeaf(replaced(b.leaf, i, item))
	case i < b.left.len:
		return fork(b.left.with(i, item), b.right)
	}
	return fork(b.left, b.right.with(i-b.left.len, item))
}

// shared returns how many elements from index i on are held by a subtree that
// the other rope has too, from index j on. It lets two versions of a long sequence be
// compared in time that depends on their differences.
func (r *rope[T]) shared(i int, s *rope[T], j int) int {
	a, at := r.middle, i-len(r.front)
	b, bt := s.middle, j-len(s.front)
	if at < 0 || bt < 0 || at >= a.total().len || bt >= b.total().len {
		return 0
	}
	for a != b || at != bt {
		if a.height < b.height {
			a, at, b, bt = b, bt, a, at
		}
		switch {
		case a.height == 0:
			return 0
		case at < a.left.len:
			a = a.left
		default:
			at, a = at-a.left.len, a.right
		}
	}
	return a.len - at
}

// align returns pieces of one length that start at the first index, from i
// on, where the ropes do not share their elements. They are empty at the end of either.
func (r *rope[T]) align(s *rope[T], i int) (at int, a, b []T) {
	for n := r.shared(i, s, i); n > 0; n = r.shared(i, s, i) {
		i += n
	}
	a, b = r.from(i), s.from(i)
	n := min(len(a), len(b))
	return i, a[:n], b[:n]
}
