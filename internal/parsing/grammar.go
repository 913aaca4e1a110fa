// Package parsing runs specs of the kind grammar: Chomsky grammars of every type.
//
// A context-free grammar is parsed by its LALR(1) table, after precedence, as
// long as that leaves no choice, and otherwise by Earley's algorithm with Leo's
// refinement, which gives all trees as a shared forest and is linear for every
// LR(k) grammar. After a syntax error the parser finds the shortest
// continuation, skips to a token that fits it, and inserts what is missing,
// unless a change of one token lets it read further.
//
// A grammar with several symbols on a left side is run by a search for a
// derivation, forwards from the start symbol and backwards from the program.
// If no production shortens (type 1) the search is finite and so exact.
// Otherwise (type 0) it may end in the verdict unknown.
package parsing

import (
	"github.com/langspec/langspec/internal/cfg/concrete"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/yacc"
)

// maxShownNodes bounds a tree that is printed or recorded, at about 100 bytes a node.
const maxShownNodes = 8_000_000

// Load builds the definition of a spec, however faulty: its mistakes come out of Check.
func Load(file *spec.File, _ engine.Opener) engine.Definition {
	g := grammar{concrete.Read(file, concrete.Options{Yacc: yacc.Keys})}
	if g.syntax.IsContextFree() {
		return g
	}
	return newUnrestricted(g)
}

// grammar is the definition that a context-free grammar gives.
type grammar struct{ syntax *concrete.Syntax }

func (g grammar) Check(o engine.CheckOptions) engine.Findings { return g.syntax.Check(o) }
func (g grammar) Views() []engine.View                        { return g.syntax.Views() }
func (g grammar) Rules() []engine.Rule                        { return g.syntax.Rules() }
func (g grammar) Syntax(limit.Work) *engine.Syntax            { return g.syntax.Generator() }
func (g grammar) Outline(limit.Work) engine.Outline           { return g.syntax.Outline() }
func (g grammar) NeedsCR() bool                               { return g.syntax.NeedsCR() }
func (g grammar) HasOwnStart() bool                           { return g.syntax.HasOwnStart() }
func (g grammar) HasResults() bool                            { return false }

// Run parses a program, and adds the trace, the coverage and the tree if they are wanted.
func (g grammar) Run(p engine.Program, o engine.RunOptions) engine.Outcome {
	if g.syntax.Broken {
		return cannotRun(p)
	}
	if !o.Tree && !o.Trace && !o.Cover {
		return outcome(g.syntax.Decide(p.Text, o))
	}
	parsed := g.syntax.Parse(p.Text, o)
	out := outcome(parsed)
	if o.Trace && parsed.Verdict != spec.Unknown {
		trace, reached := g.syntax.Trace(p.Text, parsed, o)
		if reached != nil {
			return outcome(parser.Limited(p.Text.At(0, 0), reached))
		}
		out.Trace = trace
		if parsed.Ambiguous && o.Recorded { // which of the trees is followed is not promised
			out.Trace = []string{"ambiguous"}
		}
	}
	if parsed.Tree == nil {
		return out
	}
	if o.Cover {
		out.Used = parsed.Tree.Used()
	}
	if o.Tree {
		if len(parsed.Tree.Kids) > maxShownNodes {
			return outcome(parser.Limited(p.Text.At(0, 0), limit.Reached("the size of a tree that is shown", maxShownNodes, "nodes")))
		}
		out.Tree = parsed.Tree.Export(nil)
	}
	return out
}

func outcome(parsed concrete.Parsed) engine.Outcome {
	return engine.Outcome{Verdict: parsed.Verdict, Diagnostics: parsed.Diagnostics, Ambiguous: parsed.Ambiguous}
}

// cannotRun is the outcome where a spec expects a mistake that leaves no grammar to run.
func cannotRun(p engine.Program) engine.Outcome {
	out := engine.Outcome{Verdict: spec.Unknown}
	out.Diagnostics.Errorf(p.Text.At(0, 0), diag.BadValue, "the grammar has errors, so it cannot parse this program")
	return out
}
