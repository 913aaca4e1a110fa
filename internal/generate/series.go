package generate

import (
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
)

// continueSeries guesses the next programs of a language such as xⁿyⁿzⁿ, where
// no change in one place leads from a program to another.
func (s *Search) continueSeries(t *Trial) {
	const terms = 4
	from := s.sources[0]
	long := from.split(t.Text)
	var best []string
	for _, kept := range s.corpus.kept {
		if kept.Size < t.Size && kept.Size >= len(best) {
			if short := from.split(kept.Text); extrapolate(short, long, 1) != nil {
				best = short
			}
		}
	}
	for times := 1; times <= terms; times++ {
		if next := from.trial(extrapolate(best, long, times)); next != nil {
			next.systematic = true
			s.queue = append(s.queue, next)
		}
	}
}

// extrapolate continues a series: what was inserted into short to make long is
// inserted the given number of times more. It returns nil if long is not so made.
func extrapolate(short, long []string, times int) (tokens []string) {
	var inserted []string
	flush := func() {
		tokens, inserted = append(tokens, slices.Repeat(inserted, times+1)...), nil
	}
	for _, token := range long {
		if len(short) > 0 && short[0] == token {
			flush()
			tokens, short = append(tokens, token), short[1:]
		} else {
			inserted = append(inserted, token)
		}
	}
	if flush(); len(short) > 0 {
		return nil
	}
	return tokens
}

var numeral = regexp.MustCompile(`[0-9]+`)

// renumber replaces a numeral by one at which a bound may lie: next to itself,
// to a number that a spec mentions, or to a power of two.
func renumber(random *rand.Rand, text string, mentioned []string) string {
	places := numeral.FindAllStringIndex(text, -1)
	if places == nil {
		return text
	}
	at := pick(random, places)
	n := new(big.Int)
	switch source := random.IntN(3); {
	case source == 0 && mentioned != nil:
		n.SetString(pick(random, mentioned), 10)
	case source == 1:
		n.Lsh(big.NewInt(1), pick(random, []uint{0, 7, 8, 15, 16, 31, 32, 63, 64}))
	default:
		n.SetString(text[at[0]:at[1]], 10)
	}
	n.Abs(n.Add(n, big.NewInt(random.Int64N(3)-1)))
	return text[:at[0]] + n.String() + text[at[1]:]
}
