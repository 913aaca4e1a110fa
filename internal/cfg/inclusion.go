package cfg

import "math"

// Inclusion says that one of an array of sets contains another.
type Inclusion struct{ Whole, Part int32 }

// Close enlarges the sets just enough to satisfy the inclusions. It is DeRemer
// and Pennello's algorithm Digraph, a form of Tarjan's search for strongly
// connected components: one union for each inclusion, and one copy for each
// member of a cycle. It keeps its own stack, as a chain may be very long.
func (s Sets) Close(inclusions []Inclusion) {
	t := traversal{
		Sets:       s,
		inclusions: inclusions,
		pending:    make([]int32, s.Len()),
		earlier:    make([]int32, len(inclusions)),
		low:        make([]int32, s.Len()),
	}
	for i, inclusion := range inclusions {
		t.earlier[i] = t.pending[inclusion.Whole]
		t.pending[inclusion.Whole] = int32(i + 1)
	}
	for root := range int32(s.Len()) {
		if t.low[root] == unvisited {
			t.search(root)
		}
	}
}

// A traversal goes depth first from each set to its parts.
type traversal struct {
	Sets
	inclusions []Inclusion
	// The inclusions that a set has still to follow form a linked list. A link is 1 + an index, or 0 at the end.
	pending []int32 // by set: the first link
	earlier []int32 // by inclusion: the next link

	path []visit
	open []int32 // the sets whose component is not finished
	low  []int32 // by set: the least depth in open that it is known to reach, or a constant below
}

const (
	unvisited = 0
	finished  = math.MaxInt32
)

type visit struct {
	set   int32
	depth int32 // its place in open, from 1
}

func (t *traversal) enter(set int32) {
	t.open = append(t.open, set)
	t.low[set] = int32(len(t.open))
	t.path = append(t.path, visit{set, t.low[set]})
}

// search closes all the sets that one set reaches.
func (t *traversal) search(root int32) {
	t.enter(root)
	for len(t.path) > 0 {
		at := t.path[len(t.path)-1]
		link := t.pending[at.set]
		if link == 0 {
			t.leave(at)
			continue
		}
		part := t.inclusions[link-1].Part
		if t.low[part] == unvisited {
			t.enter(part) // the inclusion stays pending until the search comes back
			continue
		}
		t.low[at.set] = min(t.low[at.set], t.low[part])
		t.At(int(at.set)).Include(t.At(int(part)))
		t.pending[at.set] = t.earlier[link-1]
	}
}

// leave ends a visit. A set that reaches nothing below itself in open is the
// first of a component, and has the members that all sets of the component share.
func (t *traversal) leave(at visit) {
	t.path = t.path[:len(t.path)-1]
	if t.low[at.set] != at.depth {
		return
	}
	for _, member := range t.open[at.depth-1:] {
		t.low[member] = finished
		copy(t.At(int(member)), t.At(int(at.set)))
	}
	t.open = t.open[:at.depth-1]
}
