package spec

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
)

// Example is a program with what is expected of it.
type Example struct {
	Name string
	Pos  diag.Pos // of the name

	// The program is one of Input, File and Object.
	Input   diag.Text
	Quote   string // the kind of quote that YAML took off Input, if any
	File    string
	FilePos diag.Pos
	Object  *Node // the abstract program of a VDL machine

	Start       diag.Text // another start symbol; empty if left out
	Given       *Node     // a mapping, or nil
	Steps       int64     // 0 if left out
	OneSchedule bool      // schedule: first

	Expect     Verdict
	Because    []Reason // all must be met
	Results    []*Node  // from result or results
	HasResults bool
	ResultsPos diag.Pos
	Partial    *Node // nil if left out
	// Marks, if not nil, read the expectations from the program's text, in place of the fields above.
	Marks *Marks
}

// ExampleKeys lists the keys that an example of a kind of spec may have.
func ExampleKeys(kind Kind) []string {
	keys := []string{"input", "file", "files", "except", "expect", "because", "marks", "limits"}
	switch kind {
	case AttributeGrammar:
		return append(keys, "start", "result", "results", "given")
	case VDL:
		return append(keys, "object", "result", "results", "partial", "given", "schedule")
	}
	return append(keys, "start")
}

// readExamples fills f.Examples. An entry with a mistake is reported and left out.
func (f *File) readExamples(d *diag.List) {
	for _, entry := range f.Root.Get("examples").AsMapping("examples", d) {
		example := Example{Name: entry.Key.String(), Pos: entry.Key.Pos(), Expect: Accept}
		var found diag.List
		var examples []Example
		if entry.Value.Shape == Mapping {
			examples = f.readExample(example, entry.Value, &found)
		} else {
			example.readInput(entry.Value, &found)
			examples = []Example{example}
		}
		*d = append(*d, found...)
		if !found.HasErrors() {
			f.Examples = append(f.Examples, examples...)
		}
	}
}

// readExample reads an entry that is a mapping. With the key "files" it stands
// for several examples. The list d must be empty at the start.
func (f *File) readExample(e Example, n *Node, d *diag.List) []Example {
	if !checkExampleKeys(n, ExampleKeys(f.Kind), d) {
		return nil
	}
	e.Steps = readLimits(n.Get("limits"), d)
	if len(n.Get("given").AsMapping("given", d)) > 0 {
		e.Given = n.Get("given")
	}
	if start, ok := n.Get("start").AsText("the start symbol", d); ok {
		e.Start = start.Trim()
		if e.Start.Len() == 0 {
			d.Errorf(start.Pos(), diag.BadValue, "start needs the name of a symbol")
		}
	}
	schedule, _ := readChoice(n.Get("schedule"), "the schedule", []string{"first", "all"}, d)
	e.OneSchedule = schedule == "first"
	e.readExpectations(n, f.Kind, d)

	program, ok := onlyOne(n, d, "input", "file", "files", "object")
	if !ok {
		d.Errorf(e.Pos, diag.MissingKey, "the example %q has no program; give it input, file, files or, for VDL, object", e.Name)
		return nil
	}
	except := n.Get("except")
	if except != nil && program.Key.String() != "files" {
		d.Errorf(except.Pos, diag.BadValue, "except leaves out some of the files that the key 'files' matches, but this example has no such key")
	}
	switch program.Key.String() {
	case "object":
		e.Object = program.Value
	case "input":
		e.readInput(program.Value, d)
	case "file":
		if path, ok := program.Value.AsText("the path", d); ok {
			e.File = f.Resolve(path.String())
			e.FilePos = program.Value.Pos
		}
	case "files":
		return f.examplesOfFiles(e, program.Value, except, d)
	}
	return []Example{e}
}

// checkExampleKeys reports whether a mapping has only the keys of an example.
// One that has nothing like them is most likely a program that YAML misread.
func checkExampleKeys(n *Node, keys []string, d *diag.List) bool {
	resemblesKey := func(p Pair) bool {
		return slices.Contains(keys, p.Key.String()) || diag.Nearest(p.Key.String(), keys) != ""
	}
	if !slices.ContainsFunc(n.Pairs, resemblesKey) {
		d.Errorf(n.Pos, diag.BadValue, "YAML reads this example as a mapping, because of ': ' or a leading '{', but it has none of the keys %s; if it is a program, %s", diag.Join(keys, "or"), cure)
		return false
	}
	n.OnlyKeys("an example of this kind of spec", d, keys...)
	blameComma(n, *d)
	return !d.HasErrors()
}

func (e *Example) readInput(n *Node, d *diag.List) {
	e.Input, _ = n.AsText("the program", d)
	if n.quote != 0 {
		e.Quote = string(n.quote)
	}
}

// blameComma explains keys without a value: inside { }, a comma in a text starts a new key.
func blameComma(n *Node, found diag.List) {
	for _, p := range n.Pairs {
		for i := range found {
			if p.Value.IsEmpty() && found[i].Pos == p.Key.Pos() {
				found[i].Message += " (inside { } YAML ends plain text at a comma; if this is part of the text before it, " + cure + ")"
			}
		}
	}
}

// onlyOne returns the first entry that has one of the keys, and reports the others.
func onlyOne(n *Node, d *diag.List, keys ...string) (first Pair, found bool) {
	for _, p := range n.Pairs {
		if !slices.Contains(keys, p.Key.String()) {
			continue
		}
		if !found {
			first, found = p, true
		} else if p.Key.String() != first.Key.String() {
			d.Errorf(p.Key.Pos(), diag.BadValue, "an example has only one of %s, and this one already has %s", diag.Join(keys, "and"), first.Key)
		}
	}
	return first, found
}
