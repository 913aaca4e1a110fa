package concrete

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// A productionMutator offers the changes of productions to a [spec.Mutator], and
// makes the one that it accepts. Each method reports whether that has happened.
//
//	E -> E '+' T | T     an alternative is left out, of a rule or of a group
//	'(' E ')'            an item is left out
//	'(' E ')'            E becomes T, if E -> T is its only chain production
//	X?                   becomes X
//	X*, X+               a bound is moved: X+ or X? for X*, and X* or X for X+
//	%x30-39              a class loses a range, or a range its first or last character
type productionMutator struct {
	*reader
	rule diag.Pos // of the production in hand
	// chains has, for each nonterminal, those that are a whole right side of it.
	chains map[string][]string
}

// mutate changes the drafts in one place, if the spec is being mutated.
func (r *reader) mutate() {
	if r.file.Mutate == nil {
		return
	}
	m := productionMutator{reader: r, chains: r.chains()}
	alternatives := map[string]int{}
	for _, d := range r.drafts {
		alternatives[r.leftName(d)]++
	}
	for i, d := range r.drafts {
		if d.helper {
			continue
		}
		m.rule = d.pos
		// Without its only production a nonterminal would be undefined.
		isDispensable := alternatives[r.leftName(d)] > 1 || len(d.left) > 1
		if isDispensable && m.offer(d.pos, d.String(), "") {
			r.dropDraft(i)
			return
		}
		// To skip a level in a chain production is to leave out the alternatives of that level, which is offered anyway.
		if d.right.Kind != ebnf.Symbol && m.mutateExpr(d.right, nil) {
			return
		}
	}
}

func (r *reader) leftName(d draft) string { return r.resolve(d.left[0].Text) }

func (d draft) String() string {
	var left []string
	for _, e := range d.left {
		left = append(left, e.String())
	}
	return strings.Join(left, " ") + " -> " + d.right.String()
}

// dropDraft leaves a production out. The first left side is the start symbol by
// default, so the next production of the same symbol moves up in place of a first one.
func (r *reader) dropDraft(i int) {
	name := r.leftName(r.drafts[i])
	isSibling := func(d draft) bool { return r.leftName(d) == name && len(d.left) == 1 }
	next := slices.IndexFunc(r.drafts[i+1:], isSibling)
	if slices.IndexFunc(r.drafts, isSibling) == i && next >= 0 {
		r.drafts[i] = r.drafts[i+1+next]
		i += 1 + next
	}
	r.drafts = slices.Delete(r.drafts, i, i+1)
}

// chains lists the chain productions, A -> B, by their left sides.
func (r *reader) chains() map[string][]string {
	isNonterminal := map[string]bool{}
	for _, d := range r.drafts {
		isNonterminal[r.leftName(d)] = true
	}
	chains := map[string][]string{}
	for _, d := range r.drafts {
		if d.right.Kind == ebnf.Symbol && len(d.left) == 1 && isNonterminal[r.resolve(d.right.Text)] {
			chains[r.leftName(d)] = append(chains[r.leftName(d)], r.resolve(d.right.Text))
		}
	}
	return chains
}

func (m productionMutator) offer(pos diag.Pos, old, new string) bool {
	const longest = 200
	return m.file.Mutate(spec.Mutation{Pos: pos, Old: diag.Truncate(old, longest), New: diag.Truncate(new, longest), Rule: m.rule})
}

// mutateExpr offers the changes of an expression and of all its parts. The parent is nil at the top.
func (m productionMutator) mutateExpr(e, parent *ebnf.Expr) bool {
	if e.Meaning != nil {
		return false
	}
	switch e.Kind {
	case ebnf.Symbol:
		return m.takeNextLevel(e, parent)
	case ebnf.Sequence, ebnf.Choice:
		for i, item := range e.Items {
			if len(e.Items) > 1 && m.offer(item.Pos, item.String(), "") {
				e.Items = slices.Delete(e.Items, i, i+1)
				return true
			}
		}
	case ebnf.Class:
		return m.narrowClass(e)
	case ebnf.Option:
		if item := e.Items[0]; m.offer(e.Pos, e.String(), item.String()) {
			*e = *item
			return true
		}
	case ebnf.Repetition:
		if m.moveBound(e) {
			return true
		}
	}
	return slices.ContainsFunc(e.Items, func(item *ebnf.Expr) bool { return m.mutateExpr(item, e) })
}

// takeNextLevel puts B in the place of A, where A -> B is A's only chain
// production: a slip of one level of precedence. The rules of an attribute
// grammar still know the occurrence by its old name.
func (m productionMutator) takeNextLevel(e, parent *ebnf.Expr) bool {
	below := m.chains[m.resolve(e.Text)]
	if len(below) != 1 || !m.offer(e.Pos, e.String(), below[0]) {
		return false
	}
	symbol := &ebnf.Expr{Kind: ebnf.Symbol, Pos: e.Pos, Text: below[0]}
	if m.options.Attributed && (parent == nil || parent.Kind != ebnf.Named) {
		*e = ebnf.Expr{Kind: ebnf.Named, Pos: e.Pos, Text: e.Text, Items: []*ebnf.Expr{symbol}}
	} else {
		*e = *symbol
	}
	return true
}

// moveBound allows a repetition one item more or fewer. In place of no upper bound comes the lowest that makes sense.
func (m productionMutator) moveBound(e *ebnf.Expr) bool {
	type bounds struct{ least, most int64 }
	moved := []bounds{{e.Min + 1, e.Max}, {e.Min - 1, e.Max}, {e.Min, max(e.Min, 1)}}
	if e.Max != ebnf.Unbounded {
		moved = append(moved[:2], bounds{e.Min, e.Max + 1}, bounds{e.Min, e.Max - 1})
	}
	for _, b := range moved {
		makesSense := b.least >= 0 && (e.Max == ebnf.Unbounded || b.most >= max(b.least, 1))
		if makesSense && m.offer(e.Pos, e.String(), m.spellRepetition(e, b.least, b.most)) {
			e.Min = b.least
			e.Max = b.most
			return true
		}
	}
	return false
}

// narrowClass takes a range out of a class that has several, and else one character off either end.
func (m productionMutator) narrowClass(e *ebnf.Expr) bool {
	var narrower [][]ebnf.Range
	for i, r := range e.Ranges {
		switch {
		case len(e.Ranges) > 1:
			narrower = append(narrower, slices.Delete(slices.Clone(e.Ranges), i, i+1))
		case r.First < r.Last:
			narrower = append(narrower, []ebnf.Range{{First: r.First + 1, Last: r.Last}}, []ebnf.Range{{First: r.First, Last: r.Last - 1}})
		}
	}
	for _, ranges := range narrower {
		if m.offer(e.Pos, e.String(), spellClass(e, ranges)) {
			e.Ranges = ranges
			return true
		}
	}
	return false
}

// spellClass writes a class with other ranges, in the notation that it was written in.
func spellClass(e *ebnf.Expr, ranges []ebnf.Range) string {
	switch {
	case len(ranges) == 1 && strings.HasPrefix(e.Spelling, "%"):
		return fmt.Sprintf("%%x%02X-%02X", ranges[0].First, ranges[0].Last)
	case len(ranges) == 1 && !strings.HasPrefix(e.Spelling, "["):
		return fmt.Sprintf("%q … %q", string(ranges[0].First), string(ranges[0].Last))
	}
	return (&ebnf.Expr{Kind: ebnf.Class, Ranges: ranges}).String()
}

// spellRepetition writes a repetition with other bounds, in the notation that it was written in.
func (m productionMutator) spellRepetition(e *ebnf.Expr, least, most int64) string {
	item := e.Items[0]
	repeated := strings.TrimLeft(e.Spelling, "0123456789*#")
	switch {
	case m.options.Attributed && e.Spelling == "": // X{0,1} is not X?, since its attributes are still lists
	case least == 1 && most == 1:
		return item.String()
	case repeated != e.Spelling && !strings.HasPrefix(repeated, "x") || strings.HasPrefix(e.Spelling, "*"): // ABNF, as in 1*4DIGIT
		sign := "*"
		if e.Separator() != nil {
			sign = "#"
		}
		return spellBound(least) + sign + spellBound(most) + repeated
	case strings.HasPrefix(e.Spelling, "{") && most == 1:
		return fmt.Sprintf("[ %s ]", item)
	case strings.HasPrefix(e.Spelling, "{") && least == 1:
		return fmt.Sprintf("%s %s", item, e.Spelling)
	case least == 0 && most == 1:
		return (&ebnf.Expr{Kind: ebnf.Option, Items: e.Items[:1]}).String()
	}
	return (&ebnf.Expr{Kind: ebnf.Repetition, Items: e.Items, Min: least, Max: most}).String()
}

// spellBound writes a bound of ABNF, which leaves out both 0 and none.
func spellBound(n int64) string {
	if n <= 0 {
		return ""
	}
	return strconv.FormatInt(n, 10)
}
