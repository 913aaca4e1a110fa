package hyper

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
)

// labelForm matches a), (h1), 4.8.1.b), [3], 1., h2., a. and 1.2
var labelForm = lazy.Regexp(`^(?:\(?[\pL\pN]{1,8}(?:\.[\pL\pN]{1,8})*\.?\)|\[[\pL\pN.]{1,16}\]|\pN+(?:\.\pN+)+(?:\.\pL\b)?\.?|\pL{0,2}\pN+(?:\.[\pL\pN]{1,8})*\.|\pL\.)`)

// A label is the number or letter by which a book refers to a rule.
type label struct {
	text    string // without its brackets; "" for none
	starred bool   // a star stands before it
}

// Labelled writes a rule after its label, if it has one.
func Labelled(label, rule string) string {
	if label == "" {
		return rule
	}
	return label + ") " + rule
}

// cutLabel returns the label that some tokens start with, if any, and the rest.
// The scanner knows nothing of labels, so "1.b)" is three tokens here.
func cutLabel(s span) (label, span) {
	rest, starred := s.withoutStar()
	if len(rest.tokens) == 0 {
		return label{}, s
	}
	from := rest.tokens[0].from
	written := labelForm().FindString(s.text.String()[from:])
	end := from + len(written)
	at := slices.IndexFunc(rest.tokens, func(t token) bool { return t.to >= end })
	if written == "" || at < 0 {
		return label{}, s
	}
	lb := label{strings.Trim(written, "()[]."), starred}
	switch t := rest.tokens[at]; {
	case t.to == end:
		return lb, rest.from(at + 1)
	case t.kind == word && strings.HasSuffix(written, ")") && !strings.HasPrefix(written, "("):
		// In "a)top", the scanner has taken the label and a word for one word.
		rest = rest.from(at)
		rest.tokens = slices.Clone(rest.tokens)
		rest.tokens[0] = token{kind: word, text: t.text[end-t.from:], from: end, to: t.to}
		return lb, rest
	}
	return label{}, s
}

func startsWithLabel(s span) bool {
	lb, _ := cutLabel(s)
	return lb.text != ""
}

// startsLabelledRule reports whether some tokens start with a label that has a left side after it on its line.
func startsLabelledRule(s span) bool {
	lb, rest := cutLabel(s)
	end := slices.IndexFunc(rest.tokens, func(t token) bool {
		return t.startsLine || t.kind == colon || t.kind == punctuation && !t.is("*")
	})
	return lb.text != "" && end > 0 && isColon(rest.tokens[end])
}

// hasLabels reports whether every rule of some block text starts with a label. It warns if most do.
func (r *reader) hasLabels(block span, lv level) bool {
	var labelled, bare []span // the rules, without their labels
	var labels []label
	for rest := block; len(rest.tokens) > 0; {
		lb, afterLabel := cutLabel(rest)
		var rule span
		rule, rest = cutAtFullStop(afterLabel)
		if lb.text != "" {
			labelled = append(labelled, rule)
			labels = append(labels, lb)
		} else if len(rule.tokens) > 0 {
			bare = append(bare, rule)
		}
	}
	switch {
	case len(labelled) == 0 || len(labelled) < len(bare):
		return false
	case lv == hyperLevel && r.labelsAreMarks(slices.Concat(labelled, bare), labels):
		return false
	case len(bare) > 0:
		r.d.Warnf(bare[0].pos(), diag.SuspectNotation, "this rule has no label, so the labels of the others are read as parts of their left sides; give every rule a label, or none")
		return false
	}
	return true
}

// labelsAreMarks tells hyper-rules such as "(i) list: (i) item" from labelled ones.
// Brackets are marks, so what looks like a label belongs to the left side if a
// member or the start notion begins in that way, or a metanotion's value with that very
// label, and no left side would otherwise.
func (r *reader) labelsAreMarks(rules []span, labels []label) bool {
	isAskedFor := startsWithLabel(r.start) || slices.ContainsFunc(labels, func(lb label) bool { return r.valueLabels[lb.text] })
	for _, rule := range rules {
		if left, _ := rule.withoutStar(); startsWithLabel(left) {
			return false
		}
		right := rule.from(slices.IndexFunc(rule.tokens, isColon) + 1)
		for _, alternative := range right.split(";") {
			isAskedFor = isAskedFor || slices.ContainsFunc(alternative.split(","), startsWithLabel)
		}
	}
	return isAskedFor
}

// noteValueLabels remembers what looks like a label at the start of a metanotion's value, as in "N :: (i); (ii)".
func (r *reader) noteValueLabels(metarules []draft) {
	r.valueLabels = map[string]bool{}
	for _, rule := range metarules {
		for _, alternative := range rule.alternatives {
			// What follows an alternative in the text, such as its full stop, is no part of it.
			if lb, _ := cutLabel(alternative); lb.text != "" && strings.Contains(alternative.String(), ")") {
				r.valueLabels[lb.text] = true
			}
		}
	}
}
