package view

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
)

// rewriteSteps bounds the left-corner transformation, whose output can be
// quadratic: a step is an edge followed, and a symbol written costs symbolSteps.
const (
	rewriteSteps = 100_000_000
	symbolSteps  = 200
)

// withoutLeftRecursion applies the left-corner transformation to each set of
// mutually left-recursive symbols. For a goal A in such a set, the new symbol
// A/X stands for the rest of an A that starts with an X: it inherits the
// attributes of that X, and synthesizes those of the A.
//
//	B -> β      gives  A -> β A/B       where β starts with no symbol of the set
//	B -> X γ    gives  A/X -> γ A/B     where X is in the set
//	                   A/A -> ε
//
// With direct recursion alone, this is the textbook's A -> β R, R -> γ R | ε.
func (v *viewer) withoutLeftRecursion() ([]engine.Section, error) {
	if answer := v.SAttributed(); answer.Truth != engine.True {
		return nil, refusal("the grammar is not S-attributed", answer)
	}
	g, budget := v.g, v.work.Budget(rewriteSteps)
	if g.Syntax.PreferShift { // where the recursion cannot be removed, the tables can reduce for ever, and then decide nothing
		if _, err := leftCorners(g, budget); err != nil {
			return nil, err
		}
	}
	if g.Syntax.PreferShift || !v.file.Root.Get("precedence").IsEmpty() {
		var err error
		if g, err = withoutPrecedence(g, budget); err != nil {
			return nil, err
		}
	}
	w, err := leftCorners(g, budget)
	if err != nil {
		return nil, err
	}
	return []engine.Section{{Lines: w.yaml(v.file.Root, v.g.Result)}}, nil
}

func leftCorners(g *model.Grammar, budget *limit.Budget) (*rewriter, error) {
	w := &rewriter{g: g, out: cfg.New(), budget: budget, taken: map[string]bool{}, symbols: map[corner]*symbol{}}
	for _, s := range g.Symbols {
		w.taken[s.Name] = true
	}
	w.out.Start = w.symbol(corner{goal: g.Start}).syntax
	for i := 0; i < len(w.order) && w.budget.Err() == nil; i++ {
		if s := w.order[i]; !s.goal.Terminal && s.after == nil {
			w.rewrite(s)
		}
	}
	result := cfg.Reduce(w.out)
	for _, s := range w.order {
		if !s.syntax.IsTerminal() && w.corners(result, s.syntax, true)[s.syntax] {
			return nil, fmt.Errorf("%s derives itself, or is left-recursive behind a symbol that can be empty, which this transformation does not remove", s.goal.Name)
		}
	}
	if err := w.budget.Err(); err != nil {
		return nil, err
	}
	return w, nil
}

// corner is A/X, or the symbol A itself if after is nil.
type corner struct{ goal, after *model.Symbol }

// symbol is a symbol of the new grammar.
type symbol struct {
	corner
	name      string
	syntax    cfg.Symbol
	inherited []string // by attribute of after
}

type rewriter struct {
	g           *model.Grammar
	out         *cfg.Grammar
	budget      *limit.Budget
	taken       map[string]bool
	symbols     map[corner]*symbol
	order       []*symbol
	productions []rewritten
}

// rewritten is a production with its rules, as text.
type rewritten struct {
	names []string
	rules []string
}

func fresh(name string, taken func(string) bool) string {
	for taken(name) {
		name += "_"
	}
	return name
}

// plainName removes what a production may have in a name, but a rule may not.
var plainName = strings.NewReplacer(" ", "_", ".", "_", "-", "_", "'", "_", "′", "_")

func (w *rewriter) newName(like string) string {
	name := fresh(plainName.Replace(like), func(name string) bool { return w.taken[name] })
	w.taken[name] = true
	return name
}

func (w *rewriter) symbol(c corner) *symbol {
	if s := w.symbols[c]; s != nil {
		return s
	}
	s := &symbol{corner: c, name: c.goal.Name}
	switch {
	case c.after == c.goal:
		s.name = w.newName(c.goal.Name + "_rest")
	case c.after != nil:
		s.name = w.newName(c.goal.Name + "_after_" + c.after.Name)
	case !c.goal.Terminal && strings.ContainsAny(s.name, " .-"):
		s.name = w.newName(s.name)
	}
	if c.after != nil {
		for _, a := range c.after.Attributes {
			s.inherited = append(s.inherited, fresh("left_"+a.Name, func(name string) bool {
				return c.goal.Attribute(name) != nil || slices.Contains(s.inherited, name)
			}))
		}
	}
	if c.goal.Terminal {
		s.syntax = w.out.AddTerminal(cfg.Terminal{Name: s.name})
	} else {
		s.syntax = w.out.AddNonterminal(s.name, diag.Pos{})
	}
	w.symbols[c], w.order = s, append(w.order, s)
	return s
}

// corners returns the nonterminals that a phrase of a symbol can start with.
// If hidden, they may also stand after symbols that can be empty.
func (w *rewriter) corners(g *cfg.Reduced, s cfg.Symbol, hidden bool) map[cfg.Symbol]bool {
	found := map[cfg.Symbol]bool{}
	for next := []cfg.Symbol{s}; len(next) > 0 && w.budget.Spend(int64(10*len(g.Alternatives(next[0])))); next = next[1:] {
		for _, p := range g.Alternatives(next[0]) {
			for _, first := range g.Productions[p].Right {
				if !first.IsTerminal() && !found[first] {
					found[first], next = true, append(next, first)
				}
				if !hidden || first.IsTerminal() || !g.Nullable(first) {
					break
				}
			}
		}
	}
	return found
}

// recursive returns the symbols that are left-recursive through a goal, which comes first.
func (w *rewriter) recursive(goal *model.Symbol) []*model.Symbol {
	below := w.corners(w.g.Syntax, goal.Syntax, false)
	if !below[goal.Syntax] {
		return nil
	}
	set := []*model.Symbol{goal}
	for _, s := range w.g.Symbols {
		if s != goal && below[s.Syntax] && w.corners(w.g.Syntax, s.Syntax, false)[goal.Syntax] {
			set = append(set, s)
		}
	}
	return set
}

func (w *rewriter) rewrite(a *symbol) {
	set := w.recursive(a.goal)
	if set == nil {
		for _, p := range a.goal.Productions {
			w.add(a, p, 1, nil)
		}
		return
	}
	for _, starting := range []bool{true, false} {
		for _, b := range set {
			for _, p := range b.Productions {
				rest := w.symbol(corner{a.goal, b})
				if recursive := len(p.Symbols) > 1 && slices.Contains(set, p.Symbols[1]); starting && !recursive {
					w.add(a, p, 1, rest)
				} else if !starting && recursive {
					w.add(w.symbol(corner{a.goal, p.Symbols[1]}), p, 2, rest)
				}
			}
		}
	}
	end := w.symbol(corner{a.goal, a.goal})
	w.out.AddProduction(cfg.Production{Left: end.syntax})
	empty := rewritten{names: []string{end.name}}
	for i, attribute := range a.goal.Attributes {
		empty.rules = append(empty.rules, fmt.Sprintf("%s.%s = %[1]s.%[3]s", end.name, attribute.Name, end.inherited[i]))
	}
	w.productions = append(w.productions, empty)
}

// add writes a production with a new left side, the old right side from a place
// on, and then the rest, if any. The rest inherits what the old left side
// synthesized, and the new left side inherits what the dropped symbol did.
func (w *rewriter) add(left *symbol, p *model.Production, from int, rest *symbol) {
	if !w.budget.Spend(int64(symbolSteps * (len(p.Symbols) + len(p.Rules)))) {
		return
	}
	symbols := []*symbol{left}
	for _, s := range p.Symbols[from:] {
		symbols = append(symbols, w.symbol(corner{goal: s}))
	}
	if rest != nil {
		symbols = append(symbols, rest)
	}
	syntax := cfg.Production{Left: left.syntax}
	for _, s := range symbols[1:] {
		syntax.Right = append(syntax.Right, s.syntax)
	}
	w.out.AddProduction(syntax)

	out := rewritten{names: w.number(symbols)}
	last := out.names[len(out.names)-1]
	spelling := model.Spelling{LineBreak: "\n  ", Name: func(o model.Occurrence) string {
		switch {
		case o.Place == 0 && rest != nil:
			return last + "." + rest.inherited[o.Attribute.Index]
		case o.Place == 0:
			return out.names[0] + "." + o.Attribute.Name
		case o.Place < from:
			return out.names[0] + "." + left.inherited[o.Attribute.Index]
		}
		return out.names[o.Place-from+1] + "." + o.Attribute.Name
	}}
	for _, rule := range p.Rules {
		out.rules = append(out.rules, spelling.Rule(rule))
	}
	if rest != nil {
		for _, a := range rest.goal.Attributes {
			out.rules = append(out.rules, fmt.Sprintf("%s.%s = %s.%[2]s", out.names[0], a.Name, last))
		}
	}
	for _, c := range p.Conditions {
		out.rules = append(out.rules, spelling.Condition(c))
	}
	w.productions = append(w.productions, out)
}

// number tells apart the occurrences of a symbol that has attributes.
func (w *rewriter) number(symbols []*symbol) []string {
	count, used := map[*symbol]int{}, map[*symbol]int{}
	for _, s := range symbols {
		count[s]++
	}
	names := make([]string, len(symbols))
	for place, s := range symbols {
		names[place] = s.name
		if place > 0 && count[s] > 1 && len(s.goal.Attributes)+len(s.inherited) > 0 {
			for w.taken[names[place]] {
				used[s]++
				names[place] = fmt.Sprintf("%s_%d", s.name, used[s])
			}
		}
	}
	return names
}
