package xref

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// A wording says which words a hypernotion has, and which it can supply.
type wording struct {
	words []string // its own, but for tallies, which are meant to be spelled mark by mark
	// runs has each run of marks in it, or in a metarule that it needs, with a space after each.
	runs string
}

// lacks reports whether a word can be supplied only by spelling it letter by letter.
func (w wording) lacks(word string) bool { return !strings.Contains(w.runs, word) }

// Accidental reports whether two hypernotions can match only if each spells a
// word of the other letter by letter. Where a TAG is any letters, "TAG name"
// matches "where TAG1 isnt TAG2" so, which its author hardly meant.
func (l *Linker) Accidental(a, b hyper.Notion) bool {
	x, y := l.wordingOf(a), l.wordingOf(b)
	return slices.ContainsFunc(x.words, y.lacks) && slices.ContainsFunc(y.words, x.lacks)
}

// wordingOf collects the words of a hypernotion and the runs of marks behind it.
func (l *Linker) wordingOf(n hyper.Notion) wording {
	key := n.Key()
	w, known := l.wordings[key]
	if known {
		return w
	}
	notions := []hyper.Notion{n}
	for _, m := range l.Needed(meta.Used(l.Plain(n))...) {
		notions = append(notions, l.Metanotions[m].Alternatives...)
	}
	var runs strings.Builder
	for _, it := range slices.Concat(notions...) {
		if !it.IsVar() {
			runs.WriteString(it.Marks + " ")
		}
	}
	w.runs = runs.String()
	l.Bill(len(w.runs) / 16)
	for _, it := range n {
		w.words = append(w.words, hyper.ProperWords(l.Spell(it.Marks))...)
	}
	l.wordings[key] = w
	return w
}
