package concrete

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/cfg/lexkeys"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

const (
	// maxSetBits bounds terminals times nonterminals, the size of FIRST and of
	// FOLLOW. PostgreSQL's grammar has a thousandth of it.
	maxSetBits = 500_000_000
)

// Options says how the kinds of spec differ.
type Options struct {
	// Attributed lets productions be a mapping from each production to its
	// rules, and allows only one symbol on the left.
	Attributed bool
	// Resolve, if not nil, gives the symbol that a written name stands for. It
	// is not asked about the names of tokens. isSymbol reports whether a name is
	// a token's, or is written just so in some production.
	Resolve func(name string, isSymbol func(string) bool) string
	// Yacc reads a yacc file under the key source. It is yacc.Keys, whose package imports this one.
	Yacc func(*diag.Source, *diag.List) *spec.Node
}

// A reader fills a Syntax from the keys of a spec.
type reader struct {
	*Syntax
	file    *spec.File
	options Options

	drafts           []draft
	spoilt           []*ebnf.Expr    // the names in productions that could not be read
	written          map[string]bool // the names in all productions, once resolve has needed them
	fromSource       map[string]bool // the names in the files under source
	hasSource        bool
	sourceLost       bool // one of those files could not be read at all
	yaccProductions  *spec.Node
	longestToken     int // the length of the longest name under tokens
	literals         map[string]cfg.Symbol
	markers          map[string]*marker
	precedenceSpoilt bool
	symbolSuggester  diag.Suggester
	markerSuggester  diag.Suggester
	keys             *lexkeys.Reader
}

// Read reads the keys productions, start, tokens, skip, precedence and prefer.
// Their mistakes come out of Check.
func Read(file *spec.File, o Options) *Syntax {
	s := &Syntax{
		Grammar:      cfg.New(),
		tokens:       map[string]cfg.Symbol{},
		nonterminals: map[string]cfg.Symbol{},
		symbols:      map[*ebnf.Expr]cfg.Symbol{},
		ranked:       map[cfg.Symbol]bool{},
	}
	r := reader{Syntax: s, file: file, options: o, literals: map[string]cfg.Symbol{}, markers: map[string]*marker{}, fromSource: map[string]bool{}}
	r.readSource()
	r.readTokens()
	r.readSkip()
	r.readPrefer()
	r.readTables()
	for name := range r.tokens {
		r.longestToken = max(r.longestToken, len(name))
	}
	r.readProductions()
	if r.published == nil { // a published grammar is mutated before its terminals are found
		r.mutate()
	}
	r.dropBadLeftSides()
	r.defineNonterminals()
	r.resolveSymbols()
	r.resolveCommon()
	r.mergeRepeats()
	before := len(r.problems)
	r.readStart()
	r.readEntries()
	s.usefulUnknown = s.usefulUnknown || len(r.problems) > before || len(r.drafts) == 0
	r.readPrecedence()
	r.addProductions()
	r.finishSource()
	if bits := len(s.Grammar.Terminals) * len(s.Grammar.Nonterminals); bits > maxSetBits {
		r.problems.Errorf(file.Pos, diag.Limit, "%v", limit.Reached("the size of a grammar", maxSetBits, "tokens times nonterminals"))
		s.usefulUnknown = true
	}
	r.finishTokens()
	s.Broken = s.problems.HasErrors()
	if !s.Broken {
		r.checkMarkers()
	}
	s.prepare()
	return s
}

// resolve returns the name of the symbol that a written name stands for.
func (r *reader) resolve(name string) string {
	if r.published != nil {
		if def := r.published.Lookup(name); def != nil {
			return def.Name.Text
		}
	}
	if _, isToken := r.tokens[name]; isToken || r.fromSource[name] || r.options.Resolve == nil {
		return name
	}
	if r.written == nil {
		r.written = map[string]bool{}
		seen := map[*ebnf.Expr]bool{}
		for _, d := range r.drafts {
			for _, e := range d.symbols(seen) {
				r.written[e.Text] = r.written[e.Text] || e.Kind == ebnf.Symbol
			}
		}
		for _, e := range r.spoilt {
			r.written[e.Text] = true
		}
	}
	return r.options.Resolve(name, func(name string) bool {
		_, isToken := r.tokens[name]
		return isToken || r.written[name]
	})
}

// dropBadLeftSides reports and leaves out the productions whose left sides are not allowed.
func (r *reader) dropBadLeftSides() {
	r.drafts = slices.DeleteFunc(r.drafts, func(d draft) bool {
		first := d.left[0]
		_, isToken := r.tokens[r.resolve(first.Text)]
		spoilt := 1 // the symbols from this one on
		switch {
		case len(d.left) > 1 && r.options.Attributed:
			r.problems.Errorf(d.left[1].Pos, diag.RuleSyntax, "an attribute grammar is context-free: a production has one symbol on the left")
			spoilt = 0
		case len(d.left) > 1:
			return false
		case first.Kind == ebnf.Literal:
			r.problems.Errorf(first.Pos, diag.RuleSyntax, "a literal cannot be the whole left side")
		case isToken:
			r.problems.Errorf(first.Pos, diag.DuplicateName, "%s is a token, so it cannot have productions", r.resolve(first.Text))
		default:
			return false
		}
		r.giveUp(d.symbols(map[*ebnf.Expr]bool{})[spoilt:])
		return true
	})
}

// defineNonterminals makes a nonterminal of every name that is not a token, and
// that is on a left side or in a production that could not be read.
func (r *reader) defineNonterminals() {
	define := func(symbols []*ebnf.Expr) {
		for _, e := range symbols {
			name := r.resolve(e.Text)
			_, isMadeUp := r.symbols[e]
			if _, known := r.Lookup(name); !known && !isMadeUp && e.Kind == ebnf.Symbol {
				r.nonterminals[name] = r.Grammar.AddNonterminal(name, e.Pos)
			}
		}
	}
	for _, d := range r.drafts {
		define(d.left)
	}
	define(r.spoilt)
	for _, e := range r.spoilt {
		r.excuse(r.resolve(e.Text))
	}
	r.defined = len(r.Grammar.Nonterminals)
}

// resolveSymbols finds the symbol of each name and literal. A literal becomes a terminal at its first use.
func (r *reader) resolveSymbols() {
	seen := map[*ebnf.Expr]bool{}
	for _, d := range r.drafts {
		for _, e := range d.symbols(seen) {
			switch _, isMadeUp := r.symbols[e]; {
			case isMadeUp:
			case e.Kind == ebnf.Symbol:
				r.symbols[e] = r.named(r.resolve(e.Text), e.Pos)
			default:
				r.symbols[e] = r.literal(e.Text, e.Pos)
			}
		}
	}
}

// resolveCommon finds the nonterminal of each key without an arrow, and drops a key that names none.
func (r *reader) resolveCommon() {
	r.Common = slices.DeleteFunc(r.Common, func(c Common) bool {
		symbol, exists := r.Lookup(r.resolve(c.Name.Text))
		switch {
		case !exists || !symbol.IsTerminal() && symbol.Index() >= r.defined:
			found := r.problems.Errorf(c.Name.Pos, diag.UndefinedName, "a key without an arrow has rules for the productions of a symbol, but %s has none", c.Name.Text)
			found.Suggestion = r.suggest(c.Name.Text)
		case symbol.IsTerminal():
			r.problems.Errorf(c.Name.Pos, diag.BadValue, "%s is a token, so it has no productions to give rules to", c.Name.Text)
		default:
			r.symbols[c.Name] = symbol
			return false
		}
		r.Partial = true
		return true
	})
}

// named returns the symbol of a name. One that is undefined is reported at its first use.
func (r *reader) named(name string, pos diag.Pos) cfg.Symbol {
	if s, ok := r.Lookup(name); ok {
		return s
	}
	meant := r.suggest(name)
	symbol := r.Grammar.AddNonterminal(name, pos)
	if r.fromSource[name] {
		if r.published != nil {
			r.published.undefined[symbol] = len(r.problems)
		}
		r.undefinedRule(name, pos).Suggestion = meant
	} else if _, isLayout := layoutTokens[name]; isLayout {
		r.problems.Errorf(pos, diag.UndefinedName, "%s has no production; the key layout: indent gives NEWLINE, INDENT and DEDENT, or else declare it under tokens", name)
	} else {
		r.problems.Errorf(pos, diag.UndefinedName, "%s has no production and is not under tokens; a word that stands for itself needs quotes: %s", name, Quote(name)).
			Suggestion = meant
	}
	r.nonterminals[name] = symbol
	r.excuse(name)
	r.excuse(meant)
	return symbol
}

// excuse spares a nonterminal the findings that would only follow from a mistake.
func (r *reader) excuse(name string) {
	if s, ok := r.nonterminals[name]; ok {
		r.excused = append(r.excused, s)
	}
}

// suggest returns the token or the defined nonterminal that a name may be a slip for.
func (r *reader) suggest(name string) string {
	return r.symbolSuggester.Nearest(name, func() []string {
		names := slices.Collect(maps.Keys(r.tokens))
		for _, n := range r.Grammar.Nonterminals[:r.defined] {
			names = append(names, n.Name)
		}
		return names
	})
}

// readStart sets the start symbol: the one under the key start, or else the first left side.
func (r *reader) readStart() {
	g := r.Grammar
	if r.defined == 0 {
		if !r.problems.HasErrors() && len(r.drafts) > 0 {
			r.problems.Errorf(r.drafts[0].pos, diag.BadValue, "no left side has a nonterminal that could be the start symbol")
		}
		g.Start = g.AddNonterminal("", r.file.Pos)
		return
	}
	g.Start = cfg.NonterminalAt(0)
	text, given := r.file.Root.Get("start").AsRules("start", &r.problems)
	if !given && r.published != nil {
		r.guessStart()
		return
	}
	if !given {
		if len(r.drafts) > 0 && len(r.file.Sources()) > 1 {
			first := spec.StartRule(r.file, r.drafts, func(d draft) diag.Pos { return d.pos }, r.mentionsLeftSide)
			if len(first.left) == 1 {
				g.Start = r.Symbol(first.left[0])
			}
		}
		r.usefulUnknown = r.usefulUnknown || r.firstIsSpoilt()
		if len(r.drafts) > 0 && len(r.drafts[0].left) > 1 && !r.Partial {
			r.problems.Errorf(r.drafts[0].pos, diag.MissingKey, "the first left side has several symbols, so the key start must name the start symbol")
		}
		return
	}
	if s, ok := r.startSymbol(text, &r.problems); ok {
		g.Start = s
	}
}

// mentionsLeftSide reports whether one production has the left side of another in it.
func (r *reader) mentionsLeftSide(d, other draft) bool {
	return slices.ContainsFunc(d.symbols(map[*ebnf.Expr]bool{}), func(e *ebnf.Expr) bool { return r.Symbol(e) == r.Symbol(other.left[0]) })
}

// firstIsSpoilt reports that the production which would give the start symbol could not be read.
func (r *reader) firstIsSpoilt() bool {
	return len(r.drafts) == 0 || slices.ContainsFunc(r.problems, func(d diag.Diagnostic) bool {
		return r.Partial && d.Severity == diag.Error && diag.Compare(d.Pos, r.drafts[0].pos) < 0
	})
}
