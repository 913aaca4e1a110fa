package expr

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

func length(_ invocation, args []value.Value) value.Value { return value.Int(int64(args[0].Len())) }

// filled returns the length of a value that must not be empty.
func (c invocation) filled(v value.Value) int {
	n := v.Len()
	if n == 0 {
		c.refuse("something that is not empty", v)
	}
	c.order(c.pos, v)
	return n
}

func first(c invocation, args []value.Value) value.Value {
	c.filled(args[0])
	return args[0].At(0)
}

func last(c invocation, args []value.Value) value.Value { return args[0].At(c.filled(args[0]) - 1) }

func tail(c invocation, args []value.Value) value.Value {
	c.spend(sequenceSteps)
	return args[0].Slice(1, c.filled(args[0]))
}

func allButLast(c invocation, args []value.Value) value.Value {
	c.spend(sequenceSteps)
	return args[0].Slice(0, c.filled(args[0])-1)
}

// clamp returns the number from 0 to n that is nearest to an integer.
func clamp(v value.Value, n int) int {
	if i, ok := v.AsInt(); ok {
		return int(min(max(i, 0), int64(n)))
	}
	return max(v.Sign(), 0) * n
}

func (c invocation) part(v value.Value, from, to int) value.Value {
	c.spend(2 * updateSteps(v.Len()))
	return v.Slice(min(from, to), to)
}

func take(c invocation, args []value.Value) value.Value {
	return c.part(args[0], 0, clamp(args[1], args[0].Len()))
}

func drop(c invocation, args []value.Value) value.Value {
	n := args[0].Len()
	return c.part(args[0], clamp(args[1], n), n)
}

func slice(c invocation, args []value.Value) value.Value {
	n := args[0].Len()
	return c.part(args[0], max(clamp(args[1], n+1)-1, 0), clamp(args[2], n))
}

func appendItem(c invocation, args []value.Value) value.Value {
	c.checkItems(c.pos, args[0].Len()+1)
	c.spend(sequenceSteps + min(args[0].Len(), 16))
	return args[0].Append(args[1])
}

func cons(c invocation, args []value.Value) value.Value {
	return c.concat(c.pos, value.List(args[0]), args[1])
}

func concat(c invocation, args []value.Value) value.Value {
	parts := c.spread(args)
	if len(parts) == 0 {
		return value.EmptyList
	}
	whole := parts[0]
	for i, part := range parts {
		if part.Kind() != whole.Kind() || TypeOf(part)&sequenceType == 0 {
			c.refuse("only lists or only strings", value.List(slices.Clone(parts)...))
		}
		if i > 0 {
			whole = c.concat(c.pos, whole, part)
		}
	}
	return whole
}

func reverse(c invocation, args []value.Value) value.Value {
	if args[0].Kind() == value.StringKind {
		runes := []rune(c.text(args[0]))
		slices.Reverse(runes)
		return value.Str(string(runes))
	}
	items := c.items(args[0])
	slices.Reverse(items)
	return value.List(items...)
}

func repeat(c invocation, args []value.Value) value.Value {
	whole, part := args[0].Slice(0, 0), args[0]
	for n := clamp(args[1], MaxText+1); n > 0; n /= 2 {
		if n%2 == 1 {
			whole = c.concat(c.pos, whole, part)
		}
		if n > 1 {
			part = c.concat(c.pos, part, part)
		}
	}
	return whole
}

func sorted(c invocation, args []value.Value) value.Value {
	items := c.items(args[0])
	c.spend(sortSteps(len(items)))
	slices.SortFunc(items, c.meter(c.pos).Compare)
	return value.List(items...)
}

// find returns the place, from 0, of an item in a list or of a string in another, or -1.
func (m *Machine) find(pos diag.Pos, in, wanted value.Value) int {
	if in.Kind() == value.StringKind {
		m.Spend(pos, (in.Len()+wanted.Len())/4)
		s, _ := in.AsString()
		part, isString := wanted.AsString()
		if at := strings.Index(s, part); at >= 0 && isString {
			return utf8.RuneCountInString(s[:at])
		}
		return -1
	}
	at := 0
	for item := range in.Items() {
		if m.equal(pos, item, wanted) {
			break
		}
		at++
	}
	if m.Spend(pos, at/6); at == in.Len() {
		return -1
	}
	return at
}

func (m *Machine) contains(pos diag.Pos, in, wanted value.Value) bool {
	if TypeOf(in)&sequenceType != 0 {
		return m.find(pos, in, wanted) >= 0
	}
	m.Spend(pos, lookUpSteps(in))
	m.seek(pos, in, wanted)
	return in.Has(wanted)
}

func indexOf(c invocation, args []value.Value) value.Value {
	if at := c.find(c.pos, args[0], args[1]); at >= 0 {
		return value.Int(int64(at + 1))
	}
	return value.Null
}

func contains(c invocation, args []value.Value) value.Value {
	return value.Bool(c.contains(c.pos, args[0], args[1]))
}

func toList(c invocation, args []value.Value) value.Value { return value.List(c.items(args[0])...) }

func toSet(c invocation, args []value.Value) value.Value {
	if args[0].Kind() == value.SetKind {
		return args[0]
	}
	var b value.Builder
	for _, item := range c.items(args[0]) {
		b.Add(item)
		c.spend(entrySteps + b.Work())
	}
	return b.Set()
}

func union(c invocation, args []value.Value) value.Value {
	whole := value.EmptySet
	for _, part := range c.spread(args) {
		if TypeOf(part)&groupType == 0 {
			c.refuse("sets", part)
		}
		whole = c.union(c.pos, whole, toSet(c, []value.Value{part}))
	}
	return whole
}

// union adds the smaller set to the larger.
func (m *Machine) union(pos diag.Pos, a, b value.Value) value.Value {
	if a.Len() < b.Len() {
		a, b = b, a
	}
	m.meter(pos).Beyond(b, a, func(member value.Value) {
		m.Spend(pos, updateSteps(a.Len()))
		a = a.With(member)
	})
	return a
}

// sift keeps the members of a that are, or that are not, in b.
func (m *Machine) sift(pos diag.Pos, a, b value.Value, inB bool) value.Value {
	if b.Len() < a.Len() && inB {
		a, b = b, a
	}
	if b.Len() < a.Len()/4 {
		m.Spend(pos, b.Len()*updateSteps(a.Len()))
		for member := range b.Unordered() {
			m.seek(pos, a, member)
			a = a.Without(member)
		}
		return a
	}
	var kept value.Builder
	m.Spend(pos, sequenceSteps+a.Len()*entrySteps)
	for member := range a.Unordered() {
		if m.seek(pos, b, member); b.Has(member) == inB {
			kept.Add(member)
		}
	}
	return kept.Set()
}

func intersection(c invocation, args []value.Value) value.Value {
	return c.sift(c.pos, args[0], args[1], true)
}

func difference(c invocation, args []value.Value) value.Value {
	return c.sift(c.pos, args[0], args[1], false)
}

func subset(c invocation, args []value.Value) value.Value {
	within := true
	c.meter(c.pos).Beyond(args[0], args[1], func(value.Value) { within = false })
	return value.Bool(within)
}

func selectors(c invocation, args []value.Value) value.Value {
	var keys value.Builder
	if TypeOf(args[0])&partedType != 0 {
		c.spend(sequenceSteps + args[0].Len()*entrySteps)
		for key := range args[0].Unordered() {
			keys.Add(key)
		}
	}
	return keys.Set()
}

func components(c invocation, args []value.Value) value.Value {
	items := c.items(args[0])[:0]
	for _, component := range args[0].Components() {
		items = append(items, component)
	}
	return value.List(items...)
}

func elem(c invocation, args []value.Value) value.Value {
	i, ok := args[0].AsInt()
	if !ok || i <= -value.MaxElem || i >= value.MaxElem {
		c.refuse("an index that a list could have", args[0])
	}
	return value.Elem(i)
}

func put(c invocation, args []value.Value) value.Value {
	return c.put(c.pos, args[0], args[1], args[2])
}

func merge(c invocation, args []value.Value) value.Value { return c.merge(c.pos, args[0], args[1]) }
