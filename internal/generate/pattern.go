package generate

import (
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
)

// pattern is the regular expression of a token.
type pattern struct {
	source   string
	anchored *regexp.Regexp
	tree     *syntax.Regexp
	numeric  bool // it takes a digit, and no letter
}

// newPattern returns nil if the source is no pattern.
func newPattern(source string) *pattern {
	tree, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return nil
	}
	anchored, err := regexp.Compile(`\A(?:` + tree.String() + `)`)
	if err != nil {
		return nil
	}
	anchored.Longest()
	return &pattern{source, anchored, tree, anchored.MatchString("1") && !anchored.MatchString("a")}
}

// match returns the length of the longest match at the start of a text.
func (p *pattern) match(text string) int { return len(p.anchored.FindString(text)) }

// style says how far a token strays from the small pool that makes names clash.
type style uint8

const (
	pooled style = iota // as short as may be, from the first few characters
	longer              // from the same characters, so that one name may start another
	wild                // anything that the pattern allows
)

// plainChars lists characters in the order in which they are preferred.
const plainChars = "abcdefghijklmnopqrstuvwxyz1203456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_-+*/.,:;=<>()[]{}!?@#$%&|^~'\"\\` \n\t"

func (p *pattern) sample(random *rand.Rand, how style) string {
	var b strings.Builder
	sample(&b, p.tree, random, how)
	return b.String()
}

func sample(b *strings.Builder, re *syntax.Regexp, random *rand.Rand, how style) {
	least, most := re.Min, re.Max
	switch re.Op {
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			if re.Flags&syntax.FoldCase != 0 && (how != wild || random.IntN(2) == 0) {
				r = unicode.ToLower(r)
			}
			b.WriteRune(r)
		}
		return
	case syntax.OpCharClass:
		sampleClass(b, re.Rune, random, how)
		return
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		sampleClass(b, []rune{' ', '~'}, random, how)
		return
	case syntax.OpAlternate:
		sample(b, pick(random, re.Sub), random, how)
		return
	case syntax.OpStar:
		least, most = 0, -1
	case syntax.OpPlus:
		least, most = 1, -1
	case syntax.OpQuest:
		least, most = 0, 1
	case syntax.OpConcat, syntax.OpCapture:
		least, most = 1, 1
	}
	n := least
	for how != pooled && n != most && n < least+8 && random.IntN(5) < 3 {
		n++
	}
	for range n {
		for _, sub := range re.Sub {
			if b.Len() < maxTokens {
				sample(b, sub, random, how)
			}
		}
	}
}

// sampleClass takes ranges as pairs of bounds.
func sampleClass(b *strings.Builder, ranges []rune, random *rand.Rand, how style) {
	if len(ranges) == 0 {
		return
	}
	bounds := slices.Collect(slices.Chunk(ranges, 2))
	if how == wild { // each range gets its turn, however narrow
		bounds = [][]rune{pick(random, bounds)}
	}
	var choices []rune
	for _, r := range plainChars {
		if slices.ContainsFunc(bounds, func(b []rune) bool { return b[0] <= r && r <= b[1] }) {
			if choices = append(choices, r); how != wild && len(choices) == poolSize {
				break
			}
		}
	}
	if choices == nil {
		last := bounds[len(bounds)-1]
		choices = []rune{min(last[0]+random.Int32N(poolSize), last[1])}
	}
	b.WriteRune(pick(random, choices))
}

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

// chance is true in the given number of cases out of a hundred.
func chance(random *rand.Rand, percent int) bool { return random.IntN(100) < percent }

// token draws a text for a terminal.
func (g *grammar) token(random *rand.Rand, s *symbol, how style) string {
	if s.pattern == nil || s.spellings != nil && chance(random, 50) {
		if how != wild && len(s.spellings) >= wideChoice {
			return pick(random, s.spellings[:poolSize])
		}
		return pick(random, s.spellings)
	}
	const attempts = 12
	var text string
	for attempt := range attempts {
		if text = s.pattern.sample(random, how); text != "" && !g.isSpelling(text) {
			break
		}
		how = max(how, style(attempt*3/attempts))
	}
	return text
}

// anyStyle is mostly pooled.
func anyStyle(random *rand.Rand) style {
	switch n := random.IntN(100); {
	case n < 72:
		return pooled
	case n < 92:
		return longer
	}
	return wild
}
