package suite

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/lazy"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// This file is the format of golden files. Users keep them for years, so what
// it writes for a given outcome must never change.

// recordExample returns the golden file of an outcome: the verdict, and those
// of the parts that apply to it.
func recordExample(e spec.Example, o engine.Outcome, parts spec.Record) string {
	var b strings.Builder
	fmt.Fprintf(&b, "verdict: %s\n", o.Verdict)
	if parts.Result && o.Verdict == spec.Accept {
		for _, result := range o.Results {
			fmt.Fprintf(&b, "result: %s\n", result)
		}
	}
	if parts.Reason && o.Verdict != spec.Accept {
		recordReasons(&b, e, o)
	}
	indented := func(line string) { b.WriteString(strings.TrimRight("  "+line, " ") + "\n") }
	withTree := parts.Tree && o.Verdict != spec.Reject
	if withTree && o.Ambiguous {
		b.WriteString("tree: ambiguous\n") // which tree is found first may change
	} else if withTree && o.Tree != nil {
		b.WriteString("tree:\n")
		for line := range o.Tree.Outline() {
			indented(line)
		}
	}
	if parts.Trace && o.Verdict == spec.Accept && len(o.Trace) > 0 {
		b.WriteString("trace:\n")
		for _, line := range o.Trace {
			indented(line)
		}
	}
	return b.String()
}

// recordReasons writes a line for each error, and the partial result:
//
//	reason: failed-condition at 1:4: "a is declared twice"
//	partial: [4, 5]
//
// It leaves out what may change while the language does not: langspec's own
// wording, places in the spec, and the syntax errors after the first, which
// depend on how the parser recovers.
func recordReasons(b *strings.Builder, e spec.Example, o engine.Outcome) {
	hadSyntaxError := false
	for _, d := range errorsOf(o) {
		if d.Code == diag.SyntaxError {
			if hadSyntaxError {
				continue
			}
			hadSyntaxError = true
		}
		fmt.Fprintf(b, "reason: %s", d.Code)
		if line, column := placeInProgram(e, d.Pos); line != 0 {
			fmt.Fprintf(b, " at %d:%d", line, column)
		}
		if d.SpecMessage != "" {
			fmt.Fprintf(b, ": %s", value.Str(d.SpecMessage))
		}
		b.WriteByte('\n')
	}
	if o.Partial != nil {
		fmt.Fprintf(b, "partial: %s\n", *o.Partial)
	}
}

// ownerKey starts the line of a properties file that gives the way from the
// golden folder to its spec. It is not compared: it tells whose folder this is.
const ownerKey = "spec"

// recordProperties returns the golden file of a spec's decided properties and figures.
func recordProperties(r *SpecResult, folder string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s: %s\n", ownerKey, filepath.ToSlash(wayToSpec(folder, r)))
	for _, p := range r.Properties {
		if value := r.valueOf(p.Name); value != undecided {
			fmt.Fprintf(&b, "%s: %s\n", p.Name, value)
		}
	}
	for _, f := range r.Figures {
		if f.Known {
			fmt.Fprintf(&b, "%s: %d\n", f.Name, f.Value)
		}
	}
	return b.String()
}

// wayToSpec returns the path from a golden folder to its spec. If the spec was
// reached through a link, the path goes through it too, since the folder belongs to that name.
func wayToSpec(folder string, r *SpecResult) string {
	way, err := filepath.Rel(absolute(folder), absolute(r.Path))
	if err == nil && spec.Identity(filepath.Join(spec.Identity(folder), way)) == r.id {
		return way
	}
	way, err = filepath.Rel(spec.Identity(folder), r.id) // the folder itself lies behind a link
	if err != nil {
		return filepath.Base(r.Path)
	}
	return way
}

// undecided stands for the value of a property or figure that is not known.
const undecided = "null"

// valueOf returns a property or figure as a golden file has it.
func (r *SpecResult) valueOf(name string) string {
	for _, p := range r.Properties {
		if p.Name == name && (p.Truth == engine.True || p.Truth == engine.False) {
			return strconv.FormatBool(p.Truth == engine.True)
		}
	}
	for _, f := range r.Figures {
		if f.Name == name && f.Known {
			return strconv.Itoa(f.Value)
		}
	}
	return undecided
}

// relist returns a stored properties file with today's value on each line, so
// that properties which it does not list are not compared.
func relist(stored string, r *SpecResult) string {
	var b strings.Builder
	for line := range strings.Lines(stored) {
		name, _, ok := strings.Cut(line, ":")
		switch {
		case name == ownerKey:
			b.WriteString(line)
		case ok:
			fmt.Fprintf(&b, "%s: %s\n", name, r.valueOf(name))
		}
	}
	return b.String()
}

// propertyLine matches a line of a properties file.
var propertyLine = lazy.Regexp(`^(` + ownerKey + `: .+|[a-z0-9-]+: (true|false|null|-?[0-9]+))$`)

// isOurs reports whether a file, by its name and first line, is one that
// langspec wrote. It looks past what Git puts there in a merge conflict.
func isOurs(name, content string) bool {
	for line := range strings.Lines(content) {
		line = strings.TrimSpace(line)
		switch {
		case line == "" || line == "---" || strings.HasPrefix(line, "<<<<<<<"):
		case name == propertiesFile:
			return propertyLine().MatchString(line)
		default:
			return strings.HasSuffix(name, goldenExt) && strings.HasPrefix(line, "verdict: ")
		}
	}
	return name == propertiesFile // which may list nothing
}
