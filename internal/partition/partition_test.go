package partition

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Two elements must share a set just if each round marked both or neither.
func TestAgreesWithTheHistoryOfMarks(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for n := 1; n < 30; n++ {
		p := New(n)
		history := make([]int, n) // a bit for each round
		for round := range 5 {
			for _, e := range r.Perm(n)[:r.IntN(n+1)] {
				p.Mark(int32(e))
				history[e] |= 1 << round
			}
			p.Split()
			for a := range int32(n) {
				for b := range int32(n) {
					together := slices.Contains(p.Members(int(p.SetOf(a))), b)
					if together != (history[a] == history[b]) {
						t.Fatalf("after the marks %b, %d and %d share a set: %v", history, a, b, together)
					}
				}
			}
		}
	}
}
