package hyper

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/spec"
)

// mostLetters is how many single marks a metarule may list before it counts as
// an alphabet. Nobody wants an example for each letter of one.
const mostLetters = 4

// mutate offers the changes of a grammar to a mutator, which may be nil, and makes the one that it accepts:
//
//   - an alternative of a metarule or of a hyper-rule is left out;
//   - a member is left out, which for a predicate means that it always holds;
//   - one occurrence of a metanotion gets another number, so that consistent
//     substitution does not tie it to the earlier ones.
func (g *Grammar) mutate(accepts spec.Mutator) {
	if accepts == nil || g.mutateMetarules(accepts) {
		return
	}
	for _, rule := range g.Rules {
		if g.mutateRule(rule, accepts) {
			g.renumber()
			return
		}
	}
}

func (g *Grammar) mutateMetarules(accepts spec.Mutator) bool {
	for i := range g.Metanotions {
		m := &g.Metanotions[i]
		if len(m.Alternatives) < 2 || isAlphabet(m) {
			continue
		}
		for k, written := range m.Sources {
			if accepts(spec.Mutation{Pos: written.Pos, Old: m.Name + " :: " + cmp.Or(written.Text, emptyName) + "."}) {
				m.Sources = slices.Delete(m.Sources, k, k+1)
				m.Alternatives = slices.Delete(m.Alternatives, k, k+1)
				m.Worded = slices.Delete(m.Worded, k, k+1)
				return true
			}
		}
	}
	return false
}

func isAlphabet(m *Metanotion) bool {
	letters := 0
	for _, n := range m.Alternatives {
		if marks, ok := n.Ground(); ok && len([]rune(marks)) == 1 {
			letters++
		}
	}
	return letters > mostLetters
}

// mutateRule offers the changes of one hyper-rule, and reports whether one was made.
func (g *Grammar) mutateRule(rule *Rule, accepts spec.Mutator) bool {
	inLeft := map[Var]bool{}
	if g.untie(rule, &rule.Left, inLeft, accepts) {
		return true
	}
	for i, a := range rule.Alternatives {
		inAlternative := func(m spec.Mutation) bool {
			m.Rule = a.Pos
			return accepts(m)
		}
		if inAlternative(spec.Mutation{Pos: a.Pos, Old: a.String()}) {
			rule.Alternatives = slices.Delete(rule.Alternatives, i, i+1)
			return true
		}
		seen := maps.Clone(inLeft)
		for k, member := range a.Members {
			if inAlternative(spec.Mutation{Pos: member.Pos, Old: member.Text, New: emptyName}) {
				a.Members = slices.Delete(a.Members, k, k+1)
				return true
			}
			if g.untie(rule, &member.Written, seen, inAlternative) {
				return true
			}
		}
	}
	return false
}

// untie offers to make a new variable of each occurrence in w of one that has been seen. It adds to those.
func (g *Grammar) untie(rule *Rule, w *Written, seen map[Var]bool, accepts spec.Mutator) bool {
	inNotion := variableIndexes(w.Notion)
	for occurrence, at := range variableIndexes(w.Words) {
		v := w.Words[at].Var
		if !seen[v] {
			seen[v] = true
			continue
		}
		vars := append(slices.Clone(rule.Vars), g.freshVariable(rule, w.Words[at].Meta))
		fresh := Var(len(vars) - 1)
		words := slices.Clone(w.Words)
		words[at].Var = fresh
		text := spellWords(words, vars)
		if accepts(spec.Mutation{Pos: w.Places[occurrence], Old: w.Text, New: text}) {
			rule.Vars = vars
			w.Words = words
			w.Text = text
			w.Notion[inNotion[occurrence]].Var = fresh
			return true
		}
	}
	return false
}

func variableIndexes(items []Item) (indexes []int) {
	for i, it := range items {
		if it.IsVar() {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// freshVariable numbers a metanotion as no variable of the rule, and no other metanotion, is called.
func (g *Grammar) freshVariable(rule *Rule, m Meta) Variable {
	for number := 1; ; number++ {
		name := g.Metanotions[m].Name + strconv.Itoa(number)
		isVariable := slices.ContainsFunc(rule.Vars, func(v Variable) bool { return v.Name == name })
		if !isVariable && !slices.ContainsFunc(g.Metanotions, func(other Metanotion) bool { return other.Name == name }) {
			return Variable{Name: name, Meta: m}
		}
	}
}

// spellWords writes a hypernotion of a rule with the given variables.
func spellWords(words Words, vars []Variable) string {
	var texts []string
	for _, it := range words {
		if it.IsVar() {
			texts = append(texts, vars[it.Var].Name)
		} else {
			texts = append(texts, it.Marks)
		}
	}
	return strings.Join(texts, " ")
}

// renumber gives the rules, alternatives, members and variables the numbers that reading the changed grammar would.
func (g *Grammar) renumber() {
	g.Rules = slices.DeleteFunc(g.Rules, func(rule *Rule) bool { return len(rule.Alternatives) == 0 })
	g.Alternatives = nil
	g.Members = nil
	if g.Start != nil {
		g.Members = slices.Clone(g.Start.Alternatives[0].Members)
	}
	for i, rule := range g.Rules {
		rule.Index = i
		notions := []*Written{&rule.Left}
		for _, a := range rule.Alternatives {
			a.Index = len(g.Alternatives)
			g.Alternatives = append(g.Alternatives, a)
			for _, member := range a.Members {
				member.Index = len(g.Members)
				g.Members = append(g.Members, member)
				notions = append(notions, &member.Written)
			}
		}
		rule.Vars = renumberVariables(notions, rule.Vars)
	}
}

// renumberVariables numbers the variables of some hypernotions in the order in which they occur, and returns them.
func renumberVariables(notions []*Written, old []Variable) (vars []Variable) {
	numbers := map[Var]Var{}
	for _, w := range notions {
		for _, items := range [][]Item{w.Notion, w.Words} {
			for _, at := range variableIndexes(items) {
				v := items[at].Var
				if _, known := numbers[v]; !known {
					numbers[v] = Var(len(vars))
					vars = append(vars, old[v])
				}
				items[at].Var = numbers[v]
			}
		}
	}
	return vars
}
