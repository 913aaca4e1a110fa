package graph

import (
	"math/rand/v2"
	"testing"
)

func TestComponentsAgreeWithReachability(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		n := 1 + random.IntN(8)
		successors := make([][]int, n)
		var reaches [8][8]bool
		for range random.IntN(2 * n) {
			from, to := random.IntN(n), random.IntN(n)
			successors[from], reaches[from][to] = append(successors[from], to), true
		}
		for k := range n {
			reaches[k][k] = true
			for i := range n {
				for j := range n {
					reaches[i][j] = reaches[i][j] || reaches[i][k] && reaches[k][j]
				}
			}
		}
		of := map[int]int{}
		for index, component := range Components(successors) {
			for _, v := range component {
				of[v] = index
			}
		}
		for i := range n {
			for j := range n {
				if len(of) != n || (of[i] == of[j]) != (reaches[i][j] && reaches[j][i]) || reaches[i][j] && of[j] > of[i] {
					t.Fatalf("%v has the components %v", successors, Components(successors))
				}
			}
		}
	}
}
