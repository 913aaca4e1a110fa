package read

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
)

// ruleReader reads the rules of one production, and resolves the names in them.
type ruleReader struct {
	*reader
	p        *model.Production
	places   map[string][]int       // by the name of a symbol, as the production writes it
	repeated map[string]bool        // for each name that has been used, whether it stands in several places at once
	lets     map[string]*model.Rule // by name
	defined  map[*model.Rule]bool   // the lets whose statements have been read
	absent   map[string]*model.Rule // the local names that stand for occurrences of other alternatives
	// counts is false for a useless production, whose mentions make no attribute exist.
	counts bool
	key    *key // the one whose rules are being read; empty for the result
}

// A key is the rules under one key of the productions, which its alternatives share.
type key struct {
	rules *spec.Node
	// symbol is set for a key without an arrow, whose rules call the left side so.
	symbol string
	names  map[string]bool // of the occurrences in any of the alternatives
	sorted []string        // the same in order, once they are asked for
	users  int             // how many alternatives have it
}

func (r *reader) newRuleReader(p *model.Production, counts bool) *ruleReader {
	return &ruleReader{
		reader: r, p: p, places: r.layouts[p].places, counts: counts, key: new(key),
		repeated: map[string]bool{},
		lets:     map[string]*model.Rule{},
		defined:  map[*model.Rule]bool{},
		absent:   map[string]*model.Rule{},
	}
}

// readAllRules gives each production the rules under its own keys, and those under its left side alone.
func (r *reader) readAllRules(productions []*model.Production) {
	keys := r.keysOf(productions)
	for _, p := range productions {
		for _, k := range keys[p] {
			k.users++
			for name := range r.layouts[p].places {
				k.names[name] = true
			}
		}
	}
	for _, p := range productions {
		r.newRuleReader(p, r.layouts[p].useful).read(keys[p])
	}
}

// keysOf returns the keys that have rules for each production: its own, and then those without an arrow.
func (r *reader) keysOf(productions []*model.Production) map[*model.Production][]*key {
	common := map[*model.Symbol][]*key{}
	for _, c := range r.Concrete.Common {
		s := r.g.Symbol(r.Concrete.Symbol(c.Name))
		common[s] = append(common[s], &key{rules: c.Rules, symbol: c.Name.Text, names: map[string]bool{c.Name.Text: true}})
	}
	// The left side is part of a key's identity, since a YAML alias may give the same rules to another symbol.
	type identity struct {
		left  *model.Symbol
		rules *spec.Node
	}
	own := map[identity]*key{}
	keys := map[*model.Production][]*key{}
	for i, p := range productions {
		for _, rules := range r.Concrete.Written[i].Rules {
			id := identity{p.Left(), rules}
			if own[id] == nil {
				own[id] = &key{rules: rules, names: map[string]bool{}}
			}
			keys[p] = append(keys[p], own[id])
		}
		keys[p] = append(keys[p], common[p.Left()]...)
	}
	return keys
}

// sortedNames returns the names of the occurrences in all the alternatives.
func (k *key) sortedNames() []string {
	if k.sorted == nil {
		k.sorted = slices.Sorted(maps.Keys(k.names))
	}
	return k.sorted
}

// read adds rules, lets and conditions to the production.
func (n *ruleReader) read(keys []*key) {
	type block struct {
		parser *expr.Parser
		key    *key
	}
	var blocks []block
	for _, k := range keys {
		for _, parser := range n.parsers(k.rules, k.sortedNames()) {
			blocks = append(blocks, block{parser, k})
		}
	}
	// The order of statements does not matter, so all lets are known before any is read.
	for _, b := range blocks {
		n.declareLets(b.parser)
	}
	for _, b := range blocks {
		n.key = b.key
		for !b.parser.AtEnd() {
			if !b.parser.Accept(";") && !b.parser.Accept(",") {
				n.statement(b.parser)
			}
		}
	}
	n.checkLets()
}

// parsers returns one for each text under a key. Names has those of the occurrences.
func (n *ruleReader) parsers(node *spec.Node, names []string) (parsers []*expr.Parser) {
	if node.IsEmpty() || isYAMLNull(node) {
		return nil
	}
	for _, item := range ruleTexts(node) {
		if text, ok := item.AsExpression("a rule", n.d); ok {
			parsers = append(parsers, expr.NewParser(unbracketed(text), expr.Attributes, n.d, names...))
		} else {
			n.doubts[place{n.p, anywhere}] = true
		}
	}
	return parsers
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
	return startsCondition(p) || startsLet(p) || p.Peek().Kind == expr.Word && p.PeekAt(1).Is(".") && isAssignment(p.PeekAt(3))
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
	switch {
	case startsCondition(p):
		n.condition(p)
	case p.Peek().Is("let") && !p.PeekAt(1).Is("."):
		n.let(p)
	case p.Peek().IsName() && isAssignment(p.PeekAt(1)):
		n.bareName(p)
	default:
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
	if next.Is("at") {
		p.Errorf(next.Pos, "at belongs to a condition, before its else: condition test at X else message")
	} else if startsStatement(p) {
		p.Errorf(next.Pos, "a new rule starts here; put ; or a line break before it")
	} else {
		p.Unexpected("an operator or the end of the rule")
	}
}

// condition reads "condition test at place else message".
func (n *ruleReader) condition(p *expr.Parser) {
	c := &model.Condition{Pos: p.Next().Pos}
	c.Test = n.expression(p)
	if p.Peek().Is("at") && !p.PeekAt(1).Is(".") {
		p.Next()
		at := n.conditionPlace(p)
		c.At = &at
	}
	if p.Accept("else") {
		message := n.expression(p)
		c.Message = &message
	}
	n.p.Conditions = append(n.p.Conditions, c)
	if !n.counts {
		return
	}
	// A condition that all alternatives of a symbol share is counted once.
	number, isNumbered := n.commonNumbers[c.Pos]
	if !isNumbered {
		number = n.writtenCount + len(n.Conditions)
		n.Conditions = append(n.Conditions, engine.Rule{Kind: engine.Condition, Pos: c.Pos, Text: n.p.OneLine().Condition(c)})
	}
	if n.key.symbol != "" {
		n.commonNumbers[c.Pos] = number
	}
	c.Number = number
}

// conditionPlace reads what follows "at": an occurrence, or else an expression for a place.
func (n *ruleReader) conditionPlace(p *expr.Parser) model.Formula {
	// A name such as stmt-list is several tokens, so take all up to the end of the clause.
	start := p.Mark()
	first := p.Peek()
	for !p.AtEnd() && !p.Peek().Is("else") && !p.Peek().Is(";") && !(p.Peek().Is(",") && followsComma(p)) {
		p.Next()
		if p.Peek().StartsLine {
			break
		}
	}
	if p.Mark() > start {
		written := p.Since(start)
		name := strings.TrimSuffix(strings.TrimPrefix(written.String(), "<"), ">")
		if p.Mark() == start+1 {
			name = cmp.Or(n.literalName(first), name)
		}
		if n.isOccurrence(name) {
			read, ok := n.readOf(name, written.Pos(), model.Phrase, written.Pos())
			if !ok {
				return model.Formula{Op: model.Absent}
			}
			return model.Formula{Reads: []model.Read{read}}
		}
	}
	p.Reset(start)
	return n.expression(p)
}

// literalName returns the name of the production's literal that a token spells, in whichever quotes, or "".
func (n *ruleReader) literalName(t expr.Token) string {
	text, isString := t.Value.AsString()
	for _, part := range n.p.Parts {
		if isString && part.Kind == ebnf.Literal && part.Text == text {
			return ownName(part)
		}
	}
	return ""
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
	if n.isElsewhere(symbol.Text) { // the rule is for the alternatives that have the symbol
		p.Expr()
		return
	}
	targets, resolved := n.occurrences(symbol.Text, symbol.Pos, attribute.String(), attribute.Pos(), defining)
	formula := n.expression(p) // even for a wrong target, to find its mistakes
	if !resolved {
		for _, target := range targets {
			n.doubts[place{n.p, target.Place}] = true
		}
		return
	}
	for _, target := range targets {
		n.p.Rules = append(n.p.Rules, &model.Rule{Formula: formula, Target: target, Pos: pos})
		if n.counts {
			f := n.factsOf(target.Attribute)
			f.rules = append(f.rules, site{place{n.p, target.Place}, pos})
		}
	}
}

func (n *ruleReader) expression(p *expr.Parser) model.Formula {
	mark := p.Mark()
	e := p.Expr()
	return n.formula(p.Since(mark), e)
}
