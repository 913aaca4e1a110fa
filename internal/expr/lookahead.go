package expr

// The functions here look ahead without taking tokens. Their indexes count from the next token.

// GuardAhead reports whether what comes next is a guard: an "->" follows
// outside brackets, before anything that ends an expression.
func (p *Parser) GuardAhead() bool {
	open := 0 // brackets
	for i := 0; ; i++ {
		token := p.PeekAt(i)
		outside := open == 0
		switch {
		case token.Kind == EOF:
			return false
		case outside && token.Is("->"):
			return true
		case outside && i > 0 && token.StartsLine && p.brackets == 0 && !p.continuesLine(i):
			return false
		case outside && (token.Is(",") || token.Is(";") || token.Is(":") || token.Is("←")):
			return false
		case token.Is("<") && (i == 0 || p.PeekAt(i-1).wantsOperand()): // a bracket, since it has no left operand
			i = p.closingAngle(i)
		case token.opensBracket():
			open++
		case token.closesBracket() && outside:
			return false
		case token.closesBracket():
			open--
		}
	}
}

// closingAngle returns the index of the > that closes the < at i, or that of
// the end. Inside other brackets, < and > are not counted. A >= closes too: the
// lexer finds one in <1>=x.
func (p *Parser) closingAngle(i int) int {
	angles, others := 0, 0
	for ; ; i++ {
		switch token := p.PeekAt(i); {
		case token.Kind == EOF:
			return i
		case token.opensBracket():
			others++
		case token.closesBracket():
			others--
		case others == 0 && token.Is("<"):
			angles++
		case others == 0 && (token.Is(">") || token.Is(">=")):
			angles--
			if angles == 0 {
				return i
			}
		}
	}
}

// continuesLine reports whether the token at i, which starts a line, goes on with the line before.
func (p *Parser) continuesLine(i int) bool {
	token, before := p.PeekAt(i), p.PeekAt(i-1)
	endsWithList := before.Is(">") && i > 1 && p.followsOpenAngle(i-1)
	if before.wantsOperand() && !endsWithList {
		return true
	}
	op, _ := infix(token, p.PeekAt(i+1))
	return token.Is("then") || token.Is("else") || op != "" && !startsOperand(op)
}

// followsOpenAngle reports whether a < comes before the token at i on its line.
// A > there is then taken for a bracket, which can end a line, and not for a comparison.
func (p *Parser) followsOpenAngle(i int) bool {
	for ; i > 0 && !p.PeekAt(i).StartsLine; i-- {
		if p.PeekAt(i - 1).Is("<") {
			return true
		}
	}
	return false
}
