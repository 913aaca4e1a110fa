package yacc

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/diag"
)

// maxProblems ends the reading of a file that is no grammar at all.
const maxProblems = 20

// A key is a symbol as it is written. 'a', "a" and a are three symbols.
type key struct {
	kind kind
	text string
}

type symbol struct {
	key
	pos      diag.Pos
	alias    string
	same     *symbol // for a string: the token of which it is the alias
	isToken  bool
	isEnd    bool // token number 0
	hasRules bool
	used     bool // on a right side
	ranked   bool // has a precedence

	written string // in the spec's productions
	pattern string // under tokens; empty for a literal
}

func (s *symbol) resolved() *symbol {
	if s.same != nil {
		return s.same
	}
	return s
}

type rule struct {
	left, prec *symbol
	right      []*symbol
}

type level struct {
	associativity string
	symbols       []*symbol
}

type grammar struct {
	symbols       []*symbol
	index         map[key]*symbol
	levels        []level
	rules         []rule
	start         *symbol
	glr           bool
	noDefaultPrec bool
	dropped       tally
}

type parser struct {
	*grammar
	tokens   []token
	problems *diag.List
	midrules int
	first    *symbol // the first left side
}

func parse(source *diag.Source, problems *diag.List) *grammar {
	tokens, epilogue := scan(source, problems)
	p := parser{grammar: &grammar{index: map[key]*symbol{}}, tokens: tokens, problems: problems}
	if problems.HasErrors() {
		return nil
	}
	for p.peek().kind != separator && p.peek().kind != endOfFile && len(*problems) < maxProblems {
		p.declaration()
	}
	if t := p.take(); t.kind == endOfFile {
		*problems = nil
		problems.Errorf(source.Span(0, 0), diag.RuleSyntax, "this is no yacc grammar: it has no %%%% before its rules")
		return nil
	}
	for p.peek().kind != endOfFile && len(*problems) < maxProblems {
		if p.peek().kind == leftSide {
			p.alternatives()
		} else {
			p.declaration()
		}
	}
	if epilogue {
		p.dropped.add("the code after the rules")
	}
	if !problems.HasErrors() {
		p.checkSymbols()
	}
	return p.grammar
}

func (p *parser) peek() token { return p.tokens[0] }

func (p *parser) take() token {
	t := p.tokens[0]
	if t.kind != endOfFile {
		p.tokens = p.tokens[1:]
	}
	return t
}

func (p *parser) symbol(t token) *symbol {
	k := key{t.kind, t.text}
	if k.kind == leftSide {
		k.kind = identifier
	}
	if k == (key{identifier, "YYerror"}) {
		k.text = "error"
	}
	if p.index[k] == nil {
		s := &symbol{key: k, pos: t.pos, isEnd: k == key{identifier, "YYEOF"}}
		s.isToken = k.kind != identifier || k.text == "error" || k.text == "YYUNDEF" || s.isEnd
		p.index[k], p.symbols = s, append(p.symbols, s)
	}
	return p.index[k]
}

// arguments takes what belongs to a directive.
func (p *parser) arguments() (arguments []token) {
	for {
		switch t := p.peek(); {
		case t.kind == directive, t.kind == separator, t.kind == prologue, t.kind == leftSide, t.kind == endOfFile, t.is(mark, ";"):
			return arguments
		}
		arguments = append(arguments, p.take())
	}
}

func (p *parser) declaration() {
	t := p.take()
	switch {
	case t.is(mark, ";"):
		return
	case t.kind == prologue:
		p.dropped.add("code in %{ %}")
		return
	}
	arguments := p.arguments()
	if t.kind != directive {
		p.problems.Errorf(t.pos, diag.RuleSyntax, "expected a declaration such as %%token, or after %%%% a rule such as a: b c;")
		return
	}
	switch name := strings.ReplaceAll(t.text[1:], "_", "-"); name {
	case "token", "term":
		p.declareTokens(arguments)
	case "left", "right", "nonassoc", "precedence":
		p.declareLevel(name, arguments)
	case "binary":
		p.declareLevel("nonassoc", arguments)
	case "start":
		if len(arguments) == 0 || arguments[0].kind != identifier {
			p.problems.Errorf(t.pos, diag.RuleSyntax, "%%start needs the name of a nonterminal")
			return
		}
		if len(arguments) > 1 || p.start != nil {
			p.dropped.add("every start symbol but the first")
		}
		if p.start == nil {
			p.start = p.symbol(arguments[0])
		}
	case "glr-parser":
		p.glr = true
	case "default-prec", "no-default-prec":
		p.noDefaultPrec = name == "no-default-prec"
	default:
		if name == "define" && len(arguments) > 0 && strings.HasPrefix(arguments[0].text, "lr.") {
			t.text += " " + arguments[0].text // it changes the tables, so it is worth naming
		}
		p.dropped.add(t.text)
	}
}

func (p *parser) declareTokens(arguments []token) {
	var last *symbol
	for _, t := range arguments {
		switch {
		case t.kind == quoted && last != nil:
			if alias := p.symbol(t); alias.same == nil && last.alias == "" {
				alias.same, last.alias = last, t.text
			}
			last = nil
		case t.isSymbol():
			last = p.symbol(t)
			last.isToken = true
		case t.kind == number && last != nil:
			n, err := strconv.ParseInt(t.text, 0, 64)
			last.isEnd = err == nil && n == 0
		}
	}
}

func (p *parser) declareLevel(associativity string, arguments []token) {
	l := level{associativity: associativity}
	for _, t := range arguments {
		if t.isSymbol() {
			l.symbols = append(l.symbols, p.symbol(t))
			p.symbol(t).isToken = true
		}
	}
	p.levels = append(p.levels, l)
}

// alternatives reads the rules of one left side.
func (p *parser) alternatives() {
	left := p.symbol(p.take())
	if left.hasRules = true; p.first == nil {
		p.first = left
	}
	for {
		p.alternative(left)
		for p.peek().is(mark, ";") {
			p.take()
		}
		if !p.peek().is(mark, "|") {
			return
		}
		p.take()
	}
}

func (p *parser) alternative(left *symbol) {
	r := rule{left: left}
	acted := false // an action has been read, and nothing after it
	for {
		t := p.peek()
		if acted && (t.isSymbol() || t.kind == code) {
			r.right, acted = append(r.right, p.midrule(t.pos)), false
		}
		switch {
		case t.isSymbol():
			r.right = append(r.right, p.symbol(t))
		case t.kind == code:
			acted = true
			p.dropped.add("actions")
		case t.kind == reference:
			p.dropped.add("named references")
		case t.kind == tag, t.is(mark, "="), t.is(mark, ","), t.is(directive, "%empty"):
		case t.is(directive, "%prec"):
			if p.take(); !p.peek().isSymbol() {
				p.problems.Errorf(t.pos, diag.RuleSyntax, "%%prec needs a token")
				continue
			}
			r.prec = p.symbol(p.peek())
			r.prec.isToken = true
		case t.is(directive, "%dprec"), t.is(directive, "%merge"), t.is(directive, "%expect"), t.is(directive, "%expect-rr"):
			p.dropped.add(p.take().text)
			if p.peek().kind != number {
				continue
			}
		default:
			p.rules = append(p.rules, r)
			return
		}
		p.take()
	}
}

// midrule returns a new nonterminal with an empty rule, which comes before the rule that holds it.
func (p *parser) midrule(pos diag.Pos) *symbol {
	p.midrules++
	s := &symbol{key: key{code, fmt.Sprintf("midrule_%d", p.midrules)}, pos: pos, hasRules: true}
	p.symbols, p.rules = append(p.symbols, s), append(p.rules, rule{left: s})
	return s
}

// checkSymbols puts tokens in place of their aliases, and reports what Bison would refuse.
func (p *parser) checkSymbols() {
	if len(p.rules) == 0 {
		p.problems.Errorf(p.peek().pos, diag.RuleSyntax, "the grammar has no rules")
		return
	}
	if p.start == nil {
		p.start = p.first
	}
	p.start.used = true
	for i, r := range p.rules {
		for j, s := range r.right {
			r.right[j] = s.resolved()
			r.right[j].used = true
		}
		if r.prec != nil {
			p.rules[i].prec = r.prec.resolved()
		}
	}
	for _, l := range p.levels {
		for i, s := range l.symbols {
			if l.symbols[i] = s.resolved(); l.symbols[i].ranked {
				p.problems.Errorf(s.pos, diag.DuplicateName, "%s is given a precedence twice", s.text)
			}
			l.symbols[i].ranked = true
		}
	}
	for _, s := range p.symbols {
		switch {
		case s.isToken && s.hasRules:
			p.problems.Errorf(s.pos, diag.DuplicateName, "%s is a token, so it cannot have rules", s.text)
		case s == p.start && !s.hasRules:
			p.problems.Errorf(s.pos, diag.UndefinedName, "the start symbol %s has no rules", s.text)
		case !s.isToken && !s.hasRules:
			p.problems.Errorf(s.pos, diag.UndefinedName, "%s has no rules and is not declared as a token", s.text)
		case s.isEnd && s.used:
			p.dropped.add("that " + s.text + " is the end of the input")
		}
	}
}
