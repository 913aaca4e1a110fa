package expr

import (
	"slices"

	"github.com/langspec/langspec/internal/value"
)

func length(_ invocation, args []value.Value) value.Value { return value.Int(int64(args[0].Len())) }

// requireItems refuses an empty value, and readies any other for taking an end of it.
func (c invocation) requireItems(v value.Value) {
	if v.Len() == 0 {
		c.refuse("something that is not empty", v)
	}
	c.chargeOrder(c.pos, v)
}

func first(c invocation, args []value.Value) value.Value {
	c.requireItems(args[0])
	return args[0].At(0)
}

func last(c invocation, args []value.Value) value.Value {
	c.requireItems(args[0])
	return args[0].At(args[0].Len() - 1)
}

func tail(c invocation, args []value.Value) value.Value {
	c.spend(sequenceSteps)
	c.requireItems(args[0])
	return args[0].Slice(1, args[0].Len())
}

func allButLast(c invocation, args []value.Value) value.Value {
	c.spend(sequenceSteps)
	c.requireItems(args[0])
	return args[0].Slice(0, args[0].Len()-1)
}

// clamp returns the number from 0 to most that is nearest to an integer of any size.
func clamp(integer value.Value, most int) int {
	if i, fits := integer.AsInt(); fits {
		return int(min(max(i, 0), int64(most)))
	}
	if integer.Sign() < 0 {
		return 0
	}
	return most
}

// part is [value.Value.Slice], charged for. It is empty if from lies beyond to.
func (c invocation) part(sequence value.Value, from, to int) value.Value {
	c.spend(2 * updateSteps(sequence.Len())) // a path is copied at each end
	return sequence.Slice(min(from, to), to)
}

func take(c invocation, args []value.Value) value.Value {
	sequence, count := args[0], args[1]
	return c.part(sequence, 0, clamp(count, sequence.Len()))
}

func drop(c invocation, args []value.Value) value.Value {
	sequence, count := args[0], args[1]
	return c.part(sequence, clamp(count, sequence.Len()), sequence.Len())
}

// slice takes indexes that count from 1 and include both ends.
func slice(c invocation, args []value.Value) value.Value {
	sequence := args[0]
	from := max(clamp(args[1], sequence.Len()+1)-1, 0)
	to := clamp(args[2], sequence.Len())
	return c.part(sequence, from, to)
}

func startsWith(c invocation, args []value.Value) value.Value {
	whole, prefix := args[0], args[1]
	if prefix.Len() > whole.Len() {
		return value.False
	}
	return value.Bool(c.equal(c.pos, c.part(whole, 0, prefix.Len()), prefix))
}

func endsWith(c invocation, args []value.Value) value.Value {
	whole, suffix := args[0], args[1]
	if suffix.Len() > whole.Len() {
		return value.False
	}
	return value.Bool(c.equal(c.pos, c.part(whole, whole.Len()-suffix.Len(), whole.Len()), suffix))
}

func appendItem(c invocation, args []value.Value) value.Value {
	return c.Append(c.pos, args[0], args[1])
}

func cons(c invocation, args []value.Value) value.Value {
	return c.concat(c.pos, value.EmptyList.Append(args[0]), args[1])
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

// repeat works by repeated doubling, so the copies share their structure.
func repeat(c invocation, args []value.Value) value.Value {
	doubled := args[0]
	whole := doubled.Slice(0, 0)
	for count := clamp(args[1], MaxText+1); count > 0; count /= 2 {
		if count%2 == 1 {
			whole = c.concat(c.pos, whole, doubled)
		}
		if count > 1 {
			doubled = c.concat(c.pos, doubled, doubled)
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

func indexOf(c invocation, args []value.Value) value.Value {
	if i := c.find(c.pos, args[0], args[1]); i >= 0 {
		return value.Int(int64(i + 1))
	}
	return value.Null
}

func contains(c invocation, args []value.Value) value.Value {
	return value.Bool(c.contains(c.pos, args[0], args[1]))
}

func toList(c invocation, args []value.Value) value.Value { return value.List(c.items(args[0])...) }

func toSet(c invocation, args []value.Value) value.Value { return c.setOf(args[0]) }

// setOf returns the set of what a generator would walk.
func (c invocation) setOf(v value.Value) value.Value {
	if v.Kind() == value.SetKind {
		return v
	}
	var members value.Builder
	for _, item := range c.items(v) {
		members.Add(item)
		c.spend(entrySteps + members.Work())
	}
	return members.Set()
}

func union(c invocation, args []value.Value) value.Value {
	whole := value.EmptySet
	for _, part := range c.spread(args) {
		if TypeOf(part)&listOrSetType == 0 {
			c.refuse("sets", part)
		}
		whole = c.union(c.pos, whole, c.setOf(part))
	}
	return whole
}

func intersection(c invocation, args []value.Value) value.Value {
	return c.intersection(c.pos, args[0], args[1])
}

func difference(c invocation, args []value.Value) value.Value {
	return c.difference(c.pos, args[0], args[1])
}

func subset(c invocation, args []value.Value) value.Value {
	within := true
	c.meter(c.pos).Difference(args[0], args[1], func(value.Value) { within = false })
	return value.Bool(within)
}

// selectors gives the empty set for a value without components.
func selectors(c invocation, args []value.Value) value.Value {
	var keys value.Builder
	if TypeOf(args[0])&compositeType != 0 {
		c.spend(sequenceSteps + args[0].Len()*entrySteps)
		for key := range args[0].Unordered() {
			keys.Add(key)
		}
	}
	return keys.Set()
}

func components(c invocation, args []value.Value) value.Value {
	owner := args[0]
	c.chargeOrder(c.pos, owner)
	c.checkItems(c.pos, owner.Len())
	c.spend(sequenceSteps + owner.Len()*itemSteps)
	items := make([]value.Value, 0, owner.Len())
	for _, component := range owner.Components() {
		items = append(items, component)
	}
	return value.List(items...)
}

func elem(c invocation, args []value.Value) value.Value {
	// The two extremes are kept back for the slots of lazy names.
	i, fits := args[0].AsInt()
	if !fits || i <= -value.MaxElem || i >= value.MaxElem {
		c.refuse("an index that a list could have", args[0])
	}
	return value.Elem(i)
}

func put(c invocation, args []value.Value) value.Value {
	return c.put(c.pos, args[0], args[1], args[2])
}

func merge(c invocation, args []value.Value) value.Value { return c.merge(c.pos, args[0], args[1]) }
