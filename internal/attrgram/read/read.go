// Package read turns a spec into an attribute grammar. It resolves occurrences,
// derives each attribute's direction from its rules, generates copy rules, and
// applies Tienari's test of balance. All that is done on the productions as they
// are written. They are then written out as plain ones, on which the rules for
// thread and collect are generated.
//
// Only the useful productions count: balance is about the nodes of derivation
// trees. The rules of the others are read, and their names are checked.
package read

import (
	"strings"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/concrete"
	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/yacc"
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
	// Conditions lists the conditions for coverage, in the order of their numbers.
	Conditions []engine.Rule
}

// reader is a Spec under construction.
type reader struct {
	*Spec
	root    *spec.Node
	g       *model.Grammar
	d       *diag.List
	lowered *ebnf.Lowered                 // the grammar of g
	layouts map[*model.Production]*layout // of the written productions

	facts     map[*model.Attribute]*facts
	declared  map[*model.Symbol]bool // listed under attributes
	inUse     []bool                 // by symbol: it occurs in the grammar's productions
	copies    map[string]bool        // the names under copy
	threads   []thread
	collected []collection
	// implied has the names under thread and collect, with the direction in which their missing rules are generated.
	implied map[string]model.Direction
	// commonNumbers has the number of each condition under a key without an arrow, which all alternatives share.
	commonNumbers      map[diag.Pos]int
	countedProductions int // how many of the written ones count
	writtenCount       int // of the productions, after which conditions are numbered
	// doubts has the places of productions where a rule could not be read or
	// named nothing, and so where a rule that seems to be missing may not be.
	doubts map[place]bool
	// excused has the occurrences whose rules are reported as wrong, and so not also as missing.
	excused map[occurrenceIn]bool
	// passedTo has the attributes that a symbol was given only for a generated rule to read, each with that rule's target.
	passedTo map[*model.Attribute]occurrenceIn
	// suggesters has an index for each list of names that wrong ones have been compared with.
	suggesters map[nameList]*diag.Suggester
}

// factsOf returns what is known of an attribute.
func (r *reader) factsOf(a *model.Attribute) *facts {
	if r.facts[a] == nil {
		r.facts[a] = new(facts)
	}
	return r.facts[a]
}

// facts is what the spec says of an attribute.
type facts struct {
	declared   model.Direction // Undirected unless it is under inh or syn
	declaredAt diag.Pos
	rules      []site   // those written
	givenAt    diag.Pos // zero unless it is given
	reads      int
	firstRead  site
	reported   bool // a mistake has been reported, and no other is to follow from it
}

func (f *facts) isGiven() bool { return f.givenAt != diag.Pos{} }

// site is a mention of an attribute.
type site struct {
	place
	pos diag.Pos
}

// onLeftSide reports whether a mention is of a production's left side. One in the result is not.
func (s site) onLeftSide() bool { return s.at == 0 && s.in.Syntax != resultProduction }

// place is a place of a production.
type place struct {
	in *model.Production
	at int
}

// anywhere stands for all the places of a production.
const anywhere = -1

// givenKey is the place of the values under given, which no production has.
var givenKey = place{}

// resultProduction is the Syntax of the stand-in production in which result is read.
const resultProduction = -1

// occurrenceIn is an occurrence with its production.
type occurrenceIn struct {
	in *model.Production
	model.Occurrence
}

// Read reads the keys of an attribute grammar.
func Read(file *spec.File) *Spec {
	s := &Spec{Concrete: concrete.Read(file, concrete.Options{Attributed: true, Resolve: resolver(file.Root), Yacc: yacc.Keys})}
	lowered := s.Concrete.Lower(ebnf.Unshared)
	lowered.Start = s.Concrete.OwnStart
	lowered.Entries = s.Concrete.Entries
	syntax := cfg.Reduce(lowered.Grammar)
	s.Grammar = model.New(syntax)
	if len(lowered.Productions) != len(s.Concrete.Grammar.Productions) {
		s.Grammar.Parsed = s.Concrete.Grammar
	}
	s.Reduced = !s.Concrete.Broken && !syntax.IsEmpty()
	r := &reader{
		Spec:          s,
		root:          file.Root,
		g:             s.Grammar,
		d:             &s.Diagnostics,
		lowered:       lowered,
		layouts:       map[*model.Production]*layout{},
		implied:       map[string]model.Direction{},
		commonNumbers: map[diag.Pos]int{},
		writtenCount:  len(s.Concrete.Rules()),
		declared:      map[*model.Symbol]bool{},
		inUse:         make([]bool, len(s.Grammar.Symbols)),
		facts:         map[*model.Attribute]*facts{},
		copies:        map[string]bool{},
		doubts:        map[place]bool{},
		excused:       map[occurrenceIn]bool{},
		passedTo:      map[*model.Attribute]occurrenceIn{},
		suggesters:    map[nameList]*diag.Suggester{},
	}
	r.g.Functions = expr.LoadFunctions(r.root.Get("functions"), expr.Attributes, expr.Host{}, r.d)

	// Declarations come before mentions, since a mention of an undeclared symbol's attribute creates it.
	productions := r.productions()
	r.readAttributes()
	r.readGiven()
	r.readAllRules(productions)
	r.readResult()
	r.readExamples(file.Examples)
	r.readCopy()
	r.readThreads()
	r.readCollect()
	r.findPositional()
	r.balance()
	r.g.Written = r.g.Productions
	if r.Reduced {
		r.writeOut()
	}
	r.Balanced = r.balancedProperty()
	r.readDomains() // last, since balance may give symbols more attributes
	if !s.Concrete.HasOwnStart() {
		r.restart(r.g.Symbol(s.Concrete.Grammar.Start))
	}
	return s
}

// restart gives the grammar another start symbol. The result is then made of its
// synthesized attributes, and it inherits what is given under the same names.
func (r *reader) restart(start *model.Symbol) {
	given := map[*model.Attribute]value.Value{}
	for own, v := range r.g.Given {
		if a := start.Attribute(own.Name); a != nil && a.Direction == model.Inherited {
			given[a] = v
		}
	}
	r.g.Start = start
	r.g.Given = given
	r.g.Result = nil
}

// resolver returns the rule by which L1 and L_1 name occurrences of L. A name that
// is under attributes or tokens is a symbol of its own, whatever it ends in.
func resolver(root *spec.Node) func(name string, isSymbol func(string) bool) string {
	listed := map[string]bool{}
	for _, key := range []string{"attributes", "tokens"} {
		node := root.Get(key)
		if node == nil {
			continue
		}
		for _, pair := range node.Pairs {
			listed[spec.Tidy(pair.Key).String()] = true
		}
		for _, item := range node.Items {
			listed[spec.Tidy(item.Text).String()] = true
		}
	}
	return func(name string, isSymbol func(string) bool) string {
		for !listed[name] {
			shorter := stem(name)
			if shorter == name || !listed[shorter] && !isSymbol(shorter) {
				break
			}
			name = shorter
		}
		return name
	}
}

// stem removes the number at the end of a name, and an underscore before it.
// The number goes whole: N10 is no occurrence of N1, but N1_0 is.
// It may stand before primes, as in T1'.
func stem(name string) string {
	unprimed := strings.TrimRight(name, "'′")
	primes := name[len(unprimed):]
	unnumbered := strings.TrimRight(unprimed, "0123456789₀₁₂₃₄₅₆₇₈₉")
	if unnumbered == unprimed {
		return name
	}
	return strings.TrimSuffix(unnumbered, "_") + primes
}

// A nameList identifies a list of names from which suggestions are taken.
type nameList struct {
	kind   nameKind
	symbol *model.Symbol // if the names are some of its attributes
	place  place         // if they belong to a production
	key    *key          // if they belong to all the alternatives of a key
}

type nameKind uint8

const (
	allSymbols nameKind = iota
	symbolsOfProduction
	copyableAttributes
	attributesWithDomains
	declaredAttributes
	directedAttributes
	attributesWithoutRules
)

// suggest returns the name in a list that a wrong one is nearest to, or "". Each
// list is asked for and indexed once, so that thousands of mistakes take linear time.
func (r *reader) suggest(word string, list nameList, names func() []string) string {
	if r.suggesters[list] == nil {
		r.suggesters[list] = new(diag.Suggester)
	}
	return r.suggesters[list].Nearest(word, names)
}
