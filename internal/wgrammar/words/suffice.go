package words

import (
	"slices"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/unify"
)

// mostRulesProved bounds a grammar whose words are examined. A larger one hardly has a comma-free code.
const mostRulesProved = 200

// proveWords reports whether it is certain that no derivation needs letters to run together. See [unify.Code].
func (c *compiler) proveWords(x *lexicon.Lexicon) bool {
	if len(c.lang.Rules) > mostRulesProved || x.HasKeywords() {
		return false
	}
	code := unify.NewCode(c.grammar)
	code.Add(notion{c.symbolWord})
	// add takes in a hypernotion, and reports whether its catch-alls are all among some variables that have values.
	add := func(words hyper.Words, given hyper.Notion) bool {
		code.Add(c.grammar.Items(words, func(v hyper.Var) int { return int(v) }))
		return !slices.ContainsFunc(words, func(it hyper.Item) bool {
			return it.IsVar() && c.grammar.IsCatchAll(unify.Sort(it.Meta)) && given.Count(it.Var) == 0
		})
	}
	for _, rule := range c.lang.Rules {
		add(rule.Left.Words, rule.Left.Notion)
	}
	for _, m := range c.lang.Members {
		if !add(m.Words, m.Alternative.Rule.Left.Notion) {
			return false
		}
	}
	for _, t := range x.Terminals {
		// A pattern may match inside a keyword, or spell anything into its variables.
		if !add(t.Words, nil) || t.Entry.Compiled != nil {
			return false
		}
	}
	return code.IsCommaFree()
}

// IsComplete reports whether the solver is known to miss no derivation, so that its reject is proved.
func (v *Solver) IsComplete() bool { return v.err == nil && v.complete }
