package parallel

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

func TestMapKeepsTheOrderOfItsItems(t *testing.T) {
	for _, n := range []int{0, 1, 1000} {
		items := make([]int, n)
		for i := range items {
			items[i] = i
		}
		squares := Map(items, func(i int) int { return i * i })
		if len(squares) != n {
			t.Fatalf("%d answers for %d items", len(squares), n)
		}
		for i, square := range squares {
			if square != i*i {
				t.Fatalf("answer %d is %d", i, square)
			}
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	defer func() {
		if cause := fmt.Sprint(recover()); !strings.HasPrefix(cause, "a defect") {
			t.Errorf("recovered %q", cause)
		}
	}()
	Each(100, func(i int) {
		if i == 7 {
			panic("a defect")
		}
	})
}
