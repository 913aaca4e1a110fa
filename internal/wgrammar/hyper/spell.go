package hyper

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// longestWord bounds the search in Spell. A longer run of marks is no word to a reader.
const longestWord = 64

func (g *Grammar) addWord(word string) {
	g.words[word] = true
	g.longest = max(g.longest, min(len(word), longestWord))
}

// Spell puts spaces into a protonotion where the rules had them: it cuts the
// marks into the fewest words of the grammar. Single marks in a row, such as a
// tally, stay together. The result depends on the marks alone, and not on how
// they were derived.
func (g *Grammar) Spell(marks string) string {
	const stray = 3 // the cost of a mark that is no word
	cost := make([]int32, len(marks)+1)
	step := make([]uint8, len(marks))
	for i := len(marks) - 1; i >= 0; i-- {
		_, size := utf8.DecodeRuneInString(marks[i:])
		cost[i], step[i] = cost[i+size]+stray, uint8(size)
		for n := size; n <= min(g.longest, len(marks)-i); n++ {
			if cost[i+n]+1 <= cost[i] && g.words[marks[i:i+n]] {
				cost[i], step[i] = cost[i+n]+1, uint8(n)
			}
		}
	}
	var b strings.Builder
	last := ""
	for i := 0; i < len(marks); i += len(last) {
		word := marks[i : i+int(step[i])]
		if last != "" && spaced(last, word) {
			b.WriteByte(' ')
		}
		b.WriteString(word)
		last = word
	}
	return b.String()
}

// spaced reports whether a space goes between two words.
func spaced(a, b string) bool {
	switch {
	case strings.HasSuffix(a, "(") || strings.HasPrefix(b, ")"):
		return false
	case a == ")" || b == "(":
		return true
	}
	return !IsTally(a) || !IsTally(b) || a[0] != b[0] && utf8.RuneCountInString(a+b) > 2
}

// IsTally reports whether a word is one mark, possibly repeated.
func IsTally(word string) bool {
	_, size := utf8.DecodeRuneInString(word)
	return strings.Count(word, word[:size])*size == len(word)
}

// Write spells a hypernotion, asking for the text of each variable.
func (g *Grammar) Write(n Notion, variable func(Item) string) string {
	return OrEmpty(Join(n, func(it Item) string {
		if it.IsVar() {
			return variable(it)
		}
		return g.Spell(it.Marks)
	}))
}

// Join puts the texts of a hypernotion's items in a row.
func Join(n Notion, text func(Item) string) string {
	var b strings.Builder
	for _, it := range n {
		next := text(it)
		if next != "" && b.Len() > 0 && !strings.HasSuffix(b.String(), "(") && next[0] != ')' {
			b.WriteByte(' ')
		}
		b.WriteString(next)
	}
	return b.String()
}

// OrEmpty returns a spelled protonotion, or EMPTY for the one with no marks.
func OrEmpty(spelled string) string {
	if spelled == "" {
		return emptyName
	}
	return spelled
}

// Name returns the name of a variable of n: that of its metanotion, numbered
// if n has several variables over it.
func (g *Grammar) Name(n Notion, v Item) string {
	number, all := 0, 0
	for _, other := range Variables(n) {
		if other.Meta == v.Meta {
			if all++; other == v {
				number = all
			}
		}
	}
	if all == 1 {
		return g.Metanotions[v.Meta].Name
	}
	return g.Metanotions[v.Meta].Name + strconv.Itoa(number)
}

// Show spells a hypernotion with the names of its metanotions.
func (g *Grammar) Show(n Notion) string {
	return g.Write(n, func(v Item) string { return g.Name(n, v) })
}
