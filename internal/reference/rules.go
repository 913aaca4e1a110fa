package reference

import (
	"slices"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/cfg/concrete"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/engine"
)

// mostFurther bounds the further definitions of a name that get a link.
const mostFurther = 8

// worded has the kinds of expression that have text of their own in a rule.
var worded = []ebnf.Kind{ebnf.Named, ebnf.Symbol, ebnf.Literal, ebnf.Class, ebnf.Prose}

// addRules adds the rules of one sort, unless they are there. Each left side has one entry, wherever its rules stand.
func (c *chapterBuilder) addRules(sort engine.RuleSort) {
	s := c.section(string(sort))
	if len(s.Entries) > 0 {
		return
	}
	rules := slices.DeleteFunc(slices.Clone(c.outline.Rules), func(r engine.WrittenRule) bool { return r.Sort != sort })
	entries := map[string]*Entry{}
	for i, rule := range rules {
		e := entries[rule.Left.Text]
		if e == nil {
			e = c.addEntry(s, rule.Left.Text, rule.Pos)
			e.IsToken = sort == engine.LexicalRules
			if sort == engine.CoreRules {
				e.File = ""
			}
			e.Diagram = &ebnf.Expr{Kind: ebnf.Choice}
			e.Targets = map[*ebnf.Expr]*Entry{}
			entries[e.Name] = e
			c.names[e.Name] = append(c.names[e.Name], &name{entry: e, sort: phraseName})
		}
		c.addRule(e, rule)
		// The alternatives under one key share their attribute rules, which are shown after the last.
		for _, node := range rule.Bodies {
			isShared := i+1 < len(rules) && slices.Contains(rules[i+1].Bodies, node) && rules[i+1].Left.Text == e.Name
			if !node.IsEmpty() && !isShared {
				body := e.addPassage()
				body.IsBody = true
				c.addValue(body, node, scope{entry: e, language: attributeRules})
			}
		}
	}
}

// addRule adds one rule of syntax to the entry of its left side.
func (c *chapterBuilder) addRule(e *Entry, rule engine.WrittenRule) {
	p := e.addPassage()
	// Alternatives may share one written left side, which then counts for the first.
	if !c.leftSides[rule.Left.Pos] {
		c.leftSides[rule.Left.Pos] = true
		c.addPlace(rule.Left.Pos, p)
	}
	c.addPlace(rule.Pos, p)
	c.rules[rule.Pos] = p
	parts := []*ebnf.Expr{rule.Left}
	if rule.Right != nil {
		e.Diagram.Items = append(e.Diagram.Items, rule.Right)
		rule.Right.Walk(func(part *ebnf.Expr) bool {
			if len(part.Items) == 0 || part.Kind == ebnf.Symbol {
				c.addPlace(part.Pos, p)
			}
			if slices.Contains(worded, part.Kind) {
				parts = append(parts, part)
			}
			return part.Kind != ebnf.Symbol
		})
	}
	c.pending = append(c.pending, func() {
		p.Code = c.markParts(rule.Text, parts, nil, e)
	})
}

// markParts marks some names and literals in the text of a rule, where they stand
// in that order. The text between them links to an entry, if that is not nil.
func (c *chapterBuilder) markParts(text string, parts []*ebnf.Expr, between, user *Entry) (code Code) {
	addBetween := func(text string) {
		if text != "" {
			code = append(code, Span{Text: text, Target: between})
		}
	}
	for _, part := range parts {
		before, written, after := find(text, part)
		addBetween(before)
		text = after
		switch {
		case written == "":
		case part.Kind == ebnf.Symbol:
			code = append(code, c.markName(written, part, user)...)
		case part.Kind == ebnf.Named:
			addBetween(written)
		default:
			code = append(code, Span{Text: written, Role: Literal})
		}
	}
	addBetween(text)
	return code
}

// find cuts a text around the first way in which a part may be written there. If there is none, all of the text comes after.
func find(text string, part *ebnf.Expr) (before, written, after string) {
	spellings := []string{part.Spelling}
	switch {
	case part.Spelling != "":
	case part.Kind == ebnf.Literal:
		spellings = []string{concrete.Quote(part.Text), part.Text}
	case part.Kind == ebnf.Symbol || part.Kind == ebnf.Named:
		spellings = []string{part.Text}
	default:
		spellings = []string{part.String()}
	}
	for _, spelling := range spellings {
		if before, after, found := strings.Cut(text, spelling); found {
			return before, spelling, after
		}
	}
	return "", "", text
}

// markName links a name to its first definition, and adds a number for each further one.
func (c *chapterBuilder) markName(written string, e *ebnf.Expr, user *Entry) Code {
	var targets []*Entry
	for _, pos := range c.outline.Definitions[e] {
		if p := c.passageAt(pos); p != nil && !slices.Contains(targets, p.entry) {
			targets = append(targets, p.entry)
			c.noteUse(user, p.entry)
		}
	}
	if len(targets) > 0 {
		user.Targets[e] = targets[0]
	}
	code := c.markParts(written, e.Items, user.Targets[e], user)
	for i, span := range code {
		if span.Target != user.Targets[e] {
			code[i].Role = Inner
		}
	}
	if len(targets) == 0 {
		return code
	}
	further := targets[1:]
	first := 2
	if !slices.ContainsFunc(code, func(s Span) bool { return s.Target == targets[0] && strings.TrimSpace(s.Text) != "" }) {
		// The names within it have taken all of its text.
		further = targets
		first = 1
	}
	for i, target := range further[:min(len(further), mostFurther)] {
		code = append(code, Span{Text: strconv.Itoa(first + i), Role: Further, Target: target})
	}
	return code
}
