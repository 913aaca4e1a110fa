package reference

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"sort"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
)

// Build makes the page of a spec that is free of errors. It runs the examples, to
// see which rules they use, and fails only if the work is stopped.
func Build(s *engine.Spec, work limit.Work) (*Page, *limit.Error) {
	b := &builder{anchors: map[string]int{}, places: map[string][]place{}, rules: map[diag.Pos]*Passage{}, uses: map[[2]*Entry]bool{}}
	specs := []*engine.Spec{s}
	if s.Translator() != nil {
		specs = append(specs, s.Translator())
	}
	page := &Page{}
	for _, s := range specs {
		page.Chapters = append(page.Chapters, b.chapter(s, work))
	}
	for _, places := range b.places {
		slices.SortStableFunc(places, func(a, b place) int { return diag.Compare(a.Pos, b.Pos) })
	}
	// Only when every entry has its place can names be linked to them.
	for _, link := range b.pending {
		link()
	}
	// A passage may show what several files add up to, so their order matters.
	for _, file := range slices.Sorted(maps.Keys(b.places)) {
		isSpec := slices.ContainsFunc(s.Sources(), func(source *diag.Source) bool { return source.Name == file })
		readComments(b.places[file], isSpec)
	}
	b.addExamples(page, specs, work)
	return page, work.Stopped()
}

// builder has what the chapters of a page share.
type builder struct {
	anchors map[string]int        // how often each has been asked for
	places  map[string][]place    // by file; in the end, in order
	rules   map[diag.Pos]*Passage // those of syntax
	pending []func()              // what must wait for all places
	uses    map[[2]*Entry]bool    // the user and the used
	// isMadeUp is set while a key is added that no file has, such as the start symbol of a yacc file.
	isMadeUp bool
}

// A place is a stretch of a file that the page shows.
type place struct {
	diag.Pos
	passage *Passage
	prose   *Prose // takes the comments about a place that has no passage, such as the key of a section
}

// addPlace notes a stretch that a passage shows.
func (b *builder) addPlace(pos diag.Pos, p *Passage) { b.add(place{Pos: pos, passage: p}) }

func (b *builder) add(p place) {
	if p.Pos != (diag.Pos{}) && !b.isMadeUp {
		b.places[p.File()] = append(b.places[p.File()], p)
	}
}

// passageAt returns the passage that shows a position, or nil.
func (b *builder) passageAt(pos diag.Pos) *Passage {
	if p := b.rules[pos]; p != nil {
		return p
	}
	places := b.places[pos.File()]
	after := sort.Search(len(places), func(i int) bool { return diag.Compare(places[i].Pos, pos) > 0 })
	if after == 0 {
		return nil
	}
	p := places[after-1]
	from, _ := pos.Offsets()
	_, end := p.Offsets()
	if from > end {
		return nil
	}
	return p.passage
}

// anchor returns a new anchor that resembles a name.
func (b *builder) anchor(name string) string {
	isForeign := func(r rune) bool { return !('a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9') }
	anchor := strings.Join(strings.FieldsFunc(name, isForeign), "-")
	b.anchors[anchor]++
	if count := b.anchors[anchor]; count > 1 || anchor == "" {
		anchor += fmt.Sprint("_", count)
	}
	return anchor
}

// noteUse notes that an entry mentions another.
func (b *builder) noteUse(user, used *Entry) {
	if user != used && !b.uses[[2]*Entry{user, used}] {
		b.uses[[2]*Entry{user, used}] = true
		used.UsedBy = append(used.UsedBy, user)
	}
}

// A chapterBuilder adds the parts of one spec.
type chapterBuilder struct {
	*builder
	*Chapter
	spec    *engine.Spec
	outline engine.Outline
	names   map[string][]*name // what expressions and patterns can mention

	ruleLines map[line]bool     // those on which a condition or a case of an instruction starts
	leftSides map[diag.Pos]bool // those that have a place
}

// chapter has a section for each key of a spec that defines something, in the order written.
func (b *builder) chapter(s *engine.Spec, work limit.Work) *Chapter {
	c := &chapterBuilder{builder: b, spec: s, names: map[string][]*name{}, ruleLines: map[line]bool{}, leftSides: map[diag.Pos]bool{}}
	for _, rule := range s.Definition.Rules() {
		if rule.Kind == engine.Condition || rule.Kind == engine.Case {
			c.ruleLines[lineOf(rule.Pos)] = true
		}
	}
	c.Chapter = &Chapter{Name: filepath.Base(s.Path), Kind: s.File.Kind}
	if outliner, ok := s.Definition.(engine.Outliner); ok {
		c.outline = outliner.Outline(work)
	}
	if description := s.File.Root.Get("description"); description != nil {
		c.Prose = paragraphs(descriptionLines(description))
		b.add(place{Pos: description.Text.Pos(), prose: &c.Prose})
	}
	for _, pair := range cmp.Or(c.outline.Keys, s.File.Root).Pairs {
		c.addKey(pair)
	}
	c.Sections = slices.DeleteFunc(c.Sections, func(s *Section) bool { return len(s.Entries) == 0 })
	return c.Chapter
}

// section returns the section with a title, which is new if the chapter has none yet.
func (c *chapterBuilder) section(title string) *Section {
	for _, s := range c.Sections {
		if s.Title == title {
			return s
		}
	}
	s := &Section{Title: title, Anchor: c.anchor("section " + title)}
	c.Sections = append(c.Sections, s)
	return s
}

// addEntry adds an entry for a name that is defined at a position.
func (c *chapterBuilder) addEntry(s *Section, name string, pos diag.Pos) *Entry {
	e := &Entry{Name: name, Anchor: c.anchor(name), Heading: Code{{Text: name}}}
	if file := pos.File(); file != "" && file != cmp.Or(s.lastFile, c.spec.Path) {
		e.File = filepath.Base(file)
		s.lastFile = file
	}
	s.Entries = append(s.Entries, e)
	return e
}

// addPassage adds an empty passage to an entry.
func (e *Entry) addPassage() *Passage {
	p := &Passage{entry: e}
	e.Passages = append(e.Passages, p)
	return p
}
