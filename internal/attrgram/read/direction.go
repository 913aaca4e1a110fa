package read

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
)

// direct is the first step of Tienari's test: an attribute is synthesized if
// its rules stand with the productions of its symbol, and inherited if with
// those that use the symbol. It cannot be both.
func (r *reader) direct() {
	for _, a := range r.g.Attributes {
		r.directByRules(a)
	}
	r.directCopies()
	doubted := r.doubted()
	for _, a := range r.g.Attributes {
		f, s := &r.facts[a.ID], a.Symbol
		if a.Direction != model.Undirected || f.settled {
			continue
		}
		if f.settled = true; s.Terminal {
			r.reportOnToken(a)
		} else if !r.Concrete.Partial && len(s.Productions) > 0 && !doubted[s] {
			r.reportWithoutRule(a)
		}
	}
}

// claim is a reason for a direction.
type claim struct {
	direction model.Direction
	pos       diag.Pos
	why       string
}

func (r *reader) directByRules(a *model.Attribute) {
	f := &r.facts[a.ID]
	var claims []claim // the strongest first
	if a.Intrinsic() {
		claims = append(claims, claim{model.Synthesized, r.g.Syntax.Terminals[a.Symbol.Syntax].Pos, "the token gives it its value"})
	}
	if f.declared != model.Undirected {
		claims = append(claims, claim{f.declared, f.direction, "it is declared so"})
	}
	if f.given != (diag.Pos{}) {
		claims = append(claims, claim{model.Inherited, f.given, "it is given"})
	}
	votes := map[model.Direction]int{}
	for _, rule := range f.rules {
		votes[model.DefinedAt(rule.at)]++
	}
	// Among rules the majority wins, so that the stray one is blamed.
	for _, majority := range []bool{true, false} {
		for _, rule := range f.rules {
			if direction := model.DefinedAt(rule.at); (2*votes[direction] >= len(f.rules)) == majority {
				claims = append(claims, claim{direction, rule.pos, ""})
			}
		}
	}
	if len(claims) == 0 {
		return
	}
	a.Direction = claims[0].direction
	for _, c := range claims {
		if c.direction != a.Direction {
			r.d.Errorf(c.pos, diag.MixedDirection, "%s is %s here, as %s, but it is also %s", a, c.direction, c.reason(a), a.Direction).
				Details = []diag.Detail{{Pos: claims[0].pos, Text: fmt.Sprintf("it is %s here, as %s", a.Direction, claims[0].reason(a))}}
			a.Direction, f.settled = model.Undirected, true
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

// directCopies gives a direction to the attributes under copy that have no
// rule of their own. It is that of the others of their name or, where those
// differ, that of one from which they can be copied, or else the one that their use implies.
func (r *reader) directCopies() {
	open := func(a *model.Attribute) bool {
		return a != nil && r.copies[a.Name] && a.Direction == model.Undirected && !r.facts[a.ID].settled
	}
	ofName := map[string][3]bool{}
	for _, a := range r.g.Attributes {
		seen := ofName[a.Name]
		seen[a.Direction] = true
		ofName[a.Name] = seen
	}
	var known []*model.Attribute
	for _, a := range r.g.Attributes {
		switch seen := ofName[a.Name]; {
		case seen[model.Inherited] && seen[model.Synthesized]:
			if r.copies[a.Name] && a.Direction != model.Undirected {
				known = append(known, a)
			}
		case !open(a):
		case seen[model.Inherited]:
			a.Direction = model.Inherited
		case seen[model.Synthesized] || slices.Contains(intrinsic, a.Name):
			a.Direction = model.Synthesized
		}
	}
	if len(known) == 0 {
		return
	}
	// Inherited attributes are copied to the symbols below, synthesized ones to those above.
	next := map[model.Direction]map[*model.Symbol][]*model.Symbol{model.Inherited: {}, model.Synthesized: {}}
	for _, p := range r.g.Productions {
		for _, child := range p.Symbols[1:] {
			next[model.Inherited][p.Left()] = append(next[model.Inherited][p.Left()], child)
			next[model.Synthesized][child] = append(next[model.Synthesized][child], p.Left())
		}
	}
	for i := 0; i < len(known); i++ {
		from := known[i]
		for _, s := range next[from.Direction][from.Symbol] {
			if a := s.Attribute(from.Name); open(a) {
				a.Direction, known = from.Direction, append(known, a)
			}
		}
	}
	// What a production reads, it gets from the other side of the node.
	for _, a := range r.g.Attributes {
		if f := &r.facts[a.ID]; open(a) && f.reads > 0 && ofName[a.Name][model.Inherited] && ofName[a.Name][model.Synthesized] {
			if a.Direction = model.Synthesized; f.firstRead.at == 0 && f.firstRead.in.Syntax != anywhere {
				a.Direction = model.Inherited
			}
		}
	}
}

func (r *reader) reportOnToken(a *model.Attribute) {
	r.d.Errorf(a.Pos, diag.MissingRule, "nothing gives %s a value; a token has %s", a, diag.Join(intrinsic, "and")).
		Suggestion = diag.Nearest(a.Name, intrinsic)
}

// reportWithoutRule reports, once, an attribute that no rule anywhere defines.
func (r *reader) reportWithoutRule(a *model.Attribute) {
	f, s := &r.facts[a.ID], a.Symbol
	near := r.nearest(a.Name, func() []string {
		return model.Names(append(s.Directed(model.Inherited), s.Directed(model.Synthesized)...))
	})
	found := r.d.Errorf(a.Pos, diag.MissingRule, "no rule defines %s", a)
	if near != "" && !r.declared[s] {
		found.Suggestion = near
		return
	}
	if f.reads == 0 {
		return
	}
	// What a production reads, it usually gets from the other side of the node.
	read, lacking := f.firstRead, s.Productions[0]
	if read.at == 0 && read.in.Syntax != anywhere {
		if s == r.g.Start {
			found.Message += "; if it is inherited, it needs a value under given"
			return
		}
		if lacking = r.firstUse(s); lacking == nil {
			return
		}
	}
	found.Pos, found.Details = lacking.Pos, []diag.Detail{{Pos: read.pos, Text: "it is read here"}}
	found.Message += fmt.Sprintf(", in %s or anywhere else", lacking)
}

// doubted returns the symbols for which a rule may have been lost to a mistake.
func (r *reader) doubted() map[*model.Symbol]bool {
	symbols := map[*model.Symbol]bool{}
	for doubt := range r.doubts {
		if doubt.in == nil {
			symbols[r.g.Start] = true
			continue
		}
		for at, s := range doubt.in.Symbols {
			symbols[s] = symbols[s] || doubt.at == at || doubt.at == anywhere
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
