package vdl

import "github.com/langspec/langspec/internal/engine"

// MemoiseAtOnce makes the runs of a machine memoise their steps from the first.
func MemoiseAtOnce(d engine.Definition) { d.(*definition).machine.WarmUp = 0 }
