package expr

import (
	"math"
	"math/bits"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
)

const (
	// MaxItems bounds a list, set or object: 16 million items fill a quarter of a gigabyte.
	MaxItems = 1 << 24
	// MaxText bounds a string, in characters, likewise.
	MaxText = 1 << 25
)

var (
	errItems = limit.Reached("the size of a list", MaxItems, "items")
	errText  = limit.Reached("the size of a text", MaxText, "characters")
)

// What operations are charged: the more of their time and of the memory that
// they may keep, at the rates given for DefaultSteps.
const (
	itemSteps     = 2  // an item of a list that is built at once
	entrySteps    = 12 // a member or component of a set or object that is built at once
	sequenceSteps = 8  // a new version of a list or string, before what is copied
	bigSteps      = 12 // a number that is no machine integer, before its digits
)

func log2(n int) int { return bits.Len(uint(n)) }

// lookUpSteps allows for the cache misses in a large table.
func lookUpSteps(from value.Value) int { return log2(from.Len()) / 4 }

// updateSteps is for the path that is copied when one part of a value is replaced.
func updateSteps(size int) int { return sequenceSteps + min(size, 8)*2 + 4*max(log2(size)-3, 0) }

// sortSteps is for putting the members of a set or the keys of an object in order.
func sortSteps(size int) int { return size * log2(size) / 2 }

// productSteps is for multiplying or dividing integers of the given sizes in words.
func productSteps(a, b int) int {
	short := float64(min(a, b))
	return bigSteps + a + b + int(float64(max(a, b))*math.Pow(short, 0.6)/6)
}

// reductionSteps is for a greatest common divisor, which takes quadratic time.
func reductionSteps(words int) int { return 2*bigSteps + 10*words + words*words/6 }

// numeralSteps is for printing or reading a number of the given size in words.
func numeralSteps(words int) int { return 3 * productSteps(words, words) }

func (m *Machine) checkItems(pos diag.Pos, n int) {
	if n > MaxItems {
		m.Abort(pos, errItems)
	}
}

func (m *Machine) checkText(pos diag.Pos, n int) {
	if n > MaxText {
		m.Abort(pos, errText)
	}
}

func (m *Machine) checkNumber(pos diag.Pos, v value.Value) value.Value {
	if v.Bits() > value.MaxBits {
		m.Abort(pos, value.ErrNumberSize)
	}
	return v
}

// equal is value.Equal, charged for.
func (m *Machine) equal(pos diag.Pos, a, b value.Value) bool {
	equal, work := value.Match(a, b)
	if work > 0 {
		m.Spend(pos, work/2)
	}
	return equal
}

// meter charges for the parts that are compared or printed.
func (m *Machine) meter(pos diag.Pos) value.Meter {
	return func(parts int) { m.Spend(pos, (parts+1)/2) }
}

// seek charges for looking a key up, which compares it with any equal one.
func (m *Machine) seek(pos diag.Pos, in, key value.Value) {
	if key.HasParts() {
		value.Meter(func(parts int) { m.Spend(pos, parts) }).Find(in, key) // the work is done once more by the look-up itself
	}
}

// concat joins two lists or two strings.
func (m *Machine) concat(pos diag.Pos, a, b value.Value) value.Value {
	x, y := a.Len(), b.Len()
	copied := min(x+y, 16)
	if a.Kind() == value.StringKind {
		m.checkText(pos, x+y)
		copied = min(x+y, 256) / 8
	} else {
		m.checkItems(pos, x+y)
	}
	m.Spend(pos, sequenceSteps+copied+5*max(log2(min(x, y))-4, 0))
	return value.Concat(a, b)
}

// put is mutation, charged for.
func (m *Machine) put(pos diag.Pos, into, key, component value.Value) value.Value {
	m.checkKey(pos, key, component)
	m.seek(pos, into, key)
	out, copied := into.Mutate(key, component)
	m.Spend(pos, key.Steps()*updateSteps(out.Len())+copied*entrySteps)
	return out
}
