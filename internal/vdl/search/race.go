package search

import (
	"math/bits"

	"github.com/langspec/langspec/internal/vdl/rules"
)

// raceDetector finds determinacy races: conflicts between steps that need not
// come in the order in which they are taken. Like the SP-bags algorithm for
// fork-join programs, it watches one serial, depth-first run, and keeps for each
// open fork a summary of the finished work that is parallel to the step in hand.
//
// For example, "add(a, b); a: bump, b: get" is expanded at step 1. Step 2 is bump,
// which writes s-x. Then the branch get starts. It has waited since step 1, and s-x
// was written after that, so this write is parallel to it. When get reads s-x, that is a race.
type raceDetector struct {
	forks []fork // the outermost first
	// The last step at which each bit of a footprint was read and written, and the bits that ever were.
	lastRead, lastWritten [64]int64
	touched               uint64
}

// fork is a node some of whose branches have finished.
type fork struct {
	depth int32 // of the branches
	// parallel covers the steps that need not have come before those of the branch in hand.
	parallel rules.Footprint
}

// leaveForksBelow forgets the forks that a leaf at this depth is not inside.
func (d *raceDetector) leaveForksBelow(depth int32) {
	for len(d.forks) > 0 && d.forks[len(d.forks)-1].depth > depth {
		d.forks = d.forks[:len(d.forks)-1]
	}
}

// inFork reports whether some finished branch is parallel to the step in hand.
func (d *raceDetector) inFork() bool { return len(d.forks) > 0 }

// admit notes a step, or reports false if it conflicts with one in another branch.
func (d *raceDetector) admit(f rules.Footprint, step int64) bool {
	if f.TouchesControl() || d.inFork() && f.Conflicts(d.forks[len(d.forks)-1].parallel) {
		return false
	}
	d.touched |= f.Reads | f.Writes
	// Each round of these loops takes the lowest bit out of the set.
	for set := f.Reads; set != 0; set &= set - 1 {
		d.lastRead[bits.TrailingZeros64(set)] = step
	}
	for set := f.Writes; set != 0; set &= set - 1 {
		d.lastWritten[bits.TrailingZeros64(set)] = step
	}
	return true
}

// startBranch is called when a branch at some depth has finished and another
// is next. Its first leaf has waited since the given step, and could have gone
// before any step that was taken meanwhile.
func (d *raceDetector) startBranch(depth int32, waitingSince int64) {
	if !d.inFork() {
		d.forks = append(d.forks, fork{depth: depth})
	} else if outer := d.forks[len(d.forks)-1]; outer.depth < depth {
		// What is parallel to a branch is parallel to all that is nested in it.
		d.forks = append(d.forks, fork{depth: depth, parallel: outer.parallel})
	}
	parallel := &d.forks[len(d.forks)-1].parallel
	for set := d.touched; set != 0; set &= set - 1 {
		bit := bits.TrailingZeros64(set)
		if d.lastRead[bit] > waitingSince {
			parallel.Reads |= 1 << bit
		}
		if d.lastWritten[bit] > waitingSince {
			parallel.Writes |= 1 << bit
		}
	}
}
