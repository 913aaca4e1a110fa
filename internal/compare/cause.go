package compare

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

const (
	// maxKept bounds the disagreeing programs whose causes are looked for.
	maxKept = 5000
	// maxCauses bounds the report; specs that differ in more ways are hardly of one language.
	maxCauses = 10
	// shrinkingRuns bounds the programs that are tried in all shrinking.
	shrinkingRuns = 5000
	// attemptsPerCause is how many programs with one cause are shrunk, since each may get stuck at another size.
	attemptsPerCause = 3
)

func (c *Column) count(o engine.Outcome) {
	switch o.Verdict {
	case spec.Accept:
		c.Accepted++
	case spec.Reject:
		c.Rejected++
	case spec.Error:
		c.Errors++
	default:
		c.Unknown++
	}
}

// The sides that a spec can take. Different results, of which an error is one, get the letters from firstResult on.
const (
	undecided   = '?'
	rejects     = '-'
	admits      = '+' // does not reject, and has no say on results
	firstResult = 'a'
)

// sides has a character for each spec that says with which others it agrees. It is empty if no two disagree.
func (c *comparison) sides(t *generate.Trial) string {
	sides := make([]rune, len(t.Outcomes))
	someReject := slices.ContainsFunc(t.Outcomes, func(o engine.Outcome) bool { return o.Verdict == spec.Reject })
	var results []engine.Outcome
	for i, o := range t.Outcomes {
		switch {
		case o.Verdict == spec.Unknown:
			sides[i] = undecided
		case o.Verdict == spec.Reject:
			sides[i] = rejects
		case someReject || !c.opts.Results:
			sides[i] = admits
		case o.Verdict == spec.Accept && !c.specs[i].Definition.HasResults():
			sides[i] = admits
		default:
			at := slices.IndexFunc(results, func(other engine.Outcome) bool {
				return other.Verdict == o.Verdict && (o.Verdict == spec.Error || slices.EqualFunc(other.Results, o.Results, value.Equal))
			})
			if at < 0 {
				at, results = len(results), append(results, o)
			}
			sides[i] = firstResult + rune(at)
		}
	}
	if someReject && slices.Contains(sides, admits) || len(results) > 1 {
		return string(sides)
	}
	return ""
}

// sameSides reports whether the specs that are decided in both take the same sides.
func sameSides(a, b string) bool {
	return a != "" && slices.EqualFunc([]rune(a), []rune(b), func(x, y rune) bool { return x == y || x == undecided || y == undecided })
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

// cause is what some disagreeing programs have in common.
type cause struct {
	smallest *generate.Trial
	sides    string
	blames   []diag.Pos
	// suspects stand in where no spec blames a rule, as with different results:
	// for each spec, the rule of smallest that is most particular to disagreements.
	suspects []int
	count    int
	clues    map[clue]int // how many of its programs have each
	attempts int
	symptoms []*cause // longer programs that turned out to have this cause
}

func (c *comparison) causeOf(t *generate.Trial) *cause {
	k := &cause{smallest: t, sides: c.sides(t), attempts: 1, clues: map[clue]int{}}
	k.blames = blames(t, k.sides)
	for i := range t.Outcomes {
		rule, _ := c.suspect(t, i)
		k.suspects = append(k.suspects, rule)
	}
	return k
}

func (k *cause) add(clues []clue) {
	k.count++
	for _, clue := range clues {
		k.clues[clue]++
	}
}

// mostlyHas reports whether a clue is typical of the programs, and not chance in the smallest.
func (k *cause) mostlyHas(clue clue) bool { return 3*k.clues[clue] >= 2*k.count }

func blamesAny(blames []diag.Pos) bool {
	return slices.ContainsFunc(blames, func(p diag.Pos) bool { return p != diag.Pos{} })
}

// sharesBlame reports whether some spec blames the same rule both times, or none blames any.
func sharesBlame(a, b []diag.Pos) bool {
	for i := range a {
		if a[i] == b[i] && a[i] != (diag.Pos{}) {
			return true
		}
	}
	return !blamesAny(a) && !blamesAny(b)
}

// explains reports whether a disagreeing program can be put down to a cause.
func (c *comparison) explains(k *cause, t *generate.Trial) bool {
	sides := c.sides(t)
	if !sameSides(sides, k.sides) {
		return false
	}
	// A wrong result may turn into an error further on, but a rejection has its own reason.
	if (blamesAny(k.blames) || strings.ContainsRune(sides, rejects)) && !sharesBlame(blames(t, sides), k.blames) {
		return false
	}
	for i, rule := range k.suspects {
		if rule >= 0 && !blamesAny(k.blames) && k.smallest.Outcomes[i].Verdict == spec.Accept && !slices.Contains(t.Outcomes[i].Used, rule) {
			return false
		}
	}
	return true
}

// explain shrinks the disagreeing programs and merges those with one cause.
func (c *comparison) explain() {
	slices.SortFunc(c.differing, generate.Shorter)
	var causes []*cause
	known := func(t *generate.Trial) int {
		return slices.IndexFunc(causes, func(k *cause) bool { return c.explains(k, t) })
	}
	runs := 0
	shrink := func(t *generate.Trial) *generate.Trial {
		sides := c.sides(t)
		blamed := blames(t, sides)
		smallest, n := c.search.Shrink(t, func(other *generate.Trial) bool {
			now := c.sides(other)
			return sameSides(now, sides) && sharesBlame(blames(other, now), blamed) && (t.Undecided() || !other.Undecided())
		})
		runs += n
		return smallest
	}
	c.Unexplained = c.Disagreeing
	for _, t := range c.differing {
		at, clues := known(t), c.clues(t)
		if runs < shrinkingRuns && (at < 0 && len(causes) < 2*maxCauses || at >= 0 && causes[at].attempts < attemptsPerCause && runs < shrinkingRuns/4) {
			if t = shrink(t); at < 0 {
				at = known(t)
			}
			if at < 0 {
				at, causes = len(causes), append(causes, c.causeOf(t))
			} else if causes[at].attempts++; generate.Shorter(t, causes[at].smallest) < 0 && c.explains(causes[at], t) {
				causes[at].smallest = t
			}
		}
		if at >= 0 {
			causes[at].add(clues)
			c.Unexplained--
		}
	}
	slices.SortFunc(causes, func(a, b *cause) int { return generate.Shorter(a.smallest, b.smallest) })
	var shown []*cause
	for _, k := range causes {
		if at := slices.IndexFunc(shown, func(other *cause) bool { return c.isSymptom(k, other) }); at >= 0 {
			shown[at].symptoms = append(shown[at].symptoms, k)
		} else if len(shown) < maxCauses {
			shown = append(shown, k)
		} else {
			c.Unexplained += k.count
		}
	}
	for _, k := range shown {
		c.Disagreements = append(c.Disagreements, c.disagreement(k))
	}
}

// isSymptom reports whether a cause is another one over again. One wrong
// environment, say, trips every condition that looks a name up, now in one spec
// and now in the other. The two must split the specs alike, and share a typical clue
// that accounts for k nearly as well as any does: one with half the weight of
// the best, and at most three times as far from certainty.
func (c *comparison) isSymptom(k, of *cause) bool {
	if slices.ContainsFunc(of.symptoms, func(other *cause) bool { return c.isSymptom(k, other) }) {
		return true
	}
	if !splitsWithin(k.sides, of.sides) && !splitsWithin(of.sides, k.sides) {
		return false
	}
	for i, rule := range k.suspects { // if a spec forgets to check inside some construct, the others blame all that can be broken there
		if rule >= 0 && rule == of.suspects[i] && c.evidence.weight(clue{kind: uses, spec: i, rule: rule}) >= certain/2 {
			return true
		}
	}
	others := c.clues(of.smallest)
	var best, bestShared int64
	for _, clue := range c.clues(k.smallest) {
		weight := c.evidence.weight(clue)
		if best = max(best, weight); slices.Contains(others, clue) && k.mostlyHas(clue) && of.mostlyHas(clue) {
			bestShared = max(bestShared, weight)
		}
	}
	return bestShared > 0 && 2*bestShared >= best && certain-bestShared <= 3*(certain-best)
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

// disagreement runs a minimal program once more, for the specs' full explanations.
func (c *comparison) disagreement(k *cause) Disagreement {
	d := Disagreement{Row: c.row(k.smallest), Rules: make([]*engine.Rule, len(c.specs))}
	d.Outcomes = slices.Clone(d.Outcomes)
	for i, s := range c.specs {
		if verdict := d.Outcomes[i].Verdict; verdict == spec.Reject || verdict == spec.Error {
			if full := s.Run(k.smallest.Program(), engine.RunOptions{Work: c.opts.Work, Cover: true}); full.Verdict == verdict {
				d.Outcomes[i] = full
			}
		}
		rules := c.Columns[i].Rules
		if blamed := d.Outcomes[i].Cause; blamed != (diag.Pos{}) && []rune(c.sides(k.smallest))[i] != admits {
			d.Rules[i] = ruleAt(rules, blamed)
		} else if rule, clear := c.suspect(k.smallest, i); clear {
			d.Rules[i] = &rules[rule]
		}
	}
	for _, symptom := range k.symptoms {
		d.Similar = append(d.Similar, c.row(symptom.smallest))
	}
	return d
}

// ruleAt returns the rule that starts at a position, or else one made of the line there.
func ruleAt(rules []engine.Rule, pos diag.Pos) *engine.Rule {
	if i := slices.IndexFunc(rules, func(r engine.Rule) bool { return diag.Compare(r.Pos, pos) == 0 }); i >= 0 {
		return &rules[i]
	}
	before, word, after := diag.Excerpt(pos)
	return &engine.Rule{Pos: pos, Text: strings.TrimSpace(before + word + after)}
}
