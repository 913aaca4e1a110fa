package cfg

// Queue hands out values cheapest first, and those of equal cost in the order
// in which they came, so that every search gives the same answer each time.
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
	top, last := q.heap[0], len(q.heap)-1
	q.heap[0] = q.heap[last]
	q.heap = q.heap[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && q.less(child+1, child) {
			child++
		}
		if !q.less(child, i) {
			break
		}
		q.heap[i], q.heap[child] = q.heap[child], q.heap[i]
	}
	return top.value, top.cost
}

func (q *Queue[T]) less(i, j int) bool {
	a, b := &q.heap[i], &q.heap[j]
	return a.cost < b.cost || a.cost == b.cost && a.order < b.order
}

// Clear removes all values and keeps the memory.
func (q *Queue[T]) Clear() { q.heap = q.heap[:0] }
