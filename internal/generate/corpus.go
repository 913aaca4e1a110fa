package generate

import (
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// corpus keeps, for each feature, the shortest program in the language that has it.
type corpus struct {
	kept     []*specimen
	shortest map[feature]*specimen
}

// specimen is a program that is worth mutating.
type specimen struct {
	*Trial
	holds int // the features for which it is the shortest
	picks int
}

// feature is something that a program shows: one of the groups of fields is set.
type feature struct {
	spec    int // with verdict, and one of rule and cause
	verdict spec.Verdict
	rule    int
	cause   diag.Pos

	places [3]string // neighbouring tokens, or the keywords before the mentions of one name
	recurs bool

	parts, distinct int // of a result, with spec: those with several show what goes where

	size int // so that long programs are kept too
}

func features(t *Trial, g *grammar) []feature {
	list := []feature{{size: min(t.Size, usualTokens)}}
	for i, o := range t.Outcomes {
		list = append(list, feature{spec: i, verdict: o.Verdict, rule: -1, cause: o.Cause})
		for _, rule := range o.Used {
			list = append(list, feature{spec: i, verdict: o.Verdict, rule: rule})
		}
		if len(o.Results) > 0 {
			const most = 4
			parts := strings.FieldsFunc(o.Results[0].Brief(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
			slices.Sort(parts)
			list = append(list, feature{spec: i, parts: min(len(parts), most), distinct: min(len(slices.Compact(parts)), most)})
		}
	}
	var recent [3]string
	mentions := map[string][3]string{}
	for _, token := range g.split(t.Text) {
		if g.isName(token) {
			before := mentions[token]
			mentions[token] = [3]string{before[1], before[2], recent[2]}
			list = append(list, feature{places: mentions[token], recurs: true})
			if !g.isSpelling(token) {
				token = "name"
			}
		}
		recent = [3]string{"", recent[2], token}
		list = append(list, feature{places: recent})
	}
	return list
}

// offer keeps a program if it is the shortest yet with some feature, and then returns it.
func (c *corpus) offer(t *Trial, g *grammar) *specimen {
	if c.shortest == nil {
		c.shortest = map[feature]*specimen{}
	}
	offered := &specimen{Trial: t}
	for _, f := range features(t, g) {
		old := c.shortest[f]
		if old != nil && Shorter(old.Trial, t) <= 0 {
			continue
		}
		if old != nil {
			old.holds--
		}
		c.shortest[f] = offered
		offered.holds++
	}
	if offered.outdone() {
		return nil
	}
	c.kept = append(slices.DeleteFunc(c.kept, (*specimen).outdone), offered)
	return offered
}

func (s *specimen) outdone() bool { return s.holds == 0 && s.Example == "" }

// pickSpecimen favours programs that are short, and that have seldom been picked.
func pickSpecimen(random *rand.Rand, from []*specimen) *specimen {
	cost := func(s *specimen) int { return (s.picks + 16) * max(s.Size-usualTokens/5, 1) }
	chosen := pick(random, from)
	if other := pick(random, from); cost(other) < cost(chosen) {
		chosen = other
	}
	chosen.picks++
	return chosen
}

func (t *Trial) read(from *source) *reading {
	if t.readings == nil {
		t.readings = map[*source]*reading{}
	}
	if t.readings[from] == nil {
		t.readings[from] = from.read(t.Text)
	}
	return t.readings[from]
}
