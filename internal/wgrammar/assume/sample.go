package assume

import (
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

const (
	// freeChoices is how many alternatives of one value are drawn at random. After those it is finished the shortest way.
	freeChoices = 8
	// mostChoices bounds the alternatives of one value in all.
	mostChoices = 64
	// fewAlternatives is how many of a long list of words, such as an alphabet, are used, so that values often have some in common.
	fewAlternatives = 2
)

// A sampler draws small values from the metarules. A value is words with spaces between them.
type sampler struct {
	lang   *meta.Language
	random *rand.Rand

	drawn   map[hyper.Meta][]string // for the sample in hand
	choices int
	failed  bool
}

// sample returns a value for each variable of a claim. The values share parts,
// since a predicate that compares them would otherwise nearly always give the same answer.
func (s *sampler) sample(a *hyper.Assumption) (values []string, ok bool) {
	s.drawn = map[hyper.Meta][]string{}
	s.failed = false
	for _, v := range a.Vars {
		s.choices = 0
		values = append(values, strings.Join(strings.Fields(s.draw(v.Meta)), " "))
	}
	if a.Claim != hyper.Table && len(values) == 2 && a.Vars[0].Meta == a.Vars[1].Meta && s.random.IntN(4) == 0 {
		values[0], values[1] = s.twoOrders(a.Vars[0].Meta, values[0], values[1])
	}
	return values, !s.failed
}

// twoOrders returns one set in two orders if sets are assumed and a metanotion holds one, and otherwise the values that it is given.
func (s *sampler) twoOrders(m hyper.Meta, a, b string) (_, _ string) {
	set := s.lang.Assumed(hyper.Set)
	if set == nil || s.lang.Info[m].Class != meta.SelfEmbedding {
		return a, b // a catch-all compares spellings, and is given only normal forms
	}
	list := set.Vars[0].Meta
	members := []string{s.member(list), s.member(list)}
	if members[0] == members[1] {
		return a, b
	}
	write := func(inside string) string {
		if m == list {
			return inside
		}
		return s.spell(set.Words, func(hyper.Meta) string { return inside })
	}
	first := write(members[0] + " " + members[1])
	if !s.isValue(m, first) {
		return a, b
	}
	return first, write(members[1] + " " + members[0])
}

func (s *sampler) isValue(m hyper.Meta, value string) bool {
	var r meta.Recognizer
	r.Start(s.lang, m, meta.Forward)
	for _, mark := range []byte(strings.ReplaceAll(value, " ", "")) {
		if r.Feed(mark) == 0 {
			return false
		}
	}
	return r.Accepts()
}

// cycle returns a value that contains itself, in two spellings: as a definition, and with that in place of its application.
// They are "mu i definition of ref mu i application" and "ref mu i definition of ref mu i application", for example.
func (s *sampler) cycle(a *hyper.Assumption) (rolled, unrolled string, ok bool) {
	nameMeta, bodyMeta := a.Definition.Vars[0].Meta, a.Definition.Vars[1].Meta
	s.drawn = map[hyper.Meta][]string{}
	s.failed = false
	s.choices = 0
	name := s.draw(nameMeta)
	// With a hole among the values that have been drawn, the body is apt to have it inside.
	const hole = "?"
	s.drawn[bodyMeta] = []string{hole}
	s.choices = 0
	body := s.draw(bodyMeta)
	if s.failed || body == hole || !strings.Contains(body, hole) {
		return "", "", false
	}
	application := s.spell(a.Application.Words, func(hyper.Meta) string { return name })
	parts := map[hyper.Meta]string{nameMeta: name, bodyMeta: strings.ReplaceAll(body, hole, application)}
	rolled = s.spell(a.Definition.Words, func(m hyper.Meta) string { return parts[m] })
	return rolled, strings.ReplaceAll(body, hole, rolled), true
}

// member draws a list of one member, by the shortest of the list's alternatives.
func (s *sampler) member(list hyper.Meta) string {
	s.choices = 0
	return s.spell(s.shortest(list), s.draw)
}

func (s *sampler) spell(words hyper.Words, value func(hyper.Meta) string) string {
	var parts []string
	for _, it := range words {
		if it.IsVar() {
			parts = append(parts, value(it.Meta))
		} else {
			parts = append(parts, it.Marks)
		}
	}
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

// draw returns a value of a metanotion: one that the sample has already, or a new one.
func (s *sampler) draw(m hyper.Meta) string {
	if earlier := s.drawn[m]; len(earlier) > 0 && s.random.IntN(3) == 0 {
		return earlier[s.random.IntN(len(earlier))]
	}
	s.choices++
	alternatives := slices.DeleteFunc(slices.Clone(s.lang.Metanotions[m].Worded), s.isExcluded)
	if len(alternatives) == 0 || s.choices > mostChoices {
		s.failed = true
		return ""
	}
	if s.lang.Info[m].Count == len(alternatives) && len(alternatives) > 4*fewAlternatives {
		alternatives = alternatives[:fewAlternatives]
	}
	chosen := alternatives[s.random.IntN(len(alternatives))]
	if s.choices <= freeChoices/2 && len(chosen) == 0 {
		chosen = alternatives[s.random.IntN(len(alternatives))] // an empty list tests little
	}
	if len(alternatives) == 1 {
		s.choices--
	} else if s.choices > freeChoices {
		chosen = s.shortest(m)
	}
	value := s.spell(chosen, s.draw)
	s.drawn[m] = append(s.drawn[m], value)
	return value
}

// isExcluded reports whether an alternative has no values, or is one of the forms of a
// set or a cycle. The claims about other predicates are made for values in normal
// form, so sets come only from twoOrders, and cycles are never spelled.
func (s *sampler) isExcluded(words hyper.Words) bool {
	sameForm := func(form hyper.Scoped) bool {
		return len(form.Words) > 0 && slices.EqualFunc(words, form.Words, func(a, b hyper.Item) bool { return a.Marks == b.Marks && a.Meta == b.Meta })
	}
	return !s.lang.HasValues(hyper.Notion(words)) || slices.ContainsFunc(s.lang.Assumptions, func(a *hyper.Assumption) bool {
		return a.Claim == hyper.Set && sameForm(a.Scoped) || a.Claim == hyper.Cycle && (sameForm(a.Definition) || sameForm(a.Application))
	})
}

// shortest returns the alternative of a metanotion that has the shortest value.
func (s *sampler) shortest(m hyper.Meta) hyper.Words {
	length := func(words hyper.Words) int {
		if s.isExcluded(words) {
			return meta.Many
		}
		least, _ := s.lang.Lengths(hyper.Notion(words))
		return least
	}
	return slices.MinFunc(s.lang.Metanotions[m].Worded, func(a, b hyper.Words) int { return length(a) - length(b) })
}
