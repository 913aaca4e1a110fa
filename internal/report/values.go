package report

import (
	"bytes"
	"encoding/json"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/value"
)

// deepestValue is the most levels that a value may have as JSON data. Readers
// limit nesting, and a deeper value would make the whole report unreadable to them.
const deepestValue = 200

// valuesToJSON returns each result as JSON data, or null if JSON cannot hold all of it exactly.
func valuesToJSON(results []value.Value) []json.RawMessage {
	values := []json.RawMessage{}
	for _, result := range results {
		var w valueWriter
		if w.write(result, 0) {
			values = append(values, w.Bytes())
		} else {
			values = append(values, json.RawMessage("null"))
		}
	}
	return values
}

// valueWriter writes a value as JSON. Its methods report whether they could.
type valueWriter struct{ bytes.Buffer }

// write takes null, booleans, strings, numbers with finitely many decimals, and
// lists and objects of those. JSON has no form for 1/3, a set or a selector.
func (w *valueWriter) write(v value.Value, depth int) bool {
	switch v.Kind() {
	case value.NullKind, value.BoolKind, value.NumberKind:
		printed := []byte(v.String())
		w.Write(printed)
		return json.Valid(printed)
	case value.StringKind:
		return w.writeString(v)
	case value.ListKind:
		return depth < deepestValue && w.writeList(v, depth)
	case value.ObjectKind:
		return depth < deepestValue && w.writeObject(v, depth)
	}
	return false
}

func (w *valueWriter) writeString(v value.Value) bool {
	text, ok := v.AsString()
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return ok && utf8.ValidString(text) && encoder.Encode(text) == nil
}

func (w *valueWriter) writeList(list value.Value, depth int) bool {
	w.WriteByte('[')
	separator := ""
	for item := range list.Items() {
		w.WriteString(separator)
		separator = ","
		if !w.write(item, depth+1) {
			return false
		}
	}
	w.WriteByte(']')
	return true
}

// writeObject takes only an object whose keys are all strings.
func (w *valueWriter) writeObject(object value.Value, depth int) bool {
	w.WriteByte('{')
	separator := ""
	for key, component := range object.Components() {
		w.WriteString(separator)
		separator = ","
		if !w.writeString(key) {
			return false
		}
		w.WriteByte(':')
		if !w.write(component, depth+1) {
			return false
		}
	}
	w.WriteByte('}')
	return true
}
