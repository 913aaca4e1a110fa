// Package partition refines a partition of the numbers below n, as the minimisation of automata needs.
package partition

// Partition keeps each set as a range of elements, with its marked ones first.
type Partition struct {
	elements, place, set []int32
	sets                 []span
	touched              []int32
}

type span struct{ from, marked, to int32 }

// New returns the partition whose one set, number 0, has all n elements.
func New(n int) *Partition {
	p := &Partition{elements: make([]int32, n), place: make([]int32, n), set: make([]int32, n), sets: []span{{to: int32(n)}}}
	for i := range int32(n) {
		p.elements[i], p.place[i] = i, i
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
	if s.marked == s.from {
		p.touched = append(p.touched, p.set[e])
	}
	other := p.elements[s.marked]
	p.elements[p.place[e]], p.place[other] = other, p.place[e]
	p.elements[s.marked], p.place[e] = e, s.marked
	s.marked++
}

// Split parts the marked elements of each set from the rest. The smaller part is the new set.
func (p *Partition) Split() {
	for _, set := range p.touched {
		s := p.sets[set]
		small, large := span{s.from, s.from, s.marked}, span{s.marked, s.marked, s.to}
		if s.marked-s.from > s.to-s.marked {
			small, large = large, small
		}
		if p.sets[set] = large; small.from < small.to {
			p.sets = append(p.sets, small)
			for _, e := range p.Members(len(p.sets) - 1) {
				p.set[e] = int32(len(p.sets) - 1)
			}
		}
	}
	p.touched = p.touched[:0]
}
