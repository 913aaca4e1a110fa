// Package classify says which parsing methods a context-free grammar allows,
// explains its conflicts, and shows its sets, tables and automata.
package classify

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lr"
	"github.com/langspec/langspec/internal/cfg/parser"
	"github.com/langspec/langspec/internal/cfg/regular"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
)

const (
	// cheapSteps builds the canonical automaton of a language the size of C or Go, in a tenth of a second.
	cheapSteps = 1_000_000
	// cheapCores is the number of LALR states past which that is not even tried.
	cheapCores = 1000
	// canonicalSteps is for a canonical automaton that was asked for: a few seconds.
	canonicalSteps = 40_000_000
	// dfaSteps makes a DFA of some 250,000 states, in about a second.
	dfaSteps = 25_000_000
)

// The names of the figures.
const (
	chomskyType  = "chomsky-type"
	dfaStates    = "dfa-states"
	lalrStates   = "lalr1-states"
	lr1States    = "lr1-states"
	shiftReduce  = "lalr1-shift-reduce"
	reduceReduce = "lalr1-reduce-reduce"
)

// Render gives the program text for a sentence, if there is one.
type Render func(sentence []cfg.Symbol) (text string, ok bool)

// Classifier is safe for concurrent use.
type Classifier struct {
	g      *cfg.Reduced
	parser *parser.Parser
	render Render
}

// New returns the classifier of a parser's grammar. Witnesses are written by render.
func New(p *parser.Parser, render Render) *Classifier { return &Classifier{p.Grammar, p, render} }

// Inapplicable returns every property and figure of a grammar, with no value.
func Inapplicable() engine.Findings {
	var f engine.Findings
	for _, method := range []engine.Method{engine.LL1, engine.LR0, engine.SLR1, engine.LALR1, engine.LR1} {
		f.Properties = append(f.Properties, engine.Property{Name: string(method)})
	}
	for _, name := range []string{chomskyType, dfaStates, lalrStates, lr1States, shiftReduce, reduceReduce} {
		f.Figures = append(f.Figures, engine.Figure{Name: name})
	}
	return f
}

// OfType returns the findings for a grammar that is not context-free, and why it is of no higher type.
func OfType(number int, reason []diag.Detail) engine.Findings {
	f := findings{Inapplicable()}
	f.setFigure(chomskyType, number, reason...)
	for i := range f.Properties {
		f.Properties[i].Reason = []diag.Detail{{Text: "the grammar is not context-free"}}
	}
	return f.Findings
}

// findings has an entry for every property and figure from the start, which the checks fill in.
type findings struct{ engine.Findings }

func (f *findings) setProperty(method engine.Method, truth engine.Truth, reason ...diag.Detail) {
	i := slices.IndexFunc(f.Properties, func(p engine.Property) bool { return p.Name == string(method) })
	f.Properties[i] = engine.Property{Name: string(method), Truth: truth, Reason: reason}
}

func (f *findings) setFigure(name string, value int, reason ...diag.Detail) {
	i := slices.IndexFunc(f.Figures, func(figure engine.Figure) bool { return figure.Name == name })
	f.Figures[i] = engine.Figure{Name: name, Value: value, Known: true, Reason: reason}
}

// Check returns the properties and figures, a warning for each group of
// conflicts that is proved to be an ambiguity, a note for each other, and a
// warning for each production that the settling of conflicts leaves unusable.
func (c *Classifier) Check(o engine.CheckOptions) engine.Findings {
	f := findings{Inapplicable()}
	if o.ErrorsOnly {
		return f.Findings
	}
	number, reason := c.chomsky()
	f.setFigure(chomskyType, number, reason...)
	if c.g.IsEmpty() {
		return f.Findings
	}
	if number == 3 {
		c.countDFAStates(&f, o.Work)
	}
	c.checkLL(&f)
	c.checkLR(&f, o)
	return f.Findings
}

func (c *Classifier) countDFAStates(f *findings, work limit.Work) {
	dfa, reached := c.minimalDFA(work)
	if reached != nil {
		f.Diagnostics.Notef(c.startPos(), diag.Limit, "the states of the DFA are not counted: %v", reached)
		return
	}
	f.setFigure(dfaStates, len(dfa.States))
}

// minimalDFA returns the minimal DFA of a type 3 grammar.
func (c *Classifier) minimalDFA(work limit.Work) (*regular.Automaton, *limit.Error) {
	nfa, reached := regular.NFA(c.g)
	if reached != nil {
		return nil, reached
	}
	return regular.MinimalDFA(nfa, work.Budget(dfaSteps))
}

func (c *Classifier) startPos() diag.Pos { return c.g.Nonterminals[c.g.Start.Index()].Pos }

// about returns a detail at a production. The %s of the format is that production or, for a helper, what it stands for.
func (c *Classifier) about(production int, format string) diag.Detail {
	p := c.g.Productions[production]
	if c.g.IsHelper(p.Left) {
		return diag.Detail{Pos: p.Pos, Text: fmt.Sprintf(format, c.g.Name(p.Left))}
	}
	return diag.Detail{Pos: p.Pos, Text: fmt.Sprintf(format, c.g.Rule(production))}
}

// chomsky returns 3 if all productions are right-linear or all are left-linear, and otherwise 2 with the reason.
func (c *Classifier) chomsky() (number int, reason []diag.Detail) {
	notRight, notLeft := regular.Obstacles(c.g.Grammar)
	switch {
	case notRight < 0 || notLeft < 0:
		return 3, nil
	case notRight == notLeft:
		return 2, []diag.Detail{c.about(notRight, "not type 3: %s is neither right-linear nor left-linear")}
	default:
		return 2, []diag.Detail{c.about(notRight, "not type 3: %s is not right-linear"), c.about(notLeft, "and %s is not left-linear")}
	}
}

// checkLL judges LL(1), as for a recursive-descent parser with loops.
func (c *Classifier) checkLL(f *findings) {
	g := c.g.WithLoops()
	clash, ok := g.FirstClash()
	if !ok {
		f.setProperty(engine.LL1, engine.True)
		return
	}
	first, second := int(clash.Productions[0]), int(clash.Productions[1])
	f.setProperty(engine.LL1, engine.False,
		diag.Detail{Pos: g.Productions[first].Pos, Text: g.Describe(first) + " may be chosen before " + c.terminal(clash.Terminal)},
		diag.Detail{Pos: g.Productions[second].Pos, Text: "and so may " + g.Describe(second)})
}

// checkLR judges the four LR methods, and reports the conflicts of LALR(1).
func (c *Classifier) checkLR(f *findings, o engine.CheckOptions) {
	cores, reached := c.parser.Cores()
	if reached != nil {
		for _, method := range []engine.Method{engine.LR0, engine.SLR1, engine.LALR1, engine.LR1} {
			f.setProperty(method, engine.Undecided, diag.Detail{Text: reached.Error()})
		}
		f.Diagnostics.Warnf(c.startPos(), diag.Limit, "conflicts are not looked for: %v", reached)
		return
	}
	lalr, _ := c.parser.LALR1() // it has no limit but that of the cores
	c.judgeMethod(f, engine.LR0, lr.LR0(cores))
	c.judgeMethod(f, engine.SLR1, lr.SLR1(cores))
	c.judgeMethod(f, engine.LALR1, lalr)
	found := groupConflicts(lalr)
	f.setFigure(lalrStates, len(lalr.States))
	f.setFigure(shiftReduce, found.shiftReduce)
	f.setFigure(reduceReduce, found.reduceReduce)
	if tables, reached := c.parser.Tables(); reached == nil {
		c.warnUnusable(&f.Diagnostics, tables)
	}

	canonical, reached := c.canonical(cores, o)
	if canonical != nil {
		f.setFigure(lr1States, len(canonical.States))
		isLR1 := c.judgeMethod(f, engine.LR1, canonical)
		c.reportConflicts(&f.Diagnostics, lalr, found, isLR1, o.Work)
		return
	}

	// Without the canonical automaton, the LALR(1) conflicts may still decide LR(1).
	ambiguous := c.reportConflicts(&f.Diagnostics, lalr, found, false, o.Work)
	switch {
	case len(found.groups) == 0:
		f.setProperty(engine.LR1, engine.True)
	case ambiguous != nil:
		f.setProperty(engine.LR1, engine.False, c.describeConflict(lalr, *ambiguous)...)
	case found.shiftReduce > 0 && !lalr.Narrowed: // merging states makes no such conflict
		i := slices.IndexFunc(found.groups, func(g *group) bool { return g.shiftReduce > 0 })
		f.setProperty(engine.LR1, engine.False, c.describeConflict(lalr, found.groups[max(i, 0)].conflicts[0])...)
	case o.LR1:
		f.setProperty(engine.LR1, engine.Undecided, diag.Detail{Text: reached.Error()})
	case o.Work.Stopped() != nil: // it may be the context that ended, and not the automaton that is large
		f.setProperty(engine.LR1, engine.Undecided, diag.Detail{Text: o.Work.Stopped().Error()})
	case o.Work.HasFlags():
		f.setProperty(engine.LR1, engine.Inapplicable, diag.Detail{Text: "the canonical automaton is large; check --lr1 builds it"})
	default:
		f.setProperty(engine.LR1, engine.Inapplicable, diag.Detail{Text: "the canonical automaton is large, and was not built"})
	}
	if o.LR1 {
		f.Diagnostics.Notef(c.startPos(), diag.Limit, "the canonical LR(1) states are not counted: %v", reached)
	}
}

// canonical returns the canonical automaton if it is cheap or was asked for.
// Both results are nil if it is not even tried.
func (c *Classifier) canonical(cores *lr.Automaton, o engine.CheckOptions) (*lr.Automaton, *limit.Error) {
	switch {
	case o.LR1:
		return lr.LR1(cores, o.Work.Budget(canonicalSteps))
	case len(cores.States) > cheapCores:
		return nil, nil
	}
	return lr.LR1(cores, budgetOf(cheapSteps, o.Work))
}

// budgetOf returns a budget of so many steps, whatever the user allows, that ends with the work's context.
func budgetOf(steps int64, work limit.Work) *limit.Budget {
	work.Steps = steps
	return work.Budget(steps)
}

// judgeMethod sets the property of a method, which holds if its automaton has no conflict.
func (c *Classifier) judgeMethod(f *findings, method engine.Method, a *lr.Automaton) (holds bool) {
	conflict, hasConflict := a.FirstConflict()
	if hasConflict {
		f.setProperty(method, engine.False, c.describeConflict(a, conflict)...)
		return false
	}
	f.setProperty(method, engine.True)
	return true
}

// terminal names a terminal in a message.
func (c *Classifier) terminal(t cfg.Symbol) string {
	if t == cfg.End {
		return "the end of the program"
	}
	return c.g.Name(t)
}
