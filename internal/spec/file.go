// Package spec reads spec files: it decodes them, turns their YAML into nodes
// with exact positions, and reads the keys that every kind of spec shares. The
// keys of one formalism are left, as nodes, to that formalism.
package spec

import "github.com/langspec/langspec/internal/diag"

// Kind is the value of the langspec key.
type Kind string

// The kinds of spec.
const (
	WGrammar         Kind = "w-grammar"
	AttributeGrammar Kind = "attribute-grammar"
	VDL              Kind = "vdl"
	Grammar          Kind = "grammar"
)

// Verdict is what a spec says of a program.
type Verdict string

// The verdicts. All but Unknown are proved.
const (
	Accept  Verdict = "accept"  // in the language
	Reject  Verdict = "reject"  // not in the language
	Error   Verdict = "error"   // in the language, but giving it a meaning failed
	Unknown Verdict = "unknown" // a limit was reached
)

// File is a spec whose shared keys have been read, and whose other top-level
// keys are known to belong to its kind.
type File struct {
	Path        string
	Source      *diag.Source
	Kind        Kind
	Pos         diag.Pos // of the kind: the place for a finding about the whole spec
	Root        *Node
	Description string
	Examples    []Example
	Require     []diag.Text // names of properties
	Expect      []Expectation
	Peers       []Peer
	Record      Record
	Steps       int64     // 0 if left out
	Programs    int64     // that a comparison with a peer tries; 0 if left out
	Golden      diag.Text // empty if left out
	LineEnds    LineEnds  // 0 if the spec leaves it open

	// Restart, if not empty, is the symbol that programs are phrases of, in place of the spec's own start.
	Restart diag.Text

	// Files is where the spec was read from, and where the files that it names are.
	Files Files
	// Part is set for a file that is only meant to be included. Nothing else of it is read.
	Part bool
	// Incomplete is set if an included file could not be taken, so that Root lacks its definitions.
	Incomplete bool

	layers []*layer // nil unless it includes other files
	// Bare marks the spec that stands for a grammar file which is named in place of one. Source is that file.
	Bare bool

	// Mutate is nil, except in a copy that is made for mutation testing.
	Mutate Mutator

	traps []trap
}

// Expectation is a diagnostic code that a spec is meant to raise.
type Expectation struct {
	Code  diag.Code
	Count int // 0 for any number above none
	Pos   diag.Pos
}

// Peer is an entry of same-language or same-meaning.
type Peer struct {
	Path    diag.Text
	Results bool // same-meaning
}

// Record says what golden files hold beside the verdict.
type Record struct {
	Result, Tree, Trace bool
	Reason              bool // the errors of a program that is not accepted, and its partial result
	Nothing             bool // the spec has no golden files at all
}
