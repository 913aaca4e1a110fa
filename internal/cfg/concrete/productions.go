package concrete

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// A draft is a production whose names are not resolved yet.
type draft struct {
	left   []*ebnf.Expr
	right  *ebnf.Expr
	helper bool
	prec   *word // what follows %prec, or nil
	pos    diag.Pos
	rules  []*spec.Node
}

// readProductions fills r.drafts from text, a list or, in an attribute grammar, a mapping to rules.
func (r *reader) readProductions() {
	node := r.file.Root.Get("productions")
	before := len(r.problems)
	switch {
	case node.IsEmpty() && r.hasSource:
	case node == nil:
		r.problems.Errorf(r.file.Pos, diag.MissingKey, "the key productions is missing; write a line such as S -> 'a' S | 'b' under productions: |")
	case node.Shape == spec.Mapping && r.options.Attributed:
		for _, pair := range node.Pairs {
			r.readEntry(pair)
		}
	case node.Shape == spec.Mapping:
		r.problems.Errorf(node.Pos, diag.BadValue, "productions must be text under |, or a list, with lines such as S -> 'a' S | 'b'; only an attribute-grammar maps them to rules")
	default:
		for _, item := range node.AsList("productions", &r.problems) {
			if item.Shape == spec.Mapping && r.options.Attributed {
				for _, pair := range item.Pairs {
					r.readEntry(pair)
				}
			} else if text, ok := item.AsRules("a production", &r.problems); ok {
				r.readText(text)
			} else {
				r.Partial = true
				r.usefulUnknown = true
			}
		}
	}
	if r.hasSource {
		r.addSource()
	}
	if len(r.drafts) == 0 && len(r.problems) == before && !r.hasSource {
		r.problems.Errorf(node.Pos, diag.BadValue, "there must be at least one production, such as S -> 'a' S | 'b'")
	}
}

// readEntry reads a key of an attribute grammar: productions, or just a symbol, whose alternatives share the rules.
func (r *reader) readEntry(entry spec.Pair) {
	key := spec.Tidy(entry.Key)
	if name := key.Trim(); name.Len() > 0 {
		if w, length := r.scanWord(name.String()); w.kind == nameWord && length == name.Len() {
			w.text = name
			r.Common = append(r.Common, Common{Name: w.expr(), Rules: entry.Value})
			return
		}
	}
	if entry.Value.IsEmpty() {
		r.readText(key)
	} else {
		r.readText(key, entry.Value)
	}
}

// symbols returns the names and literals of a production, from left to right.
// Seen has the meanings that have been gone through, since they may be shared.
func (d *draft) symbols(seen map[*ebnf.Expr]bool) []*ebnf.Expr {
	symbols := slices.Clone(d.left)
	var visit func(*ebnf.Expr) bool
	visit = func(e *ebnf.Expr) bool {
		if e.IsSymbol() {
			symbols = append(symbols, e)
		}
		if e.Meaning != nil && !seen[e.Meaning] {
			seen[e.Meaning] = true
			e.Meaning.Walk(visit)
		}
		return e.Meaning == nil
	}
	d.right.Walk(visit)
	return symbols
}

func isArrow(w word) bool { return w.kind == arrowWord }

// readText reads productions. A line with an arrow starts one, and any other line continues it.
func (r *reader) readText(text diag.Text, rules ...*spec.Node) {
	lines := r.scanLines(text)
	var words []word // of the production in hand
	for i, line := range lines {
		arrow := slices.IndexFunc(line, isArrow)
		// A left side may have a line to itself, with its arrow on the next.
		beforeArrow := arrow < 0 && i+1 < len(lines) && isArrow(lines[i+1][0]) && line[0].kind != barWord
		// "A : b" in the midst of others is a production in another notation, not a continuation.
		foreign := len(line) > 1 && line[0].kind == nameWord && line[1].isOtherArrow(line[2:])
		secondArrow := arrow == 0 && slices.ContainsFunc(words, isArrow)
		if (arrow > 0 || beforeArrow || foreign || secondArrow) && len(words) > 0 {
			r.readGroup(words, rules)
			words = nil
		}
		words = append(words, line...)
	}
	if len(words) > 0 {
		r.readGroup(words, rules)
	}
}

// otherArrows are what other notations put between the two sides.
var otherArrows = []string{":", "=", ":=", "=>", "-->", "<-", "⇒"}

// isOtherArrow reports whether a word is one of otherArrows, and not the sign in name=X.
func (w word) isOtherArrow(after []word) bool {
	if w.is("=") {
		return !w.attached || len(after) == 0 || !after[0].attached
	}
	return w.kind == badWord && slices.Contains(otherArrows, w.text.String())
}

// alternativeLength counts the words before the first bar that is in no brackets.
func alternativeLength(words []word) int {
	depth := 0
	for i, w := range words {
		switch {
		case w.is("(") || w.is("{"):
			depth++
		case w.is(")") || w.is("}"):
			depth = max(depth-1, 0)
		case w.kind == barWord && depth == 0:
			return i
		}
	}
	return len(words)
}

// readGroup reads one left side with its alternatives.
func (r *reader) readGroup(words []word, rules []*spec.Node) {
	arrow := slices.IndexFunc(words, isArrow)
	if arrow <= 0 {
		r.noLeftSide(words, arrow)
		return
	}
	left := words[:arrow]
	var leftSide []*ebnf.Expr
	for _, w := range left {
		if !w.isSymbol() {
			r.spoil(words, w, "a left side has only names and literals")
			return
		}
		leftSide = append(leftSide, w.expr())
	}
	opener := words[arrow] // the arrow or the bar before the alternative in hand
	rest := words[arrow+1:]
	for {
		end := alternativeLength(rest)
		// A lone alternative is located at its left side, any other at its first word, and an empty one at its opener.
		d := draft{left: leftSide, pos: opener.text.Pos(), rules: rules}
		if isArrow(opener) && end == len(rest) {
			d.pos = left[0].text.Pos()
		} else if end > 0 {
			d.pos = rest[0].text.Pos()
		}
		if bad, why := r.readRight(&d, rest[:end]); why != "" {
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
	var names []*ebnf.Expr
	for i, w := range words {
		namesOccurrence := i+2 < len(words) && words[i+2].afterName
		if w.kind == nameWord && !namesOccurrence {
			names = append(names, w.expr())
		}
	}
	r.giveUp(names)
}

// giveUp leaves a production out. Its names count as defined, so that they cause no further errors.
func (r *reader) giveUp(symbols []*ebnf.Expr) {
	r.Partial = true
	for _, e := range symbols {
		if e.Kind == ebnf.Symbol {
			r.spoilt = append(r.spoilt, e)
		}
	}
}
