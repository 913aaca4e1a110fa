package attrgram

import (
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
)

// Outline implements [engine.Outliner].
func (d *definition) Outline(limit.Work) engine.Outline { return d.Concrete.Outline() }
