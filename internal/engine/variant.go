package engine

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// Variant defines a spec again after a change to its file, and to that of its
// translator. The change gets a shallow copy of each. The spec must be free of
// Errors, and the result is nil if the variant is not.
func (s *Spec) Variant(change func(*spec.File), work limit.Work) *Spec {
	variant := &Spec{Path: s.Path, File: new(*s.File), loaders: s.loaders, restarts: newRestarts()}
	change(variant.File)
	if s.translator != nil {
		variant.translator = s.translator.Variant(change, work)
		if variant.translator == nil {
			return nil
		}
	}
	openTranslator := func(diag.Text, spec.Kind, *diag.List) Definition { return variant.translator.Definition }
	load := s.loaders[s.File.Kind]
	definition, failure := guard(variant, work, func() Definition { return load(variant.File, openTranslator) })
	variant.Definition = definition
	if failure != nil || len(variant.Errors(work)) > 0 {
		return nil
	}
	return variant
}
