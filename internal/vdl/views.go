package vdl

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/vdl/rules"
)

func (d *definition) Views() []engine.View {
	return []engine.View{{
		Name:    "instructions",
		Summary: "which instruction expands to which, and what each may read and write",
		Build: func(engine.ViewOptions) ([]engine.Section, error) {
			return []engine.Section{d.instructions()}, nil
		},
	}}
}

// instructions shows the expansions. A dashed edge leads to a tree that is
// stored, as in s-c, and a double border marks the first state's instructions.
func (d *definition) instructions() engine.Section {
	own := slices.DeleteFunc(slices.Clone(d.machine.Instructions), func(in *rules.Instruction) bool { return in.BuiltIn })
	drawing := &engine.Graph{}
	vertex := map[*rules.Instruction]int{}
	for i, in := range own {
		vertex[in] = i
		starts := slices.ContainsFunc(d.machine.Start, func(use rules.Use) bool { return use.Instruction == in })
		drawing.Nodes = append(drawing.Nodes, engine.Vertex{Label: in.Head, Marked: starts})
	}

	table := &engine.Table{Header: []string{"instruction", "expands to", "stores", "may read", "may write"}}
	for i, in := range own {
		var expandsTo, stores []string
		for _, use := range in.Uses {
			if use.Instruction.BuiltIn {
				continue
			}
			if use.Stored {
				stores = append(stores, use.Instruction.Name)
			} else {
				expandsTo = append(expandsTo, use.Instruction.Name)
			}
			drawing.Edges = append(drawing.Edges, engine.Edge{From: i, To: vertex[use.Instruction], Dashed: use.Stored})
		}
		reads, writes := d.machine.Touched(in.Reach)
		row := []string{in.Head}
		for _, cell := range [][]string{expandsTo, stores, reads, writes} {
			row = append(row, strings.Join(cell, ", "))
		}
		table.Rows = append(table.Rows, row)
	}
	return engine.Section{Title: "instructions", Table: table, Graph: drawing}
}
