package predicate

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// satisfies applies a predicate by its definition, remembering nothing.
func satisfies(p *Predicate, v value.Value) bool {
	return slices.ContainsFunc(p.forms, func(f *form) bool {
		switch kind := v.Kind(); f.shape {
		case class:
			return f.kinds.has(kind)
		case integer:
			return v.IsInteger()
		case constant:
			return value.Equal(v, f.constant)
		case listOf, setOf:
			return f.kinds.has(kind) && !slices.ContainsFunc(slices.Collect(v.Items()), func(item value.Value) bool { return !satisfies(f.item, item) })
		default:
			composite := kind == value.ObjectKind || kind == value.ListKind && v.Len() > 0
			if !composite && !(v.IsNull() && len(f.fields) == 0) {
				return false
			}
		}
		for key, component := range v.Unordered() {
			if f.field(key) == nil && !slices.ContainsFunc(f.families, func(g family) bool { return satisfies(g.selector, key) && satisfies(g.content, component) }) {
				return false
			}
		}
		return !slices.ContainsFunc(f.fields, func(field field) bool { return !satisfies(field.content, v.Select(field.selector)) })
	})
}

func randomPredicate(r *rand.Rand, depth int) string {
	name := []string{"is-p0", "is-p1", "is-p2", "is-int", "is-int", "is-any", "is-null"}[r.IntN(7)]
	if depth == 0 {
		return name
	}
	a, b := randomPredicate(r, depth-1), randomPredicate(r, depth-1)
	return []string{
		name + "-list", name + "-set", a + " or " + b, "1 or " + a, "{s-a: " + a + ", s-b: " + b + "}",
		"{is-int: " + a + "}", "{s-a: " + a + ", is-any: " + b + "}",
	}[r.IntN(7)]
}

// edit returns a value that shares most of its structure with one in the pool.
func edit(r *rand.Rand, pool []value.Value) value.Value {
	v, part := pool[r.IntN(len(pool))], value.Int(r.Int64N(3))
	if small := pool[r.IntN(len(pool))]; r.IntN(8) == 0 && len(small.Shortened(50)) < 40 {
		part = small
	}
	at := r.Int64N(int64(v.Len() + 1))
	switch kind := v.Kind(); {
	case kind == value.SetKind:
		return []value.Value{v.With(part), v.With(value.Int(at + 9)), v.Without(part)}[r.IntN(3)]
	case kind == value.ListKind && v.Len() > 0:
		return []value.Value{v.Append(part), value.Concat(value.List(part), v), v.Slice(1, v.Len()), v.Put(value.Elem(at+1), part)}[r.IntN(4)]
	}
	return v.Put([]value.Value{value.Int(at), value.Str("s-a"), value.Str("s-b")}[r.IntN(3)], part)
}

func TestMatcherAgreesWithTheDefinition(t *testing.T) {
	list, set, object := value.EmptyList, value.EmptySet, value.Null
	for i := range int64(5 * large) {
		list, set, object = list.Append(value.Int(1)), set.With(value.Int(i)), object.Put(value.Int(i), value.Int(1))
	}
	answers := map[bool]int{}
	rounds := 150
	if testing.Short() {
		rounds = 20
	}
	for seed := range uint64(rounds) {
		r := rand.New(rand.NewPCG(seed, 9))
		var text strings.Builder
		for i := range 3 {
			fmt.Fprintf(&text, "is-p%d: %q\n", i, randomPredicate(r, 1+r.IntN(2)))
		}
		var found diag.List
		table := Read(spec.ParseData(diag.NewText("predicates", text.String()), &found), &found)
		table.Close()
		m := NewMatcher(limit.Work{}.Budget(1e9))
		pool := []value.Value{list, set, object, value.Null, value.List(value.Int(1)), value.Str("x")}
		for range 100 {
			v := edit(r, pool)
			pool = append(pool, v)
			for _, p := range table.declared {
				want := satisfies(p, v)
				answers[want]++
				if m.Holds(p, v) != want {
					t.Fatalf("%s(%s) is not %v\n%s", p.Text, v.Brief(), want, &text)
				}
				if want && slices.ContainsFunc(found, func(d diag.Diagnostic) bool { return d.Code == diag.EmptyPredicate && d.Pos == p.Pos }) {
					t.Fatalf("%s is said to be empty, but holds for %s\n%s", p.Text, v.Brief(), &text)
				}
				if !want && m.Why(p, v).Problem == "" {
					t.Fatalf("no reason is given why %s(%s) is false\n%s", p.Text, v.Brief(), &text)
				}
			}
		}
	}
	if answers[true] < 13*rounds || answers[false] < 13*rounds {
		t.Errorf("the answers are lopsided: %v", answers)
	}
}
