package expr

import (
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// These are the operations on collections that operators and built-in functions
// share. Each charges for its work, at the given place in the spec.

func (m *Machine) equal(pos diag.Pos, a, b value.Value) bool {
	equal, work := value.Match(a, b)
	if work > 0 {
		m.Spend(pos, work/2)
	}
	return equal
}

// concat joins two lists or two strings.
func (m *Machine) concat(pos diag.Pos, a, b value.Value) value.Value {
	x, y := a.Len(), b.Len()
	// At most a chunk is copied, and two long operands have their trees joined.
	var copySteps int
	if a.Kind() == value.StringKind {
		m.checkText(pos, x+y)
		copySteps = min(x+y, 256) / 8
	} else {
		m.checkItems(pos, x+y)
		copySteps = min(x+y, 16)
	}
	joinSteps := 5 * max(log2(min(x, y))-4, 0)
	m.Spend(pos, sequenceSteps+copySteps+joinSteps)
	return value.Concat(a, b)
}

// find returns the place, from 0, of an item in a list or of a string in another, or -1.
func (m *Machine) find(pos diag.Pos, sequence, wanted value.Value) int {
	const itemsPerStep = 6
	if sequence.Kind() == value.StringKind {
		return m.findText(pos, sequence, wanted)
	}
	passed := 0
	for item := range sequence.Items() {
		if m.equal(pos, item, wanted) {
			break
		}
		passed++
	}
	m.Spend(pos, passed/itemsPerStep)
	if passed == sequence.Len() {
		return -1
	}
	return passed
}

func (m *Machine) findText(pos diag.Pos, whole, wanted value.Value) int {
	m.Spend(pos, (whole.Len()+wanted.Len())/4)
	part, isString := wanted.AsString()
	if !isString {
		return -1
	}
	text, _ := whole.AsString()
	offset := strings.Index(text, part)
	if offset < 0 {
		return -1
	}
	return utf8.RuneCountInString(text[:offset])
}

// contains is "wanted in collection".
func (m *Machine) contains(pos diag.Pos, collection, wanted value.Value) bool {
	if TypeOf(collection)&sequenceType != 0 {
		return m.find(pos, collection, wanted) >= 0
	}
	m.Spend(pos, lookUpSteps(collection))
	m.chargeKeyParts(pos, collection, wanted)
	return collection.Has(wanted)
}

// union adds the smaller set to the larger.
func (m *Machine) union(pos diag.Pos, a, b value.Value) value.Value {
	if a.Len() < b.Len() {
		a, b = b, a
	}
	both := a
	m.meter(pos).Difference(b, a, func(member value.Value) {
		m.Spend(pos, updateSteps(both.Len()))
		both = both.With(member)
	})
	return both
}

// intersection looks the members of the smaller set up in the larger.
func (m *Machine) intersection(pos diag.Pos, a, b value.Value) value.Value {
	if b.Len() < a.Len() {
		a, b = b, a
	}
	return m.filter(pos, a, b, true)
}

// difference removes a few members one by one, and otherwise builds the set anew.
func (m *Machine) difference(pos diag.Pos, a, b value.Value) value.Value {
	if b.Len() >= a.Len()/4 {
		return m.filter(pos, a, b, false)
	}
	m.Spend(pos, b.Len()*updateSteps(a.Len()))
	for member := range b.Unordered() {
		m.chargeKeyParts(pos, a, member)
		a = a.Without(member)
	}
	return a
}

// filter keeps the members of a set that are, or that are not, in another.
func (m *Machine) filter(pos diag.Pos, set, other value.Value, inOther bool) value.Value {
	m.Spend(pos, sequenceSteps+set.Len()*entrySteps)
	var kept value.Builder
	for member := range set.Unordered() {
		m.chargeKeyParts(pos, other, member)
		if other.Has(member) == inOther {
			kept.Add(member)
		}
	}
	return kept.Set()
}

// checkKey raises a fault if a component is to be put under null.
func (m *Machine) checkKey(pos diag.Pos, key, component value.Value) {
	if key.IsNull() {
		m.Failf(pos, "null cannot be a key or selector; it was to select %s", component.Brief())
	}
}

// put is mu(owner; <key: component>).
func (m *Machine) put(pos diag.Pos, owner, key, component value.Value) value.Value {
	if key.HasParts() { // or is null
		m.checkKey(pos, key, component)
		m.chargeKeyParts(pos, owner, key)
	}
	result, copied := owner.Mutate(key, component)
	m.Spend(pos, key.Steps()*updateSteps(result.Len())+copied*entrySteps)
	return result
}

// merge puts all the components of one value into another.
func (m *Machine) merge(pos diag.Pos, into, from value.Value) value.Value {
	if into.IsNull() {
		return from
	}
	for key, component := range from.Unordered() {
		into = m.put(pos, into, key, component)
	}
	return into
}
