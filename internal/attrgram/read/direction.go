package read

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
)

// findDirections is the first step of Tienari's test: an attribute is synthesized
// if its rules stand with the productions of its symbol, and inherited if with
// those that use the symbol. It cannot be both.
func (r *reader) findDirections() {
	for _, a := range r.g.Attributes {
		if a.Kind == model.Ordinary {
			r.directByRules(a)
		}
	}
	r.directCopies()

	// What still has no direction has no rule at all.
	doubted := r.doubtedSymbols()
	for _, a := range r.g.Attributes {
		f := r.factsOf(a)
		if a.Direction != model.Undirected || f.reported || a.Kind == model.Local {
			continue
		}
		f.reported = true
		if a.Symbol.Terminal {
			r.reportOnToken(a)
		} else if !r.Concrete.Partial && len(a.Symbol.Productions) > 0 && !doubted[a.Symbol] {
			r.reportWithoutRule(a)
		}
	}
}

// claim is a reason for a direction.
type claim struct {
	direction model.Direction
	pos       diag.Pos
	why       string // empty for a rule
}

// claims returns all that the spec says of an attribute's direction, the strongest first.
func (r *reader) claims(a *model.Attribute) []claim {
	f := r.factsOf(a)
	var claims []claim
	if a.Intrinsic() {
		claims = append(claims, claim{model.Synthesized, r.g.Syntax.Terminals[a.Symbol.Syntax].Pos, "the token gives it its value"})
	}
	if f.declared != model.Undirected {
		claims = append(claims, claim{f.declared, f.declaredAt, "it is declared so"})
	}
	if f.isGiven() {
		claims = append(claims, claim{model.Inherited, f.givenAt, "it is given"})
	}
	if r.isThreaded(a.Name) {
		claims = append(claims, claim{r.implied[a.Name], r.root.Get("thread").Pos, "it is under thread"})
	}
	// Among rules the majority comes first, so that the stray one is blamed.
	votes := map[model.Direction]int{}
	for _, rule := range f.rules {
		votes[model.DefinedAt(rule.at)]++
	}
	var minority []claim
	for _, rule := range f.rules {
		c := claim{direction: model.DefinedAt(rule.at), pos: rule.pos}
		if 2*votes[c.direction] >= len(f.rules) {
			claims = append(claims, c)
		} else {
			minority = append(minority, c)
		}
	}
	return append(claims, minority...)
}

// directByRules gives an attribute the direction on which all claims agree, or reports the first that does not.
func (r *reader) directByRules(a *model.Attribute) {
	claims := r.claims(a)
	if len(claims) == 0 {
		if !a.Symbol.Terminal {
			a.Direction = r.implied[a.Name] // one that is collected needs no rule at all
		}
		return
	}
	strongest := claims[0]
	a.Direction = strongest.direction
	for _, c := range claims {
		if c.direction != strongest.direction {
			found := r.d.Errorf(c.pos, diag.MixedDirection, "%s is %s here, as %s, but it is also %s", a, c.direction, c.reason(a), strongest.direction)
			found.Details = []diag.Detail{{Pos: strongest.pos, Text: fmt.Sprintf("it is %s here, as %s", strongest.direction, strongest.reason(a))}}
			a.Direction = model.Undirected
			r.factsOf(a).reported = true
			return
		}
	}
}

func (c claim) reason(a *model.Attribute) string {
	switch {
	case c.why != "":
		return c.why
	case c.direction == model.Synthesized:
		return "the rule has " + a.Symbol.Name + " on the left side"
	}
	return "the rule has " + a.Symbol.Name + " on the right side"
}

// directCopies gives a direction to the attributes under copy that have no rule of
// their own. It is that of the others of their name. Where those differ, it is that
// of one from which they can be copied, or else the one that their first read implies.
func (r *reader) directCopies() {
	inheritedNames, synthesizedNames := map[string]bool{}, map[string]bool{}
	ordinary := slices.DeleteFunc(slices.Clone(r.g.Attributes), func(a *model.Attribute) bool { return a.Kind != model.Ordinary })
	for _, a := range ordinary {
		switch a.Direction {
		case model.Inherited:
			inheritedNames[a.Name] = true
		case model.Synthesized:
			synthesizedNames[a.Name] = true
		}
	}
	var sources, undecided []*model.Attribute // of the names that have both directions
	for _, a := range ordinary {
		mixed := inheritedNames[a.Name] && synthesizedNames[a.Name]
		if !r.awaitsDirection(a) {
			if mixed && r.copies[a.Name] && a.Direction != model.Undirected {
				sources = append(sources, a)
			}
			continue
		}
		switch {
		case mixed:
			undecided = append(undecided, a)
		case inheritedNames[a.Name]:
			a.Direction = model.Inherited
		case synthesizedNames[a.Name] || slices.Contains(intrinsic, a.Name):
			a.Direction = model.Synthesized
		}
	}
	if len(undecided) == 0 {
		return
	}
	r.spreadDirections(sources)

	// What a production reads, it gets from the other side of the node.
	for _, a := range undecided {
		f := r.factsOf(a)
		if a.Direction != model.Undirected || f.reads == 0 {
			continue
		}
		if f.firstRead.onLeftSide() {
			a.Direction = model.Inherited
		} else {
			a.Direction = model.Synthesized
		}
	}
}

// awaitsDirection reports whether an attribute is under copy, and has neither a direction nor a mistake.
func (r *reader) awaitsDirection(a *model.Attribute) bool {
	return r.copies[a.Name] && a.Direction == model.Undirected && !r.factsOf(a).reported
}

// spreadDirections passes directions on, breadth first, the way that copy rules
// would pass values: inherited ones to children, and synthesized ones to parents.
func (r *reader) spreadDirections(queue []*model.Attribute) {
	children, parents := map[*model.Symbol][]*model.Symbol{}, map[*model.Symbol][]*model.Symbol{}
	for _, p := range r.g.Productions {
		for _, child := range p.Symbols[1:] {
			children[p.Left()] = append(children[p.Left()], child)
			parents[child] = append(parents[child], p.Left())
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		from := queue[0]
		neighbours := parents[from.Symbol]
		if from.Direction == model.Inherited {
			neighbours = children[from.Symbol]
		}
		for _, s := range neighbours {
			if a := s.Attribute(from.Name); a != nil && r.awaitsDirection(a) {
				a.Direction = from.Direction
				queue = append(queue, a)
			}
		}
	}
}

// reportOnToken reports an attribute that a token is expected to have of itself, and does not.
func (r *reader) reportOnToken(a *model.Attribute) {
	found := r.d.Errorf(a.Pos, diag.MissingRule, "nothing gives %s a value; a token has %s", a, diag.Join(positional, "and"))
	found.Suggestion = diag.Nearest(a.Name, positional)
}

// reportWithoutRule reports, once, an attribute that no rule anywhere defines.
func (r *reader) reportWithoutRule(a *model.Attribute) {
	s := a.Symbol
	found := r.d.Errorf(a.Pos, diag.MissingRule, "no rule defines %s", a)
	if !r.declared[s] { // then the name may be a slip for another
		found.Suggestion = r.suggest(a.Name, nameList{kind: directedAttributes, symbol: s}, func() []string {
			return model.Names(append(s.Directed(model.Inherited), s.Directed(model.Synthesized)...))
		})
	}
	f := r.factsOf(a)
	if found.Suggestion != "" || f.reads == 0 {
		return
	}
	// Point at a production that should have the rule. What a production reads,
	// it usually gets from the other side of the node.
	lacking := s.Productions[0]
	if f.firstRead.onLeftSide() {
		if s == r.g.Start {
			found.Message += "; if it is inherited, it needs a value under given"
			return
		}
		lacking = r.firstUse(s)
		if lacking == nil {
			return
		}
	}
	found.Pos = lacking.Pos
	found.Message += fmt.Sprintf(", in %s or anywhere else", lacking)
	found.Details = []diag.Detail{{Pos: f.firstRead.pos, Text: "it is read here"}}
}

// doubtedSymbols returns the symbols for which a rule may have been lost to a mistake.
func (r *reader) doubtedSymbols() map[*model.Symbol]bool {
	symbols := map[*model.Symbol]bool{}
	for doubt := range r.doubts {
		if doubt == givenKey {
			symbols[r.g.Start] = true
			continue
		}
		for at, s := range doubt.in.Symbols {
			if doubt.at == at || doubt.at == anywhere {
				symbols[s] = true
			}
		}
	}
	return symbols
}

// firstUse returns a production with the symbol on its right side, or nil.
func (r *reader) firstUse(s *model.Symbol) *model.Production {
	for _, p := range r.g.Productions {
		for _, child := range p.Symbols[1:] {
			if child == s {
				return p
			}
		}
	}
	return nil
}
