package value

import (
	"math/rand/v2"
	"testing"
)

func TestChangesAreFewAndIncludeWhatIsNew(t *testing.T) {
	const size, most = 5000, 200
	random := rand.New(rand.NewPCG(3, 4))
	list, object := EmptyList, Null
	for i := range int64(size) {
		list, object = list.Append(Int(i)), object.Put(Int(i), Int(i))
	}
	for round := range int64(rounds(3000)) {
		fresh, at := Int(size+round), 1+random.Int64N(int64(list.Len()))
		nextList := []Value{
			list.Append(fresh),
			list.Put(Elem(at), fresh),
			Concat(List(fresh), list.Slice(2, list.Len())),
			list.Slice(0, list.Len()-2).Append(fresh),
			Concat(List(Int(0), fresh, Int(1)), list),
		}[random.IntN(5)]
		nextObject := object.Put(Int(random.Int64N(2*size)), fresh)
		for _, versions := range [][2]Value{{list, nextList}, {object, nextObject}} {
			visited, seen := 0, false
			versions[1].Changes(versions[0], func(key, component Value) bool {
				visited++
				seen = seen || Equal(component, fresh) && Equal(versions[1].Select(key), fresh)
				return true
			})
			if !seen || visited > most {
				t.Fatalf("round %d: %d components were visited; the new one among them: %v", round, visited, seen)
			}
		}
		list, object = nextList, nextObject
	}
}
