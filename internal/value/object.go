package value

import "iter"

// Set returns the set of the given members.
func Set(members ...Value) Value {
	var b Builder
	b.Grow(len(members))
	for _, member := range members {
		b.Add(member)
	}
	return b.Set()
}

// Has reports whether a set has a member, or an object a key.
func (v Value) Has(member Value) bool {
	f := v.form()
	return (f == setForm || f == objectForm) && !v.table().get(member).IsNull()
}

// With returns a set with one more member.
func (v Value) With(member Value) Value { return box(setForm, v.table().with(member, True)) }

// Without returns a set with one member less.
func (v Value) Without(member Value) Value { return box(setForm, v.table().with(member, Null)) }

// Compose returns the selector that applies inner, then outer.
func Compose(outer, inner Value) Value {
	return box(pathForm, inner.steps().concat(outer.steps()))
}

// Steps counts the selectors that v is composed of.
func (v Value) Steps() int {
	if v.form() == pathForm {
		return v.list().len
	}
	return 1
}

// Selectors yields the selectors that v is composed of, the first to apply first. Null has none.
func (v Value) Selectors() iter.Seq[Value] {
	if v.IsNull() {
		return EmptyList.Items()
	}
	return v.steps().each
}

func (v Value) steps() *rope[Value] {
	if v.form() == pathForm {
		return v.list()
	}
	return newRope([]Value{v})
}

// Select returns the component that a selector names, or null.
func (v Value) Select(key Value) Value {
	switch {
	case key.form() == pathForm:
		for step := range key.list().each {
			v = v.Select(step)
		}
		return v
	case v.form() == objectForm:
		return v.table().get(key)
	case v.form() == listForm:
		if i, ok := key.AsElem(); ok && 1 <= i && i <= int64(v.list().len) {
			return v.list().from(int(i - 1))[0]
		}
	}
	return Null
}

// Put is mutation: it returns v with another component under a selector that
// is not null. A null component is removed, an object with none is null, and
// one with just elem(1) to elem(n) is a list. A value without components is replaced.
func (v Value) Put(key, component Value) Value {
	out, _ := v.Mutate(key, component)
	return out
}

// Mutate is Put, and also counts the components that were copied because a
// list became an object or the reverse.
func (v Value) Mutate(key, component Value) (out Value, copied int) {
	switch {
	case key.form() == pathForm:
		return v.putPath(key.list().flat(), component)
	case v.form() == objectForm:
		out = fromTable(v.table().with(key, component))
	case component.IsNull() && v.Select(key).IsNull():
		return v, 0
	case v.form() == listForm:
		out = v.putInList(key, component)
	default:
		return fromTable(newTable([]entry{{key, component}})), 0
	}
	if out.form() != v.form() {
		copied = v.Len()
	}
	return out, copied
}

func (v Value) putPath(path []Value, component Value) (out Value, copied int) {
	owners := make([]Value, 0, 4)
	for _, step := range path {
		owners, v = append(owners, v), v.Select(step)
	}
	for i := len(path) - 1; i >= 0; i-- {
		var n int
		component, n = owners[i].Mutate(path[i], component)
		copied += n
	}
	return component, copied
}

func (v Value) putInList(key, component Value) Value {
	n := v.Len()
	if i, ok := key.AsElem(); ok {
		switch {
		case component.IsNull():
			if n > 1 && i == int64(n) && !v.At(n-2).IsNull() {
				return v.Slice(0, n-1)
			}
		case i == int64(n)+1:
			return v.Append(component)
		case 1 <= i && i <= int64(n):
			return box(listForm, v.list().with(int(i-1), component))
		}
	}
	entries := make([]entry, 0, n)
	for k, item := range v.Unordered() {
		if !item.IsNull() {
			entries = append(entries, entry{k, item})
		}
	}
	return fromTable(newTable(entries).with(key, component))
}

// fromTable gives an object its one representation.
func fromTable(t *table) Value {
	switch n := uint64(t.len); {
	case n == 0:
		return Null
	case t.rank != n*(n+1)/2:
		return box(objectForm, t)
	}
	items := make([]Value, t.len)
	t.each(func(e entry) bool { items[rank(e.key)-1] = e.val; return true })
	return List(items...)
}

// Components yields the selectors and components of an object or list, in order.
func (v Value) Components() iter.Seq2[Value, Value] {
	if v.form() != objectForm {
		return v.Unordered()
	}
	return func(yield func(Value, Value) bool) {
		for _, e := range v.table().sorted(nil, 0) {
			if !yield(e.key, e.val) {
				return
			}
		}
	}
}

// Unordered is Components without the cost of sorting; equal objects may
// differ in their order. For a set it yields each member with True.
func (v Value) Unordered() iter.Seq2[Value, Value] {
	return func(yield func(Value, Value) bool) {
		switch v.form() {
		case objectForm, setForm:
			v.table().each(func(e entry) bool { return yield(e.key, e.val) })
		case listForm:
			var i int64
			v.list().each(func(item Value) bool { i++; return yield(Elem(i), item) })
		}
	}
}

// HasParts reports whether comparing a value with an equal one can take more than constant time.
func (v Value) HasParts() bool {
	if v.isInt() {
		return false
	}
	f := v.form()
	return f != shortForm && f != elemForm && f != boolForm
}

// Find counts what looking a key up in a value compares.
func (m Meter) Find(in, key Value) {
	if key.form() == pathForm && in.form() != setForm {
		for step := range key.list().each {
			m.Find(in, step)
			in = in.Select(step)
		}
	} else if f := in.form(); f == setForm || f == objectForm {
		m.indexOf(in.table().descend(key.Hash(), 0), key)
	}
}

// Beyond calls found for each member of a set that another lacks. It passes over what the two share.
func (m Meter) Beyond(v, other Value, found func(member Value)) {
	const memberParts = 4
	var walk func(a, b *trie, shift uint)
	walk = func(a, b *trie, shift uint) {
		switch {
		case a == b || a == nil:
		case b != nil && a.forks != nil && b.forks != nil:
			for digit := range fanOut {
				walk(a.forks[digit], b.forks[digit], shift+digitBits)
			}
		default:
			a.each(func(e entry) bool {
				if m.count(memberParts); b == nil || m.indexOf(b.descend(e.key.Hash(), shift), e.key) < 0 {
					found(e.key)
				}
				return true
			})
		}
	}
	walk(&v.table().trie, &other.table().trie, 0)
}
