package generate

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/spec"
)

// ProgramName is the file name in positions within a program that was tried.
const ProgramName = "program"

// Trial is a program with what each spec says of it. The outcomes have
// verdicts, causes, results and the rules used, but may lack messages.
type Trial struct {
	Text     string
	Size     int // in tokens
	Outcomes []engine.Outcome
	// Example is the name of the example that it is, if any.
	Example string
	// Given, if not nil, is the example whose values of "given" it runs with.
	Given *spec.Example
	// NearMiss reports that it is one change away from a program that some spec does not reject.
	NearMiss bool
	// Clean reports that the first spec accepts it, and that it ends as a program
	// that merely shows a value does: it reports no error in its result.
	Clean bool

	steps []int64 // for each spec, the limit that it sets on this example
}

// Shorter orders trials by size, and then by text.
func Shorter(a, b *Trial) int {
	return cmp.Or(cmp.Compare(a.Size, b.Size), cmp.Compare(len(a.Text), len(b.Text)), strings.Compare(a.Text, b.Text))
}

// Program returns what the specs are run on.
func (t *Trial) Program() engine.Program {
	program := engine.Program{Text: diag.NewText(ProgramName, t.Text)}
	if t.Given != nil {
		program.Given = t.Given.Given
	}
	return program
}

// InLanguage reports whether some spec is known not to reject the program.
func (t *Trial) InLanguage() bool { return slices.ContainsFunc(t.Outcomes, engine.Outcome.Admits) }

// Undecided reports whether some spec reached a limit.
func (t *Trial) Undecided() bool {
	return slices.ContainsFunc(t.Outcomes, func(o engine.Outcome) bool { return o.Verdict == spec.Unknown })
}

// specimen is a trial as the search keeps it, to make other programs from.
type specimen struct {
	*Trial
	// cost says how good a specimen it is: its size, and more if it is rejected or does not end well.
	cost int
	// isHeavy reports that it needs more steps than a changed program gets at first, so it is no use changing it.
	isHeavy bool
	names   int // how many of its tokens are names
	// readings has, for each source, the program's tree. Few programs are ever read.
	readings []func() *reading

	// These change, but only between rounds.
	kept     bool
	trims    int       // the bursts that were spent on shortening it
	looked   bool      // its names and phrases have been shown
	observed *specimen // the same with all that could be shown in it, or nil
}

// reading is a program as one source parses it.
type reading struct {
	outline     // nil if the source does not derive the program
	productions bitset
	traits      []trait // sorted
}

// newSpecimen wraps a trial. Its trees come from the real parsers, since
// precedence may give a text another tree than the one that it was written from.
func (s *Search) newSpecimen(t *Trial) *specimen {
	p := &specimen{Trial: t, readings: make([]func() *reading, len(s.sources))}
	for i, g := range s.sources {
		p.readings[i] = sync.OnceValue(func() *reading { return g.newReading(g.parse(t.Text)) })
	}
	return p
}

func (p *specimen) read(g *source) *reading { return p.readings[g.index]() }

func (g *source) newReading(root *phrase) *reading {
	r := &reading{productions: newBitset(len(g.Productions))}
	if root == nil {
		return r
	}
	r.outline = newOutline(root)
	for _, s := range r.outline {
		if s.isNode() {
			r.productions.add(s.production)
		}
	}
	r.traits = g.traits(root)
	slices.Sort(r.traits)
	return r
}
