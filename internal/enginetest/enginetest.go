// Package enginetest loads specs for the tests of the formalisms.
package enginetest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
)

// Parse loads a spec from its text, whatever mistakes it has.
func Parse(text string) *engine.Spec {
	return kinds.Parse(diag.NewSource("spec.yaml", text))
}

// Load loads a spec from its text, and fails the test if it cannot run programs.
func Load(t testing.TB, text string) *engine.Spec {
	t.Helper()
	s := Parse(text)
	if errors := s.Errors(limit.Work{}); len(errors) > 0 {
		t.Fatalf("the spec has errors:\n%s\n%s", Describe(errors), text)
	}
	return s
}

// Program wraps program text.
func Program(text string) engine.Program {
	return engine.Program{Text: diag.NewText("program", text)}
}

// Describe lists diagnostics as "line:column: severity: message [code]", one a line.
func Describe(found diag.List) string {
	var b strings.Builder
	for _, d := range found {
		fmt.Fprintf(&b, "%d:%d: %s: %s [%s]\n", d.Pos.Line(), d.Pos.Column(), d.Severity, d.Message, d.Code)
	}
	return b.String()
}
