package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/lazy"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// isGrammarFile reports whether init can start a spec of a kind from a file.
func isGrammarFile(kind, path string) bool {
	info, err := os.Stat(path)
	takesSource := spec.Kind(kind) == spec.Grammar || spec.Kind(kind) == spec.AttributeGrammar
	return takesSource && err == nil && !info.IsDir() && spec.FormOf(path) != spec.UnknownForm
}

// starterFor returns a spec that lies beside a grammar file and has it as its source.
// If that grammar has errors, the spec has no examples, and is the place to mend them.
func starterFor(kind, grammarPath string) (string, error) {
	grammar, err := kinds.Open(grammarPath)
	if err != nil {
		return "", err
	}
	var b strings.Builder
	b.WriteString("# The grammar is read from its own file at each run. Try:\n#   langspec check THIS-FILE\n#   langspec generate THIS-FILE\n")
	fmt.Fprintf(&b, "langspec: %s\nsource: %s\n", kind, yamlWord(filepath.Base(grammarPath)))
	if len(grammar.Errors(limit.Work{})) > 0 {
		b.WriteString("# Rules that the file only uses can come from more files under source, or from the key productions.\n")
		return b.String(), nil
	}
	syntax := grammar.Definition.Syntax(limit.Work{}).Grammar
	start := syntax.Name(syntax.Start)
	if strings.Contains(start, " ") {
		start = "<" + start + ">"
	}
	fmt.Fprintf(&b, "start: %s\n", yamlWord(start))
	if spec.Kind(kind) == spec.AttributeGrammar {
		fmt.Fprintf(&b, "\n# What the standard says in prose goes here, under the name of a rule.\nproductions:\n  # %s: condition %[1]s.text != \"\"\n", start)
	}
	b.WriteString("\n# The examples carry their verdicts, so there are no golden files.\nrecord: nothing\nexamples:\n")
	b.WriteString("  # valid: {files: tests/valid/**}\n  # invalid: {files: tests/invalid/**, expect: reject}\n")
	b.WriteString("  # These were drawn from the grammar, so they only show that it has not changed.\n")
	writeDrawn(&b, grammar, generate.Options{Count: 3}, "  accepted-%d: %s\n")
	writeDrawn(&b, grammar, generate.Options{Count: 2, NearMisses: true}, "  rejected-%d: {input: %s, expect: reject}\n")
	return b.String(), nil
}

// writeDrawn writes generated programs as examples. The format takes a number and a text.
func writeDrawn(b *strings.Builder, grammar *engine.Spec, options generate.Options, format string) {
	result, err := generate.Programs(grammar, options)
	if err != nil {
		return // only a spec without syntax has no programs to draw
	}
	for i, program := range result.Programs {
		fmt.Fprintf(b, format, i+1, strconv.QuoteToASCII(program)) // YAML has all of Go's escapes
	}
}

var plainWord = lazy.Regexp(`^[\w<][\w.<> -]*[\w>]$|^\w$`)

func yamlWord(text string) string {
	if plainWord().MatchString(text) {
		return text
	}
	return strconv.QuoteToASCII(text)
}
