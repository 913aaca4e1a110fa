package lexicon

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/limit"
)

// unclosedSteps is ample for one more look at what is skipped in a program.
const unclosedSteps = 100_000_000

// Unclosed returns the first comment that is not closed, with its offset, among
// those that reach the offset of a syntax error. The opening of such a comment may
// have been read as symbols, so that the error shows only later.
func (x *Lexicon) Unclosed(text string, reading *Reading, errorAt int, budget *limit.Budget) (at int, unclosed *lex.Unclosed) {
	if x.skip == nil {
		return 0, nil
	}
	starts := []int{errorAt}
	for _, token := range reading.Tokens {
		if int(token.From) < errorAt {
			starts = append(starts, int(token.From))
		}
	}
	slices.Sort(starts)
	skipper := x.skip.Open(text, budget.Fork(unclosedSteps))
	defer skipper.Close()
	// At a limit, the syntax error is reported as it is.
	limit.Catch(func() {
		for _, at = range slices.Compact(starts) {
			if found := skipper.Unclosed(at); found != nil && found.End >= errorAt {
				unclosed = found
				return
			}
		}
	})
	return at, unclosed
}
