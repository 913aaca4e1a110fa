// Package partition is the refinable partition that Hopcroft's minimisation of
// automata needs. The caller marks some elements, and then splits every set into
// its marked and unmarked ones, in time proportional to the number marked.
package partition

// Partition divides the numbers below n into sets. It keeps each set as a range
// of one array, with its marked elements first. Marking 4 in the second set of
//
//	[0 1] [2 3 4]    gives    [0 1] [4 | 3 2]    and Split then    [0 1] [4] [3 2]
type Partition struct {
	elements []int32
	position []int32 // by element: its index in elements
	set      []int32 // by element: the number of its set
	sets     []span
	touched  []int32 // the sets that have a marked element
}

// A span is the set elements[from:to], of which elements[from:markedTo] are marked.
type span struct{ from, markedTo, to int32 }

func unmarked(from, to int32) span { return span{from: from, markedTo: from, to: to} }

func (s span) size() int32 { return s.to - s.from }

// New returns the partition whose one set, number 0, has all n elements.
func New(n int) *Partition {
	p := &Partition{elements: make([]int32, n), position: make([]int32, n), set: make([]int32, n), sets: []span{unmarked(0, int32(n))}}
	for i := range int32(n) {
		p.elements[i] = i
		p.position[i] = i
	}
	return p
}

// Len returns the number of sets.
func (p *Partition) Len() int { return len(p.sets) }

// SetOf returns the number of the set that has an element.
func (p *Partition) SetOf(e int32) int32 { return p.set[e] }

// Members returns the elements of a set, which Mark reorders.
func (p *Partition) Members(set int) []int32 { return p.elements[p.sets[set].from:p.sets[set].to] }

// Mark marks an element that is not yet marked.
func (p *Partition) Mark(e int32) {
	s := &p.sets[p.set[e]]
	if s.markedTo == s.from {
		p.touched = append(p.touched, p.set[e])
	}
	// Swap it with the first unmarked element of its set.
	other := p.elements[s.markedTo]
	p.elements[p.position[e]], p.elements[s.markedTo] = other, e
	p.position[other], p.position[e] = p.position[e], s.markedTo
	s.markedTo++
}

// Split separates the marked elements of each set from the rest, and clears the
// marks. The smaller part becomes the new set, so that an element changes its
// set at most log n times.
func (p *Partition) Split() {
	for _, set := range p.touched {
		s := p.sets[set]
		smaller, larger := unmarked(s.from, s.markedTo), unmarked(s.markedTo, s.to)
		if smaller.size() > larger.size() {
			smaller, larger = larger, smaller
		}
		p.sets[set] = larger
		if smaller.size() == 0 {
			continue // all its elements were marked
		}
		added := len(p.sets)
		p.sets = append(p.sets, smaller)
		for _, e := range p.Members(added) {
			p.set[e] = int32(added)
		}
	}
	p.touched = p.touched[:0]
}
