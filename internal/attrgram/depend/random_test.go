package depend

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// randomSyntax makes a reduced grammar in which each production starts with a
// terminal of its own, so that a sentence spells its tree.
func randomSyntax(r *rand.Rand) *cfg.Reduced {
	g := cfg.New()
	padding := g.AddTerminal(cfg.Terminal{Name: "_"})
	for _, name := range []string{"S", "A", "B"}[:2+r.IntN(2)] {
		g.AddNonterminal(name, diag.Pos{})
	}
	g.Start = cfg.NonterminalAt(0)
	for i := range g.Nonterminals {
		for alternative := range 1 + r.IntN(2) + min(i, r.IntN(2)) {
			right := []cfg.Symbol{g.AddTerminal(cfg.Terminal{Name: fmt.Sprint(len(g.Productions))})}
			if alternative == 0 && i+1 < len(g.Nonterminals) {
				right = append(right, cfg.NonterminalAt(i+1))
			}
			for range r.IntN(3) {
				if alternative > 0 && r.IntN(2) == 0 || i == 0 {
					right = append(right, cfg.NonterminalAt(1+r.IntN(len(g.Nonterminals)-1)))
				} else {
					right = append(right, padding)
				}
			}
			g.AddProduction(cfg.Production{Left: cfg.NonterminalAt(i), Right: right})
		}
	}
	return cfg.Reduce(g)
}

// randomGrammar returns a small balanced grammar whose rules have reads but no expressions.
func randomGrammar(r *rand.Rand) *model.Grammar {
	g := model.New(randomSyntax(r))
	for _, s := range g.Symbols {
		for i, direction := range []model.Direction{model.Synthesized, model.Inherited, model.Synthesized, model.Inherited} {
			if !s.Terminal && (i == 0 || s != g.Start && r.IntN(8) > 0) {
				g.AddAttribute(s, "xayb"[i:i+1], diag.Pos{}).Direction = direction
			}
		}
	}
	for i := range g.Syntax.Productions {
		p := g.NewProduction(i)
		for place, s := range p.Symbols {
			p.Names = append(p.Names, fmt.Sprint(s.Name, "_", place))
		}
		for _, target := range p.Defined() {
			p.Rules = append(p.Rules, &model.Rule{Target: target})
		}
		g.AddProduction(p)
	}
	// In a feedback grammar, each rule stays within one place, and a production
	// has one edge on its left side: often only Knuth's test admits that.
	feedback, crossed := r.IntN(3) == 0, map[*model.Production]bool{}
	// Most random dependencies make a cycle. Taking back nearly all that do
	// gives grammars near the borders between the classes.
	for range r.IntN(80) {
		p := g.Productions[r.IntN(len(g.Productions))]
		rule, place := p.Rules[r.IntN(len(p.Rules))], r.IntN(len(p.Symbols))
		if attributes := p.Symbols[place].Attributes; len(attributes) > 0 {
			read := model.Occurrence{Place: place, Attribute: attributes[r.IntN(len(attributes))]}
			if read.Attribute.Direction == model.DefinedAt(place) && r.IntN(6) > 0 {
				continue
			}
			if feedback && (place != rule.Target.Place || place == 0 && crossed[p]) {
				continue
			}
			crossed[p] = crossed[p] || place == 0
			rule.Reads = append(rule.Reads, model.Read{Occurrence: read})
			if _, cycles := New(g, limit.Work{}).WellDefined(); cycles != nil && (feedback || r.IntN(6) > 0) {
				rule.Reads = rule.Reads[:len(rule.Reads)-1]
			}
		}
	}
	return g
}

func spellGrammar(g *model.Grammar) string {
	var b strings.Builder
	for _, p := range g.Productions {
		fmt.Fprintf(&b, "\n%s:", p)
		for _, rule := range p.Rules {
			fmt.Fprintf(&b, " %s =", p.Name(rule.Target))
			for _, read := range rule.Reads {
				fmt.Fprintf(&b, " %s", p.Name(read.Occurrence))
			}
			b.WriteString(";")
		}
	}
	return b.String()
}

// sentences returns all those of the symbols that have at most so many tokens.
func sentences(symbols []*model.Symbol, length int) [][]cfg.Symbol {
	if len(symbols) > length {
		return nil
	}
	if len(symbols) == 0 {
		return [][]cfg.Symbol{nil}
	}
	var all [][]cfg.Symbol
	if symbols[0].Terminal {
		for _, rest := range sentences(symbols[1:], length-1) {
			all = append(all, append([]cfg.Symbol{symbols[0].Syntax}, rest...))
		}
	}
	for _, p := range symbols[0].Productions {
		all = append(all, sentences(slices.Concat(p.Symbols[1:], symbols[1:]), length)...)
	}
	return all
}

// tree is a derivation tree. at[0] is the node itself, and a token is nil.
type tree struct {
	p  *model.Production
	at []*tree
}

// parse returns the nodes of a sentence's tree, the root first.
func parse(g *model.Grammar, sentence []cfg.Symbol) (nodes []*tree) {
	var phrase func(s *model.Symbol) *tree
	phrase = func(s *model.Symbol) *tree {
		if s.Terminal {
			if sentence[0] != s.Syntax {
				panic("not a sentence")
			}
			sentence = sentence[1:]
			return nil
		}
		t := &tree{p: s.Productions[slices.IndexFunc(s.Productions, func(p *model.Production) bool { return p.Symbols[1].Syntax == sentence[0] })]}
		t.at, nodes = []*tree{t}, append(nodes, t)
		for _, child := range t.p.Symbols[1:] {
			t.at = append(t.at, phrase(child))
		}
		return t
	}
	phrase(g.Start)
	if len(sentence) > 0 {
		panic("more than a sentence")
	}
	return nodes
}

type instance struct {
	node      *tree
	attribute *model.Attribute
}

func (t *tree) instance(o model.Occurrence) instance { return instance{t.at[o.Place], o.Attribute} }

// digraph maps each node to those that need it.
type digraph[N comparable] map[N][]N

func (d digraph[N]) add(from, to N) bool {
	if slices.Contains(d[from], to) {
		return false
	}
	d[from] = append(d[from], to)
	return true
}

// reached returns the ends of the paths of at least one edge from a node.
func (d digraph[N]) reached(from N) []N {
	found := slices.Clone(d[from])
	for i := 0; i < len(found); i++ {
		for _, next := range d[found[i]] {
			if !slices.Contains(found, next) {
				found = append(found, next)
			}
		}
	}
	return found
}

func (d digraph[N]) cyclic() bool {
	for node := range d {
		if slices.Contains(d.reached(node), node) {
			return true
		}
	}
	return false
}

func instanceGraph(nodes []*tree) digraph[instance] {
	d := digraph[instance]{}
	for _, t := range nodes {
		for _, rule := range t.p.Rules {
			for _, read := range rule.Reads {
				d.add(t.instance(read.Occurrence), t.instance(rule.Target))
			}
		}
	}
	return d
}
