package value

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// printer writes values. It keeps its own stack, since they may be nested very deeply.
type printer struct {
	out      []byte
	room     int  // the most bytes that are wanted
	gaveUp   bool // a number was described, as it is too long to write
	meter    Meter
	sorting  sorting
	stack    []openValue
	numerals map[*bigNumber]string // the long ones, which are slow to work out
}

// openValue is a value of which some parts are printed.
type openValue struct {
	value    Value
	printed  int       // how many parts; a key and its component are two
	entries  []entry   // of a set or object, in order
	spelling *spelling // of a host's value
}

type spelling struct {
	texts []string
	parts []Value
}

func (p *printer) write(text string) { p.out = append(p.out, text...) }

// open prints a simple value, and puts any other on the stack.
func (p *printer) open(v Value) {
	switch v.form() {
	case nullForm:
		p.write("null")
	case boolForm:
		p.out = strconv.AppendBool(p.out, Same(v, True))
	case intForm:
		p.out = strconv.AppendInt(p.out, v.small(), 10)
	case floatForm:
		p.write(floatSource(v.float()))
	case bigForm:
		p.number(v)
	case shortForm, longForm:
		if v.Len() > p.room {
			v = v.Slice(0, p.room)
		}
		text, _ := v.AsString()
		p.quote(text)
	case elemForm:
		p.out = fmt.Appendf(p.out, "elem(%d)", v.payload())
	case hostForm:
		texts, parts := v.host().Spell()
		p.stack = append(p.stack, openValue{value: v, spelling: &spelling{texts, parts}})
	case setForm, objectForm:
		p.stack = append(p.stack, openValue{value: v, entries: v.table().sorted(p.meter, p.sorting)})
	default:
		p.stack = append(p.stack, openValue{value: v})
	}
}

// number prints an exact number that is no machine integer. If there is
// evidently no room for it, the print ends with a description of it.
func (p *printer) number(v Value) {
	const slowWords = 64
	if v.Words() < slowWords {
		p.write(formatRat(v.rat()))
		return
	}
	if digits := int(float64(v.Bits()) * math.Log10(2)); digits > p.room+1 {
		p.out = fmt.Appendf(p.out, "a number of some %d digits", digits)
		p.gaveUp = true
		p.stack = nil
		return
	}
	if p.numerals == nil {
		p.numerals = map[*bigNumber]string{}
	}
	if p.numerals[v.big()] == "" {
		p.meter.count(2 * productParts(v.Words()))
		p.numerals[v.big()] = formatRat(v.rat())
	}
	p.write(p.numerals[v.big()])
}

// step prints the next part of the innermost open value, or closes it.
func (p *printer) step() {
	top := p.stack[len(p.stack)-1]
	p.stack[len(p.stack)-1].printed++
	switch top.value.form() {
	case listForm:
		p.stepItems(top, "[", "]")
	case setForm:
		p.stepItems(top, "{", "}")
	case objectForm:
		p.stepObject(top.entries, top.printed)
	case pathForm:
		p.stepPath(top.value.list(), top.printed)
	case hostForm:
		p.stepHost(top.spelling, top.printed)
	}
}

// close ends the innermost open value.
func (p *printer) close(bracket string) {
	p.write(bracket)
	p.stack = p.stack[:len(p.stack)-1]
}

func (p *printer) stepItems(top openValue, opener, closer string) {
	v, printed := top.value, top.printed
	if printed == 0 {
		p.write(opener)
	}
	if printed == v.Len() {
		p.close(closer)
		return
	}
	if printed > 0 {
		p.write(", ")
	}
	if v.form() == setForm {
		p.open(top.entries[printed].key)
	} else {
		p.open(v.At(printed))
	}
}

// stepObject prints a key or a component, in turn. An object is never empty.
func (p *printer) stepObject(entries []entry, printed int) {
	if printed == 2*len(entries) {
		p.close("}")
		return
	}
	e := entries[printed/2]
	if keyIsPrinted := printed%2 == 1; keyIsPrinted {
		if needsBrackets(e.key) {
			p.write("]")
		}
		p.write(": ")
		p.open(e.component)
		return
	}

	if printed == 0 {
		p.write("{")
	} else {
		p.write(", ")
	}
	switch {
	case isBareKey(e.key):
		p.write(e.key.short())
	case needsBrackets(e.key):
		p.write("[")
		p.open(e.key)
	default:
		p.open(e.key)
	}
}

// stepPath prints composed selectors, the last to apply first.
func (p *printer) stepPath(path *rope[Value], printed int) {
	if printed == path.len {
		p.close("")
		return
	}
	if printed > 0 {
		p.write(" @ ")
	}
	p.open(path.at(path.len - 1 - printed))
}

func (p *printer) stepHost(s *spelling, printed int) {
	if printed < len(s.texts) {
		p.write(s.texts[printed])
	}
	if printed == len(s.parts) {
		p.close("")
		return
	}
	p.open(s.parts[printed])
}

// quote writes a string as JSON does.
func (p *printer) quote(text string) {
	// A byte of escaped is written as a backslash and the letter at its place in letters.
	const (
		escaped = "\"\\\b\f\n\r\t"
		letters = `"\bfnrt`
	)
	p.write(`"`)
	for _, c := range []byte(text) {
		if c >= ' ' && c != '"' && c != '\\' {
			p.out = append(p.out, c)
		} else if i := strings.IndexByte(escaped, c); i >= 0 {
			p.out = append(p.out, '\\', letters[i])
		} else {
			p.out = fmt.Appendf(p.out, `\u%04x`, c)
		}
	}
	p.write(`"`)
}
