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
	width := wordsFor(n)
	return matrix{n, width, make([]uint64, n*width)}
}

func (m matrix) clone() matrix { return matrix{m.n, m.width, slices.Clone(m.words)} }

func (m matrix) row(from int) nodeSet { return m.words[from*m.width : (from+1)*m.width] }

func (m matrix) has(from, to int) bool { return m.words[from*m.width+to>>6]>>(to&63)&1 != 0 }

func (m matrix) add(from, to int) { m.words[from*m.width+to>>6] |= 1 << (to & 63) }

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

// paste adds the edges of a smaller graph, whose node 0 becomes the node at.
func (m matrix) paste(small matrix, at int) {
	shift := at & 63
	for from := range small.n {
		row := m.row(at + from)[at>>6:]
		for i, word := range small.row(from) {
			// A shifted word falls into two words of the row.
			row[i] |= word << shift
			if carry := word >> (64 - shift); carry != 0 {
				row[i+1] |= carry
			}
		}
	}
}

// isolate removes all edges at the nodes from one up to, but not including, another.
func (m matrix) isolate(from, to int) {
	isolated := make(nodeSet, m.width)
	for node := from; node < to; node++ {
		isolated.add(node)
		clear(m.row(node))
	}
	for node := range m.n {
		m.row(node).exclude(isolated)
	}
}

// isSubgraphOf reports whether every edge is also one of another graph of the same size.
func (m matrix) isSubgraphOf(other matrix) bool {
	for i, word := range m.words {
		if word&^other.words[i] != 0 {
			return false
		}
	}
	return true
}

// closeTransitively replaces a graph by its transitive closure, and reports
// whether it has no cycle. One depth-first search closes an acyclic graph: a node
// takes in the rows of its successors once those are finished. Only a graph with
// a cycle needs Warshall's algorithm as well.
func (a *Analysis) closeTransitively(m matrix) (acyclic bool) {
	const unvisited, open, finished = 0, 1, 2
	state := make([]uint8, m.n)
	acyclic = true
	var successors []int // a stack: those of each open node, from before its row grew
	var visit func(from int)
	visit = func(from int) {
		state[from] = open
		base := len(successors)
		for to := range m.successors(from) {
			successors = append(successors, to)
		}
		count := len(successors) - base
		a.charge(8 + m.width + count*(m.width+11))
		for _, to := range successors[base:] {
			switch state[to] {
			case unvisited:
				visit(to)
			case open:
				acyclic = false
			}
			m.row(from).include(m.row(to))
		}
		successors = successors[:base]
		state[from] = finished
	}
	for node := range m.n {
		if state[node] == unvisited {
			visit(node)
		}
	}
	if !acyclic {
		a.warshall(m)
	}
	return acyclic
}

// warshall closes any graph transitively, in cubic time.
func (a *Analysis) warshall(m matrix) {
	for via := range m.n {
		steps := m.n
		for from := range m.n {
			if m.has(from, via) {
				m.row(from).include(m.row(via))
				steps += m.width + 3
			}
		}
		a.charge(steps)
	}
}

// path returns the nodes of a shortest path of at least one edge, both ends
// included, or nil. It is a breadth-first search.
func (m matrix) path(from, to int) []int {
	parent := slices.Repeat([]int{-1}, m.n) // that of from stays unset, so that a path may return to it
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for node := range m.successors(queue[0]) {
			if parent[node] < 0 {
				parent[node] = queue[0]
				queue = append(queue, node)
			}
		}
	}
	if parent[to] < 0 {
		return nil
	}
	path := []int{to}
	for node := parent[to]; node != from; node = parent[node] {
		path = append(path, node)
	}
	path = append(path, from)
	slices.Reverse(path)
	return path
}

// nodeSet is a set of nodes, as a bit for each.
type nodeSet []uint64

// wordsFor returns the length of a set that can hold n nodes.
func wordsFor(n int) int { return (n + 63) / 64 }

func (s nodeSet) add(node int) { s[node>>6] |= 1 << (node & 63) }

func (s nodeSet) include(other nodeSet) {
	for i, word := range other {
		s[i] |= word
	}
}

func (s nodeSet) exclude(other nodeSet) {
	for i, word := range other {
		s[i] &^= word
	}
}

func (s nodeSet) meets(other nodeSet) bool {
	for i, word := range other {
		if s[i]&word != 0 {
			return true
		}
	}
	return false
}
