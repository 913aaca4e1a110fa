package words

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// Prover decides single predicates: the members of a start rule that has one in each alternative.
type Prover struct{ *compiled }

// NewProver compiles what the start rule leads to, under some of the grammar's assumptions.
func NewProver(lang *meta.Language, x *lexicon.Lexicon, assumptions []*hyper.Assumption) *Prover {
	p := &Prover{}
	limit.Catch(func() {
		p.compiled = compile(lang, x, assumptions, (*compiler).addEntries, limit.Work{}.Budget(compileSteps), new(diag.List))
	})
	return p
}

// addEntries adds a pattern for each alternative of the start rule. It only calls
// its member, so that tables apply to that as they do to any call.
func (c *compiler) addEntries() {
	root := &pattern{member: c.lang.Members[0]}
	c.patterns = []*pattern{root}
	c.entries = map[*hyper.Alternative]*pattern{}
	for _, a := range c.lang.Start.Alternatives {
		m := a.Members[0]
		var slots renaming
		n := slots.renameAll(c.grammar.Items(m.Words, func(v hyper.Var) int { return int(v) }))
		callee, variables := c.intern(n, m, root)
		var args []notion
		for _, v := range variables {
			args = append(args, notion{v})
		}
		none := make([]bool, len(variables))
		entry := &pattern{index: len(c.patterns), notion: n, parameters: variables, member: m, forgotten: none, context: none}
		entry.clauses = []*clause{{pattern: entry, head: args, calls: []call{{m, callee, args}}}}
		c.patterns = append(c.patterns, entry)
		c.entries[a] = entry
		c.slots = max(c.slots, len(variables))
	}
}

// Holds decides the member of an alternative, given the words of a value for each of its variables.
func (p *Prover) Holds(a *hyper.Alternative, values []string, budget *limit.Budget) spec.Verdict {
	verdict := spec.Unknown
	if p.compiled == nil {
		return verdict
	}
	s := newSearch(p.compiled, budget)
	s.Program = &parse.Program{}
	limit.Catch(func() {
		var args []*unify.Value
		for _, value := range values {
			words, ok := p.grammar.Words(value)
			if !ok {
				return
			}
			args = append(args, s.store.Value(words))
		}
		switch g := s.decide(p.entries[a], parse.Nowhere, args); {
		case g.settled:
			verdict = spec.Accept
		case len(g.answers) == 0:
			verdict = spec.Reject
		}
	})
	return verdict
}

// HasCatchAll reports whether the member of an alternative has a variable that takes any letters.
func (p *Prover) HasCatchAll(a *hyper.Alternative) bool {
	return slices.ContainsFunc(p.entries[a].parameters, func(it unify.Item) bool { return p.grammar.IsCatchAll(it.Sort()) })
}
