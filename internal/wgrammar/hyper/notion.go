// Package hyper holds a W-grammar as it is written, and reads it from a spec.
//
// A mark is a small letter, a digit or a bracket, and a protonotion is a string
// of marks. A metanotion stands for the protonotions that its metarules derive.
// A hypernotion is a string of marks and variables, each variable ranging over
// one metanotion. A hyper-rule has a hypernotion as its left side, and
// alternatives that are lists of hypernotions, its members.
package hyper

import (
	"slices"
	"strconv"
	"strings"
)

// Meta is a metanotion: an index into Grammar.Metanotions.
type Meta int32

// Var is a variable. Variables are numbered from 0 within a rule or a pattern.
type Var int32

// Item is a run of marks or, if Marks is empty, a variable.
type Item struct {
	Marks string
	Var   Var
	Meta  Meta
}

// IsVar reports whether the item is a variable.
func (it Item) IsVar() bool { return it.Marks == "" }

// Notion is a hypernotion. No two runs of marks are neighbours in it.
type Notion []Item

// SymbolSuffix ends the protonotions that are terminals.
const SymbolSuffix = "symbol"

// Proto returns the notion made of these marks.
func Proto(marks string) Notion {
	if marks == "" {
		return nil
	}
	return Notion{{Marks: marks}}
}

// Append adds items to n, whose last item it may overwrite.
func (n Notion) Append(items ...Item) Notion {
	for _, it := range items {
		last := len(n) - 1
		if last >= 0 && !it.IsVar() && !n[last].IsVar() {
			n[last].Marks += it.Marks
		} else {
			n = append(n, it)
		}
	}
	return n
}

// Ground returns the marks of a notion that has no variable.
func (n Notion) Ground() (marks string, ok bool) {
	if len(n) == 1 {
		return n[0].Marks, !n[0].IsVar()
	}
	return "", len(n) == 0
}

// Single returns the variable that is the whole notion.
func (n Notion) Single() (Item, bool) {
	if len(n) == 1 && n[0].IsVar() {
		return n[0], true
	}
	return Item{}, false
}

// Count returns how often a variable occurs.
func (n Notion) Count(v Var) int {
	count := 0
	for _, it := range n {
		if it.IsVar() && it.Var == v {
			count++
		}
	}
	return count
}

// Size counts the bytes of the marks, and one for each variable.
func (n Notion) Size() int {
	size := 0
	for _, it := range n {
		size += max(len(it.Marks), 1)
	}
	return size
}

// MarkBytes counts the bytes of the marks alone.
func (n Notion) MarkBytes() int {
	size := 0
	for _, it := range n {
		size += len(it.Marks)
	}
	return size
}

// Width returns one more than the highest variable.
func (n Notion) Width() int {
	width := 0
	for _, it := range n {
		if it.IsVar() {
			width = max(width, int(it.Var)+1)
		}
	}
	return width
}

// Variables lists the variables of some notions, each once, as they first occur.
func Variables(notions ...Notion) []Item {
	var vars []Item
	for _, n := range notions {
		for _, it := range n {
			if it.IsVar() && !slices.Contains(vars, it) {
				vars = append(vars, it)
			}
		}
	}
	return vars
}

// VariablesOnlyIn lists the variables of one notion that another lacks.
func VariablesOnlyIn(n, other Notion) []Item {
	return slices.DeleteFunc(Variables(n), func(v Item) bool { return other.Count(v.Var) > 0 })
}

// Substitution gives some variables a notion to stand for.
type Substitution map[Var]Notion

// Apply replaces variables, once.
func (s Substitution) Apply(n Notion) Notion {
	out := make(Notion, 0, len(n))
	for _, it := range n {
		if value, ok := s[it.Var]; ok && it.IsVar() {
			out = out.Append(value...)
		} else {
			out = out.Append(it)
		}
	}
	return out
}

// Shift adds to the number of every variable, to keep two scopes apart.
func (n Notion) Shift(by int) Notion {
	out := slices.Clone(n)
	for i := range out {
		if out[i].IsVar() {
			out[i].Var += Var(by)
		}
	}
	return out
}

// Untied gives each occurrence of a variable its own number, from one on, as a metarule means them.
func (n Notion) Untied(from int) Notion {
	out := slices.Clone(n)
	for i := range out {
		if out[i].IsVar() {
			out[i].Var = Var(from)
			from++
		}
	}
	return out
}

// Canonical numbers the variables as they first occur, and returns their old numbers.
func (n Notion) Canonical() (Notion, []Var) {
	out := slices.Clone(n)
	var old []Var
	for i, it := range out {
		if !it.IsVar() {
			continue
		}
		at := slices.Index(old, it.Var)
		if at < 0 {
			at = len(old)
			old = append(old, it.Var)
		}
		out[i].Var = Var(at)
	}
	return out, old
}

// Key returns a string that two notions share only if they are the same.
func (n Notion) Key() string {
	var b strings.Builder
	for _, it := range n {
		if it.IsVar() {
			b.WriteString("[" + strconv.Itoa(int(it.Var)) + ":" + strconv.Itoa(int(it.Meta)) + "]")
		}
		b.WriteString(it.Marks)
	}
	return b.String()
}
