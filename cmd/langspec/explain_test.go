package main

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/explain"
)

func TestEveryCodeIsExplained(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(root, "internal", "diag", "codes*.go"))
	var declared, explained []string
	for _, file := range files {
		for _, match := range regexp.MustCompile(`Code = "(.*?)"`).FindAllStringSubmatch(readFile(t, file), -1) {
			declared = append(declared, match[1])
		}
	}
	for _, e := range explain.All() {
		explained = append(explained, string(e.Code))
	}
	slices.Sort(declared)
	slices.Sort(explained)
	if len(declared) == 0 || !slices.Equal(declared, explained) {
		t.Errorf("declared:  %v\nexplained: %v", declared, explained)
	}
}

// TestExplainedExamples checks that each code's wrong.yaml raises it, and its mended.yaml passes.
func TestExplainedExamples(t *testing.T) {
	if testing.Short() {
		t.Skip("it tests two specs for every code, some of them up to a limit")
	}
	for _, e := range explain.All() {
		if e.Code == diag.InternalError {
			continue // no spec is meant to raise it; package engine tests it with a faulty formalism
		}
		t.Run(string(e.Code), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			flags := []string{"test", "--coverage", "--update"}
			for _, f := range e.Files {
				writeFile(t, filepath.Join(folder, f.Name), f.Content)
				if strings.HasPrefix(f.Name, "golden/mended/") {
					flags = flags[:2] // the golden files are the example
				}
			}
			if e.Code == diag.SurvivingMutant {
				flags = []string{"mutate", "--format", "junit"} // the text report is a listing, without codes
			}
			mark := "[" + string(e.Code) + "]"
			if out, _ := langspec(append(flags, filepath.Join(folder, "wrong.yaml"))...); !strings.Contains(out, mark) {
				t.Errorf("wrong.yaml does not raise the code:\n%s", out)
			}
			if out, code := langspec(append(flags, filepath.Join(folder, "mended.yaml"))...); strings.Contains(out, mark) || code != exitOK {
				t.Errorf("mended.yaml exits with %d:\n%s", code, out)
			}
		})
	}
}

func TestThePageOfCodesIsCurrent(t *testing.T) {
	if page, _ := langspec("explain", "--format", "markdown"); page != readFile(t, filepath.Join(root, "docs", "codes.md")) {
		t.Error("run: go run ./cmd/langspec explain --format markdown > docs/codes.md")
	}
}
