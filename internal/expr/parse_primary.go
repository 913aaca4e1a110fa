package expr

import "github.com/langspec/langspec/internal/value"

// primary reads a name, a literal, or anything in brackets.
func (p *Parser) primary() (e Expr) {
	mark := p.at
	switch next := p.Peek(); {
	case next.IsName():
		return p.word()
	case next.Kind == Literal:
		e = &Const{Value: p.Next().Value}
	case next.isConstant():
		e = &Const{Value: constants[p.Next().Text]}
	case p.Accept("("):
		p.Bracketed(func() { e = p.Body() })
		if p.Expect(")") {
			return e // the brackets are no part of its text
		}
	case p.Accept("["):
		p.Bracketed(func() { e = p.collection(value.ListKind, "]") })
	case p.Accept("{"):
		p.Bracketed(func() { e = p.collection(value.SetKind, "}") })
	case p.Accept("<"):
		p.enclosed(true, func() { e = p.collection(value.ListKind, ">") })
	default:
		p.Unexpected("an expression")
		e = &Bad{}
	}
	return p.finish(mark, e)
}

// collection reads items up to the closing bracket, or one item and its clauses.
func (p *Parser) collection(shape value.Kind, closer string) Expr {
	c := &Collection{Shape: shape}
	for !p.failed && !p.Accept(closer) {
		p.item(c, closer)
		if len(c.Items) == 1 && p.Accept("|") {
			c.Clauses = p.Clauses()
			p.Expect(closer)
			break
		}
		if p.Accept(closer) {
			break
		}
		if !p.Accept(",") {
			p.Unexpected("',' or '" + closer + "'")
		}
	}
	return c
}

// item adds one to a collection. In { } and < >, a colon in the first item makes
// the collection an object, and then every item must be a pair.
func (p *Parser) item(c *Collection, closer string) {
	mark := p.at
	inBraces := closer == "}"
	var item Expr
	if next := p.Peek(); inBraces && next.Kind == Word && !next.isConstant() && p.PeekAt(1).Is(":") {
		// The key of {k: v} is the word as it was typed, even a keyword.
		text := p.word().text
		item = &Const{span: span{text: text}, Value: value.Intern(text.String())}
	} else {
		item = p.Expr()
	}

	if len(c.Items) == 0 && closer != "]" && p.Peek().Is(":") {
		c.Shape = value.ObjectKind
	}
	if c.Shape == value.ObjectKind && p.Expect(":") {
		key := item
		if inBraces {
			key = p.keyInBraces(item)
		}
		item = p.finish(mark, &Pair{Key: key, Value: p.Expr()})
	}
	c.Items = append(c.Items, item)
}

// keyInBraces returns what an expression before a colon in braces stands for: the key of {[k]: v} is k.
func (p *Parser) keyInBraces(e Expr) Expr {
	switch e := e.(type) {
	case *Collection:
		if e.Shape == value.ListKind && len(e.Items) == 1 && e.Clauses == nil {
			return e.Items[0]
		}
	case *Binary:
		if e.Op == "-" {
			p.Errorf(e.OpPos, "this hyphen is a minus; put the key in quotes, or in square brackets to evaluate it")
		}
	}
	return e
}

// Clauses reads what follows the bar of a comprehension.
func (p *Parser) Clauses() (clauses []Clause) {
	for more := true; more; more = p.Accept(",") {
		clauses = append(clauses, Clause{p.Expr()})
		if len(clauses) > MaxNesting {
			p.tooDeep(p.Peek().Pos)
		}
	}
	return clauses
}
