// Package concrete is the concrete syntax of a spec: it reads the keys that
// grammars and attribute grammars share, checks them, and parses programs.
package concrete

import (
	"fmt"
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/classify"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/cfg/regular"
	"github.com/langspec/langspec/internal/cfg/scannerless"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// parseSteps is the default for lexing and parsing one program: a few seconds of the general parser.
const parseSteps = 400_000_000

// Syntax is a grammar with its tokens. It is safe for concurrent use.
type Syntax struct {
	// Grammar has an undefined name as a nonterminal without productions. It
	// has no productions at all unless it is context-free.
	Grammar *cfg.Grammar
	Written []Written // the first productions of Grammar stand for these, in order
	Common  []Common
	Starts
	Broken  bool // reading found an error, so only Check may be used
	Partial bool // some production could not be read, and is left out

	problems             diag.List
	source               ebnf.Source               // Written, ready to be lowered
	symbols              map[*ebnf.Expr]cfg.Symbol // of each name and literal in Written and Common
	tokens, nonterminals map[string]cfg.Symbol
	defined              int                 // the nonterminals after so many are undefined
	ranked               map[cfg.Symbol]bool // terminals that precedence or %prec names
	rewrites             []Rewrite           // nil if the grammar is context-free
	skip                 *lex.Skip           // nil for white space
	contextual           bool
	hasLayout            bool
	root                 *spec.Node // the keys of the spec, with those that a yacc file brings
	// excused is the nonterminals that a mistake touches. They are taken to be
	// reached and productive, so that it causes no further findings.
	excused []cfg.Symbol
	// usefulUnknown reports a mistake after which nothing is known of what is useful.
	usefulUnknown bool

	published    *published        // nil unless source has ABNF, EBNF or BNF
	lexicalParts []ebnf.Production // its rules that have become tokens
	exact        *regular.Exact    // the grammar to parse by, if some rule has A - B

	reduced    func() *cfg.Reduced
	recognizer func() *scannerless.Recognizer
	lexer      func() *lex.Lexer
	parser     func() *parser.Parser
	needsCR    func() bool
}

// Rewrite is a production with any number of symbols on the left.
type Rewrite struct {
	Left, Right []cfg.Symbol
	Pos         diag.Pos
}

func (s *Syntax) prepare() {
	s.needsCR = sync.OnceValue(s.someTokenNeedsCR)
	s.lexer = sync.OnceValue(s.newLexer)
	s.reduced = sync.OnceValue(func() *cfg.Reduced { return cfg.Reduce(s.Grammar) })
	s.parser = sync.OnceValue(func() *parser.Parser {
		if s.exact != nil {
			return parser.New(cfg.Reduce(s.exact.Grammar))
		}
		return parser.New(s.Reduced())
	})
	s.recognizer = sync.OnceValue(func() *scannerless.Recognizer {
		return scannerless.NewRecognizer(s.parser().Grammar, s.published.alphabet)
	})
}

// Lookup finds a nonterminal or a named token.
func (s *Syntax) Lookup(name string) (cfg.Symbol, bool) {
	if t, ok := s.tokens[name]; ok {
		return t, true
	}
	n, ok := s.nonterminals[name]
	return n, ok
}

// Lexer returns the lexer of the tokens and skip.
func (s *Syntax) Lexer() *lex.Lexer { return s.lexer() }

// Reduced returns the grammar without its useless productions.
func (s *Syntax) Reduced() *cfg.Reduced { return s.reduced() }

// IsContextFree reports whether every left side is one symbol.
func (s *Syntax) IsContextFree() bool { return s.rewrites == nil }

// Rewrites returns the productions, whatever the type of the grammar.
func (s *Syntax) Rewrites() []Rewrite {
	if !s.IsContextFree() {
		return s.rewrites
	}
	rewrites := make([]Rewrite, len(s.Grammar.Productions))
	for i, p := range s.Grammar.Productions {
		rewrites[i] = Rewrite{[]cfg.Symbol{p.Left}, p.Right, p.Pos}
	}
	return rewrites
}

// Spell returns a production as "A B -> B A".
func (s *Syntax) Spell(w Rewrite) string {
	return s.Grammar.Spell(w.Left) + " -> " + s.Grammar.Spell(w.Right)
}

// Check returns the mistakes in the keys and, for a context-free grammar, its
// useless symbols, conflicts, properties and figures.
func (s *Syntax) Check(o engine.CheckOptions) engine.Findings {
	if s.published != nil {
		return s.checkPublished(o)
	}
	f := classify.Inapplicable()
	d := slices.Clone(s.problems)
	if !o.ErrorsOnly {
		s.checkTokens(&d)
	}
	if !s.usefulUnknown && s.IsContextFree() {
		s.checkUseful(&d, o.ErrorsOnly)
	}
	if !s.Broken && s.IsContextFree() {
		f = s.classifier().Check(o)
	}
	f.Diagnostics = append(d, f.Diagnostics...).Sorted()
	return f
}

func (s *Syntax) classifier() *classify.Classifier { return classify.New(s.parser(), s.Render) }

// Views returns the tables and graphs of a context-free grammar.
func (s *Syntax) Views() []engine.View { return s.classifier().Views() }

// Render returns a text whose tokens are the sentence, if it finds one.
func (s *Syntax) Render(sentence []cfg.Symbol) (string, bool) {
	if s.Grammar.Tokenless {
		return s.published.alphabet.Render(sentence), true
	}
	return s.lexer().Render(sentence)
}

// Parsed is what a grammar says of a program.
type Parsed = parser.Result

// Scan cuts a program into tokens. If a limit stops it, the result says so.
func (s *Syntax) Scan(text diag.Text, budget *limit.Budget) (lex.Reading, *Parsed) {
	if s.Grammar.Tokenless {
		return s.characters(text), nil
	}
	reading, err := s.lexer().Scan(text.String(), budget)
	if err == nil {
		return reading, nil
	}
	at := 0
	if tokens := reading.Tokens; len(tokens) > 0 {
		at = int(tokens[len(tokens)-1].To)
	}
	stopped := parser.Limited(text.At(at, at), err)
	return lex.Reading{}, &stopped
}

// Parse parses a program with a context-free grammar, on a budget of its own.
func (s *Syntax) Parse(text diag.Text, o engine.RunOptions) (parsed Parsed) {
	if s.Grammar.Tokenless {
		parsed = s.parseCharacters(text, o)
	} else {
		parsed = s.parseTokens(text, o)
	}
	s.asWritten(parsed.Tree)
	return parsed
}

// parseTokens is Parse for a grammar with tokens.
func (s *Syntax) parseTokens(text diag.Text, o engine.RunOptions) Parsed {
	budget := o.Work.Budget(parseSteps)
	reading, stopped := s.Scan(text, budget)
	if stopped != nil {
		return *stopped
	}
	parsed := s.parser().Parse(text, reading, budget, o.Brief)
	if len(parsed.Diagnostics) == 0 || parsed.Diagnostics[0].Code != diag.SyntaxError || o.Quiet {
		return parsed
	}
	// The errors may all come from a comment or a string that is not closed.
	if second, found := s.lexer().Rescan(text.String(), reading, budget); found {
		again := s.parser().Parse(text, second, budget, o.Brief)
		if again.Verdict == parsed.Verdict {
			return again
		}
	}
	return parsed
}

// EachTree is [parser.Parser.EachTree].
func (s *Syntax) EachTree(one *parser.Tree, budget *limit.Budget, yield func(*parser.Tree) bool) *limit.Error {
	return s.parser().EachTree(one, budget, func(tree *parser.Tree) bool { return yield(s.asWritten(tree)) })
}

// Trace returns the steps of the parser on a program that Parse has decided.
func (s *Syntax) Trace(text diag.Text, parsed Parsed, o engine.RunOptions) ([]string, *limit.Error) {
	budget := o.Work.Budget(parseSteps)
	if s.Grammar.Tokenless {
		return s.parser().Trace(text, s.characters(text).Tokens, parsed.Tree, o.Recorded, budget)
	}
	reading, err := s.lexer().Scan(text.String(), budget)
	if err != nil {
		return nil, err
	}
	return s.parser().Trace(text, reading.Tokens, parsed.Tree, o.Recorded, budget)
}

// someOf lists names as prose does, or the first few of many.
func someOf(names []string) string {
	const most = 6
	if len(names) > most {
		names = append(names[:most-1:most-1], fmt.Sprintf("%d more", len(names)-most+1))
	}
	return diag.Join(names, "or")
}
