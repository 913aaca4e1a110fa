package notation

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
)

const (
	// maxNesting bounds brackets and operators. Each level may add four to the depth of an expression.
	maxNesting = ebnf.MaxDepth/4 - 2
	// maxMistakes is how many are reported in one file.
	maxMistakes = 20
	// longestSpelling bounds an option or a repetition that is shown as it is written.
	longestSpelling = 60
)

// A parser reads rules from tokens by recursive descent:
//
//	rule     = name ( defines | adds ) choice [ terminator ]
//	choice   = sequence { bar sequence }
//	sequence = { term [ comma ] }
//	term     = factor { minus factor }
//	factor   = count factor | primary { postfix }
//	primary  = name | leaf [ ellipsis leaf ] | opening choice closing
//
// A rule ends where the next begins, so margins and terminators matter little,
// and a mistake spoils only its own rule.
type parser struct {
	File
	dialect
	source   *diag.Source
	problems diag.List
	mistakes int
	lexical  bool // @terminals has been passed

	tokens []token
	at     int
	limit  int  // the index of the token after the rule in hand
	margin int  // of its first line, or -1 if it starts within a line
	depth  int  // of brackets and operators
	failed bool // it has a mistake, and so seems to be at its end
	// defined has the names of the rules, where a bare word may be a terminal.
	defined map[string]bool
}

// parse adds the rules in the tokens of a block.
func (p *parser) parse(tokens []token) {
	p.tokens = tokens
	p.defined = map[string]bool{}
	var starts []int
	for i, t := range tokens {
		isHead := t.kind == name && (tokens[i+1].kind == defines || tokens[i+1].kind == adds)
		isHead = isHead && (p.Notation != ABNF || t.margin >= 0)
		if isHead {
			p.defined[t.text] = true
		}
		if isHead || i == 0 || t.kind == terminals || t.kind == pass || t.kind == end {
			starts = append(starts, i)
		}
	}
	for i, start := range starts[:len(starts)-1] {
		p.at = start
		p.limit = starts[i+1]
		p.failed = false
		p.depth = 0
		p.statement()
	}
}

func (p *parser) peek() token {
	if p.failed || p.at >= p.limit {
		// The end stands just after the last token, where something may be missing.
		after := p.tokens[p.limit-1].to
		return token{kind: end, from: after, to: after, margin: -1, remark: p.tokens[p.limit].remark}
	}
	return p.tokens[p.at]
}

func (p *parser) next() token {
	t := p.peek()
	if t.kind != end {
		p.at++
	}
	return t
}

func (p *parser) pos(t token) diag.Pos { return p.source.Span(t.from, t.to) }

func (p *parser) written(t token) string { return p.source.Content[t.from:t.to] }

// fail reports the first mistake in a rule. What is wrong with a bad token comes before all else.
func (p *parser) fail(t token, format string, args ...any) {
	if p.failed {
		return
	}
	p.failed = true
	p.mistakes++
	message := fmt.Sprintf(format, args...)
	if t.kind == bad {
		message = t.text
	}
	switch {
	case p.mistakes <= maxMistakes:
		p.problems.Errorf(p.pos(t), diag.RuleSyntax, "%s", message)
	case p.mistakes == maxMistakes+1:
		p.problems.Errorf(p.pos(t), diag.RuleSyntax, "more rules cannot be read as %s; if the file is in another notation, name it with the key notation", titles[p.Notation])
	}
}

// statement reads a rule or a directive, and all the tokens up to the next.
func (p *parser) statement() {
	first := p.next()
	p.margin = first.margin
	switch sign := p.peek(); {
	case first.kind == terminals:
		p.lexical = true
	case first.kind == pass:
		p.Pass = p.body()
	case first.kind == name && (sign.kind == defines || sign.kind == adds):
		p.next()
		left := &ebnf.Expr{Kind: ebnf.Symbol, Pos: p.pos(first), Text: first.text}
		p.Rules = append(p.Rules, Rule{Name: left, Body: p.body(), Notation: p.Notation, Adds: sign.kind == adds, Lexical: p.lexical})
	default:
		p.notRule(first)
	}
	if t := p.peek(); t.kind != end {
		p.notRule(t)
	}
}

// ruleForms has a rule in each notation.
var ruleForms = map[Notation]string{ABNF: `name = "a" other`, W3C: `name ::= 'a' other`, Wirth: `name = "a" other .`, ISO: `name = 'a', other ;`, BNF: `<name> ::= "a" <other>`}

func (p *parser) notRule(t token) {
	p.fail(t, "a rule must start here, and in %s it looks like %s", titles[p.Notation], ruleForms[p.Notation])
}

// saysEmpty matches a comment that marks an empty right side.
var saysEmpty = lazy.Regexp(`(?i)^[^\pL\pN]*(?:(?:the )?empty(?: string| sequence| text| list)?|nothing|epsilon|null|none|ε|λ)?[^\pL\pN]*$`)

// remarkBefore returns the last comment between a token and the one before, with its brackets, or "".
func (p *parser) remarkBefore(t token) string {
	return oneLine(p.source.Content[t.remark.from:t.remark.to])
}

// body reads a right side and its terminator. It returns nil after a mistake.
func (p *parser) body() *ebnf.Expr {
	first := p.peek()
	body := p.choice()
	switch t := p.peek(); {
	case t.kind == terminator:
		p.next()
	case t.kind == closing:
		p.fail(t, "this %s closes no bracket", p.written(t))
	case t.kind != end && !p.isOutdented(t):
		p.fail(t, "%s cannot stand here; a terminal needs quotes", p.written(t))
	}
	if p.failed {
		return nil
	}
	// A right side that is only a comment is prose, as in the Go specification.
	remark := p.remarkBefore(first)
	if (first.kind == terminator || first.kind == end) && !saysEmpty().MatchString(remark) {
		words := strings.TrimSpace(remark[2 : len(remark)-2])
		return &ebnf.Expr{Kind: ebnf.Prose, Pos: p.source.Span(first.remark.from, first.remark.to), Text: words, Spelling: remark}
	}
	return body
}

// isOutdented reports a name that ends an ABNF rule, because its line is not indented.
func (p *parser) isOutdented(t token) bool {
	return p.Notation == ABNF && t.kind == name && p.depth == 0 && 0 <= t.margin && t.margin <= p.margin
}

// choice reads alternatives. An ellipsis among them stands for the characters between its neighbours.
func (p *parser) choice() *ebnf.Expr {
	choice := &ebnf.Expr{Kind: ebnf.Choice, Pos: p.pos(p.peek())}
	if p.opensList(p.peek()) {
		p.next()
	}
	if p.peek().kind == bar {
		p.checkEmptyAlternative()
	}
	choice.Items = append(choice.Items, p.sequence())
	for p.peek().kind == bar {
		p.next()
		p.checkEmptyAlternative()
		if dots := p.peek(); dots.kind == ellipsis {
			p.next()
			if p.peek().kind == bar {
				p.next()
			}
			last := len(choice.Items) - 1
			choice.Items[last] = p.between(choice.Items[last], dots, p.sequence())
			continue
		}
		choice.Items = append(choice.Items, p.sequence())
	}
	if len(choice.Items) == 1 {
		return choice.Items[0]
	}
	return choice
}

// opensList reports the first bar of a right side that has a bar at the start of each line.
// No empty alternative stands before that, unless a comment there says so.
func (p *parser) opensList(t token) bool {
	if t.kind != bar || t.margin < 0 || p.depth > 0 || p.Notation == ISO || p.Notation == ABNF {
		return false
	}
	remark := p.remarkBefore(t)
	return remark == "" || !saysEmpty().MatchString(remark)
}

// checkEmptyAlternative warns if the next alternative is only a comment, which may be meant as prose.
func (p *parser) checkEmptyAlternative() {
	t := p.peek()
	isEmpty := t.kind == bar || t.kind == closing || t.kind == terminator || t.kind == end
	if isEmpty && !p.failed && !saysEmpty().MatchString(p.remarkBefore(t)) {
		p.problems.Warnf(p.source.Span(t.remark.from, t.remark.to), diag.SuspectNotation,
			"this alternative is only a comment, so it matches the empty text; if the comment is prose, give it a rule of its own")
	}
}

func startsFactor(t token) bool {
	return slices.Contains([]kind{name, leaf, opening, count, bad}, t.kind)
}

// sequence reads terms for as long as there are any.
func (p *parser) sequence() *ebnf.Expr {
	sequence := &ebnf.Expr{Kind: ebnf.Sequence, Pos: p.pos(p.peek())}
	for t := p.peek(); startsFactor(t) || t.kind == comma; t = p.peek() {
		if t.kind == comma {
			p.next()
			continue
		}
		if len(sequence.Items) > 0 && p.isOutdented(t) {
			break
		}
		sequence.Items = append(sequence.Items, p.term())
	}
	if len(sequence.Items) == 0 && p.Notation == ABNF {
		p.fail(p.peek(), `an element is missing here; the empty text is written ""`)
	}
	if len(sequence.Items) == 1 {
		return sequence.Items[0]
	}
	return sequence
}

// term reads a factor less any exceptions. A - B - C is A - (B | C).
func (p *parser) term() *ebnf.Expr {
	term := p.factor()
	if p.peek().kind != minus {
		return term
	}
	sign := p.peek()
	excluded := &ebnf.Expr{Kind: ebnf.Choice, Pos: p.pos(sign)}
	for p.peek().kind == minus {
		p.next()
		if (p.Notation == ISO || p.Notation == Wirth) && !startsFactor(p.peek()) { // ISO's {A}- excludes the empty text
			excluded.Items = append(excluded.Items, &ebnf.Expr{Kind: ebnf.Sequence, Pos: p.pos(sign)})
		} else {
			excluded.Items = append(excluded.Items, p.factor())
		}
	}
	if len(excluded.Items) == 1 {
		excluded = excluded.Items[0]
	}
	if isCharacter(term) && isCharacter(excluded) {
		p.problems.Warnf(p.pos(sign), diag.SuspectNotation, "this - takes one terminal away from another, and makes no range; for a range, write [a-z]")
	}
	return &ebnf.Expr{Kind: ebnf.Difference, Pos: term.Pos, Items: []*ebnf.Expr{term, excluded}}
}

// deepen counts a bracket or an operator round what is read next.
func (p *parser) deepen(t token) {
	p.depth++
	if p.depth > maxNesting {
		p.fail(t, "brackets and operators are nested more than %d deep; give some part a rule of its own", maxNesting)
	}
}

// factor reads a primary with its operators.
func (p *parser) factor() *ebnf.Expr {
	first := p.peek()
	if first.kind == count {
		repetition := p.next().expr
		repetition.Pos = p.pos(first)
		repetition.Items = []*ebnf.Expr{p.primary()}
		if strings.Contains(first.text, "#") {
			repetition.Items = append(repetition.Items, listSeparator(repetition))
		}
		return p.spelt(repetition, first)
	}
	factor := p.primary()
	if p.peek().kind != postfix {
		return factor
	}
	operator := p.next()
	if again := p.peek(); again.kind == postfix {
		p.fail(again, "%s follows another operator; to apply both, write (A%s)%[1]s", again.text, operator.text)
	}
	if counted := operator.expr; counted != nil {
		counted.Pos = p.pos(first)
		counted.Items = []*ebnf.Expr{factor}
		return p.spelt(counted, first)
	}
	factor = &ebnf.Expr{Kind: ebnf.Repetition, Pos: p.pos(first), Items: []*ebnf.Expr{factor}, Max: ebnf.Unbounded}
	switch operator.text {
	case "?":
		factor.Kind = ebnf.Option
		factor.Max = 0
	case "+":
		factor.Min = 1
	}
	// {A}* and {A}+ are one repetition, not two.
	if inner := factor.Items[0]; first.kind == opening && first.text == "{" && factor.Kind == ebnf.Repetition && !p.failed {
		factor.Items = inner.Items
	}
	return p.spelt(factor, first)
}

// spelt gives an expression that has just been read the text from its first token on, if that is short.
func (p *parser) spelt(e *ebnf.Expr, first token) *ebnf.Expr {
	written := p.source.Content[first.from:max(first.from, p.tokens[p.at-1].to)]
	if len(written) <= longestSpelling && !strings.Contains(written, "\n") {
		e.Spelling = written
	}
	return e
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

// primary reads a name, a terminal, a range, or anything in brackets.
func (p *parser) primary() *ebnf.Expr {
	t := p.next()
	switch t.kind {
	case name:
		if p.angled && p.written(t) == t.text && !p.defined[t.text] {
			return &ebnf.Expr{Kind: ebnf.Literal, Pos: p.pos(t), Text: t.text, Spelling: t.text}
		}
		return &ebnf.Expr{Kind: ebnf.Symbol, Pos: p.pos(t), Text: t.text}
	case leaf:
		if dots := p.peek(); dots.kind == ellipsis {
			p.next()
			if last := p.next(); last.kind == leaf {
				return p.between(t.expr, dots, last.expr)
			}
			return p.between(t.expr, dots, &ebnf.Expr{})
		}
		return t.expr
	case opening:
		return p.bracketed(t)
	}
	p.fail(t, "a name, a terminal or a bracket is missing here")
	return &ebnf.Expr{}
}

// bracketed reads a group, an option or a repetition after its opening bracket.
func (p *parser) bracketed(open token) *ebnf.Expr {
	p.deepen(open)
	inside := p.choice()
	p.depth--
	switch t := p.next(); {
	case t.kind == closing && t.text == closers[open.text]:
	case t.kind == closing:
		p.fail(t, "this %s does not match the %s on line %d", p.written(t), p.written(open), p.pos(open).Line())
	case t.kind == end || t.kind == terminator:
		p.fail(open, "this %s is not closed", p.written(open))
	default:
		p.fail(t, "%s cannot stand here; a terminal needs quotes", p.written(t))
	}
	switch open.text {
	case "[":
		return p.spelt(&ebnf.Expr{Kind: ebnf.Option, Pos: p.pos(open), Items: []*ebnf.Expr{inside}}, open)
	case "{":
		return p.spelt(&ebnf.Expr{Kind: ebnf.Repetition, Pos: p.pos(open), Items: []*ebnf.Expr{inside}, Max: ebnf.Unbounded}, open)
	}
	if inside.Kind == ebnf.Choice {
		return p.spelt(inside, open)
	}
	return inside
}

func isCharacter(e *ebnf.Expr) bool {
	return e.Kind == ebnf.Literal && utf8.RuneCountInString(e.Text) == 1
}

// between returns the class of the characters from one terminal to another.
func (p *parser) between(first *ebnf.Expr, dots token, last *ebnf.Expr) *ebnf.Expr {
	if !isCharacter(first) || !isCharacter(last) || first.Text > last.Text {
		p.fail(dots, "%s makes a range, and needs one character on each side, the lower first", dots.text)
		return first
	}
	e := class([]rune(first.Text)[0], []rune(last.Text)[0])
	e.Pos = first.Pos
	e.Spelling = first.Spelling + " " + dots.text + " " + last.Spelling
	return &e
}
