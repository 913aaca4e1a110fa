package suite

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/expr"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

// A trial is one example with its outcome. Its methods hold the outcome against
// one expectation each, and fail the case if it is not met.
type trial struct {
	*Case
	spec    *engine.Spec
	work    limit.Work
	example spec.Example // with the verdict and the reasons of its marks
	marked  spec.Marked  // zero for an example without marks
	outcome engine.Outcome
}

// Judgement is how an example fares.
type Judgement struct {
	Case
	Outcome engine.Outcome
	// Golden is what the golden file should hold. It is empty unless the case has passed.
	Golden string
}

// Judge runs one example, and holds it against all that it expects. The run gets
// the given options, and those that the golden file needs. No such file is read or written.
func Judge(s *engine.Spec, e spec.Example, run engine.RunOptions) Judgement {
	parts := s.File.Record
	run.Tree = parts.Tree
	run.Trace = parts.Trace
	run.Recorded = true
	outcome, err := s.RunExample(e, run)
	j := Judgement{Outcome: outcome, Case: Case{
		Name:    e.Name,
		Verdict: cmp.Or(outcome.Verdict, spec.Unknown),
		Results: outcome.Printed(),
		Partial: outcome.PrintedPartial(),
		used:    outcome.Used,
	}}
	t := trial{Case: &j.Case, spec: s, work: run.Work, example: e, outcome: outcome}
	if err == nil && e.Marks != nil {
		err = t.readMarks()
	}
	switch {
	case err != nil:
		j.unreadable(e.FilePos, err)
	case t.verdictHolds() && t.reasonsHold() && t.resultsHold() && t.partialHolds() && t.outputHolds():
		j.Golden = recordExample(e, outcome, parts)
	default: // the program's own diagnostics say what happened instead
		j.Diagnostics = append(j.Diagnostics, outcome.Diagnostics...)
	}
	return j
}

// readMarks takes the expectations from the text of the program.
func (t *trial) readMarks() error {
	text := t.example.Input
	if t.example.File != "" {
		// Marks are read with LF line ends, whatever the language makes of them.
		source, err := spec.ReadText(t.example.File, new(diag.List))
		if source == nil {
			return err // if it is nil, the outcome is unknown and says why
		}
		text = source.Text()
	}
	t.marked = t.example.Marks.Read(text)
	t.example.Expect = t.marked.Verdict
	t.example.Because = t.marked.Because
	return nil
}

// verdictHolds compares the verdicts. Unknown fails nothing, but leaves the case undecided.
func (t *trial) verdictHolds() bool {
	e, got := t.example, t.outcome.Verdict
	if got == e.Expect {
		return true
	}
	if got == spec.Unknown {
		t.Status = StatusOfRun(t.outcome)
		t.Diagnostics.Warnf(e.Pos, diag.Limit, "example %q: expected %s, got unknown", e.Name, e.Expect)
		return false
	}
	d := t.failf(cmp.Or(t.marked.VerdictPos, e.Pos), diag.WrongVerdict, "example %q: expected %s, got %s", e.Name, e.Expect, got)
	if t.outcome.IsSyntaxError() && t.needsItsQuotes() {
		d.Message += " (YAML takes the outer quotes off; to keep them, put the program under | on a line of its own)"
	}
	return false
}

// needsItsQuotes reports whether the example would do as expected with the quotes that YAML took for its own.
func (t *trial) needsItsQuotes() bool {
	e := t.example
	if e.Quote == "" {
		return false
	}
	e.Input = diag.NewText(e.Name, e.Quote+e.Input.String()+e.Quote)
	outcome, _ := t.spec.RunExample(e, engine.RunOptions{Work: t.work, Brief: true})
	return outcome.Verdict == e.Expect
}

// reasonsHold checks that each entry of "because" is met by one of the errors behind the verdict.
func (t *trial) reasonsHold() bool {
	errors := errorsOf(t.outcome)
	held := true
	for _, want := range t.example.Because {
		if slices.ContainsFunc(errors, func(d diag.Diagnostic) bool { return meets(t.example, d, want) }) {
			continue
		}
		held = false
		failure := t.failf(want.Pos, diag.WrongReason, "example %q: the verdict is %s as expected, but no error has %s", t.example.Name, t.outcome.Verdict, describeReason(want))
		if want.Line != 0 || want.Column != 0 {
			// The report counts the lines of the file, and a reason those of the program.
			for _, d := range errors {
				failure.Details = append(failure.Details, diag.Detail{Text: "found " + describePlace(t.example, d)})
			}
		}
	}
	return held
}

// errorsOf returns the diagnostics that are the reasons for a verdict, without the remarks beside them.
func errorsOf(o engine.Outcome) diag.List {
	return slices.DeleteFunc(slices.Clone(o.Diagnostics), func(d diag.Diagnostic) bool { return d.Severity != diag.Error })
}

// meets reports whether a diagnostic is all that a reason asks for.
func meets(e spec.Example, d diag.Diagnostic, want spec.Reason) bool {
	line, column := placeInProgram(e, d.Pos)
	return strings.Contains(d.Message, want.Message) &&
		(want.Code == "" || want.Code == d.Code) &&
		(want.Line == 0 || want.Line == line) &&
		(want.Column == 0 || want.Column == column)
}

// placeInProgram counts a position from the start of an example's program. Both
// numbers are 0 for a position elsewhere, such as that of a rule.
func placeInProgram(e spec.Example, pos diag.Pos) (line, column int) {
	if e.File != "" && pos.File() == e.File {
		return pos.Line(), pos.Column()
	}
	line, column, _ = e.Input.Locate(pos)
	return line, column
}

func describePlace(e spec.Example, d diag.Diagnostic) string {
	line, column := placeInProgram(e, d.Pos)
	if line == 0 {
		return fmt.Sprintf("%s, without a place in the program", d.Code)
	}
	return fmt.Sprintf("%s at line %d, column %d of the program", d.Code, line, column)
}

func describeReason(r spec.Reason) string {
	var parts []string
	if r.Message != "" {
		parts = append(parts, fmt.Sprintf("%q in its message", r.Message))
	}
	if r.Code != "" {
		parts = append(parts, "the code "+string(r.Code))
	}
	if r.Line != 0 {
		parts = append(parts, fmt.Sprintf("line %d", r.Line))
	}
	if r.Column != 0 {
		parts = append(parts, fmt.Sprintf("column %d", r.Column))
	}
	return diag.Join(parts, "and")
}

// checkExpectedValues reports the expected results that cannot be read.
func checkExpectedValues(examples []spec.Example, d *diag.List) {
	for _, e := range examples {
		expectedResults(e, d)
		if e.Partial != nil {
			expr.Data(e.Partial, d)
		}
	}
}

func expectedResults(e spec.Example, d *diag.List) []value.Value {
	var results []value.Value
	for _, n := range e.Results {
		results = append(results, expr.Data(n, d))
	}
	return results
}

// resultsHold compares the set of results with "result" or "results".
func (t *trial) resultsHold() bool {
	e, got := t.example, t.outcome.Results
	if !e.HasResults {
		return true
	}
	want := expectedResults(e, &t.Diagnostics)
	if value.Equal(asSet(want), asSet(got)) {
		return true
	}
	d := t.failf(e.ResultsPos, diag.WrongResult, "example %q: expected %s, got %s", e.Name, describeResults(want), describeResults(got))
	if len(want) == 1 && len(got) == 1 {
		d.Message += quotingHint(e.Results[0], got[0])
	}
	return false
}

// partialHolds compares the result of the failed run with "partial".
func (t *trial) partialHolds() bool {
	e, got := t.example, t.outcome.Partial
	if e.Partial == nil {
		return true
	}
	want := expr.Data(e.Partial, &t.Diagnostics)
	if got != nil && value.Equal(want, *got) {
		return true
	}
	found := "none"
	if got != nil {
		found = describeValue(*got) + quotingHint(e.Partial, *got)
	}
	t.failf(e.Partial.Pos, diag.WrongResult, "example %q: expected the partial result %s, got %s", e.Name, describeValue(want), found)
	return false
}

// outputHolds compares what the program prints, in each of its runs, with its
// output marks. It reports the first line that differs, at that line's mark.
func (t *trial) outputHolds() bool {
	if !t.marked.HasOutput {
		return true
	}
	var want strings.Builder
	var markOfLine []diag.Pos
	for _, mark := range t.marked.Output {
		want.WriteString(mark.String() + "\n")
		for range strings.Count(mark.String(), "\n") + 1 {
			markOfLine = append(markOfLine, mark.Pos())
		}
	}
	for _, got := range t.outcome.Outputs() {
		if engine.SameOutput(want.String(), got) {
			continue
		}
		line, wantLine, gotLine := firstDifference(want.String(), got)
		pos := t.example.Pos
		if len(markOfLine) > 0 {
			pos = markOfLine[min(line, len(markOfLine)-1)]
		}
		t.failf(pos, diag.WrongResult, "example %q: in line %d of the output, expected %s, got %s", t.example.Name, line+1, wantLine, gotLine)
		return false
	}
	return true
}

// firstDifference returns the index of the first line in which two different
// outputs part, and describes that line of each.
func firstDifference(a, b string) (index int, inA, inB string) {
	linesA, linesB := slices.Collect(strings.Lines(a)), slices.Collect(strings.Lines(b))
	for index < min(len(linesA), len(linesB)) && engine.SameOutput(linesA[index], linesB[index]) {
		index++
	}
	describe := func(lines []string) string {
		if index == len(lines) {
			return "the end of the output"
		}
		return describeValue(value.Str(strings.TrimSuffix(lines[index], "\n")))
	}
	return index, describe(linesA), describe(linesB)
}

// quotingHint explains an expected 12 that should have been "12".
func quotingHint(want *spec.Node, got value.Value) string {
	if text, ok := got.AsString(); ok && text == want.Text.String() {
		return "; the result is a string, so put the expected one in quotes"
	}
	return ""
}

// asSet wraps each result in a list, so that null counts as one.
func asSet(results []value.Value) value.Value {
	wrapped := make([]value.Value, len(results))
	for i, result := range results {
		wrapped[i] = value.List(result)
	}
	return value.Set(wrapped...)
}

func describeResults(results []value.Value) string {
	var texts []string
	for _, result := range results {
		texts = append(texts, describeValue(result))
	}
	switch len(texts) {
	case 0:
		return "no result"
	case 1:
		return "the result " + texts[0]
	}
	return "the results " + diag.Join(texts, "and")
}

// describeValue prints a value for a message. A long one is shortened; "run" prints it whole.
func describeValue(v value.Value) string {
	const longest = 2000 // bytes
	if text, whole := v.Print(longest); whole {
		return text
	}
	return v.Brief()
}
