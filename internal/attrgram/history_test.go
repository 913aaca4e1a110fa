package attrgram_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// What a definition builds on first use must not depend on that use. So the least
// budget that decides a program is the same after a run that a limit cut short.
func TestEarlierRunsChangeNoVerdict(t *testing.T) {
	text := source("tokens: {n: '[0-9]'}", "given: {known: !expr '{3, 1, 2}'}", "precedence: [left: ['+']]", "copy: [known]", "productions:",
		"  E -> E1 '+' E2: E.v = E1.v + E2.v", "  E -> n: E.v = sum([k | k in E.known]) + number(n.text)")
	program := enginetest.Program("1+2+3")
	ended, cancel := context.WithCancel(context.Background())
	cancel()
	used := enginetest.Load(t, text)
	used.Definition.Run(program, engine.RunOptions{Work: limit.Work{Context: ended}})
	used.Definition.Check(engine.CheckOptions{Work: limit.Work{Context: ended}})
	for steps := int64(1); ; steps++ {
		options := engine.RunOptions{Work: limit.Work{Steps: steps}}
		got := used.Run(program, options)
		want := enginetest.Load(t, text).Run(program, options)
		if got.Verdict != want.Verdict {
			t.Fatalf("with %d steps: %s after other runs, but %s at first", steps, got.Verdict, want.Verdict)
		}
		if got.Verdict != spec.Unknown {
			if fmt.Sprint(got.Results) != "[24]" {
				t.Errorf("got %s with %v, want 24", got.Verdict, got.Results)
			}
			return
		}
	}
}
