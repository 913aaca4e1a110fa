package hyper

import (
	"slices"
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
	lengths := g.segment(marks)
	var b strings.Builder
	previous := ""
	for i := 0; i < len(marks); i += int(lengths[i]) {
		word := marks[i : i+int(lengths[i])]
		if previous != "" && needsSpace(previous, word) {
			b.WriteByte(' ')
		}
		b.WriteString(word)
		previous = word
	}
	return b.String()
}

// segment solves the word segmentation problem by dynamic programming, from the
// end. For each offset it returns the length of the first word in the cheapest cut
// of the rest. Between equal costs, the longer first word wins.
func (g *Grammar) segment(marks string) (lengths []uint8) {
	const wordCost, strayCost = 1, 3 // a stray is a mark that is no word
	costs := make([]int32, len(marks)+1)
	lengths = make([]uint8, len(marks))
	for i := len(marks) - 1; i >= 0; i-- {
		_, size := utf8.DecodeRuneInString(marks[i:])
		costs[i] = strayCost + costs[i+size]
		lengths[i] = uint8(size)
		for n := size; n <= min(g.longest, len(marks)-i); n++ {
			if wordCost+costs[i+n] <= costs[i] && g.words[marks[i:i+n]] {
				costs[i] = wordCost + costs[i+n]
				lengths[i] = uint8(n)
			}
		}
	}
	return lengths
}

// needsSpace reports whether a space goes between two words.
func needsSpace(a, b string) bool {
	switch {
	case strings.HasSuffix(a, "(") || strings.HasPrefix(b, ")"):
		return false
	case a == ")" || b == "(":
		return true
	case !IsTally(a) || !IsTally(b):
		return true
	}
	// "ii" and "i" are one tally, and "a" and "b" are letters of one word; but "ii" and "t" are apart.
	return a[0] != b[0] && utf8.RuneCountInString(a+b) > 2
}

// ProperWords returns the words of a spelled protonotion, without brackets and tallies.
func ProperWords(spelled string) []string {
	words := strings.FieldsFunc(spelled, func(c rune) bool { return strings.ContainsRune(" ()<>", c) })
	return slices.DeleteFunc(words, IsTally)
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
	namesakes := slices.DeleteFunc(Variables(n), func(other Item) bool { return other.Meta != v.Meta })
	name := g.Metanotions[v.Meta].Name
	if len(namesakes) == 1 {
		return name
	}
	return name + strconv.Itoa(slices.Index(namesakes, v)+1)
}

// Show spells a hypernotion with the names of its metanotions.
func (g *Grammar) Show(n Notion) string {
	return g.Write(n, func(v Item) string { return g.Name(n, v) })
}

// Proper returns the words that are neither variables, brackets nor tallies.
func (words Words) Proper() (proper []string) {
	for _, it := range words {
		proper = append(proper, ProperWords(it.Marks)...)
	}
	return proper
}
