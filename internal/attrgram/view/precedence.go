package view

import (
	"errors"
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lr"
	"github.com/langspec/langspec/internal/limit"
)

// withoutPrecedence returns an S-attributed grammar whose productions alone
// allow just the trees that precedence and prefer leave.
//
// Each nonterminal is copied for each state of the parser in which it can
// begin, and again for what can follow it there; a copy lacks the productions
// that the parser would not complete. Copies with the same trees are merged, and
// one that has all the productions of another derives that one in their place.
// For a table of operators this gives the textbook's ladder of a symbol a level.
func withoutPrecedence(g *model.Grammar, budget *limit.Budget) (*model.Grammar, error) {
	cores, err := lr.Cores(g.Syntax)
	if err != nil {
		return nil, err
	}
	automaton := lr.LALR1(cores)
	if g.Syntax.PreferShift {
		automaton = automaton.PreferShift()
	}
	if !automaton.Narrowed {
		return g, nil
	}
	unfolded, err := automaton.Unfold()
	if err != nil {
		return nil, err
	}
	l := &ladder{g: g, budget: budget, written: map[int32]*model.Production{}}
	for _, p := range g.Productions {
		l.written[int32(p.Syntax)] = p
	}
	if err := l.splitByFollower(unfolded); err != nil {
		return nil, err
	}
	if l.copies.IsEmpty() {
		return nil, errors.New("precedence leaves no program in the language")
	}
	out := l.grammar(l.merge())
	if err := budget.Err(); err != nil {
		return nil, err
	}
	return out, nil
}

type ladder struct {
	g       *model.Grammar
	budget  *limit.Budget
	written map[int32]*model.Production // by the index of the context-free production
	copies  *cfg.Reduced
	origin  []*model.Production // by production of copies
}

// followed is a nonterminal of the unfolded grammar with the terminals that can come after it.
type followed struct {
	symbol cfg.Symbol
	by     cfg.Set
}

// splitByFollower makes the copies, of which the first is the start symbol.
func (l *ladder) splitByFollower(u *lr.Unfolded) error {
	from, out := cfg.Reduce(u.Grammar), &cfg.Grammar{Terminals: u.Grammar.Terminals}
	var queue []followed
	known := map[string]cfg.Symbol{}
	copyOf := func(f followed) cfg.Symbol {
		key := fmt.Sprint(f)
		if _, ok := known[key]; !ok {
			known[key], queue = out.AddNonterminal(from.Name(f.symbol), from.Nonterminals[f.symbol.Index()].Pos), append(queue, f)
		}
		return known[key]
	}
	end := from.NewSet()
	end.Add(cfg.End)
	out.Start = copyOf(followed{from.Start, end})
	for i := 0; i < len(queue); i++ {
		for _, p := range from.Alternatives(queue[i].symbol) {
			right, origin := from.Productions[p].Right, l.written[u.Original[p]]
			if !l.budget.Spend(int64((symbolSteps + 10*len(end)) * (1 + len(right)))) {
				return l.budget.Err()
			}
			if refused := u.Refused[p]; refused != nil && refused.Meets(queue[i].by) {
				allowed := slices.Clone(queue[i].by)
				if allowed.Exclude(refused); allowed.IsEmpty() {
					continue
				}
				return fmt.Errorf("whether precedence or prefer allows %s depends on how the next phrase starts, which this transformation cannot express; give each level a nonterminal of its own", origin)
			}
			copied := cfg.Production{Left: cfg.NonterminalAt(i), Right: slices.Clone(right)}
			for at, s := range right {
				if !s.IsTerminal() {
					by := from.NewSet()
					if from.AddFirst(by, right[at+1:]) {
						by.Include(queue[i].by)
					}
					copied.Right[at] = copyOf(followed{s, by})
				}
			}
			out.AddProduction(copied)
			l.origin = append(l.origin, origin)
		}
	}
	l.copies = cfg.Reduce(out)
	return nil
}

// rung is a class of copies that have the same trees.
type rung struct {
	copy   cfg.Symbol // the first of them
	shapes []string   // by alternative: its origin and the rungs on its right side
}

// merge refines a partition of the copies until it is stable. It returns the classes, and that of each copy.
func (l *ladder) merge() (rungs []rung, class []int) {
	class = make([]int, len(l.copies.Nonterminals))
	for before := -1; len(rungs) > before && l.budget.Err() == nil; {
		next, numbers := make([]int, len(class)), map[string]int{}
		before, rungs = len(rungs), nil
		for i := range class {
			r := rung{copy: cfg.NonterminalAt(i)}
			for _, p := range l.copies.Alternatives(r.copy) {
				shape := []int{l.origin[p].Index}
				for _, s := range l.copies.Productions[p].Right {
					if !s.IsTerminal() {
						shape = append(shape, class[s.Index()])
					}
				}
				l.budget.Spend(int64(10 * len(shape)))
				r.shapes = append(r.shapes, fmt.Sprint(shape))
			}
			if r.shapes == nil {
				continue // it is useless
			}
			key := fmt.Sprint(r.shapes)
			if _, ok := numbers[key]; !ok {
				numbers[key], rungs = len(rungs), append(rungs, r)
			}
			next[i] = numbers[key]
		}
		class = next
	}
	return rungs, class
}

// below returns the largest rung whose alternatives are some of those of another, or -1.
func (l *ladder) below(rungs []rung, upper rung) int {
	best := -1
	for i, r := range rungs {
		if l.budget.Spend(int64(len(upper.shapes))) && len(r.shapes) < len(upper.shapes) && (best < 0 || len(r.shapes) > len(rungs[best].shapes)) &&
			!slices.ContainsFunc(r.shapes, func(shape string) bool { return !slices.Contains(upper.shapes, shape) }) {
			best = i
		}
	}
	return best
}

// grammar gives each rung a nonterminal, and its productions their rules.
func (l *ladder) grammar(rungs []rung, class []int) *model.Grammar {
	syntax, taken := &cfg.Grammar{Terminals: l.copies.Terminals}, map[string]bool{}
	for _, s := range l.g.Symbols {
		taken[s.Name] = true
	}
	var origins []*model.Production // nil for a step down the ladder
	var originals []*model.Symbol
	count := map[*model.Symbol]int{}
	for i, r := range rungs {
		alternatives := l.copies.Alternatives(r.copy)
		original := l.origin[alternatives[0]].Left()
		name := original.Name
		if count[original]++; count[original] > 1 {
			name = fresh(fmt.Sprintf("%s_level%d", plainName.Replace(name), count[original]), func(name string) bool { return taken[name] })
			taken[name] = true
		}
		left, lower := syntax.AddNonterminal(name, l.copies.Nonterminals[r.copy.Index()].Pos), l.below(rungs, rungs[i])
		originals = append(originals, original)
		for k, p := range alternatives {
			if lower >= 0 && slices.Contains(rungs[lower].shapes, r.shapes[k]) {
				continue
			}
			right := slices.Clone(l.copies.Productions[p].Right)
			for at, s := range right {
				if !s.IsTerminal() {
					right[at] = cfg.NonterminalAt(class[s.Index()])
				}
			}
			syntax.AddProduction(cfg.Production{Left: left, Right: right})
			origins = append(origins, l.origin[p])
		}
		if lower >= 0 {
			syntax.AddProduction(cfg.Production{Left: left, Right: []cfg.Symbol{cfg.NonterminalAt(lower)}})
			origins = append(origins, nil)
		}
	}
	if l.budget.Err() != nil {
		return nil
	}
	syntax.Start = cfg.NonterminalAt(0)
	out := model.New(cfg.Reduce(syntax))
	for i, original := range slices.Concat(l.g.Symbols[:len(syntax.Terminals)], originals) {
		for _, a := range original.Attributes {
			copied := out.AddAttribute(out.Symbols[i], a.Name, a.Pos)
			copied.Direction, copied.Domain = a.Direction, a.Domain
		}
	}
	for i, origin := range origins {
		p := out.NewProduction(i)
		if out.AddProduction(p); origin != nil {
			p.Rules, p.Conditions = origin.Rules, origin.Conditions // the copies have their attributes in the same order
			continue
		}
		for k, a := range p.Left().Attributes {
			p.Rules = append(p.Rules, model.CopyRule(model.Occurrence{Attribute: a}, model.Occurrence{Place: 1, Attribute: p.Symbols[1].Attributes[k]}, p.Pos))
		}
	}
	return out
}
