package value

import "iter"

// Compose returns the selector that applies inner, then outer.
func Compose(outer, inner Value) Value {
	return box(pathForm, inner.path().concat(outer.path()))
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
	return v.path().each
}

func (v Value) path() *rope[Value] {
	if v.form() == pathForm {
		return v.list()
	}
	return newRope([]Value{v})
}

// Select returns the component that a selector names, or null.
func (v Value) Select(key Value) Value {
	switch {
	case key.is(pathForm):
		return v.selectPath(key)
	case v.is(objectForm):
		return v.table().get(key)
	case v.is(listForm):
		if i, ok := key.AsElem(); ok && 1 <= i && i <= int64(v.list().len) {
			return v.list().at(int(i - 1))
		}
	}
	return Null
}

func (v Value) selectPath(path Value) Value {
	for step := range path.list().each {
		v = v.Select(step)
	}
	return v
}

// ObjectLen is Len for an object.
func (v Value) ObjectLen() (components int, isObject bool) {
	if !v.is(objectForm) {
		return 0, false
	}
	return v.table().len, true
}

// Field is Select for a key that is a string. Nothing is done more often, so it
// finds an interned or tiny key in a small object without another call.
func (v Value) Field(name Value) Value {
	if !v.is(objectForm) {
		return Null
	}
	t := v.table()
	for i := range t.bucket {
		if e := &t.bucket[i]; MayBeEqual(e.key, name) {
			if Same(e.key, name) || name.isTiny() && !e.key.isInt() && !e.key.IsFloat() {
				return e.component
			}
			return t.get(name)
		}
	}
	if t.children == nil {
		return Null
	}
	return t.get(name)
}

// Put is VDL's mutation: it returns v with another component under a selector that
// is not null. A null component is removed, an object with none is null, and
// one with just elem(1) to elem(n) is a list. A value without components is replaced.
func (v Value) Put(key, component Value) Value {
	result, _ := v.Mutate(key, component)
	return result
}

// Mutate is Put, and also counts the components that were copied because a
// list became an object or the reverse.
func (v Value) Mutate(key, component Value) (result Value, copied int) {
	switch {
	case key.form() == pathForm:
		return v.putPath(key.list().flat(), component)
	case v.form() == objectForm:
		result = fromTable(v.table().with(key, component))
	case component.IsNull() && v.Select(key).IsNull(): // there is nothing to remove
		return v, 0
	case v.form() == listForm:
		result = v.putInList(key, component)
	default:
		t := newSmallTable(1)
		t.add(key, key.Hash(), component)
		return fromTable(t), 0
	}
	if result.form() != v.form() {
		copied = v.Len()
	}
	return result, copied
}

// putPath is Mutate for a composed selector, by path copying.
func (v Value) putPath(path []Value, component Value) (result Value, copied int) {
	// Go down, noting the value that each step selects from.
	owners := make([]Value, 0, 4)
	for _, step := range path {
		owners = append(owners, v)
		v = v.Select(step)
	}
	// Come back up, putting each new value into its owner.
	result = component
	for i := len(path) - 1; i >= 0; i-- {
		var more int
		result, more = owners[i].Mutate(path[i], result)
		copied += more
	}
	return result, copied
}

// putInList is Put on a list. It is quick where the result is a list too.
func (v Value) putInList(key, component Value) Value {
	length := v.Len()
	if i, isElem := key.AsElem(); isElem {
		switch {
		case component.IsNull():
			// Removing the last item leaves a list, unless that is empty or ends in a gap.
			if length > 1 && i == int64(length) && !v.At(length-2).IsNull() {
				return v.Slice(0, length-1)
			}
		case i == int64(length)+1:
			return v.Append(component)
		case 1 <= i && i <= int64(length):
			return box(listForm, v.list().with(int(i-1), component))
		}
	}
	// Treat the list as the object with the keys elem(1), elem(2) and so on.
	entries := make([]entry, 0, length)
	for selector, item := range v.Unordered() {
		if !item.IsNull() {
			entries = append(entries, entry{selector, item})
		}
	}
	return fromTable(newTable(entries).with(key, component))
}

// fromTable gives an object its one representation, which may be null or a list.
func fromTable(t *table) Value {
	switch {
	case t.len == 0:
		return Null
	case !t.isList():
		return box(objectForm, t)
	}
	items := make([]Value, t.len)
	t.each(func(e entry) bool {
		items[rank(e.key)-1] = e.component
		return true
	})
	return List(items...)
}

// Components yields the selectors and components of an object or list, in order.
func (v Value) Components() iter.Seq2[Value, Value] {
	if v.form() != objectForm {
		return v.Unordered()
	}
	return func(yield func(Value, Value) bool) {
		for _, e := range v.table().sorted(nil, sorting{}) {
			if !yield(e.key, e.component) {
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
			v.table().each(func(e entry) bool { return yield(e.key, e.component) })
		case listForm:
			var index int64
			v.list().each(func(item Value) bool {
				index++
				return yield(Elem(index), item)
			})
		}
	}
}
