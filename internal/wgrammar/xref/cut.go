package xref

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// Equation says that two hypernotions of one scope stand for the same marks.
type Equation struct{ Left, Right hyper.Notion }

// Cut divides an equation wherever every solution divides it, and leaves out
// the pieces that always hold. It reports false if there is no solution; it
// may report true although there is none.
func (l *Linker) Cut(e Equation) (pieces []Equation, ok bool) {
	left, right, ok := strip(e.Left, e.Right)
	if !ok || len(left)+len(right) == 0 {
		return nil, ok
	}
	x, single := left.Single()
	if y, other := right.Single(); single && other && x.Meta == y.Meta {
		return []Equation{{left, right}}, true
	}
	g := l.product(left, right)
	if g == nil {
		return []Equation{{left, right}}, true
	}
	if g.final == 0 {
		return nil, false
	}
	return g.pieces(), true
}

// clash is the quick test: marks that differ at one of the two ends.
func clash(a, b hyper.Notion) bool {
	if len(a) == 0 || len(b) == 0 {
		return false
	}
	x, y := a[len(a)-1].Marks, b[len(b)-1].Marks
	if !strings.HasSuffix(x, y) && !strings.HasSuffix(y, x) {
		return true
	}
	x, y = a[0].Marks, b[0].Marks
	return !strings.HasPrefix(x, y) && !strings.HasPrefix(y, x)
}

// strip cancels what two hypernotions both start or end with.
func strip(a, b hyper.Notion) (_, _ hyper.Notion, ok bool) {
	a, b = slices.Clone(a), slices.Clone(b)
	for len(a) > 0 && len(b) > 0 {
		if clash(a, b) {
			return nil, nil, false
		}
		i, j := len(a)-1, len(b)-1
		if n := min(len(a[0].Marks), len(b[0].Marks)); n > 0 || a[0] == b[0] {
			a[0].Marks, b[0].Marks = a[0].Marks[n:], b[0].Marks[n:]
			a, b = dropSpent(a, 0), dropSpent(b, 0)
		} else if n := min(len(a[i].Marks), len(b[j].Marks)); n > 0 || a[i] == b[j] {
			a[i].Marks, b[j].Marks = a[i].Marks[:len(a[i].Marks)-n], b[j].Marks[:len(b[j].Marks)-n]
			a, b = dropSpent(a, i), dropSpent(b, j)
		} else {
			break
		}
	}
	return a, b, true
}

func dropSpent(n hyper.Notion, i int) hyper.Notion {
	if n[i].Marks != "" {
		return n
	}
	return slices.Delete(n, i, i+1)
}

// pieces cuts between two atoms of the left side where all before the cut read
// with atoms of the right side that come before all those read after it.
func (g *product) pieces() []Equation {
	left, right := &g.sides[0], &g.sides[1]
	lowest, highest := make([]int32, len(left.atoms)+1), make([]int32, len(left.atoms)+1)
	for a := range lowest {
		lowest[a], highest[a] = int32(len(right.atoms)), -1
	}
	// An atom that reads nothing on any way is a variable that must be empty.
	idle := [2][]bool{slices.Repeat([]bool{true}, len(left.atoms)+1), slices.Repeat([]bool{true}, len(right.atoms)+1)}
	for _, arc := range g.useful(g.arcs) {
		a, b := g.nodes[arc.to][0].atom, g.nodes[arc.to][1].atom
		lowest[a], highest[a], idle[0][a], idle[1][b] = min(lowest[a], b), max(highest[a], b), false, false
	}
	var pieces []Equation
	for a := len(left.atoms) - 1; a >= 0; a-- {
		if lowest[a] = min(lowest[a], lowest[a+1]); idle[0][a] {
			pieces = append(pieces, Equation{Left: left.notion(a, a+1, nil)})
		}
	}
	for b := range right.atoms {
		if idle[1][b] {
			pieces = append(pieces, Equation{Right: right.notion(b, b+1, nil)})
		}
	}
	fromA, fromB, reach := 0, 0, int32(-1)
	for a, b := range lowest {
		if b > reach {
			piece := Equation{left.notion(fromA, a, idle[0]), right.notion(fromB, int(b), idle[1])}
			if fromA, fromB = a, int(b); piece.Left.Width()+piece.Right.Width() > 0 {
				pieces = append(pieces, piece)
			}
		}
		reach = max(reach, highest[a])
	}
	return pieces
}

// maxEliminations bounds the rounds of solvable. Each removes a variable, and rules have few.
const maxEliminations = 16

// solvable looks for what automata cannot see: that a variable takes one value
// throughout, and that a value which embeds itself is well nested.
func (l *Linker) solvable(pieces []Equation) bool {
	for range maxEliminations {
		if slices.ContainsFunc(pieces, l.absurd) {
			return false
		}
		at, s := eliminable(pieces)
		if s == nil {
			break
		}
		var rest []Equation
		for i, p := range pieces {
			if q := (Equation{s.Apply(p.Left), s.Apply(p.Right)}); slices.Equal(p.Left, q.Left) && slices.Equal(p.Right, q.Right) {
				rest = append(rest, p)
			} else if i != at {
				more, ok := l.Cut(q)
				if !ok {
					return false
				}
				rest = append(rest, more...)
			}
		}
		pieces = rest
	}
	return true
}

// eliminable finds a piece that defines a variable of another piece; by marks alone, if there is one.
func eliminable(pieces []Equation) (at int, s hyper.Substitution) {
	for i, p := range pieces {
		for _, e := range [2]Equation{{p.Right, p.Left}, p} {
			x, ok := e.Left.Single()
			uses := 0
			for _, other := range pieces {
				uses += other.Left.Count(x.Var) + other.Right.Count(x.Var)
			}
			if !ok || uses == 1 || e.Right.Count(x.Var) > 0 {
				continue
			}
			if _, ground := e.Right.Ground(); ground {
				return i, hyper.Substitution{x.Var: e.Right}
			}
			if s == nil {
				at, s = i, hyper.Substitution{x.Var: e.Right}
			}
		}
	}
	return at, s
}

func (l *Linker) absurd(e Equation) bool {
	if l.HasSegments(e.Left, e.Right) || l.budget.Err() != nil {
		return false
	}
	for _, e := range [2]Equation{e, {e.Right, e.Left}} {
		if marks, ok := e.Left.Ground(); ok && l.Matches(e.Right, marks, 1) == 0 && l.budget.Err() == nil || l.shorter(e.Left, e.Right) {
			return true
		}
	}
	return outOfStep(e)
}

// outOfStep reports whether no lengths of the variables make two sides equally long, as in "N N = N1 N1 i".
func outOfStep(e Equation) bool {
	divisor, surplus := 0, 0
	for i, side := range [2]hyper.Notion{e.Left, e.Right} {
		for _, it := range side {
			if surplus += (1 - 2*i) * len(it.Marks); it.IsVar() {
				for rest := e.Left.Count(it.Var) - e.Right.Count(it.Var); rest != 0; {
					divisor, rest = rest, divisor%rest
				}
			}
		}
	}
	return divisor == 0 && surplus != 0 || divisor != 0 && surplus%divisor != 0
}

// shorter reports whether a has fewer marks than b, whatever the values.
func (l *Linker) shorter(a, b hyper.Notion) bool {
	surplus, _ := l.Lengths(b)
	for _, it := range a {
		if it.IsVar() && a.Count(it.Var) > b.Count(it.Var) {
			return false
		}
		if surplus -= utf8.RuneCountInString(it.Marks); it.IsVar() {
			surplus -= l.Info[it.Meta].Shortest
		}
	}
	return surplus > 0
}

// Matches counts, up to most, the ways in which some marks are a hypernotion.
func (l *Linker) Matches(n hyper.Notion, marks string, most int) int {
	count := 0
	limit.Catch(func() {
		l.store.Match(n, l.store.Of(marks), make([]rope.Value, n.Width()), false, func() bool {
			count++
			return count < most
		})
	})
	return count
}
