package ebnf

import (
	"fmt"
	"strings"
)

// Printer writes expressions in the notation of specs.
type Printer struct {
	// Symbol, if not nil, writes each symbol and literal.
	Symbol func(*Expr) string
	// Unnamed leaves out the names of occurrences.
	Unnamed bool
	// Most, if not 0, is the length in bytes after which the rest is left out.
	Most int
}

// String returns an expression as it is written, with single spaces.
func (e *Expr) String() string { return Printer{}.Print(e) }

// Print returns an expression as it would stand in a production.
func (p Printer) Print(e *Expr) string {
	w := writer{Printer: p}
	w.expression(e)
	return w.String()
}

type writer struct {
	Printer
	strings.Builder
	full bool
}

// write adds text, or an ellipsis in place of all that comes after Most.
func (w *writer) write(text string) {
	if w.full {
		return
	}
	if w.Most > 0 && w.Len() >= w.Most {
		w.full = true
		text = "…"
	}
	w.WriteString(text)
}

// expression writes any expression. A choice brings its own brackets, and a sequence does not.
func (w *writer) expression(e *Expr) {
	switch {
	case w.full:
	case e.IsSymbol() && w.Symbol != nil:
		w.write(w.Symbol(e))
	case e.Spelling != "":
		w.write(e.Spelling)
	case e.Kind == Sequence && len(e.Items) == 0:
		w.write("ε")
	case e.Kind == Sequence:
		w.list(e.Items, " ")
	case e.Kind == Choice:
		w.write("(")
		w.list(e.Items, " | ")
		w.write(")")
	case e.Kind == Difference:
		w.write("(")
		w.operand(e.Items[0])
		w.write(" - ")
		w.operand(e.Items[1])
		w.write(")")
	case e.Kind == Option:
		w.operand(e.Items[0])
		w.write("?")
	case e.Kind == Repetition:
		w.repetition(e)
	case e.Kind == Named:
		if !w.Unnamed {
			w.write(e.Text + "=")
		}
		w.operand(e.Items[0])
	default:
		w.write(leafText(e))
	}
}

func (w *writer) list(items []*Expr, separator string) {
	for i, item := range items {
		if i > 0 {
			w.write(separator)
		}
		w.expression(item)
	}
}

// operand writes an expression so that an operator applies to all of it.
func (w *writer) operand(e *Expr) {
	if e.Kind != Sequence && e.Kind != Option && e.Kind != Repetition {
		w.expression(e)
		return
	}
	w.write("(")
	w.expression(e)
	w.write(")")
}

// repetition writes X*, X+ or {X ','}*, and other bounds as regular expressions do: X{2,5}.
func (w *writer) repetition(e *Expr) {
	if separator := e.Separator(); separator != nil {
		w.write("{")
		w.operand(e.Items[0])
		w.write(" ")
		w.operand(separator)
		w.write("}")
	} else {
		w.operand(e.Items[0])
	}
	switch {
	case e.Min == 0 && e.Max == Unbounded:
		w.write("*")
	case e.Min == 1 && e.Max == Unbounded:
		w.write("+")
	case e.Max == Unbounded:
		w.write(fmt.Sprintf("{%d,}", e.Min))
	case e.Min == e.Max:
		w.write(fmt.Sprintf("{%d}", e.Min))
	default:
		w.write(fmt.Sprintf("{%d,%d}", e.Min, e.Max))
	}
}

// leafText writes an expression that has neither items nor a spelling of its own.
func leafText(e *Expr) string {
	switch e.Kind {
	case Literal:
		return fmt.Sprintf("%q", e.Text)
	case Prose:
		return "<" + e.Text + ">"
	case Class:
		var ranges strings.Builder
		for _, r := range e.Ranges {
			fmt.Fprintf(&ranges, "#x%X", r.First)
			if r.Last != r.First {
				fmt.Fprintf(&ranges, "-#x%X", r.Last)
			}
		}
		return "[" + ranges.String() + "]"
	}
	return e.Text
}
