package lex

import (
	"cmp"
	"math/rand/v2"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
)

// Texts is some of the texts of a terminal. They are the same on every machine.
type Texts struct {
	// Plain has short texts of a few ordinary characters, such as a, b, c and aa, shortest first.
	Plain []string
	// Odd has texts from all parts of the pattern.
	Odd []string
	// Complete reports that Plain has every text that there is.
	Complete bool
}

const (
	// fewTexts is the most texts of a pattern that are listed in full.
	fewTexts = 100
	// plainTexts bounds Texts.Plain otherwise, and draws is how many are drawn for it, and for Texts.Odd.
	plainTexts, draws = 12, 80
	// plainCharacters is how many characters of a class the plain texts use.
	plainCharacters = 4
	// longestText bounds a text, in bytes, since counted repetitions multiply.
	longestText = 2000
)

// DrawTexts returns texts of an RE2 pattern. It follows only the shape of the
// pattern, and leaves it to the lexer, through isRead, to say which of them count.
func DrawTexts(pattern string, isRead func(text string) bool) Texts {
	re, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		return Texts{}
	}
	sift := func(texts []string) []string {
		slices.SortFunc(texts, func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), compareReadably(a, b)) })
		return slices.DeleteFunc(slices.Compact(texts), func(text string) bool { return text == "" || !isRead(text) })
	}
	if all, ok := allTexts(re); ok {
		return Texts{Plain: sift(all), Complete: true}
	}
	random := rand.New(rand.NewPCG(0, 0))
	var plain, odd []string
	for i := range draws {
		plain = append(plain, (&textDrawer{random: random, repeats: i%2 == 1}).text(re))
		odd = append(odd, (&textDrawer{random: random, repeats: i%4 > 0, odd: true}).text(re))
	}
	texts := Texts{Plain: sift(plain), Odd: sift(odd)}
	if len(texts.Plain) == 0 {
		texts.Plain = texts.Odd
	}
	texts.Plain = texts.Plain[:min(len(texts.Plain), plainTexts)]
	return texts
}

// compareReadably orders texts by the order of their characters in readable.
func compareReadably(a, b string) int {
	rank := func(r rune) int {
		if at := strings.IndexRune(readable, r); at >= 0 {
			return at
		}
		return len(readable) + int(r)
	}
	return slices.CompareFunc([]rune(a), []rune(b), func(x, y rune) int { return cmp.Compare(rank(x), rank(y)) })
}

// repetitions returns how often a node matches its parts in a row. The most is -1 if there is no bound.
func repetitions(re *syntax.Regexp) (least, most int) {
	switch re.Op {
	case syntax.OpStar:
		return 0, -1
	case syntax.OpPlus:
		return 1, -1
	case syntax.OpQuest:
		return 0, 1
	case syntax.OpRepeat:
		return re.Min, re.Max
	}
	return 1, 1
}

// allTexts lists the texts of a pattern, unless there are more than fewTexts. Assertions are taken to hold.
func allTexts(re *syntax.Regexp) (texts []string, ok bool) {
	switch re.Op {
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return nil, false
	case syntax.OpLiteral:
		return []string{string(re.Rune)}, re.Flags&syntax.FoldCase == 0
	case syntax.OpCharClass:
		for bounds := range slices.Chunk(re.Rune, 2) {
			for r := bounds[0]; r <= bounds[1] && len(texts) <= fewTexts; r++ {
				texts = append(texts, string(r))
			}
		}
		return texts, len(texts) <= fewTexts
	case syntax.OpAlternate:
		for _, sub := range re.Sub {
			some, ok := allTexts(sub)
			if !ok {
				return nil, false
			}
			texts = append(texts, some...)
		}
		return texts, len(texts) <= fewTexts
	}
	return allRepetitions(re)
}

// allRepetitions is allTexts for a sequence of parts that may be repeated.
func allRepetitions(re *syntax.Regexp) (texts []string, ok bool) {
	least, most := repetitions(re)
	if most < 0 {
		return nil, false
	}
	once := []string{""}
	for _, sub := range re.Sub {
		some, ok := allTexts(sub)
		if !ok || len(once)*len(some) > fewTexts {
			return nil, false
		}
		once = concatenations(once, some)
	}
	repeated := []string{""}
	for n := 0; len(texts)+len(repeated) <= fewTexts; n++ {
		if n >= least {
			texts = append(texts, repeated...)
		}
		if n == most || len(repeated) == 0 {
			return texts, true
		}
		if len(repeated[0]) > longestText {
			break
		}
		repeated = concatenations(repeated, once)
	}
	return nil, false
}

func concatenations(heads, tails []string) (texts []string) {
	for _, head := range heads {
		for _, tail := range tails {
			texts = append(texts, head+tail)
		}
	}
	return texts
}

// textDrawer draws one text of a pattern at random.
type textDrawer struct {
	strings.Builder
	random  *rand.Rand
	repeats bool // a repetition may go beyond its least
	odd     bool // any character of a class may be taken, and either letter case
	visits  int
}

func (d *textDrawer) text(re *syntax.Regexp) string {
	d.draw(re)
	return d.String()
}

// draw writes a text for one node of the pattern.
func (d *textDrawer) draw(re *syntax.Regexp) {
	d.visits++
	if d.visits > 4*longestText {
		return
	}
	switch re.Op {
	case syntax.OpLiteral:
		for _, r := range re.Rune {
			if re.Flags&syntax.FoldCase != 0 && (!d.odd || d.random.IntN(2) == 0) {
				r = unicode.ToLower(r)
			}
			d.WriteRune(r)
		}
	case syntax.OpCharClass:
		d.drawFromClass(re.Rune)
	case syntax.OpAnyChar:
		d.drawFromClass([]rune{'\n', '\n', ' ', '~', 'é', 'é'})
	case syntax.OpAnyCharNotNL:
		d.drawFromClass([]rune{' ', '~', 'é', 'é'})
	case syntax.OpAlternate:
		d.draw(re.Sub[d.random.IntN(len(re.Sub))])
	default:
		count, most := repetitions(re)
		for d.repeats && count != most && d.random.IntN(5) < 3 {
			count++
		}
		for range count {
			for _, sub := range re.Sub {
				d.draw(sub)
			}
		}
	}
}

// drawFromClass writes a character of a class, whose ranges are pairs of bounds.
func (d *textDrawer) drawFromClass(bounds []rune) {
	ranges := slices.Collect(slices.Chunk(bounds, 2))
	if len(ranges) == 0 {
		return
	}
	if d.odd { // each range gets its turn, however narrow
		at := d.random.IntN(len(ranges))
		ranges = ranges[at : at+1]
	}
	var choices []rune
	for _, r := range readable {
		isInClass := slices.ContainsFunc(ranges, func(b []rune) bool { return b[0] <= r && r <= b[1] })
		if isInClass && (d.odd || len(choices) < plainCharacters) {
			choices = append(choices, r)
		}
	}
	if last := ranges[len(ranges)-1]; choices == nil {
		choices = []rune{last[0], last[1]}
	} else if d.odd && last[0] <= 'é' && 'é' <= last[1] {
		choices = append(choices, 'é')
	}
	d.WriteRune(choices[d.random.IntN(len(choices))])
}
