package engine_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// faulty is a formalism that warns twice, has a property of each truth, and runs what its program says.
type faulty struct {
	engine.Definition
	file *spec.File
}

// parseFaulty loads a grammar with the faulty formalism.
func parseFaulty(text string) *engine.Spec {
	load := func(file *spec.File, _ engine.Opener) engine.Definition { return faulty{file: file} }
	return engine.Loaders{spec.Grammar: load}.Parse(diag.NewSource("spec.yaml", text))
}

func (f faulty) Check(engine.CheckOptions) engine.Findings {
	found := engine.Findings{Properties: []engine.Property{
		{Name: "holds", Truth: engine.True},
		{Name: "fails", Truth: engine.False, Reason: []diag.Detail{{Text: "because"}}},
		{Name: "open", Truth: engine.Undecided},
	}}
	found.Diagnostics.Warnf(f.file.Pos, diag.Unreachable, "one")
	found.Diagnostics.Warnf(f.file.Pos, diag.Unreachable, "two")
	return found
}

func (f faulty) Run(p engine.Program, _ engine.RunOptions) engine.Outcome {
	if p.Text.String() == "hang" {
		select {}
	}
	if p.Text.String() == "abort" {
		limit.Abort(limit.Reached("depth", 3, "levels"))
	}
	panic("a defect")
}

func TestDemands(t *testing.T) {
	for keys, want := range map[string]string{
		"require: [holds]":         "",
		"require: [fails]":         "2:11: error: fails is required, but does not hold: because [unmet-requirement]\n",
		"require: [open]":          "2:11: warning: open is required, but stayed undecided [limit]\n",
		"require: [hold]":          "2:11: error: \"hold\" is not a property of this spec; its properties are holds, fails and open [bad-value]\n",
		"expect: [unreachable]":    "",
		"expect: {unreachable: 2}": "",
		"expect: {unreachable: 1}": "2:10: error: the expected count of unreachable is 1, but the spec raises 2 [not-raised]\n",
		"expect: [ambiguous]":      "2:10: error: ambiguous is expected, but the spec does not raise it [not-raised]\n",
	} {
		found := parseFaulty("langspec: grammar\n" + keys).Check(engine.CheckOptions{}).Diagnostics
		if got := enginetest.Describe(found[2:]); got != want || found[0].Expected != strings.Contains(keys, "unreachable") {
			t.Errorf("%s: got %q, expected %t", keys, got, found[0].Expected)
		}
	}
}

func TestADefectGivesUnknown(t *testing.T) {
	o := parseFaulty("langspec: grammar").Run(enginetest.Program("panic"), engine.RunOptions{})
	if o.Verdict != spec.Unknown || o.Diagnostics[0].Code != diag.InternalError {
		t.Errorf("got %s with %s", o.Verdict, enginetest.Describe(o.Diagnostics))
	}
}

func TestALimitThatNobodyCatchesIsNoDefect(t *testing.T) {
	o := parseFaulty("langspec: grammar").Run(enginetest.Program("abort"), engine.RunOptions{})
	if o.Verdict != spec.Unknown || o.Diagnostics[0].Code != diag.Limit || !strings.Contains(o.Diagnostics[0].Message, "3 levels") {
		t.Errorf("got %s with %s", o.Verdict, enginetest.Describe(o.Diagnostics))
	}
}

func TestTimeoutEndsWorkThatCountsNoSteps(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	s := parseFaulty("langspec: grammar")
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	o := s.Run(enginetest.Program("hang"), engine.RunOptions{Work: limit.Work{Context: ctx}})
	if o.Verdict != spec.Unknown || !strings.Contains(o.Diagnostics[0].Message, "--timeout") {
		t.Errorf("got %s with %s", o.Verdict, enginetest.Describe(o.Diagnostics))
	}
}

func TestOutlineOfADeepTreeStaysLinear(t *testing.T) {
	tree := &engine.Tree{Label: "leaf", Notes: []string{"a = 1", "b = 2"}}
	for range 100_000 {
		tree = &engine.Tree{Label: "node", Children: []*engine.Tree{tree}}
	}
	last := ""
	for line := range tree.Outline() {
		last = line
	}
	if want := strings.Repeat(" ", 64) + "[100000] leaf  {a = 1; b = 2}"; last != want {
		t.Errorf("got %q", last)
	}
}
