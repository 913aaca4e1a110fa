// Package kinds is the table of the formalisms. Every spec is opened through it.
package kinds

import (
	"io/fs"

	"github.com/langspec/langspec/internal/attrgram"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/parsing"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/vdl"
	"github.com/langspec/langspec/internal/wgrammar"
)

var loaders = engine.Loaders{
	spec.AttributeGrammar: attrgram.Load,
	spec.Grammar:          parsing.Load,
	spec.VDL:              vdl.Load,
	spec.WGrammar:         wgrammar.Load,
}

// Open loads a spec of any kind. The error is for a file that cannot be read;
// every other mistake comes out of the spec's Check method.
func Open(path string) (*engine.Spec, error) { return loaders.Open(spec.Files{}, path) }

// OpenFS is Open for a spec that lies, with all the files that it names, in a file system.
func OpenFS(fsys fs.FS, name string) (*engine.Spec, error) {
	return loaders.Open(spec.Files{FS: fsys}, name)
}

// Parse is Open for a source that has been read.
func Parse(source *diag.Source) *engine.Spec { return loaders.Parse(source) }
