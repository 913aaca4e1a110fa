package value

import (
	"math"
	"testing"
)

func TestJSON(t *testing.T) {
	deep := EmptyList
	for range maxJSONDepth {
		deep = List(deep)
	}
	object := Null.Put(Str("b"), EmptyList).Put(Str("a\n"), Str("1/3"))
	held := List(Null, True, Pow(Int(10), 20), Quo(Int(-1), Int(8)), Float(1e21), object)
	data, exact := held.JSON()
	if want := `[null,true,100000000000000000000,-0.125,1e+21,{"a\n":"1/3","b":[]}]`; string(data) != want || !exact {
		t.Errorf("got %s, want %s", data, want)
	}
	for _, part := range []Value{Quo(Int(1), Int(3)), Float(math.NaN()), Float(math.Inf(1)), EmptySet, Elem(1), Null.Put(Int(1), True), Str("\xff"), deep} {
		if data, exact := List(part).JSON(); exact || string(data) != "null" {
			t.Errorf("%s is given as %.80s", part.Brief(), data)
		}
	}
}
