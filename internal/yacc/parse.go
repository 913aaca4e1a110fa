package yacc

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
)

// maxProblems ends the reading of a file that is no grammar at all.
const maxProblems = 20

// parser is a recursive-descent parser of the declarations and the rules.
type parser struct {
	*grammar
	index    map[key]*symbol
	tokens   []token // those not yet read; the last is endOfFile
	problems *diag.List
	midrules int
	first    *symbol // the first left side
}

// parse reads a file as Bison does. If that fails, or the file is for goyacc,
// its code is taken to have the quotes of the extended dialect.
func parse(source *diag.Source) (*grammar, diag.List) {
	if !goPackage().MatchString(source.Content) {
		if g, problems := parseAs(source, plainC); !problems.HasErrors() {
			return g, nil
		}
	}
	return parseAs(source, extended)
}

// parseAs returns the grammar with its aliases resolved, or else the mistakes in it.
func parseAs(source *diag.Source, dialect dialect) (*grammar, diag.List) {
	var problems diag.List
	tokens, epilogue := scan(source, dialect, &problems)
	if problems.HasErrors() {
		return nil, problems
	}
	if !slices.ContainsFunc(tokens, func(t token) bool { return t.kind == separator }) {
		problems.Errorf(source.Span(0, 0), diag.RuleSyntax, "this is no yacc grammar: it has no %%%% before its rules")
		return nil, problems
	}
	p := parser{grammar: &grammar{}, index: map[key]*symbol{}, tokens: tokens, problems: &problems}
	// Declarations may stand between the rules too, and no leftSide comes before the %%.
	for p.peek().kind != endOfFile && len(problems) < maxProblems {
		switch p.peek().kind {
		case separator:
			p.take()
		case leftSide:
			p.alternatives()
		default:
			p.declaration()
		}
	}
	if epilogue {
		p.dropped.add("the code after the rules")
	}
	if len(p.rules) == 0 && !problems.HasErrors() {
		problems.Errorf(p.peek().pos, diag.RuleSyntax, "the grammar has no rules")
	}
	if problems.HasErrors() {
		return nil, problems
	}
	p.start = cmp.Or(p.start, p.first)
	p.resolveAliases()
	p.check(&problems)
	return p.grammar, problems
}

func (p *parser) peek() token { return p.tokens[0] }

func (p *parser) take() token {
	t := p.tokens[0]
	if t.kind != endOfFile {
		p.tokens = p.tokens[1:]
	}
	return t
}

// symbol returns the symbol that a token names, and makes it at its first
// mention. Bison itself defines the tokens error (or YYerror), YYUNDEF and YYEOF.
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
		p.index[k] = s
		p.symbols = append(p.symbols, s)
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

// declaration reads a directive with its arguments, or a prologue. What has no
// bearing on the language is noted as dropped.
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
	case "nterm":
		p.declareNonterminals(arguments)
	case "start":
		p.declareStart(t, arguments)
	case "glr-parser", "nondeterministic-parser":
		p.glr = true
	case "default-prec", "no-default-prec":
		p.noDefaultPrec = name == "no-default-prec"
	case "define":
		p.define(t, arguments)
	default:
		p.dropped.add(t.text)
	}
}

func (p *parser) declareStart(directive token, arguments []token) {
	if len(arguments) == 0 || arguments[0].kind != identifier {
		p.problems.Errorf(directive.pos, diag.RuleSyntax, "%%start needs the name of a nonterminal")
		return
	}
	if len(arguments) > 1 || p.start != nil {
		p.dropped.add("every start symbol but the first")
	}
	if p.start == nil {
		p.start = p.symbol(arguments[0])
	}
}

// define reads %define. Of its variables, only lr.type can change the language.
func (p *parser) define(directive token, arguments []token) {
	if len(arguments) < 2 || arguments[0].text != "lr.type" {
		p.dropped.add(directive.text)
		return
	}
	// The value may be a word, a string, or code in braces.
	switch value := arguments[1]; strings.Trim(value.text, "{} \t\n") {
	case "lalr":
	case "ielr", "canonical-lr", "canonical_lr":
		p.canonical = true
	default:
		p.problems.Errorf(value.pos, diag.BadValue, "lr.type must be lalr, ielr or canonical-lr, not %q", value.text)
	}
}

// declareTokens reads entries of the form NAME [number] ["alias"].
func (p *parser) declareTokens(arguments []token) {
	var last *symbol // the token that a number or an alias would belong to
	for _, t := range arguments {
		switch {
		case t.kind == quoted && last != nil:
			// Where a string or a token is paired twice, the first pairing holds.
			if alias := p.symbol(t); alias.aliasOf == nil && last.alias == "" {
				alias.aliasOf = last
				last.alias = t.text
			}
			last = nil
		case t.isSymbol():
			last = p.symbol(t)
			last.isToken = true
		case t.isZero() && last != nil:
			last.isEnd = true
		}
	}
}

func (p *parser) declareNonterminals(arguments []token) {
	for _, t := range arguments {
		if t.kind == identifier {
			p.symbol(t).isNonterminal = true
		}
	}
}

// declareLevel reads entries of the form TOKEN [number].
func (p *parser) declareLevel(associativity string, arguments []token) {
	var symbols []*symbol
	for _, t := range arguments {
		switch {
		case t.isSymbol():
			s := p.symbol(t)
			s.isToken = true
			symbols = append(symbols, s)
		case t.isZero() && len(symbols) > 0:
			symbols[len(symbols)-1].isEnd = true
		}
	}
	p.levels = append(p.levels, level{associativity, symbols})
}

// alternatives reads the rules of one left side.
func (p *parser) alternatives() {
	opener := p.take() // the left side, or the bar before the alternative in hand
	left := p.symbol(opener)
	left.hasRules = true
	if p.first == nil {
		p.first = left
	}
	for {
		p.alternative(left, opener.pos)
		for p.peek().is(mark, ";") {
			p.take()
		}
		if !p.peek().is(mark, "|") {
			return
		}
		opener = p.take()
	}
}

// alternative reads one right side, up to the first token that cannot be part of it.
func (p *parser) alternative(left *symbol, pos diag.Pos) {
	r := rule{left: left, pos: pos}
	acted := false // an action has been read, and nothing after it
	for {
		t := p.peek()
		if acted && (t.isSymbol() || t.kind == code) {
			r.right = append(r.right, p.midrule(t.pos))
			acted = false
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
			p.take()
			if !p.peek().isSymbol() {
				p.problems.Errorf(t.pos, diag.RuleSyntax, "%%prec needs a token")
				continue
			}
			r.prec = p.symbol(p.peek())
			r.prec.isToken = true
		case t.is(directive, "%dprec"), t.is(directive, "%merge"), t.is(directive, "%expect"), t.is(directive, "%expect-rr"):
			p.dropped.add(p.take().text)
			if p.peek().kind != number {
				continue // %merge has a tag, which the next round passes over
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
	s := p.newNonterminal(fmt.Sprintf("midrule_%d", p.midrules), pos)
	p.rules = append(p.rules, rule{left: s})
	return s
}
