// Package goldentest runs specs under "go test", as "langspec test" does.
//
//	func TestSpecs(t *testing.T) {
//		goldentest.Run(t, "specs")
//	}
//
// It is built on [github.com/sebdah/goldie/v2] and shares its -update flag:
// "go test -update" writes and removes the same files as "langspec test --update".
package goldentest

import (
	"bytes"
	"flag"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sebdah/goldie/v2"

	"github.com/langspec/langspec/golden"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/suite"
)

// Run tests the specs that the paths name or hold. Each spec is a subtest, with
// a subtest of its own for its check, for each example, and for each
// comparison. Whatever stays undecided fails, since it proves nothing.
//
// With -short, the comparisons of same-language and same-meaning are skipped.
// The -run flag chooses which results are reported and which golden files are
// written; all examples run first, on all cores, whatever it says.
func Run(t *testing.T, paths ...string) {
	t.Helper()
	if len(paths) == 0 {
		t.Fatal("goldentest.Run needs a spec, or a folder of specs")
	}
	result, err := suite.Test(paths, suite.Options{
		Work:          limit.Work{Context: limit.ForLibrary(t.Context())},
		Update:        updating(),
		SkipPeers:     testing.Short(),
		CallerSettles: true,
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, spec := range result.Specs {
		t.Run(testName(spec.Path), func(t *testing.T) {
			runCase(t, spec.Check)
			for _, c := range spec.Cases {
				runCase(t, c)
			}
		})
	}
	runCase(t, result.Orphans)
}

// updating reports whether goldie's -update flag is set.
func updating() bool { return flag.Lookup("update").Value.String() == "true" }

// testName names a spec by its path, without the steps up to its folder.
func testName(path string) string {
	name := filepath.ToSlash(filepath.Clean(path))
	for strings.HasPrefix(name, "../") {
		name = strings.TrimPrefix(name, "../")
	}
	return name
}

// runCase reports one case as a subtest, and settles its golden file.
func runCase(t *testing.T, c suite.Case) {
	t.Run(c.Name, func(t *testing.T) {
		if c.NotReached && testing.Short() {
			t.Skip("comparisons are skipped under -short")
		}
		if c.Status != suite.Passed {
			t.Errorf("\n%s", describe(c.Diagnostics))
		}
		switch {
		case c.Golden == nil:
		case updating():
			// Goldie's own update would replace a file that langspec did not
			// write, and under GOLDIE_CLEAN it would empty the whole folder.
			if err := c.Golden.Update(); err != nil {
				t.Error(err)
			}
		default:
			assert(t, *c.Golden)
		}
	})
}

// assert has goldie compare a golden file, by langspec's idea of a difference.
func assert(t *testing.T, file suite.GoldenFile) {
	diff, err := golden.Compare(file.Path, file.Content)
	g := goldie.New(t,
		goldie.WithFixtureDir(filepath.Dir(file.Path)),
		goldie.WithNameSuffix(""),
		goldie.WithEqualFn(func(_, _ []byte) bool { return err == nil && diff == "" }),
		goldie.WithDiffFn(func(_, _ string) string { return diff }),
	)
	g.Assert(t, filepath.Base(file.Path), []byte(file.Content))
}

// describe prints diagnostics as the command does.
func describe(found diag.List) string {
	var text bytes.Buffer
	_ = report.Write(&text, report.Style{}, report.Diagnostics(found)) // a buffer takes every write
	return text.String()
}
