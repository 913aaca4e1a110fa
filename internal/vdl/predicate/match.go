package predicate

import (
	"slices"

	"github.com/langspec/langspec/internal/deep"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
)

const (
	recentAnswers = 1 << 8 // the size of the table that every answer goes into
	// costly is the number of components above which an answer is kept for good.
	// A walk over answers that were dropped therefore meets a kept one within as many steps.
	costly = 32
	// maxKept bounds the answers that are kept, and so the dead values that they hold on to.
	maxKept = 1 << 19
	// large is the size from which a collection is compared with earlier versions instead of walked.
	large          = 64
	versionsKept   = 4
	levelsPerStack = 10_000
)

// Matcher applies predicates for one run. Guards and the state predicate ask
// about the same values at every step, so it remembers answers, and for a
// large collection looks only at what has changed since a version that passed.
type Matcher struct {
	budget   *limit.Budget
	recent   [recentAnswers]answer
	kept     map[uint64]answer
	versions map[*form][]value.Value // the latest first
	cost     int                     // components looked at, and not yet covered by a kept answer
	depth    int
}

type answer struct {
	predicate *Predicate
	value     value.Value
	holds     bool
}

// NewMatcher returns a matcher that charges its work to a budget. It finishes
// a walk even when the budget runs out, so its answers are always right.
func NewMatcher(budget *limit.Budget) *Matcher { return &Matcher{budget: budget} }

// Holds reports whether v satisfies p.
func (m *Matcher) Holds(p *Predicate, v value.Value) bool {
	switch kind := v.Kind(); {
	case p.always.has(kind):
		return true
	case !p.maybe.has(kind):
		return false
	case kind < value.ListKind:
		return m.anyForm(p, v, kind)
	}
	key := v.Hash() + p.index*0x9e3779b97f4a7c15
	recent := &m.recent[key>>32%recentAnswers]
	if recent.predicate == p && value.Same(recent.value, v) {
		return recent.holds
	}
	a, known := m.kept[key]
	if known && a.predicate == p && m.equal(a.value, v) {
		a.value = v
	} else {
		a = m.work(p, v, key)
	}
	*recent = a
	return a.holds
}

func (m *Matcher) equal(a, b value.Value) bool {
	equal, work := value.Match(a, b)
	m.budget.Spend(int64(work / 2))
	return equal
}

func (m *Matcher) work(p *Predicate, v value.Value, key uint64) answer {
	a, before := answer{predicate: p, value: v}, m.cost
	if m.depth++; m.depth%levelsPerStack == 0 {
		a.holds = m.onNewStack(p, v)
	} else {
		a.holds = m.anyForm(p, v, v.Kind())
	}
	m.depth--
	if m.cost-before > costly {
		if m.kept == nil || len(m.kept) >= maxKept && m.depth == 0 {
			m.kept = map[uint64]answer{}
		}
		m.kept[key], m.cost = a, before
	}
	return a
}

func (m *Matcher) onNewStack(p *Predicate, v value.Value) (holds bool) {
	deep.Continue(func() { holds = m.anyForm(p, v, v.Kind()) })
	return holds
}

func (m *Matcher) anyForm(p *Predicate, v value.Value, kind value.Kind) bool {
	for _, f := range p.forms {
		if f.kinds.has(kind) && m.fits(f, v) {
			return true
		}
	}
	return false
}

// fits applies a form to a value of one of its kinds.
func (m *Matcher) fits(f *form, v value.Value) bool {
	switch f.shape {
	case class:
		return true
	case integer:
		return v.IsInteger()
	case constant:
		return value.Equal(f.constant, v)
	case listOf, setOf:
		return m.everyComponent(f, v)
	}
	size, named := v.Len(), 0
	if size == 0 {
		return v.IsNull()
	}
	if len(f.families) == 0 && size > len(f.fields) {
		return false
	}
	m.count()
	// The selectors are looked at first: that is cheap, and mostly tells the alternatives apart.
	for _, field := range f.fields {
		if !v.Select(field.selector).IsNull() {
			named++
		} else if !field.content.maybe.has(value.NullKind) {
			return false
		}
	}
	if len(f.families) == 0 && named < size {
		return false
	}
	for _, field := range f.fields {
		if m.count(); !m.Holds(field.content, v.Select(field.selector)) {
			return false
		}
	}
	return named == size || m.everyComponent(f, v)
}

func (m *Matcher) count() {
	m.cost++
	m.budget.Spend(1)
}

// admits judges one component of a collection, other than a field.
func (m *Matcher) admits(f *form, key, component value.Value) bool {
	m.count()
	switch {
	case f.shape == listOf:
		return m.Holds(f.item, component)
	case f.shape == setOf:
		return m.Holds(f.item, key)
	case f.field(key) != nil:
		return true
	}
	for _, g := range f.families {
		if m.Holds(g.selector, key) && m.Holds(g.content, component) {
			return true
		}
	}
	return false
}

func (m *Matcher) everyComponent(f *form, v value.Value) bool {
	admits := func(key, component value.Value) bool { return m.admits(f, key, component) }
	// Where a list stands for an object, an item's index matters, and Changes does not heed it.
	if v.Len() < large || f.shape == object && v.Kind() == value.ListKind {
		return v.Changes(value.Null, admits)
	}
	old, before := m.nearestVersion(f, v), m.cost
	if !v.Changes(old, admits) {
		return false
	}
	if m.versions == nil {
		m.versions = map[*form][]value.Value{}
	}
	versions := slices.DeleteFunc(m.versions[f], func(w value.Value) bool { return value.Same(w, old) })
	m.versions[f] = slices.Insert(versions[:min(len(versions), versionsKept-1)], 0, v)
	if !old.IsNull() {
		m.cost = before + 1 // to keep the answer would keep every version of the collection
	}
	return true
}

// nearestVersion returns a collection that passed and differs little from v, or null.
func (m *Matcher) nearestVersion(f *form, v value.Value) value.Value {
	for most := large; most < v.Len(); most *= 4 {
		for _, old := range m.versions[f] {
			changes := 0
			if v.Changes(old, func(_, _ value.Value) bool { changes++; return changes <= most }) {
				return old
			}
		}
	}
	return value.Null
}
