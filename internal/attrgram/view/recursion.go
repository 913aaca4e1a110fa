package view

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/concrete"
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
func (v *viewer) withoutLeftRecursion() (sections []engine.Section, err error) {
	if answer := v.SAttributed(); answer.Truth != engine.True {
		return nil, refusal("the grammar is not S-attributed", answer)
	}
	if v.file.Root.Get("source") != nil {
		return nil, errors.New("the productions are read from another file, whose notation for characters a spec does not have")
	}
	var w *rewriter
	if reached := limit.Catch(func() { w, err = v.rewriteAll(v.work.Budget(rewriteSteps)) }); reached != nil {
		return nil, reached
	}
	if err != nil {
		return nil, err
	}
	return []engine.Section{{Lines: w.yaml(v.file.Root, v.g.Result)}}, nil
}

// rewriteAll removes precedence and then left recursion, or says why it cannot.
func (v *viewer) rewriteAll(budget *limit.Budget) (*rewriter, error) {
	g := v.g
	if g.Syntax.PreferShift {
		// Where the recursion cannot be removed, the settled tables can reduce for
		// ever, and then say nothing of the trees. So such a grammar is refused first.
		if _, err := removeLeftRecursion(g, budget); err != nil {
			return nil, err
		}
	}
	if g.Syntax.PreferShift || !v.file.Root.Get("precedence").IsEmpty() {
		var err error
		g, err = withoutPrecedence(g, budget)
		if err != nil {
			return nil, err
		}
	}
	return removeLeftRecursion(g, budget)
}

// removeLeftRecursion rewrites every symbol that the start symbol leads to.
func removeLeftRecursion(g *model.Grammar, budget *limit.Budget) (*rewriter, error) {
	w := &rewriter{g: g, out: cfg.New(), budget: budget, taken: map[string]bool{}, symbols: map[corner]*symbol{}}
	for _, s := range g.Symbols {
		w.taken[s.Name] = true
	}
	w.out.Start = w.symbol(corner{goal: g.Start}).syntax
	for i := 0; i < len(w.order); i++ { // rewriting adds the symbols that it meets
		if s := w.order[i]; !s.goal.Terminal && s.after == nil {
			w.rewrite(s)
		}
	}
	if w.lostPosition != "" {
		return nil, fmt.Errorf("a rule reads %s, but without left recursion that phrase has no node of its own", w.lostPosition)
	}
	// The transformation does not see cycles or hidden left recursion, so check its result.
	result := cfg.Reduce(w.out)
	for _, s := range w.order {
		if !s.syntax.IsTerminal() && w.leftCorners(result, s.syntax, true)[s.syntax] {
			return nil, fmt.Errorf("%s derives itself, or is left-recursive behind a symbol that can be empty, which this transformation does not remove", s.goal.Name)
		}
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

// rewriter is the new grammar under construction.
type rewriter struct {
	g            *model.Grammar // the old grammar
	out          *cfg.Grammar   // the new productions, without rules
	budget       *limit.Budget
	taken        map[string]bool // the names of old and new symbols
	symbols      map[corner]*symbol
	order        []*symbol // as they were met; the start symbol is first
	productions  []rewritten
	lostPosition string // a positional attribute that the new grammar cannot read
}

// rewritten is a production with its rules, as text.
type rewritten struct {
	names []string
	rules []string
}

// unusedName appends underscores to a name until it is not taken.
func unusedName(name string, taken func(string) bool) string {
	for taken(name) {
		name += "_"
	}
	return name
}

// newName takes a name for a new symbol.
func (w *rewriter) newName(like string) string {
	name := unusedName(plainName(like), func(name string) bool { return w.taken[name] })
	w.taken[name] = true
	return name
}

// symbol returns the new symbol for a corner, and makes it on first use.
func (w *rewriter) symbol(c corner) *symbol {
	if s := w.symbols[c]; s != nil {
		return s
	}
	s := &symbol{corner: c, name: c.goal.Name}
	switch {
	case c.after == c.goal:
		s.name = w.newName(plainName(c.goal.Name) + "_rest")
	case c.after != nil:
		s.name = w.newName(plainName(c.goal.Name) + "_after_" + plainName(c.after.Name))
	case !c.goal.Terminal && strings.ContainsAny(s.name, " .-*+?()…"):
		s.name = w.newName(s.name)
	}
	if c.after != nil {
		isTaken := func(name string) bool { return c.goal.Attribute(name) != nil || slices.Contains(s.inherited, name) }
		for _, a := range c.after.Attributes {
			s.inherited = append(s.inherited, unusedName("left_"+attributeName(a), isTaken))
		}
	}
	if c.goal.Terminal {
		s.syntax = w.out.AddTerminal(cfg.Terminal{Name: s.name})
	} else {
		s.syntax = w.out.AddNonterminal(s.name, diag.Pos{})
	}
	w.symbols[c] = s
	w.order = append(w.order, s)
	return s
}

// leftCorners returns the nonterminals that a phrase of a symbol can start with.
// If hidden, they may also stand after symbols that can be empty.
func (w *rewriter) leftCorners(g *cfg.Reduced, s cfg.Symbol, hidden bool) map[cfg.Symbol]bool {
	found := map[cfg.Symbol]bool{}
	for queue := []cfg.Symbol{s}; len(queue) > 0; queue = queue[1:] {
		alternatives := g.Alternatives(queue[0])
		w.budget.Charge(int64(10 * len(alternatives)))
		for _, p := range alternatives {
			for _, first := range g.Productions[p].Right {
				if !first.IsTerminal() && !found[first] {
					found[first] = true
					queue = append(queue, first)
				}
				if !hidden || !g.Nullable(first) {
					break
				}
			}
		}
	}
	return found
}

// mutuallyRecursive returns the symbols that are left-recursive through a goal, which comes first.
func (w *rewriter) mutuallyRecursive(goal *model.Symbol) []*model.Symbol {
	below := w.leftCorners(w.g.Syntax, goal.Syntax, false)
	if !below[goal.Syntax] {
		return nil
	}
	set := []*model.Symbol{goal}
	for _, s := range w.g.Symbols {
		if s != goal && below[s.Syntax] && w.leftCorners(w.g.Syntax, s.Syntax, false)[goal.Syntax] {
			set = append(set, s)
		}
	}
	return set
}

// rewrite writes the productions of a goal A, and of each A/X.
func (w *rewriter) rewrite(a *symbol) {
	set := w.mutuallyRecursive(a.goal)
	if set == nil {
		for _, p := range a.goal.Productions {
			w.add(a, p, 1, nil)
		}
		return
	}
	isRecursive := func(p *model.Production) bool { return len(p.Symbols) > 1 && slices.Contains(set, p.Symbols[1]) }

	// B -> β gives A -> β A/B.
	for _, b := range set {
		rest := w.symbol(corner{a.goal, b})
		for _, p := range b.Productions {
			if !isRecursive(p) {
				w.add(a, p, 1, rest)
			}
		}
	}
	// B -> X γ gives A/X -> γ A/B.
	for _, b := range set {
		for _, p := range b.Productions {
			if isRecursive(p) {
				w.add(w.symbol(corner{a.goal, p.Symbols[1]}), p, 2, w.symbol(corner{a.goal, b}))
			}
		}
	}
	// A/A -> ε hands back what it has inherited.
	end := w.symbol(corner{a.goal, a.goal})
	w.out.AddProduction(cfg.Production{Left: end.syntax})
	empty := rewritten{names: []string{end.name}}
	for i, attribute := range a.goal.Attributes {
		empty.rules = append(empty.rules, fmt.Sprintf("%s.%s = %s.%s", end.name, attributeName(attribute), end.name, end.inherited[i]))
	}
	w.productions = append(w.productions, empty)
}

// add writes a production with a new left side, the old right side from a place
// on, and then the rest, if any. The rest inherits what the old left side
// synthesized, and the new left side inherits what the dropped symbol did:
//
//	E -> E1 '+' T:              E.v = E1.v + T.v
//	E_rest -> '+' T E_rest_1:   E_rest_1.left_v = E_rest.left_v + T.v;  E_rest.v = E_rest_1.v
func (w *rewriter) add(left *symbol, p *model.Production, from int, rest *symbol) {
	w.budget.Charge(int64(symbolSteps * (len(p.Symbols) + len(p.Rules))))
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

	read := map[int]bool{}
	for _, f := range p.Formulas() {
		for _, o := range f.Reads {
			read[o.Place] = true
		}
	}
	names := w.occurrenceNames(symbols, func(place int) bool { return read[place+from-1] })
	written := slices.Clone(names) // a literal is given a name if a rule reads it
	leftName, restName := names[0], names[len(names)-1]
	spelling := model.Spelling{LineBreak: "\n  ", Name: func(old model.Occurrence) string {
		a := old.Attribute
		switch {
		case a.Name == model.Phrase: // only "at" needs it, which is dropped
			return "null"
		case a.Kind == model.Local:
			return attributeName(a)
		case a.Kind == model.Positional && old.Place < from && (rest != nil || from > 1):
			w.lostPosition = a.String()
			return ""
		case old.Place == 0 && rest != nil:
			return restName + "." + rest.inherited[old.Attribute.Index]
		case old.Place == 0:
			return leftName + "." + attributeName(a)
		case old.Place < from: // the dropped symbol
			return leftName + "." + left.inherited[old.Attribute.Index]
		}
		place := old.Place - from + 1
		if isLiteral := a.Kind == model.Positional && !concrete.IsName(names[place]); isLiteral {
			label := unusedName(fmt.Sprint("token", place), func(name string) bool { return w.taken[name] })
			written[place] = label + "=" + names[place]
			return label + "." + a.Name
		}
		return names[place] + "." + attributeName(a)
	}}
	var rules []string
	for _, rule := range p.AllRules() {
		rules = append(rules, spelling.Rule(rule))
	}
	if rest != nil {
		for _, a := range rest.goal.Attributes {
			rules = append(rules, fmt.Sprintf("%s.%s = %s.%s", leftName, attributeName(a), restName, attributeName(a)))
		}
	}
	for _, c := range p.Conditions {
		unplaced := *c // the phrase that it would be reported at may be gone
		unplaced.At = nil
		rules = append(rules, spelling.Condition(&unplaced))
	}
	w.productions = append(w.productions, rewritten{names: written, rules: rules})
}

// occurrenceNames returns the names of a production's symbols, by place. On the
// right side, a symbol that has attributes and occurs more than once is numbered.
func (w *rewriter) occurrenceNames(symbols []*symbol, isRead func(place int) bool) []string {
	count := map[*symbol]int{}
	for _, s := range symbols {
		count[s]++
	}
	lastNumber := map[*symbol]int{}
	names := make([]string, len(symbols))
	for place, s := range symbols {
		names[place] = s.name
		hasAttributes := len(s.goal.Attributes)+len(s.inherited) > 0 || isRead(place) && concrete.IsName(s.name)
		if place == 0 || count[s] == 1 || !hasAttributes {
			continue
		}
		for w.taken[names[place]] { // the bare name always is
			lastNumber[s]++
			names[place] = fmt.Sprintf("%s_%d", s.name, lastNumber[s])
		}
	}
	return names
}
