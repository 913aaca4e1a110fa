package hyper

import (
	"slices"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/diag"
)

// longestRange bounds the alternatives of a range. No alphabet comes near it.
const longestRange = 256

// expandRanges replaces each alternative that is only dots by those between its
// neighbours. They differ in one letter or digit, as in "a; ...; z", in
// "letter a; ...; letter z", or between quotes.
func (r *reader) expandRanges(alternatives []span) (all []span) {
	for i, alternative := range alternatives {
		if !alternative.isOne(ellipsis) {
			all = append(all, alternative)
			continue
		}
		var between []span
		ok := false
		if 0 < i && i < len(alternatives)-1 {
			between, ok = fillRange(alternatives[i-1], alternatives[i+1], alternative.pos())
		}
		if ok && i > 1 && hasStep(alternatives[i-2], alternatives[i-1]) {
			r.d.Warnf(alternative.pos(), diag.SuspectNotation, "these dots stand for every letter or digit from %s to %s; a range with steps must be written out in full",
				alternatives[i-1], alternatives[i+1])
		}
		if !ok {
			r.unreadable(alternative.pos(), "a range goes up from one letter or digit to another, as in a; b; ...; z; write other alternatives out in full")
		}
		all = append(all, between...)
	}
	return all
}

// hasStep reports whether two alternatives leave out others between them, as in "0; 2; ...; 8".
func hasStep(first, second span) bool {
	between, _ := fillRange(first, second, diag.Pos{})
	return len(between) > 0
}

// fillRange returns the alternatives that lie strictly between two, placed at the dots.
func fillRange(first, last span, dots diag.Pos) (between []span, ok bool) {
	at, ok := onlyDifference(first.tokens, last.tokens)
	if !ok {
		return nil, false
	}
	low, high := first.tokens[at].character(), last.tokens[at].character()
	if first.tokens[at].kind != last.tokens[at].kind || low >= high || high-low > longestRange {
		return nil, false
	}
	// All must be of one class: "a; ...; 9" and "Z; ...; a" pass through other characters.
	class := classOf(low)
	for c := low + 1; c <= high; c++ {
		if class == nil || classOf(c) != class {
			return nil, false
		}
		tokens := slices.Clone(first.tokens)
		tokens[at].text = strings.Replace(tokens[at].text, string(low), string(c), 1)
		between = append(between, span{text: first.text, tokens: tokens, fallback: dots, madeUp: true})
	}
	return between[:len(between)-1], true // the loop took in the last one only to test its class
}

// onlyDifference returns the index at which two lists of tokens differ, if there is just one.
func onlyDifference(a, b []token) (at int, ok bool) {
	if len(a) != len(b) {
		return 0, false
	}
	differences := 0
	for i := range a {
		if a[i].text != b[i].text {
			at = i
			differences++
		}
	}
	return at, differences == 1
}

// character returns the one character that a word or a quoted terminal consists of, or 0.
func (t token) character() rune {
	var characters []rune
	switch t.kind {
	case word:
		characters = []rune(t.text)
	case quoted:
		characters = []rune(t.unquoted())
	}
	if len(characters) != 1 {
		return 0
	}
	return characters[0]
}

func (t token) unquoted() string { return t.text[1 : len(t.text)-1] }

// classOf returns the class of digits, small letters, capitals or other letters that has a character, or nil.
func classOf(c rune) *unicode.RangeTable {
	for _, class := range []*unicode.RangeTable{unicode.Digit, unicode.Lower, unicode.Upper, unicode.Lo} {
		if unicode.Is(class, c) {
			return class
		}
	}
	return nil
}
