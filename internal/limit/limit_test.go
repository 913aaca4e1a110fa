package limit

import (
	"context"
	"strings"
	"testing"
)

func TestBudgetAllowsExactlyItsSteps(t *testing.T) {
	for _, steps := range []int64{1, 7, pollEvery, pollEvery + 1, 3*pollEvery - 1} {
		for _, stride := range []int64{1, 5, 2 * pollEvery} {
			b, spent := Work{Steps: steps}.Budget(99), int64(0)
			err := Catch(func() {
				for {
					b.Charge(stride)
					spent += stride
				}
			})
			again := Catch(func() { b.Charge(1) })
			if want := steps / stride * stride; spent != want || err != b.Err() || b.Left() != 0 || again != err {
				t.Errorf("%d steps by %d: spent %d, want %d; error %v", steps, stride, spent, want, b.Err())
			}
		}
	}
}

func TestBudgetEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	b := Work{Context: ctx}.Budget(1 << 40)
	if Catch(func() { b.Charge(1) }) == nil || !strings.Contains(b.Err().Error(), "--timeout") {
		t.Errorf("got %v", b.Err())
	}
}

func TestCatchLetsOtherPanicsThrough(t *testing.T) {
	defer func() {
		if thrown := recover(); thrown != "a defect" {
			t.Errorf("got %v", thrown)
		}
	}()
	Catch(func() { panic("a defect") })
}
