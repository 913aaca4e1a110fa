package cfg

// Queue hands out values cheapest first, and those of equal cost in the order
// in which they came, so that every search gives the same answer each time. It
// is a binary heap.
type Queue[T any] struct {
	heap   []queued[T]
	pushed int
}

type queued[T any] struct {
	cost, order int
	value       T
}

// Len returns the number of values that wait.
func (q *Queue[T]) Len() int { return len(q.heap) }

// Push adds a value.
func (q *Queue[T]) Push(value T, cost int) {
	q.pushed++
	q.heap = append(q.heap, queued[T]{cost, q.pushed, value})
	for i := len(q.heap) - 1; i > 0 && q.less(i, (i-1)/2); i = (i - 1) / 2 {
		q.heap[i], q.heap[(i-1)/2] = q.heap[(i-1)/2], q.heap[i]
	}
}

// Pop removes the cheapest value.
func (q *Queue[T]) Pop() (value T, cost int) {
	top := q.heap[0]
	last := len(q.heap) - 1
	q.heap[0] = q.heap[last]
	q.heap = q.heap[:last]
	// Sift the new root down, each time in exchange for its cheaper child.
	for i := 0; 2*i+1 < last; {
		child := 2*i + 1
		if child+1 < last && q.less(child+1, child) {
			child++
		}
		if !q.less(child, i) {
			break
		}
		q.heap[i], q.heap[child] = q.heap[child], q.heap[i]
		i = child
	}
	return top.value, top.cost
}

func (q *Queue[T]) less(i, j int) bool {
	a, b := &q.heap[i], &q.heap[j]
	return a.cost < b.cost || a.cost == b.cost && a.order < b.order
}

// Clear removes all values and keeps the memory.
func (q *Queue[T]) Clear() { q.heap = q.heap[:0] }
