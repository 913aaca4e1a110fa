//go:build unix

package bench

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// These benchmarks need the folder that LANGSPEC_GRAMMARS names. It has a folder for each
// standard, with its grammar and perhaps a spec.yaml and the cases of its suite in cases.jsonl.

// BenchmarkPublishedRun decides 1 MB and 10 MB of JSON, TOML and XML by the standards' own grammars.
func BenchmarkPublishedRun(b *testing.B) {
	for _, c := range []struct{ grammar, before, item, after string }{
		{"json/json.abnf", "[\n", "  {\n    \"name\": \"caf\\u00e9 au lait\",\n    \"sizes\": [ 1, -2.5e3, [ ], { \"on\": true } ]\n  } ,\n", "  null\n]\n"},
		{"toml/toml.abnf", "", "[[shop.item]] # note\nsizes = [ 1, 2.5, { at = 1979-05-27T07:32:00Z } , ]\ntext = \"\"\"\na \"\" b\\\n  c\"\"\"\n", ""},
		{"xml/xml.ebnf", "<?xml version=\"1.0\"?>\n<shop>\n", "  <item id=\"a&amp;b\"> text <![CDATA[ x ]] y ]]><?do it?><!-- note --><end/></item>\n", "</shop>\n"},
	} {
		for _, megabytes := range []int{1, 10} {
			b.Run(fmt.Sprintf("%s-%dMB", filepath.Dir(c.grammar), megabytes), func(b *testing.B) {
				grammar := filepath.Join(outside(b, "LANGSPEC_GRAMMARS"), c.grammar)
				program := c.before + strings.Repeat(c.item, megabytes<<20/len(c.item)) + c.after
				measure(b, "accept", langspec(b), "run", grammar, write(b, "program", program))
			})
		}
	}
}

// BenchmarkPublishedCheck checks each grammar, with its search for ambiguity.
func BenchmarkPublishedCheck(b *testing.B) {
	grammars, _ := filepath.Glob(filepath.Join(outside(b, "LANGSPEC_GRAMMARS"), "*", "*.*bnf"))
	for _, grammar := range grammars {
		b.Run(filepath.Base(grammar), func(b *testing.B) { measure(b, "is taken as the start rule", langspec(b), "check", grammar) })
	}
}

// BenchmarkPublishedSuites tests the cases of all the standards in one run.
func BenchmarkPublishedSuites(b *testing.B) {
	folder := b.TempDir()
	if err := os.CopyFS(folder, os.DirFS(outside(b, "LANGSPEC_GRAMMARS"))); err != nil {
		b.Fatal(err)
	}
	suites, _ := filepath.Glob(filepath.Join(folder, "*", "cases.jsonl"))
	for _, suite := range suites {
		addCases(b, filepath.Join(filepath.Dir(suite), "spec.yaml"), suite)
	}
	measure(b, fmt.Sprintf("ok      %d specs", len(suites)), langspec(b), "test", folder)
}

// addCases appends the cases of a suite to a spec, as its examples.
func addCases(b *testing.B, spec, suite string) {
	text, err := os.ReadFile(spec)
	if err != nil {
		b.Fatal(err)
	}
	cases, err := os.ReadFile(suite)
	if err != nil {
		b.Fatal(err)
	}
	text = append(text, "record: nothing\nexamples:\n"...)
	for i, line := range strings.Split(strings.TrimSpace(string(cases)), "\n") {
		var c struct{ Input, Expect, Start string }
		if err := json.Unmarshal([]byte(line), &c); err != nil {
			b.Fatal(err)
		}
		text = fmt.Appendf(text, "  case-%d:\n    input: %s\n    expect: %s\n", i, strconv.QuoteToASCII(c.Input), c.Expect)
		if c.Start != "" {
			text = fmt.Appendf(text, "    start: %s\n", c.Start)
		}
	}
	if err := os.WriteFile(spec, text, 0o666); err != nil {
		b.Fatal(err)
	}
}
