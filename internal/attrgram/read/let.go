package read

import (
	"maps"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/expr"
)

func startsLet(p *expr.Parser) bool {
	return p.Peek().Is("let") && p.PeekAt(1).IsName() && isAssignment(p.PeekAt(2))
}

// declareLets gives the production a local name for each let in a text.
func (n *ruleReader) declareLets(p *expr.Parser) {
	for ahead := 0; p.PeekAt(ahead).Kind != expr.EOF && p.PeekAt(ahead).Kind != expr.Invalid; ahead++ {
		name := p.PeekAt(ahead + 1)
		if p.PeekAt(ahead).Is("let") && name.IsName() && isAssignment(p.PeekAt(ahead+2)) && n.lets[name.Text] == nil {
			n.lets[name.Text] = n.g.AddLocal(n.p, name.Text, name.Pos)
		}
	}
}

// let reads "let name = expression".
func (n *ruleReader) let(p *expr.Parser) {
	p.Next()
	name := p.Name("a name after let")
	if name == nil {
		return
	}
	if !isAssignment(p.Peek()) {
		p.Unexpected("'='")
		return
	}
	p.Next()
	formula := n.expression(p)
	rule := n.lets[name.Text]
	switch {
	case rule == nil: // it follows a mistake that is reported
	case n.defined[rule]:
		found := n.d.Errorf(name.Pos(), diag.DuplicateName, "%s has a second let in %s", name.Text, n.p)
		found.Details = []diag.Detail{{Pos: rule.Pos, Text: "the first is here"}}
	case n.isOccurrence(name.Text):
		n.d.Errorf(name.Pos(), diag.DuplicateName, "%s is the name of an occurrence under this key, so let cannot give it to a value", name.Text)
	default:
		rule.Formula = formula
		n.defined[rule] = true
	}
}

// bareName reports "name = expression", which lacks either let or a symbol. The
// name is then taken for a let, so that its uses are not reported too.
func (n *ruleReader) bareName(p *expr.Parser) {
	name := p.Peek()
	p.Errorf(name.Pos, "%s is neither a let nor an attribute of a symbol; write let %[1]s = … for a local name, or %s.%[1]s = … for an attribute", name.Text, n.p.Names[0])
	if n.lets[name.Text] == nil && !n.isOccurrence(name.Text) {
		n.lets[name.Text] = n.g.AddLocal(n.p, name.Text, name.Pos)
	}
}

// checkLets reports the lets that need themselves, and cuts each such cycle.
// It is a depth-first search, which meets an open let again just if there is one.
func (n *ruleReader) checkLets() {
	var open []*model.Rule
	state := map[*model.Rule]int{} // 1 + its index in open, or finished
	const finished = -1
	var visit func(*model.Rule)
	visit = func(rule *model.Rule) {
		open = append(open, rule)
		state[rule] = len(open)
		for _, read := range rule.Reads {
			if read.Attribute.Kind != model.Local {
				continue
			}
			needed := n.p.Locals[read.Attribute.Index]
			if state[needed] == 0 {
				visit(needed)
			} else if state[needed] != finished {
				n.reportLetCycle(open[state[needed]-1:])
				rule.Formula = model.Formula{Op: model.Absent}
				break
			}
		}
		open = open[:len(open)-1]
		state[rule] = finished
	}
	for _, rule := range n.p.Locals {
		if state[rule] == 0 {
			visit(rule)
		}
	}
}

func (n *ruleReader) reportLetCycle(cycle []*model.Rule) {
	const mostShown = 10
	var names []string
	for _, rule := range cycle[:min(len(cycle), mostShown)] {
		names = append(names, rule.Target.Attribute.Name)
	}
	if len(cycle) > mostShown {
		names = append(names, "…")
	}
	n.d.Errorf(cycle[0].Pos, diag.RuleSyntax, "a let cannot need itself, but %s", strings.Join(append(names, names[0]), " needs "))
	n.doubts[place{n.p, anywhere}] = true
}

// letNames lists the names that lets give, for suggestions.
func (n *ruleReader) letNames() []string { return slices.Sorted(maps.Keys(n.lets)) }
