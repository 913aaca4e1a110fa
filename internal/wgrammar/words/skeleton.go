package words

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/graph"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// mark returns the least set of patterns that holds some given ones, and each
// pattern of which a clause has enough calls in the set.
func (c *compiler) mark(given func(*pattern) bool, needs func(*clause) int) []bool {
	var rules []graph.HornClause
	for _, p := range c.patterns {
		if given(p) {
			rules = append(rules, graph.HornClause{Head: p.index})
		}
		for _, cl := range p.clauses {
			rule := graph.HornClause{Head: p.index, Needs: needs(cl)}
			for _, call := range cl.calls {
				rule.Body = append(rule.Body, call.pattern.index)
			}
			rules = append(rules, rule)
		}
	}
	return graph.Consequences(len(c.patterns), rules)
}

// classify drops the clauses that lead nowhere, tells predicates from phrases, and finds what can be empty.
func (c *compiler) classify() {
	hasMeaning := func(p *pattern) bool { return len(p.meanings) > 0 }
	writes := c.mark(func(*pattern) bool { return false }, func(cl *clause) int {
		if cl.terminal != nil {
			return 0
		}
		return 1
	})
	productive := c.mark(hasMeaning, func(cl *clause) int { return len(cl.calls) })
	for _, p := range c.patterns {
		p.clauses = slices.DeleteFunc(p.clauses, func(cl *clause) bool {
			return slices.ContainsFunc(cl.calls, func(call call) bool { return !productive[call.pattern.index] })
		})
	}
	c.dropRegroupings()

	nullable := c.mark(hasMeaning, func(cl *clause) int {
		if cl.terminal != nil {
			return graph.Never
		}
		return len(cl.calls)
	})
	compound := c.mark(hasMeaning, func(cl *clause) int {
		if cl.terminal == nil && len(cl.calls) != 1 {
			return 0
		}
		return 1
	})
	needsText := func(call call) bool { return !nullable[call.pattern.index] }
	for _, p := range c.patterns {
		p.predicate = !writes[p.index] && p.index > 0
		p.lexical = !p.predicate && !compound[p.index]
		for _, cl := range p.clauses {
			if cl.terminal == nil && !slices.ContainsFunc(cl.calls, needsText) {
				p.empty = append(p.empty, cl)
			}
		}
	}
}

// dropRegroupings keeps one of the ways to read "where A and B and C". The rule
// "where THING1 and THING2: where THING1, where THING2" is associative, so a clause
// whose first member can only use that rule again says nothing that the cut after A does not.
func (c *compiler) dropRegroupings() {
	var dropped []*clause
	for _, p := range c.patterns {
		for _, cl := range p.clauses {
			if cl.alternative == nil || len(cl.calls) != 2 || !isAssociative(cl.alternative) {
				continue
			}
			first := cl.calls[0].pattern
			usesOther := func(other *clause) bool { return other.alternative != cl.alternative }
			if first != p && len(first.meanings) == 0 && !slices.ContainsFunc(first.clauses, usesOther) {
				dropped = append(dropped, cl)
			}
		}
	}
	for _, cl := range dropped {
		p := cl.pattern
		// The cut after A has the shortest first member. It is missing if the pattern's own variables hide that cut.
		earlier := func(other *clause) bool {
			return other.alternative == cl.alternative && len(other.calls) == 2 && len(other.calls[0].pattern.notion) < len(cl.calls[0].pattern.notion)
		}
		if slices.ContainsFunc(p.clauses, earlier) {
			p.clauses = slices.DeleteFunc(p.clauses, func(other *clause) bool { return other == cl })
		}
	}
}

// isAssociative reports whether an alternative has the form "p X w Y: p X, p Y", where X and Y have one metanotion.
func isAssociative(a *hyper.Alternative) bool {
	if !isConnective(a.Rule) || len(a.Members) != 2 {
		return false
	}
	left := a.Rule.Left.Notion
	x, y := left[len(left)-3], left[len(left)-1]
	return x != y && x.Meta == y.Meta && slices.Contains(a.Members[0].Notion, x) && slices.Contains(a.Members[1].Notion, y)
}

// deriveSkeleton writes the clauses of all but the predicates as productions. Those that differ only in their values share one.
func (c *compiler) deriveSkeleton(terminals []*lexicon.Terminal) {
	c.skeleton = cfg.New()
	for _, t := range terminals {
		c.skeleton.AddTerminal(cfg.Terminal{Name: t.Name(), Pos: t.Entry.Key.Pos})
	}
	var phrases []*pattern
	for _, p := range c.patterns {
		switch {
		case p.predicate:
		case p.isSymbol():
			p.symbol = p.clauses[0].terminal.Symbol
		default:
			p.symbol = c.skeleton.AddNonterminal(c.write(c.store, p.notion, wholeValue), p.member.Pos)
			phrases = append(phrases, p)
		}
	}
	c.skeleton.Start = c.patterns[0].symbol
	for _, p := range phrases {
		productions := map[string]int{}
		for _, cl := range p.clauses {
			var right []cfg.Symbol
			if cl.terminal != nil {
				right = append(right, cl.terminal.Symbol)
			}
			for _, call := range cl.calls {
				if !call.pattern.predicate {
					right = append(right, call.pattern.symbol)
				}
			}
			index, known := productions[fmt.Sprint(right)]
			if !known {
				index = c.skeleton.AddProduction(cfg.Production{Left: p.symbol, Right: right})
				productions[fmt.Sprint(right)] = index
				c.productions = append(c.productions, nil)
			}
			c.productions[index] = append(c.productions[index], cl)
		}
	}
}

// isSymbol reports whether a pattern is just one terminal, whatever its text, so that the parse proves all there is to it.
func (p *pattern) isSymbol() bool {
	if len(p.parameters) > 0 || len(p.clauses) != 1 {
		return false
	}
	cl := p.clauses[0]
	return cl.terminal != nil && !cl.readsToken() && len(cl.equations)+len(cl.conditions) == 0
}

// readsToken reports whether a clause is for a pattern symbol, whose text decides which symbol it is.
func (cl *clause) readsToken() bool {
	return cl.terminal != nil && cl.terminal.Entry.Compiled != nil && cl.terminal.Key.Width() > 0
}

// Skeleton returns the context-free grammar that programs are parsed with, and
// the predicates, which count as empty in it. It is nil if the compilation met its limit.
func (v *Solver) Skeleton() (g *cfg.Grammar, predicates []string) {
	if v.err != nil {
		return nil, nil
	}
	store := unify.NewStore(v.grammar, unlimited())
	for _, p := range v.patterns {
		if p.predicate && len(p.clauses)+len(p.meanings) > 0 {
			predicates = append(predicates, v.write(store, p.notion, wholeValue))
		}
	}
	return v.skeleton, predicates
}
