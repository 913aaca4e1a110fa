package expr

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// MaxNesting bounds the depth of an expression, in brackets or in operators.
// No typed one comes near it, and it keeps every walk over one shallow.
const MaxNesting = 10_000

// Parser reads expressions by recursive descent, and lends its tokens to the notation around them.
// It reports one mistake and then fails: it seems to be at the end of the text,
// and returns [Bad] nodes, until Recover is called.
type Parser struct {
	text   diag.Text
	tokens []Token
	at     int // the index of the next token
	d      *diag.List
	failed bool

	depth    int  // of the recursion
	brackets int  // how many are open
	inAngles bool // the innermost is <, so that > closes
}

// NewParser starts at the beginning of a text, which should have been through spec.Tidy.
// Before a dot, each of the symbols of a grammar is one name however it is spelt, as in stmt-list.v or <a list>.v.
func NewParser(text diag.Text, dialect Dialect, d *diag.List, symbols ...string) *Parser {
	return &Parser{text: text, tokens: scan(text, dialect, symbols), d: d}
}

// Parse reads a whole text as [Parser.Body] does.
func Parse(text diag.Text, dialect Dialect, d *diag.List, symbols ...string) Expr {
	p := NewParser(text, dialect, d, symbols...)
	e := p.Body()
	if !p.AtEnd() {
		p.Unexpected("an operator or the end of the expression")
	}
	if p.failed {
		return &Bad{span{text: text}}
	}
	return e
}

// ParseHead reads the key of a definition: "f(a, b)", "f()" or "f". The name
// is nil if even that cannot be read.
func ParseHead(text diag.Text, dialect Dialect, d *diag.List) (name *Name, params []*Name, ok bool) {
	p := NewParser(text, dialect, d)
	name = p.Name("a name")
	if p.Accept("(") {
		for !p.failed && !p.Accept(")") {
			if len(params) > 0 && !p.Accept(",") {
				p.Unexpected("',' or ')'")
			}
			if param := p.Name("the name of a parameter"); param != nil {
				params = append(params, param)
			}
		}
	}
	if !p.AtEnd() {
		p.Unexpected("parameters in brackets, as in f(a, b),")
	}
	return name, params, !p.failed
}

// Peek returns the next token.
func (p *Parser) Peek() Token { return p.PeekAt(0) }

// PeekAt returns the token n places after the next.
func (p *Parser) PeekAt(n int) Token {
	if p.failed || p.at+n >= len(p.tokens) {
		return p.tokens[len(p.tokens)-1]
	}
	return p.tokens[p.at+n]
}

// Next takes the next token.
func (p *Parser) Next() Token {
	t := p.Peek()
	if t.Kind != EOF {
		p.at++
	}
	return t
}

// AtEnd reports whether no token is left, or the parser has failed.
func (p *Parser) AtEnd() bool { return p.Peek().Kind == EOF }

// Accept takes the next token if it is the given word or symbol.
func (p *Parser) Accept(text string) bool {
	if text == ">" && p.atSplittableGreaterEqual() {
		p.splitGreaterEqual()
		return true
	}
	if !p.Peek().Is(text) {
		return false
	}
	p.at++
	return true
}

// atSplittableGreaterEqual reports whether >= is next, typed as two characters and not as ≥.
func (p *Parser) atSplittableGreaterEqual() bool {
	return p.Peek().Is(">=") && p.text.String()[p.Peek().From] == '>'
}

// splitGreaterEqual takes the first half of a >=, which closes the list in
// <1>= x. It adds that to the token before, and leaves an = as the next.
func (p *Parser) splitGreaterEqual() {
	rest := &p.tokens[p.at]
	rest.Text = "="
	rest.From++
	rest.Column++
	rest.StartsLine = false
	rest.Pos = p.text.At(rest.From, rest.To)
	p.tokens[p.at-1].To = rest.From
}

// Expect is Accept, and fails if that does.
func (p *Parser) Expect(text string) bool {
	if p.Accept(text) {
		return true
	}
	p.Unexpected("'" + text + "'")
	return false
}

// Mark returns the place in hand, for Reset and Since.
func (p *Parser) Mark() int { return p.at }

// Reset goes back to a mark.
func (p *Parser) Reset(mark int) { p.at = mark }

// Since returns the text of the tokens taken since a mark.
func (p *Parser) Since(mark int) diag.Text {
	from := p.tokens[mark].From
	if p.at <= mark {
		return p.text.Slice(from, from)
	}
	return p.text.Slice(from, p.tokens[p.at-1].To)
}

// Failed reports whether a mistake was found since the last Recover.
func (p *Parser) Failed() bool { return p.failed }

// Errorf reports a mistake of syntax and fails, unless the parser has failed already.
func (p *Parser) Errorf(pos diag.Pos, format string, args ...any) {
	p.fail(pos, diag.RuleSyntax, format, args...)
}

func (p *Parser) fail(pos diag.Pos, code diag.Code, format string, args ...any) {
	if !p.failed {
		p.d.Errorf(pos, code, format, args...)
		p.failed = true
	}
}

// Unexpected fails at the next token, saying what was wanted there.
func (p *Parser) Unexpected(wanted string) {
	switch t := p.Peek(); {
	case t.tooLarge:
		p.fail(t.Pos, diag.Limit, "%s", t.Text)
	case t.Kind == Invalid:
		p.Errorf(t.Pos, "%s", t.Text)
	case t.Kind == EOF:
		p.Errorf(t.Pos, "expected %s but the text ends here", wanted)
	case t.Kind == Literal:
		p.Errorf(t.Pos, "expected %s but found %s", wanted, t.Value.Brief())
	default:
		p.Errorf(t.Pos, "expected %s but found '%s'", wanted, p.text.String()[t.From:t.To])
	}
}

// Recover ends a failure, and moves past the offending token to the start of the next line.
func (p *Parser) Recover() {
	p.failed = false
	p.Next()
	for !p.Peek().StartsLine {
		p.Next()
	}
}

// Name takes a name, or fails and returns nil; what describes it, as in "a label".
func (p *Parser) Name(what string) *Name {
	if !p.Peek().IsName() {
		p.Unexpected(what)
		return nil
	}
	return p.word()
}

// word takes the next token as a name.
func (p *Parser) word() *Name {
	t := p.Next()
	return &Name{span: span{text: p.Since(p.at - 1)}, Text: t.Text, Quoted: t.Value}
}

// Bracketed calls read as if a bracket were open: a line break ends no expression.
func (p *Parser) Bracketed(read func()) { p.enclosed(false, read) }

// enclosed calls read inside one more bracket, which is < if angles is set.
func (p *Parser) enclosed(angles bool, read func()) {
	outer := p.inAngles
	p.inAngles = angles
	p.brackets++
	read()
	p.brackets--
	p.inAngles = outer
}

// onLine reports whether no line break that counts comes before the next token.
func (p *Parser) onLine() bool { return p.brackets > 0 || !p.Peek().StartsLine }

// finish gives a node the text since a mark, and checks its height. If the parser has failed, it returns Bad.
func (p *Parser) finish(mark int, e Expr) Expr {
	node := e.node()
	node.text = p.Since(mark)
	for _, operand := range operands(e) {
		node.height = max(node.height, operand.node().height+1)
	}
	if node.height > MaxNesting {
		p.tooDeep(p.tokens[p.at-1].Pos)
	}
	if p.failed {
		return &Bad{span{text: node.text}}
	}
	return e
}

func (p *Parser) tooDeep(pos diag.Pos) {
	p.fail(pos, diag.Limit, "%s", limit.Reached("expression nesting", MaxNesting, "levels"))
}
