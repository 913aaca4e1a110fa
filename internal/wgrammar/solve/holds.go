package solve

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/parse"
	"github.com/langspec/langspec/internal/wgrammar/rope"
	"github.com/langspec/langspec/internal/wgrammar/skeleton"
)

// Holds decides a predicate that is the one member of an alternative of the start
// rule, given a value for each of its variables. Spaces in the values mean nothing.
func Holds(k *skeleton.Skeleton, a *hyper.Alternative, values []string, budget *limit.Budget) spec.Verdict {
	at := slices.IndexFunc(k.Clauses, func(c *skeleton.Clause) bool { return c.Alternative == a })
	if at < 0 {
		return spec.Reject // one of its metanotions has no values
	}
	s := newSearch(k, budget)
	s.Program = &parse.Program{}
	verdict := spec.Unknown
	limit.Catch(func() {
		var args []rope.Value
		for _, value := range values {
			args = append(args, s.store.Of(strings.ReplaceAll(value, " ", "")))
		}
		switch g := s.goal(s.decide(question{k.Clauses[at].Calls[0].Pattern.Index, parse.Nowhere, guess}, args)); {
		case g.has(settled):
			verdict = spec.Accept
		case g.answers == 0:
			verdict = spec.Reject
		}
	})
	return verdict
}
