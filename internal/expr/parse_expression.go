package expr

import "fmt"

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

// levels gives those of the infix operators.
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
	case (t.Kind == Word || t.Kind == Symbol) && levels[t.Text] > 0:
		return t.Text, 1
	}
	return "", 0
}

// startsOperand reports whether an infix operator is taken to start a new expression at the start of a line.
func startsOperand(op string) bool { return op == "-" || op == "<" }

// operator returns the infix operator that continues the expression, if any.
func (p *Parser) operator() (op string, tokens int) {
	op, tokens = infix(p.Peek(), p.PeekAt(1))
	closesList := p.inAngles && (op == ">" || p.atSplittableGreaterEqual())
	if closesList || !p.onLine() && startsOperand(op) {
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

// withWhere reads each "where" that follows an expression, which started at a mark.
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

// anotherBinding takes the separator before "name =", unless that starts a guard, as in "x = 1 -> …".
func (p *Parser) anotherBinding() bool {
	mark := p.at
	if p.acceptSeparator() && p.Peek().IsName() && p.PeekAt(1).Is("=") && !p.GuardAhead() {
		return true
	}
	p.Reset(mark)
	return false
}

// acceptSeparator takes a comma, and reports whether there was one or a line break.
func (p *Parser) acceptSeparator() bool { return p.Accept(",") || p.Peek().StartsLine }

// Body reads an expression, or the cases of a choice without their brackets.
//
// Only the "->" after it shows that an expression is a guard. A "where" after
// the last case covers the whole choice, and one after any other covers its value:
//
//	p -> a where a = 1, q -> b where b = 2    is    (p -> (a where a = 1), q -> b) where b = 2
func (p *Parser) Body() Expr {
	start := p.at
	var cases []Case
	for {
		current, valueStart, guarded := p.choiceCase()
		if !guarded && cases == nil {
			return p.withWhere(start, current.Value) // it is no choice
		}
		bindings := p.Where()
		if isLast := !guarded || !p.anotherCase(); isLast {
			choice := p.finish(start, &Choice{Cases: append(cases, current)})
			return p.withWhere(start, p.withBindings(start, choice, bindings))
		}
		current.Value = p.withBindings(valueStart, current.Value, bindings)
		cases = append(cases, current)
	}
}

// choiceCase reads "guard -> value" or just "value". The guard "otherwise" is left out of the case.
func (p *Parser) choiceCase() (c Case, valueStart int, guarded bool) {
	start := p.at
	first := p.Simple()
	if !p.Accept("->") {
		return Case{Value: first}, start, false
	}
	if name, isName := first.(*Name); !isName || name.Text != "otherwise" {
		c.Guard = first
	}
	valueStart = p.at
	c.Value = p.Simple()
	return c, valueStart, true
}

func (p *Parser) withBindings(mark int, e Expr, bindings []Binding) Expr {
	if bindings == nil {
		return e
	}
	return p.finish(mark, &Where{Body: e, Bindings: bindings})
}

// anotherCase takes the separator after a case, and reports whether a case follows.
func (p *Parser) anotherCase() bool {
	return p.acceptSeparator() && !p.AtEnd() && !p.Peek().Is(")") && !p.Peek().Is("where")
}

// binary reads operators of the given level and tighter ones, by precedence climbing.
func (p *Parser) binary(level int) Expr {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > MaxNesting {
		p.tooDeep(p.Peek().Pos)
	}
	mark := p.at
	left := p.unary()
	for {
		op, tokens := p.operator()
		if op == "" || levels[op] < level {
			return left
		}
		operation := p.operation(left, op, tokens)
		next, _ := p.operator()
		if levels[op] == compareLevel && levels[next] == compareLevel {
			left = p.comparisonChain(mark, operation)
		} else {
			left = p.finish(mark, operation)
		}
	}
}

// operation reads an operator and its right operand.
func (p *Parser) operation(left Expr, op string, tokens int) *Binary {
	mark := p.at
	p.at += tokens
	operation := &Binary{Op: op, OpPos: p.Since(mark).Pos(), L: left}
	if op == "<" && p.Peek().Is(">") {
		p.Errorf(operation.OpPos, "<> is the empty list; for \"not equal\" write !=")
	}
	rightLevel := levels[op] + 1 // so that it groups to the left
	if op == "^" {
		rightLevel = minusLevel // it groups to the right, and 2 ^ -1 needs no brackets
	}
	operation.R = p.binary(rightLevel)
	return operation
}

// comparisonChain reads the rest of a < b < c, given a < b. It makes that
// "a < x and x < c where x = b", so that b is evaluated once.
func (p *Parser) comparisonChain(mark int, first *Binary) Expr {
	var bindings []Binding
	links := []*Binary{first}
	for {
		op, tokens := p.operator()
		if levels[op] != compareLevel {
			break
		}
		previous := links[len(links)-1]
		// The brackets keep the name apart from any that can be typed.
		middle := &Name{span: span{text: previous.R.node().text}, Text: fmt.Sprintf("(%d)", p.at)}
		bindings = append(bindings, Binding{middle, previous.R})
		previous.R = middle
		links = append(links, p.operation(middle, op, tokens))
	}
	all := p.finish(mark, first)
	for _, link := range links[1:] {
		all = p.finish(mark, &Binary{Op: "and", OpPos: link.OpPos, L: all, R: p.finish(mark, link)})
	}
	return p.finish(mark, &Where{Body: all, Bindings: bindings})
}

// unary reads an operand, with its prefix operator if it has one.
func (p *Parser) unary() Expr {
	mark := p.at
	switch {
	case p.Accept("not"):
		return p.finish(mark, &Unary{Op: "not", X: p.binary(notLevel)})
	case p.Accept("-"), p.Accept("+"):
		return p.finish(mark, &Unary{Op: p.tokens[mark].Text, X: p.binary(minusLevel)})
	case p.Accept("if"):
		guard := p.upTo("then")
		then := p.upTo("else")
		return p.finish(mark, &Choice{Cases: []Case{{Guard: guard, Value: then}, {Value: p.Simple()}}})
	}
	return p.postfix()
}

// postfix reads a primary, and the selections, arguments and compositions that follow it.
func (p *Parser) postfix() Expr {
	mark := p.at
	e := p.primary()
	for {
		e = p.selections(mark, e)
		switch next := p.Peek(); {
		case next.Is("(") && p.onLine():
			e = p.apply(mark, e, p.Args())
		case p.Accept("@"):
			e = p.finish(mark, &Binary{Op: "@", OpPos: next.Pos, L: e, R: p.composed()})
		default:
			return e
		}
	}
}

// upTo reads an expression, and then a word or symbol that must follow it.
func (p *Parser) upTo(closer string) (e Expr) {
	p.Bracketed(func() { e = p.Expr() })
	p.Expect(closer)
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

// apply makes a call. A composition is spelt out, so that (f @ g)(x) is f(g(x)).
func (p *Parser) apply(mark int, fun Expr, args []Expr) Expr {
	if composition, ok := fun.(*Binary); ok && composition.Op == "@" {
		inner := p.apply(mark, composition.R, args)
		return p.apply(mark, composition.L, []Expr{inner})
	}
	return p.finish(mark, &Call{Fun: fun, Args: args})
}

// selections reads each .name and [key] that follows an expression.
func (p *Parser) selections(mark int, e Expr) Expr {
	for p.onLine() {
		switch {
		case p.Accept("."):
			if p.Peek().Kind != Word {
				p.Unexpected("a name after the dot")
			}
			e = p.finish(mark, &Field{X: e, Name: p.word()})
		case p.Accept("["):
			e = p.finish(mark, &Index{X: e, Key: p.upTo("]")})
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
			separated := p.Accept(",") || len(args) == 1 && p.Accept(";")
			if !separated && !p.Peek().Is(")") {
				p.Unexpected("',' or ')'")
			}
		}
	})
	return args
}
