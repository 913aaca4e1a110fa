// Package read turns a spec into an attribute grammar. It resolves occurrences,
// derives each attribute's direction from its rules, generates copy rules, and
// applies Tienari's test of balance.
//
// Only the useful productions count: balance is about the nodes of derivation
// trees. The rules of the others are read, and their names are checked.
package read

import (
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg/concrete"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
)

// Spec is an attribute grammar as far as it could be read. Where it is not
// balanced, the grammar lacks the rules in doubt.
type Spec struct {
	Concrete    *concrete.Syntax
	Grammar     *model.Grammar
	Diagnostics diag.List // all but those of Concrete
	Balanced    engine.Property
	// Reduced is false if the productions have mistakes or derive nothing.
	// The grammar then has all of them, and can be neither analysed nor run.
	Reduced bool
}

type reader struct {
	*Spec
	root *spec.Node
	g    *model.Grammar
	d    *diag.List

	facts    []facts                // by attribute
	declared map[*model.Symbol]bool // listed under attributes
	inUse    []bool                 // by symbol: it occurs in the grammar's productions
	copies   map[string]bool
	// doubts has the places of productions where a rule could not be read or
	// named nothing, and so where a rule that seems to be missing may not be.
	// The zero place is the given key.
	doubts      map[place]bool
	excused     map[occurrenceIn]bool // their rules are reported as wrong, so not also as missing
	suggestions int
}

// facts is what the spec says of an attribute.
type facts struct {
	declared  model.Direction
	direction diag.Pos // where it is declared
	rules     []site   // those written
	given     diag.Pos
	reads     int
	firstRead site
	settled   bool // a mistake has been reported, and no other is to follow from it
}

// site is a mention of an attribute.
type site struct {
	place
	pos diag.Pos
}

// place is one of a production; anywhere stands for all of them.
type place struct {
	in *model.Production
	at int
}

const anywhere = -1

// Read reads the keys of an attribute grammar.
func Read(file *spec.File) *Spec {
	s := &Spec{Concrete: concrete.Read(file, concrete.Options{Attributed: true, Resolve: resolver(file.Root)})}
	syntax := s.Concrete.Reduced()
	s.Grammar, s.Reduced = model.New(syntax), !s.Concrete.Broken && !syntax.IsEmpty()
	r := &reader{Spec: s, root: file.Root, g: s.Grammar, d: &s.Diagnostics, inUse: make([]bool, len(s.Grammar.Symbols)),
		declared: map[*model.Symbol]bool{}, copies: map[string]bool{}, doubts: map[place]bool{}, excused: map[occurrenceIn]bool{}}
	r.g.Functions = expr.LoadFunctions(r.root.Get("functions"), expr.Attributes, expr.Host{}, r.d)

	productions := r.productions()
	r.readAttributes()
	r.readGiven()
	for i, p := range productions {
		r.readRules(p, s.Concrete.Written[i].Rules)
	}
	r.readResult()
	r.readExamples(file.Examples)
	r.readCopy()
	r.balance()
	r.readDomains()
	return s
}

// productions returns them all, having added those that count to the grammar.
func (r *reader) productions() []*model.Production {
	var all []*model.Production
	for i, written := range r.Concrete.Written {
		p := r.g.NewProduction(i)
		p.Names = []string{written.Left.String()}
		for _, name := range written.Right {
			p.Names = append(p.Names, name.String())
		}
		if all = append(all, p); r.counts(p) {
			r.g.AddProduction(p)
			for _, s := range p.Symbols {
				r.inUse[s.Index] = true
			}
		}
	}
	return all
}

func (r *reader) counts(p *model.Production) bool { return !r.Reduced || r.g.Syntax.Useful(p.Syntax) }

// resolver returns the rule by which L1 and L_1 name occurrences of L.
func resolver(root *spec.Node) func(name string, isSymbol func(string) bool) string {
	whole := map[string]bool{}
	for _, key := range []string{"attributes", "tokens"} {
		if node := root.Get(key); node != nil {
			for _, pair := range node.Pairs {
				whole[spec.Tidy(pair.Key).String()] = true
			}
			for _, item := range node.Items {
				whole[spec.Tidy(item.Text).String()] = true
			}
		}
	}
	return func(name string, isSymbol func(string) bool) string {
		for !whole[name] && stem(name) != name && (whole[stem(name)] || isSymbol(stem(name))) {
			name = stem(name)
		}
		return name
	}
}

// stem removes the number at the end of a name, and an underscore before it.
// The number goes whole: N10 is no occurrence of N1, but N1_0 is.
// It may stand before primes, as in T1'.
func stem(name string) string {
	bare := strings.TrimRight(name, "'′")
	if short := strings.TrimRight(bare, "0123456789₀₁₂₃₄₅₆₇₈₉"); short != bare {
		return strings.TrimSuffix(short, "_") + name[len(bare):]
	}
	return name
}

// maxSuggestions keeps a spec with thousands of mistakes from taking quadratic time.
const maxSuggestions = 200

func (r *reader) nearest(word string, candidates func() []string) string {
	if r.suggestions++; r.suggestions > maxSuggestions {
		return ""
	}
	return diag.Nearest(word, candidates())
}
