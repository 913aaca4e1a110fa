package concrete

import (
	"maps"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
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
}

// A reader fills a Syntax from the keys of a spec.
type reader struct {
	*Syntax
	file    *spec.File
	options Options

	drafts           []draft
	spoilt           []word          // the names in productions that could not be read
	written          map[string]bool // the names in all productions, once resolve has needed them
	literals         map[string]cfg.Symbol
	markers          map[string]*marker
	precedenceSpoilt bool
	symbolSuggester  diag.Suggester
	markerSuggester  diag.Suggester
}

// Read reads the keys productions, start, tokens, skip, precedence and prefer.
// Their mistakes come out of Check.
func Read(file *spec.File, o Options) *Syntax {
	s := &Syntax{
		Grammar:      cfg.New(),
		tokens:       map[string]cfg.Symbol{},
		nonterminals: map[string]cfg.Symbol{},
		ranked:       map[cfg.Symbol]bool{},
	}
	r := reader{Syntax: s, file: file, options: o, literals: map[string]cfg.Symbol{}, markers: map[string]*marker{}}
	r.readTokens()
	r.readSkip()
	r.readPrefer()
	r.readTables()
	r.readProductions()
	r.dropBadLeftSides()
	r.defineNonterminals()
	rewrites := make([]Rewrite, len(r.drafts))
	for i, d := range r.drafts {
		rewrites[i] = Rewrite{r.symbols(d.left), r.symbols(d.right), d.pos}
	}
	before := len(r.problems)
	r.readStart(rewrites)
	s.usefulUnknown = s.usefulUnknown || len(r.problems) > before || len(rewrites) == 0
	r.readPrecedence()
	r.addProductions(rewrites)
	if bits := len(s.Grammar.Terminals) * len(s.Grammar.Nonterminals); bits > maxSetBits {
		r.problems.Errorf(file.Pos, diag.Limit, "%v", limit.Reached("the size of a grammar", maxSetBits, "tokens times nonterminals"))
		s.usefulUnknown = true
	}
	s.Broken = s.problems.HasErrors()
	if !s.Broken {
		r.checkMarkers()
	}
	s.prepare()
	return s
}

// resolve returns the name of the symbol that a written name stands for.
func (r *reader) resolve(name string) string {
	if _, isToken := r.tokens[name]; isToken || r.options.Resolve == nil {
		return name
	}
	if r.written == nil {
		r.written = map[string]bool{}
		for _, d := range r.drafts {
			for _, w := range slices.Concat(d.left, d.right) {
				r.written[w.value] = r.written[w.value] || w.kind == nameWord
			}
		}
		for _, w := range r.spoilt {
			r.written[w.value] = true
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
		_, isToken := r.tokens[r.resolve(first.value)]
		switch {
		case len(d.left) > 1 && r.options.Attributed:
			r.spoil(slices.Concat(d.left, d.right), d.left[1], "an attribute grammar is context-free: a production has one symbol on the left")
		case len(d.left) > 1:
			return false
		case first.kind == literalWord:
			r.spoil(d.right, first, "a literal cannot be the whole left side")
		case isToken:
			r.problems.Errorf(first.text.Pos(), diag.DuplicateName, "%s is a token, so it cannot have productions", r.resolve(first.value))
			r.giveUp(d.right)
		default:
			return false
		}
		return true
	})
}

// defineNonterminals makes a nonterminal of every name that is not a token, and
// that is on a left side or in a production that could not be read.
func (r *reader) defineNonterminals() {
	define := func(words []word) {
		for _, w := range words {
			name := r.resolve(w.value)
			if _, known := r.Lookup(name); !known && w.kind == nameWord {
				r.nonterminals[name] = r.Grammar.AddNonterminal(name, w.text.Pos())
			}
		}
	}
	for _, d := range r.drafts {
		define(d.left)
	}
	define(r.spoilt)
	for _, w := range r.spoilt {
		r.excuse(r.resolve(w.value))
	}
	r.defined = len(r.Grammar.Nonterminals)
}

// symbols resolves words. A literal becomes a terminal at its first use.
func (r *reader) symbols(words []word) []cfg.Symbol {
	symbols := make([]cfg.Symbol, len(words))
	for i, w := range words {
		if w.kind == nameWord {
			symbols[i] = r.named(r.resolve(w.value), w.text.Pos())
			continue
		}
		if _, ok := r.literals[w.value]; !ok {
			r.literals[w.value] = r.Grammar.AddTerminal(cfg.Terminal{Name: Quote(w.value), Pos: w.text.Pos(), Literal: w.value})
		}
		symbols[i] = r.literals[w.value]
	}
	return symbols
}

// named returns the symbol of a name. One that is undefined is reported at its first use.
func (r *reader) named(name string, pos diag.Pos) cfg.Symbol {
	if s, ok := r.Lookup(name); ok {
		return s
	}
	meant := r.suggest(name)
	r.problems.Errorf(pos, diag.UndefinedName, "%s has no production and is not under tokens; a word that stands for itself needs quotes: %s", name, Quote(name)).
		Suggestion = meant
	r.nonterminals[name] = r.Grammar.AddNonterminal(name, pos)
	r.excuse(name)
	r.excuse(meant)
	return r.nonterminals[name]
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
func (r *reader) readStart(rewrites []Rewrite) {
	g := r.Grammar
	if r.defined == 0 {
		if !r.problems.HasErrors() {
			r.problems.Errorf(r.drafts[0].pos, diag.BadValue, "no left side has a nonterminal that could be the start symbol")
		}
		g.Start = g.AddNonterminal("", r.file.Pos)
		return
	}
	g.Start = cfg.NonterminalAt(0)
	text, given := r.file.Root.Get("start").AsRules("start", &r.problems)
	if !given {
		r.usefulUnknown = r.usefulUnknown || r.firstIsSpoilt()
		if len(rewrites) > 0 && len(rewrites[0].Left) > 1 && !r.Partial {
			r.problems.Errorf(rewrites[0].Pos, diag.MissingKey, "the first left side has several symbols, so the key start must name the start symbol")
		}
		return
	}
	name := text.Trim().String()
	if name != "" && bracketedLength(name) == len(name) {
		name = name[1 : len(name)-1]
	}
	switch s, ok := r.Lookup(r.resolve(name)); {
	case !ok:
		r.problems.Errorf(text.Pos(), diag.UndefinedName, "the start symbol %s has no production", name).Suggestion = r.suggest(name)
	case s.IsTerminal():
		r.problems.Errorf(text.Pos(), diag.BadValue, "the start symbol must be a nonterminal, but %s is a token", name)
	default:
		g.Start = s
	}
}

// firstIsSpoilt reports that the production which would give the start symbol could not be read.
func (r *reader) firstIsSpoilt() bool {
	return len(r.drafts) == 0 || slices.ContainsFunc(r.problems, func(d diag.Diagnostic) bool {
		return r.Partial && d.Severity == diag.Error && diag.Compare(d.Pos, r.drafts[0].pos) < 0
	})
}

// addProductions puts the productions into the Grammar if all are context-free, and else keeps them as rewrites.
func (r *reader) addProductions(rewrites []Rewrite) {
	if slices.ContainsFunc(rewrites, func(w Rewrite) bool { return len(w.Left) > 1 }) {
		r.rewrites = rewrites
		for _, key := range []string{"precedence", "prefer", "tables"} {
			if node := r.file.Root.Get(key); node != nil {
				r.problems.Errorf(node.Pos, diag.BadValue, "%s acts on LR tables, which only a context-free grammar has", key)
			}
		}
		return
	}
	for i, w := range rewrites {
		d := &r.drafts[i]
		r.Grammar.AddProduction(cfg.Production{Left: w.Left[0], Right: w.Right, Pos: w.Pos, Level: r.level(d, w.Right)})
		written := Written{Left: d.left[0].name(), Right: make([]diag.Text, len(d.right)), Key: d.key, Rules: d.rules}
		for j, member := range d.right {
			written.Right[j] = member.name()
		}
		r.Written = append(r.Written, written)
	}
}

// name returns a word as written, less the brackets of <name>.
func (w word) name() diag.Text {
	if w.kind == nameWord && w.text.Len() > len(w.value) {
		return w.text.Slice(1, w.text.Len()-1)
	}
	return w.text
}
