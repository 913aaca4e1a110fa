package read

import (
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
)

// ruleReader reads the rules of one production, and resolves the names in them.
type ruleReader struct {
	*reader
	p        *model.Production
	places   map[string][]int // by the name of a symbol, as the production writes it
	repeated map[string]bool  // the names reported as standing in several places
	// counts is false for a useless production, whose mentions make no attribute exist.
	counts bool
}

func (r *reader) newRuleReader(p *model.Production, counts bool) *ruleReader {
	n := &ruleReader{reader: r, p: p, places: map[string][]int{}, repeated: map[string]bool{}, counts: counts}
	for place, name := range p.Names {
		n.places[name] = append(n.places[name], place)
	}
	return n
}

// readRules adds the rules and conditions under a production's key to it.
func (r *reader) readRules(p *model.Production, node *spec.Node) {
	if node.IsEmpty() || isYAMLNull(node) {
		return
	}
	n := r.newRuleReader(p, r.counts(p))
	for _, item := range ruleTexts(node) {
		text, ok := item.AsExpression("a rule", r.d)
		if !ok {
			r.doubts[place{p, anywhere}] = true
			continue
		}
		parser := expr.NewParser(unbracketed(text), expr.Attributes, r.d, p.Names...)
		for !parser.AtEnd() {
			if !parser.Accept(";") && !parser.Accept(",") {
				n.statement(parser)
			}
		}
	}
}

func isYAMLNull(node *spec.Node) bool {
	return node.Style == spec.Plain && (node.Text.String() == "~" || node.Text.String() == "null")
}

// ruleTexts returns the nodes that are each read as one text of rules: the items
// of a list, or else the node itself. A list in brackets and without quotes is one
// text, since YAML has also split [S.v = f(1, 2)] at the rule's own comma.
func ruleTexts(node *spec.Node) []*spec.Node {
	_, bracketed := node.Bracketed()
	hasQuotes := slices.ContainsFunc(node.Items, func(item *spec.Node) bool { return item.Style != spec.Plain })
	if node.Shape == spec.List && (!bracketed || hasQuotes) {
		return node.Items
	}
	return []*spec.Node{node}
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

func isAssignment(t expr.Token) bool { return t.Is("=") || t.Is(":=") || t.Is("←") }

// statement reads a rule or a condition. After a mistake it goes on at the next one.
func (n *ruleReader) statement(p *expr.Parser) {
	start := p.Mark()
	if startsCondition(p) {
		n.condition(p)
	} else {
		n.rule(p)
	}
	expectEndOfStatement(p)
	if !p.Failed() {
		return
	}
	n.doubts[place{n.p, anywhere}] = true

	// Panic-mode recovery: skip at least one token, up to a statement that starts
	// a line or follows a semicolon.
	failedAt := p.Mark()
	p.Recover()
	p.Reset(max(failedAt, start+1))
	afterSemicolon := false
	for !p.AtEnd() {
		if (afterSemicolon || p.Peek().StartsLine) && startsStatement(p) {
			return
		}
		afterSemicolon = p.Next().Is(";")
	}
}

// expectEndOfStatement reports a mistake unless a separator, a new line or the end comes next.
func expectEndOfStatement(p *expr.Parser) {
	next := p.Peek()
	if p.AtEnd() || next.StartsLine || next.Is(";") || next.Is(",") && followsComma(p) {
		return
	}
	if startsStatement(p) {
		p.Errorf(next.Pos, "a new rule starts here; put ; or a line break before it")
	} else {
		p.Unexpected("an operator or the end of the rule")
	}
}

func (n *ruleReader) condition(p *expr.Parser) {
	c := &model.Condition{Pos: p.Next().Pos}
	c.Test = n.expression(p)
	if p.Accept("else") {
		message := n.expression(p)
		c.Message = &message
	}
	n.p.Conditions = append(n.p.Conditions, c)
}

// rule reads "symbol.attribute = expression".
func (n *ruleReader) rule(p *expr.Parser) {
	if !p.Peek().IsName() || !p.PeekAt(1).Is(".") || p.PeekAt(2).Kind != expr.Word {
		p.Unexpected("a rule such as " + n.p.Names[0] + ".v = 1, or a condition,")
		return
	}
	start := p.Mark()
	symbol := p.Next()
	p.Next() // the dot
	afterDot := p.Mark()
	p.Next()
	attribute := p.Since(afterDot) // as it was typed, for a token has its plain spelling
	pos := p.Since(start).Pos()
	if !isAssignment(p.Peek()) {
		p.Unexpected("'='")
		return
	}
	p.Next()
	target, resolved := n.occurrence(symbol.Text, symbol.Pos, attribute.String(), attribute.Pos())
	formula := n.expression(p) // even for a wrong target, to find its mistakes
	if !resolved {
		n.doubts[place{n.p, target.Place}] = true
		return
	}
	n.p.Rules = append(n.p.Rules, &model.Rule{Formula: formula, Target: target, Pos: pos})
	if n.counts {
		f := &n.facts[target.Attribute.ID]
		f.rules = append(f.rules, site{place{n.p, target.Place}, pos})
	}
}

func (n *ruleReader) expression(p *expr.Parser) model.Formula {
	mark := p.Mark()
	e := p.Expr()
	return n.formula(p.Since(mark), e)
}
