package value

import "math"

// Meter is told how many parts an operation looks at, since two values can
// differ far down. It may end the work by limit.Abort. A nil Meter counts nothing.
type Meter func(parts int)

// visitParts is the work of finding an entry or a piece of a rope, counted in parts.
const visitParts = 4

// Digits and characters are quicker to compare than values.
const (
	wordsPerPart = 8
	charsPerPart = 16
)

func (m Meter) count(parts int) {
	if m != nil && parts > 0 {
		m(parts)
	}
}

// productParts is the work of multiplying numbers of so many words, by Karatsuba's method.
func productParts(words int) int { return int(math.Pow(float64(words), 1.6)) / 2 }

// equal is [Equal], metered.
func (m Meter) equal(a, b Value) bool {
	equal, work := Match(a, b)
	m.count(work)
	return equal
}

// Find counts what looking a key up in a value compares.
func (m Meter) Find(in, key Value) {
	switch {
	case key.form() == pathForm && in.form() != setForm:
		for step := range key.list().each {
			m.Find(in, step)
			in = in.Select(step)
		}
	case in.hasTable():
		m.bucketHas(in.table().bucketOf(key.Hash(), 0), key)
	}
}

func (m Meter) bucketHas(bucket []entry, key Value) bool {
	for _, e := range bucket {
		if m.equal(e.key, key) {
			return true
		}
	}
	return false
}

// HasParts is false for booleans, machine numbers, short strings and elem(i): the
// keys that are compared in constant time. Null is no key, and is not among them.
func (v Value) HasParts() bool {
	const simple = 1<<boolForm | 1<<intForm | 1<<floatForm | 1<<shortForm | 1<<elemForm
	return simple&(uint(1)<<v.form()) == 0
}
