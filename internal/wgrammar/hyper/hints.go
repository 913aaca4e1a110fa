package hyper

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// Hints steer the solver by words. A wrong one may cost time or a verdict, but never changes one.
type Hints struct {
	Wait    []Hint // the notion is not asked for until these variables are known
	Forget  []Hint // it is asked for with these unknown, and the answers are filtered
	Context []Hint // it reads these, and gives no value to what is unknown in them
}

// Any reports whether the spec gives a hint.
func (h *Hints) Any() bool { return len(h.Wait)+len(h.Forget)+len(h.Context) > 0 }

// Scoped is a hypernotion that stands outside any rule, with its own variables.
type Scoped struct {
	Written
	Vars []Variable
}

// Hint is about some variables of a hypernotion, in every member that is an instance of it.
type Hint struct {
	Scoped
	About []Var
}

// Claim is the kind of an assumption. Its text is the name by which a verdict cites it.
type Claim string

// The claims. Those from Equal on say what a predicate of two variables means.
const (
	ByWords  Claim = "words"
	Table    Claim = "tables"
	Set      Claim = "set"
	Cycle    Claim = "cycles"
	Equal    Claim = "equal"
	Differ   Claim = "different"
	Prefix   Claim = "prefix"
	NoPrefix Claim = "no-prefix"
	Infix    Claim = "infix"
	NoInfix  Claim = "no-infix"
	SameSet  Claim = "same-set"
)

var meanings = []string{string(Equal), string(Differ), string(Prefix), string(NoPrefix), string(Infix), string(NoInfix), string(SameSet)}

// Assumption is something that the spec says of its rules, and that the solver by words takes on trust.
type Assumption struct {
	Claim Claim
	// Scoped is the predicate; for Set, the form of a set; for Cycle, the
	// predicate that a well-formed value satisfies; for ByWords, only a position.
	Scoped

	// Of a table: only those entries of the list matter that end in the key.
	Key, List Var
	Entry     Meta

	// Of cycles: how a value is given a name, and how that name is used inside it.
	Definition, Application Scoped
}

// Assumed returns the first assumption with a claim, or nil.
func (g *Grammar) Assumed(c Claim) *Assumption {
	at := slices.IndexFunc(g.Assumptions, func(a *Assumption) bool { return a.Claim == c })
	if at < 0 {
		return nil
	}
	return g.Assumptions[at]
}

func (r *reader) scoped(text diag.Text) (s Scoped) {
	s.Written = r.hypernotion(r.scan(text), &s.Vars)
	for _, v := range s.Vars {
		r.g.Hinted = append(r.g.Hinted, v.Meta)
	}
	return s
}

// variable finds a variable of a hypernotion by its name.
func (r *reader) variable(s Scoped, name string, pos diag.Pos) (Var, bool) {
	at := slices.IndexFunc(s.Vars, func(v Variable) bool { return sameName(v.Name, name) })
	if at < 0 {
		r.d.Errorf(pos, diag.BadValue, "'%s' has no metanotion %s", s.Text, name)
	}
	return Var(at), at >= 0
}

func (r *reader) hints(n *spec.Node) {
	n.OnlyKeys("hints", r.d, "wait", "forget", "context")
	r.g.Hints = Hints{
		Wait:    r.hintList("wait", n.Get("wait")),
		Forget:  r.hintList("forget", n.Get("forget")),
		Context: r.hintList("context", n.Get("context")),
	}
}

// hintList reads a mapping from hypernotions to the names of some of their variables.
func (r *reader) hintList(what string, n *spec.Node) (hints []Hint) {
	for _, p := range n.AsMapping(what, r.d) {
		h := Hint{Scoped: r.scoped(p.Key)}
		for _, text := range p.Value.AsTexts("the metanotions of a hint", r.d) {
			for name := range strings.FieldsSeq(text.String()) {
				if v, ok := r.variable(h.Scoped, name, text.Pos()); ok {
					h.About = append(h.About, v)
				}
			}
		}
		if p.Value.IsEmpty() {
			r.d.Errorf(p.Key.Pos(), diag.BadValue, "a hint names some metanotions of its notion, as in: MODE value: MODE")
		}
		hints = append(hints, h)
	}
	return hints
}

// assumptions reads the key "assume". One that cannot be read is left out.
func (r *reader) assumptions(n *spec.Node) {
	n.OnlyKeys("assume", r.d, "words", "predicates", "tables", "set", "cycles")
	add := func(read func() *Assumption) {
		before := len(*r.d)
		if a := read(); a != nil && len(*r.d) == before {
			r.g.Assumptions = append(r.g.Assumptions, a)
		}
	}
	add(func() *Assumption { return r.byWords(n.Get("words")) })
	add(func() *Assumption { return r.set(n.Get("set")) })
	add(func() *Assumption { return r.cycles(n.Get("cycles")) })
	for _, p := range n.Get("tables").AsMapping("tables", r.d) {
		add(func() *Assumption { return r.table(p) })
	}
	for _, p := range n.Get("predicates").AsMapping("predicates", r.d) {
		add(func() *Assumption { return r.predicate(p) })
	}
}

func (r *reader) byWords(n *spec.Node) *Assumption {
	text, ok := n.AsText("words", r.d)
	if !ok || text.String() == "false" {
		return nil
	}
	if text.String() != "true" {
		r.d.Errorf(text.Pos(), diag.BadValue, "words is true or false")
	}
	return &Assumption{Claim: ByWords, Scoped: Scoped{Written: Written{Pos: text.Pos()}}}
}

func (r *reader) predicate(p spec.Pair) *Assumption {
	meaning, _ := p.Value.AsText("the meaning of a predicate", r.d)
	a := &Assumption{Claim: Claim(meaning.String()), Scoped: r.scoped(p.Key)}
	switch {
	case !slices.Contains(meanings, meaning.String()):
		r.d.Errorf(p.Value.Pos, diag.BadValue, "the meaning of a predicate is %s", diag.Join(meanings, "or")).
			Suggestion = diag.Nearest(meaning.String(), meanings)
	case len(a.Vars) != 2:
		r.d.Errorf(p.Key.Pos(), diag.BadValue, "a predicate with a meaning compares two metanotions, but '%s' has %d", a.Text, len(a.Vars))
	case a.Claim == SameSet && r.g.Assumed(Set) == nil:
		r.d.Errorf(p.Value.Pos, diag.MissingKey, "same-set needs the form of a set, as in: set: union of MODES mode")
	}
	return a
}

// part reads a key that a mapping must have.
func (r *reader) part(n *spec.Node, what, key string) (diag.Text, bool) {
	if n.Get(key) == nil {
		r.d.Errorf(n.Pos, diag.MissingKey, "%s needs the key %q", what, key)
	}
	return n.Get(key).AsText(key, r.d)
}

func (r *reader) table(p spec.Pair) *Assumption {
	a := &Assumption{Claim: Table, Scoped: r.scoped(p.Key)}
	p.Value.OnlyKeys("a table", r.d, "list", "entry", "key")
	if name, ok := r.part(p.Value, "a table", "list"); ok {
		a.List, _ = r.variable(a.Scoped, name.String(), name.Pos())
	}
	if name, ok := r.part(p.Value, "a table", "key"); ok {
		a.Key, _ = r.variable(a.Scoped, name.String(), name.Pos())
	}
	if name, ok := r.part(p.Value, "a table", "entry"); ok {
		entry, single := r.scoped(name).Notion.Single()
		if !single {
			r.d.Errorf(name.Pos(), diag.BadValue, "entry is one metanotion, whose values the list is made of")
		}
		a.Entry = entry.Meta
	}
	return a
}

func (r *reader) set(n *spec.Node) *Assumption {
	text, ok := n.AsText("set", r.d)
	if !ok {
		return nil
	}
	a := &Assumption{Claim: Set, Scoped: r.scoped(text)}
	if len(a.Notion) != 3 || len(a.Vars) != 1 || !a.Notion[1].IsVar() {
		r.d.Errorf(text.Pos(), diag.BadValue, "a set is one metanotion between words, as in: union of MODES mode")
	}
	return a
}

// cycles reads the two forms that spell a value which contains itself, and the predicate that judges such a value.
func (r *reader) cycles(n *spec.Node) *Assumption {
	if n == nil {
		return nil
	}
	n.OnlyKeys("cycles", r.d, "definition", "application", "well-formed")
	a := &Assumption{Claim: Cycle}
	if text, ok := r.part(n, "cycles", "definition"); ok {
		a.Definition = r.scoped(text)
		if last := len(a.Definition.Notion) - 1; len(a.Definition.Places) != 2 || len(a.Definition.Vars) != 2 || !a.Definition.Notion[last].IsVar() {
			r.d.Errorf(text.Pos(), diag.BadValue, "a definition has a name and ends in a value, as in: MU definition of MODE")
			return nil
		}
	}
	if text, ok := r.part(n, "cycles", "application"); ok && a.Definition.Vars != nil {
		a.Application = r.scoped(text)
		if len(a.Application.Vars) != 1 || a.Application.Vars[0].Meta != a.Definition.Vars[0].Meta {
			r.d.Errorf(text.Pos(), diag.BadValue, "an application has one metanotion, the name that the definition has, as in: MU application")
		}
	}
	if text, ok := r.part(n, "cycles", "well-formed"); ok {
		a.Scoped = r.scoped(text)
		if len(a.Vars) != 1 {
			r.d.Errorf(text.Pos(), diag.BadValue, "well-formed is a predicate of one metanotion, as in: where MODE equivalent MODE")
		}
	}
	return a
}
