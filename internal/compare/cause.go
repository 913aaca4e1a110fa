package compare

import (
	"cmp"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/spec"
)

const (
	// maxKept bounds the disagreeing programs whose causes are looked for.
	maxKept = 5000
	// maxCauses bounds the report; specs that differ in more ways are hardly of one language.
	maxCauses = 10
	// shrinkingRuns bounds the programs that are tried in all shrinking.
	shrinkingRuns = 5000
	// implementationCost is how many runs it counts as to ask an implementation, which is slow.
	implementationCost = 3
	// attemptsPerCause is how many programs with one cause are shrunk, since each may get stuck at another size.
	attemptsPerCause = 3
)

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
	soleEdit uint64   // see [generate.Search.SoleEdit]
	symptoms []*cause // longer programs that turned out to have this cause
}

func (c *comparison) causeOf(t *generate.Trial) *cause {
	k := &cause{smallest: t, sides: c.sides(t), clues: map[clue]int{}}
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

// shrink returns a minimal program that splits the sides as t does, with the same blame.
func (c *comparison) shrink(t *generate.Trial) (smallest *generate.Trial, runs int) {
	sides := c.sides(t)
	blamed := blames(t, sides)
	return c.search.Shrink(t, func(other *generate.Trial) bool {
		if len(c.opts.Implementations) > 0 && other.Undecided() && !t.Undecided() {
			return false // it may never end, and an implementation would take all its time to show that
		}
		c.askImplementations(other)
		now := c.sides(other)
		return sameSides(now, sides) && sharesBlame(blames(other, now), blamed) && (c.isOpen(t) || !c.isOpen(other))
	})
}

// findCauses goes through the disagreeing programs, shortest first. One that no
// known cause explains is shrunk, and is a new cause if it is still unexplained.
// The first few programs of a cause are shrunk too, since each may get stuck at another size.
func (c *comparison) findCauses() (causes []*cause) {
	causeFor := func(t *generate.Trial) *cause {
		if at := slices.IndexFunc(causes, func(k *cause) bool { return c.explains(k, t) }); at >= 0 {
			return causes[at]
		}
		return nil
	}
	slices.SortStableFunc(c.differing, generate.Shorter)
	c.Unexplained = c.Disagreeing
	runs := 0
	for _, t := range c.differing {
		k := causeFor(t)
		isNew := k == nil && len(causes) < 2*maxCauses && runs < shrinkingRuns
		isWorthAnotherTry := k != nil && k.attempts < attemptsPerCause && runs < shrinkingRuns/4
		if isNew || isWorthAnotherTry {
			smallest, spent := c.shrink(t)
			runs += spent * (1 + implementationCost*len(c.opts.Implementations))
			k = cmp.Or(k, causeFor(smallest))
			if k == nil {
				k = c.causeOf(smallest)
				causes = append(causes, k)
			}
			k.attempts++
			if generate.Shorter(smallest, k.smallest) < 0 && c.explains(k, smallest) {
				k.smallest = smallest
			}
		}
		if k != nil {
			k.add(c.clues(t))
			c.Unexplained--
		}
	}
	return causes
}

// explain fills in the disagreements: one for each cause that is no symptom of another.
func (c *comparison) explain() {
	causes := c.findCauses()
	slices.SortStableFunc(causes, func(a, b *cause) int { return generate.Shorter(a.smallest, b.smallest) })
	var shown []*cause
	for _, k := range causes {
		k.soleEdit = c.search.SoleEdit(k.smallest)
		switch at := slices.IndexFunc(shown, func(other *cause) bool { return c.isSymptom(k, other) }); {
		case at >= 0:
			shown[at].symptoms = append(shown[at].symptoms, k)
		case len(shown) < maxCauses:
			shown = append(shown, k)
		default:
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
	if k.soleEdit != 0 && k.soleEdit == of.soleEdit {
		return true // two versions of a spec differ in just one place that these programs reach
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
		best = max(best, weight)
		if slices.Contains(others, clue) && k.mostlyHas(clue) && of.mostlyHas(clue) {
			bestShared = max(bestShared, weight)
		}
	}
	return bestShared > 0 && 2*bestShared >= best && certain-bestShared <= 3*(certain-best)
}

// disagreement words a cause, with the rule to look at in each spec.
func (c *comparison) disagreement(k *cause) Disagreement {
	d := Disagreement{Row: c.explained(c.row(k.smallest)), Rules: make([]*engine.Rule, len(c.Columns))}
	sides := []rune(c.sides(k.smallest))
	for i := range c.specs {
		rules := c.Columns[i].Rules
		if blamed := d.Outcomes[i].Cause; blamed != (diag.Pos{}) && sides[i] != admits {
			d.Rules[i] = ruleAt(rules, blamed)
		} else if rule, clear := c.suspect(k.smallest, i); clear {
			d.Rules[i] = &rules[rule]
		}
	}
	for _, symptom := range k.symptoms {
		d.Similar = append(d.Similar, c.explained(c.row(symptom.smallest)))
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
