package value

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/limit"
)

const (
	// MaxPrinted bounds a printed value. Shared parts can make a value that is
	// small in memory exponentially long in print.
	MaxPrinted = 1 << 26
	briefBytes = 80
	// minParts is the work that even a brief print may do.
	minParts = 1 << 22
)

// String prints the value as it is written, with sets and keys sorted. Past
// MaxPrinted bytes it is cut short; see Printable.
func (v Value) String() string { return v.Shortened(MaxPrinted) }

// Brief prints the start of the value, for a message.
func (v Value) Brief() string { return v.Shortened(briefBytes) }

// Shortened prints about the given number of bytes at most, and then an ellipsis.
func (v Value) Shortened(bytes int) string {
	text, whole := v.Print(bytes)
	if !whole {
		return text + "…"
	}
	return text
}

// Printable returns an error if String would cut the value short.
func Printable(v Value) *limit.Error {
	if _, whole := v.Print(MaxPrinted); !whole {
		return limit.Reached("the size of a printed value", MaxPrinted, "bytes")
	}
	return nil
}

// Key prints the value as the key of an object.
func (v Value) Key() string {
	if v.form() == shortForm && isName(v.short()) {
		return v.short()
	}
	if needsBrackets(v) {
		return "[" + v.String() + "]"
	}
	return v.String()
}

func needsBrackets(key Value) bool { return ListKind <= key.Kind() && key.form() != elemForm }

// isName reports whether a key reads back as itself without quotes.
func isName(s string) bool {
	for part := range strings.SplitSeq(s, "-") {
		for i, r := range part {
			if !unicode.IsLetter(r) && r != '_' && (i == 0 || !unicode.IsDigit(r) && !unicode.IsMark(r)) {
				return false
			}
		}
		if part == "" {
			return false
		}
	}
	return s != "null" && s != "true" && s != "false"
}

// Print prints at most the given number of bytes, and reports whether that was all.
// It gives up where sorting and long numerals take far more work than so many bytes do.
func (v Value) Print(bytes int) (text string, whole bool) {
	budget := limit.Work{}.Budget(int64(4*bytes + minParts))
	meter := Meter(func(parts int) { budget.Charge(int64(parts)) })
	if limit.Catch(func() { text, whole = meter.Print(v, bytes) }) != nil {
		return "", false
	}
	return text, whole
}

// Print is [Value.Print] with the meter as the only bound on its work.
func (m Meter) Print(v Value, bytes int) (text string, whole bool) {
	p := printer{room: bytes, meter: m}
	p.open(v)
	for len(p.stack) > 0 && len(p.out) <= bytes {
		p.step()
	}
	if len(p.out) <= bytes && !p.cut {
		return string(p.out), true
	}
	for bytes = min(bytes, len(p.out)); bytes < len(p.out) && !utf8.RuneStart(p.out[bytes]); {
		bytes--
	}
	return string(p.out[:bytes]), false
}

// printer keeps its own stack, since values may be nested very deeply.
type printer struct {
	out     []byte
	room    int
	cut     bool
	meter   Meter
	stack   []opened
	numbers map[*number]string // long numerals are slow to work out
}

// opened is a value of which some parts are printed.
type opened struct {
	v       Value
	next    int
	spelled *spelling // of a host
}

type spelling struct {
	texts []string
	parts []Value
}

func (p *printer) write(s string) { p.out = append(p.out, s...) }

// open prints a simple value, and puts any other on the stack.
func (p *printer) open(v Value) {
	p.meter.Order(v)
	switch v.form() {
	case nullForm:
		p.write("null")
	case boolForm:
		p.out = strconv.AppendBool(p.out, Same(v, True))
	case intForm:
		p.out = strconv.AppendInt(p.out, int64(v.n), 10)
	case bigForm:
		p.number(v)
	case shortForm, longForm:
		if v.Len() > p.room {
			v = v.Slice(0, p.room)
		}
		s, _ := v.AsString()
		p.quote(s)
	case elemForm:
		p.out = fmt.Appendf(p.out, "elem(%d)", int64(v.n)>>formBits)
	case hostForm:
		texts, parts := v.host().Spell()
		p.stack = append(p.stack, opened{v: v, spelled: &spelling{texts, parts}})
	default:
		p.stack = append(p.stack, opened{v: v})
	}
}

func (p *printer) number(v Value) {
	const slowWords = 64
	if v.Words() < slowWords {
		p.write(formatRat(v.rat()))
		return
	}
	if digits := int(float64(v.Bits()) * math.Log10(2)); digits > p.room+1 {
		p.out = fmt.Appendf(p.out, "a number of some %d digits", digits)
		p.cut, p.stack = true, nil
		return
	}
	if p.numbers == nil {
		p.numbers = map[*number]string{}
	}
	if p.numbers[v.big()] == "" {
		p.meter.count(2 * productParts(v.Words()))
		p.numbers[v.big()] = formatRat(v.rat())
	}
	p.write(p.numbers[v.big()])
}

// step prints the next part of the innermost open value, or closes it.
func (p *printer) step() {
	top := &p.stack[len(p.stack)-1]
	i := top.next
	top.next++
	var part Value
	more := false
	switch v := top.v; v.form() {
	case listForm, setForm:
		brackets := "[]"
		if v.form() == setForm {
			brackets = "{}"
		}
		if more = p.punctuate(i, v.Len(), brackets); more {
			part = v.At(i)
		}
	case pathForm:
		if more = i < v.Steps(); more {
			part = v.list().from(v.Steps() - 1 - i)[0]
			if i > 0 {
				p.write(" @ ")
			}
		}
	case objectForm:
		entries := v.table().sorted(nil, 0)
		if i%2 == 1 {
			if needsBrackets(entries[i/2].key) {
				p.write("]")
			}
			p.write(": ")
			part, more = entries[i/2].val, true
		} else if more = p.punctuate(i/2, len(entries), "{}"); more {
			if part = entries[i/2].key; part.form() == shortForm && isName(part.short()) {
				p.write(part.short())
				return
			}
			if needsBrackets(part) {
				p.write("[")
			}
		}
	case hostForm:
		if i < len(top.spelled.texts) {
			p.write(top.spelled.texts[i])
		}
		if more = i < len(top.spelled.parts); more {
			part = top.spelled.parts[i]
		}
	}
	if more {
		p.open(part)
	} else {
		p.stack = p.stack[:len(p.stack)-1]
	}
}

// punctuate writes what comes before item i of n, and reports whether there is such an item.
func (p *printer) punctuate(i, n int, brackets string) bool {
	if i == 0 {
		p.write(brackets[:1])
	}
	if i == n {
		p.write(brackets[1:])
	} else if i > 0 {
		p.write(", ")
	}
	return i < n
}

// quote writes a string as JSON does.
func (p *printer) quote(s string) {
	p.write(`"`)
	for _, c := range []byte(s) {
		if c >= ' ' && c != '"' && c != '\\' {
			p.out = append(p.out, c)
		} else if i := strings.IndexByte("\"\\\b\f\n\r\t", c); i >= 0 {
			p.out = append(p.out, '\\', `"\bfnrt`[i])
		} else {
			p.out = fmt.Appendf(p.out, `\u%04x`, c)
		}
	}
	p.write(`"`)
}
