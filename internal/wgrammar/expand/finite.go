package expand

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// ContextFree is a finite W-grammar as the context-free grammar that it stands for.
type ContextFree struct {
	*cfg.Grammar
	linker  *xref.Linker
	symbols map[string]cfg.Symbol
}

// Whole expands a finite grammar, or returns the limit that was reached. Its
// productions are in the order of their hyper-rules.
func Whole(linker *xref.Linker, budget *limit.Budget) (*ContextFree, *limit.Error) {
	g := &ContextFree{cfg.New(), linker, map[string]cfg.Symbol{}}
	reached := limit.Catch(func() {
		var rules []Rule
		eachRule(linker.Language, meta.Many, budget, func(r Rule) bool {
			rules = append(rules, r)
			return true
		})
		slices.SortStableFunc(rules, func(a, b Rule) int { return a.Alternative.Index - b.Alternative.Index })
		g.addStart(budget)
		for _, r := range rules {
			if isNonterminal(r.Left) {
				g.add(g.symbol(r.Left, r.Alternative), r.Members, r.Alternative)
			}
		}
	})
	if reached != nil {
		return nil, reached
	}
	return g, linker.Budget().Err()
}

// isNonterminal reports whether rules apply to a protonotion.
func isNonterminal(marks string) bool {
	return marks != "" && !strings.HasSuffix(marks, hyper.SymbolSuffix)
}

// addStart makes the start notion the start symbol. Unless it is just one
// nonterminal, that takes a new symbol with a production for each of its values.
func (g *ContextFree) addStart(budget *limit.Budget) {
	start := g.linker.Members[0]
	values := g.valuesOf(start.Notion, budget)
	if len(values) == 1 && isNonterminal(values[0]) {
		g.Start = g.symbol(values[0], start.Alternative)
		return
	}
	g.Start = g.AddNonterminal(start.Text, start.Pos)
	for _, marks := range values {
		var members []string
		if marks != "" {
			members = []string{marks}
		}
		g.add(g.Start, members, start.Alternative)
	}
}

// valuesOf lists the protonotions that a hypernotion stands for.
func (g *ContextFree) valuesOf(n hyper.Notion, budget *limit.Budget) (all []string) {
	variables := hyper.Variables(n)
	lists := make([][]string, len(variables))
	for i, v := range variables {
		lists[i], _ = g.linker.First(v.Meta, meta.Many, budget)
	}
	if err := budget.Err(); err != nil {
		limit.Abort(err) // the lists are not whole
	}
	meta.Combine(lists, func(choice []string) bool {
		budget.Charge(16)
		s := hyper.Substitution{}
		for i, v := range variables {
			s[v.Var] = hyper.Proto(choice[i])
		}
		marks, _ := s.Apply(n).Ground()
		all = append(all, marks)
		return true
	})
	return all
}

func (g *ContextFree) add(left cfg.Symbol, members []string, a *hyper.Alternative) {
	p := cfg.Production{Left: left, Pos: a.Pos}
	for _, marks := range members {
		p.Right = append(p.Right, g.symbol(marks, a))
	}
	g.AddProduction(p)
}

// symbol returns the symbol for a protonotion. A terminal that has no
// representation is a nonterminal without productions, as a blind alley is.
func (g *ContextFree) symbol(marks string, a *hyper.Alternative) cfg.Symbol {
	s, ok := g.symbols[marks]
	if ok {
		return s
	}
	name := g.linker.Spell(marks)
	var links []xref.Link
	if strings.HasSuffix(marks, hyper.SymbolSuffix) {
		links = g.linker.Links(hyper.Proto(marks))
	}
	switch {
	case len(links) == 0:
		s = g.AddNonterminal("<"+name+">", a.Rule.Left.Pos)
	case len(links[0].Terminal.Spellings) > 0:
		t := links[0].Terminal
		s = g.AddTerminal(cfg.Terminal{Name: t.Name(), Pos: t.Entry.Key.Pos, Literal: t.Spellings[0]})
	default:
		s = g.AddTerminal(cfg.Terminal{Name: "<" + name + ">", Pos: links[0].Terminal.Entry.Key.Pos})
	}
	g.symbols[marks] = s
	return s
}

// Render writes a sentence as a program, unless some symbol has no fixed representation.
func (g *ContextFree) Render(sentence []cfg.Symbol) (text string, ok bool) {
	words := make([]string, len(sentence))
	for i, s := range sentence {
		words[i] = g.Terminals[s.Index()].Literal
	}
	return strings.Join(words, " "), !slices.Contains(words, "")
}
