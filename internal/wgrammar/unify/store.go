package unify

import (
	"encoding/binary"
	"slices"
	"strings"
	"unsafe"

	"github.com/langspec/langspec/internal/flat"
	"github.com/langspec/langspec/internal/limit"
)

// itemsPerStep prices the reading and copying of items.
const itemsPerStep = 8

// Value is a sequence of items in normal form. Equal values of a Store are one pointer.
type Value struct {
	Items  []Item // not to be changed
	ID     int32
	Length int32 // in items, with blocks opened
	Frozen int32 // one more than the highest number of a frozen variable in it
	Open   bool  // it has a variable that is not frozen
	blocks bool  // it has one
	sorts  []knownSort
}

// A knownSort is an answer of Belongs.
type knownSort struct {
	sort  Sort
	truth Truth
}

// IsGround reports whether a value has no variable, frozen or not.
func (v *Value) IsGround() bool { return !v.Open && v.Frozen == 0 }

// Variable returns the variable that is the whole value.
func (v *Value) Variable() (Item, bool) {
	if len(v.Items) == 1 && v.Items[0].IsVariable() {
		return v.Items[0], true
	}
	return 0, false
}

// Store holds the values and automata of one task, on one goroutine. What it
// charges depends on that task alone. After a limit has unwound it, it is good only for spelling values.
type Store struct {
	*Grammar
	automata
	budget *limit.Budget
	bytes  int

	sorts              []sortInfo // the grammar's, then those of OneOf and segmentOf
	longestAlternative int32
	unions             map[[2]*state]*state
	choices            map[string]Sort
	segments           map[Sort]Sort

	values []*Value
	index  flat.Index
	cycles [][]Item // the body of each
	tables map[tableKey]*table
	shared []Sort

	// UsedSet reports that the order or repetition of a set's members has been disregarded.
	UsedSet bool
	// SetsTakenApart counts how often a set's members have been given to variables in one of their orders.
	SetsTakenApart int

	buffer  []Item
	unifier unifier
}

// NewStore returns a store whose work is charged to a budget.
func NewStore(g *Grammar, budget *limit.Budget) *Store {
	s := &Store{
		Grammar: g, automata: newAutomata(), budget: budget,
		sorts:  slices.Clip(g.sorts),
		unions: map[[2]*state]*state{}, choices: map[string]Sort{}, segments: map[Sort]Sort{}, tables: map[tableKey]*table{},
		values: []*Value{nil},
	}
	s.unifier.Store = s
	for _, info := range g.sorts {
		for _, a := range info.alternatives {
			s.longestAlternative = max(s.longestAlternative, int32(len(a)))
		}
	}
	return s
}

// ChargeTo charges all further work to another budget.
func (s *Store) ChargeTo(budget *limit.Budget) { s.budget = budget }

// Bytes estimates the memory that the store takes.
func (s *Store) Bytes() int { return s.bytes + s.index.Bytes() }

// Value returns the value of some items, which the caller may go on to change.
func (s *Store) Value(items []Item) *Value { return s.intern(items, false) }

// intern returns the value of some items. If they are lasting, a new value shares their memory.
func (s *Store) intern(items []Item, lasting bool) *Value {
	s.budget.Charge(2 + int64(len(items))/itemsPerStep)
	if len(items) == 1 && items[0].isBlock() {
		return s.values[items[0].Number()]
	}
	hash := hashOf(items)
	if v := s.find(hash, items); v != nil {
		return v
	}
	if normal := s.normalise(items); normal != nil {
		items = normal
		lasting = true
		hash = hashOf(items)
		if v := s.find(hash, items); v != nil {
			return v
		}
	}
	if !lasting {
		items = slices.Clone(items)
		s.bytes += len(items) * int(unsafe.Sizeof(Item(0)))
	}
	v := &Value{Items: slices.Clip(items), ID: int32(len(s.values)), Length: int32(len(items))}
	for _, it := range items {
		switch {
		case it.IsWord():
		case it.IsFrozen():
			v.Frozen = max(v.Frozen, int32(it.Number())+1)
		case it.IsVariable():
			v.Open = true
		case it.isBlock():
			v.blocks = true
			v.Length += s.values[it.Number()].Length - 1
			checkLength(int(v.Length))
		}
	}
	s.bytes += int(unsafe.Sizeof(*v))
	s.values = append(s.values, v)
	s.index.Add(hash, v.ID)
	return v
}

func (s *Store) find(hash uint32, items []Item) *Value {
	for id := range s.index.Find(hash) {
		if slices.Equal(s.values[id].Items, items) {
			return s.values[id]
		}
	}
	return nil
}

// hashOf is a polynomial hash.
func hashOf(items []Item) uint32 {
	const golden = 0x9E3779B97F4A7C15
	h := uint64(len(items))
	for _, it := range items {
		h = h*golden + uint64(it^it>>29)
	}
	return uint32((h ^ h>>32) * golden >> 32)
}

// Belongs says whether a value is one of a sort.
func (s *Store) Belongs(v *Value, sort Sort) Truth {
	for _, known := range v.sorts {
		if known.sort == sort {
			return known.truth
		}
	}
	truth := s.belongs(v.Items, sort)
	v.sorts = append(v.sorts, knownSort{sort, truth})
	return truth
}

// Map returns a value with each variable, frozen or not, replaced by an item.
func (s *Store) Map(v *Value, replace func(Item) Item) *Value {
	if v.IsGround() {
		return v
	}
	s.buffer = append(s.buffer[:0], v.Items...)
	for i, it := range s.buffer {
		if it.IsUnknown() {
			s.buffer[i] = replace(it)
		}
	}
	return s.Value(s.buffer)
}

// Env gives values to some variables. A value may hold other variables, which may have values too.
type Env struct {
	values []*Value // by number
	// Version changes whenever a variable is given a value.
	Version int
}

// NewEnv returns an env of so many variables, none with a value.
func NewEnv(variables int) Env {
	return Env{values: make([]*Value, variables, variables+4), Version: 1}
}

// Len returns the number of variables.
func (e *Env) Len() int { return len(e.values) }

// Fresh adds a variable.
func (e *Env) Fresh(sort Sort) Item {
	e.values = append(e.values, nil)
	return Variable(sort, len(e.values)-1)
}

// Bind gives a variable a value, which must be of its sort and must not lead back to it.
func (e *Env) Bind(variable Item, v *Value) {
	e.values[variable.Number()] = v
	e.Version++
}

// ValueOf returns what an item was bound to, or nil.
func (e *Env) ValueOf(it Item) *Value {
	if it.IsVariable() {
		return e.values[it.Number()]
	}
	return nil
}

// Clone returns an env that can change apart from this one.
func (e *Env) Clone() Env { return Env{slices.Clone(e.values), e.Version} }

// Resolve returns the value of some items, with every bound variable replaced.
func (s *Store) Resolve(e *Env, items []Item) *Value {
	for len(items) == 1 && e.ValueOf(items[0]) != nil {
		v := e.ValueOf(items[0])
		if !v.Open {
			return v
		}
		items = v.Items
	}
	s.buffer = s.appendResolved(s.buffer[:0], e, items)
	return s.Value(s.buffer)
}

// Update is Resolve for a value.
func (s *Store) Update(e *Env, v *Value) *Value {
	if !v.Open {
		return v
	}
	return s.Resolve(e, v.Items)
}

// longestValue bounds a value, in items. Bindings that double it again and again soon get there.
const longestValue = 1 << 24

func checkLength(items int) {
	if items > longestValue {
		limit.Abort(limit.Reached("the length of a protonotion", longestValue, "words"))
	}
}

func (s *Store) appendResolved(out []Item, e *Env, items []Item) []Item {
	checkLength(len(out))
	for _, it := range items {
		switch v := e.ValueOf(it); {
		case v == nil:
			out = append(out, it)
		case v.Open:
			s.budget.Charge(1)
			out = s.appendResolved(out, e, v.Items)
		case s.isShared(it, v):
			out = append(out, blockKind|Item(v.ID))
		default:
			out = append(out, v.Items...)
		}
	}
	return out
}

// IsFinite reports whether a sort has finitely many values.
func (s *Store) IsFinite(sort Sort) bool { return s.sorts[sort].finite }

// Name returns the name of a sort's metanotion.
func (s *Store) Name(sort Sort) string { return s.sorts[sort].name }

// HasSeveral reports whether a sort has more than one value, as far as its metarules show.
func (s *Store) HasSeveral(sort Sort) bool {
	return int(sort) >= len(s.lang.Info) || s.lang.Info[sort].Count > 1
}

// Least returns a value with the fewest words for each variable.
func (s *Store) Least(v *Value) *Value {
	if v.IsGround() {
		return v
	}
	var items []Item
	for _, it := range v.Items {
		if it.IsUnknown() {
			items = append(items, s.sorts[it.Sort()].shortest...)
		} else {
			items = append(items, it)
		}
	}
	return s.intern(items, true)
}

// Marks returns the protonotion of some items that have no variable.
func (s *Store) Marks(items []Item) string {
	s.budget.Charge(int64(len(items)) / itemsPerStep)
	var marks strings.Builder
	for _, word := range s.Unfold(items, longestShortest) {
		marks.WriteString(s.words[word])
	}
	return marks.String()
}

// Cases returns one env for each alternative of a variable's sort, in which the variable has that form.
func (s *Store) Cases(e *Env, variable Item) (cases []Env) {
	for _, a := range s.sorts[variable.Sort()].alternatives {
		variant := e.Clone()
		variant.Bind(variable, s.Value(renumber(a, variant.Fresh)))
		cases = append(cases, variant)
	}
	return cases
}

// renumber returns an alternative with a new variable for each of its own.
func renumber(alternative []Item, fresh func(Sort) Item) []Item {
	items := slices.Clone(alternative)
	for i, it := range items {
		if it.IsVariable() {
			items[i] = fresh(it.Sort())
		}
	}
	return items
}

// OneOf returns a sort that has every instance of some values. Their variables
// lose their ties to each other, and their unsorted sets may have any members, so it may have more.
func (s *Store) OneOf(name string, values [][]Item) Sort {
	info := sortInfo{name: name, data: true, choice: true}
	var key []byte
	for _, items := range values {
		a := slices.Clone(s.flatten(items))
		for i, it := range a {
			if it.isCycle() {
				a[i] = Variable(s.root, 0)
			} else if it.IsUnknown() {
				a[i] = Variable(it.Sort(), 0)
			}
		}
		for _, span := range slices.Backward(s.UnsortedSets(a)) {
			a = slices.Replace(a, span.From+len(s.set.open), span.To-len(s.set.close), Variable(s.set.list, 0))
		}
		key = appendKey(key, a)
		info.alternatives = append(info.alternatives, a)
		s.longestAlternative = max(s.longestAlternative, int32(len(a)))
	}
	sort, known := s.choices[string(key)]
	if !known {
		s.startAnalysis(&info)
		s.analyseOnce(&info, s.sorts)
		sort = Sort(len(s.sorts))
		s.sorts = append(s.sorts, info)
		s.choices[string(key)] = sort
	}
	return sort
}

// appendKey appends bytes that tell a sequence of items from all others.
func appendKey(key []byte, items []Item) []byte {
	key = binary.AppendUvarint(key, uint64(len(items)))
	for _, it := range items {
		key = binary.AppendUvarint(key, uint64(it))
	}
	return key
}
