package spec

import (
	"regexp"

	"github.com/langspec/langspec/internal/diag"
)

// Reason is an entry of "because": what one diagnostic of the program must be
// like. A field that is zero asks for nothing.
type Reason struct {
	Message      string // a part of the message
	Code         diag.Code
	Line, Column int      // within the program
	Pos          diag.Pos // where the reason is written
}

// Marks are the patterns that find expectations in a program's text. Any may be nil.
type Marks struct {
	Output, Error, Reject *regexp.Regexp
}

// Marked is what the marks in one program expect of it.
type Marked struct {
	Verdict    Verdict
	VerdictPos diag.Pos // of the first reject or error mark; nowhere for accept
	Because    []Reason
	// Output has the lines that the program must print, if HasOutput is set.
	Output    []diag.Text
	HasOutput bool
}

// readExpectations reads the keys that say how an example must end.
func (e *Example) readExpectations(n *Node, kind Kind, d *diag.List) {
	if marks := n.Get("marks"); marks != nil {
		e.Marks = readMarks(marks, kind, d)
		for _, key := range []string{"expect", "because", "result", "results", "partial", "object"} {
			if other := n.Get(key); other != nil {
				d.Errorf(other.Pos, diag.BadValue, "an example with marks takes its expectations from the program's text, so it cannot have the key %q", key)
			}
		}
		return
	}

	if expect := n.Get("expect"); expect != nil {
		verdict, ok := readChoice(expect, "the expected verdict", []Verdict{Accept, Reject, Error}, d)
		if !ok {
			return
		}
		e.Expect = verdict
	}
	if results, ok := onlyOne(n, d, "result", "results"); ok {
		e.HasResults = true
		e.ResultsPos = results.Value.Pos
		e.Results = []*Node{results.Value}
		if results.Key.String() == "results" {
			e.Results = results.Value.AsList("results", d)
		}
	}
	if because := n.Get("because"); because != nil {
		e.Because = readReasons(because, d)
		if e.Expect == Accept {
			d.Errorf(because.Pos, diag.BadValue, "because says why a program fails, so the example needs expect: reject or expect: error")
		}
	}
	e.Partial = n.Get("partial")
	if e.Partial != nil && e.Expect != Error {
		d.Errorf(e.Partial.Pos, diag.BadValue, "partial is the result of a run that fails, so the example needs expect: error")
	}
}

// readReasons reads "because": one reason, or a list of them.
func readReasons(n *Node, d *diag.List) []Reason {
	items := []*Node{n}
	if n.Shape == List && len(n.Items) > 0 {
		items = n.Items
	}
	var reasons []Reason
	for _, item := range items {
		var mistakes diag.List
		reason := readReason(item, &mistakes)
		if reason == (Reason{Pos: item.Pos}) && len(mistakes) == 0 {
			mistakes.Errorf(item.Pos, diag.BadValue, "this reason is empty, so any failure would meet it; give a part of the message, or a mapping with message, code, line or column")
		}
		*d = append(*d, mistakes...)
		reasons = append(reasons, reason)
	}
	return reasons
}

// readReason reads a part of a message, or a mapping that describes a diagnostic.
func readReason(n *Node, d *diag.List) Reason {
	reason := Reason{Pos: n.Pos}
	message := n
	switch {
	case n.Shape == List && len(n.Items) == 0:
		return reason
	case n.Shape == Mapping:
		n.OnlyKeys("a reason (quote it if it is text with ': ' in it)", d, "message", "code", "line", "column")
		blameComma(n, *d)
		code, _ := n.Get("code").AsText("the code", d)
		reason.Code = diag.Code(code.Trim().String())
		reason.Line = int(readCount(n.Get("line"), "the line", d))
		reason.Column = int(readCount(n.Get("column"), "the column", d))
		message = n.Get("message")
	}
	text, _ := message.AsText("the reason", d)
	if text.Trim().Len() == 0 {
		return reason
	}
	if message.Style == Literal || message.Style == Folded {
		text = text.Trim() // a block ends in a line break, which no message has
	}
	reason.Message = text.String()
	return reason
}

// readMarks compiles the patterns under "marks".
func readMarks(n *Node, kind Kind, d *diag.List) *Marks {
	n.OnlyKeys("marks", d, "output", "error", "reject")
	if n.IsEmpty() || n.Shape == Mapping && len(n.Pairs) == 0 {
		d.Errorf(n.Pos, diag.BadValue, "marks needs a pattern under output, error or reject")
	}
	marks := &Marks{
		Output: readMark(n.Get("output"), d),
		Error:  readMark(n.Get("error"), d),
		Reject: readMark(n.Get("reject"), d),
	}
	switch {
	case marks.Output == nil:
	case !kind.givesResults():
		d.Errorf(n.Get("output").Pos, diag.BadValue, "a spec of kind %s gives programs no output, so it cannot check this mark", kind)
	case marks.Output.NumSubexp() == 0:
		d.Errorf(n.Get("output").Pos, diag.BadValue, "the pattern needs a group around the expected line, as in '// expect: (.*)'")
	}
	return marks
}

// readMark compiles one pattern, so that ^ and $ match at each line. It returns nil if there is none.
func readMark(n *Node, d *diag.List) *regexp.Regexp {
	text, ok := n.AsText("a mark", d)
	if !ok {
		return nil
	}
	if n.Style == Literal || n.Style == Folded {
		text = text.Trim()
	}
	pattern, err := regexp.Compile(text.String())
	if err == nil {
		pattern, err = regexp.Compile("(?m)" + text.String())
	}
	if err != nil {
		d.Errorf(n.Pos, diag.BadValue, "a mark must be an RE2 pattern: %v", err)
		return nil
	}
	if pattern.MatchString("") {
		d.Errorf(n.Pos, diag.BadValue, "this pattern matches the empty text, so it would mark every program; put it in quotes if it starts with #")
		return nil
	}
	return pattern
}

// Read finds the marks in a program. A rejected program is never run, so a
// reject mark outweighs the marks for errors and output.
func (m *Marks) Read(program diag.Text) Marked {
	marked := Marked{Verdict: Reject}
	first, groups := findMarks(m.Reject, program)
	if first == nil {
		marked.Verdict = Error
		first, groups = findMarks(m.Error, program)
	}
	if first == nil {
		marked.Verdict = Accept
	} else {
		marked.VerdictPos = first.Pos()
	}
	for _, group := range groups {
		// White space at the end of a line cannot be seen, so it is no part of a reason.
		if message := group.Trim(); message.Len() > 0 {
			marked.Because = append(marked.Because, Reason{Message: message.String(), Pos: message.Pos()})
		}
	}
	if m.Output != nil && marked.Verdict != Reject {
		marked.HasOutput = true
		_, marked.Output = findMarks(m.Output, program)
	}
	return marked
}

// findMarks returns the first match of a pattern, or nil, and the groups that take part in any match.
func findMarks(pattern *regexp.Regexp, program diag.Text) (first *diag.Text, groups []diag.Text) {
	if pattern == nil {
		return nil, nil
	}
	for _, match := range pattern.FindAllStringSubmatchIndex(program.String(), -1) {
		if first == nil {
			first = new(program.Slice(match[0], match[1]))
		}
		for i := 2; i < len(match); i += 2 {
			if match[i] >= 0 {
				groups = append(groups, program.Slice(match[i], match[i+1]))
			}
		}
	}
	return first, groups
}
