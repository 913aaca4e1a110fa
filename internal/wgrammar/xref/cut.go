package xref

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// Equation is a word equation: it says that two hypernotions of one scope stand for the same marks.
type Equation struct{ Left, Right hyper.Notion }

func (e Equation) swapped() Equation { return Equation{e.Right, e.Left} }

// Cut divides an equation wherever every solution divides it, and leaves out
// the pieces that always hold. It reports false if there is no solution; it
// may report true although there is none.
func (l *Linker) Cut(e Equation) (pieces []Equation, ok bool) {
	left, right, ok := cancelEnds(e.Left, e.Right)
	if !ok || len(left)+len(right) == 0 {
		return nil, ok
	}
	uncut := []Equation{{left, right}}
	x, leftIsVariable := left.Single()
	y, rightIsVariable := right.Single()
	if leftIsVariable && rightIsVariable && x.Meta == y.Meta {
		return uncut, true
	}
	g := l.intersect(left, right)
	switch {
	case g == nil:
		return uncut, true
	case g.final == source:
		return nil, false
	}
	return g.pieces(), true
}

// MayContain reports whether some value of n may have a value of infix in it.
// The variables of the two are independent.
func (l *Linker) MayContain(n, infix hyper.Notion) bool {
	const key = "anything"
	if l.derived[key] == nil {
		l.derived[key] = l.derive(0, anything()) // it never leaves this method, so its base is not used
	}
	padding := hyper.Notion{{Meta: l.derived[key].meta}}
	g := l.intersect(n, slices.Concat(padding, infix, padding))
	return g == nil || g.final != source
}

// endsDiffer reports whether two hypernotions start, or end, with marks that disagree.
func endsDiffer(a, b hyper.Notion) bool {
	if len(a) == 0 || len(b) == 0 {
		return false
	}
	// A variable has no marks, and so agrees with anything.
	x, y := a[len(a)-1].Marks, b[len(b)-1].Marks
	if !strings.HasSuffix(x, y) && !strings.HasSuffix(y, x) {
		return true
	}
	x, y = a[0].Marks, b[0].Marks
	return !strings.HasPrefix(x, y) && !strings.HasPrefix(y, x)
}

// cancelEnds removes the marks and variables that two hypernotions both start
// or end with. It reports false if that brings different marks face to face.
func cancelEnds(a, b hyper.Notion) (_, _ hyper.Notion, ok bool) {
	a, b = slices.Clone(a), slices.Clone(b)
	for len(a) > 0 && len(b) > 0 {
		if endsDiffer(a, b) {
			return nil, nil, false
		}
		i, j := len(a)-1, len(b)-1
		leading := min(len(a[0].Marks), len(b[0].Marks))
		trailing := min(len(a[i].Marks), len(b[j].Marks))
		switch {
		case leading > 0 || a[0] == b[0]:
			a = withMarks(a, 0, a[0].Marks[leading:])
			b = withMarks(b, 0, b[0].Marks[leading:])
		case trailing > 0 || a[i] == b[j]:
			a = withMarks(a, i, a[i].Marks[:len(a[i].Marks)-trailing])
			b = withMarks(b, j, b[j].Marks[:len(b[j].Marks)-trailing])
		default:
			return a, b, true
		}
	}
	return a, b, true
}

// withMarks gives item i other marks. With none, the item is deleted, as a variable always is.
func withMarks(n hyper.Notion, i int, marks string) hyper.Notion {
	if marks == "" {
		return slices.Delete(n, i, i+1)
	}
	n[i].Marks = marks
	return n
}

// An alignment says which atoms of two sides read a byte together in some
// solution. Its lists have one more entry than there are atoms, for the end.
type alignment struct {
	// For each left atom, its first and last partner on the right.
	firstPartner, lastPartner []int32
	// By side, whether an atom has any partner. One without is a variable that must be empty.
	reads [2][]bool
}

func (g *product) align() alignment {
	lefts, rights := len(g.sides[leftSide].atoms), len(g.sides[rightSide].atoms)
	al := alignment{
		firstPartner: slices.Repeat([]int32{int32(rights)}, lefts+1),
		lastPartner:  slices.Repeat([]int32{-1}, lefts+1),
		reads:        [2][]bool{make([]bool, lefts+1), make([]bool, rights+1)},
	}
	for _, arc := range g.trim(g.arcs) {
		a, b := g.nodes[arc.to][leftSide].atom, g.nodes[arc.to][rightSide].atom
		al.firstPartner[a] = min(al.firstPartner[a], b)
		al.lastPartner[a] = max(al.lastPartner[a], b)
		al.reads[leftSide][a] = true
		al.reads[rightSide][b] = true
	}
	return al
}

// pieces cuts the equation of a product. It can be cut before a left atom if all
// partners of the atoms before that come before all partners of the rest.
//
// Take N x M = A B x C, where x is in no value. The partners are
//
//	N: A B    x: x    M: C
//
// so there is a cut on each side of the x. The piece x = x has no variable and is
// dropped, which leaves N = A B and M = C.
func (g *product) pieces() []Equation {
	left, right := &g.sides[leftSide], &g.sides[rightSide]
	al := g.align()

	// A variable that must be empty is a piece by itself.
	var pieces []Equation
	for a := len(left.atoms) - 1; a >= 0; a-- {
		if !al.reads[leftSide][a] {
			pieces = append(pieces, Equation{Left: left.notion(a, a+1, nil)})
		}
	}
	for b := range right.atoms {
		if !al.reads[rightSide][b] {
			pieces = append(pieces, Equation{Right: right.notion(b, b+1, nil)})
		}
	}

	// firstOfRest[a] is the first partner of any atom from a on.
	firstOfRest := al.firstPartner
	for a := len(left.atoms) - 1; a >= 0; a-- {
		firstOfRest[a] = min(firstOfRest[a], firstOfRest[a+1])
	}
	leftFrom, rightFrom := 0, 0 // the last cut
	lastSoFar := int32(-1)      // the last partner of any atom before a
	for a, b := range firstOfRest {
		if b > lastSoFar {
			piece := Equation{left.notion(leftFrom, a, al.reads[leftSide]), right.notion(rightFrom, int(b), al.reads[rightSide])}
			if piece.Left.Width()+piece.Right.Width() > 0 {
				pieces = append(pieces, piece)
			}
			leftFrom, rightFrom = a, int(b)
		}
		lastSoFar = max(lastSoFar, al.lastPartner[a])
	}
	return pieces
}
