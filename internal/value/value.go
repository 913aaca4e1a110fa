// Package value holds the immutable values of the expression language.
//
// Each value has one representation and carries its hash, which operations keep
// up to date, so that unequal values are told apart at once and equal ones are
// compared only where they share no structure. Lists and long strings are
// balanced ropes; sets and objects are hash tries. Nothing here recurses on the
// depth of a value without bound, and values may be shared between goroutines.
package value

import (
	"math"
	"math/bits"
	"unsafe"
)

// Value is null, a boolean, a number, a string, a list, a set, an object, a
// selector or a host's own value. The zero Value is null.
//
// It is two words, so that machine integers, floats and short strings need no
// allocation. This file alone knows how they are packed:
//
//	value          pointer         word
//	integer        &intMark        the integer
//	float          &floatMark      its IEEE 754 bits
//	boolean, elem  nil             the payload, above the form
//	short string   its bytes       a digest, above a byte of length, above the form
//	any other      its structure   the form
//
// So equal values have equal words, and most unequal ones do not.
type Value struct {
	_       [0]func() // == would compare identity; see Equal and Same
	pointer unsafe.Pointer
	word    uint64
}

// Only the addresses of these are used.
var intMark, floatMark byte

// form is how a value is represented.
type form uint8

const (
	nullForm form = iota
	boolForm
	intForm   // fits an int64
	bigForm   // any other exact number
	shortForm // a string of at most maxShort bytes
	longForm  // any other string
	listForm
	setForm
	objectForm
	elemForm // the selector elem(i)
	pathForm // composed selectors, as a list with the first to apply first
	hostForm
	floatForm
)

const (
	formBits   = 4
	formMask   = 1<<formBits - 1
	lengthBits = 8
	maxShort   = 1<<lengthBits - 1
	// maxTiny is the most bytes of a string that fit into its word, as their own digest.
	maxTiny = (64 - lengthBits - formBits) / 8
)

// Kind is the type of a value. Values of different kinds sort in this order.
type Kind uint8

// The kinds.
const (
	NullKind Kind = iota
	BoolKind
	NumberKind // exact, or a float
	StringKind
	ListKind
	SetKind
	ObjectKind
	SelectorKind // elem(i), or a composition; other selectors are the keys themselves
	HostKind
)

var kinds = [1 << formBits]Kind{
	boolForm: BoolKind,
	intForm:  NumberKind, bigForm: NumberKind, floatForm: NumberKind,
	shortForm: StringKind, longForm: StringKind,
	listForm: ListKind, setForm: SetKind, objectForm: ObjectKind,
	elemForm: SelectorKind, pathForm: SelectorKind,
	hostForm: HostKind,
}

// The constants.
var (
	Null      Value
	False     = Bool(false)
	True      = Bool(true)
	EmptyList = box(listForm, &rope[Value]{summary: emptySummary})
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

// box makes a value of a structure. The accessor for the form takes it out again.
func box[T any](f form, structure *T) Value {
	return Value{pointer: unsafe.Pointer(structure), word: uint64(f)}
}

func (v Value) form() form {
	switch v.pointer {
	case unsafe.Pointer(&intMark):
		return intForm
	case unsafe.Pointer(&floatMark):
		return floatForm
	}
	return form(v.word & formMask)
}

// is reports whether a value has the given form, which must be that of a structure. It is quicker than form.
func (v Value) is(f form) bool { return v.word == uint64(f) && !v.isInt() && !v.IsFloat() }

// Each of these accessors may be used only on a value of its forms.

func (v Value) big() *bigNumber    { return (*bigNumber)(v.pointer) }
func (v Value) long() *rope[char]  { return (*rope[char])(v.pointer) }
func (v Value) list() *rope[Value] { return (*rope[Value])(v.pointer) } // or a path
func (v Value) table() *table      { return (*table)(v.pointer) }       // a set or an object
func (v Value) host() Host         { return *(*Host)(v.pointer) }
func (v Value) small() int64       { return int64(v.word) }
func (v Value) float() float64     { return math.Float64frombits(v.word) }
func (v Value) payload() int64     { return int64(v.word) >> formBits } // 0 or 1, or the i of elem(i)
func (v Value) short() string      { return unsafe.String((*byte)(v.pointer), uint8(v.word>>formBits)) }

// shortString packs a string of at most maxShort bytes, and shares them.
func shortString(s string) Value {
	payload := digest(s)<<lengthBits | uint64(len(s))
	v := Value{word: payload<<formBits | uint64(shortForm)}
	if s != "" {
		v.pointer = unsafe.Pointer(unsafe.StringData(s))
	}
	return v
}

// digest returns the bytes of a tiny string, and the FNV-1a hash of any other.
func digest(s string) uint64 {
	if len(s) <= maxTiny {
		var bytes uint64
		for i := range len(s) {
			bytes = bytes<<8 | uint64(s[i])
		}
		return bytes
	}
	hash := uint64(14695981039346656037)
	for i := range len(s) {
		hash = (hash ^ uint64(s[i])) * 1099511628211
	}
	return scramble(hash)
}

// Bool returns true or false.
func Bool(b bool) Value {
	if b {
		return Value{word: 1<<formBits | uint64(boolForm)}
	}
	return Value{word: uint64(boolForm)}
}

// Int returns an integer.
func Int(i int64) Value { return Value{pointer: unsafe.Pointer(&intMark), word: uint64(i)} }

// Float returns a float. Every NaN becomes the same one, because processors
// differ in the bits that they give it.
func Float(f float64) Value {
	if math.IsNaN(f) {
		f = math.NaN()
	}
	return Value{pointer: unsafe.Pointer(&floatMark), word: math.Float64bits(f)}
}

// MaxElem bounds the i of a selector elem(i).
const MaxElem = 1<<(63-formBits) - 1

// Elem returns the selector elem(i), for i from -MaxElem to MaxElem.
func Elem(i int64) Value { return Value{word: uint64(i)<<formBits | uint64(elemForm)} }

// FromHost wraps a host's value.
func FromHost(h Host) Value { return box(hostForm, &h) }

// Kind returns the type of the value.
func (v Value) Kind() Kind { return kinds[v.form()] }

// IsNull reports whether the value is null.
func (v Value) IsNull() bool { return v.pointer == nil && v.word == 0 }

func (v Value) isInt() bool { return v.pointer == unsafe.Pointer(&intMark) }

// IsFloat reports whether the value is a float.
func (v Value) IsFloat() bool { return v.pointer == unsafe.Pointer(&floatMark) }

// IsShortString reports whether the value is a string that is compared in constant time.
func (v Value) IsShortString() bool { return v.form() == shortForm }

// isTiny reports whether a string is told from all others by its word alone.
func (v Value) isTiny() bool {
	return form(v.word&formMask) == shortForm && uint8(v.word>>formBits) <= maxTiny
}

// AsBool returns a boolean.
func (v Value) AsBool() (b, ok bool) {
	return v.payload() != 0, v.pointer == nil && form(v.word&formMask) == boolForm
}

// AsInt returns an integer that fits a machine word.
func (v Value) AsInt() (int64, bool) { return v.small(), v.isInt() }

// AsFloat returns a float. For any number, see [Value.NearestFloat].
func (v Value) AsFloat() (float64, bool) { return v.float(), v.IsFloat() }

// AsElem returns the i of elem(i).
func (v Value) AsElem() (int64, bool) {
	return v.payload(), v.pointer == nil && form(v.word&formMask) == elemForm
}

// AsHost returns what FromHost wrapped.
func (v Value) AsHost() (Host, bool) {
	if v.form() != hostForm {
		return nil, false
	}
	return v.host(), true
}

// Same reports whether two values are one and the same, which implies that
// they are equal. It takes constant time, and so suits tables of answers.
func Same(a, b Value) bool { return a.word == b.word && a.pointer == b.pointer }

// Equal reports whether two values are the same value. So a float equals no
// exact number, NaN equals NaN, and the two zeros of floats differ.
func Equal(a, b Value) bool { return a.word == b.word && (a.pointer == b.pointer || equalApart(a, b)) }

// MayBeEqual is a quick test that all equal values pass.
func MayBeEqual(a, b Value) bool { return a.word == b.word }

// identity can be the key of a map. Two values have the same one if they are [Same].
type identity struct {
	pointer unsafe.Pointer
	word    uint64
}

func (v Value) identity() identity { return identity{v.pointer, v.word} }

// Address is the same for values that are [Same]. It differs from one process to
// the next, so it may decide where a table keeps an entry, but never whether.
func (v Value) Address() uint64 { return uint64(uintptr(v.pointer)) + v.word }

// Hash is the same for equal values, on every machine. It takes constant time.
func (v Value) Hash() uint64 {
	// The constants are arbitrary. They keep values of different forms apart.
	switch v.form() {
	case intForm:
		return scramble(v.word + 0x632be59bd9b4e019)
	case bigForm:
		return v.big().hash
	case longForm:
		return Mix(v.word, v.long().hash)
	case listForm, pathForm:
		return Mix(v.word, v.list().hash)
	case setForm, objectForm:
		return Mix(v.word, v.table().hash)
	case hostForm:
		return v.host().Hash()
	}
	return scramble(v.word + 0x2545f4914f6cdd1d)
}

// Mix combines two hashes; their order matters.
func Mix(a, b uint64) uint64 {
	return scramble(bits.RotateLeft64(a*0x9e3779b97f4a7c15, 29) + b + 0x8cb92ba72f3d8dd7)
}

// scramble is an xorshift-multiply finaliser: a bijection in which every bit of
// the result depends on every bit of x.
func scramble(x uint64) uint64 {
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
}
