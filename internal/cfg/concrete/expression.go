package concrete

import (
	"fmt"

	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
)

// rightReader reads one alternative of a production by recursive descent:
//
//	sequence = "ε" | { factor }
//	factor   = [ name "=" ] primary [ "?" | "*" | "+" ]
//	         | [ name "=" ] "{" factor factor "}" ( "*" | "+" )
//	primary  = name | literal | "(" sequence { "|" sequence } ")"
//
// After its first mistake it seems to be at the end.
type rightReader struct {
	*reader
	words []word
	at    int
	depth int // of the brackets that are open

	bad word
	why string // empty unless there is a mistake
}

// readRight reads the words of an alternative into a draft, or says which is wrong and why.
func (r *reader) readRight(d *draft, words []word) (bad word, why string) {
	p := &rightReader{reader: r, words: words}
	d.right = p.sequence(d.pos)
	if p.peek().kind == precWord {
		if p.at+2 != len(words) || !words[p.at+1].isSymbol() {
			return p.peek(), "%prec takes one token, and ends its alternative"
		}
		d.prec = &words[p.at+1]
	} else if p.peek().kind != endWord {
		p.unexpected(p.peek())
	}
	return p.bad, p.why
}

func (p *rightReader) peekAt(n int) word {
	if p.why != "" || p.at+n >= len(p.words) {
		return word{kind: endWord}
	}
	return p.words[p.at+n]
}

func (p *rightReader) peek() word { return p.peekAt(0) }

func (p *rightReader) next() word {
	w := p.peek()
	p.at++
	return w
}

func (p *rightReader) fail(w word, format string, args ...any) {
	if p.why == "" {
		p.bad = w
		p.why = fmt.Sprintf(format, args...)
	}
}

// unexpected reports a word that cannot stand where it does.
func (p *rightReader) unexpected(w word) {
	text := w.text.String()
	switch {
	case w.kind == arrowWord:
		p.fail(w, "a second arrow on one line; give each production a line of its own")
	case w.kind == emptyWord:
		p.fail(w, "%s must stand alone in its alternative", text)
	case w.kind == precWord:
		p.fail(w, "%%prec ends an alternative of the production, and cannot stand in brackets")
	case w.is(")") || w.is("}"):
		p.fail(w, "%s closes no bracket, and must be in quotes to be a terminal%s", text, p.tokenRemark(opening[text]))
	case w.isPostfix():
		p.fail(w, "%s must be in quotes to be a terminal; as an operator it directly follows one symbol or bracket, as in X%[1]s", text)
	case w.is("="):
		p.fail(w, "= must be in quotes to be a terminal; to name an occurrence, write it without spaces, as in left=E")
	case text[0] == '[' || text[0] == ']':
		p.fail(w, "%s must be in quotes to be a terminal; for an option, write (A B)?", text)
	default:
		p.fail(w, "%s must be in quotes to be a terminal", text)
	}
}

var opening = map[string]string{")": "(", "}": "{"}

// tokenRemark says why a sign was not read as an operator, if that is because it is a token.
func (p *rightReader) tokenRemark(sign string) string {
	if _, declared := p.tokens[sign]; declared {
		return "; " + sign + " is listed under tokens, so it is no operator here"
	}
	return ""
}

// sequence reads factors for as long as there are any. If there are none, it stands at pos.
func (p *rightReader) sequence(pos diag.Pos) *ebnf.Expr {
	sequence := &ebnf.Expr{Kind: ebnf.Sequence, Pos: pos}
	for empty := p.peek(); empty.kind == emptyWord; empty = p.peek() {
		sequence.Pos = p.next().text.Pos()
		if p.peek().startsFactor() {
			p.unexpected(empty)
		}
	}
	for p.peek().startsFactor() {
		sequence.Items = append(sequence.Items, p.factor())
	}
	if len(sequence.Items) == 1 {
		return sequence.Items[0]
	}
	if len(sequence.Items) > 0 {
		sequence.Pos = sequence.Items[0].Pos
	}
	return sequence
}

func (w word) startsFactor() bool { return w.isSymbol() || w.is("(") || w.is("{") }

func (w word) isPostfix() bool { return w.is("?") || w.is("*") || w.is("+") }

// factor reads a symbol or a group with its name and its operator. The name of
// a repetition is that of its item, so xs=X* and (xs=X)* are the same.
func (p *rightReader) factor() *ebnf.Expr {
	first := p.peek()
	name, isNamed := p.name()
	named := func(e *ebnf.Expr) *ebnf.Expr {
		if !isNamed {
			return e
		}
		if e.Kind == ebnf.Named {
			p.fail(name, "this occurrence has two names, %s and %s", name.value, e.Text)
		}
		return &ebnf.Expr{Kind: ebnf.Named, Pos: name.text.Pos(), Text: name.value, Items: []*ebnf.Expr{e}}
	}
	if p.peek().is("{") {
		list := p.separatedList()
		list.Items[0] = named(list.Items[0])
		return list
	}
	operand := named(p.primary())
	if !p.peek().isPostfix() || !p.peek().attached {
		return operand
	}
	return p.postfix(&ebnf.Expr{Pos: first.text.Pos(), Items: []*ebnf.Expr{operand}})
}

// name reads "name=", if that comes next and has no spaces in it or after it.
func (p *rightReader) name() (name word, ok bool) {
	sign, after := p.peekAt(1), p.peekAt(2)
	if p.peek().kind != nameWord || !sign.is("=") || !sign.attached || !after.attached || !after.startsFactor() {
		return word{}, false
	}
	name = p.next()
	p.next()
	return name, true
}

// postfix reads the operator that says what kind of expression e is.
func (p *rightReader) postfix(e *ebnf.Expr) *ebnf.Expr {
	operator := p.next()
	e.Kind = ebnf.Repetition
	e.Max = ebnf.Unbounded
	switch operator.value {
	case "?":
		e.Kind = ebnf.Option
		e.Max = 0
	case "+":
		e.Min = 1
	}
	switch after := p.peek(); {
	case after.attached && after.isPostfix():
		signs := operator.value + after.value
		after.fix = Quote(signs)
		p.fail(after, "%s must be in quotes to be a terminal; to apply two operators, write (X%s)%s", signs, operator.value, after.value)
	case after.attached && after.kind == nameWord:
		p.problems.Warnf(operator.text.Pos(), diag.SuspectOperator,
			"%s is read as an operator on what stands before it; put it in quotes if it is a terminal, and else put a space after it", operator.value)
	}
	return e
}

// primary reads a symbol, or a group in round brackets.
func (p *rightReader) primary() *ebnf.Expr {
	w := p.next()
	if w.isSymbol() {
		p.checkDeclaredSign(w)
		return w.expr()
	}
	choice := &ebnf.Expr{Kind: ebnf.Choice, Pos: w.text.Pos()}
	spaced := !p.peek().attached
	p.enter(w)
	choice.Items = append(choice.Items, p.sequence(w.text.Pos()))
	for p.peek().kind == barWord {
		choice.Items = append(choice.Items, p.sequence(p.next().text.Pos()))
	}
	p.leave(w, ")")
	if len(choice.Items) > 1 {
		return choice
	}
	p.checkBrackets(w, choice.Items[0], spaced)
	return choice.Items[0]
}

// checkBrackets reports round brackets without a bar that do nothing, for they
// are most likely terminals without their quotes, as in F -> ( E ).
func (p *rightReader) checkBrackets(open word, inside *ebnf.Expr, spaced bool) {
	hasOperator := p.peek().isPostfix()
	switch {
	case p.why != "":
	case inside.Kind == ebnf.Sequence && len(inside.Items) == 0:
		p.fail(open, "( must be in quotes to be a terminal; as a group, these brackets are empty")
	case hasOperator || open.afterName || inside.Kind == ebnf.Choice:
	case spaced:
		p.fail(open, "( must be in quotes to be a terminal; as a group, these brackets have no bar, operator or name")
	default:
		p.problems.Warnf(open.text.Pos(), diag.SuspectOperator, "these brackets only group, and match no text; put them in quotes if they are terminals")
	}
}

// checkDeclaredSign warns of a token such as * that is written as an operator would be.
func (p *rightReader) checkDeclaredSign(w word) {
	isSign := w.kind == nameWord && (w.value == "*" || w.value == "+" || w.value == "?")
	if isSign && w.attached && !p.peek().attached {
		p.problems.Warnf(w.text.Pos(), diag.SuspectOperator,
			"%s is listed under tokens, so it is that token and no operator; put a space before it, or take it from tokens and quote it where it is a terminal", w.value)
	}
}

// separatedList reads {X ','}* or {X ','}+.
func (p *rightReader) separatedList() *ebnf.Expr {
	const form = "{ must be in quotes to be a terminal; a list in braces has an item, a separator and then * or +, as in {X ','}*, and any other repetition is written (A B)*"
	open := p.next()
	list := &ebnf.Expr{Pos: open.text.Pos()}
	p.enter(open)
	for p.peek().startsFactor() {
		list.Items = append(list.Items, p.factor())
	}
	if p.peek().kind == barWord {
		p.fail(open, form)
	}
	p.leave(open, "}")
	if operator := p.peek(); len(list.Items) != 2 || !operator.attached || !operator.is("*") && !operator.is("+") {
		p.fail(open, "%s", form+p.tokenRemark(operator.value))
		list.Items = []*ebnf.Expr{{}}
		return list
	}
	return p.postfix(list)
}

// enter counts an opening bracket. Each may add a name, an operator, a choice and a sequence to the depth.
func (p *rightReader) enter(open word) {
	const mostBrackets = ebnf.MaxDepth / 4
	p.depth++
	if p.depth > mostBrackets {
		open.fix = ""
		p.fail(open, "brackets are nested more than %d deep; give some part a production of its own", mostBrackets)
	}
}

// leave reads the bracket that closes another.
func (p *rightReader) leave(open word, closing string) {
	p.depth--
	switch w := p.next(); {
	case w.is(closing):
	case w.kind == endWord || w.is(")") || w.is("}"):
		p.fail(open, "%s is not closed, and must be in quotes to be a terminal%s", open.value, p.tokenRemark(closing))
	default:
		p.unexpected(w)
	}
}

// expr returns the expression for a name or a literal.
func (w word) expr() *ebnf.Expr {
	if w.kind == literalWord {
		return &ebnf.Expr{Kind: ebnf.Literal, Pos: w.text.Pos(), Text: w.value, Spelling: w.text.String()}
	}
	return &ebnf.Expr{Kind: ebnf.Symbol, Pos: w.text.Pos(), Text: w.value}
}
