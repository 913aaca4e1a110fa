package engine

import (
	"os"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// Lexical is a Definition that has tokens of its own.
type Lexical interface {
	// NeedsCR reports whether some token cannot be matched without a carriage return.
	NeedsCR() bool
}

// LineEnds says how this spec's programs are read from files and standard
// input: as its own key says, else as its translator reads them, else as its
// tokens require.
func (s *Spec) LineEnds() spec.LineEnds {
	if s.File != nil && s.File.LineEnds != 0 {
		return s.File.LineEnds
	}
	if s.translator != nil {
		return s.translator.LineEnds()
	}
	if lexical, ok := s.Definition.(Lexical); ok && lexical.NeedsCR() {
		return spec.KeptCR
	}
	return spec.AnyLineEnds
}

// ReadProgram reads a program file. The error is for a file that cannot be
// read; one that is too large or not Unicode is reported to d, and gives nil.
func (s *Spec) ReadProgram(path string, d *diag.List) (*diag.Source, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return s.LineEnds().Read(path, f, d)
}
