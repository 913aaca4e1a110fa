// Package rewrite finds derivations in grammars of types 0 and 1, which it
// treats as string rewriting (semi-Thue) systems.
//
// Two best-first searches take turns: one rewrites the start symbol towards the
// sentence, and one the sentence, with the rules reversed, towards the start symbol.
// Either proves membership by arriving, and disproves it by running out of forms.
//
// Steps at separate places commute, so only leftmost derivations are tried (a
// partial-order reduction): no step lies wholly to the left of the one before. A
// symbol that such a derivation has passed, and can never come back to, must
// already be as in the target, which cuts off most of the search.
//
// To run out, a search must still visit exponentially many forms. So for type 1
// two closures take turns with them. Each builds the set of all the forms of one
// direction as an automaton, and looks the target up in it.
package rewrite

import (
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
	startRecurs := s.startRecurs()
	var forward, backward []numbered
	for i, r := range rules {
		if s.erasesStart(r) && !startRecurs {
			continue // it serves only the empty sentence, which Derive deals with first
		}
		forward = append(forward, numbered{r, i})
		backward = append(backward, numbered{Rule{Left: r.Right, Right: r.Left}, i})
	}
	s.forward = newDirection(forward)
	s.backward = newDirection(backward)
	return s
}

// startRecurs reports whether the start symbol is on a right side.
func (s *System) startRecurs() bool {
	return slices.ContainsFunc(s.rules, func(r Rule) bool { return slices.Contains(r.Right, s.start) })
}

// erasesStart reports whether a rule is S -> ε.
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

// Derive reports whether the start symbol derives a sentence, unless a limit is
// reached. If the steps are wanted, it returns those of some derivation, leftmost first.
func (s *System) Derive(sentence []cfg.Symbol, wantSteps bool, budget *limit.Budget) (steps []Step, found bool, reached *limit.Error) {
	if i := slices.IndexFunc(s.rules, s.erasesStart); i >= 0 && len(sentence) == 0 {
		return []Step{{Rule: i}}, true, nil
	}
	if !s.allowsLength(len(sentence)) {
		return nil, false, nil
	}
	reached = limit.Catch(func() {
		decided := takeTurns(s.attempts(sentence, budget))
		found = decided.hasArrived()
		if found && wantSteps {
			// Going backwards, the latest step is the first of the derivation.
			steps = decided.path()
			if decided.forwards {
				slices.Reverse(steps)
			}
		}
	})
	if reached != nil {
		return nil, false, reached
	}
	// If the budget ends while the steps are put in order, they are a derivation all the same.
	limit.Catch(func() { s.sortLeftmost(steps, budget) })
	return steps, found, nil
}

// A method finds out whether the rules of one direction lead from a form to a target.
type method interface {
	// advance works for about so many steps, and reports whether the answer is known.
	advance(steps int64) bool
	// hasRoom reports whether it is within its memory, and so can go on.
	hasRoom() bool
	// hasArrived is the answer, once that is known.
	hasArrived() bool
	// path returns the steps to a target at which it has arrived, the latest first.
	path() []Step
}

// An attempt is a method with the way that it goes.
type attempt struct {
	method
	forwards bool // from the start symbol to the sentence
}

// attempts returns the methods that apply to a sentence, in the order of their turns.
func (s *System) attempts(sentence []cfg.Symbol, budget *limit.Budget) []attempt {
	start := []cfg.Symbol{s.start}
	attempts := []attempt{
		{method: newSearch(s.forward, start, sentence, budget), forwards: true},
		{method: newSearch(s.backward, sentence, start, budget)},
	}
	if !s.forward.shortens && len(sentence) <= longestClosure {
		attempts = append(attempts,
			attempt{method: newClosure(s.forward, start, sentence, budget), forwards: true},
			attempt{method: newClosure(s.backward, sentence, start, budget)})
	}
	return attempts
}

// takeTurns dovetails the attempts, and returns the first that knows the answer.
// One that has filled its memory drops out, and the work is aborted once all have.
func takeTurns(attempts []attempt) attempt {
	for turn := int64(firstTurn); ; turn += turn / 2 {
		for _, a := range attempts {
			if a.hasRoom() && a.advance(turn) {
				return a
			}
		}
		if !slices.ContainsFunc(attempts, attempt.hasRoom) {
			limit.Abort(outOfMemory)
		}
	}
}

var outOfMemory = limit.Reached("the memory of a search for a derivation", maxMegabytes, "MB")

// allowsLength reports whether the changes that the rules make to the length of a
// form can add up to this one. Their sum is a multiple of their greatest common divisor.
func (s *System) allowsLength(length int) bool {
	divisor := 0
	for _, r := range s.forward.rules {
		divisor = gcd(divisor, len(r.Right)-len(r.Left))
	}
	return divisor == 0 || (length-1)%divisor == 0
}

// gcd is Euclid's algorithm. Its result may be negative.
func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// sortLeftmost moves each step before those that lie wholly to its right, so that
// a derivation reads the same whichever method found it. It is an insertion sort.
func (s *System) sortLeftmost(steps []Step, budget *limit.Budget) {
	for i := 1; i < len(steps); i++ {
		for j := i; j > 0; j-- {
			budget.Charge(1)
			earlier, later := steps[j-1], steps[j]
			r := s.rules[later.Rule]
			if later.At+len(r.Left) > earlier.At {
				break
			}
			earlier.At += len(r.Right) - len(r.Left) // the text before it has changed by then
			steps[j-1], steps[j] = later, earlier
		}
	}
}
