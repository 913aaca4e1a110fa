// Package parser gives tokens their tree, or says why they have none.
//
// The LALR(1) table is tried first. A run that meets no conflict has had no
// choice, so its answer is right for any grammar. Otherwise, or where settled
// conflicts make the table loop, the general parser starts again, on a grammar
// unfolded from the automaton if precedence has taken actions away. Syntax
// errors are always described, and recovered from, by the general parser.
package parser

import (
	"slices"
	"sync"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/cfg/lr"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// Parser builds its tables when they are first needed, within fixed limits and at
// no cost to any program's budget. It is safe for concurrent use.
type Parser struct {
	Grammar *cfg.Reduced
	// Cores returns the LR(0) item sets, and LALR1 that automaton after precedence.
	Cores, LALR1 func() (*lr.Automaton, *limit.Error)

	// Tables returns the automaton that decides the language, after precedence; see [lr.Tables].
	Tables func() (*lr.Automaton, *limit.Error)

	table func() *table // nil if it is too large
	// The general parsers after precedence, and after preference too.
	general, preferring func() (*general, *limit.Error)
}

// New returns the parser of a grammar.
func New(g *cfg.Reduced) *Parser {
	p := &Parser{Grammar: g}
	p.Cores = sync.OnceValues(func() (*lr.Automaton, *limit.Error) { return lr.Cores(g) })
	p.LALR1 = derived(p.Cores, lr.LALR1)
	p.Tables = sync.OnceValues(func() (*lr.Automaton, *limit.Error) {
		lalr, err := p.LALR1()
		if err != nil {
			return nil, err
		}
		cores, _ := p.Cores() // LALR1 was made from them
		return lr.Tables(cores, lalr)
	})
	final := p.Tables
	p.general = sync.OnceValues(func() (*general, *limit.Error) { return newGeneral(g, p.Tables, hasPrecedence(g)) })
	p.preferring = p.general
	if g.PreferShift {
		final = derived(p.Tables, (*lr.Automaton).PreferShift)
		p.preferring = sync.OnceValues(func() (*general, *limit.Error) { return newGeneral(g, final, true) })
	}
	p.table = sync.OnceValue(func() *table {
		if g.Tokenless { // it is seldom LALR(1), and its table is large
			return nil
		}
		if a, err := final(); err == nil {
			return newTable(a)
		}
		return nil
	})
	return p
}

// derived returns an automaton that is made from another when it is first needed.
func derived(from func() (*lr.Automaton, *limit.Error), by func(*lr.Automaton) *lr.Automaton) func() (*lr.Automaton, *limit.Error) {
	return sync.OnceValues(func() (*lr.Automaton, *limit.Error) {
		a, err := from()
		if err != nil {
			return nil, err
		}
		return by(a), nil
	})
}

func hasPrecedence(g *cfg.Reduced) bool {
	return slices.ContainsFunc(g.Productions, func(p cfg.Production) bool { return p.Level != 0 })
}

// Result is what a parser says of a program.
type Result struct {
	Verdict spec.Verdict // Accept, Reject or Unknown
	// Tree is the tree of an accepted program, or one of them.
	Tree      *Tree
	Ambiguous bool
	// Diagnostics has the syntax errors, or the limit, or a warning that shows the smallest ambiguous phrase.
	Diagnostics diag.List
	Cause       diag.Pos // the production of an ambiguous phrase
}

// Parse parses the tokens of a text. If brief, it stops at the first syntax error.
func (p *Parser) Parse(text diag.Text, reading lex.Reading, budget *limit.Budget, brief bool) Result {
	tree := &Tree{Grammar: p.Grammar.Grammar, Text: text, Tokens: reading.Tokens, Faults: reading.Faults}
	brief = brief || reading.LostContext // the later tokens are guesses
	t := p.table()
	if t == nil {
		return parseGenerally(p.preferring, tree, budget, brief)
	}
	var end ending
	var at int
	reached := limit.Catch(func() { end, at = t.run(tree, budget) })
	switch {
	case reached != nil:
		return Limited(tree.frontier(), reached)
	case end == accepted:
		return Result{Verdict: spec.Accept, Tree: tree}
	}
	// Free the unfinished tree before the general parser needs memory.
	tree.Nodes = nil
	tree.Kids = nil
	if end == undecided {
		// Either the grammar has no preference, or its preference made the table loop and is set aside.
		return parseGenerally(p.general, tree, budget, brief)
	}
	// The table has rejected the program, and the general parser says why.
	var errors diag.List
	if g, err := p.preferring(); err == nil {
		errors = g.syntaxErrors(tree, budget, brief)
	}
	return rejection(errors, SyntaxError(tree, at, nil))
}

// parseGenerally parses the tokens of an empty tree with one of the general parsers.
func parseGenerally(parser func() (*general, *limit.Error), tree *Tree, budget *limit.Budget, brief bool) Result {
	g, err := parser()
	if err != nil {
		return Limited(tree.Pos(^0), err)
	}
	forest, failure, err := g.Sample(lattice(tree.Tokens), budget)
	switch {
	case err != nil:
		return Limited(tree.Pos(^0), err)
	case failure == nil:
		return g.accept(tree, forest, budget)
	}
	var errors diag.List
	if !brief {
		errors = g.syntaxErrors(tree, budget, false)
	}
	return rejection(errors, SyntaxError(tree, int(failure.Position), failure.Expected))
}

// rejection falls back on the first error alone where there was no work left to find them all.
func rejection(errors diag.List, first diag.Diagnostic) Result {
	if len(errors) == 0 {
		errors = diag.List{first}
	}
	return Result{Verdict: spec.Reject, Diagnostics: errors}
}

// Limited returns the result for a limit that was reached at a position.
func Limited(pos diag.Pos, err *limit.Error) Result {
	r := Result{Verdict: spec.Unknown}
	r.Diagnostics.Errorf(pos, diag.Limit, "parsing stopped: %v", err)
	return r
}

// lattice returns tokens as the one path of a lattice, without the last, which is cfg.End.
func lattice(tokens []lex.Token) *earley.Lattice {
	in := &earley.Lattice{Edges: make([]earley.Edge, len(tokens)-1), Last: int32(len(tokens) - 1)}
	for i := range in.Edges {
		in.Edges[i] = earley.Edge{Terminal: tokens[i].Terminal, From: int32(i), To: int32(i + 1)}
	}
	return in
}
