package expr

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// MaxNesting bounds the depth of an expression, in brackets or in operators.
// No typed one comes near it, and it keeps every walk over one shallow.
const MaxNesting = 10_000

// Parser reads expressions, and lends its tokens to the notation around them.
// It reports one mistake and then fails: it seems to be at the end of the text,
// and returns [Bad] nodes, until Recover is called.
type Parser struct {
	text     diag.Text
	tokens   []Token
	at       int
	d        *diag.List
	failed   bool
	depth    int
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
	if text == ">" && p.Peek().Is(">=") && p.text.String()[p.Peek().From] == '>' {
		// In <1>= x, the first half closes and the second is left.
		t := &p.tokens[p.at]
		t.Text, t.From, t.Column, t.StartsLine = "=", t.From+1, t.Column+1, false
		t.Pos = p.text.At(t.From, t.To)
		p.tokens[p.at-1].To = t.From
		return true
	}
	if !p.Peek().Is(text) {
		return false
	}
	p.at++
	return true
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
	for p.Next(); !p.Peek().StartsLine; {
		p.Next()
	}
}

var keywords = []string{"or", "and", "not", "in", "div", "mod", "if", "then", "else", "where", "null", "true", "false"}

// IsName reports whether the token is a word other than a keyword.
func (t Token) IsName() bool { return t.Kind == Word && !slices.Contains(keywords, t.Text) }

// Name takes a name, or fails and returns nil; what describes it, as in "a label".
func (p *Parser) Name(what string) *Name {
	if !p.Peek().IsName() {
		p.Unexpected(what)
		return nil
	}
	return p.word()
}

func (p *Parser) word() *Name {
	t := p.Next()
	return &Name{span: span{text: p.Since(p.at - 1)}, Text: t.Text, Quoted: t.Value}
}

// Bracketed calls read as if a bracket were open: a line break ends no expression.
func (p *Parser) Bracketed(read func()) { p.enclosed(false, read) }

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

// GuardAhead reports whether what comes next is a guard: an "->" follows
// outside brackets, before anything that ends an expression.
func (p *Parser) GuardAhead() bool {
	open := 0
	for i := 0; ; i++ {
		t := p.PeekAt(i)
		switch {
		case t.Kind == EOF:
			return false
		case open == 0 && t.Is("->"):
			return true
		case open == 0 && i > 0 && t.StartsLine && p.brackets == 0 && !p.continues(i):
			return false
		case t.Is("(") || t.Is("[") || t.Is("{") || t.Is("<") && (i == 0 || wantsOperand(p.PeekAt(i-1))):
			if t.Is("<") {
				i = p.pastAngles(i)
			} else {
				open++
			}
		case t.Is(")") || t.Is("]") || t.Is("}"):
			if open--; open < 0 {
				return false
			}
		case open == 0 && (t.Is(",") || t.Is(";") || t.Is(":") || t.Is("←")):
			return false
		}
	}
}

// pastAngles returns the place of the > that closes the < at i.
func (p *Parser) pastAngles(i int) int {
	for angles, others := 0, 0; ; i++ {
		switch t := p.PeekAt(i); {
		case t.Kind == EOF:
			return i
		case t.Is("(") || t.Is("[") || t.Is("{"):
			others++
		case t.Is(")") || t.Is("]") || t.Is("}"):
			others--
		case others == 0 && t.Is("<"):
			angles++
		case others == 0 && (t.Is(">") || t.Is(">=")):
			if angles--; angles == 0 {
				return i
			}
		}
	}
}

// continues reports whether the token at i, which starts a line, goes on with the line before.
func (p *Parser) continues(i int) bool {
	t, before := p.PeekAt(i), p.PeekAt(i-1)
	closesAngles := before.Is(">") && i > 1 && p.closesAngles(i-1)
	op, _ := infix(t, p.PeekAt(i+1))
	return wantsOperand(before) && !closesAngles || t.Is("then") || t.Is("else") || op != "" && op != "-" && op != "<"
}

// closesAngles guesses from its own line whether the > at i is a bracket.
func (p *Parser) closesAngles(i int) bool {
	for ; i > 0 && !p.PeekAt(i).StartsLine; i-- {
		if p.PeekAt(i - 1).Is("<") {
			return true
		}
	}
	return false
}

// wantsOperand reports whether an expression cannot end with the token.
func wantsOperand(t Token) bool {
	if t.Kind == Word {
		return !t.IsName() && !t.Is("null") && !t.Is("true") && !t.Is("false")
	}
	return t.Kind == Symbol && !t.Is(")") && !t.Is("]") && !t.Is("}")
}

// finish gives a node the text since a mark, and checks its depth.
func (p *Parser) finish(mark int, e Expr) Expr {
	s := e.node()
	s.text = p.Since(mark)
	for _, operand := range operands(e) {
		s.height = max(s.height, operand.node().height+1)
	}
	if s.height > MaxNesting {
		p.tooDeep(p.tokens[p.at-1].Pos)
	}
	if p.failed {
		return &Bad{span{text: s.text}}
	}
	return e
}

func (p *Parser) tooDeep(pos diag.Pos) {
	p.fail(pos, diag.Limit, "%s", limit.Reached("expression nesting", MaxNesting, "levels"))
}
