package depend

import (
	"github.com/langspec/langspec/internal/engine"
)

// Class is a class of grammars, by the name of its property.
type Class struct {
	Name string
	Test func(*Analysis) Answer
}

// Classes lists them from the widest.
var Classes = []Class{
	{"well-defined", func(a *Analysis) Answer { answer, _ := a.WellDefined(); return answer }},
	{"absolutely-noncircular", (*Analysis).AbsolutelyNoncircular},
	{"symbolwise-noncircular", (*Analysis).SymbolwiseNoncircular},
	{"partitioned", func(a *Analysis) Answer { answer, _ := a.Partitioned(); return answer }},
	{"ordered", (*Analysis).Ordered},
	{"l-attributed", (*Analysis).LAttributed},
	{"s-attributed", (*Analysis).SAttributed},
}

// Strategy is a way to go over a tree in passes, by the name of its figure.
type Strategy struct {
	Name   string
	Sweeps []Sweep
}

// Strategies lists them.
var Strategies = []Strategy{
	{"passes", []Sweep{LeftToRight}},
	{"alternating-passes", []Sweep{LeftToRight, RightToLeft}},
}

// Property returns the answer under a name.
func (a Answer) Property(name string) engine.Property {
	return engine.Property{Name: name, Truth: a.Truth, Reason: a.Reason}
}
