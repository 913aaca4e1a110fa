package engine

import (
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
)

// View is one table, listing or graph about a spec.
type View struct {
	Name    string
	Summary string
	// Build fails, saying why, if the view does not apply to this spec, or
	// with a *limit.Error.
	Build func(ViewOptions) ([]Section, error)
}

// Refusal is why a view does not apply, with the places in the spec that stand in its way.
type Refusal struct {
	Message string
	Reason  []diag.Detail
}

func (r *Refusal) Error() string { return r.Message }

// ViewOptions chooses among the forms of a view.
type ViewOptions struct {
	Work   limit.Work
	Method Method // empty for the view's default
}

// Method is a parsing method, named as its property is.
type Method string

// The parsing methods.
const (
	LL1   Method = "ll1"
	LR0   Method = "lr0"
	SLR1  Method = "slr1"
	LALR1 Method = "lalr1"
	LR1   Method = "lr1"
)

// Section is a part of a view. Text shows the title, the lines and the table;
// DOT shows the graph. Without a title, the lines are printed exactly as they are.
type Section struct {
	Title string
	Lines []string
	Table *Table
	Graph *Graph
}

// Table is rows of cells under a header.
type Table struct {
	Header []string
	Rows   [][]string
}

// Graph is a directed graph. Labels are plain text, and may hold line breaks.
type Graph struct {
	Nodes []Vertex
	Edges []Edge
}

// Vertex is a node of a graph.
type Vertex struct {
	Label  string
	Marked bool // drawn with a double border: a final state, say
}

// Edge joins two nodes by their indexes.
type Edge struct {
	From, To int
	Label    string
	Dashed   bool
}
