package parse

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

const (
	// TreeValue is the length, in bytes, from which a value is shortened in a tree that is not recorded.
	TreeValue = 48
	// MaxTreeBytes bounds a tree. A recorded one is never shortened, so a
	// tally that counts its levels makes it quadratic in the program.
	MaxTreeBytes = 256 << 20
	// NodeBytes is what a node takes beside its text, and BytesPerMark what a value takes for each byte of its marks.
	NodeBytes, BytesPerMark = 128, 4
)

// TreeTooLarge is the limit on a tree.
func TreeTooLarge() *limit.Error { return limit.Reached("the size of a tree", MaxTreeBytes>>20, "MB") }

// WithoutTree returns the outcome of an accepted program whose tree met a limit.
func (p *Program) WithoutTree(accepted engine.Outcome, recorded bool, err *limit.Error) engine.Outcome {
	if recorded {
		return Undecided(p.Text.At(0, 0), "the program is accepted, but its tree cannot be recorded (write record: [] to keep verdicts only)", err)
	}
	accepted.Verdict = spec.Accept
	accepted.Diagnostics.Notef(p.Text.At(0, 0), diag.Limit, "the tree is not shown: %v", err)
	return accepted
}
