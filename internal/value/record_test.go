package value

import (
	"math/rand/v2"
	"strings"
	"testing"
)

// An object is the same whether it is made by a Record or component by component,
// and Field finds its keys whether or not they share their bytes.
func TestRecordsAgreeWithPut(t *testing.T) {
	names := []string{"", "a", "\x00a", "a\x00", "sixsix", "sixsiy", "sevens7", "sevens8", "s-a-long-name"}
	r := rand.New(rand.NewPCG(3, 4))
	for range rounds(2000) {
		var keys, components []Value
		want := Null
		model := map[string]Value{}
		for _, i := range r.Perm(len(names))[:r.IntN(bucketSize+1)] {
			component := []Value{Null, Int(1), EmptyList}[r.IntN(3)]
			keys = append(keys, Intern(names[i]))
			components = append(components, component)
			want = want.Put(Str(strings.Clone(names[i])), component)
			model[names[i]] = component
		}
		got := NewRecord(keys).Of(components)
		same(t, got, want)
		for _, name := range names {
			same(t, got.Field(Intern(name)), model[name])
			same(t, want.Field(Intern(name)), model[name])
		}
	}
}

func TestNumberWithTheWordOfAStringIsAnotherKey(t *testing.T) {
	name := Str("a")
	object := Null.Put(Int(int64(name.word)), True)
	same(t, object.Field(name), Null)
	same(t, object.Put(name, False).Field(name), False)
}

func TestPrintingSavesARunNoWork(t *testing.T) {
	work := func(isPrinted bool) (parts int) {
		set := Set(Set(Int(3), Int(2)), Set(Int(2), Int(1)), Set(List(Int(1)), List(Int(0))))
		if isPrinted {
			_ = set.String()
		}
		Meter(func(n int) { parts += n }).Order(set)
		return parts
	}
	if plain, printed := work(false), work(true); plain == 0 || printed != plain {
		t.Errorf("sorting looks at %d parts, but at %d after printing", plain, printed)
	}
}
