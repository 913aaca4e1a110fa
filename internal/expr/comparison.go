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
	left := s.Operand(e.L)
	site := newOperatorSite(e.Op, e.OpPos)
	switch e.Op {
	case "in", "not in":
		return s.membership(left, site, e.R)
	case "=", "!=":
		return s.equality(left, site, e.R)
	}
	right := s.Operand(e.R)
	wanted := satisfiedBy[e.Op]
	return func(m *Machine) bool {
		a, b := left.Value(m), right.Value(m)
		if x, y, ok := machineIntegers(a, b); ok {
			return relationOf(cmp.Compare(x, y))&wanted != 0
		}
		return site.relate(m, a, b)&wanted != 0
	}
}

// equality compiles "left = e" or "left != e".
func (s *Scope) equality(left Operand, site *operatorSite, e Expr) test {
	wanted := site.op == "="
	right := s.Operand(e)
	if c, isConstant := s.Constant(e); isConstant && s.probes == nil && (c.IsNull() || !c.HasParts()) {
		return func(m *Machine) bool { return value.Equal(left.Value(m), c) == wanted }
	}
	return func(m *Machine) bool {
		a, b := left.Value(m), right.Value(m)
		return (value.MayBeEqual(a, b) && m.equal(site.pos, a, b)) == wanted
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

// fewMembers is the most constants that are searched in a row at no charge.
const fewMembers = 8

// membership compiles "item in e" or "item not in e". Where e is a range or the
// selectors of an object, it is not built.
func (s *Scope) membership(item Operand, site *operatorSite, e Expr) test {
	wanted := site.op == "in"
	if bounds := s.bounds(e); bounds != nil {
		return func(m *Machine) bool {
			sought := item.Value(m)
			from, to := bounds(m)
			inside := sought.IsInteger() && value.Compare(from, sought) <= 0 && value.Compare(sought, to) <= 0
			return inside == wanted
		}
	}
	if object := s.ownerOfSelectors(e); object != nil {
		return func(m *Machine) bool {
			key := item.Value(m)
			owner := object(m)
			m.Spend(site.pos, lookUpSteps(owner))
			m.chargeKeyParts(site.pos, owner, key)
			return hasSelector(owner, key) == wanted
		}
	}
	collection := s.Compile(e)
	if members := s.simpleMembers(e); members != nil && len(members) <= fewMembers && s.probes == nil {
		return func(m *Machine) bool {
			sought := item.Value(m)
			for _, member := range members {
				if value.Equal(sought, member) {
					return wanted
				}
			}
			return !wanted
		}
	}
	return func(m *Machine) bool {
		sought := item.Value(m)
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
