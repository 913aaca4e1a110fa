// Package specs loads specs of any kind, checks them and runs programs by them.
//
//	spec, err := specs.Load("binary.yaml")
//	report := spec.Check(ctx)
//	outcome, err := spec.Run(ctx, "1101.01")
//
// The packages wgrammar, attrgram, vdl and parsing each load one kind of spec,
// and give the types of this package under their own names. Package
// golden/goldentest runs a folder of specs under "go test".
//
// The folders below this package are the bundled library of specs. Only the
// small ones that [Starter] returns are embedded.
package specs

import (
	"io/fs"
	"sync/atomic"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/kinds"
)

// Spec is a loaded spec. It may be used from several goroutines at once.
type Spec struct {
	spec *engine.Spec
	// blocking has the errors that keep programs from running, once a search for them has finished.
	blocking *atomic.Pointer[diag.List]
}

// Load reads a spec of any kind. It fails only if the file cannot be read:
// mistakes in the spec come out of [Spec.Check].
func Load(path string) (*Spec, error) {
	return wrap(kinds.Open(path))
}

// LoadFS is [Load] for a file system such as an [embed.FS]. The files that the
// spec names, such as its translator, are read from there too.
func LoadFS(fsys fs.FS, name string) (*Spec, error) {
	return wrap(kinds.OpenFS(fsys, name))
}

func wrap(s *engine.Spec, err error) (*Spec, error) {
	if err != nil {
		return nil, err
	}
	return &Spec{spec: s, blocking: new(atomic.Pointer[diag.List])}, nil
}

// Kind returns the value of the spec's langspec key: "w-grammar",
// "attribute-grammar", "vdl" or "grammar". It is empty if the file is too
// broken to have one.
func (s *Spec) Kind() string {
	if s.spec.File == nil {
		return ""
	}
	return string(s.spec.File.Kind)
}
