package expr

import (
	"cmp"
	"math"

	"github.com/langspec/langspec/internal/value"
)

// relation is how one value stands to another, or a set of such ways.
type relation uint8

const (
	less relation = 1 << iota
	equivalent
	greater

	unordered relation = 0 // one of them is NaN
)

// relationOf takes what a Compare function returns: -1, 0 or +1.
func relationOf(order int) relation { return less << (order + 1) }

// satisfiedBy gives the relations for which an ordering operator is true.
var satisfiedBy = map[string]relation{"<": less, "<=": less | equivalent, ">": greater, ">=": greater | equivalent}

// comparison compiles a test of equality, order or membership.
func (s *Scope) comparison(e *Binary) test {
	left := s.Compile(e.L)
	site := newOperatorSite(e.Op, e.OpPos)
	if e.Op == "in" || e.Op == "not in" {
		return s.membership(left, site, e.R)
	}
	right := s.Compile(e.R)
	if e.Op == "=" || e.Op == "!=" {
		wanted := e.Op == "="
		return func(m *Machine) bool { return m.equal(site.pos, left(m), right(m)) == wanted }
	}
	wanted := satisfiedBy[e.Op]
	return func(m *Machine) bool {
		a, b := left(m), right(m)
		if x, y, ok := machineIntegers(a, b); ok {
			return relationOf(cmp.Compare(x, y))&wanted != 0
		}
		return site.relate(m, a, b)&wanted != 0
	}
}

// relate compares two numbers, strings or lists. With a float it follows IEEE 754.
func (site *operatorSite) relate(m *Machine, a, b value.Value) relation {
	site.checkOperands(m, a, b)
	switch {
	case a.Kind() != value.NumberKind:
		return relationOf(m.meter(site.pos).Compare(a, b))
	case a.IsFloat() || b.IsFloat():
		x := m.nearestFloat(site.pos, a)
		y := m.nearestFloat(site.pos, b)
		if math.IsNaN(x) || math.IsNaN(y) {
			return unordered
		}
		return relationOf(cmp.Compare(x, y))
	case a.IsInteger() && b.IsInteger():
		m.Spend(site.pos, 2+min(a.Words(), b.Words())/16)
	default: // fractions are multiplied crosswise
		m.Spend(site.pos, productSteps(a.Words(), b.Words()))
	}
	return relationOf(value.Compare(a, b))
}

// membership compiles "item in e" or "item not in e". Where e is a range or the
// selectors of an object, it is not built.
func (s *Scope) membership(item Code, site *operatorSite, e Expr) test {
	wanted := site.op == "in"
	if bounds := s.bounds(e); bounds != nil {
		return func(m *Machine) bool {
			sought := item(m)
			from, to := bounds(m)
			inside := sought.IsInteger() && value.Compare(from, sought) <= 0 && value.Compare(sought, to) <= 0
			return inside == wanted
		}
	}
	if object := s.ownerOfSelectors(e); object != nil {
		return func(m *Machine) bool {
			key := item(m)
			owner := object(m)
			m.Spend(site.pos, lookUpSteps(owner))
			m.chargeKeyParts(site.pos, owner, key)
			return hasSelector(owner, key) == wanted
		}
	}
	collection := s.Compile(e)
	return func(m *Machine) bool {
		sought := item(m)
		searched := collection(m)
		site.checkOperands(m, sought, searched)
		return m.contains(site.pos, searched, sought) == wanted
	}
}

// ownerOfSelectors compiles the x of selectors(x), for a use that needs no set:
// building one for each version of a growing table would take quadratic time.
// It returns nil for any other expression.
func (s *Scope) ownerOfSelectors(e Expr) Code {
	call, isCall := e.(*Call)
	if !isCall || len(call.Args) != 1 {
		return nil
	}
	name, isName := call.Fun.(*Name)
	if !isName || name.Text != "selectors" && name.Text != "keys" {
		return nil
	}
	if isHidden := s.library.byName[name.Text] != nil || s.lookUp(name) != nil || s.predicate(name) != nil; isHidden {
		return nil
	}
	return s.Compile(call.Args[0])
}

// hasSelector reports whether a key is among selectors(owner).
func hasSelector(owner, key value.Value) bool {
	if i, isElem := key.AsElem(); isElem && owner.Kind() == value.ListKind {
		return 1 <= i && i <= int64(owner.Len())
	}
	return owner.Kind() == value.ObjectKind && owner.Has(key)
}
