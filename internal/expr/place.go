package expr

import (
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// Place is a position in a program. Lines, and columns in code points, count
// from 1. The zero Place is nowhere.
type Place struct{ Line, Column int }

// PlaceOf reads a value such as {line: 3, column: 7}. Other components are
// ignored, and without a column the place is the start of the line.
func PlaceOf(v value.Value) (Place, bool) {
	line, ok := ordinal(v.Select(value.Str("line")))
	if !ok {
		return Place{}, false
	}
	written := v.Select(value.Str("column"))
	if written.IsNull() {
		return Place{Line: line, Column: 1}, true
	}
	column, ok := ordinal(written)
	if !ok {
		return Place{}, false
	}
	return Place{Line: line, Column: column}, true
}

// ordinal returns an integer that can number a line or a column.
func ordinal(v value.Value) (int, bool) {
	n, ok := v.AsInt()
	return int(n), ok && 1 <= n && n <= math.MaxInt32
}

// In returns the position of the place in a program's text. It fails if the
// text has no such line, or if the column lies beyond the end of that line.
func (p Place) In(program diag.Text) (diag.Pos, bool) {
	text := program.String()
	here := Place{Line: 1, Column: 1}
	for offset, r := range text {
		switch {
		case here == p && r == '\n':
			return program.At(offset, offset), true
		case here == p:
			_, size := utf8.DecodeRuneInString(text[offset:])
			return program.At(offset, offset+size), true
		case r == '\n':
			here = Place{Line: here.Line + 1, Column: 1}
		default:
			here.Column++
		}
	}
	if here == p {
		return program.At(len(text), len(text)), true
	}
	return diag.Pos{}, false
}

// MoveToPlace makes the diagnostic of a fault point into the program, if the
// spec gave the fault a place. If the program has no such place, a detail says so.
func (f *Fault) MoveToPlace(d *diag.Diagnostic, program diag.Text) {
	if f.Place == (Place{}) {
		return
	}
	if pos, exists := f.Place.In(program); exists {
		d.Pos = pos
		return
	}
	text := fmt.Sprintf("the error is placed at line %d, column %d, which the program's text does not have", f.Place.Line, f.Place.Column)
	d.Details = append(slices.Clip(d.Details), diag.Detail{Text: text})
}
