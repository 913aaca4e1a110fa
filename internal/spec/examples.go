package spec

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
)

// ExampleKeys lists the keys that an example of a kind of spec may have.
func ExampleKeys(kind Kind) []string {
	keys := []string{"input", "file", "files", "expect", "limits"}
	switch kind {
	case AttributeGrammar:
		return append(keys, "result", "results", "given")
	case VDL:
		return append(keys, "object", "result", "results", "given", "schedule")
	}
	return keys
}

func (f *File) readExamples(d *diag.List) {
	for _, p := range f.Root.Get("examples").AsMapping("examples", d) {
		example := Example{Name: p.Key.String(), Pos: p.Key.Pos(), Expect: Accept}
		var found diag.List
		var examples []Example
		if p.Value.Shape == Mapping {
			examples = f.readExample(example, p.Value, &found)
		} else {
			example.readInput(p.Value, &found)
			examples = []Example{example}
		}
		if *d = append(*d, found...); !found.HasErrors() {
			f.Examples = append(f.Examples, examples...)
		}
	}
}

func (f *File) readExample(e Example, n *Node, d *diag.List) []Example {
	keys := ExampleKeys(f.Kind)
	if !slices.ContainsFunc(n.Pairs, func(p Pair) bool {
		return slices.Contains(keys, p.Key.String()) || diag.Nearest(p.Key.String(), keys) != ""
	}) {
		d.Errorf(n.Pos, diag.BadValue, "YAML reads this example as a mapping, because of ': ' or a leading '{', but it has none of the keys %s; if it is a program, %s", diag.Join(keys, "or"), cure)
		return nil
	}
	if n.OnlyKeys("an example of this kind of spec", d, keys...); d.HasErrors() {
		blameComma(n, *d)
		return nil
	}
	if verdict, ok := readChoice(n.Get("expect"), "the expected verdict", []Verdict{Accept, Reject, Error}, d); ok {
		e.Expect = verdict
	}
	e.Steps = readLimits(n.Get("limits"), d)
	if len(n.Get("given").AsMapping("given", d)) > 0 {
		e.Given = n.Get("given")
	}
	schedule, _ := readChoice(n.Get("schedule"), "the schedule", []string{"first", "all"}, d)
	e.OneSchedule = schedule == "first"
	e.readResults(n, d)

	program, ok := onlyOne(n, d, "input", "file", "files", "object")
	if !ok {
		d.Errorf(e.Pos, diag.MissingKey, "the example %q has no program; give it input, file, files or, for VDL, object", e.Name)
		return nil
	}
	switch program.Key.String() {
	case "object":
		e.Object = program.Value
	case "input":
		e.readInput(program.Value, d)
	case "file":
		if path, ok := program.Value.AsText("the path", d); ok {
			e.File, e.FilePos = f.Resolve(path.String()), program.Value.Pos
		}
	case "files":
		return f.glob(e, program.Value, d)
	}
	return []Example{e}
}

func (e *Example) readInput(n *Node, d *diag.List) {
	if e.Input, _ = n.AsText("the program", d); n.quote != 0 {
		e.Quote = string(n.quote)
	}
}

// blameComma explains keys without a value: inside { }, a comma in a program starts a new key.
func blameComma(n *Node, found diag.List) {
	for _, p := range n.Pairs {
		for i := range found {
			if p.Value.IsEmpty() && found[i].Pos == p.Key.Pos() {
				found[i].Message += " (inside { } YAML ends plain text at a comma; if this is part of the program, " + cure + ")"
			}
		}
	}
}

// onlyOne returns the first entry that has one of the keys, and reports the others.
func onlyOne(n *Node, d *diag.List, keys ...string) (first Pair, ok bool) {
	for _, p := range n.Pairs {
		switch {
		case !slices.Contains(keys, p.Key.String()):
		case !ok:
			first, ok = p, true
		case p.Key.String() != first.Key.String():
			d.Errorf(p.Key.Pos(), diag.BadValue, "an example has only one of %s, and this one already has %s", diag.Join(keys, "and"), first.Key)
		}
	}
	return first, ok
}

func (e *Example) readResults(n *Node, d *diag.List) {
	p, ok := onlyOne(n, d, "result", "results")
	if !ok {
		return
	}
	e.HasResults, e.Results, e.ResultsPos = true, []*Node{p.Value}, p.Value.Pos
	if p.Key.String() == "results" {
		e.Results = p.Value.AsList("results", d)
	}
}

// glob makes one example of each file that matches. Its name is the entry's,
// a slash, and the file's path from the first folder that the pattern varies in.
func (f *File) glob(e Example, n *Node, d *diag.List) []Example {
	text, ok := n.AsText("the pattern", d)
	if !ok {
		return nil
	}
	pattern := filepath.ToSlash(text.String())
	fixed := pattern
	if wild := strings.IndexAny(pattern, "*?["); wild >= 0 {
		fixed = pattern[:wild]
	}
	fixed = fixed[:strings.LastIndexByte(fixed, '/')+1]
	folder := f.Resolve(fixed)
	matches, err := fs.Glob(os.DirFS(folder), pattern[len(fixed):])
	if err != nil {
		d.Errorf(n.Pos, diag.BadValue, "%q is not a valid file pattern", text)
		return nil
	}
	var examples []Example
	for _, match := range matches {
		if strings.HasPrefix(filepath.Base(match), ".") && !strings.HasPrefix(filepath.Base(pattern), ".") {
			continue // as in a shell, so that .DS_Store is no program
		}
		one := e
		one.Name, one.File, one.FilePos = e.Name+"/"+match, filepath.Join(folder, match), n.Pos
		if info, err := os.Stat(one.File); err != nil || !info.IsDir() {
			examples = append(examples, one)
		}
	}
	if len(examples) == 0 {
		d.Errorf(n.Pos, diag.BadReference, "no file matches %q; the pattern is relative to the spec's folder", text)
	}
	return examples
}
