// Package api has what the four public packages for one kind of spec share.
package api

import (
	"fmt"

	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/specs"
)

// Load reads a spec, and refuses one of another kind. A file that is too broken
// to have a kind is taken, so that its check can say what is wrong.
func Load(path string, kind spec.Kind) (*specs.Spec, error) {
	s, err := specs.Load(path)
	if err != nil {
		return nil, err
	}
	if s.Kind() != "" && s.Kind() != string(kind) {
		return nil, fmt.Errorf("%s is of kind %s, not %s", path, s.Kind(), kind)
	}
	return s, nil
}
