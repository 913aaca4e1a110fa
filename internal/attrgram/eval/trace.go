package eval

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/attrgram/model"
	"github.com/langspec/langspec/internal/value"
)

const (
	// maxWritten bounds a tree and a trace together. A list that grows at each
	// node is shared in memory, but written out it takes quadratic space.
	maxWritten = 256 << 20
	// lineCost is the memory that a line takes beside its text.
	lineCost = 32
	// shownValue is the length at which a value is cut, unless it is recorded.
	shownValue = 200
)

// trace is the instances in the order in which they got their values.
type trace struct {
	entries []entry
	// levels is, by slot, 0 for an instance that reads nothing, and otherwise one
	// more than the highest level that it reads.
	levels    []int32
	intrinsic map[entry]bool // the intrinsic attributes that are among the entries
}

// entry is an attribute instance.
type entry struct {
	holder    int32 // a node, or the complement of a token's index
	slot      int32 // unused for an intrinsic attribute
	attribute *model.Attribute
}

func newTrace(slots int) *trace {
	return &trace{levels: make([]int32, slots), intrinsic: map[entry]bool{}}
}

// traceRead notes that the rule in progress, if there is one, has read an instance of some level.
func (r *run) traceRead(level int32) {
	if len(r.stack) > 0 {
		reader := r.stack[len(r.stack)-1].slot
		r.trace.levels[reader] = max(r.trace.levels[reader], level+1)
	}
}

// traceValue lists an instance that has got its value. One that the spec does not
// speak of, such as a helper's, is left out, and adds no level to those that read it.
func (r *run) traceValue(t task) {
	rule := r.rules[t.rule]
	a := rule.target.Attribute
	if a.IsWritten() || a.Kind == model.Local && !rule.in.Locals[a.Index].Generated {
		r.trace.entries = append(r.trace.entries, entry{r.holder(t), t.slot, a})
	} else {
		r.trace.levels[t.slot]--
	}
}

// traceIntrinsic lists an intrinsic attribute when it is first read.
func (r *run) traceIntrinsic(child int32, a *model.Attribute) {
	if e := (entry{holder: child, attribute: a}); !r.trace.intrinsic[e] && a.Name != model.Phrase {
		r.trace.intrinsic[e] = true
		r.trace.entries = append(r.trace.entries, e)
	}
	r.traceRead(0)
}

// writer writes out trees and traces, up to maxWritten bytes.
type writer struct {
	*run
	// recorded means that the text is for a golden file. Values are then whole, and
	// there is no wording that a later version might change.
	recorded bool
	whole    bool // values are not shortened, although the text is not recorded
	written  int  // bytes so far
	sorted   map[*model.Symbol][]*model.Attribute
}

func (w *writer) full() bool { return w.written > maxWritten }

func (w *writer) value(v value.Value) (text string) {
	if !w.recorded && !w.whole {
		return v.Shortened(shownValue)
	}
	text, whole := v.Print(maxWritten - w.written)
	if !whole {
		w.written = maxWritten + 1
	}
	return text
}

// count adds a line to what is written, and returns it.
func (w *writer) count(text string) string {
	w.written += len(text) + lineCost
	return text
}

// notes annotates a node, inherited attributes first, and each sort by name.
func (w *writer) notes(node int32) []string {
	var notes []string
	for _, a := range w.attributes(w.productions[w.tree.Nodes[node].Production].Left()) {
		slot := w.firstSlot[node] + int32(a.Index)
		switch state := w.states[slot]; {
		case w.full():
			return []string{"…"}
		case state == evaluated:
			notes = append(notes, w.count(a.Name+" = "+w.value(w.values[slot])))
		case w.recorded: // an instance without a value is left out
		case state == failed:
			notes = append(notes, w.count(a.Name+" failed"))
		default:
			notes = append(notes, w.count(a.Name+" not needed"))
		}
	}
	return notes
}

// attributes orders those of a symbol so that moving a rule changes no golden file.
func (w *writer) attributes(s *model.Symbol) []*model.Attribute {
	if w.sorted == nil {
		w.sorted = map[*model.Symbol][]*model.Attribute{}
	}
	if w.sorted[s] == nil {
		w.sorted[s] = slices.SortedFunc(slices.Values(s.Attributes), func(a, b *model.Attribute) int {
			return cmp.Or(cmp.Compare(a.Direction, b.Direction), byName(a, b))
		})
	}
	return w.sorted[s]
}

// traceLines returns a line for each instance, with its level, place and value.
func (w *writer) traceLines() []string {
	var lines []string
	format := "level %-3d %-11s %s = %s"
	if w.recorded {
		format = "%d %s %s = %s"
	}
	for _, e := range w.trace.entries {
		if w.full() {
			return append(lines, "…")
		}
		var v value.Value
		var level int32
		if e.attribute.Intrinsic() {
			v = w.intrinsic(e.holder, e.attribute)
		} else {
			v = w.values[e.slot]
			level = w.trace.levels[e.slot]
		}
		line := fmt.Sprintf(format, level, w.places.span(e.holder), e.attribute, w.value(v))
		lines = append(lines, w.count(line))
	}
	return lines
}
