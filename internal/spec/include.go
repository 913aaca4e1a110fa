package spec

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
)

// A layer is one of the files that make up a definition.
type layer struct {
	*File
	own *Node // its keys as it writes them, whatever it includes
	// below has the files that it includes, directly or not. What it defines replaces what they do.
	below map[*layer]bool
}

// An includer follows the key include from one spec, depth first.
type includer struct {
	top  *File
	d    *diag.List
	seen map[string]*layer // by identity; nil for a file that could not be taken
	open []*layer          // the chain of files that leads to the one in hand
}

// readIncludes takes in the definitions of the files that a spec includes, so
// that Root holds them as if they were written in one file. Each file counts
// once, however many ways lead to it.
func (f *File) readIncludes(d *diag.List) {
	if f.Root.Get("include").IsEmpty() {
		return
	}
	in := includer{top: f, d: d, seen: map[string]*layer{}}
	in.visit(f)
	f.Root = f.mergeLayers(d)
}

// visit adds a file to the layers, after all that it includes.
func (in *includer) visit(f *File) *layer {
	l := &layer{File: f, own: f.Root, below: map[*layer]bool{}}
	in.seen[f.Files.identity(f.Path)] = l
	in.open = append(in.open, l)
	mistakesBefore := len(*in.d)
	paths := f.Root.Get("include").AsTexts("include", in.d)
	if len(*in.d) > mistakesBefore {
		in.top.Incomplete = true
	}
	for _, path := range paths {
		included := in.take(path)
		if included == nil {
			in.top.Incomplete = true
			continue
		}
		l.below[included] = true
		for deeper := range included.below {
			l.below[deeper] = true
		}
	}
	in.open = in.open[:len(in.open)-1]
	in.top.layers = append(in.top.layers, l)
	return l
}

// take returns the layer of an included file, or reports why there is none.
func (in *includer) take(written diag.Text) *layer {
	if written.Len() == 0 {
		in.d.Errorf(written.Pos(), diag.BadValue, "an item of include must be the path of a spec")
		return nil
	}
	path := in.top.Locate(written)
	identity := in.top.Files.identity(path)
	if l, seen := in.seen[identity]; seen {
		if start := slices.Index(in.open, l); start >= 0 {
			in.reportCycle(written, in.open[start:])
			return nil
		}
		return l
	}
	in.seen[identity] = nil

	source, err := in.top.Files.ReadText(path, in.d)
	if err != nil {
		in.d.Errorf(written.Pos(), diag.BadReference, "%v; the path is relative to this spec", err)
	}
	if source == nil {
		return nil
	}
	f := in.top.Files.parseKeys(source, in.d)
	if f == nil {
		return nil
	}
	if f.Kind != in.top.Kind {
		in.d.Errorf(written.Pos(), diag.BadReference, "%s is of kind %s, but a spec of kind %s can include only its own kind", path, f.Kind, in.top.Kind)
		return nil
	}
	f.readPart(in.d)
	return in.visit(f)
}

func (in *includer) reportCycle(written diag.Text, cycle []*layer) {
	var paths []string
	for _, l := range cycle {
		paths = append(paths, l.Path)
	}
	paths = append(paths, cycle[0].Path)
	in.d.Errorf(written.Pos(), diag.BadReference, "include goes round in a cycle: %s", strings.Join(paths, " -> "))
}

// readPart reads the key part. A part is never tested, so keys about testing would be skipped in silence.
func (f *File) readPart(d *diag.List) {
	answer, _ := readChoice(f.Root.Get("part"), "part", []string{"true", "false"}, d)
	f.Part = answer == "true"
	if !f.Part {
		return
	}
	for _, p := range f.Root.Pairs {
		if slices.Contains(testingKeys, p.Key.String()) && !p.Value.IsEmpty() {
			d.Warnf(p.Key.Pos(), diag.UnusedPart, "%s has no effect in a part, which is never tested by itself; move it to a spec that includes this file", p.Key)
		}
	}
}

// Sources returns the files of the definition: the included ones, each after
// those that it includes, and last the spec's own.
func (f *File) Sources() []*diag.Source {
	if f.layers == nil {
		return []*diag.Source{f.Source}
	}
	var sources []*diag.Source
	for _, l := range f.layers {
		sources = append(sources, l.Source)
	}
	return sources
}

// Sections returns the value of a key in each file that has it, in the order of Sources.
func (f *File) Sections(key string) []*Node {
	roots := []*Node{f.Root}
	if f.layers != nil {
		roots = nil
		for _, l := range f.layers {
			roots = append(roots, l.own)
		}
	}
	var sections []*Node
	for _, root := range roots {
		if section := root.Get(key); section != nil {
			sections = append(sections, section)
		}
	}
	return sections
}

// layerAt returns the file that holds a position.
func (f *File) layerAt(pos diag.Pos) *layer {
	for _, l := range f.layers {
		if l.Path == pos.File() {
			return l
		}
	}
	return nil
}
