package words

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// Past any of these bounds the work is left to run time. That loosens the skeleton and changes no verdict.
const (
	// basePatterns and patternsPerMember bound the specialised patterns.
	basePatterns, patternsPerMember = 500, 8
	// maxGrowth bounds how often a member leads to a longer instance of itself.
	maxGrowth = 2
	// maxCases bounds the clauses that one equation gives rise to.
	maxCases = 64
)

// A compiler is partial evaluation of the rules. It unifies each pattern with
// each left side. What that says of variables that choose among rules is put into
// the members, which so become new patterns; data is passed as arguments.
//
// "NOTION list" called as "MODE TAG list" gives the member "MODE TAG". But
// "MODE value" called as "ref MODE value" only gives MODE an argument.
type compiler struct {
	*compiled
	store       *unify.Store
	budget      *limit.Budget
	heads       []*head
	known       map[*unify.Value]*pattern
	endings     map[ending][]string
	hints       hints
	symbolWord  unify.Item
	maxPatterns int
}

// A head is what a pattern may match: a left side, a symbol, or nothing at all.
type head struct {
	notion   notion
	alphabet unify.Alphabet
	rule     *hyper.Rule
	terminal *lexicon.Terminal
	scope    scope
}

// A scope gives the notion that stands for each variable of a rule. That is one variable, or several for an abbreviation.
type scope struct {
	values    []notion
	variables int
}

// compile makes the clauses that some first patterns lead to, under some assumptions.
func compile(lang *meta.Language, x *lexicon.Lexicon, assumptions []*hyper.Assumption, addRoots func(*compiler), budget *limit.Budget, d *diag.List) *compiled {
	c := &compiler{
		compiled:    &compiled{lang: lang, grammar: unify.NewGrammar(lang, vocabulary(lang, x), budget)},
		budget:      budget,
		known:       map[*unify.Value]*pattern{},
		endings:     map[ending][]string{},
		maxPatterns: basePatterns + patternsPerMember*len(lang.Members),
	}
	assumptions = c.assumeForms(assumptions, d)
	c.store = unify.NewStore(c.grammar, budget)
	symbol, _ := c.grammar.Words(hyper.SymbolSuffix)
	c.symbolWord = symbol[0]
	c.complete = len(lang.Assumptions) == 0 && c.proveWords(x)
	c.readHints(assumptions)
	for _, rule := range lang.Rules {
		c.addHead(&head{rule: rule}, rule.Left.Words, rule.Vars)
	}
	for _, t := range x.Terminals {
		c.addHead(&head{terminal: t}, t.Words, t.Entry.Vars)
	}
	c.addHead(&head{}, nil, nil)

	addRoots(c)
	c.addWellFormed(assumptions)
	// The patterns are also the work list: each clause adds those that it calls.
	for i := 1; i < len(c.patterns); i++ {
		p := c.patterns[i]
		if p.clauses != nil {
			continue // an entry, which has its one clause
		}
		c.applyHints(p)
		if c.isAlwaysAssumed(p) {
			continue
		}
		alphabet := c.grammar.AlphabetOf(p.notion)
		budget.Charge(int64(len(c.heads)) / 4)
		for _, h := range c.heads {
			if c.mayMatch(p, alphabet, h) {
				c.addClauses(p, h)
			}
		}
	}
	c.sortedSets = c.store.UsedSet
	c.reportUnused(d)
	c.classify()
	c.deriveSkeleton(x.Terminals)
	return c.compiled
}

// addStart adds the pattern whose one member is the start notion.
func (c *compiler) addStart() {
	start := c.lang.Start
	root := &pattern{member: start.Alternatives[0].Members[0]}
	c.patterns = []*pattern{root}
	c.addClauses(root, &head{rule: start, scope: c.newScope(start.Vars)})
}

// vocabulary lists the words of the hyper-rules, the symbols, the hints and the assumptions.
func vocabulary(lang *meta.Language, x *lexicon.Lexicon) []string {
	texts := []string{hyper.SymbolSuffix}
	add := func(words hyper.Words) {
		for _, it := range words {
			texts = append(texts, it.Marks)
		}
	}
	for _, rule := range lang.Rules {
		add(rule.Left.Words)
	}
	for _, m := range lang.Members {
		add(m.Words)
	}
	for _, t := range x.Terminals {
		add(t.Words)
	}
	for _, h := range slices.Concat(lang.Hints.Wait, lang.Hints.Forget, lang.Hints.Context) {
		add(h.Words)
	}
	for _, a := range lang.Assumptions {
		add(slices.Concat(a.Words, a.Definition.Words, a.Application.Words))
	}
	return texts
}

// newScope numbers the variables of a rule from 0, and writes out its abbreviations.
func (c *compiler) newScope(vars []hyper.Variable) (sc scope) {
	var expand func(sort unify.Sort) notion
	expand = func(sort unify.Sort) notion {
		if n, ok := c.grammar.Abbreviation(sort); ok {
			c.budget.Charge(int64(len(n)))
			return instantiate(n, func(it unify.Item) notion { return expand(it.Sort()) })
		}
		sc.variables++
		return notion{unify.Variable(sort, sc.variables-1)}
	}
	for _, v := range vars {
		value := expand(unify.Sort(v.Meta))
		sc.values = append(sc.values, value)
	}
	return sc
}

// read converts a hypernotion of a scope.
func (c *compiler) read(words hyper.Words, sc scope) notion {
	n := c.grammar.Items(words, func(v hyper.Var) int { return int(v) })
	return instantiate(n, func(it unify.Item) notion { return sc.values[it.Number()] })
}

func (c *compiler) addHead(h *head, words hyper.Words, vars []hyper.Variable) {
	if c.lang.HasValues(hyper.Notion(words)) {
		h.scope = c.newScope(vars)
		h.notion = c.read(words, h.scope)
		h.alphabet = c.grammar.AlphabetOf(h.notion)
		c.heads = append(c.heads, h)
	}
}

// mayMatch is the quick test: each must be able to hold the words of the other.
// If both need a catch-all for that and they share no word, as with "TAG name" and
// "where TAG1 isnt TAG2" where a TAG is any letters, the match is an accident and is left out.
func (c *compiler) mayMatch(p *pattern, own unify.Alphabet, h *head) bool {
	if h.rule != nil && p.notion[len(p.notion)-1] == c.symbolWord {
		return false
	}
	other := h.alphabet
	return own.Written.Within(other.All) && other.Written.Within(own.All) &&
		(c.complete || own.Written.Within(other.Named) || other.Written.Within(own.Named) || own.Written.Meets(other.Written))
}

// A draft is a clause in the making: values for the variables of a head and a pattern, and what is left to hold.
type draft struct {
	env        unify.Env
	equations  []unify.Equation
	conditions []unify.Condition
}

// shift returns a notion with the numbers of its variables raised.
func shift(n notion, by int) notion {
	return instantiate(n, func(it unify.Item) notion { return notion{unify.Variable(it.Sort(), it.Number()+by)} })
}

// equate returns a draft for each solution of one more equation.
func (c *compiler) equate(d draft, a, b notion, wholeData bool) (drafts []draft) {
	sides := unify.Equation{c.store.Resolve(&d.env, a), c.store.Resolve(&d.env, b)}
	solve := c.store.Unify
	if wholeData {
		solve = c.store.UnifyWhole
	}
	takenApart := c.store.SetsTakenApart
	solutions := solve(&d.env, sides[0], sides[1], maxCases)
	// Only a run can tell the order in which a set is to be taken apart.
	if len(solutions) == maxCases || c.store.SetsTakenApart > takenApart {
		solutions = []unify.Solution{{Equations: []unify.Equation{sides}}}
	}
	for _, solution := range solutions {
		next := draft{d.env.Clone(), slices.Concat(d.equations, solution.Equations), slices.Concat(d.conditions, solution.Conditions)}
		next.env.Apply(&solution)
		drafts = append(drafts, next)
	}
	return drafts
}

// addClauses adds the clauses for each way in which a pattern matches a head. The head's variables are numbered first.
func (c *compiler) addClauses(p *pattern, h *head) {
	unmatched := draft{env: unify.NewEnv(h.scope.variables + len(p.parameters))}
	for _, d := range c.equate(unmatched, h.notion, shift(p.notion, h.scope.variables), isConnective(h.rule) && !c.complete) {
		switch {
		case h.rule != nil:
			for _, a := range h.rule.Alternatives {
				if c.lang.HasValues(slices.Concat(a.Notions()...)) {
					c.addMembers(&clause{pattern: p, alternative: a}, h, d, a.Members, nil)
				}
			}
		case h.terminal != nil:
			if h.terminal.IsWritten() {
				c.finish(&clause{pattern: p, terminal: h.terminal}, h, d, nil)
			}
			if h.terminal.Silent {
				c.finish(&clause{pattern: p}, h, d, nil)
			}
		default:
			c.finish(&clause{pattern: p}, h, d, nil)
		}
	}
}

// isConnective reports whether a rule is like "where THING1 or THING2: where THING1;
// where THING2": it cuts a notion at a word, and passes each part on after the words that
// it starts with. It is part of matching by words that such a rule never cuts a piece of data in two.
func isConnective(rule *hyper.Rule) bool {
	if rule == nil || len(rule.Left.Notion) < 4 {
		return false
	}
	left := rule.Left.Notion
	start, x, word, y := left[:len(left)-3], left[len(left)-3], left[len(left)-2], left[len(left)-1]
	passesOn := func(m *hyper.Member) bool {
		return len(m.Notion) == len(start)+1 && slices.Equal(m.Notion[:len(start)], start) && slices.Contains(hyper.Notion{x, y}, m.Notion[len(start)])
	}
	for _, a := range rule.Alternatives {
		if len(a.Members) == 0 || slices.ContainsFunc(a.Members, func(m *hyper.Member) bool { return !passesOn(m) }) {
			return false
		}
	}
	return x.IsVar() && !word.IsVar() && y.IsVar()
}

// addMembers goes through the members of an alternative. One that is assumed to mean
// equality is solved at once, since it may choose the rules of the others. The rest are kept.
func (c *compiler) addMembers(cl *clause, h *head, d draft, members, kept []*hyper.Member) {
	if len(members) == 0 {
		c.finish(cl, h, d, kept)
		return
	}
	m := members[0]
	sides, isEquation := c.asEquation(c.specialise(&d.env, c.read(m.Words, h.scope)))
	if !isEquation {
		c.addMembers(cl, h, d, members[1:], append(slices.Clip(kept), m))
		return
	}
	c.solvedEqual = true
	for _, solved := range c.equate(d, sides[0], sides[1], false) {
		variant := *cl
		variant.assumes = []hyper.Claim{hyper.Equal}
		c.addMembers(&variant, h, solved, members[1:], kept)
	}
}

// specialise puts into a member the values of the variables that are no data. A
// variable for data is only narrowed, as TAX is to TAG, and not if it is a term:
// there would be a pattern for every sort of mode.
func (c *compiler) specialise(env *unify.Env, member notion) notion {
	return instantiate(member, func(it unify.Item) notion {
		value := env.ValueOf(it)
		if value == nil {
			return notion{it}
		}
		if !c.grammar.IsData(it.Sort()) {
			return c.specialise(env, value.Items)
		}
		narrower, single := c.store.Update(env, value).Variable()
		if single && (narrower.Sort() == it.Sort() || !c.grammar.IsTerm(narrower.Sort()) && c.store.Includes(it.Sort(), narrower.Sort())) {
			return notion{narrower}
		}
		return notion{it}
	})
}

// finish writes a draft into a clause, with its variables numbered from 0, and adds that unless it is impossible or known.
func (c *compiler) finish(cl *clause, h *head, d draft, members []*hyper.Member) {
	c.budget.Charge(64)
	p := cl.pattern
	env := d.env.Clone()
	var slots renaming
	// final puts the draft's values into a notion, and numbers the variables that remain as slots.
	final := func(n notion) notion { return slots.renameAll(c.store.Resolve(&env, n).Items) }
	for _, parameter := range shift(p.parameters, h.scope.variables) {
		cl.head = append(cl.head, final(notion{parameter}))
	}
	for _, e := range d.equations {
		cl.equations = append(cl.equations, [2]notion{final(e[0].Items), final(e[1].Items)})
	}
	for _, cond := range d.conditions {
		switch c.store.Belongs(c.store.Update(&env, cond.Value), cond.Sort) {
		case unify.Never:
			return
		case unify.Sometimes:
			cl.conditions = append(cl.conditions, condition{final(cond.Value.Items), cond.Sort})
		}
	}
	for _, m := range members {
		written := c.read(m.Words, h.scope)
		n := c.generalise(&env, c.specialise(&env, written))
		if len(n) == 0 {
			continue // it has no marks, and vanishes
		}
		if whole := c.store.Resolve(&env, written).Items; foldsTo(whole, p) {
			n = whole
		}
		if !c.admits(n, m, p) {
			n = written // its values are passed as arguments instead
		}
		callee, variables := c.intern(n, m, p)
		next := call{member: m, pattern: callee}
		for _, v := range variables {
			next.args = append(next.args, final(notion{v}))
		}
		cl.calls = append(cl.calls, next)
	}
	if h.rule != nil {
		cl.guarded = c.mayEndIn(p.notion, hyper.SymbolSuffix) && c.mayEndIn(h.notion, hyper.SymbolSuffix)
		for _, value := range h.scope.values[:h.rule.Left.Notion.Width()] {
			cl.values = append(cl.values, final(value))
		}
	}
	if !slices.ContainsFunc(p.clauses, cl.sameAs) {
		p.clauses = append(p.clauses, cl)
		c.slots = max(c.slots, len(slots.variables))
	}
}

// foldsTo reports whether a member is its own pattern over again. It then calls that, so that
// a recursion keeps to one pattern. But a pattern in which a variable recurs is left to the
// outermost call, since its clauses must work until both places agree.
func foldsTo(member notion, p *pattern) bool {
	recurs := func(it unify.Item) bool { return !occursOnce(p.notion, it) }
	var r renaming
	return slices.Equal(r.renameAll(member), p.notion) && !slices.ContainsFunc(p.parameters, recurs)
}

// sameAs reports whether two clauses of one pattern say the same.
func (cl *clause) sameAs(other *clause) bool {
	sameCall := func(a, b call) bool { return a.pattern == b.pattern && slices.EqualFunc(a.args, b.args, slices.Equal) }
	text := func(c *clause) string { return fmt.Sprint(c.head, c.equations, c.conditions, c.values) }
	return cl.alternative == other.alternative && cl.terminal == other.terminal &&
		slices.EqualFunc(cl.calls, other.calls, sameCall) && text(cl) == text(other)
}

// admits reports whether a member of a pattern may be specialised to n.
func (c *compiler) admits(n notion, m *hyper.Member, caller *pattern) bool {
	var r renaming
	if c.known[c.store.Value(r.renameAll(n))] != nil {
		return true
	}
	return len(c.patterns) < c.maxPatterns && growth(n, m, caller) <= maxGrowth
}

// growth returns the growth of a new pattern: its caller's, and one more if the last instance of the same member was shorter.
func growth(n notion, m *hyper.Member, caller *pattern) int {
	for p := caller; p != nil; p = p.parent {
		if p.member == m {
			if len(p.notion) < len(n) {
				return caller.growth + 1
			}
			break
		}
	}
	return caller.growth
}

// intern returns the pattern of a notion, and the variables that are its arguments.
func (c *compiler) intern(n notion, m *hyper.Member, caller *pattern) (*pattern, notion) {
	var r renaming
	canonical := c.store.Value(r.renameAll(n))
	p := c.known[canonical]
	if p == nil {
		p = &pattern{index: len(c.patterns), notion: canonical.Items, parameters: r.renameAll(r.variables), member: m, parent: caller}
		p.growth = growth(n, m, caller)
		c.known[canonical] = p
		c.patterns = append(c.patterns, p)
	}
	return p, r.variables
}
