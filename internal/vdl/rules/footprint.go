package rules

import (
	"github.com/langspec/langspec/internal/vdl/control"
	"github.com/langspec/langspec/internal/vdl/syntax"
)

// Footprint is what steps read and write, as sets of bits. Steps whose
// footprints do not conflict are independent, in the sense of partial-order
// reduction: either order gives the same state. Two components may share a bit,
// which can only make independent steps seem dependent.
type Footprint struct{ Reads, Writes uint64 }

const (
	// controlBit is written by a step that reads or writes s-c. Since every step
	// changes the control tree, such a step is independent of none.
	controlBit uint64 = 1 << iota
	// placeBit is written by a step that fills a contested return place.
	placeBit
	// wholeBit is written by each step that changes the state, if the state's
	// predicate relates components, so that no combination of them goes unchecked.
	wholeBit
	reservedBits = iota
)

func componentBit(index int) uint64 { return 1 << (reservedBits + index%(64-reservedBits)) }

// componentSet is a set of components, s-c among them, in the bits of a Footprint.
type componentSet uint64

const allComponents = ^componentSet(placeBit | wholeBit)

// footprint returns the footprint of reading the components.
func (set componentSet) footprint() Footprint {
	return Footprint{Reads: uint64(set) &^ controlBit, Writes: uint64(set) & controlBit}
}

// With returns the union.
func (f Footprint) With(g Footprint) Footprint {
	return Footprint{f.Reads | g.Reads, f.Writes | g.Writes}
}

// TouchesControl reports whether s-c is read or written.
func (f Footprint) TouchesControl() bool { return f.Writes&controlBit != 0 }

// Conflicts reports whether the order of two steps, or sets of steps, may matter.
// These are Bernstein's conditions: one writes what the other reads or writes.
func (f Footprint) Conflicts(g Footprint) bool {
	return f.Writes&(g.Reads|g.Writes|controlBit)|g.Writes&(f.Reads|controlBit) != 0
}

// Reach covers every step that a node can lead to.
func (m *Machine) Reach(n *control.Node) Footprint {
	reach := m.Instructions[n.Op.Index].Reach
	if n.Label != nil && n.Label.Contested {
		reach.Writes |= placeBit
	}
	return reach
}

// Certain is a part of the footprint that the next step of a node has, whichever case applies.
func (m *Machine) Certain(n *control.Node) Footprint { return m.Instructions[n.Op.Index].certain }

// Touched lists the components that a footprint may read and write. It lists s-c with both if it does either.
func (m *Machine) Touched(f Footprint) (reads, writes []string) {
	if f.TouchesControl() {
		reads = append(reads, syntax.Control)
		writes = append(writes, syntax.Control)
	}
	for i, selector := range m.Components {
		if f.Reads&componentBit(i) != 0 {
			reads = append(reads, selector.Key())
		}
		if f.Writes&componentBit(i) != 0 {
			writes = append(writes, selector.Key())
		}
	}
	return reads, writes
}
