package check

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/xref"
)

// accidents tells the matches that an author can hardly have meant. Spaces mean
// nothing in a notion, so "where THING1 or THING2" matches any predicate about a
// "short" mode. A nil *accidents takes every match to be meant.
type accidents struct {
	*xref.Linker
	// inCatchAlls makes it an accident too if a catch-all spells a word letter by letter.
	inCatchAlls  bool
	vocabularies map[hyper.Meta]map[string]bool
}

func newAccidents(linker *xref.Linker) *accidents {
	return &accidents{Linker: linker, vocabularies: map[hyper.Meta]map[string]bool{}}
}

// without returns the links of a pattern that are not [xref.Linker.Accidental].
func (a *accidents) without(pattern hyper.Notion, links []xref.Link) []xref.Link {
	if a == nil {
		return links
	}
	return slices.DeleteFunc(slices.Clone(links), func(link xref.Link) bool {
		return link.Rule != nil && a.Accidental(pattern, link.Notion)
	})
}

// cutsWord reports whether a case of a rule cuts inside a value in which no word of the
// left side can stand as a whole word. Only the words in the part that is split count.
func (a *accidents) cutsWord(rule *hyper.Rule, split hyper.Notion, values hyper.Substitution) bool {
	if a == nil || !a.CutsInside(values) {
		return false
	}
	words := slices.DeleteFunc(rule.Left.Words.Proper(), func(word string) bool {
		return !slices.ContainsFunc(split, func(it hyper.Item) bool { return strings.Contains(it.Marks, word) })
	})
	if len(words) == 0 {
		return false // "NOTION s" is meant to cut a word, and "<NAME> TYPE" cuts none
	}
	for _, value := range values {
		for i, it := range a.Plain(value) {
			if a.IsDerived(value[i]) && !a.mayHoldAny(it.Meta, words) {
				return true
			}
		}
	}
	return false
}

// mayHoldAny reports whether one of some words can be a whole word in a value of a metanotion.
func (a *accidents) mayHoldAny(m hyper.Meta, words []string) bool {
	vocabulary := a.vocabularies[m]
	if vocabulary == nil {
		vocabulary = map[string]bool{}
		for _, needed := range a.Needed(m) {
			for _, word := range slices.Concat(a.Metanotions[needed].Worded...).Proper() {
				vocabulary[word] = true
			}
		}
		a.vocabularies[m] = vocabulary
	}
	return slices.ContainsFunc(words, func(word string) bool { return vocabulary[word] }) || !a.inCatchAlls && a.CatchAll(m)
}
