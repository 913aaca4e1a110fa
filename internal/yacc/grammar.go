package yacc

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/diag"
)

// A key is a symbol as it is written. 'a', "a" and a are three symbols. A
// symbol that the import makes up has the kind madeUp.
type key struct {
	kind kind
	text string
}

// symbol is a token or a nonterminal.
type symbol struct {
	key
	pos           diag.Pos // of its first mention
	alias         string   // for a token: the string that also stands for it
	aliasOf       *symbol  // for such a string: the token
	isToken       bool
	isEnd         bool // it has token number 0, and so is the end of the input
	isNonterminal bool // it is declared by %nterm
	hasRules      bool
	used          bool // it is the start symbol, or stands on a right side
	ranked        bool // it has a precedence

	// These are set by spell.
	written string // in the spec's productions
	pattern string // under tokens; empty for a literal
}

// isTyped reports a token that goes under the key tokens: it is no literal, and a program may have it.
func (s *symbol) isTyped() bool { return s.pattern != "" && (s.used || !s.ranked && !s.isEnd) }

// resolved returns the token for an alias, and any other symbol itself.
func (s *symbol) resolved() *symbol {
	if s.aliasOf != nil {
		return s.aliasOf
	}
	return s
}

// rule is one alternative of a nonterminal.
type rule struct {
	left  *symbol
	right []*symbol
	prec  *symbol  // the argument of %prec, or nil
	pos   diag.Pos // zero for a rule that the import makes up
}

// level is one declaration of precedence, such as %left '+' '-'.
type level struct {
	associativity string
	symbols       []*symbol
}

// grammar is what a yacc file says about its language.
type grammar struct {
	symbols       []*symbol // in the order of their first mentions
	levels        []level   // loosest first
	rules         []rule
	start         *symbol
	glr           bool // %glr-parser: conflicts are not settled
	canonical     bool // lr.type is ielr or canonical-lr, which accept the same language
	noDefaultPrec bool // %no-default-prec: only %prec gives a rule a level
	endSplit      bool // removeEnd has given some nonterminal a second form
	dropped       tally
}

// newNonterminal adds a nonterminal that the file does not have.
func (g *grammar) newNonterminal(name string, pos diag.Pos) *symbol {
	s := &symbol{key: key{madeUp, name}, pos: pos, hasRules: true}
	g.symbols = append(g.symbols, s)
	return s
}

// resolveAliases puts each token in the place of its alias, and marks the symbols that are used.
func (g *grammar) resolveAliases() {
	g.start.used = true
	for i, r := range g.rules {
		for j, s := range r.right {
			r.right[j] = s.resolved()
			r.right[j].used = true
		}
		if r.prec != nil {
			g.rules[i].prec = r.prec.resolved()
		}
	}
	for _, l := range g.levels {
		for i, s := range l.symbols {
			l.symbols[i] = s.resolved()
		}
	}
}

// check reports the uses of symbols that Bison would refuse, and marks the tokens that have a precedence.
func (g *grammar) check(problems *diag.List) {
	for _, l := range g.levels {
		for _, s := range l.symbols {
			if s.ranked {
				problems.Errorf(s.pos, diag.DuplicateName, "%s is given a precedence twice", s.text)
			}
			s.ranked = true
		}
	}
	for _, s := range g.symbols {
		switch {
		case s.isToken && s.hasRules:
			problems.Errorf(s.pos, diag.DuplicateName, "%s is a token, so it cannot have rules", s.text)
		case s.isToken && s.isNonterminal:
			problems.Errorf(s.pos, diag.DuplicateName, "%s is declared both as a token and as a nonterminal", s.text)
		case s == g.start && !s.hasRules:
			problems.Errorf(s.pos, diag.UndefinedName, "the start symbol %s has no rules", s.text)
		case !s.isToken && !s.isNonterminal && !s.hasRules:
			problems.Errorf(s.pos, diag.UndefinedName, "%s has no rules and is not declared as a token", s.text)
		}
	}
}

// defineRuleless gives A -> A to each nonterminal that is used but only
// declared. In a spec every nonterminal needs a production, and this one
// derives no text, just as none would.
func (g *grammar) defineRuleless() {
	for _, s := range g.symbols {
		if s.isNonterminal && s.used && !s.hasRules {
			g.rules = append(g.rules, rule{left: s, right: []*symbol{s}})
		}
	}
}

// settlePrecedence rewrites %prec for a spec, where its token must have a level
// and every other rule has the level of its last token. A rule that must have
// no level, although its last token has one, gets %prec of a made-up token.
func (g *grammar) settlePrecedence() {
	none := &symbol{key: key{madeUp, "NO_PRECEDENCE"}, isToken: true}
	for i := range g.rules {
		r := &g.rules[i]
		takesDefault := r.prec == nil && !g.noDefaultPrec
		if takesDefault || r.prec != nil && r.prec.ranked {
			continue
		}
		// What is left has no level: its %prec names a token without one, or %no-default-prec holds.
		r.prec = nil
		if last := r.lastToken(); last != nil && last.ranked {
			r.prec = none
			none.used = true
		}
	}
	if none.used {
		g.symbols = append(g.symbols, none)
	}
}

func (r *rule) lastToken() *symbol {
	for _, s := range slices.Backward(r.right) {
		if s.isToken {
			return s
		}
	}
	return nil
}

// A tally counts things in the order in which they first come.
type tally struct {
	names  []string
	counts map[string]int
}

func (t *tally) add(name string) {
	if t.counts == nil {
		t.counts = map[string]int{}
	}
	if t.counts[name] == 0 {
		t.names = append(t.names, name)
	}
	t.counts[name]++
}

func (t *tally) list() []string {
	list := slices.Clone(t.names)
	for i, name := range list {
		if t.counts[name] > 1 {
			list[i] = fmt.Sprintf("%s (%d)", name, t.counts[name])
		}
	}
	return list
}
