package value

import (
	"bytes"
	"encoding/json"
	"math"
	"unicode/utf8"
)

// maxJSONDepth is a nesting that common readers of JSON still take.
const maxJSONDepth = 900

// JSON returns the value as JSON data, and reports whether JSON holds it exactly.
// If not, the data is null.
//
// JSON holds null, booleans, strings, numbers that have a decimal numeral, finite
// floats, lists, and objects whose keys are strings. It does not hold 1/3, NaN, a
// set, a selector or a control tree, nor a value that is too long to print or is
// nested too deeply.
func (v Value) JSON() (data json.RawMessage, exact bool) {
	p := printer{room: MaxPrinted}
	if Printable(v) != nil || !p.json(v, 0) {
		return json.RawMessage("null"), false
	}
	return p.out, true
}

// json writes a value that lies inside so many others, and reports whether JSON holds it.
func (p *printer) json(v Value, depth int) bool {
	start := len(p.out)
	switch v.Kind() {
	case NullKind, BoolKind:
		p.open(v)
		return true
	case NumberKind:
		if f, isFloat := v.AsFloat(); isFloat {
			p.write(FloatText(f))
			return !math.IsNaN(f) && !math.IsInf(f, 0)
		}
		p.open(v)
		return !bytes.ContainsRune(p.out[start:], '/')
	case StringKind:
		p.open(v)
		return utf8.Valid(p.out[start:])
	case ListKind:
		return depth < maxJSONDepth && p.jsonArray(v, depth+1)
	case ObjectKind:
		return depth < maxJSONDepth && p.jsonObject(v, depth+1)
	}
	return false
}

func (p *printer) jsonArray(list Value, depth int) bool {
	p.write("[")
	separator := ""
	for item := range list.Items() {
		p.write(separator)
		if !p.json(item, depth) {
			return false
		}
		separator = ","
	}
	p.write("]")
	return true
}

func (p *printer) jsonObject(object Value, depth int) bool {
	p.write("{")
	separator := ""
	for key, component := range object.Components() {
		p.write(separator)
		if key.Kind() != StringKind || !p.json(key, depth) {
			return false
		}
		p.write(":")
		if !p.json(component, depth) {
			return false
		}
		separator = ","
	}
	p.write("}")
	return true
}
