package parsing

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/classify"
	"github.com/langspec/langspec/internal/cfg/concrete"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/parsing/rewrite"
	"github.com/langspec/langspec/internal/spec"
)

const (
	// searchSteps is the default for finding a derivation: a few seconds.
	searchSteps = 500_000_000
	// maxDerivationMegabytes bounds the text of a derivation, each step of which repeats the whole form.
	maxDerivationMegabytes = 64
)

// unrestricted is the definition that a grammar of type 0 or 1 gives.
type unrestricted struct {
	grammar
	system *rewrite.System
}

func newUnrestricted(g grammar) unrestricted {
	var rules []rewrite.Rule
	for _, w := range g.syntax.Rewrites() {
		rules = append(rules, rewrite.Rule{Left: w.Left, Right: w.Right})
	}
	return unrestricted{g, rewrite.New(g.syntax.Grammar.Start, rules)}
}

// Check reports the mistakes in the keys, the productions that cannot be reached, and the type.
func (u unrestricted) Check(o engine.CheckOptions) engine.Findings {
	found := u.syntax.Check(o)
	if u.syntax.Broken {
		return found
	}
	diagnostics := found.Diagnostics
	// Emptiness is undecidable here, but a derivation must end in a production with only terminals on its right.
	reachable := u.syntax.CheckReachable(&diagnostics)
	if !slices.ContainsFunc(reachable, givesOnlyTerminals) {
		g := u.syntax.Grammar
		diagnostics.Errorf(g.Nonterminals[g.Start.Index()].Pos, diag.EmptyLanguage,
			"the grammar has no program: every production that %s leads to leaves a nonterminal", g.Name(g.Start))
	}
	found = classify.OfType(u.chomsky())
	found.Diagnostics = diagnostics.Sorted()
	return found
}

func givesOnlyTerminals(w concrete.Rewrite) bool {
	return !slices.ContainsFunc(w.Right, func(s cfg.Symbol) bool { return !s.IsTerminal() })
}

// chomsky returns the type, and the production that prevents the next. In type
// 1 no production shortens, but for S -> ε where S is on no right side.
func (u unrestricted) chomsky() (number int, reason []diag.Detail) {
	rewrites := u.syntax.Rewrites()
	if i := u.system.Shortening(); i >= 0 {
		return 0, []diag.Detail{{Pos: rewrites[i].Pos, Text: fmt.Sprintf("not type 1: %s shortens the text", u.syntax.Spell(rewrites[i]))}}
	}
	w := rewrites[slices.IndexFunc(rewrites, func(w concrete.Rewrite) bool { return len(w.Left) > 1 })]
	return 1, []diag.Detail{{Pos: w.Pos, Text: fmt.Sprintf("not type 2: %s has several symbols on the left", u.syntax.Spell(w))}}
}

// Views has the names of a context-free grammar's views, each of which says why it does not apply.
func (u unrestricted) Views() []engine.View {
	views := u.grammar.Views()
	for i := range views {
		views[i].Build = func(engine.ViewOptions) ([]engine.Section, error) {
			_, reason := u.chomsky()
			return nil, fmt.Errorf("it needs a context-free grammar, and this one is %s", reason[0].Text)
		}
	}
	return views
}

// Run cuts a program into tokens and searches for a derivation of them, on one budget.
func (u unrestricted) Run(p engine.Program, o engine.RunOptions) engine.Outcome {
	if u.syntax.Broken {
		return cannotRun(p)
	}
	g := u.syntax.Grammar
	budget := o.Work.Budget(searchSteps)
	reading, stopped := u.syntax.Scan(p.Text, budget)
	if stopped != nil {
		return outcome(*stopped)
	}
	tokens := reading.Tokens
	sentence := make([]cfg.Symbol, len(tokens)-1) // without the end
	for i := range sentence {
		sentence[i] = tokens[i].Terminal
	}
	if at := slices.Index(sentence, lex.Stray); at >= 0 {
		stray := parser.SyntaxError(&parser.Tree{Grammar: g, Text: p.Text, Tokens: tokens, Faults: reading.Faults}, at, nil)
		return engine.Outcome{Verdict: spec.Reject, Diagnostics: diag.List{stray}}
	}
	if o.Recorded { // a program has many derivations, and which one is found is not promised
		o.Tree = false
		o.Trace = false
	}
	wholeProgram := p.Text.Trim().Pos()
	steps, found, reached := u.system.Derive(sentence, o.Tree || o.Trace || o.Cover, budget)
	if reached != nil {
		return outcome(parser.Limited(wholeProgram, reached))
	}
	if !found {
		out := engine.Outcome{Verdict: spec.Reject}
		out.Diagnostics.Errorf(wholeProgram, diag.SyntaxError, "no derivation from %s gives this program", g.Name(g.Start))
		return out
	}
	return u.accept(steps, wholeProgram, o)
}

// accept returns the outcome of a program that has a derivation, with what was asked for about it.
func (u unrestricted) accept(steps []rewrite.Step, pos diag.Pos, o engine.RunOptions) engine.Outcome {
	out := engine.Outcome{Verdict: spec.Accept}
	if o.Cover {
		for _, step := range steps {
			out.Used = append(out.Used, step.Rule)
		}
		slices.Sort(out.Used)
		out.Used = slices.Compact(out.Used)
	}
	if !o.Tree && !o.Trace {
		return out
	}
	tree, reached := u.derivationTree(steps)
	if reached != nil {
		return outcome(parser.Limited(pos, reached))
	}
	if o.Tree {
		out.Tree = tree
	}
	if o.Trace {
		out.Trace = []string{tree.Label}
		for _, step := range tree.Children {
			out.Trace = append(out.Trace, step.Label+"  |  "+step.Notes[0])
		}
	}
	return out
}

// derivationTree replays a derivation. The start symbol has a child for each step,
// whose label is the new form and whose one note is the production.
func (u unrestricted) derivationTree(steps []rewrite.Step) (*engine.Tree, *limit.Error) {
	g := u.syntax.Grammar
	rewrites := u.syntax.Rewrites()
	tree := &engine.Tree{Label: g.Name(g.Start)}
	form := []cfg.Symbol{g.Start}
	size := 0
	for _, step := range steps {
		w := rewrites[step.Rule]
		form = slices.Replace(form, step.At, step.At+len(w.Left), w.Right...)
		label := "=> " + g.Spell(form)
		production := u.syntax.Spell(w)
		size += len(label) + len(production)
		if size > maxDerivationMegabytes<<20 {
			return nil, limit.Reached("the size of a derivation that is shown", maxDerivationMegabytes, "MB")
		}
		tree.Children = append(tree.Children, &engine.Tree{Label: label, Notes: []string{production}})
	}
	return tree, nil
}
