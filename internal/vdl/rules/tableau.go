package rules

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
	"github.com/langspec/langspec/internal/vdl/predicate"
)

// formula is a guard as a proposition: a connective with its parts, or an atom.
// An "and" of nothing is true, and an "or" of nothing is false.
type formula struct {
	connective string // "and", "or", "not", or empty for an atom
	parts      []*formula
	atom       atom
}

func truthValue(truth bool) *formula {
	if truth {
		return &formula{connective: "and"}
	}
	return &formula{connective: "or"}
}

func negation(f *formula) *formula { return &formula{connective: "not", parts: []*formula{f}} }

// atom applies a predicate to one expression, or compares it with a constant.
type atom struct {
	subject   string               // the spelling of the expression
	predicate *predicate.Predicate // or nil
	relation  string               // "=", "<", "<=", ">" or ">="
	constant  value.Value
}

// literal is an atom that is assumed to be true, or to be false.
type literal struct {
	*atom
	truth bool
}

// goal is a list of formulas, each of which is to have a given truth.
type goal struct {
	formula *formula
	truth   bool
	rest    *goal
}

// tableau proves that formulas contradict each other, by the method of analytic
// tableaux: it takes them apart into literals, branching at each choice, and
// closes a branch when no value can satisfy its literals about one subject.
//
// For example, the third of these guards can never be the first to be true:
//
//	is-int(t) and t > 0
//	is-string(t)
//	t = 3 or t = "a"
//
// Its branch t = 3 closes because 3 makes the first guard true, and its branch
// t = "a" because of the second. Subjects are taken to be unrelated, so some
// contradictions are missed, but none is claimed falsely.
type tableau struct {
	budget  *limit.Budget
	matcher *predicate.Matcher
	branch  map[string][]literal // by subject
}

func newTableau(budget *limit.Budget) *tableau {
	return &tableau{budget: budget, matcher: predicate.NewMatcher(budget)}
}

// shadowing reports whether a guard can be true only when an earlier one is.
// If so, it returns the indexes of earlier guards that are enough for that, none of which can be spared.
func (t *tableau) shadowing(guard *formula, earlier []*formula) (culprits []int, dead bool) {
	culprits = make([]int, len(earlier))
	for i := range culprits {
		culprits[i] = i
	}
	if !t.excludes(guard, earlier, culprits) {
		return nil, false
	}
	// Drop the latest first, so that the blame falls on the earliest.
	for i := len(culprits) - 1; i >= 0; i-- {
		fewer := slices.Concat(culprits[:i], culprits[i+1:])
		if t.excludes(guard, earlier, fewer) {
			culprits = fewer
		}
	}
	return culprits, true
}

// excludes reports whether a guard cannot be true while the chosen ones of the earlier guards are false.
func (t *tableau) excludes(guard *formula, earlier []*formula, chosen []int) bool {
	t.budget.Charge(int64(len(chosen)))
	var goals *goal
	for _, i := range slices.Backward(chosen) {
		goals = &goal{earlier[i], false, goals}
	}
	t.branch = map[string][]literal{}
	return !t.satisfiable(&goal{guard, true, goals})
}

// satisfiable reports whether the branch in hand may stay open once some goals are added. It leaves the branch as it was.
func (t *tableau) satisfiable(goals *goal) bool {
	if goals == nil {
		return true
	}
	t.budget.Charge(1)
	f, truth, rest := goals.formula, goals.truth, goals.rest
	switch {
	case f.connective == "":
		subject := f.atom.subject
		before := t.branch[subject]
		t.branch[subject] = append(before, literal{&f.atom, truth})
		open := t.consistent(t.branch[subject]) && t.satisfiable(rest)
		t.branch[subject] = before
		return open
	case f.connective == "not":
		return t.satisfiable(&goal{f.parts[0], !truth, rest})
	case (f.connective == "and") == truth:
		// A true "and", or a false "or": every part has that truth.
		for _, part := range slices.Backward(f.parts) {
			rest = &goal{part, truth, rest}
		}
		return t.satisfiable(rest)
	}
	// A true "or", or a false "and": one part is enough.
	return slices.ContainsFunc(f.parts, func(part *formula) bool { return t.satisfiable(&goal{part, truth, rest}) })
}

// consistent reports whether some value may satisfy all the literals, which have one subject.
func (t *tableau) consistent(literals []literal) bool {
	// If a literal says subject = constant, the others can be tried on that constant.
	// Where that literal is the first, all but the newest were tried when they were added.
	if first := literals[0]; first.truth && first.relation == "=" {
		return t.admits(literals[len(literals)-1], first.constant)
	}
	t.budget.Charge(int64(len(literals)))
	for _, known := range literals {
		if known.truth && known.relation == "=" {
			return t.admitAll(literals, known.constant)
		}
	}
	return t.predicatesAgree(literals) && t.boundsAgree(literals)
}

func (t *tableau) admitAll(literals []literal, v value.Value) bool {
	t.budget.Charge(int64(len(literals)))
	return !slices.ContainsFunc(literals, func(l literal) bool { return !t.admits(l, v) })
}

// admits reports whether a value may satisfy a literal. Order is known only among numbers.
func (t *tableau) admits(l literal, v value.Value) bool {
	switch {
	case l.predicate != nil:
		return t.matcher.Holds(l.predicate, v) == l.truth
	case l.relation == "=":
		return value.Equal(v, l.constant) == l.truth
	case v.Kind() != value.NumberKind || l.constant.Kind() != value.NumberKind:
		return true
	}
	order := value.Compare(v, l.constant)
	holds := order < 0 && l.relation[0] == '<' || order > 0 && l.relation[0] == '>' || order == 0 && strings.HasSuffix(l.relation, "=")
	return holds == l.truth
}

// predicatesAgree reports whether each predicate that is to hold has a value that the false literals do not rule out.
func (t *tableau) predicatesAgree(literals []literal) bool {
	var ruledOut predicate.Union
	for _, l := range literals {
		if !l.truth && l.predicate != nil {
			ruledOut.Predicates = append(ruledOut.Predicates, l.predicate)
		} else if !l.truth && l.relation == "=" {
			ruledOut.Constants = append(ruledOut.Constants, l.constant)
		}
	}
	isCovered := func(l literal) bool { return l.truth && l.predicate != nil && t.matcher.Covers(ruledOut, l.predicate) }
	return !ruledOut.CoversEverything() && !slices.ContainsFunc(literals, isCovered)
}

// boundsAgree reports whether some number lies within all the bounds, such as "> 3" and "not > 5".
// If there is one, then so is a bound itself, a point halfway between two, or a point beyond them all.
func (t *tableau) boundsAgree(literals []literal) bool {
	bounds := slices.DeleteFunc(slices.Clone(literals), func(l literal) bool {
		return l.predicate != nil || l.relation == "=" || l.constant.Kind() != value.NumberKind
	})
	// Only a comparison that is true shows that the subject has a place in the order of numbers.
	if !slices.ContainsFunc(bounds, func(l literal) bool { return l.truth }) {
		return true
	}
	var points []value.Value
	for _, l := range bounds {
		points = append(points, l.constant)
	}
	slices.SortFunc(points, value.Compare)
	one, two := value.Int(1), value.Int(2)
	candidates := append(slices.Clone(points), value.Sub(points[0], one), value.Add(points[len(points)-1], one))
	for i := 1; i < len(points); i++ {
		candidates = append(candidates, value.Quo(value.Add(points[i-1], points[i]), two))
	}
	return slices.ContainsFunc(candidates, func(v value.Value) bool { return t.admitAll(bounds, v) })
}
