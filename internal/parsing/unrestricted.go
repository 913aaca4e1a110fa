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

func (u unrestricted) Check(o engine.CheckOptions) engine.Findings {
	f := u.syntax.Check(o)
	if u.syntax.Broken {
		return f
	}
	d, g := f.Diagnostics, u.syntax.Grammar
	endsDerivation := func(w concrete.Rewrite) bool {
		return !slices.ContainsFunc(w.Right, func(s cfg.Symbol) bool { return !s.IsTerminal() })
	}
	if !slices.ContainsFunc(u.syntax.CheckReachable(&d), endsDerivation) {
		d.Errorf(g.Nonterminals[g.Start.Index()].Pos, diag.EmptyLanguage, "the grammar has no program: every production that %s leads to leaves a nonterminal", g.Name(g.Start))
	}
	f = classify.OfType(u.chomsky())
	f.Diagnostics = d.Sorted()
	return f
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

func (u unrestricted) Run(p engine.Program, o engine.RunOptions) engine.Outcome {
	if u.syntax.Broken {
		return cannotRun(p)
	}
	g, budget := u.syntax.Grammar, o.Work.Budget(searchSteps)
	tokens, stopped := u.syntax.Scan(p.Text, budget)
	if stopped != nil {
		return outcome(*stopped)
	}
	sentence := make([]cfg.Symbol, len(tokens)-1)
	for i := range sentence {
		if sentence[i] = tokens[i].Terminal; sentence[i] == lex.Stray {
			stray := parser.SyntaxError(&parser.Tree{Grammar: g, Text: p.Text, Tokens: tokens}, i, nil)
			return engine.Outcome{Verdict: spec.Reject, Diagnostics: diag.List{stray}}
		}
	}
	if o.Recorded { // a program has many derivations, and which one is found is not promised
		o.Tree, o.Trace = false, false
	}
	steps, found, err := u.system.Derive(sentence, o.Tree || o.Trace || o.Cover, budget)
	if err != nil {
		return outcome(parser.Limited(p.Text.Trim().Pos(), err))
	}
	if !found {
		out := engine.Outcome{Verdict: spec.Reject}
		out.Diagnostics.Errorf(p.Text.Trim().Pos(), diag.SyntaxError, "no derivation from %s gives this program", g.Name(g.Start))
		return out
	}
	return u.accept(steps, p.Text.Trim().Pos(), o)
}

// accept gives the derivation as the trace, and as a tree with a child for each step.
func (u unrestricted) accept(steps []rewrite.Step, pos diag.Pos, o engine.RunOptions) engine.Outcome {
	g, rewrites := u.syntax.Grammar, u.syntax.Rewrites()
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
	size := 0
	form, tree, trace := []cfg.Symbol{g.Start}, &engine.Tree{Label: g.Name(g.Start)}, []string{g.Name(g.Start)}
	for _, step := range steps {
		w := rewrites[step.Rule]
		form = slices.Replace(form, step.At, step.At+len(w.Left), w.Right...)
		child := &engine.Tree{Label: "=> " + g.Spell(form), Notes: []string{u.syntax.Spell(w)}}
		if size += len(child.Label) + len(child.Notes[0]); size > maxDerivationMegabytes<<20 {
			return outcome(parser.Limited(pos, limit.Reached("the size of a derivation that is shown", maxDerivationMegabytes, "MB")))
		}
		if tree.Children = append(tree.Children, child); o.Trace {
			trace = append(trace, child.Label+"  |  "+child.Notes[0])
		}
	}
	if o.Tree {
		out.Tree = tree
	}
	if o.Trace {
		out.Trace = trace
	}
	return out
}
