package skeleton

import (
	"slices"

	"github.com/langspec/langspec/internal/graph"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
)

// mark returns the least set of patterns that holds each pattern of which some
// clause has enough calls in the set. needs says how many are enough. This is
// Dowling and Gallier's algorithm for Horn clauses: each clause counts down the
// calls that it still misses.
func (s *Skeleton) mark(needs func(*Clause) int) []bool {
	var rules []graph.HornClause
	for _, p := range s.Patterns {
		for _, c := range p.Clauses {
			rule := graph.HornClause{Head: int(p.Index), Needs: needs(c)}
			for _, call := range c.Calls {
				rule.Body = append(rule.Body, int(call.Pattern.Index))
			}
			rules = append(rules, rule)
		}
	}
	return graph.Consequences(len(s.Patterns), rules)
}

// reaching marks the patterns from which calls lead to a clause that passes a test.
func (s *Skeleton) reaching(test func(*Clause) bool) []bool {
	return s.mark(func(c *Clause) int {
		if test(c) {
			return 0
		}
		return 1
	})
}

func (c *Clause) hasCall(test func(Call) bool) bool { return slices.ContainsFunc(c.Calls, test) }

// classify tells predicates from phrases, and finds what the solver may skip.
func (s *Skeleton) classify() {
	reachesSymbol := s.reaching(func(c *Clause) bool { return c.Terminal != nil })
	productive := s.mark(func(c *Clause) int { return len(c.Calls) })
	for i, p := range s.Patterns {
		p.Predicate = !reachesSymbol[i] && i > 0 // the start is a phrase in any case
		p.Productive = productive[i]
	}
	s.markRecursiveCalls()
	s.dropDeadPhrases()

	conditional := s.reaching(func(c *Clause) bool {
		return len(c.Equations) > 0 || c.Token != nil || c.hasCall(func(call Call) bool { return call.Pattern.Predicate })
	})
	for i, p := range s.Patterns {
		p.Plain = !conditional[i] && !p.Predicate
	}
	s.findEmptyClauses()
}

// markRecursiveCalls marks the calls that stay within a strongly connected component of the patterns.
func (s *Skeleton) markRecursiveCalls() {
	callees := make([][]int32, len(s.Patterns))
	for _, c := range s.Clauses {
		for _, call := range c.Calls {
			callees[c.Pattern.Index] = append(callees[c.Pattern.Index], call.Pattern.Index)
		}
	}
	component := graph.Membership(graph.Components(callees))
	for _, c := range s.Clauses {
		for i, call := range c.Calls {
			c.Calls[i].Recursive = component[call.Pattern.Index] == component[c.Pattern.Index]
		}
	}
}

// PhraseMembers returns the members of which some instance is not a predicate.
func (s *Skeleton) PhraseMembers() map[*hyper.Member]bool {
	phrases := map[*hyper.Member]bool{}
	for _, c := range s.Clauses {
		for _, call := range c.Calls {
			if !call.Pattern.Predicate {
				phrases[call.Member] = true
			}
		}
	}
	return phrases
}

// dropDeadPhrases removes the clauses that call a phrase which derives nothing.
// "real literal" with no rule reaches no symbol, yet is no predicate if "int
// literal", from the same member, is a phrase: it must drop out, not count as empty.
func (s *Skeleton) dropDeadPhrases() {
	isPhrase := s.PhraseMembers()
	dead := func(call Call) bool { return isPhrase[call.Member] && !call.Pattern.Productive }
	for _, p := range s.Patterns {
		p.Clauses = slices.DeleteFunc(p.Clauses, func(c *Clause) bool { return c.hasCall(dead) })
	}
}

// findEmptyClauses lists, for each pattern, the clauses that can derive the empty phrase.
func (s *Skeleton) findEmptyClauses() {
	nullable := s.mark(func(c *Clause) int {
		if c.Terminal != nil {
			return graph.Never
		}
		return len(c.Calls)
	})
	needsText := func(call Call) bool { return !nullable[call.Pattern.Index] && !call.Pattern.Predicate }
	for _, p := range s.Patterns {
		for _, c := range p.Clauses {
			if c.Terminal == nil && !c.hasCall(needsText) {
				p.Empty = append(p.Empty, c)
			}
		}
	}
}
