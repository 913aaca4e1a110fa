package hyper

import (
	"slices"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
)

// This file warns of notation that can be read, but probably not as it was meant.

// signsForNothing are how books write the empty string. Here they are letters.
const signsForNothing = "εϵλ"

func isSignForNothing(s span) bool {
	return s.isOne(word) && strings.ContainsRune(signsForNothing, s.tokens[0].character())
}

// warnOfSignsForNothing warns of a lone ε or λ, unless it is used as a letter: it
// has a rule of its own, or stands beside other Greek letters in an alphabet.
func (r *reader) warnOfSignsForNothing(rules []draft) {
	hasRule := map[string]bool{}
	for _, rule := range rules {
		if isSignForNothing(rule.left) {
			hasRule[rule.left.String()] = true
		}
	}
	isOtherGreekLetter := func(s span) bool {
		return s.isOne(word) && unicode.Is(unicode.Greek, s.tokens[0].character()) && !isSignForNothing(s)
	}
	for _, rule := range rules {
		if slices.ContainsFunc(rule.alternatives, isOtherGreekLetter) {
			continue
		}
		for _, alternative := range rule.alternatives {
			for _, member := range alternative.split(",") {
				if isSignForNothing(member) && !hasRule[member.String()] {
					r.d.Warnf(member.pos(), diag.SuspectNotation, "%s is read as a small letter, not as the empty notion", member).Suggestion = emptyName
				}
			}
		}
	}
}

// warnOfDigitsAsNumbers warns of "N :: 1; N1", where the second 1 only numbers N.
// A number has no effect in a metarule, but books write one to tell two occurrences
// apart. So it is suspect on a metanotion that occurs once, if the metarules use
// its digits as marks, or if the alternative would otherwise say only that N is N.
func (r *reader) warnOfDigitsAsNumbers(metarules []draft) {
	for _, rule := range metarules {
		for _, alternative := range rule.alternatives {
			for _, t := range alternative.tokens {
				stem := stemOf(t.text)
				digits := t.text[len(stem):]
				if t.kind != name || !isNumber(digits) || countNamesakes(alternative, stem) > 1 {
					continue
				}
				_, hasOwnRule := r.defined(t.text)
				isCircular := len(alternative.tokens) == 1 && stem == rule.left.String()
				if !hasOwnRule && (isCircular || r.g.hasMarksInMetarules(digits)) {
					WarnOfNumber(r.d, alternative.place(t), stem, digits)
				}
			}
		}
	}
}

// WarnOfNumber warns that some digits after a metanotion are its number, where marks seem to be meant.
func WarnOfNumber(d *diag.List, pos diag.Pos, metanotion, digits string) {
	d.Warnf(pos, diag.SuspectNotation, "%s%s is read as a numbered %s; for %s and then the mark %s, put a space between them", metanotion, digits, metanotion, metanotion, digits).
		Suggestion = metanotion + " " + digits
}

// DigitsAdded returns the digits by which one name is longer than another, if the metarules use them as marks.
func (g *Grammar) DigitsAdded(long, short string) (digits string, ok bool) {
	digits, ok = strings.CutPrefix(long, short)
	return digits, ok && isNumber(digits) && g.hasMarksInMetarules(digits)
}

func isNumber(s string) bool { return s != "" && strings.TrimFunc(s, unicode.IsDigit) == "" }

func countNamesakes(s span, stem string) (count int) {
	for _, t := range s.tokens {
		if t.kind == name && stemOf(t.text) == stem {
			count++
		}
	}
	return count
}

func (g *Grammar) hasMarksInMetarules(marks string) bool {
	return !strings.ContainsFunc(marks, func(c rune) bool { return !g.metaMarks[c] })
}

// bnfMember is two notions in angle brackets, with no comma between them.
var bnfMember = lazy.Regexp(`^<[^<>]+>\s*<[^<>]+>`)

// warnOfBNF warns once if rules are written as in BNF: "<list> ::= <item> <list>".
func (r *reader) warnOfBNF(rules []draft) {
	isBare := func(rule draft) bool {
		left := rule.left.String()
		return !strings.HasPrefix(left, "<") || strings.Index(left, ">") != len(left)-1
	}
	if slices.ContainsFunc(rules, isBare) {
		return
	}
	for _, rule := range rules {
		for _, alternative := range rule.alternatives {
			if bnfMember().MatchString(alternative.String()) {
				r.d.Warnf(alternative.pos(), diag.SuspectNotation, "< and > are read as marks, so this is one member; write commas between members")
				return
			}
		}
	}
}
