package spec

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/diag"
)

// Version is the newest format version that this release reads.
const Version = 1

// Kinds lists the kinds of spec.
var Kinds = []Kind{WGrammar, AttributeGrammar, VDL, Grammar}

// Keys returns the top-level keys that a spec of a kind may have.
func Keys(kind Kind) []string {
	keys := slices.Concat(headingKeys, testingKeys, []string{"line-ends"})
	grammar := []string{"productions", "start", "tokens", "fragments", "skip", "any-case", "lexer", "layout", "precedence", "prefer", "tables", "source", "notation", "lexical"}
	switch kind {
	case WGrammar:
		return append(keys, "start", "metarules", "hyperrules", "symbols", "skip", "hints", "assume")
	case VDL:
		return append(keys, "predicates", "program", "state", "translator", "initial", "instructions", "functions", "given", "result")
	case AttributeGrammar:
		return slices.Concat(keys, grammar, []string{"attributes", "domains", "copy", "thread", "collect", "given", "functions", "result"})
	}
	return append(keys, grammar...)
}

// Read reads a spec file. The error is for a file that cannot be read; all
// other mistakes go to d. The result is nil if not even the kind is known.
func (files Files) Read(path string, d *diag.List) (*File, error) {
	source, err := files.ReadGrammar(path, d)
	if source == nil {
		return nil, err
	}
	if isBareGrammar(source) {
		return files.bareGrammar(source), nil
	}
	return files.parse(source, d), nil
}

// Read is [Files.Read] for the operating system's files.
func Read(path string, d *diag.List) (*File, error) { return Files{}.Read(path, d) }

// Parse is Read for a source, whose name is taken as the spec's path.
func Parse(source *diag.Source, d *diag.List) *File { return Files{}.parse(source, d) }

// parseKeys reads as much of a file as an included one has: its YAML, and keys that belong to its kind.
func (files Files) parseKeys(source *diag.Source, d *diag.List) *File {
	source = diag.NewSource(source.Name, mendLayout(source.Content))
	root, traps := parseYAML(source.Text(), d)
	if root == nil {
		return nil
	}
	f := &File{Path: source.Name, Files: files, Source: source, Root: root, traps: traps}
	if !f.readVersion(d) || !f.readKind(d) {
		return nil
	}
	f.checkKeys(d)
	return f
}

// parse reads a spec, with the files that it includes and the keys that all kinds share.
func (files Files) parse(source *diag.Source, d *diag.List) *File {
	f := files.parseKeys(source, d)
	if f == nil {
		return nil
	}
	f.readPart(d)
	if f.Part {
		f.Record.Nothing = true
		return f
	}
	f.readIncludes(d)
	root := f.Root
	description, _ := root.Get("description").AsText("the description", d)
	f.Description = strings.TrimSpace(description.String())
	f.Golden, _ = root.Get("golden").AsText("the golden folder", d)
	f.Require = root.Get("require").AsTexts("require", d)
	f.LineEnds = readLineEnds(root, d)
	f.Steps = readLimits(root.Get("limits"), d, "programs")
	f.Programs = readCount(root.Get("limits").Get("programs"), "the number of programs", d)
	for _, key := range []string{"same-language", "same-meaning"} {
		for _, path := range root.Get(key).AsTexts(key, d) {
			f.Peers = append(f.Peers, Peer{Path: path, Results: key == "same-meaning"})
		}
	}
	f.readExpect(d)
	f.readRecord(d)
	f.readExamples(d)
	return f
}

func (f *File) readVersion(d *diag.List) bool {
	n := f.Root.Get("version")
	if version := readCount(n, "the version", d); version > Version {
		d.Errorf(n.Pos, diag.NewerVersion, "this spec has format version %d, but this langspec reads only up to version %d; upgrade langspec", version, Version)
		return false
	}
	return true
}

func (f *File) readKind(d *diag.List) bool {
	n := f.Root.Get("langspec")
	if n == nil {
		d.Errorf(f.Root.Pos, diag.MissingKey, "a spec needs the key 'langspec', with its kind: %s", diag.Join(Kinds, "or"))
		return false
	}
	kind, ok := readChoice(n, "the kind of a spec", Kinds, d)
	f.Kind = kind
	f.Pos = n.Pos
	return ok
}

// checkKeys reports unknown keys. A misspelt one is then read as what was
// meant, so that its absence is not reported as well.
func (f *File) checkKeys(d *diag.List) {
	keys := Keys(f.Kind)
	for i, p := range f.Root.Pairs {
		key := p.Key.String()
		if slices.Contains(keys, key) {
			continue
		}
		if owner := slices.IndexFunc(Kinds, func(k Kind) bool { return slices.Contains(Keys(k), key) }); owner >= 0 {
			d.Errorf(p.Key.Pos(), diag.UnknownKey, "the key %q belongs to a spec of kind %s, but this one is of kind %s", key, Kinds[owner], f.Kind)
			continue
		}
		meant := diag.Nearest(key, keys)
		d.Errorf(p.Key.Pos(), diag.UnknownKey, "a spec of kind %s has no key %q; its keys are %s", f.Kind, key, diag.Join(keys, "and")).Suggestion = meant
		if meant != "" && f.Root.Get(meant) == nil {
			var b diag.TextBuilder
			b.Add(meant, p.Key.Pos())
			f.Root.Pairs[i].Key = b.Text()
		}
	}
}

// readExpect reads the codes that the check is meant to raise. They may be a list
// of codes, a mapping from codes to counts, or a list with items of both forms.
func (f *File) readExpect(d *diag.List) {
	n := f.Root.Get("expect")
	items := []*Node{n}
	if n == nil || n.Shape != Mapping {
		items = n.AsList("expect", d)
	}
	for _, item := range items {
		for _, p := range item.Pairs {
			if count := readCount(p.Value, "the count of "+p.Key.String(), d); count > 0 {
				f.Expect = append(f.Expect, Expectation{diag.Code(p.Key.String()), int(count), p.Key.Pos()})
			}
		}
		if item.Shape == Mapping {
			continue
		}
		code, ok := item.AsText("a code", d)
		if slices.Contains([]Verdict{Accept, Reject, Error}, Verdict(code.String())) {
			d.Errorf(item.Pos, diag.BadValue, "at the top of a spec, expect lists diagnostic codes; a verdict belongs in an example, as in name: {input: ..., expect: %s}", code)
		} else if ok {
			f.Expect = append(f.Expect, Expectation{Code: diag.Code(code.String()), Pos: item.Pos})
		}
	}
}

// readRecord reads what golden files are to hold. The default is the result
// for the kinds that give one, and the tree for the others, unless they have a source.
func (f *File) readRecord(d *diag.List) {
	n := f.Root.Get("record")
	if n == nil {
		f.Record.Result = f.Kind.givesResults()
		f.Record.Tree = !f.Kind.givesResults() && f.Root.Get("source") == nil
	}
	items := n.AsList("record", d)
	for _, item := range items {
		part, _ := readChoice(item, "what is recorded", []string{"result", "tree", "trace", "reason", "nothing"}, d)
		switch part {
		case "result":
			f.Record.Result = true
		case "tree":
			f.Record.Tree = true
		case "trace":
			f.Record.Trace = true
		case "reason":
			f.Record.Reason = true
		case "nothing":
			f.Record.Nothing = true
			if len(items) > 1 {
				d.Errorf(item.Pos, diag.BadValue, "record: nothing means that there are no golden files, so it cannot be listed with other parts")
			}
		}
	}
}

// givesResults reports whether specs of this kind give programs a meaning, and not only a verdict.
func (k Kind) givesResults() bool { return k == AttributeGrammar || k == VDL }

func readLimits(n *Node, d *diag.List, otherKeys ...string) int64 {
	n.OnlyKeys("limits", d, append([]string{"steps"}, otherKeys...)...)
	return readCount(n.Get("steps"), "the number of steps", d)
}

// readCount returns a positive whole number, or 0 if there is none.
func readCount(n *Node, what string, d *diag.List) int64 {
	if n == nil {
		return 0
	}
	text := strings.ReplaceAll(n.Text.String(), "_", "")
	count, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		// 1.0 and 1e6 are whole numbers too.
		f, floatErr := strconv.ParseFloat(text, 64)
		if floatErr == nil && f == math.Trunc(f) && f >= 1 && f < 1e18 {
			count, err = int64(f), nil
		}
	}
	if err != nil || count < 1 {
		d.Errorf(n.Pos, diag.BadValue, "%s must be a whole number from 1 up, of at most 18 digits", what)
		return 0
	}
	return count
}

func readChoice[S ~string](n *Node, what string, choices []S, d *diag.List) (S, bool) {
	text, ok := n.AsText(what, d)
	if !ok {
		return "", false
	}
	word := TidyAll(text).Trim().String()
	if slices.Contains(choices, S(word)) {
		return S(word), true
	}
	d.Errorf(n.Pos, diag.BadValue, "%s must be %s, not %q", what, diag.Join(choices, "or"), word).Suggestion = diag.Nearest(word, choices)
	return "", false
}
