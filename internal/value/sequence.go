package value

import (
	"iter"
	"strings"
	"unicode/utf8"
)

// Str returns a string. A short one shares the bytes of s.
func Str(s string) Value {
	if len(s) <= maxShort {
		return shortString(s)
	}
	return box(longForm, newRope([]char(s)))
}

// AsString returns the characters of a string.
func (v Value) AsString() (string, bool) {
	switch v.form() {
	case shortForm:
		return v.short(), true
	case longForm:
		return charsToString(v.long()), true
	}
	return "", false
}

func charsToString(r *rope[char]) string {
	var b strings.Builder
	b.Grow(r.len)
	for c := range r.each {
		b.WriteRune(rune(c))
	}
	return b.String()
}

// chars returns any string as a rope.
func (v Value) chars() *rope[char] {
	if v.form() == longForm {
		return v.long()
	}
	return newRope([]char(v.short()))
}

// fromChars gives a string its one representation, which depends on its length in bytes.
func fromChars(r *rope[char]) Value {
	if r.len <= maxShort {
		if s := charsToString(r); len(s) <= maxShort {
			return shortString(s)
		}
	}
	return box(longForm, r)
}

// List returns a list. It keeps the slice, which must not change afterwards.
func List(items ...Value) Value {
	if len(items) == 0 {
		return EmptyList
	}
	return box(listForm, newRope(items))
}

// Len counts the characters of a string, the items of a list or set, or the
// components of an object. It is 0 for other values.
func (v Value) Len() int {
	switch v.form() {
	case shortForm:
		return utf8.RuneCountInString(v.short())
	case longForm:
		return v.long().len
	case listForm:
		return v.list().len
	case setForm, objectForm:
		return v.table().len
	}
	return 0
}

// At returns an item of a list or set, or a character of a string. The index
// counts from 0 and must be below Len.
func (v Value) At(i int) Value {
	switch v.form() {
	case listForm:
		return v.list().at(i)
	case setForm:
		return v.table().sorted(nil, sorting{})[i].key
	case longForm:
		return Str(string(rune(v.long().at(i))))
	}
	return v.Slice(i, i+1)
}

// Slice returns the part of a list or string from one index up to another.
func (v Value) Slice(from, to int) Value {
	switch {
	case v.form() == shortForm:
		rest := skipChars(v.short(), from)
		after := skipChars(rest, to-from)
		return shortString(rest[:len(rest)-len(after)])
	case v.form() == longForm:
		return fromChars(v.long().slice(from, to))
	case from == to:
		return EmptyList
	}
	return box(listForm, v.list().slice(from, to))
}

// skipChars returns what follows the first n characters of a text.
func skipChars(s string, n int) string {
	for i := range s {
		if n == 0 {
			return s[i:]
		}
		n--
	}
	return ""
}

// Concat joins two lists or two strings.
func Concat(a, b Value) Value {
	switch {
	case a.form() == listForm:
		return box(listForm, a.list().concat(b.list()))
	case a.form() == shortForm && b.form() == shortForm:
		return Str(a.short() + b.short())
	}
	return box(longForm, a.chars().concat(b.chars()))
}

// Append returns a list with one more item at its end.
func (v Value) Append(item Value) Value {
	// This is concat with a rope of one item, which is not worth building.
	list := v.list()
	if list.len == 0 {
		return listOfOne(item)
	}
	added := summary{len: 1, hash: item.Hash(), power: hashBase}
	longer := &rope[Value]{summary: list.plus(added), front: list.front, middle: list.middle}
	if len(list.back) < item.chunkSize() {
		longer.back = joinChunks(list.back, []Value{item})
	} else {
		longer.middle = join(list.middle, newLeaf(list.back))
		longer.back = []Value{item}
	}
	return box(listForm, longer)
}

// listOfOne is List(item) in one allocation. Most lists that are built item by item, such as the arguments of a call, stay short.
func listOfOne(item Value) Value {
	both := &struct {
		rope[Value]
		items [1]Value
	}{items: [1]Value{item}}
	both.summary = summary{len: 1, hash: item.Hash(), power: hashBase}
	both.back = both.items[:]
	return box(listForm, &both.rope)
}

// Items yields the items of a list, those of a set in order, the keys of an
// object in order, or the characters of a string.
func (v Value) Items() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		switch v.form() {
		case listForm:
			v.list().each(yield)
		case setForm, objectForm:
			for _, e := range v.table().sorted(nil, sorting{}) {
				if !yield(e.key) {
					return
				}
			}
		case shortForm, longForm:
			v.chars().each(func(c char) bool { return yield(Str(string(rune(c)))) })
		}
	}
}
