package golden_test

import (
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/sebdah/goldie/v2"

	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/suite"
)

// TestBundledSpecs holds the bundled specs against the same golden files as
// "langspec test specs". "go test ./golden -update" writes the same bytes as
// "langspec test --update specs".
func TestBundledSpecs(t *testing.T) {
	t.Chdir("..")
	var mu sync.Mutex
	contents := map[string]string{}
	result, err := suite.Record([]string{"specs"}, func(path, content string) {
		mu.Lock()
		defer mu.Unlock()
		contents[path] = content
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range result.Specs {
		for _, c := range append(s.Cases, s.Check) {
			if c.Status != suite.Passed {
				t.Errorf("%s: %s:\n%s", s.Path, c.Name, enginetest.Describe(c.Diagnostics))
			}
		}
	}
	for _, path := range slices.Sorted(maps.Keys(contents)) {
		// Goldie may empty the folder that it is given, so it gets one spec's, never this package's.
		g := goldie.New(t, goldie.WithFixtureDir(filepath.Dir(path)), goldie.WithNameSuffix(""))
		g.Assert(t, filepath.Base(path), []byte(contents[path]))
	}
	err = filepath.WalkDir("golden", func(path string, _ fs.DirEntry, err error) error {
		if _, wanted := contents[path]; !wanted && strings.HasSuffix(path, ".golden") {
			t.Errorf("%s is left over; \"langspec test --update specs\" removes it", path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
