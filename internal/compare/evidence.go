package compare

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/spec"
)

// A clue is something about a program that may go with disagreeing: a rule that
// a spec uses for it, the rule that a spec blames, or the nth mention of a keyword.
type clue struct {
	kind    clueKind
	spec    int
	rule    int
	blamed  diag.Pos
	keyword string
	nth     int
}

type clueKind uint8

const (
	admitted clueKind = iota // some spec does not reject the program; the other clues are measured against this one
	uses
	blamesRule
	mentions
)

// mostMentions is enough to tell a nested construct from a lone one.
const mostMentions = 2

// clues lists those of a program. One that all specs reject says only that they agree on the rules blamed.
func (c *comparison) clues(t *generate.Trial) (clues []clue) {
	for i, o := range t.Outcomes {
		if o.Cause != (diag.Pos{}) && !o.IsSyntaxError() {
			clues = append(clues, clue{kind: blamesRule, spec: i, blamed: o.Cause})
		}
		if o.Verdict != spec.Reject {
			for _, rule := range o.Used {
				clues = append(clues, clue{kind: uses, spec: i, rule: rule})
			}
		}
	}
	if !t.InLanguage() {
		return clues
	}
	seen := map[string]int{}
	for _, keyword := range c.search.Keywords(t) {
		seen[keyword]++
		if seen[keyword] <= mostMentions {
			clues = append(clues, clue{kind: mentions, keyword: keyword, nth: seen[keyword]})
		}
	}
	return append(clues, clue{kind: admitted})
}

// evidence counts the decided programs that had each clue.
type evidence map[clue]score

type score struct{ programs, differing int64 }

func (e evidence) add(clues []clue, differs bool) {
	for _, clue := range clues {
		s := e[clue]
		s.programs++
		if differs {
			s.differing++
		}
		e[clue] = s
	}
}

// certain is the weight of a clue that only disagreeing programs have. Weights
// are whole numbers, so that they are the same on every machine.
const certain = 1 << 20

// share leans towards agreement where there are few programs to go by.
func (s score) share() int64 { return certain * s.differing / (s.programs + 2) }

// weight says how far a clue takes a program from the usual chance of disagreeing towards certainty.
func (e evidence) weight(k clue) int64 {
	usual := e[clue{kind: admitted}].share()
	if k.kind == blamesRule {
		usual = 0
	}
	return certain * (e[k].share() - usual) / (certain - usual)
}

// suspect returns the rule that a spec uses for a program and that goes best with
// disagreeing, or -1. It is clear if its weight is considerable, or if no
// program disagrees without it while many agree without it; where no spec blames
// a rule, there is no better lead, and a few will do.
func (c *comparison) suspect(t *generate.Trial, i int) (suspect int, clear bool) {
	if t.Outcomes[i].Verdict == spec.Reject {
		return -1, false
	}
	suspect, most := -1, int64(0)
	for _, rule := range slices.Sorted(slices.Values(t.Outcomes[i].Used)) {
		if weight := c.evidence.weight(clue{kind: uses, spec: i, rule: rule}); suspect < 0 || weight > most {
			suspect = rule
			most = weight
		}
	}
	users, all := c.evidence[clue{kind: uses, spec: i, rule: suspect}], c.evidence[clue{kind: admitted}]
	needed := users.differing == all.differing && (4*users.programs <= 3*all.programs || users.programs < all.programs && !blamesAny(blames(t, c.sides(t))))
	return suspect, suspect >= 0 && (most >= certain/4 || needed)
}
