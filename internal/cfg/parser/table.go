package parser

import (
	"math"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/cfg/lr"
	"github.com/langspec/langspec/internal/limit"
)

// maxCells bounds the dense table, at 4 bytes a cell; PostgreSQL's has a quarter. Past it the general parser is used.
const maxCells = 1 << 25

// A cell is 0 for an error, the row of a state to go to, ^production to reduce, or one of these.
const (
	acceptCell   = math.MinInt32
	conflictCell = math.MinInt32 + 1
)

// A table has a row for each state. A row is known by the index of its cell
// for cfg.End, so that adding a symbol of either sign gives that symbol's cell.
type table struct {
	cells  []int32
	start  int32
	states int
	rules  []rule
}

// A rule is what a reduction needs of a production.
type rule struct {
	left   cfg.Symbol
	length int32
}

// newTable returns the table of an automaton, or nil if that would be too large.
func newTable(a *lr.Automaton) *table {
	g := a.Grammar
	width := len(g.Nonterminals) + len(g.Terminals)
	if width*len(a.States) > maxCells {
		return nil
	}
	t := &table{cells: make([]int32, width*len(a.States)), start: int32(len(g.Nonterminals)), states: len(a.States)}
	for _, p := range g.Productions {
		t.rules = append(t.rules, rule{p.Left, int32(len(p.Right))})
	}
	for i, s := range a.States {
		row := int(t.start) + i*width
		for _, move := range s.Transitions {
			cell := t.start + move.To*int32(width)
			if move.To == lr.Accept {
				cell = acceptCell
			}
			t.cells[row+int(move.Symbol)] = cell
		}
		for _, r := range s.Reductions {
			for terminal := range r.Lookahead.All() {
				switch cell := &t.cells[row+int(terminal)]; {
				case r.Refused.Has(terminal):
				case *cell == 0:
					*cell = ^r.Production
				default:
					*cell = conflictCell
				}
			}
		}
	}
	return t
}

// An ending is how a run of the table stopped.
type ending uint8

const (
	accepted ending = iota
	rejected
	undecided // it met a conflict, or would reduce for ever
)

// run is the LR parsing algorithm. It parses into the tree, and returns the token at which it stopped.
func (t *table) run(tree *Tree, budget *limit.Budget) (end ending, at int) {
	// The stack has a state and a child in each entry.
	rows := append(make([]int32, 0, 64), t.start)
	children := make([]int32, 1, 64)
	row := t.start
	tree.empty()
	var watch loopWatch
	for at, token := range tree.Tokens {
		if token.Terminal == lex.Stray {
			return rejected, at
		}
		// Reduce for as long as the table says so.
		cell := t.cells[row+int32(token.Terminal)]
		streak := 0
		for cell < 0 && cell > conflictCell {
			r := t.rules[^cell]
			depth := len(rows) - int(r.length)
			node := tree.add(^cell, children[depth:], at)
			row = t.cells[rows[depth-1]+int32(r.left)]
			rows = append(rows[:depth], row)
			children = append(children[:depth], node)
			streak++
			if streak >= longStreak {
				if watch.loops(streak, depth, row, t.states) {
					return undecided, at
				}
				// Empty phrases can make a streak exponentially long, so its charge cannot wait for its end.
				budget.Charge(1)
				tree.checkSize()
			}
			cell = t.cells[row+int32(token.Terminal)]
		}
		budget.Charge(int64(min(1+streak, longStreak)))
		tree.checkSize()
		switch {
		case cell > 0: // shift
			row = cell
			rows = append(rows, row)
			children = append(children, ^int32(at))
		case cell == acceptCell:
			return accepted, at
		case cell == conflictCell:
			return undecided, at
		default:
			return rejected, at
		}
	}
	panic("the tokens do not end in cfg.End")
}

// longStreak is the number of reductions without a shift after which they are watched.
const longStreak = 256

// A loopWatch proves that reductions go on for ever, as they can once conflicts
// are settled: either the stack comes back to a marked top, or it has grown by
// more entries than there are states, so that one state is on it twice.
type loopWatch struct {
	base  int   // the depth of the stack when the watch began
	depth int   // of the marked top
	row   int32 // likewise
}

// loops is told the stack after each reduction of a streak. As in Brent's cycle
// detection, the mark moves on at each power of two. It also moves when the stack
// has been popped below it, because then it proves nothing.
func (w *loopWatch) loops(streak, depth int, row int32, states int) bool {
	if streak == longStreak {
		*w = loopWatch{base: depth}
	}
	if depth == w.depth && row == w.row || depth > w.base+states {
		return true
	}
	if depth < w.depth || streak&(streak-1) == 0 {
		w.depth = depth
		w.row = row
	}
	return false
}
