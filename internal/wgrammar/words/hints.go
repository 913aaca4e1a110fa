package words

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// A template is the notion of a hint or an assumption, read for matching with patterns.
type template struct {
	written    hyper.Written
	used       bool // it fits some member
	notion     notion
	alphabet   unify.Alphabet
	scope      scope
	about      []hyper.Var       // of a hint
	assumption *hyper.Assumption // or nil
}

// onlySort returns the sort of a template that is one metanotion alone.
func (t *template) onlySort() (unify.Sort, bool) {
	if len(t.notion) == 1 && t.notion[0].IsVariable() {
		return t.notion[0].Sort(), true
	}
	return 0, false
}

// hints holds the templates of a spec.
type hints struct{ wait, forget, context, tables, meanings []*template }

// A guard says that a parameter must have some value for a hint or an assumption to apply.
type guard struct {
	parameter int
	value     notion
}

// A wait says that a pattern is not asked for while some of its arguments have variables.
type wait struct {
	guards []guard
	needs  []int
}

// A tableUse says that only the entries with a key matter in some arguments of a pattern.
type tableUse struct {
	key   notion // over the parameters
	lists []int
	form  unify.TableForm
}

// A meaning says how a pattern is decided without its rules.
type meaning struct {
	claim    hyper.Claim
	guards   []guard
	operands [2]notion // over the parameters
}

func allHold(guards []guard, args []*unify.Value) bool {
	return !slices.ContainsFunc(guards, func(g guard) bool { return !slices.Equal(args[g.parameter].Items, g.value) })
}

// assumeForms tells the grammar of sets and cycles. It returns the assumptions without those that do not fit the metarules.
func (c *compiler) assumeForms(assumptions []*hyper.Assumption, d *diag.List) (fitting []*hyper.Assumption) {
	hasSet := false
	for _, a := range assumptions {
		switch a.Claim {
		case hyper.Set:
			if err := c.grammar.AssumeSet(a.Words, c.budget); err != nil {
				d.Errorf(a.Pos, diag.BadValue, "'%s' cannot be a set: %v", a.Text, err)
				continue
			}
			hasSet = true
		case hyper.Cycle:
			if err := c.grammar.AssumeCycles(a, c.budget); err != nil {
				d.Errorf(a.Definition.Pos, diag.BadValue, "each of '%s' and '%s' cannot spell a cycle: %v", a.Definition.Text, a.Application.Text, err)
				continue
			}
		case hyper.SameSet:
			if !hasSet {
				continue
			}
		}
		fitting = append(fitting, a)
	}
	return fitting
}

func (c *compiler) newTemplate(s hyper.Scoped) *template {
	t := &template{written: s.Written, scope: c.newScope(s.Vars)}
	t.notion = c.read(s.Words, t.scope)
	t.alphabet = c.grammar.AlphabetOf(t.notion)
	return t
}

// readHints makes a template of each hint, and of each assumption that is about some members.
func (c *compiler) readHints(assumptions []*hyper.Assumption) {
	templates := func(list []hyper.Hint) (all []*template) {
		for _, h := range list {
			t := c.newTemplate(h.Scoped)
			t.about = h.About
			all = append(all, t)
		}
		return all
	}
	c.hints = hints{wait: templates(c.lang.Hints.Wait), forget: templates(c.lang.Hints.Forget), context: templates(c.lang.Hints.Context)}
	for _, t := range c.hints.context {
		if sort, alone := t.onlySort(); alone {
			c.contexts = append(c.contexts, sort)
		}
	}
	for _, a := range assumptions {
		t := c.newTemplate(a.Scoped)
		t.assumption = a
		switch a.Claim {
		case hyper.ByWords, hyper.Set, hyper.Cycle:
		case hyper.Table:
			c.hints.tables = append(c.hints.tables, t)
		default:
			c.hints.meanings = append(c.hints.meanings, t)
		}
	}
}

// addWellFormed adds the pattern of the predicate that judges cycles.
func (c *compiler) addWellFormed(assumptions []*hyper.Assumption) {
	for _, a := range assumptions {
		if a.Claim == hyper.Cycle {
			c.wellFormed, _ = c.intern(c.newTemplate(a.Scoped).notion, &hyper.Member{Written: a.Written}, c.patterns[0])
			c.wellFormed.byRules = true
		}
	}
}

// longestHinted bounds, in items, a notion that is matched with the templates.
const longestHinted = 128

// A fit is one way in which every instance of a notion that passes some guards is an instance of a template.
type fit struct {
	values []notion // of the template's variables as the spec writes them, over the notion's own
	guards []guard  // by the number of a variable of the notion
}

// fits matches a template with a notion, by backtracking. A variable of the template
// takes whole items. Words of the template may also meet a variable, which gives a guard:
// "strong MODE unit" fits "SORT ref MODE unit" if SORT is "strong".
func (c *compiler) fits(t *template, n notion) (fits []fit) {
	own := c.grammar.AlphabetOf(n)
	if len(n) > longestHinted || !t.alphabet.Written.Within(own.Named) || !own.Written.Within(t.alphabet.All) {
		return nil
	}
	taken := map[unify.Item]notion{} // by the template's variables, on the way that is being tried
	var match func(wanted, items notion, guards []guard)
	match = func(wanted, items notion, guards []guard) {
		c.budget.Charge(1)
		if len(wanted) == 0 {
			if len(items) == 0 {
				f := fit{guards: guards}
				for _, written := range t.scope.values {
					f.values = append(f.values, instantiate(written, func(x unify.Item) notion { return taken[x] }))
				}
				fits = append(fits, f)
			}
			return
		}
		x := wanted[0]
		switch earlier, repeated := taken[x]; {
		case repeated: // a variable takes the same items each time
			if len(items) >= len(earlier) && slices.Equal(items[:len(earlier)], earlier) {
				match(wanted[1:], items[len(earlier):], guards)
			}
		case x.IsVariable(): // it takes any items that are sure to be of its sort
			for _, end := range c.store.Prefixes(items, x.Sort()) {
				taken[x] = items[:end]
				match(wanted[1:], items[end:], guards)
			}
			delete(taken, x)
		case len(items) > 0 && items[0] == x:
			match(wanted[1:], items[1:], guards)
		case len(items) > 0 && items[0].IsVariable(): // words of the template meet a variable, which gives a guard
			for _, end := range c.store.Prefixes(wanted, items[0].Sort()) {
				if value := wanted[:end]; end > 0 && !slices.ContainsFunc(value, unify.Item.IsVariable) {
					match(wanted[end:], items[1:], append(slices.Clip(guards), guard{items[0].Number(), value}))
				}
			}
		}
	}
	match(t.notion, n, nil)
	t.used = t.used || len(fits) > 0
	return fits
}

// instance returns the values of a template's variables, if every instance of a notion is one of the template.
func (c *compiler) instance(t *template, n notion) ([]notion, bool) {
	for _, f := range c.fits(t, n) {
		if len(f.guards) == 0 {
			return f.values, true
		}
	}
	return nil, false
}

// asEquation returns the two sides of a member that is assumed to mean equality.
func (c *compiler) asEquation(member notion) (sides [2]notion, ok bool) {
	for _, t := range c.hints.meanings {
		if t.assumption.Claim != hyper.Equal {
			continue
		}
		if values, ok := c.instance(t, member); ok {
			return [2]notion(values), true
		}
	}
	return sides, false
}

// generalise gives a member a variable of its own for each value that a hint says
// to forget, so that "ref MODE value" and "int value" are both the pattern "MODE value".
// A value that is tied to another part of the member stays as it is.
func (c *compiler) generalise(env *unify.Env, member notion) notion {
	for _, t := range c.hints.forget {
		values, ok := c.instance(t, member)
		if !ok {
			continue
		}
		parts := map[unify.Item]notion{}
		for v, written := range t.scope.values {
			if len(written) != 1 {
				return member // an abbreviation, whose parts are not told apart here
			}
			parts[written[0]] = values[v]
			recurs := func(it unify.Item) bool { return it.IsVariable() && !occursOnce(member, it) }
			if slices.Contains(t.about, hyper.Var(v)) && !slices.ContainsFunc(values[v], recurs) {
				general := env.Fresh(written[0].Sort())
				env.Bind(general, c.store.Value(values[v]))
				parts[written[0]] = notion{general}
			}
		}
		member = instantiate(t.notion, func(it unify.Item) notion { return parts[it] })
	}
	return member
}

// applyHints notes the hints and assumptions that apply to a pattern.
func (c *compiler) applyHints(p *pattern) {
	for _, t := range c.hints.wait {
		for _, f := range c.fits(t, p.notion) {
			w := wait{guards: f.guards}
			for _, v := range t.about {
				for _, it := range f.values[v] {
					if it.IsVariable() {
						w.needs = append(w.needs, it.Number())
					}
				}
			}
			if len(w.needs) > 0 {
				p.waits = append(p.waits, w)
			}
		}
	}
	p.forgotten = c.parametersOf(p, c.hints.forget)
	p.context = c.parametersOf(p, c.hints.context)
	if p.byRules {
		return
	}
	for _, t := range c.hints.tables {
		usedBefore := t.used
		if values, ok := c.instance(t, p.notion); ok && p.table == nil {
			p.table = newTableUse(p, t.assumption, values)
			t.used = usedBefore || p.table != nil
		}
	}
	for i := range p.context {
		p.context[i] = p.context[i] || p.table != nil && slices.Contains(p.table.lists, i) // a table is only read
	}
	for _, t := range c.hints.meanings {
		for _, f := range c.fits(t, p.notion) {
			p.meanings = append(p.meanings, meaning{t.assumption.Claim, f.guards, [2]notion(f.values)})
		}
	}
}

// reportUnused warns of the hints and the assumed predicates that apply to nothing, which is likely a slip.
func (c *compiler) reportUnused(d *diag.List) {
	for _, t := range slices.Concat(c.hints.wait, c.hints.forget, c.hints.context, c.hints.tables, c.hints.meanings) {
		if _, alone := t.onlySort(); !t.used && !alone {
			d.Warnf(t.written.Pos, diag.Unreachable, "'%s' applies to no member that the start notion leads to", t.written.Text)
		}
	}
}

// isAlwaysAssumed reports whether a pattern's rules are never needed.
func (c *compiler) isAlwaysAssumed(p *pattern) bool {
	return slices.ContainsFunc(p.meanings, func(m meaning) bool { return len(m.guards) == 0 })
}

// parametersOf marks the parameters of a pattern that some hints are about. A
// hint for one metanotion alone is about every parameter of that sort.
func (c *compiler) parametersOf(p *pattern, templates []*template) []bool {
	marked := make([]bool, len(p.parameters))
	for _, t := range templates {
		if sort, alone := t.onlySort(); alone {
			for i, parameter := range p.parameters {
				marked[i] = marked[i] || parameter.Sort() == sort
			}
			continue
		}
		values, ok := c.instance(t, p.notion)
		for i := 0; ok && i < len(t.about); i++ {
			for _, it := range values[t.about[i]] {
				if it.IsVariable() && occursOnce(p.notion, it) {
					marked[it.Number()] = true
				}
			}
		}
	}
	return marked
}

func occursOnce(n notion, it unify.Item) bool { return !slices.Contains(n[slices.Index(n, it)+1:], it) }

// newTableUse returns how a table applies to a pattern, or nil unless its list is made of whole parameters that stand nowhere else.
func newTableUse(p *pattern, a *hyper.Assumption, values []notion) *tableUse {
	use := &tableUse{key: values[a.Key], form: unify.TableForm{Entry: unify.Sort(a.Entry), Key: unify.Sort(a.Vars[a.Key].Meta)}}
	for _, it := range values[a.List] {
		if !it.IsVariable() || !occursOnce(p.notion, it) {
			return nil
		}
		use.lists = append(use.lists, it.Number())
	}
	return use
}
