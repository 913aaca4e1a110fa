package value

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestFloatText(t *testing.T) {
	for _, c := range []struct {
		f    float64
		want string
	}{
		{3, "3"}, {0.1, "0.1"}, {1e20, "100000000000000000000"}, {1e21, "1e+21"}, {1.5e300, "1.5e+300"},
		{1e-6, "0.000001"}, {-1.5e-7, "-1.5e-7"}, {1e-10, "1e-10"}, {5e-324, "5e-324"},
		{math.Copysign(0, -1), "-0"}, {math.Inf(-1), "-Infinity"}, {math.NaN(), "NaN"},
	} {
		if got := FloatText(c.f); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestFloatsReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range rounds(2000) {
		f := Float(math.Float64frombits(random.Uint64()))
		exact, finite := f.Exact()
		if !finite {
			continue
		}
		read, _ := ParseNumber(FloatText(f.float()))
		same(t, Float(read.NearestFloat()), f)
		same(t, Float(exact.NearestFloat()), f)
	}
}

func TestNumbersAreTotallyOrdered(t *testing.T) {
	tenth, _ := ParseNumber("0.1")
	ascending := []Value{
		True, Float(math.Inf(-1)), Pow(Int(-10), 401), Float(-2), Int(-1), Float(-1), Int(0), Float(math.Copysign(0, -1)), Float(0),
		tenth, Float(0.1), Float(1 << 53), Int(1<<53 + 1), Pow(Int(10), 400), Float(math.Inf(1)), Float(math.NaN()), Str(""),
	}
	for i, a := range ascending {
		for j, b := range ascending {
			if order := Compare(a, b); (order < 0) != (i < j) || (order == 0) != (i == j) || Equal(a, b) != (i == j) {
				t.Errorf("%s against %s gives %d", a.Brief(), b.Brief(), order)
			}
		}
	}
	same(t, Float(math.Float64frombits(0xfff8000000000123)), Float(math.NaN()))
}

// The bits of a float or an integer may happen to be the word of any other value.
func TestNumbersAreNotMistakenForOtherValues(t *testing.T) {
	for _, other := range []Value{Null, True, Str(""), Str("a"), Elem(1), List(Int(1)), Set(Int(1))} {
		bits := other.identity().word
		for _, number := range []Value{Int(int64(bits)), Float(math.Float64frombits(bits))} {
			if Equal(other, number) || Equal(number, other) || Set(other, number).Len() != 2 || number.Kind() != NumberKind {
				t.Errorf("%s is mistaken for %s", number, other)
			}
		}
	}
}

func TestBitsAgreeWithArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	draw := func() Value {
		shifted := new(big.Int).Lsh(big.NewInt(random.Int64N(7)-3), random.UintN(130))
		return Add(fromInt(shifted), Int(random.Int64N(5)-2))
	}
	for range rounds(5000) {
		a, b := draw(), draw()
		same(t, Add(BitAnd(a, b), BitOr(a, b)), Add(a, b))
		same(t, Sub(BitOr(a, b), BitAnd(a, b)), BitXor(a, b))

		width := 1 + random.IntN(130)
		half := Pow(Int(2), int64(width-1))
		same(t, Wrap(a, width), Sub(Mod(Add(a, half), Add(half, half)), half))
	}
}
