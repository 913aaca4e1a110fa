package value

// tree is the middle of a rope: a persistent AVL tree whose leaves hold chunks.
// The nil tree is empty. Every operation is built on join.
type tree[T element] struct {
	summary
	height      int // 0 for a leaf
	left, right *tree[T]
	leaf        []T
}

func newLeaf[T element](items []T) *tree[T] {
	if len(items) == 0 {
		return nil
	}
	return &tree[T]{summary: summarise(items), leaf: items}
}

// newNode takes two trees that are not empty, and whose heights differ by at most one.
func newNode[T element](left, right *tree[T]) *tree[T] {
	return &tree[T]{summary: left.plus(right.summary), height: max(left.height, right.height) + 1, left: left, right: right}
}

// newTree keeps items, which must not change afterwards.
func newTree[T element](items []T) *tree[T] {
	if fitsChunk[T](len(items)) {
		return newLeaf(items)
	}
	half := len(items) / 2
	return newNode(newTree(items[:half]), newTree(items[half:]))
}

// total is the summary, of an empty tree too.
func (t *tree[T]) total() summary {
	if t == nil {
		return emptySummary
	}
	return t.summary
}

// join concatenates any two trees. It goes down the inner edge of the taller to
// a subtree as high as the other tree, and rebalances on the way back.
func join[T element](left, right *tree[T]) *tree[T] {
	switch {
	case left == nil:
		return right
	case right == nil:
		return left
	case left.height > right.height+1:
		return rebalance(left.left, join(left.right, right))
	case right.height > left.height+1:
		return rebalance(join(left, right.left), right.right)
	}
	return newNode(left, right)
}

// rebalance joins two trees whose heights differ by at most two.
func rebalance[T element](left, right *tree[T]) *tree[T] {
	switch {
	case left.height > right.height+1:
		outer, inner := left.left, left.right
		if outer.height >= inner.height { // a single rotation
			return newNode(outer, newNode(inner, right))
		}
		return newNode(newNode(outer, inner.left), newNode(inner.right, right)) // a double rotation
	case right.height > left.height+1:
		inner, outer := right.left, right.right
		if outer.height >= inner.height {
			return newNode(newNode(left, inner), outer)
		}
		return newNode(newNode(left, inner.left), newNode(inner.right, outer))
	}
	return newNode(left, right)
}

// cursor names an element by its index in a tree.
type cursor[T element] struct {
	tree  *tree[T]
	index int
}

func (c cursor[T]) isInside() bool { return c.tree != nil && 0 <= c.index && c.index < c.tree.len }

// down names the same element in the child that holds it.
func (c cursor[T]) down() cursor[T] {
	if c.index < c.tree.left.len {
		return cursor[T]{c.tree.left, c.index}
	}
	return cursor[T]{c.tree.right, c.index - c.tree.left.len}
}

// find returns the leaf that holds index i, and the index within it.
func (t *tree[T]) find(i int) ([]T, int) {
	c := cursor[T]{t, i}
	for c.tree.height > 0 {
		c = c.down()
	}
	return c.tree.leaf, c.index
}

// slice returns the elements from one index up to another. Those may lie outside the tree.
func (t *tree[T]) slice(from, to int) *tree[T] {
	switch {
	case t == nil || to <= 0 || from >= t.len:
		return nil
	case from <= 0 && to >= t.len:
		return t
	case t.height == 0:
		return newLeaf(t.leaf[max(from, 0):min(to, t.len)])
	}
	return join(t.left.slice(from, to), t.right.slice(from-t.left.len, to-t.left.len))
}

// with returns the tree with another element at index i.
func (t *tree[T]) with(i int, item T) *tree[T] {
	switch {
	case t.height == 0:
		return newLeaf(replaced(t.leaf, i, item))
	case i < t.left.len:
		return newNode(t.left.with(i, item), t.right)
	}
	return newNode(t.left, t.right.with(i-t.left.len, item))
}
