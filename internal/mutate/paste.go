package mutate

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// paste writes a program as an example that expects the verdict and the results
// that the unchanged spec gives it, and reads that back. So what is tried on a mutant is
// the text that the user gets. It returns nil for a program that the spec leaves undecided.
func (s *session) paste(t *generate.Trial) *example {
	if t.Outcomes[0].Verdict == spec.Unknown {
		return nil
	}
	return s.readBack(expectations(t))
}

// withReasons is paste with the message and the partial result too. They make
// a better example, but no witness: the wording of an error is not the language.
func (s *session) withReasons(t *generate.Trial) *example {
	entries := expectations(t)
	o := s.original.Run(t.Program(), engine.RunOptions{Work: s.opts.Work}) // the search builds neither
	// Only the spec's own words are expected, since langspec's may change.
	if at := slices.IndexFunc(o.Diagnostics, func(d diag.Diagnostic) bool { return d.SpecMessage != "" }); at >= 0 {
		entries = append(entries, "because: "+strconv.Quote(o.Diagnostics[at].SpecMessage))
	}
	if o.Partial != nil {
		entries = append(entries, "partial: "+asData(*o.Partial))
	}
	return cmp.Or(s.readBack(entries), s.paste(t))
}

// readBack returns the example that has the given entries, or nil if the unchanged spec does not pass it.
func (s *session) readBack(entries []string) *example {
	mapping := "{" + strings.Join(entries, ", ") + "}"
	var problems diag.List
	text := fmt.Sprintf("langspec: %s\nexamples:\n  witness: %s\n", s.original.File.Kind, mapping)
	file := spec.Parse(diag.NewSource(generate.ProgramName, text), &problems)
	if problems.HasErrors() {
		return nil
	}
	x := s.observe(file.Examples[0])
	if x != nil {
		x.expectations = mapping
	}
	return x
}

// expectations returns the entries of an example, in YAML. A string that Go has quoted is one in YAML too.
func expectations(t *generate.Trial) []string {
	o := t.Outcomes[0]
	entries := []string{"input: " + strconv.Quote(t.Text)}
	if t.Given != nil {
		var given []string
		for _, pair := range t.Given.Given.Pairs {
			given = append(given, pair.Key.String()+": "+asData(expr.Data(pair.Value, new(diag.List))))
		}
		entries = append(entries, "given: {"+strings.Join(given, ", ")+"}")
	}
	if o.Verdict != spec.Accept {
		return append(entries, "expect: "+string(o.Verdict))
	}
	var results []string
	for _, result := range o.Results {
		results = append(results, asData(result))
	}
	switch len(results) {
	case 0:
		return entries
	case 1:
		return append(entries, "result: "+results[0])
	}
	return append(entries, "results: ["+strings.Join(results, ", ")+"]")
}

// asData writes a value as it prints, if YAML reads that as the same value, and else as an expression.
func asData(v value.Value) string {
	printed := v.String()
	var problems diag.List
	list := spec.ParseData(diag.NewText("", "["+printed+"]"), &problems)
	if len(problems) == 0 && value.Equal(expr.Data(list, &problems), value.List(v)) && len(problems) == 0 {
		return printed
	}
	return "!expr " + strconv.Quote(printed)
}
