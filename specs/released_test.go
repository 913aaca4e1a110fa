package specs_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/langspec/langspec/attrgram"
	"github.com/langspec/langspec/golden"
	"github.com/langspec/langspec/parsing"
	"github.com/langspec/langspec/specs"
	"github.com/langspec/langspec/vdl"
	"github.com/langspec/langspec/wgrammar"
)

// These declarations stop compiling if a released name goes or changes its
// type, or if the types of the four packages come apart. Only ever add to them.
var (
	_ = []func(string) (*vdl.Spec, error){attrgram.Load, parsing.Load, vdl.Load, wgrammar.Load}
	_ = []vdl.Spec{attrgram.Spec{}, parsing.Spec{}, wgrammar.Spec{}}
	_ = []vdl.Report{attrgram.Report{}, parsing.Report{}, wgrammar.Report{}}
	_ = []vdl.Outcome{attrgram.Outcome{}, parsing.Outcome{}, wgrammar.Outcome{}}
	_ = []vdl.Diagnostic{attrgram.Diagnostic{}, parsing.Diagnostic{}, wgrammar.Diagnostic{}}
	_ = []vdl.Verdict{attrgram.Verdict("accept"), parsing.Verdict("reject"), wgrammar.Verdict("error")}
	_ = []vdl.Severity{attrgram.Severity("error"), parsing.Severity("warning"), wgrammar.Severity("note")}

	_ func(*vdl.Spec, context.Context) vdl.Report                   = (*vdl.Spec).Check
	_ func(*vdl.Spec, context.Context, string) (vdl.Outcome, error) = (*vdl.Spec).Run
	_ fmt.Stringer                                                  = vdl.Diagnostic{}

	_ = vdl.Report(struct {
		Diagnostics []vdl.Diagnostic
		Properties  map[string]bool
		Figures     map[string]int
	}{})
	_ = vdl.Outcome(struct {
		Verdict     vdl.Verdict
		Results     []string
		Diagnostics []vdl.Diagnostic
	}{})
	_ = vdl.Diagnostic(struct {
		Code         string
		Severity     vdl.Severity
		Message      string
		File         string
		Line, Column int
		Expected     bool
	}{})

	_ func(string) (string, bool)          = specs.Starter
	_ func(string) string                  = golden.Folder
	_ func(string) (string, error)         = golden.Read
	_ func(string, string) (string, error) = golden.Compare
	_ func(string, string) (bool, error)   = golden.Update
)

func TestEachPackageLoadsOnlyItsKind(t *testing.T) {
	loaders := map[string]func(string) (*specs.Spec, error){
		"attribute-grammar": attrgram.Load, "grammar": parsing.Load, "vdl": vdl.Load, "w-grammar": wgrammar.Load,
	}
	for wanted, load := range loaders {
		for kind := range loaders {
			_, err := load("starters/" + kind + ".yaml")
			refused := err != nil && strings.HasSuffix(err.Error(), "is of kind "+kind+", not "+wanted)
			if kind == wanted && err != nil || kind != wanted && !refused {
				t.Errorf("loading a spec of kind %s as %s: got %v", kind, wanted, err)
			}
		}
	}
}
