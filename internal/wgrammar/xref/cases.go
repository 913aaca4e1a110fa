package xref

import (
	"fmt"
	"slices"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// maxCases bounds the case analysis of one equation. A predicate joins a few
// others by "and", and the word may also hide in a few of its variables.
const maxCases = 64

// NoSegments tells Cases not to cut inside a value.
const NoSegments hyper.Var = -1

// Cases lists what the wanted variables on the right of an equation can stand
// for, where no cut settles it. Every solution is an instance of one of the cases.
// So "a and b and c = THING1 and THING2" has two:
//
//	THING1 = a          THING2 = b and c
//	THING1 = a and b    THING2 = c
//
// A boundary may also fall inside a variable on the left, as the "or" does in a
// MODE that holds the word "short". The two halves are then segments: new
// variables over derived domains, numbered from fresh.
//
// Where the analysis fails, there is one case, which is nil and says nothing. It
// fails at a limit, and where segments are needed but fresh is NoSegments. The
// caller may change the list, but not the substitutions in it.
func (l *Linker) Cases(e Equation, wanted func(hyper.Item) bool, fresh hyper.Var) []hyper.Substitution {
	c := caseAnalysis{Linker: l, variables: delimitedAtoms(e, wanted), fresh: fresh}
	if len(c.variables) == 0 {
		return []hyper.Substitution{nil}
	}
	question := caseQuestion{e.Left.Key(), e.Right.Key(), fmt.Sprint(c.variables), fresh}
	if cases, known := l.cases[question]; known && l.reusesCases {
		return slices.Clone(cases)
	}
	c.g = l.intersect(e.Left, e.Right)
	complete := false
	if c.g != nil {
		limit.Catch(func() { complete = c.split(c.g.trim(c.g.arcs)) })
	}
	if !complete {
		c.cases = []hyper.Substitution{nil}
	}
	if !l.Exhausted() {
		l.cases[question] = slices.Clone(c.cases)
	}
	return c.cases
}

// A caseQuestion is the arguments of Cases, as a key.
type caseQuestion struct {
	left, right, variables string
	fresh                  hyper.Var
}

// ReuseCases lets Cases give earlier answers again, at no charge. It is off at
// first, because what a search proves within its budget decides which findings are errors.
func (l *Linker) ReuseCases() { l.reusesCases = true }

// delimitedAtoms returns the wanted variables of the right side that are worth a
// case analysis, as indices of atoms. Between two variables the boundary could be
// anywhere, and cases would tell nothing, unless the left side is only marks.
func delimitedAtoms(e Equation, wanted func(hyper.Item) bool) (atoms []int32) {
	_, ground := e.Left.Ground()
	isVariable := func(i int) bool { return 0 <= i && i < len(e.Right) && e.Right[i].IsVar() }
	atom := 0
	for i, it := range e.Right {
		if it.IsVar() && wanted(it) && (ground || !isVariable(i-1) && !isVariable(i+1)) {
			atoms = append(atoms, int32(atom))
		}
		atom += max(len(it.Marks), 1)
	}
	return atoms
}

// A caseAnalysis divides the paths of a product. In its methods, boundary i is
// the point before atom i of the right side, and a set of arcs stands for the paths made of them.
type caseAnalysis struct {
	*Linker
	g         *product
	variables []int32   // the atoms of the right side whose values are wanted
	fresh     hyper.Var // the number of the next segment
	cases     []hyper.Substitution
}

// split divides some paths until each boundary of the variables falls in one
// atom of the left side, and adds a case for each part. It reports false if it gave up.
func (c *caseAnalysis) split(arcs []arc) bool {
	if len(c.cases) == maxCases {
		return false
	}
	c.budget.Charge(int64(len(arcs)))
	needsSegment := func(v int32) bool { return c.cutDomain(arcs, v) != nil || c.cutDomain(arcs, v+1) != nil }
	if c.fresh == NoSegments && slices.ContainsFunc(c.variables, needsSegment) {
		return false
	}
	// Divide the paths at the first boundary that can still fall in several atoms.
	for _, v := range c.variables {
		for _, boundary := range [2]int32{v, v + 1} {
			if atoms, _ := c.leftAt(arcs, boundary); len(atoms) != 1 {
				return c.splitAt(arcs, boundary, atoms)
			}
		}
	}
	// The paths agree on every boundary, so they are one case.
	s := hyper.Substitution{}
	for _, v := range c.variables {
		s[c.g.sides[rightSide].atoms[v].Var] = c.valueOf(arcs, v)
	}
	c.cases = append(c.cases, s)
	return true
}

// splitAt goes on with the paths on which a boundary falls in each of some atoms in turn.
func (c *caseAnalysis) splitAt(arcs []arc, boundary int32, atoms []int32) bool {
	for _, atom := range atoms {
		fallsElsewhere := func(a arc) bool { return c.crosses(a, boundary) && c.g.nodes[a.to][leftSide].atom != atom }
		kept := slices.DeleteFunc(slices.Clone(arcs), fallsElsewhere)
		if !c.split(c.g.trim(kept)) {
			return false
		}
	}
	return true
}

func (c *caseAnalysis) crosses(a arc, boundary int32) bool {
	return c.g.nodes[a.from][rightSide].atom < boundary && boundary <= c.g.nodes[a.to][rightSide].atom
}

// leftAt returns the atoms and the states that the left side can be in at a boundary.
func (c *caseAnalysis) leftAt(arcs []arc, boundary int32) (atoms, states []int32) {
	for _, a := range arcs {
		if c.crosses(a, boundary) {
			at := c.g.nodes[a.to][leftSide]
			atoms = append(atoms, at.atom)
			states = append(states, at.state)
		}
	}
	slices.Sort(atoms)
	slices.Sort(states)
	return slices.Compact(atoms), slices.Compact(states)
}

// cutDomain returns the domain of the left variable inside which a boundary can fall, or nil.
func (c *caseAnalysis) cutDomain(arcs []arc, boundary int32) *domain {
	for _, a := range arcs {
		before, after := c.g.nodes[a.from][leftSide].atom, c.g.nodes[a.to][leftSide].atom
		if before == after && c.crosses(a, boundary) {
			return c.g.sides[leftSide].atoms[after].domain
		}
	}
	return nil
}

// valueOf returns the part of the left side that a right atom reads: whole atoms,
// perhaps with the end of a variable before them and the start of one after them.
func (c *caseAnalysis) valueOf(arcs []arc, atom int32) (n hyper.Notion) {
	firstAtoms, firstStates := c.leftAt(arcs, atom)
	lastAtoms, lastStates := c.leftAt(arcs, atom+1)
	from, to := int(firstAtoms[0]), int(lastAtoms[0]) // split has left one of each
	startsIn, endsIn := c.cutDomain(arcs, atom), c.cutDomain(arcs, atom+1)
	if from == to {
		// Both boundaries fall at one atom: the value is empty, or lies within one variable.
		if endsIn == nil {
			return nil
		}
		return hyper.Notion{c.segment(endsIn, firstStates, lastStates)}
	}
	if startsIn != nil {
		n = append(n, c.segment(startsIn, firstStates, startsIn.finalStates()))
		from++
	}
	n = append(n, c.g.sides[leftSide].notion(from, to, nil)...)
	if endsIn != nil {
		n = append(n, c.segment(endsIn, endsIn.starts, lastStates))
	}
	return n
}

func (d *domain) finalStates() (states []int32) {
	for state, accepts := range d.accepting {
		if accepts {
			states = append(states, int32(state))
		}
	}
	return states
}

// segment returns a new variable for what a domain reads from some states to others.
func (c *caseAnalysis) segment(whole *domain, starts, ends []int32) hyper.Item {
	key := fmt.Sprintf("%p %v %v", whole.dfa, starts, ends)
	d, known := c.derived[key]
	if !known {
		d = c.derive(whole.base, whole.dfa)
		d.starts = starts
		d.accepting = make([]bool, len(whole.accepting))
		for _, state := range ends {
			d.accepting[state] = true
		}
		c.derived[key] = d
	}
	variable := hyper.Item{Var: c.fresh, Meta: d.meta}
	c.fresh++
	return variable
}
