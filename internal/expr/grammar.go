package expr

import (
	"github.com/langspec/langspec/internal/value"
)

// The levels of the operators, loosest first.
const (
	orLevel = iota + 1
	andLevel
	notLevel
	compareLevel
	rangeLevel
	sumLevel
	productLevel
	minusLevel
	powerLevel
)

var levels = map[string]int{
	"or": orLevel, "and": andLevel,
	"=": compareLevel, "!=": compareLevel, "<": compareLevel, "<=": compareLevel, ">": compareLevel, ">=": compareLevel,
	"in": compareLevel, "not in": compareLevel,
	"..": rangeLevel, "+": sumLevel, "-": sumLevel, "++": sumLevel, "∪": sumLevel,
	"*": productLevel, "/": productLevel, "div": productLevel, "mod": productLevel, "∩": productLevel,
	"^": powerLevel,
}

// infix returns the operator that starts with a token, and how many tokens it has.
func infix(t, next Token) (op string, tokens int) {
	switch {
	case t.Is("not") && next.Is("in"):
		return "not in", 2
	case t.Is("∉"):
		return "not in", 1
	case t.Is("=="):
		return "=", 1
	case t.Is(t.Text) && levels[t.Text] > 0:
		return t.Text, 1
	}
	return "", 0
}

// operator returns the infix operator that continues the expression, if any.
func (p *Parser) operator() (op string, tokens int) {
	op, tokens = infix(p.Peek(), p.PeekAt(1))
	closes := p.inAngles && (op == ">" || op == ">=" && p.text.String()[p.Peek().From] == '>')
	if closes || !p.onLine() && (op == "-" || op == "<") {
		return "", 0
	}
	return op, tokens
}

// Expr reads an expression, with its "where" if it has one.
func (p *Parser) Expr() Expr {
	mark := p.at
	return p.withWhere(mark, p.Simple())
}

// Simple reads an expression, and leaves a "where" after it to the caller.
func (p *Parser) Simple() Expr { return p.binary(orLevel) }

func (p *Parser) withWhere(mark int, e Expr) Expr {
	for p.Peek().Is("where") {
		e = p.finish(mark, &Where{Body: e, Bindings: p.Where()})
	}
	return e
}

// Where reads "where x = e, y = f" if it comes next. A line break does for a comma.
func (p *Parser) Where() (bindings []Binding) {
	for more := p.Accept("where"); more; more = p.anotherBinding() {
		name := p.Name("a name to define")
		if !p.Expect("=") {
			break
		}
		bindings = append(bindings, Binding{name, p.Simple()})
	}
	return bindings
}

func (p *Parser) anotherBinding() bool {
	mark := p.at
	if (p.Accept(",") || p.Peek().StartsLine) && p.Peek().IsName() && p.PeekAt(1).Is("=") && !p.GuardAhead() {
		return true
	}
	p.at = mark
	return false
}

// Body reads an expression, or the cases of a choice without their brackets.
func (p *Parser) Body() Expr {
	start := p.at
	var cases []Case
	for {
		mark := p.at
		c := Case{Value: p.Simple()}
		guarded := p.Accept("->")
		if guarded {
			if name, ok := c.Value.(*Name); !ok || name.Text != "otherwise" {
				c.Guard = c.Value
			}
			mark = p.at
			c.Value = p.Simple()
		} else if cases == nil {
			return p.withWhere(mark, c.Value)
		}
		bindings := p.Where()
		if guarded && p.anotherCase() {
			if bindings != nil {
				c.Value = p.finish(mark, &Where{Body: c.Value, Bindings: bindings})
			}
			cases = append(cases, c)
			continue
		}
		e := p.finish(start, &Choice{Cases: append(cases, c)})
		if bindings != nil {
			e = p.finish(start, &Where{Body: e, Bindings: bindings})
		}
		return p.withWhere(start, e)
	}
}

func (p *Parser) anotherCase() bool {
	return (p.Accept(",") || p.Peek().StartsLine) && !p.AtEnd() && !p.Peek().Is(")") && !p.Peek().Is("where")
}

// binary reads operators of the given level and tighter ones.
func (p *Parser) binary(level int) Expr {
	if p.depth++; p.depth > MaxNesting {
		p.tooDeep(p.Peek().Pos)
	}
	defer func() { p.depth-- }()
	mark := p.at
	e := p.unary()
	for {
		op, tokens := p.operator()
		if op == "" || levels[op] < level {
			return e
		}
		b := p.operation(e, op, tokens)
		if next, _ := p.operator(); levels[op] == compareLevel && levels[next] == compareLevel {
			e = p.chain(mark, b)
		} else {
			e = p.finish(mark, b)
		}
	}
}

// operation reads an operator and its right operand.
func (p *Parser) operation(left Expr, op string, tokens int) *Binary {
	mark := p.at
	p.at += tokens
	b := &Binary{Op: op, OpPos: p.Since(mark).Pos(), L: left}
	switch {
	case op == "<" && p.Peek().Is(">"):
		p.Errorf(b.OpPos, "<> is the empty list; for \"not equal\" write !=")
	case op == "^":
		b.R = p.binary(minusLevel)
		return b
	}
	b.R = p.binary(levels[op] + 1)
	return b
}

// chain reads the rest of a < b < c as "a < x and x < c where x = b".
func (p *Parser) chain(mark int, b *Binary) Expr {
	var bindings []Binding
	var links []*Binary
	for {
		links = append(links, b)
		op, tokens := p.operator()
		if levels[op] != compareLevel {
			break
		}
		// The brackets keep the name apart from any that can be typed.
		shared := &Name{span: span{text: b.R.node().text}, Text: "(" + value.Int(int64(p.at)).String() + ")"}
		bindings = append(bindings, Binding{shared, b.R})
		b.R = shared
		b = p.operation(shared, op, tokens)
	}
	e := p.finish(mark, links[0])
	for _, link := range links[1:] {
		e = p.finish(mark, &Binary{Op: "and", OpPos: link.OpPos, L: e, R: p.finish(mark, link)})
	}
	return p.finish(mark, &Where{Body: e, Bindings: bindings})
}

func (p *Parser) unary() Expr {
	mark := p.at
	switch {
	case p.Accept("not"):
		return p.finish(mark, &Unary{Op: "not", X: p.binary(notLevel)})
	case p.Accept("-"), p.Accept("+"):
		return p.finish(mark, &Unary{Op: p.tokens[mark].Text, X: p.binary(minusLevel)})
	case p.Accept("if"):
		guard := p.between("then")
		then := p.between("else")
		return p.finish(mark, &Choice{Cases: []Case{{guard, then}, {nil, p.Simple()}}})
	}
	e := p.selections(mark, p.primary())
	for {
		switch t := p.Peek(); {
		case t.Is("(") && p.onLine():
			e = p.apply(mark, e, p.Args())
		case p.Accept("@"):
			e = p.finish(mark, &Binary{Op: "@", OpPos: t.Pos, L: e, R: p.composed()})
		default:
			return e
		}
		e = p.selections(mark, e)
	}
}

// between reads an expression that a keyword must follow.
func (p *Parser) between(keyword string) (e Expr) {
	p.Bracketed(func() { e = p.Expr() })
	p.Expect(keyword)
	return e
}

// composed reads the right side of @, which binds tighter than any application but elem(i).
func (p *Parser) composed() Expr {
	mark := p.at
	e := p.primary()
	if name, ok := e.(*Name); ok && name.Text == "elem" && p.Peek().Is("(") {
		return p.apply(mark, e, p.Args())
	}
	return p.selections(mark, e)
}

func (p *Parser) apply(mark int, fun Expr, args []Expr) Expr {
	if b, ok := fun.(*Binary); ok && b.Op == "@" {
		return p.apply(mark, b.L, []Expr{p.apply(mark, b.R, args)})
	}
	return p.finish(mark, &Call{Fun: fun, Args: args})
}

func (p *Parser) selections(mark int, e Expr) Expr {
	for p.onLine() {
		switch {
		case p.Accept("."):
			if p.Peek().Kind != Word {
				p.Unexpected("a name after the dot")
			}
			e = p.finish(mark, &Field{X: e, Name: p.word()})
		case p.Accept("["):
			e = p.finish(mark, &Index{X: e, Key: p.between("]")})
		default:
			return e
		}
	}
	return e
}

// Args reads arguments in round brackets. As in mu(x; <s: v>), a semicolon does for the first comma.
func (p *Parser) Args() (args []Expr) {
	if !p.Expect("(") {
		return nil
	}
	p.Bracketed(func() {
		for !p.failed && !p.Accept(")") {
			args = append(args, p.Expr())
			if !p.Accept(",") && !(len(args) == 1 && p.Accept(";")) && !p.Peek().Is(")") {
				p.Unexpected("',' or ')'")
			}
		}
	})
	return args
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

var constants = map[string]value.Value{"null": value.Null, "true": value.True, "false": value.False}

func (p *Parser) primary() (e Expr) {
	mark, t := p.at, p.Peek()
	constant, isConstant := constants[t.Text]
	switch {
	case t.IsName():
		return p.word()
	case t.Kind == Literal:
		e = &Const{Value: p.Next().Value}
	case isConstant && p.Accept(t.Text):
		e = &Const{Value: constant}
	case p.Accept("("):
		p.Bracketed(func() { e = p.Body() })
		if p.Expect(")") {
			return e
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

// collection reads up to the closing bracket. A colon in the first item makes an object.
func (p *Parser) collection(shape value.Kind, closer string) Expr {
	c := &Collection{Shape: shape}
	for !p.failed && !p.Accept(closer) {
		mark := p.at
		item := p.keyOrItem(closer)
		if len(c.Items) == 0 && closer != "]" && p.Peek().Is(":") {
			c.Shape = value.ObjectKind
		}
		if c.Shape == value.ObjectKind && p.Expect(":") {
			if closer == "}" {
				item = p.key(item)
			}
			item = p.finish(mark, &Pair{Key: item, Value: p.Expr()})
		}
		c.Items = append(c.Items, item)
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

// keyOrItem takes any word before a colon in braces as a string, as it was typed.
func (p *Parser) keyOrItem(closer string) Expr {
	t := p.Peek()
	if _, isConstant := constants[t.Text]; closer != "}" || t.Kind != Word || !p.PeekAt(1).Is(":") || isConstant {
		return p.Expr()
	}
	text := p.word().text
	return &Const{span{text: text}, value.Str(text.String())}
}

// key returns what an expression before a colon in braces stands for.
func (p *Parser) key(e Expr) Expr {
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
