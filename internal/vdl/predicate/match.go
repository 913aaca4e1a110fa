package predicate

import (
	"slices"

	"github.com/langspec/langspec/internal/deep"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
)

// Matcher applies predicates for one run. Guards and the state's predicate ask
// about the same values at every step, so it memoises answers. It also checks
// incrementally: of a large collection, it looks only at what has changed since a
// version that passed. So a store of n cells with one new cell costs log n, not n.
type Matcher struct {
	budget   *limit.Budget
	recent   *[recentAnswers]answer // made when first needed, as most short runs never do
	kept     map[uint64]answer
	versions map[*form][]value.Value // the large collections that have passed, the latest first
	cost     int                     // components looked at, and not yet covered by a kept answer
	depth    int                     // of the value in hand
}

type answer struct {
	predicate *Predicate
	value     value.Value
	holds     bool
}

// NewMatcher returns a matcher that charges its work to a budget, so its methods
// may abort. Only finished answers are remembered.
func NewMatcher(budget *limit.Budget) *Matcher { return &Matcher{budget: budget} }

// Holds reports whether v satisfies p.
func (m *Matcher) Holds(p *Predicate, v value.Value) bool {
	switch kind := v.Kind(); {
	case p.always.has(kind):
		return true
	case !p.maybe.has(kind):
		return false
	case kind < value.ListKind:
		// It has no components, so an answer is not worth remembering.
		return m.anyForm(p, v, kind)
	}

	// The recent answers go by identity, which costs nothing, and the kept ones by equality.
	const spread = 0x9e3779b97f4a7c15 // Fibonacci hashing
	key := v.Hash() + p.index*spread
	if m.recent == nil {
		m.recent = new([recentAnswers]answer)
	}
	recent := &m.recent[key>>32%recentAnswers]
	if recent.predicate == p && value.Same(recent.value, v) {
		return recent.holds
	}
	a, known := m.kept[key]
	if known && a.predicate == p && m.equal(a.value, v) {
		a.value = v
	} else {
		a = m.decide(p, v, key)
	}
	*recent = a
	return a.holds
}

func (m *Matcher) equal(a, b value.Value) bool {
	equal, work := value.Match(a, b)
	m.budget.Charge(int64(work / 2))
	return equal
}

// decide works out an answer that is not remembered, and keeps it under key if that was costly.
func (m *Matcher) decide(p *Predicate, v value.Value, key uint64) answer {
	a := answer{predicate: p, value: v}
	costBefore := m.cost
	m.depth++
	if m.depth%levelsPerStack == 0 {
		a.holds = m.onNewStack(p, v)
	} else {
		a.holds = m.anyForm(p, v, v.Kind())
	}
	m.depth--

	if m.cost-costBefore > costly {
		// A full table is emptied, but not in the middle of a walk that may need it.
		if m.kept == nil || len(m.kept) >= maxKept && m.depth == 0 {
			m.kept = map[uint64]answer{}
		}
		m.kept[key] = a
		m.cost = costBefore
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
	return m.fitsObject(f, v)
}

// fitsObject applies the form of an object to an object, a list or null.
func (m *Matcher) fitsObject(f *form, v value.Value) bool {
	size := v.Len()
	if size == 0 {
		return v.IsNull() // the empty list is no object
	}
	onlyFields := len(f.families) == 0
	if onlyFields && size > len(f.fields) {
		return false
	}
	m.chargeComponent()

	// The selectors are looked at first: that is cheap, and mostly tells the alternatives apart.
	present := 0
	for _, field := range f.fields {
		if !v.Select(field.selector).IsNull() {
			present++
		} else if !field.content.maybe.has(value.NullKind) {
			return false
		}
	}
	if onlyFields && present < size {
		return false
	}

	for _, field := range f.fields {
		m.chargeComponent()
		if !m.Holds(field.content, v.Select(field.selector)) {
			return false
		}
	}
	// Any other component must belong to a family.
	return present == size || m.everyComponent(f, v)
}

func (m *Matcher) chargeComponent() {
	m.cost++
	m.budget.Charge(1)
}

// admits judges one component of a collection, other than a field.
func (m *Matcher) admits(f *form, key, component value.Value) bool {
	m.chargeComponent()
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

// everyComponent reports whether the form admits all the components of a collection.
func (m *Matcher) everyComponent(f *form, v value.Value) bool {
	admits := func(key, component value.Value) bool { return m.admits(f, key, component) }
	// The changes since null are all the components. Where a list stands for an object, an
	// item's index matters, and the changes since an earlier version would not heed it.
	if v.Len() < large || f.shape == object && v.Kind() == value.ListKind {
		return v.Changes(value.Null, admits)
	}

	old := m.nearestVersion(f, v)
	costBefore := m.cost
	if !v.Changes(old, admits) {
		return false
	}
	m.replaceVersion(f, old, v)
	if !old.IsNull() {
		m.cost = costBefore + 1 // to keep the answer would keep every version of the collection
	}
	return true
}

// replaceVersion notes that v has passed, in place of the version that it was compared with, or else of the oldest.
func (m *Matcher) replaceVersion(f *form, old, v value.Value) {
	if m.versions == nil {
		m.versions = map[*form][]value.Value{}
	}
	others := slices.DeleteFunc(m.versions[f], func(w value.Value) bool { return value.Same(w, old) })
	others = others[:min(len(others), versionsKept-1)]
	m.versions[f] = slices.Insert(others, 0, v)
}

// nearestVersion returns a collection that passed and differs little from v, or null. It
// allows four times as many changes in each round, so a far version costs little more than a near one.
func (m *Matcher) nearestVersion(f *form, v value.Value) value.Value {
	for most := large; most < v.Len(); most *= 4 {
		for _, old := range m.versions[f] {
			changes := 0
			fewEnough := func(_, _ value.Value) bool {
				changes++
				return changes <= most
			}
			if v.Changes(old, fewEnough) {
				return old
			}
		}
	}
	return value.Null
}

// The sizes of a matcher's memo tables.
const (
	recentAnswers = 1 << 8 // the size of the direct-mapped cache that every answer goes into
	// costly is the number of components above which an answer is kept for good.
	// A walk over answers that were dropped therefore meets a kept one within as many steps.
	costly = 32
	// maxKept bounds the answers that are kept, and so the dead values that they hold on to.
	maxKept = 1 << 19
	// large is the size from which a collection is compared with earlier versions instead of walked.
	large        = 64
	versionsKept = 4 // for each form
)

// levelsPerStack is the number of nested values whose matching shares one goroutine's stack.
const levelsPerStack = 10_000
