package compare

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/spec"
)

// The sides that can be taken on a program. Different results, of which an error is one, get the letters from firstResult on.
const (
	undecided   = '?'
	rejects     = '-'
	admits      = '+' // does not reject, and has no say on results
	crashes     = '!'
	firstResult = 'a'
)

// sides has a character for each spec and implementation that says with which
// others it agrees. It is empty if no two disagree.
func (c *comparison) sides(t *generate.Trial) string {
	sides := make([]rune, len(t.Outcomes))
	someReject := slices.ContainsFunc(t.Outcomes, func(o engine.Outcome) bool { return o.Verdict == spec.Reject })
	var distinct []int // the first side with each result
	for i, o := range t.Outcomes {
		switch {
		case o.Verdict == Crashed:
			sides[i] = crashes
		case o.Verdict == spec.Reject:
			sides[i] = rejects
		case !o.Admits():
			sides[i] = undecided
		case someReject || !c.opts.Results || o.Verdict == spec.Accept && !c.hasResults(i):
			sides[i] = admits
		case o.Verdict == spec.Unknown:
			sides[i] = undecided
		default:
			at := slices.IndexFunc(distinct, func(other int) bool { return c.sameMeaning(t, other, i) })
			if at < 0 {
				at = len(distinct)
				distinct = append(distinct, i)
			}
			sides[i] = firstResult + rune(at)
		}
	}
	if someReject && slices.Contains(sides, admits) || len(distinct) > 1 || slices.Contains(sides, crashes) {
		return string(sides)
	}
	return ""
}

func (c *comparison) hasResults(side int) bool {
	return side >= len(c.specs) || c.specs[side].Definition.HasResults()
}

// sameMeaning compares what a side and a later one make of a program that neither rejects.
func (c *comparison) sameMeaning(t *generate.Trial, earlier, later int) bool {
	if later < len(c.specs) {
		return t.Outcomes[earlier].SameMeaning(t.Outcomes[later])
	}
	return c.opts.Implementations[later-len(c.specs)].SameMeaning(t.Outcomes[later], t.Outcomes[earlier])
}

// isOpen reports whether some side leaves a program undecided.
func (c *comparison) isOpen(t *generate.Trial) bool {
	return slices.ContainsFunc(t.Outcomes, c.search.LeavesOpen)
}

// isEndless reports whether a program is generated, and no side has decided what the others leave open.
func (c *comparison) isEndless(t *generate.Trial) bool {
	allAdmit := t.AllAdmit()
	for i, o := range t.Outcomes {
		// Where all admit a program only its result is open, and a side without results has no say on that.
		hasSay := c.hasResults(i) || !allAdmit
		if hasSay && !c.search.LeavesOpen(o) {
			return false
		}
	}
	return t.Example == ""
}

// sameSides reports whether the specs that are decided in both take the same sides.
func sameSides(a, b string) bool {
	return a != "" && slices.EqualFunc([]rune(a), []rune(b), func(x, y rune) bool { return x == y || x == undecided || y == undecided })
}

// splitsWithin reports whether any two specs that disagree in a also do in b.
func splitsWithin(a, b string) bool {
	disagree := func(x, y rune) bool {
		return x != y && x != undecided && y != undecided && (x == rejects || y == rejects || x != admits && y != admits)
	}
	first, second := []rune(a), []rune(b)
	for i := range first {
		for j := range i {
			if disagree(first[i], first[j]) && !disagree(second[i], second[j]) {
				return false
			}
		}
	}
	return true
}

// blames returns the rule that each spec blames for the side that it takes, where it names one.
func blames(t *generate.Trial, sides string) []diag.Pos {
	causes := make([]diag.Pos, len(t.Outcomes))
	for i, side := range []rune(sides) {
		o := t.Outcomes[i]
		if side == rejects && !o.IsSyntaxError() || side >= firstResult && o.Verdict == spec.Error {
			causes[i] = o.Cause
		}
	}
	return causes
}

func (c *Column) count(o engine.Outcome) {
	switch o.Verdict {
	case spec.Accept:
		c.Accepted++
	case spec.Reject:
		c.Rejected++
	case spec.Error, Crashed:
		c.Errors++
	default:
		c.Unknown++
	}
}
