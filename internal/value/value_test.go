package value

import (
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// rounds is how many random cases a test tries.
func rounds(full int) int {
	if testing.Short() {
		return full / 5
	}
	return full
}

func same(t *testing.T, got, want Value) {
	t.Helper()
	if !Equal(got, want) || got.Hash() != want.Hash() || Compare(got, want) != 0 || got.String() != want.String() {
		t.Fatalf("got %s, want %s", got.Brief(), want.Brief())
	}
}

// Lists and strings, however they were put together, must agree with slices.
func TestSequencesAgreeWithSlices(t *testing.T) {
	type sample struct {
		list, text Value
		model      []rune
	}
	direct := func(model []rune) sample {
		items := make([]Value, len(model))
		for i, r := range model {
			items[i] = Int(int64(r))
		}
		return sample{List(items...), Str(string(model)), model}
	}
	random := rand.New(rand.NewPCG(1, 2))
	pool := []sample{direct(nil), direct([]rune("a")), direct([]rune(strings.Repeat("äbc", 100)))}
	for range rounds(4000) {
		a, b := pool[len(pool)-1-random.IntN(3)], pool[random.IntN(len(pool))]
		n, r := len(a.model), 'a'+random.Int32N(3)
		slice := func(from, to int) sample {
			return sample{a.list.Slice(from, to), a.text.Slice(from, to), a.model[from:to]}
		}
		var c sample
		switch op := random.IntN(8); {
		case op == 0 && n < 600:
			c = sample{Concat(a.list, b.list), Concat(a.text, b.text), slices.Concat(a.model, b.model)}
		case op == 1 && n < 600:
			c = sample{Concat(b.list, a.list), Concat(b.text, a.text), slices.Concat(b.model, a.model)}
		case op == 2 && n > 0:
			c = slice(1, n)
		case op == 3 && n > 0:
			c = slice(0, n-1)
		case op == 4:
			to := random.IntN(n + 1)
			c = slice(random.IntN(to+1), to)
		case op == 5 && n > 0:
			i, model := random.IntN(n), slices.Clone(a.model)
			model[i] = r
			c = sample{a.list.Put(Elem(int64(i+1)), Int(int64(r))), Str(string(model)), model}
		default:
			c = sample{a.list.Append(Int(int64(r))), Concat(a.text, Str(string(r))), append(slices.Clone(a.model), r)}
		}
		want := direct(c.model)
		same(t, c.list, want.list)
		same(t, c.text, want.text)
		if order := slices.Compare(c.model, a.model); Compare(c.list, a.list) != order || Compare(c.text, a.text) != order {
			t.Fatalf("%s and %s are in the wrong order", c.text, a.text)
		}
		pool = append(pool, c)
	}
}

func TestObjectsAgreeWithMaps(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, size := range []int64{3, 20, 300} {
		object, model := Null, map[int64]int64{}
		steps := rounds(2000)
		for step := range steps {
			key, component := 1+random.Int64N(size), random.Int64N(3)
			shrinking := step/(steps/4)%2 == 1
			if shrinking && random.IntN(10) < 9 {
				delete(model, key)
				object = object.Put(Elem(key), Null)
			} else {
				model[key] = component
				object = object.Put(Elem(key), Int(component))
			}
			var b Builder
			keys := slices.Sorted(maps.Keys(model))
			for _, k := range keys {
				same(t, object.Select(Elem(k)), Int(model[k]))
				b.Put(Elem(k), Int(model[k]))
			}
			same(t, object, b.Object())
			if isList := len(keys) > 0 && keys[len(keys)-1] == int64(len(keys)); isList != (object.Kind() == ListKind) {
				t.Fatalf("%s has the wrong kind", object)
			}
		}
	}
}

func TestArithmeticAgreesWithBigRat(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	draw := func() (Value, *big.Rat) {
		r := big.NewRat(random.Int64N(41)-20, 1+random.Int64N(12))
		for range random.IntN(4) {
			r.Mul(r, big.NewRat(1+random.Int64N(3)<<random.IntN(50), 1+random.Int64N(2)<<random.IntN(50)))
		}
		v, _ := ParseNumber(r.String())
		return v, r
	}
	for range rounds(3000) {
		a, x := draw()
		b, y := draw()
		check := func(got Value, want *big.Rat) {
			back, _ := ParseNumber(got.String())
			if got.rat().String() != want.String() || !Equal(got, back) {
				t.Fatalf("with %s and %s got %s, want %s", a, b, got, want)
			}
		}
		check(Add(a, b), new(big.Rat).Add(x, y))
		check(Sub(a, b), new(big.Rat).Sub(x, y))
		check(Mul(a, b), new(big.Rat).Mul(x, y))
		check(Pow(a, 2), new(big.Rat).Mul(x, x))
		if y.Sign() != 0 {
			check(Quo(a, b), new(big.Rat).Quo(x, y))
		}
	}
}

func TestDeepValues(t *testing.T) {
	depth := rounds(30_000)
	nest := func(v Value) Value {
		for range depth {
			v = Set(Set(Int(0), Int(1)), Set(Int(0), List(v)))
		}
		return v
	}
	same(t, nest(Int(1)), nest(Int(1)))
	if a, b := nest(Int(1)), nest(Int(2)); Equal(a, b) || Compare(a, b) != -1 {
		t.Error("values that differ at the bottom are not told apart")
	}
}

func TestSharedPartsAreCutShortInPrint(t *testing.T) {
	v := Int(1)
	for range 100 {
		v = List(v, v)
	}
	if text, whole := v.Print(1000); whole || len(text) != 1000 {
		t.Errorf("printed %d bytes", len(text))
	}
}
