// Package probe lets a caller see inside a definition while it runs a program,
// and change the definition in one place.
//
// A definition is compiled a second time for this, so ordinary runs pay nothing.
// That compilation fills a [Table] with sites: the expressions, tests and
// instruction cases of the spec. Each site has its mutants, which are small
// changes of its text. They are all compiled in beside the original, and a
// switch chooses one for a run (this is known as a mutant schema).
//
// A [Run] holds that switch, and records what the sites did.
package probe

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/value"
)

// SiteID is an index into [Table.Sites].
type SiteID int32

// MutantID is an index into [Table.Mutants].
type MutantID int32

// NoSite and NoMutant stand for none.
const (
	NoSite   SiteID   = -1
	NoMutant MutantID = -1
)

// Table lists what can be watched and changed in one definition. It does not
// change once that is compiled.
type Table struct {
	Sites       []Site
	Mutants     []Mutant
	Branches    []Branch
	Comparisons []Comparison
	// Constants has the strings and numbers that the expressions mention.
	Constants []value.Value

	inMachine bool
	rule      uint64         // of the sites that are being added
	keys      map[uint64]int // how many sites have had each rule and text
}

// Site is a part of a definition that a run can reach.
type Site struct {
	// Key is a hash of the site's text and its rule. A site that two versions
	// of a spec have in common has one key, wherever it stands in the file.
	Key uint64
	// Rule is a hash of the name of the function, production or case that it lies in.
	Rule uint64
	// IsTest marks a simple test. Its features are 0 for false and 1 for true.
	IsTest bool
	// InMachine marks the sites of a VDL machine, which runs only once a program is known not to be rejected.
	InMachine bool
}

// Mutant is a change of a definition in one place.
type Mutant struct {
	Pos      diag.Pos
	Old, New string // in the spec's own notation, on one line; New is empty if Old is left out
	Site     SiteID // a run that does not reach this is not affected
	// Speculative marks a change that makes sense only for values of some kind,
	// such as "x + 1" for "x". Expressions have no declared types, so it is worth
	// a reader's attention only once it is among some run's [Run.Infected].
	Speculative bool
}

// Change says what a mutant does, as in "a - b => (b - a)".
func (m Mutant) Change() string {
	if m.New == "" {
		return m.Old + " => nothing"
	}
	return m.Old + " => " + m.New
}

// Branch is a part of an expression that may go unevaluated: an arm of a
// choice, or the right operand of "and" or "or".
type Branch struct {
	Pos  diag.Pos
	Text string
	Site SiteID
}

// Comparison is a test of two values, or a look-up of the left one in the right one.
type Comparison struct {
	Site        SiteID
	Left, Right Operand
}

// Operand is the value of a site or, if that is NoSite, a constant.
type Operand struct {
	Site     SiteID
	Constant value.Value
}

// EnterRule names the function, production or case whose sites are added next.
func (t *Table) EnterRule(name string) { t.rule = Hash(name) }

// EnterMachine says that all further sites are those of a VDL machine.
func (t *Table) EnterMachine() { t.inMachine = true }

// AddSite adds a site with the given text.
func (t *Table) AddSite(text string) SiteID {
	if t.keys == nil {
		t.keys = map[uint64]int{}
	}
	key := value.Mix(t.rule, Hash(text))
	t.keys[key]++
	t.Sites = append(t.Sites, Site{Key: value.Mix(key, uint64(t.keys[key])), Rule: t.rule, InMachine: t.inMachine})
	return SiteID(len(t.Sites) - 1)
}

// AddTest adds the site of a simple test.
func (t *Table) AddTest(text string) SiteID {
	id := t.AddSite("test " + text)
	t.Sites[id].IsTest = true
	return id
}

// AddMutant adds a mutant. Those of one site must be added in a row.
func (t *Table) AddMutant(m Mutant) MutantID {
	t.Mutants = append(t.Mutants, m)
	return MutantID(len(t.Mutants) - 1)
}

// Hash is FNV-1a, which is the same on every machine.
func Hash(text string) uint64 {
	const offset, prime = 14695981039346656037, 1099511628211
	hash := uint64(offset)
	for i := range len(text) {
		hash = (hash ^ uint64(text[i])) * prime
	}
	return hash
}
