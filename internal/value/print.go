package value

import (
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
	if room := fewParts; v.hasFewParts(&room) {
		return nil
	}
	if _, whole := v.Print(MaxPrinted); !whole {
		return limit.Reached("the size of a printed value", MaxPrinted, "bytes")
	}
	return nil
}

// fewParts is a number of parts that are quick to sort, and that fit into MaxPrinted even if all are short strings full of escapes.
const fewParts = 1 << 10

// hasFewParts reports whether a value is made of at most so many collections and
// simple values, and takes them off that room. It spares most results a trial print.
func (v Value) hasFewParts(room *int) bool {
	*room--
	switch {
	case *room < 0:
		return false
	case v.form() == listForm:
		for i := range v.Len() {
			if !v.At(i).hasFewParts(room) {
				return false
			}
		}
		return true
	case v.hasTable():
		return v.table().each(func(e entry) bool { return e.key.hasFewParts(room) && e.component.hasFewParts(room) })
	}
	return v.IsNull() || !v.HasParts()
}

// Key prints the value as the key of an object.
func (v Value) Key() string {
	if isBareKey(v) {
		return v.short()
	}
	if needsBrackets(v) {
		return "[" + v.String() + "]"
	}
	return v.String()
}

// needsBrackets reports whether a key is written [key]: a collection, a composed selector or a host's value.
func needsBrackets(key Value) bool { return key.Kind() >= ListKind && key.form() != elemForm }

// isBareKey reports whether a key is a name, which reads back as itself without quotes.
func isBareKey(key Value) bool {
	if key.form() != shortForm {
		return false
	}
	name := key.short()
	for word := range strings.SplitSeq(name, "-") {
		if !isWord(word) {
			return false
		}
	}
	return name != "null" && name != "true" && name != "false"
}

func isWord(text string) bool {
	for i, r := range text {
		starts := unicode.IsLetter(r) || r == '_'
		continues := unicode.IsDigit(r) || unicode.IsMark(r)
		if !starts && (i == 0 || !continues) {
			return false
		}
	}
	return text != ""
}

// Print prints at most the given number of bytes, and reports whether that was all.
// It gives up where sorting and long numerals take far more work than so many bytes do.
func (v Value) Print(bytes int) (text string, whole bool) {
	budget := limit.Work{}.Budget(int64(4*bytes + minParts))
	meter := Meter(func(parts int) { budget.Charge(int64(parts)) })
	reached := limit.Catch(func() {
		p := printer{room: bytes, meter: meter, sorting: sorting{isForShow: true}}
		text, whole = p.print(v)
	})
	return text, whole && reached == nil
}

// Print is [Value.Print] with the meter as the only bound on its work.
func (m Meter) Print(v Value, bytes int) (text string, whole bool) {
	p := printer{room: bytes, meter: m}
	return p.print(v)
}

func (p *printer) print(v Value) (text string, whole bool) {
	bytes := p.room
	p.open(v)
	for len(p.stack) > 0 && len(p.out) <= bytes {
		p.step()
	}
	if len(p.out) <= bytes && !p.gaveUp {
		return string(p.out), true
	}
	// Cut between two characters.
	end := min(bytes, len(p.out))
	for end < len(p.out) && !utf8.RuneStart(p.out[end]) {
		end--
	}
	return string(p.out[:end]), false
}
