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
			for b.Spend(stride) {
				spent += stride
			}
			if want := steps / stride * stride; spent != want || b.Err() == nil || b.Left() != 0 || b.Spend(1) {
				t.Errorf("%d steps by %d: spent %d, want %d; error %v", steps, stride, spent, want, b.Err())
			}
		}
	}
}

func TestBudgetEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	b := Work{Context: ctx}.Budget(1 << 40)
	if b.Spend(1) || !strings.Contains(b.Err().Error(), "--timeout") {
		t.Errorf("got %v", b.Err())
	}
}
