// Package rewrite finds derivations in grammars of types 0 and 1.
//
// Two searches take turns: one rewrites the start symbol towards the sentence,
// and one the sentence, with the rules reversed, towards the start symbol.
// Either proves membership by arriving, and disproves it by running dry.
//
// Steps at separate places commute, so only leftmost derivations are tried: no
// step lies wholly to the left of the one before. A symbol that such a
// derivation has passed, and can never come back to, must already be as in
// the target, which cuts off most of the search.
//
// To run dry, a search must still visit exponentially many forms. So for type 1
// two more take turns with them, which build the set of all the forms of each
// direction as an automaton, and look the target up in it.
package rewrite

import (
	"cmp"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// firstTurn is the steps that a method may take before the next has its turn. Turns then grow.
const firstTurn = 1 << 14

// Rule replaces a string of symbols.
type Rule struct{ Left, Right []cfg.Symbol }

// Step applies a rule at an index of a sentential form.
type Step struct{ Rule, At int }

// System is a grammar prepared for searching. It is safe for concurrent use.
type System struct {
	start             cfg.Symbol
	rules             []Rule
	forward, backward *direction
}

// New prepares a grammar.
func New(start cfg.Symbol, rules []Rule) *System {
	s := &System{start: start, rules: rules}
	var forward, backward []numbered
	for i, recurs := 0, s.startRecurs(); i < len(rules); i++ {
		if r := rules[i]; recurs || !s.erasesStart(r) { // else it serves only the empty sentence
			forward, backward = append(forward, numbered{r, i}), append(backward, numbered{Rule{r.Right, r.Left}, i})
		}
	}
	s.forward, s.backward = newDirection(forward), newDirection(backward)
	return s
}

func (s *System) startRecurs() bool {
	return slices.ContainsFunc(s.rules, func(r Rule) bool { return slices.Contains(r.Right, s.start) })
}

func (s *System) erasesStart(r Rule) bool {
	return len(r.Right) == 0 && len(r.Left) == 1 && r.Left[0] == s.start
}

// Shortening returns the first rule that keeps the grammar from type 1, or -1.
func (s *System) Shortening() int {
	for _, r := range s.forward.rules {
		if len(r.Right) < len(r.Left) {
			return r.number
		}
	}
	return -1
}

// Derive reports whether the start symbol derives a sentence. If the steps are
// wanted, it returns those of some derivation, leftmost first.
func (s *System) Derive(sentence []cfg.Symbol, wantSteps bool, budget *limit.Budget) (steps []Step, found bool, err *limit.Error) {
	if i := slices.IndexFunc(s.rules, s.erasesStart); i >= 0 && len(sentence) == 0 {
		return []Step{{Rule: i}}, true, nil
	}
	if !s.allowsLength(len(sentence)) {
		return nil, false, nil
	}
	start := []cfg.Symbol{s.start}
	// The even places are for going forwards.
	methods := []method{newSearch(s.forward, start, sentence), newSearch(s.backward, sentence, start)}
	if !s.forward.shortens && len(sentence) <= longestClosure {
		methods = append(methods, newClosure(s.forward, start, sentence), newClosure(s.backward, sentence, start))
	}
	for turn := int64(firstTurn); budget.Err() == nil && slices.ContainsFunc(methods, method.hasRoom); turn += turn / 2 {
		for i, m := range methods {
			if !m.hasRoom() || !m.advance(turn, budget) {
				continue
			}
			if !m.reached() || !wantSteps {
				return nil, m.reached(), nil
			}
			if steps, err = m.path(budget); err != nil {
				return nil, false, err
			}
			if i%2 == 0 {
				slices.Reverse(steps)
			}
			return s.leftmost(steps, budget), true, nil
		}
	}
	return nil, false, outOfWork(budget)
}

// A method finds out whether the rules of one direction lead from a form to a target.
type method interface {
	// advance works for about so many steps, and reports whether the answer is known.
	advance(steps int64, budget *limit.Budget) bool
	hasRoom() bool
	reached() bool
	// path returns the steps to a target that was reached, the latest first.
	path(budget *limit.Budget) ([]Step, *limit.Error)
}

// outOfWork names the limit that has stopped a method: the budget, or else its memory.
func outOfWork(budget *limit.Budget) *limit.Error {
	return cmp.Or(budget.Err(), limit.Reached("the memory of a search for a derivation", maxMegabytes, "MB"))
}

// allowsLength reports whether the changes that the rules make to the length of a form can add up to this one.
func (s *System) allowsLength(length int) bool {
	divisor := 0
	for _, r := range s.forward.rules {
		for change := len(r.Right) - len(r.Left); change != 0; {
			divisor, change = change, divisor%change
		}
	}
	return divisor == 0 || (length-1)%divisor == 0
}

// leftmost moves each step before those that lie wholly to its right, so that
// a derivation reads the same whichever search found it. If the budget ends
// first, the steps are a derivation all the same.
func (s *System) leftmost(steps []Step, budget *limit.Budget) []Step {
	for i := 1; i < len(steps); i++ {
		for j := i; j > 0 && budget.Spend(1); j-- {
			earlier, later := steps[j-1], steps[j]
			r := s.rules[later.Rule]
			if later.At+len(r.Left) > earlier.At {
				break
			}
			earlier.At += len(r.Right) - len(r.Left)
			steps[j-1], steps[j] = later, earlier
		}
	}
	return steps
}
