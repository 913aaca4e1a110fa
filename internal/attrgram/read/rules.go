package read

import (
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// namer resolves the names in the rules of one production.
type namer struct {
	*reader
	p        *model.Production
	places   map[string][]int
	repeated map[string]bool // the names reported as standing in several places
	// counts is false for a useless production, whose mentions make no attribute exist.
	counts bool
}

func (r *reader) newNamer(p *model.Production, counts bool) *namer {
	n := &namer{reader: r, p: p, places: map[string][]int{}, repeated: map[string]bool{}, counts: counts}
	for place, name := range p.Names {
		n.places[name] = append(n.places[name], place)
	}
	return n
}

func (r *reader) readRules(p *model.Production, node *spec.Node) {
	if node.IsEmpty() || node.Style == spec.Plain && slices.Contains([]string{"~", "null"}, node.Text.String()) {
		return
	}
	n, items := r.newNamer(p, r.counts(p)), []*spec.Node{node}
	// In brackets and without quotes, YAML has also split the rules at their own commas.
	_, bracketed := node.Bracketed()
	if node.Shape == spec.List && (!bracketed || slices.ContainsFunc(node.Items, func(n *spec.Node) bool { return n.Style != spec.Plain })) {
		items = node.Items
	}
	for _, item := range items {
		text, ok := item.AsExpression("a rule", r.d)
		if !ok {
			r.doubts[place{p, anywhere}] = true
			continue
		}
		for parser := expr.NewParser(unbracketed(text), expr.Attributes, r.d, p.Names...); !parser.AtEnd(); {
			if !parser.Accept(";") && !parser.Accept(",") {
				n.statement(parser)
			}
		}
	}
}

// unbracketed removes the braces that a translation scheme has around rules, or the brackets of a list.
func unbracketed(text diag.Text) diag.Text {
	inner := text.Trim()
	if s := inner.String(); len(s) >= 2 && slices.Contains([]string{"{}", "[]"}, s[:1]+s[len(s)-1:]) {
		return inner.Slice(1, len(s)-1)
	}
	return text
}

// startsStatement reports whether a rule or a condition seems to come next.
func startsStatement(p *expr.Parser) bool {
	return startsCondition(p) || p.Peek().Kind == expr.Word && p.PeekAt(1).Is(".") && isAssignment(p.PeekAt(3))
}

// followsComma reports whether a rule or a condition comes after the next token.
func followsComma(p *expr.Parser) bool {
	defer p.Reset(p.Mark())
	p.Next()
	return startsStatement(p)
}

func startsCondition(p *expr.Parser) bool { return p.Peek().Is("condition") && !p.PeekAt(1).Is(".") }
func isAssignment(t expr.Token) bool      { return t.Is("=") || t.Is(":=") || t.Is("←") }

// statement reads a rule or a condition. After a mistake it goes on at the next one.
func (n *namer) statement(p *expr.Parser) {
	start := p.Mark()
	if startsCondition(p) {
		n.condition(p)
	} else {
		n.rule(p)
	}
	switch next := p.Peek(); {
	case p.AtEnd() || next.StartsLine || next.Is(";"):
	case next.Is(",") && followsComma(p):
	case startsStatement(p):
		p.Errorf(next.Pos, "a new rule starts here; put ; or a line break before it")
	default:
		p.Unexpected("an operator or the end of the rule")
	}
	if !p.Failed() {
		return
	}
	n.doubts[place{n.p, anywhere}] = true
	failedAt := p.Mark()
	p.Recover()
	p.Reset(max(failedAt, start+1))
	for separated := false; !p.AtEnd() && !((separated || p.Peek().StartsLine) && startsStatement(p)); {
		separated = p.Next().Is(";")
	}
}

func (n *namer) condition(p *expr.Parser) {
	c := &model.Condition{Pos: p.Next().Pos}
	c.Test = n.expression(p)
	if p.Accept("else") {
		message := n.expression(p)
		c.Message = &message
	}
	n.p.Conditions = append(n.p.Conditions, c)
}

func (n *namer) rule(p *expr.Parser) {
	mark := p.Mark()
	if !p.Peek().IsName() || !p.PeekAt(1).Is(".") || p.PeekAt(2).Kind != expr.Word {
		p.Unexpected("a rule such as " + n.p.Names[0] + ".v = 1, or a condition,")
		return
	}
	base, _, _ := p.Next(), p.Next(), p.Next()
	name, target := p.Since(mark+2), p.Since(mark).Pos()
	if !isAssignment(p.Peek()) {
		p.Unexpected("'='")
		return
	}
	p.Next()
	o, ok := n.occurrence(base.Text, base.Pos, name.String(), name.Pos())
	formula := n.expression(p)
	if !ok {
		n.doubts[place{n.p, o.Place}] = true
		return
	}
	n.p.Rules = append(n.p.Rules, &model.Rule{Formula: formula, Target: o, Pos: target})
	if n.counts {
		f := &n.facts[o.Attribute.ID]
		f.rules = append(f.rules, site{place{n.p, o.Place}, target})
	}
}

func (n *namer) expression(p *expr.Parser) model.Formula {
	mark := p.Mark()
	e := p.Expr()
	return n.formula(p.Since(mark), e)
}

// formula compiles an expression for the sake of its mistakes and its reads.
func (n *namer) formula(text diag.Text, e expr.Expr) model.Formula {
	f := model.Formula{Text: text, Expr: e}
	unused := func(*expr.Machine) value.Value { return value.Null }
	free := freeNames(e)
	n.g.Functions.Expression(e, expr.Host{
		Component: func(s *expr.Scope, base *expr.Name, key value.Value, at expr.Expr) expr.Code {
			if n.places[base.Text] == nil && n.g.Functions.Function(base.Text) != nil {
				return nil
			}
			name, _ := key.AsString()
			pos := at.Pos()
			if field, ok := at.(*expr.Field); ok {
				pos = field.Name.Pos()
			}
			if o, ok := n.occurrence(base.Text, base.Pos(), name, pos); ok {
				f.Reads = append(f.Reads, model.Read{Occurrence: o, At: at, Conditional: s.Conditional()})
				n.noteRead(o, pos)
			}
			return unused
		},
		Value: func(_ *expr.Scope, name *expr.Name) expr.Code {
			if free[name] || n.g.Functions.Function(name.Text) != nil || !n.reportBare(name) {
				return nil
			}
			return unused
		},
	}, n.d)
	return f
}

// freeNames returns the names that may be spelt like a symbol or an attribute
// without meaning it: those of functions, and those that a clause generates.
func freeNames(e expr.Expr) map[expr.Expr]bool {
	free := map[expr.Expr]bool{}
	expr.Walk(e, func(e expr.Expr) bool {
		switch e := e.(type) {
		case *expr.Call:
			free[e.Fun] = true
		case *expr.Collection:
			for _, clause := range e.Clauses {
				if b, ok := clause.Expr.(*expr.Binary); ok && b.Op == "in" {
					free[b.L] = true
				}
			}
		}
		return true
	})
	return free
}

func (n *namer) noteRead(o model.Occurrence, pos diag.Pos) {
	if !n.counts {
		return
	}
	f := &n.facts[o.Attribute.ID]
	if f.reads++; f.reads == 1 {
		f.firstRead = site{place{n.p, o.Place}, pos}
	}
}

// reportBare explains a name that is half of an occurrence, and reports whether it was.
func (n *namer) reportBare(name *expr.Name) bool {
	if places := n.places[name.Text]; places != nil {
		found := n.d.Errorf(name.Pos(), diag.UndefinedName, "%s is a symbol and has no value; name one of its attributes", name.Text)
		if s := n.p.Symbols[places[0]]; s.Terminal {
			found.Suggestion = name.Text + "." + model.Text
		} else if len(s.Attributes) == 1 {
			found.Suggestion = name.Text + "." + s.Attributes[0].Name
		}
		return true
	}
	for place, s := range n.p.Symbols {
		if s.Attribute(name.Text) != nil {
			n.d.Errorf(name.Pos(), diag.UndefinedName, "%s is an attribute; say whose it is", name.Text).
				Suggestion = n.p.Names[place] + "." + name.Text
			return true
		}
	}
	return false
}

// occurrence resolves base.name. If it cannot, it says why, and the place is still of use.
func (n *namer) occurrence(base string, basePos diag.Pos, name string, namePos diag.Pos) (model.Occurrence, bool) {
	places := n.places[base]
	switch {
	case len(places) > 1 && n.repeated[base]:
	case len(places) > 1:
		n.repeated[base] = true
		n.d.Errorf(basePos, diag.DuplicateName, "%s stands more than once in %s; number its occurrences, as in %[3]s1 and %[3]s2",
			base, n.p, n.p.Symbols[places[0]].Name)
	case places == nil && n.p.Syntax == anywhere:
		n.d.Errorf(basePos, diag.UndefinedName, "%s is not the start symbol, and result sees no other", base).Suggestion = n.p.Names[0]
	case places == nil:
		n.d.Errorf(basePos, diag.UndefinedName, "%s does not stand in %s", base, n.p).Suggestion = n.nearestPlace(base)
	case !n.counts:
		return model.Occurrence{Place: places[0], Attribute: &model.Attribute{Name: name}}, true
	default:
		a := n.attribute(n.p.Symbols[places[0]], name, namePos)
		return model.Occurrence{Place: places[0], Attribute: a}, a != nil
	}
	return model.Occurrence{Place: anywhere}, false
}

// nearestPlace suggests a name in the production, above all the same with another number.
func (n *namer) nearestPlace(base string) string {
	for _, name := range slices.Backward(n.p.Names) {
		if stem(name) == stem(base) {
			return name
		}
	}
	return n.nearest(base, func() []string { return n.p.Names })
}
