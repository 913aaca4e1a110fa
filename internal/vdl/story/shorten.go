package story

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/control"
)

// The widths at which a trace shortens what it shows, in bytes.
const (
	valueWidth   = 64
	controlWidth = 100
	// innerWidth is for a value inside one that is shortened, or inside such a control tree.
	innerWidth = 24
)

// The most parts that a shortened value, change or control tree has.
const (
	itemsShown   = 8
	changesShown = 3
	nodesShown   = 8
)

// show prints a value. A long one loses its deeper levels rather than its end,
// since any component may be the telling one: {left: {…}, op: "+", right: {…}}.
func (opts TraceOptions) show(v value.Value) string {
	if opts.Whole {
		return v.Shortened(maxTraceBytes)
	}
	if text, whole := v.Print(valueWidth); whole {
		return text
	}
	if !isCollection(v) {
		return v.Shortened(valueWidth)
	}
	text := outline(v, 1)
	if deeper := outline(v, 2); len(deeper) <= valueWidth {
		return deeper
	}
	return text
}

func isCollection(v value.Value) bool {
	return v.Kind() == value.ListKind || v.Kind() == value.SetKind || v.Kind() == value.ObjectKind
}

// outline prints so many levels of a value, and the first few parts at each.
func outline(v value.Value, levels int) string {
	if !isCollection(v) || v.Len() == 0 {
		return v.Shortened(innerWidth)
	}
	var parts []string
	width := 0
	for item := range v.Items() {
		if levels == 0 || len(parts) == itemsShown || width > valueWidth {
			parts = append(parts, "…")
			break
		}
		var part string
		if v.Kind() == value.ObjectKind {
			part = shortKey(item) + ": " + outline(v.Select(item), levels-1)
		} else {
			part = outline(item, levels-1)
		}
		parts = append(parts, part)
		width += len(part)
	}
	if v.Kind() == value.ListKind {
		return "[" + strings.Join(parts, ", ") + "]"
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func shortKey(key value.Value) string {
	if _, whole := key.Print(innerWidth); whole {
		return key.Key()
	}
	return "[" + outline(key, 0) + "]"
}

// showChange prints the new value of a component. Of a long list or object, such
// as a store, it prints only what has changed: mu(…; <elem(12): 3>).
func (opts TraceOptions) showChange(old, v value.Value) string {
	if _, isShort := v.Print(valueWidth); opts.Whole || isShort {
		return opts.show(v)
	}
	keys, areFew := changedKeys(old, v)
	if !areFew {
		return opts.show(v)
	}
	var pairs []string
	for _, key := range keys {
		pairs = append(pairs, "<"+shortKey(key)+": "+opts.show(v.Select(key))+">")
	}
	return "mu(…; " + strings.Join(pairs, ", ") + ")"
}

// changedKeys returns, in order, the selectors at which two versions of a list or object differ, if those are few.
func changedKeys(old, v value.Value) (keys []value.Value, areFew bool) {
	if old.Kind() != v.Kind() || v.Kind() != value.ListKind && v.Kind() != value.ObjectKind {
		return nil, false
	}
	note := func(key, _ value.Value) bool {
		isNoted := slices.ContainsFunc(keys, func(k value.Value) bool { return value.Equal(k, key) })
		if !isNoted && !value.Equal(old.Select(key), v.Select(key)) {
			keys = append(keys, key)
		}
		return len(keys) <= changesShown
	}
	if !v.Changes(old, note) || !old.Changes(v, note) || len(keys) >= v.Len() {
		return nil, false
	}
	slices.SortFunc(keys, value.Compare)

	// Changes may pass over items that have moved, so see that these are all.
	rebuilt := old
	for _, key := range keys {
		rebuilt = rebuilt.Put(key, v.Select(key))
	}
	return keys, value.Equal(rebuilt, v)
}

// showControl prints a control tree. Of a long one it prints the end at which the
// machine is working: the largest subtree around the first leaf that fits.
func (opts TraceOptions) showControl(t *control.Tree) string {
	if opts.Whole {
		return opts.show(t.Value())
	}
	if t.Size() <= 2*nodesShown {
		if text, whole := t.Value().Print(controlWidth); whole {
			return text
		}
	}
	argument := func(v value.Value) string { return outline(v, 0) }
	for nodes := nodesShown; ; nodes-- {
		if text := t.Tip(nodes, argument); len(text) <= controlWidth || nodes == 1 {
			return text
		}
	}
}
