package notation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
)

// Grammar is the rules of some files, with one definition for each name.
type Grammar struct {
	Definitions []*Definition // in the order of the files, and then the core rules that are used
	Pass        *ebnf.Expr    // see [File]

	byName map[string]*Definition
	folded map[string]*Definition // ABNF's rules, by their names in lower case
}

// Definition is all that is said of one name.
type Definition struct {
	Name         *ebnf.Expr
	Alternatives []*ebnf.Expr
	Lexical      bool // it stands after @terminals
	Core         bool // it is a core rule of ABNF that no file defines
	Spoilt       bool // some rule for it could not be read

	file   int
	isOpen bool         // it has only rules with =/
	added  []*ebnf.Expr // the alternatives from =/, which outlast a definition that is replaced
}

// Lookup returns the definition of a name, or nil. ABNF's names may be in any letter case.
func (g *Grammar) Lookup(name string) *Definition {
	if def := g.byName[name]; def != nil {
		return def
	}
	return g.folded[strings.ToLower(name)]
}

// Merge joins the rules of files, and spells each use of a name as its definition does.
func Merge(files []File, d *diag.List) *Grammar {
	g := &Grammar{byName: map[string]*Definition{}, folded: map[string]*Definition{}}
	for i, file := range files {
		for _, rule := range file.Rules {
			g.add(rule, i, d)
		}
		if file.Pass != nil {
			g.Pass = file.Pass
		}
	}
	for _, def := range slices.Clone(g.Definitions) {
		if def.isOpen {
			g.extendCoreRule(def, d)
		}
		def.Alternatives = slices.Concat(def.Alternatives, def.added)
		for _, alternative := range def.Alternatives {
			g.Resolve(alternative)
		}
	}
	return g
}

// Resolve spells the names in an expression as their definitions do, and defines the core rules among them.
func (g *Grammar) Resolve(e *ebnf.Expr) {
	e.Walk(func(part *ebnf.Expr) bool {
		if part.Kind != ebnf.Symbol {
			return true
		}
		if g.Lookup(part.Text) == nil && len(g.folded) > 0 {
			if rule, ok := coreRule(part); ok {
				g.define(rule, -1).Core = true
			}
		}
		if def := g.Lookup(part.Text); def != nil {
			part.Text = def.Name.Text
		}
		return true
	})
}

// Mentions reports whether some rule defines a name or uses it.
func (g *Grammar) Mentions(name string) bool {
	found := g.Lookup(name) != nil
	for _, def := range g.Definitions {
		for _, alternative := range def.Alternatives {
			alternative.Walk(func(part *ebnf.Expr) bool {
				found = found || part.Kind == ebnf.Symbol && part.Text == name
				return !found
			})
		}
	}
	return found
}

// Replace gives a name other alternatives, or defines it.
func (g *Grammar) Replace(name *ebnf.Expr, alternatives []*ebnf.Expr) {
	def := g.Lookup(name.Text)
	if def == nil {
		def = g.define(Rule{Name: name}, -1)
	}
	def.Name = &ebnf.Expr{Kind: ebnf.Symbol, Pos: name.Pos, Text: def.Name.Text}
	def.Alternatives = alternatives
	def.Core = false
	def.Spoilt = false
}

func (g *Grammar) define(rule Rule, file int) *Definition {
	def := &Definition{Name: rule.Name, Lexical: rule.Lexical, Spoilt: rule.Body == nil, file: file, isOpen: rule.Adds}
	if rule.Adds {
		def.added = alternatives(rule)
	} else {
		def.Alternatives = alternatives(rule)
	}
	g.Definitions = append(g.Definitions, def)
	g.byName[rule.Name.Text] = def
	if rule.Notation == ABNF {
		g.folded[strings.ToLower(rule.Name.Text)] = def
	}
	return def
}

func alternatives(rule Rule) []*ebnf.Expr {
	switch {
	case rule.Body == nil:
		return nil
	case rule.Body.Kind == ebnf.Choice:
		return rule.Body.Items
	}
	return []*ebnf.Expr{rule.Body}
}

// isProse reports whether alternatives are one piece of prose, as RFCs write a rule that another defines.
func isProse(alternatives []*ebnf.Expr) bool {
	return len(alternatives) == 1 && alternatives[0].Kind == ebnf.Prose
}

// add takes in a rule, and settles what a second one for its name means.
func (g *Grammar) add(rule Rule, file int, d *diag.List) {
	def := g.Lookup(rule.Name.Text)
	if def == nil {
		g.define(rule, file)
		return
	}
	given := alternatives(rule)
	first := def.Name
	twice := func(severity diag.Severity, consequence string) {
		*d = append(*d, diag.Diagnostic{
			Code: diag.DuplicateName, Severity: severity, Pos: rule.Name.Pos,
			Message: fmt.Sprintf("%s is defined twice%s", rule.Name.Text, consequence),
			Details: []diag.Detail{{Pos: first.Pos, Text: "the other definition of " + first.Text}},
		})
	}
	replace := func() {
		def.Name = &ebnf.Expr{Kind: ebnf.Symbol, Pos: rule.Name.Pos, Text: first.Text}
		def.Alternatives = given
		def.file = file
	}
	def.Spoilt = def.Spoilt || rule.Body == nil
	switch {
	case rule.Adds:
		def.added = append(def.added, given...)
	case def.isOpen:
		replace()
		def.isOpen = false
	case def.Spoilt:
		def.Alternatives = append(def.Alternatives, given...)
	case def.file != file && isProse(given):
		// It only points to the definition that is there.
	case def.file != file && isProse(def.Alternatives):
		replace()
	case slices.EqualFunc(def.Alternatives, given, alike):
		if def.file == file {
			twice(diag.Warning, ", in the same words")
		}
	case def.file != file:
		twice(diag.Warning, "; this definition replaces the other, because its file comes later")
		replace()
	case rule.Notation == ABNF && rule.Name.Text != first.Text:
		twice(diag.Error, ": ABNF does not tell names apart by their letter case")
	case rule.Notation == ABNF:
		twice(diag.Error, "; to add alternatives to a rule, write =/")
	default:
		twice(diag.Warning, "; it has the alternatives of both definitions")
		def.Alternatives = append(def.Alternatives, given...)
	}
}

// alike reports whether two expressions are the same, but for how and where they are written.
func alike(a, b *ebnf.Expr) bool {
	return a.Kind == b.Kind && a.Text == b.Text && a.Min == b.Min && a.Max == b.Max && a.AnyCase == b.AnyCase &&
		slices.Equal(a.Ranges, b.Ranges) && slices.EqualFunc(a.Items, b.Items, alike)
}

// extendCoreRule completes a definition that has only rules with =/, or warns that it cannot.
func (g *Grammar) extendCoreRule(def *Definition, d *diag.List) {
	if rule, ok := coreRule(def.Name); ok {
		def.Alternatives = alternatives(rule)
		return
	}
	d.Warnf(def.Name.Pos, diag.UndefinedName, "=/ adds to %s, but no rule defines it with =, so it has only the added alternatives; list the file that defines it under source", def.Name.Text)
}

// coreRule returns the core rule for a name, with every part placed where the name is.
func coreRule(use *ebnf.Expr) (Rule, bool) {
	_, rest, ok := strings.Cut(coreRules, "\n"+strings.ToUpper(use.Text)+" ")
	if !ok {
		return Rule{}, false
	}
	right, _, _ := strings.Cut(rest, "\n")
	rule := Read(diag.NewSource("", strings.ToUpper(use.Text)+right), ABNF, new(diag.List)).Rules[0]
	rule.Name.Pos = use.Pos
	rule.Body.Walk(func(part *ebnf.Expr) bool {
		part.Pos = use.Pos
		return true
	})
	return rule, true
}
