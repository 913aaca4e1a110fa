package xref

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// A wording is the words of a hypernotion, and all runs of marks that it or its metanotions have.
type wording struct {
	words []string
	runs  string
}

// Accidental reports whether two hypernotions can match only if each spells a
// word of the other letter by letter. Where a TAG is any letters, "TAG name"
// matches "where TAG1 isnt TAG2" so, which its author hardly meant.
func (l *Linker) Accidental(a, b hyper.Notion) bool {
	x, y := l.wording(a), l.wording(b)
	lacks := func(w wording) func(string) bool {
		return func(word string) bool { return !strings.Contains(w.runs, word) }
	}
	return slices.ContainsFunc(x.words, lacks(y)) && slices.ContainsFunc(y.words, lacks(x))
}

func (l *Linker) wording(n hyper.Notion) wording {
	key := n.Key()
	w, ok := l.wordings[key]
	if ok {
		return w
	}
	var runs strings.Builder
	seen := map[hyper.Meta]bool{}
	for queue := []hyper.Notion{l.Plain(n)}; len(queue) > 0; queue = queue[1:] {
		for _, it := range queue[0] {
			if !it.IsVar() {
				runs.WriteString(it.Marks + " ")
			}
		}
		for _, m := range meta.Used(queue[0]) {
			if !seen[m] {
				seen[m], queue = true, append(queue, l.Metanotions[m].Alternatives...)
			}
		}
	}
	l.budget.Spend(int64(runs.Len()) / 16)
	w.runs = runs.String()
	for _, it := range n {
		for word := range strings.FieldsFuncSeq(l.Spell(it.Marks), func(c rune) bool { return strings.ContainsRune(" ()<>", c) }) {
			// A tally is not a word: it is meant to be spelled mark by mark.
			if !hyper.IsTally(word) {
				w.words = append(w.words, word)
			}
		}
	}
	l.wordings[key] = w
	return w
}
