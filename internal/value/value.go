// Package value holds the immutable values of the expression language.
//
// Each value has one representation and carries its hash, which operations keep
// up to date, so that unequal values are told apart at once and equal ones are
// compared only where they share no structure. Lists and long strings are
// balanced ropes; sets and objects are hash tries. Nothing here recurses on the
// depth of a value without bound, and values may be shared between goroutines.
package value

import (
	"math/bits"
	"unsafe"
)

// Value is null, a boolean, an exact number, a string, a list, a set, an
// object, a selector or a host's own value. The zero Value is null.
//
// It is two words, so that machine integers and short strings need no
// allocation. This file alone knows how they are packed.
type Value struct {
	_ [0]func() // == would compare identity; see Equal and Same
	p unsafe.Pointer
	n uint64 // the integer if p is intMark; else a form in the low bits, and a payload above
}

var intMark byte

// form is how a value is represented.
type form uint8

const (
	nullForm  form = iota
	boolForm       // the payload is 0 or 1
	intForm        // fits an int64
	bigForm        // any other number
	shortForm      // p is the bytes; the payload is a length byte below a hash
	longForm       // a string of more than maxShort bytes
	listForm
	setForm
	objectForm
	elemForm // the payload is the index
	pathForm // composed selectors, as a list with the first to apply first
	hostForm

	formBits = 4
	maxShort = 255
)

// Kind is the type of a value. Values of different kinds sort in this order.
type Kind uint8

// The kinds.
const (
	NullKind Kind = iota
	BoolKind
	NumberKind
	StringKind
	ListKind
	SetKind
	ObjectKind
	SelectorKind // elem(i), or a composition; other selectors are the keys themselves
	HostKind
)

var kinds = [1 << formBits]Kind{
	boolForm: BoolKind, intForm: NumberKind, bigForm: NumberKind, shortForm: StringKind, longForm: StringKind,
	listForm: ListKind, setForm: SetKind, objectForm: ObjectKind, elemForm: SelectorKind, pathForm: SelectorKind,
	hostForm: HostKind,
}

// The constants.
var (
	Null      Value
	False     = Value{n: uint64(boolForm)}
	True      = Value{n: 1<<formBits | uint64(boolForm)}
	EmptyList = box(listForm, &rope[Value]{sum: emptySum})
	EmptySet  = box(setForm, &table{})
)

// Host is a value that a formalism defines for itself, such as a control tree.
// Its type must be comparable, as a pointer is.
type Host interface {
	// Hash is the same for hosts with equal parts. It should take constant time.
	Hash() uint64
	// Parts is what Equal and Compare look at.
	Parts() []Value
	// Spell gives the printed form: texts[0], parts[0], texts[1], and so on.
	Spell() (texts []string, parts []Value)
}

func box[T any](f form, p *T) Value { return Value{p: unsafe.Pointer(p), n: uint64(f)} }

func (v Value) isInt() bool { return v.p == unsafe.Pointer(&intMark) }

func (v Value) form() form {
	if v.isInt() {
		return intForm
	}
	return form(v.n % (1 << formBits))
}

func (v Value) big() *number       { return (*number)(v.p) }
func (v Value) long() *rope[char]  { return (*rope[char])(v.p) }
func (v Value) list() *rope[Value] { return (*rope[Value])(v.p) }
func (v Value) table() *table      { return (*table)(v.p) }
func (v Value) host() Host         { return *(*Host)(v.p) }
func (v Value) short() string      { return unsafe.String((*byte)(v.p), uint8(v.n>>formBits)) }

func shortString(s string) Value {
	h := uint64(14695981039346656037) // FNV-1a
	for i := range len(s) {
		h = (h ^ uint64(s[i])) * 1099511628211
	}
	v := Value{n: (scramble(h)<<8|uint64(len(s)))<<formBits | uint64(shortForm)}
	if s != "" {
		v.p = unsafe.Pointer(unsafe.StringData(s))
	}
	return v
}

// Bool returns true or false.
func Bool(b bool) Value {
	if b {
		return Value{n: 1<<formBits | uint64(boolForm)}
	}
	return Value{n: uint64(boolForm)}
}

// Int returns an integer.
func Int(i int64) Value { return Value{p: unsafe.Pointer(&intMark), n: uint64(i)} }

// MaxElem bounds the i of a selector elem(i).
const MaxElem = 1<<(63-formBits) - 1

// Elem returns the selector elem(i), for i from -MaxElem to MaxElem.
func Elem(i int64) Value { return Value{n: uint64(i)<<formBits | uint64(elemForm)} }

// FromHost wraps a host's value.
func FromHost(h Host) Value { return box(hostForm, &h) }

// Kind returns the type of the value.
func (v Value) Kind() Kind { return kinds[v.form()] }

// IsNull reports whether the value is null.
func (v Value) IsNull() bool { return v.p == nil && v.n == 0 }

// AsBool returns a boolean.
func (v Value) AsBool() (b, ok bool) {
	return v.n>>formBits != 0, v.p == nil && form(v.n%(1<<formBits)) == boolForm
}

// AsInt returns an integer that fits a machine word.
func (v Value) AsInt() (int64, bool) { return int64(v.n), v.isInt() }

// AsElem returns the i of elem(i).
func (v Value) AsElem() (int64, bool) { return int64(v.n) >> formBits, v.form() == elemForm }

// AsHost returns what FromHost wrapped.
func (v Value) AsHost() (Host, bool) {
	if v.form() != hostForm {
		return nil, false
	}
	return v.host(), true
}

// Same reports whether two values are one and the same, which implies that
// they are equal. It takes constant time, and so suits tables of answers.
func Same(a, b Value) bool { return a.n == b.n && a.p == b.p }

// Hash is the same for equal values, on every machine. It takes constant time.
func (v Value) Hash() uint64 {
	switch v.form() {
	case intForm:
		return scramble(v.n + 0x632be59bd9b4e019)
	case bigForm:
		return v.big().hash
	case longForm:
		return Mix(v.n, v.long().hash)
	case listForm, pathForm:
		return Mix(v.n, v.list().hash)
	case setForm, objectForm:
		return Mix(v.n, v.table().hash)
	case hostForm:
		return v.host().Hash()
	}
	return scramble(v.n + 0x2545f4914f6cdd1d)
}

// Mix combines two hashes; their order matters.
func Mix(a, b uint64) uint64 {
	return scramble(bits.RotateLeft64(a*0x9e3779b97f4a7c15, 29) + b + 0x8cb92ba72f3d8dd7)
}

// scramble is a bijection in which every bit of the result depends on every bit of x.
func scramble(x uint64) uint64 {
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
}

// identity can be the key of a map. Two values have the same one if they are [Same].
type identity struct {
	p unsafe.Pointer
	n uint64
}

func (v Value) identity() identity { return identity{v.p, v.n} }
