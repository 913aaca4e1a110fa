package xref

import (
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// This file looks for what automata cannot see: that a variable takes one value
// throughout, and that a value which embeds itself is well nested.

// maxEliminations bounds the rounds of mayBeSolved. Each removes a variable, and rules have few.
const maxEliminations = 16

// mayBeSolved tries to refute a system of equations by eliminating variables.
// "where a is b" and "where A is A" give a = A and b = A; the first is put into
// the second, and b = a has no solution.
func (l *Linker) mayBeSolved(pieces []Equation) bool {
	for range maxEliminations {
		if slices.ContainsFunc(pieces, l.isRefuted) {
			return false
		}
		defining, s := findDefinition(pieces)
		if s == nil {
			break
		}
		var rest []Equation
		for i, piece := range pieces {
			changed := Equation{s.Apply(piece.Left), s.Apply(piece.Right)}
			switch {
			case i == defining:
			case slices.Equal(piece.Left, changed.Left) && slices.Equal(piece.Right, changed.Right):
				rest = append(rest, piece)
			default:
				smaller, ok := l.Cut(changed)
				if !ok {
					return false
				}
				rest = append(rest, smaller...)
			}
		}
		pieces = rest
	}
	return true
}

// findDefinition finds a piece X = n, where X is not in n but is in another piece.
// It prefers one in which n is only marks. The substitution is nil if there is none.
func findDefinition(pieces []Equation) (at int, s hyper.Substitution) {
	for i, piece := range pieces {
		for _, e := range [2]Equation{piece.swapped(), piece} {
			x, single := e.Left.Single()
			if !single || e.Right.Count(x.Var) > 0 || occurrences(pieces, x.Var) == 1 {
				continue
			}
			if _, ground := e.Right.Ground(); ground {
				return i, hyper.Substitution{x.Var: e.Right}
			}
			if s == nil {
				at = i
				s = hyper.Substitution{x.Var: e.Right}
			}
		}
	}
	return at, s
}

func occurrences(pieces []Equation, v hyper.Var) (count int) {
	for _, piece := range pieces {
		count += piece.Left.Count(v) + piece.Right.Count(v)
	}
	return count
}

// isRefuted reports whether one equation is proved to have no solution: by the
// metarules themselves if a side is known, or by the lengths of its sides.
func (l *Linker) isRefuted(e Equation) bool {
	if l.HasDerived(e.Left) || l.HasDerived(e.Right) || l.Exhausted() {
		return false
	}
	for _, e := range [2]Equation{e, e.swapped()} {
		marks, ground := e.Left.Ground()
		if ground && l.isNoValue(marks, e.Right) || l.isAlwaysShorter(e.Left, e.Right) {
			return true
		}
	}
	return failsGCDTest(e)
}

// isNoValue reports whether some marks are proved to be no value of a hypernotion.
func (l *Linker) isNoValue(marks string, n hyper.Notion) (proved bool) {
	limit.Catch(func() { proved = l.countMatches(n, marks, 1) == 0 })
	return proved
}

// countMatches counts, up to most, the ways in which some marks are a hypernotion.
func (l *Linker) countMatches(n hyper.Notion, marks string, most int) (count int) {
	l.store.Match(n, l.store.Of(marks), make([]rope.Value, n.Width()), false, func() bool {
		count++
		return count < most
	})
	return count
}

// isAlwaysShorter reports whether a has fewer marks than b, whatever the values:
// b has each variable at least as often, and is longer when all are at their shortest.
func (l *Linker) isAlwaysShorter(a, b hyper.Notion) bool {
	for _, it := range a {
		if it.IsVar() && a.Count(it.Var) > b.Count(it.Var) {
			return false
		}
	}
	shortestA, _ := l.Lengths(a)
	shortestB, _ := l.Lengths(b)
	return shortestA < shortestB
}

// failsGCDTest reads an equation as a linear Diophantine one in the lengths of
// its variables. That has no solution unless the greatest common divisor of the
// coefficients divides the constant: "N N = M M i" asks for 2n - 2m = 1.
func failsGCDTest(e Equation) bool {
	divisor := 0
	for _, it := range slices.Concat(e.Left, e.Right) {
		if it.IsVar() {
			divisor = gcd(divisor, e.Left.Count(it.Var)-e.Right.Count(it.Var))
		}
	}
	constant := e.Left.MarkBytes() - e.Right.MarkBytes()
	if divisor == 0 {
		return constant != 0
	}
	return constant%divisor != 0
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
