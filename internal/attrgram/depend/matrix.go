package depend

import (
	"iter"
	"math/bits"
	"slices"
)

// matrix is a directed graph over the nodes 0 to n-1, as a row of bits for each.
type matrix struct {
	n, width int // width is the number of words in a row
	words    []uint64
}

func newMatrix(n int) matrix {
	width := (n + 63) / 64
	return matrix{n, width, make([]uint64, n*width)}
}

func (m matrix) clone() matrix         { return matrix{m.n, m.width, slices.Clone(m.words)} }
func (m matrix) row(from int) []uint64 { return m.words[from*m.width : (from+1)*m.width] }
func (m matrix) has(from, to int) bool { return m.words[from*m.width+to>>6]>>(to&63)&1 != 0 }
func (m matrix) add(from, to int)      { m.words[from*m.width+to>>6] |= 1 << (to & 63) }

// successors yields the nodes to which one has an edge, in ascending order.
func (m matrix) successors(from int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range m.row(from) {
			for ; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// paste adds the edges of a smaller graph, whose first node becomes the given one.
func (m matrix) paste(small matrix, at int) {
	shift := at & 63
	for from := range small.n {
		row := m.row(at + from)[at>>6:]
		for i, word := range small.row(from) {
			row[i] |= word << shift
			if carry := word >> (64 - shift); carry != 0 {
				row[i+1] |= carry
			}
		}
	}
}

// within reports whether every edge is also one of another graph of the same size.
func (m matrix) within(other matrix) bool {
	for i, word := range m.words {
		if word&^other.words[i] != 0 {
			return false
		}
	}
	return true
}

func unite(into, from []uint64) {
	for i, word := range from {
		into[i] |= word
	}
}

// close makes a graph transitive, and reports whether it has no cycle.
func (a *Analysis) close(m matrix) (acyclic bool) {
	const open, done = 1, 2
	state := make([]uint8, m.n)
	acyclic = true
	var waiting []int // the successors of the open nodes, from before their rows grew
	var visit func(from int)
	visit = func(from int) {
		state[from] = open
		steps, first := 8+m.width, len(waiting)
		for to := range m.successors(from) {
			waiting = append(waiting, to)
		}
		a.spend(8 * (len(waiting) - first))
		for _, to := range waiting[first:] {
			if state[to] == 0 {
				visit(to)
			}
			acyclic = acyclic && state[to] == done
			unite(m.row(from), m.row(to))
			steps += m.width + 3
		}
		a.spend(steps)
		state[from], waiting = done, waiting[:first]
	}
	for node := range m.n {
		if state[node] == 0 {
			visit(node)
		}
	}
	if !acyclic {
		a.closeCycles(m)
	}
	return acyclic
}

// closeCycles is Warshall's algorithm, for the graphs that one search does not close.
func (a *Analysis) closeCycles(m matrix) {
	for via := range m.n {
		steps := m.n
		for from := range m.n {
			if m.has(from, via) {
				unite(m.row(from), m.row(via))
				steps += m.width + 3
			}
		}
		a.spend(steps)
	}
}

// path returns the nodes of a shortest path of at least one edge, both ends included, or nil.
func (m matrix) path(from, to int) []int {
	before := slices.Repeat([]int{-1}, m.n)
	for next := []int{from}; len(next) > 0; next = next[1:] {
		for node := range m.successors(next[0]) {
			if before[node] < 0 {
				before[node] = next[0]
				next = append(next, node)
			}
		}
	}
	if before[to] < 0 {
		return nil
	}
	path := []int{to}
	for node := before[to]; node != from; node = before[node] {
		path = append(path, node)
	}
	path = append(path, from)
	slices.Reverse(path)
	return path
}
