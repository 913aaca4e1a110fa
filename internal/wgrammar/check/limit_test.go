package check

import (
	"fmt"
	"slices"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// With no steps for the search for errors, the misprints still come out, as warnings.
func TestLimitHidesNoCheapCheck(t *testing.T) {
	var d diag.List
	file := spec.Parse(diag.NewSource("spec", `langspec: w-grammar
metarules: |
  WHETHER :: where; unless.
  MODE :: int; ref MODE.
  SHORT :: int; long.
hyperrules: |
  s : MODE value, were MODE fits; MODE value, where MODE fits to MODE; SHORT value.
  MODE value : x symbol.
  WHETHER MODE1 fits MODE2 : EMPTY.
symbols: {x symbol: x}
`), &d)
	lang := meta.New(hyper.Read(file, &d))
	terminals := lexicon.New(lang, &d).Terminals
	linker := xref.New(lang, terminals, limit.Work{}.Budget(1))
	checker := Errors(linker, skeleton.Build(linker, terminals, nil), &d)
	if len(d) > 0 {
		t.Fatalf("found without steps: %v", d)
	}
	found, incomplete := checker.Warnings(Options{Steps: 1_000_000})
	var got []string
	for _, finding := range found.Sorted() {
		_, marked, _ := diag.Excerpt(finding.Pos)
		got = append(got, fmt.Sprint(finding.Code, " ", marked))
	}
	want := []string{"unused-alternative long", "blind-alley were MODE fits", "blind-alley where MODE fits to MODE", "missing-instance SHORT value"}
	if !slices.Equal(got, want) || found.HasErrors() || !incomplete {
		t.Errorf("got %q (incomplete: %v), want warnings %q", got, incomplete, want)
	}
}
