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
// that the parser would not complete. Copies with the same trees are merged into
// a level, and a level that has all the productions of another derives that one in
// their place. For a table of operators this gives the textbook's stratified grammar:
//
//	E -> E + E | E * E | n     becomes     E -> E + E2 | E2;  E2 -> E2 * E3 | E3;  E3 -> n
func withoutPrecedence(g *model.Grammar, budget *limit.Budget) (*model.Grammar, error) {
	cores, reached := lr.Cores(g.Syntax)
	if reached != nil {
		return nil, reached
	}
	automaton, err := lr.Tables(cores, lr.LALR1(cores))
	if err != nil {
		return nil, err
	}
	if g.Syntax.PreferShift {
		automaton = automaton.PreferShift()
	}
	if !automaton.Narrowed {
		return g, nil
	}
	unfolded, reached := automaton.Unfold()
	if reached != nil {
		return nil, reached
	}
	s := &stratifier{g: g, budget: budget, written: map[int32]*model.Production{}}
	for _, p := range g.Productions {
		s.written[int32(p.Syntax)] = p
	}
	if err := s.splitByFollower(unfolded); err != nil {
		return nil, err
	}
	if s.copies.IsEmpty() {
		return nil, errors.New("precedence leaves no program in the language")
	}
	s.merge()
	return s.grammar(), nil
}

// stratifier holds the stages of withoutPrecedence.
type stratifier struct {
	g       *model.Grammar
	budget  *limit.Budget
	written map[int32]*model.Production // by the index of the context-free production

	copies *cfg.Reduced        // made by splitByFollower
	origin []*model.Production // by production of copies

	levels  []level // made by merge
	levelOf []int   // by copy
}

// followed is a nonterminal of the unfolded grammar with the terminals that can come after it.
type followed struct {
	symbol cfg.Symbol
	by     cfg.Set
}

// splitByFollower makes the copies, of which the first is the start symbol. In the
// unfolded grammar some productions may not be followed by certain terminals. Once
// a copy knows its followers, each such production is either kept or dropped.
func (s *stratifier) splitByFollower(u *lr.Unfolded) error {
	unfolded := cfg.Reduce(u.Grammar)
	out := &cfg.Grammar{Terminals: u.Grammar.Terminals}
	var queue []followed // by copy
	known := map[string]cfg.Symbol{}
	copyOf := func(f followed) cfg.Symbol {
		key := fmt.Sprint(f)
		if _, ok := known[key]; !ok {
			known[key] = out.AddNonterminal(unfolded.Name(f.symbol), unfolded.Nonterminals[f.symbol.Index()].Pos)
			queue = append(queue, f)
		}
		return known[key]
	}
	end := unfolded.NewSet()
	end.Add(cfg.End)
	out.Start = copyOf(followed{unfolded.Start, end})
	for i := 0; i < len(queue); i++ {
		left := queue[i]
		for _, p := range unfolded.Alternatives(left.symbol) {
			right := unfolded.Productions[p].Right
			origin := s.written[u.Original[p]]
			s.budget.Charge(int64((symbolSteps + 10*len(end)) * (1 + len(right))))
			if refused := u.Refused[p]; refused != nil && refused.Meets(left.by) {
				allowed := slices.Clone(left.by)
				allowed.Exclude(refused)
				if allowed.IsEmpty() {
					continue
				}
				return fmt.Errorf("whether precedence or prefer allows %s depends on how the next phrase starts, which this transformation cannot express; give each level a nonterminal of its own", origin)
			}
			copied := cfg.Production{Left: cfg.NonterminalAt(i), Right: slices.Clone(right)}
			for at, symbol := range right {
				if symbol.IsTerminal() {
					continue
				}
				followers := unfolded.NewSet()
				restIsNullable := unfolded.AddFirst(followers, right[at+1:])
				if restIsNullable {
					followers.Include(left.by)
				}
				copied.Right[at] = copyOf(followed{symbol, followers})
			}
			out.AddProduction(copied)
			s.origin = append(s.origin, origin)
		}
	}
	s.copies = cfg.Reduce(out)
	return nil
}

// A level is a class of copies that have the same trees.
type level struct {
	copy   cfg.Symbol // the first of them
	shapes []string   // by alternative: its origin and the levels on its right side
}

// merge finds the levels as Moore's algorithm minimises an automaton. It starts
// with all copies in one, and splits them by their shapes until no level is added.
func (s *stratifier) merge() {
	s.levelOf = make([]int, len(s.copies.Nonterminals))
	for {
		var levels []level
		levelOf := make([]int, len(s.levelOf))
		byShapes := map[string]int{}
		for i := range levelOf {
			shapes := s.shapes(cfg.NonterminalAt(i))
			if shapes == nil {
				continue // the copy is useless
			}
			key := fmt.Sprint(shapes)
			if _, known := byShapes[key]; !known {
				byShapes[key] = len(levels)
				levels = append(levels, level{copy: cfg.NonterminalAt(i), shapes: shapes})
			}
			levelOf[i] = byShapes[key]
		}
		stable := len(levels) == len(s.levels)
		s.levels = levels
		s.levelOf = levelOf
		if stable {
			return
		}
	}
}

// shapes describes each alternative of a copy, by the levels known so far.
func (s *stratifier) shapes(of cfg.Symbol) []string {
	var shapes []string
	for _, p := range s.copies.Alternatives(of) {
		shape := []int{s.origin[p].Index}
		for _, symbol := range s.copies.Productions[p].Right {
			if !symbol.IsTerminal() {
				shape = append(shape, s.levelOf[symbol.Index()])
			}
		}
		s.budget.Charge(int64(10 * len(shape)))
		shapes = append(shapes, fmt.Sprint(shape))
	}
	return shapes
}

// largestSublevel returns the largest level whose alternatives are some of those of another, or -1.
func (s *stratifier) largestSublevel(upper level) int {
	notInUpper := func(shape string) bool { return !slices.Contains(upper.shapes, shape) }
	best, bestSize := -1, 0
	for i, l := range s.levels {
		s.budget.Charge(int64(len(upper.shapes)))
		size := len(l.shapes)
		if bestSize < size && size < len(upper.shapes) && !slices.ContainsFunc(l.shapes, notInUpper) {
			best, bestSize = i, size
		}
	}
	return best
}

// original returns the symbol of which a level is a copy.
func (s *stratifier) original(l level) *model.Symbol {
	return s.origin[s.copies.Alternatives(l.copy)[0]].Left()
}

// addNonterminals gives each level a nonterminal: E, then E_level2 and so on.
func (s *stratifier) addNonterminals(syntax *cfg.Grammar) {
	taken := map[string]bool{}
	for _, symbol := range s.g.Symbols {
		taken[symbol.Name] = true
	}
	count := map[*model.Symbol]int{}
	for _, l := range s.levels {
		original := s.original(l)
		count[original]++
		name := original.Name
		if count[original] > 1 {
			name = fmt.Sprintf("%s_level%d", plainName(name), count[original])
			name = unusedName(name, func(name string) bool { return taken[name] })
			taken[name] = true
		}
		syntax.AddNonterminal(name, s.copies.Nonterminals[l.copy.Index()].Pos)
	}
}

// addProductions gives each level its productions, and returns the origin of
// each. That is nil for a unit production, which leads to a sublevel.
func (s *stratifier) addProductions(syntax *cfg.Grammar) (origins []*model.Production) {
	for i, l := range s.levels {
		left := cfg.NonterminalAt(i)
		sublevel := s.largestSublevel(l)
		for k, p := range s.copies.Alternatives(l.copy) {
			if sublevel >= 0 && slices.Contains(s.levels[sublevel].shapes, l.shapes[k]) {
				continue
			}
			right := slices.Clone(s.copies.Productions[p].Right)
			for at, symbol := range right {
				if !symbol.IsTerminal() {
					right[at] = cfg.NonterminalAt(s.levelOf[symbol.Index()])
				}
			}
			syntax.AddProduction(cfg.Production{Left: left, Right: right})
			origins = append(origins, s.origin[p])
		}
		if sublevel >= 0 {
			syntax.AddProduction(cfg.Production{Left: left, Right: []cfg.Symbol{cfg.NonterminalAt(sublevel)}})
			origins = append(origins, nil)
		}
	}
	return origins
}

// grammar returns the attribute grammar of the levels.
func (s *stratifier) grammar() *model.Grammar {
	syntax := &cfg.Grammar{Terminals: s.copies.Terminals, Start: cfg.NonterminalAt(0)}
	s.addNonterminals(syntax)
	origins := s.addProductions(syntax)
	out := model.New(cfg.Reduce(syntax))

	// Each symbol gets the attributes of its original in the same order, so the old rules still fit.
	originals := slices.Clone(s.g.Symbols[:len(syntax.Terminals)])
	for _, l := range s.levels {
		originals = append(originals, s.original(l))
	}
	for i, original := range originals {
		for _, a := range original.Attributes {
			copied := out.AddAttribute(out.Symbols[i], a.Name, a.Pos)
			copied.Direction = a.Direction
			copied.Kind = a.Kind
			copied.Domain = a.Domain
		}
	}
	for i, origin := range origins {
		p := out.NewProduction(i)
		out.AddProduction(p)
		if origin != nil {
			p.Rules = origin.Rules
			p.Locals = origin.Locals
			p.Conditions = origin.Conditions
			continue
		}
		// A unit production copies everything up.
		for k, a := range p.Left().Attributes {
			source := model.Occurrence{Place: 1, Attribute: p.Symbols[1].Attributes[k]}
			p.Rules = append(p.Rules, model.CopyRule(model.Occurrence{Attribute: a}, source, p.Pos))
		}
	}
	return out
}
