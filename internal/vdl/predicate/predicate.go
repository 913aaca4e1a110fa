// Package predicate reads, checks and applies the predicates of a VDL spec,
// which describe abstract programs and states.
//
// A predicate is a choice among forms: a constant, a built-in class, an object
// with given components, or a list or set of things that satisfy another
// predicate. Names in a choice are flattened away when the spec is loaded, so
// applying a predicate always descends into the value, and ends.
package predicate

import (
	"cmp"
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

	index    uint64       // in Table.all
	own      []*form      // the forms that it spells out
	includes []*Predicate // the alternatives that it names

	// Set by Table.Close:
	forms  []*form // its own and those of all that it includes
	always kinds   // the kinds whose values all satisfy it
	maybe  kinds   // the kinds some of whose values may satisfy it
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

// shape is the sort of a form.
type shape uint8

// isComposite reports whether the values of a shape have components.
func (s shape) isComposite() bool { return s == object || s == listOf || s == setOf }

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
	shape shape
	owner *Predicate // what messages call it
	kinds kinds      // that it can hold for

	constant value.Value // of a constant
	item     *Predicate  // of a list or a set
	fields   []field     // of an object
	families []family    // of an object
}

// field is a component with a fixed selector.
type field struct {
	selector value.Value
	content  *Predicate
}

// family is any number of components whose selectors satisfy a predicate.
type family struct{ selector, content *Predicate }

// field returns the predicate of the field with a selector, or nil.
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
	all       []*Predicate          // those without a name too
	found     *diag.List
	suggester diag.Suggester
}

// Read reads the "predicates" key, and adds its mistakes to found.
func Read(node *spec.Node, found *diag.List) *Table {
	t := &Table{byName: map[string]*Predicate{}, found: found}
	pairs := node.AsMapping("predicates", found)
	// All names are declared first, since a definition may mention a later one.
	for _, pair := range pairs {
		name := spec.Tidy(pair.Key).Trim()
		p := t.add(name.String(), name.Pos())
		t.declared = append(t.declared, p)
		t.byName[p.Text] = p
	}
	for i, pair := range pairs {
		t.declared[i].define(t.Parse(pair.Value))
	}
	return t
}

// define gives a declared predicate its body. If that is an object, messages call it by the predicate's name.
func (p *Predicate) define(body *Predicate) {
	p.includes = []*Predicate{body}
	if len(body.own) == 1 && body.own[0].shape == object && body.Text == anonymousObject {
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

// Lookup returns the predicate of a name, or nil. One that is not declared, such as
// is-int, is-'+' or is-a-list, is added to the table when it is first asked for.
func (t *Table) Lookup(name string) *Predicate {
	if p := t.byName[name]; p != nil {
		return p
	}
	f, pos, ok := t.impliedForm(name)
	if !ok {
		return nil
	}
	p := t.add(name, pos, f)
	t.byName[name] = p
	return p
}

// impliedForm returns the form that a name stands for without being declared, and where its items are defined.
func (t *Table) impliedForm(name string) (f form, pos diag.Pos, ok bool) {
	if strings.Count(name, "-") > maxSuffixes {
		return form{}, diag.Pos{}, false
	}
	if f, ok := builtIn[name]; ok {
		return f, diag.Pos{}, true
	}
	if v, ok := namedConstant(name); ok {
		return constantForm(v), diag.Pos{}, true
	}
	if item := t.stem(name, "-list"); item != nil {
		return form{shape: listOf, kinds: kindsOf(value.ListKind), item: item}, item.Pos, true
	}
	if item := t.stem(name, "-set"); item != nil {
		return form{shape: setOf, kinds: kindsOf(value.SetKind), item: item}, item.Pos, true
	}
	return form{}, diag.Pos{}, false
}

// stem returns the predicate that a name has before a suffix, or nil.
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
	visitedFrom := make([]*Predicate, len(t.all))
	work := 0
	for _, p := range t.all {
		work += p.flatten(visitedFrom)
		if work > maxAlternatives {
			t.found.Errorf(p.Pos, diag.Limit, "the limit on the alternatives of all predicates (%d) was reached", maxAlternatives)
			return
		}
	}
	t.checkEmpty()
}

// flatten collects the forms of all that p includes, depth first and so in the order
// written, and returns the work that took. It marks what it has visited with p.
func (p *Predicate) flatten(visitedFrom []*Predicate) (work int) {
	todo := []*Predicate{p}
	for len(todo) > 0 {
		work++
		q := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if visitedFrom[q.index] == p {
			continue
		}
		visitedFrom[q.index] = p
		p.forms = append(p.forms, q.own...)
		for _, included := range slices.Backward(q.includes) {
			todo = append(todo, included)
		}
	}
	for _, f := range p.forms {
		p.maybe |= f.kinds
		if f.shape == class {
			p.always |= f.kinds
		}
	}
	return work
}

// Fields returns the predicate of each selector, if p judges every component by
// itself, and otherwise nil. Then a change to one component needs no look at the others.
func (p *Predicate) Fields(selectors []value.Value) []*Predicate {
	if len(p.forms) != 1 || p.forms[0].shape != object || len(p.forms[0].families) > 0 {
		return nil
	}
	absent := &Predicate{always: kindsOf(value.NullKind)}
	fields := make([]*Predicate, len(selectors))
	for i, selector := range selectors {
		fields[i] = cmp.Or(p.forms[0].field(selector), absent)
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
