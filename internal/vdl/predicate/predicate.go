// Package predicate reads, checks and applies the predicates of a VDL spec,
// which describe abstract programs and states.
//
// A predicate is a choice among forms: a constant, a built-in class, an object
// with given components, or a list or set of things that satisfy another
// predicate. Names in a choice are flattened away when the spec is loaded, so
// applying a predicate always descends into the value, and ends.
package predicate

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// Predicate is a class of values.
type Predicate struct {
	Text string   // its name, or else how it is written
	Pos  diag.Pos // of its definition; nowhere if it is built in

	index    uint64
	own      []*form      // the forms that it spells out
	includes []*Predicate // the alternatives that it names
	forms    []*form      // its own and those of all that it includes
	// always is the set of kinds whose values all satisfy it, and maybe the
	// set of kinds that need a closer look.
	always, maybe kinds
}

// kinds is a set of value.Kind.
type kinds uint16

const anyKind = ^kinds(0)

func kindsOf(list ...value.Kind) (set kinds) {
	for _, kind := range list {
		set |= 1 << kind
	}
	return set
}

func (set kinds) has(kind value.Kind) bool { return set&(1<<kind) != 0 }

type shape uint8

const (
	class    shape = iota // every value of some kinds
	integer               // the one built-in class that is not made of whole kinds
	constant              // one value
	object                // fields and families
	listOf
	setOf
)

// form is one alternative of a predicate.
type form struct {
	shape    shape
	owner    *Predicate
	kinds    kinds // that it can hold for
	constant value.Value
	item     *Predicate
	fields   []field
	families []family
}

// field is a component with a fixed selector.
type field struct {
	selector value.Value
	content  *Predicate
}

// family is any number of components whose selectors satisfy a predicate.
type family struct{ selector, content *Predicate }

func (f *form) field(selector value.Value) *Predicate {
	for i := range f.fields {
		if value.Equal(f.fields[i].selector, selector) {
			return f.fields[i].content
		}
	}
	return nil
}

var builtIn = map[string]form{
	"is-int":     {shape: integer, kinds: kindsOf(value.NumberKind)},
	"is-number":  {kinds: kindsOf(value.NumberKind)},
	"is-string":  {kinds: kindsOf(value.StringKind)},
	"is-bool":    {kinds: kindsOf(value.BoolKind)},
	"is-null":    {kinds: kindsOf(value.NullKind)},
	"is-list":    {kinds: kindsOf(value.ListKind)},
	"is-control": {kinds: kindsOf(value.NullKind, value.HostKind)},
	"is-any":     {kinds: anyKind},
}

// Table holds the predicates of a spec. It must not be added to once it is closed.
type Table struct {
	declared  []*Predicate
	byName    map[string]*Predicate // the declared ones, and the others that were asked for
	all       []*Predicate
	d         *diag.List
	suggester diag.Suggester
}

// Read reads the "predicates" key.
func Read(node *spec.Node, d *diag.List) *Table {
	t := &Table{byName: map[string]*Predicate{}, d: d}
	pairs := node.AsMapping("predicates", d)
	for _, pair := range pairs {
		name := spec.Tidy(pair.Key).Trim()
		p := t.add(name.String(), name.Pos())
		t.declared, t.byName[p.Text] = append(t.declared, p), p
	}
	for i, pair := range pairs {
		t.declared[i].includes = []*Predicate{t.Parse(pair.Value)}
		t.declared[i].adopt()
	}
	return t
}

// adopt makes a declared predicate the owner of the forms in its body, so that messages use its name.
func (p *Predicate) adopt() {
	if body := p.includes[0]; len(body.own) == 1 && body.own[0].shape == object && body.Text == anonymousObject {
		body.own[0].owner = p
	}
}

func (t *Table) add(text string, pos diag.Pos, own ...form) *Predicate {
	p := &Predicate{Text: text, Pos: pos, index: uint64(len(t.all))}
	for _, f := range own {
		f.owner = p
		p.own = append(p.own, &f)
	}
	t.all = append(t.all, p)
	return p
}

// Declares reports whether the spec defines a predicate of this name.
func (t *Table) Declares(name string) bool {
	return slices.Contains(t.declared, t.byName[name])
}

// maxSuffixes bounds the "-list" and "-set" endings of one name, which are resolved by recursion.
const maxSuffixes = 100

// Lookup returns the predicate of a name, or nil. A name such as is-'+' comes with its constant.
func (t *Table) Lookup(name string) *Predicate {
	if p := t.byName[name]; p != nil || strings.Count(name, "-") > maxSuffixes {
		return p
	}
	var p *Predicate
	if f, ok := builtIn[name]; ok {
		p = t.add(name, diag.Pos{}, f)
	} else if v, ok := namedConstant(name); ok {
		p = t.add(name, diag.Pos{}, constantForm(v))
	} else if item := t.stem(name, "-list"); item != nil {
		p = t.add(name, item.Pos, form{shape: listOf, kinds: kindsOf(value.ListKind), item: item})
	} else if item := t.stem(name, "-set"); item != nil {
		p = t.add(name, item.Pos, form{shape: setOf, kinds: kindsOf(value.SetKind), item: item})
	} else {
		return nil
	}
	t.byName[name] = p
	return p
}

func (t *Table) stem(name, suffix string) *Predicate {
	if stem, ok := strings.CutSuffix(name, suffix); ok {
		return t.Lookup(stem)
	}
	return nil
}

func constantForm(v value.Value) form {
	return form{shape: constant, kinds: kindsOf(v.Kind()), constant: v}
}

// Names lists what a misspelt name may have stood for.
func (t *Table) Names() []string {
	names := slices.Collect(maps.Keys(builtIn))
	for _, p := range t.declared {
		names = append(names, p.Text)
	}
	for _, name := range names {
		names = append(names, name+"-list", name+"-set")
	}
	return names
}

// Selectors lists the fixed selectors that the predicates name.
func (t *Table) Selectors() []value.Value {
	var selectors []value.Value
	for _, p := range t.all {
		for _, f := range p.own {
			for _, field := range f.fields {
				selectors = append(selectors, field.selector)
			}
		}
	}
	return selectors
}

// maxAlternatives bounds the work of flattening, which is quadratic in a chain of names.
const maxAlternatives = 20_000_000

// Close flattens the choices and reports the mistakes that need all the definitions.
func (t *Table) Close() {
	seen, work := make([]*Predicate, len(t.all)), 0
	for _, p := range t.all {
		for todo := []*Predicate{p}; len(todo) > 0; work++ {
			q := todo[len(todo)-1]
			if todo = todo[:len(todo)-1]; seen[q.index] == p {
				continue
			}
			seen[q.index] = p
			p.forms = append(p.forms, q.own...)
			for _, included := range slices.Backward(q.includes) {
				todo = append(todo, included)
			}
		}
		if work > maxAlternatives {
			t.d.Errorf(p.Pos, diag.Limit, "the limit on the alternatives of all predicates (%d) was reached", maxAlternatives)
			return
		}
		for _, f := range p.forms {
			if p.maybe |= f.kinds; f.shape == class {
				p.always |= f.kinds
			}
		}
	}
	t.checkEmpty()
}

// Fields returns the predicate of each selector, if p judges every component
// by itself. Then a change to one component needs no look at the others.
func (p *Predicate) Fields(selectors []value.Value) []*Predicate {
	if len(p.forms) != 1 || p.forms[0].shape != object || len(p.forms[0].families) > 0 {
		return nil
	}
	fields := make([]*Predicate, len(selectors))
	for i, selector := range selectors {
		if fields[i] = p.forms[0].field(selector); fields[i] == nil {
			fields[i] = &Predicate{always: kindsOf(value.NullKind)}
		}
	}
	return fields
}

// Allows reports whether some value that satisfies p may have a component with this selector.
func (p *Predicate) Allows(selector value.Value) bool {
	if p.always.has(value.ObjectKind) {
		return true
	}
	// A selector is no composite value, so to match one costs no steps.
	m := NewMatcher(limit.Work{}.Budget(math.MaxInt64))
	inFamily := func(g family) bool { return m.Holds(g.selector, selector) }
	return slices.ContainsFunc(p.forms, func(f *form) bool {
		return f.field(selector) != nil || slices.ContainsFunc(f.families, inFamily)
	})
}

// HasFamilies reports whether some predicate allows selectors that it does not name.
func (t *Table) HasFamilies() bool {
	return slices.ContainsFunc(t.all, func(p *Predicate) bool {
		return slices.ContainsFunc(p.own, func(f *form) bool { return len(f.families) > 0 })
	})
}

// MayHoldFor reports whether some value of a kind may satisfy p.
func (p *Predicate) MayHoldFor(kind value.Kind) bool { return p.maybe.has(kind) }

// ComponentKinds returns a test for the kinds that a component may have, in a value that satisfies p.
func (p *Predicate) ComponentKinds(selector value.Value) func(value.Kind) bool {
	var possible kinds
	for _, f := range p.forms {
		if content := f.field(selector); content != nil {
			possible |= content.maybe
		} else if len(f.families) > 0 || f.shape == class && f.kinds.has(value.ObjectKind) {
			possible = anyKind
		} else {
			possible |= kindsOf(value.NullKind)
		}
	}
	return possible.has
}
