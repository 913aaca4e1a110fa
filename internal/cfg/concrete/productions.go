package concrete

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// A draft is a production whose names are not resolved yet.
type draft struct {
	left, right []word
	prec        *word // what follows %prec, or nil
	pos         diag.Pos
	key         diag.Text
	rules       *spec.Node
}

// readProductions fills r.drafts from text, a list or, in an attribute grammar, a mapping to rules.
func (r *reader) readProductions() {
	node := r.file.Root.Get("productions")
	before := len(r.problems)
	switch {
	case node == nil:
		r.problems.Errorf(r.file.Pos, diag.MissingKey, "the key productions is missing; write a line such as S -> 'a' S | 'b' under productions: |")
	case node.Shape == spec.Mapping && r.options.Attributed:
		for _, pair := range node.Pairs {
			r.readText(spec.Tidy(pair.Key), pair.Value)
		}
	case node.Shape == spec.Mapping:
		r.problems.Errorf(node.Pos, diag.BadValue, "productions must be text under |, or a list, with lines such as S -> 'a' S | 'b'; only an attribute-grammar maps them to rules")
	default:
		for _, item := range node.AsList("productions", &r.problems) {
			if item.Shape == spec.Mapping && r.options.Attributed {
				for _, pair := range item.Pairs {
					r.readText(spec.Tidy(pair.Key), pair.Value)
				}
			} else if text, ok := item.AsRules("a production", &r.problems); ok {
				r.readText(text, nil)
			} else {
				r.Partial = true
				r.usefulUnknown = true
			}
		}
	}
	if len(r.drafts) == 0 && len(r.problems) == before {
		r.problems.Errorf(node.Pos, diag.BadValue, "there must be at least one production, such as S -> 'a' S | 'b'")
	}
}

func isArrow(w word) bool { return w.kind == arrowWord }

// readText reads productions. A line with an arrow starts one, and any other line continues it.
func (r *reader) readText(text diag.Text, rules *spec.Node) {
	lines := r.scanLines(text)
	var words []word // of the production in hand
	for i, line := range lines {
		arrow := slices.IndexFunc(line, isArrow)
		// A left side may have a line to itself, with its arrow on the next.
		beforeArrow := arrow < 0 && i+1 < len(lines) && isArrow(lines[i+1][0]) && line[0].kind != barWord
		// "A : b" in the midst of others is a production in another notation, not a continuation.
		foreign := len(line) > 1 && line[0].kind == nameWord && line[1].kind == badWord && slices.Contains(otherArrows, line[1].text.String())
		secondArrow := arrow == 0 && slices.ContainsFunc(words, isArrow)
		if (arrow > 0 || beforeArrow || foreign || secondArrow) && len(words) > 0 {
			r.readGroup(words, text, rules)
			words = nil
		}
		words = append(words, line...)
	}
	if len(words) > 0 {
		r.readGroup(words, text, rules)
	}
}

// otherArrows are what other notations put between the two sides.
var otherArrows = []string{":", "=", ":=", "=>", "-->", "<-", "⇒"}

// readGroup reads one left side with its alternatives.
func (r *reader) readGroup(words []word, key diag.Text, rules *spec.Node) {
	arrow := slices.IndexFunc(words, isArrow)
	if arrow <= 0 {
		r.noLeftSide(words, arrow)
		return
	}
	left := words[:arrow]
	for _, w := range left {
		if !w.isSymbol() {
			r.spoil(words, w, "a left side has only names and literals")
			return
		}
	}
	opener := words[arrow] // the arrow or the bar before the alternative in hand
	rest := words[arrow+1:]
	for {
		end := slices.IndexFunc(rest, func(w word) bool { return w.kind == barWord })
		if end < 0 {
			end = len(rest)
		}
		// A lone alternative is located at its left side, any other at its first word, and an empty one at its opener.
		d := draft{left: left, pos: opener.text.Pos(), key: key, rules: rules}
		if isArrow(opener) && end == len(rest) {
			d.pos = left[0].text.Pos()
		} else if end > 0 {
			d.pos = rest[0].text.Pos()
		}
		if bad, why := d.readRight(rest[:end]); why != "" {
			r.spoil(slices.Concat(left, rest[:end]), bad, why)
		} else {
			r.drafts = append(r.drafts, d)
		}
		if end == len(rest) {
			return
		}
		opener = rest[end]
		rest = rest[end+1:]
	}
}

// readRight takes the words of one alternative, or says which is wrong and why.
func (d *draft) readRight(words []word) (bad word, why string) {
	for i, w := range words {
		switch w.kind {
		case nameWord, literalWord:
			d.right = append(d.right, w)
		case emptyWord:
			if len(d.right) > 0 || i+1 < len(words) && words[i+1].isSymbol() {
				return w, w.text.String() + " must stand alone in its alternative"
			}
		case precWord:
			if i+2 != len(words) || !words[i+1].isSymbol() {
				return w, "%prec takes one token, and ends its alternative"
			}
			d.prec = &words[i+1]
			return word{}, ""
		case arrowWord:
			return w, "a second arrow on one line; give each production a line of its own"
		default:
			why = w.text.String() + " must be in quotes to be a terminal"
			if strings.ContainsAny(w.text.String(), "*+?[]{}()") {
				why += "; for repetition, options and groups, write productions of their own"
			}
			return w, why
		}
	}
	return word{}, ""
}

// noLeftSide reports words whose arrow comes first (0) or is missing (-1).
func (r *reader) noLeftSide(words []word, arrow int) {
	bad := words[0]
	if arrow == 0 {
		r.spoil(words, bad, "the arrow has no left side")
		return
	}
	if len(words) > 1 && words[0].kind == nameWord {
		bad = words[1] // it stands where the arrow should
		bad.fix = ""
		if slices.Contains(otherArrows, bad.text.String()) {
			bad.fix = "->"
		}
	}
	r.spoil(words, bad, "a production needs an arrow after its left side: ->, → or ::=")
}

// spoil reports a word, and gives up the production around it.
func (r *reader) spoil(words []word, bad word, why string) {
	if bad.kind == badWord && bad.value != "" {
		why = bad.value
	}
	r.problems.Errorf(bad.text.Pos(), diag.RuleSyntax, "%s", why).Suggestion = bad.fix
	r.giveUp(words)
}

// giveUp leaves a production out. Its names count as defined, so that they cause no further errors.
func (r *reader) giveUp(words []word) {
	r.Partial = true
	for _, w := range words {
		if w.kind == nameWord {
			r.spoilt = append(r.spoilt, w)
		}
	}
}
