package value

import "slices"

// element is what a rope holds: the values of a list, or the characters of a string.
type element interface {
	Hash() uint64
	// chunkSize is the most elements that are copied to add one.
	chunkSize() int
}

type char rune

func (c char) Hash() uint64  { return scramble(uint64(c) + 1) }
func (char) chunkSize() int  { return 64 }
func (Value) chunkSize() int { return 16 }

func fitsChunk[T element](n int) bool {
	var item T
	return n <= item.chunkSize()
}

// summary describes a sequence by its length and its polynomial (Rabin–Karp)
// hash, Σ hash(xᵢ)·hashBaseⁱ modulo 2^64. That does not depend on how the
// sequence is cut into pieces, and follows from the summaries of the pieces.
type summary struct {
	len   int
	hash  uint64
	power uint64 // hashBase^len
}

const (
	hashBase        = 0x9e3779b97f4a7c15
	hashBaseInverse = 0xf1de83e19937733d // modulo 2^64; multiplying by it divides by hashBase
)

var emptySummary = summary{power: 1}

func summarise[T element](items []T) summary {
	s := summary{len: len(items), power: 1}
	for _, item := range items {
		s.hash += item.Hash() * s.power
		s.power *= hashBase
	}
	return s
}

// plus returns the summary of one sequence followed by another.
func (s summary) plus(next summary) summary {
	return summary{len: s.len + next.len, hash: s.hash + s.power*next.hash, power: s.power * next.power}
}

// rope is a persistent sequence: a chunk, a balanced tree of chunks, and another
// chunk. The ends are kept out of the tree, so that adding or dropping an
// element there seldom touches the tree. Any of the three may be empty.
type rope[T element] struct {
	summary
	front  []T
	middle *tree[T]
	back   []T
}

// newRope keeps items, which must not change afterwards.
func newRope[T element](items []T) *rope[T] {
	if fitsChunk[T](len(items)) {
		return &rope[T]{summary: summarise(items), back: items}
	}
	middle := newTree(items)
	return &rope[T]{summary: middle.summary, middle: middle}
}

// resummarise works out the summary of a rope that is being built from its three parts.
func (r *rope[T]) resummarise() {
	r.summary = summarise(r.front).plus(r.middle.total()).plus(summarise(r.back))
}

// pieceAt returns the elements from index i to the end of the chunk that holds it.
func (r *rope[T]) pieceAt(i int) []T {
	if i < len(r.front) {
		return r.front[i:]
	}
	if backStart := r.len - len(r.back); i >= backStart {
		return r.back[i-backStart:]
	}
	leaf, offset := r.middle.find(i - len(r.front))
	return leaf[offset:]
}

func (r *rope[T]) at(i int) T { return r.pieceAt(i)[0] }

func (r *rope[T]) each(yield func(T) bool) {
	for i := 0; i < r.len; {
		piece := r.pieceAt(i)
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

// concat returns r followed by next. A short operand goes into an end of the
// result, so that a rope that grows an element at a time has full leaves.
func (r *rope[T]) concat(next *rope[T]) *rope[T] {
	switch {
	case next.len == 0:
		return r
	case r.len == 0:
		return next
	}
	whole := &rope[T]{summary: r.plus(next.summary), front: r.front, middle: r.middle, back: next.back}
	switch {
	case fitsChunk[T](len(r.back) + next.len): // next fits into the back of r
		whole.back = joinChunks(r.back, next.flat())
	case fitsChunk[T](r.len + len(next.front)): // r fits into the front of next
		whole.front = joinChunks(r.flat(), next.front)
		whole.middle = next.middle
	case fitsChunk[T](next.len) && next.len <= r.len: // next is the new back
		whole.middle = join(r.middle, newLeaf(r.back))
		whole.back = next.flat()
	case fitsChunk[T](r.len): // r is the new front
		whole.front = r.flat()
		whole.middle = join(newLeaf(next.front), next.middle)
	default: // the ends that meet go into the tree
		seam := newTree(joinChunks(r.back, next.front))
		whole.middle = join(join(r.middle, seam), next.middle)
	}
	return whole
}

// joinChunks is slices.Concat without spare capacity, which a chunk would never use.
func joinChunks[T element](a, b []T) []T {
	both := make([]T, len(a)+len(b))
	copy(both, a)
	copy(both[len(a):], b)
	return both
}

// slice returns the elements from one index up to another.
func (r *rope[T]) slice(from, to int) *rope[T] {
	part := *r
	switch {
	case from == 1 && to == r.len:
		part.dropFirst()
	case from == 0 && to == r.len-1:
		part.dropLast()
	default:
		middleStart := len(r.front)
		backStart := r.len - len(r.back)
		part.front = r.front[min(from, middleStart):min(to, middleStart)]
		part.middle = r.middle.slice(from-middleStart, to-middleStart)
		part.back = r.back[max(from-backStart, 0):max(to-backStart, 0)]
		part.resummarise()
	}
	return &part
}

// dropFirst shortens a rope that is being built. An empty front is refilled
// with the tree's first leaf, so the tree is touched once for each chunk.
func (r *rope[T]) dropFirst() {
	if len(r.front) == 0 && r.middle != nil {
		r.front, _ = r.middle.find(0)
		r.middle = r.middle.slice(len(r.front), r.middle.len)
	}
	chunk := &r.front
	if len(r.front) == 0 {
		chunk = &r.back
	}
	first := (*chunk)[0]
	*chunk = (*chunk)[1:]

	// Take the first term off the polynomial, and lower the power of each other one.
	r.len--
	r.hash = (r.hash - first.Hash()) * hashBaseInverse
	r.power *= hashBaseInverse
}

// dropLast is dropFirst at the other end.
func (r *rope[T]) dropLast() {
	if len(r.back) == 0 && r.middle != nil {
		r.back, _ = r.middle.find(r.middle.len - 1)
		r.middle = r.middle.slice(0, r.middle.len-len(r.back))
	}
	chunk := &r.back
	if len(r.back) == 0 {
		chunk = &r.front
	}
	last := (*chunk)[len(*chunk)-1]
	*chunk = (*chunk)[:len(*chunk)-1]

	r.len--
	r.power *= hashBaseInverse
	r.hash -= last.Hash() * r.power
}

// with returns the rope with another element at index i.
func (r *rope[T]) with(i int, item T) *rope[T] {
	if len(r.back) == r.len {
		// The rope is one chunk, so the power of the item in the polynomial is quick to find.
		power := uint64(1)
		for range i {
			power *= hashBase
		}
		updated := &rope[T]{summary: r.summary, back: replaced(r.back, i, item)}
		updated.hash += (item.Hash() - r.back[i].Hash()) * power
		return updated
	}
	updated := *r
	switch backStart := r.len - len(r.back); {
	case i < len(r.front):
		updated.front = replaced(r.front, i, item)
	case i >= backStart:
		updated.back = replaced(r.back, i-backStart, item)
	default:
		updated.middle = r.middle.with(i-len(r.front), item)
	}
	updated.resummarise()
	return &updated
}

func replaced[T element](items []T, i int, item T) []T {
	items = joinChunks(items, nil)
	items[i] = item
	return items
}

// sharedRun returns how many elements from index i on are held by a subtree that
// the other rope has too, from index j on. It lets two versions of a long sequence be
// compared in time that depends on their differences.
func (r *rope[T]) sharedRun(i int, other *rope[T], j int) int {
	a := cursor[T]{r.middle, i - len(r.front)}
	b := cursor[T]{other.middle, j - len(other.front)}
	if !a.isInside() || !b.isInside() {
		return 0
	}
	// Go down both trees toward the two elements, always in the taller one, so
	// that the cursors cannot miss each other in a subtree that both have.
	for a != b {
		if a.tree.height < b.tree.height {
			a, b = b, a
		}
		if a.tree.height == 0 {
			return 0
		}
		a = a.down()
	}
	return a.tree.len - a.index
}

// nextUnshared finds the first index, from i on, at which two ropes do not share
// their elements. It returns a piece of each from there, both of one length.
// They are empty at the end of either rope.
func (r *rope[T]) nextUnshared(other *rope[T], i int) (start int, mine, others []T) {
	for run := r.sharedRun(i, other, i); run > 0; run = r.sharedRun(i, other, i) {
		i += run
	}
	mine = r.pieceAt(i)
	others = other.pieceAt(i)
	length := min(len(mine), len(others))
	return i, mine[:length], others[:length]
}
