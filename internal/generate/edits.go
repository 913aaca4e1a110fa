package generate

import (
	"slices"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/cfg/lex"
)

// These are the candidates of the shrinker: the ways in which a program can be made smaller.

// edit puts some words in the place of others.
type edit struct {
	from, to int
	words    []lex.Word
}

func (e edit) saving() int { return e.to - e.from - len(e.words) }

// editOf puts a phrase in the place of a spot.
func editOf(s spot, p *phrase) edit { return edit{int(s.from), int(s.from) + s.size, p.words()} }

func (k *shrinker) spell(words []lex.Word) string {
	text, _ := k.Lexer.Spell(words)
	return text
}

// apply takes edits in the order of their places.
func (k *shrinker) apply(edits ...edit) string {
	words := k.words
	for _, e := range slices.Backward(edits) {
		words = slices.Concat(words[:e.from], e.words, words[e.to:])
	}
	return k.spell(words)
}

func (k *shrinker) each(edits []edit) (texts []string) {
	for _, e := range edits {
		texts = append(texts, k.apply(e))
	}
	return texts
}

// inPlace is each for a program whose layout must be kept outside the edit.
func (k *shrinker) inPlace(edits []edit) (texts []string) {
	text := k.best.Text
	tokens := k.Lexer.Cut(text)
	for _, e := range edits {
		if len(tokens) == len(k.words) && e.from < e.to {
			texts = append(texts, text[:tokens[e.from].From]+k.spell(e.words)+text[tokens[e.to-1].To:])
		}
	}
	return texts
}

// withoutCharacters drops stretches of characters, long ones first.
func (k *shrinker) withoutCharacters() (texts []string) {
	runes := []rune(k.best.Text)
	for size := len(runes) / 2; size > 0 && len(texts) < maxEdits; size = min(size-1, max(size/2, 3)) {
		for from := 0; from+size <= len(runes); from += max(size/2, 1) {
			texts = append(texts, string(runes[:from])+string(runes[from+size:]))
		}
	}
	return texts
}

// largestFirst sorts edits by what they save, and drops those that repeat.
func largestFirst(edits []edit) []edit {
	slices.SortStableFunc(edits, func(a, b edit) int { return b.saving() - a.saving() })
	seen := map[[2]int][][]lex.Word{}
	edits = slices.DeleteFunc(edits, func(e edit) bool {
		place := [2]int{e.from, e.to}
		again := slices.ContainsFunc(seen[place], func(words []lex.Word) bool { return slices.Equal(words, e.words) })
		seen[place] = append(seen[place], e.words)
		return again
	})
	return edits[:min(len(edits), maxEdits)]
}

// cuts lists the ways to leave something out. For a sentence, these are the ones that leave a sentence.
func (k *shrinker) cuts() (edits []edit) {
	n := len(k.words)
	for size := n; size > 0; size = min(size-1, max(size/2, 8)) {
		for from := 0; from+size <= n && len(edits) < maxEdits; from += max(size/8, 1) {
			e := edit{from: from, to: from + size}
			if k.host == nil || n <= usualTokens && k.parse(k.apply(e)) != nil {
				edits = append(edits, e)
			}
		}
	}
	for i, s := range k.host {
		if s.isToken() || s.size == 0 {
			continue
		}
		if k.Length(s.symbol) == 0 {
			edits = append(edits, edit{from: int(s.from), to: int(s.from) + s.size})
		}
		// A part can stand in for the whole. Of a long list, only the larger parts are tried.
		for _, part := range k.host[i+1 : min(int(s.end), i+usualTokens*poolSize)] {
			if part.size < s.size && part.isNode() && k.distance(s.symbol, part.symbol) == 0 {
				edits = append(edits, editOf(s, part.phrase))
			}
		}
	}
	return largestFirst(edits)
}

// substitutes lists shorter phrases to put in the place of others, with the program's own names.
func (k *shrinker) substitutes() (edits []edit) {
	const draws = 16
	for _, s := range k.host {
		spare := s.size - k.Length(s.symbol)
		for i := 0; i < draws && spare > 0 && len(edits) < 8*maxEdits; i++ {
			k.workOn(k.host)
			if p := k.draw(s.symbol, k.IntN(min(spare, 1+i/2))); p.size < s.size {
				edits = append(edits, editOf(s, p))
			}
		}
	}
	return largestFirst(edits)
}

// freeWords lists the names and values of the program, each once.
func (k *shrinker) freeWords() []lex.Word {
	free := slices.DeleteFunc(slices.Clone(k.words), func(word lex.Word) bool { return !k.isFree(word) })
	slices.SortStableFunc(free, func(a, b lex.Word) int { return strings.Compare(a.Text, b.Text) })
	return slices.Compact(free)
}

// withoutNames puts one name for another, which may leave a declaration to cut.
func (k *shrinker) withoutNames() (texts []string) {
	free := k.freeWords()
	for i, old := range free {
		for _, other := range free[:i] {
			if len(texts) < maxEdits && k.class(other.Terminal) == k.class(old.Terminal) {
				texts = append(texts, k.spell(renamed(k.words, old, other)))
			}
		}
	}
	return texts
}

// pairs makes two cuts at once, as of a parameter and its argument, or of a pair of brackets.
func (k *shrinker) pairs(cuts []edit) (texts []string) {
	const fewTokens = 3
	for _, a := range slices.Backward(cuts) {
		for _, b := range slices.Backward(cuts) {
			if a.to <= b.from && (k.host != nil || a.saving()+b.saving() <= fewTokens) && len(texts) < maxEdits {
				texts = append(texts, k.apply(a, b))
			}
		}
	}
	return texts
}

// thinned shortens every run of equal tokens by one, which keeps counts equal.
func (k *shrinker) thinned() []string {
	var words []lex.Word
	for i, word := range k.words {
		startsRun := i+1 < len(k.words) && k.words[i+1] == word && (i == 0 || k.words[i-1] != word)
		if !startsRun {
			words = append(words, word)
		}
	}
	return []string{k.spell(words)}
}

// simplerWords tries the plainest texts for each name and value, at all its places and at each alone.
func (k *shrinker) simplerWords() (texts []string) {
	for _, old := range k.freeWords() {
		for _, text := range k.simplerTexts(old) {
			word := lex.Word{Terminal: old.Terminal, Text: text}
			if k.class(old.Terminal) == keyword { // a letter that is a token by itself
				word.Terminal = lex.Stray
				if tokens := k.Lexer.Cut(text); len(tokens) == 1 {
					word.Terminal = tokens[0].Terminal
				}
			}
			if len(texts) >= maxEdits {
				return texts
			}
			texts = append(texts, k.spell(renamed(k.words, old, word)))
			for i := range k.words {
				if k.words[i] == old && k.class(old.Terminal) != name {
					texts = append(texts, k.apply(edit{i, i + 1, []lex.Word{word}}))
				}
			}
		}
	}
	return texts
}

// simplerTokens is simplerWords for each token alone, as edits.
func (k *shrinker) simplerTokens() (edits []edit) {
	for i, word := range k.words {
		if k.class(word.Terminal) == keyword || len(edits) > maxEdits {
			continue
		}
		for _, text := range k.simplerTexts(word) {
			edits = append(edits, edit{i, i + 1, []lex.Word{{Terminal: word.Terminal, Text: text}}})
		}
	}
	return edits
}

// simplerTexts lists the plain texts of a word's terminal, and the word with characters dropped or lowered.
func (k *shrinker) simplerTexts(word lex.Word) (texts []string) {
	runes := []rune(word.Text)
	if len(runes) == 0 {
		return nil
	}
	if k.class(word.Terminal) == keyword {
		for i := range rune(poolSize) {
			texts = append(texts, string(firstOfKind(runes[0])+i))
		}
	} else {
		texts = slices.Concat(k.vocabulary[word.Terminal].Plain, k.vocabulary[word.Terminal].usual)
		texts = append(texts, string(runes[:len(runes)/2]))
	}
	for i := 0; i < min(len(runes), longestToken) && len(runes) > 1; i++ {
		before, after := string(runes[:i]), string(runes[i+1:])
		texts = append(texts, before+after, before+string(firstOfKind(runes[i]))+after)
	}
	byLength := func(a, b string) int { return Shorter(&Trial{Text: a}, &Trial{Text: b}) }
	slices.SortFunc(texts, byLength)
	return slices.DeleteFunc(slices.Compact(texts), func(text string) bool {
		return strings.TrimSpace(text) == "" || byLength(text, word.Text) >= 0
	})
}

// plainer lists phrases of the same size to put in the place of others, so that one cause tends to end in one program.
func (k *shrinker) plainer() (edits []edit) {
	const draws = 12
	if len(k.words) > usualTokens {
		return nil
	}
	for _, s := range k.host {
		if s.isToken() || s.size == 0 {
			continue
		}
		// Another production with the same parts has another keyword or operator.
		for _, p := range k.someAlternatives(s.symbol) {
			k.workOn(k.host)
			if len(k.right(p)) == len(s.children) && k.Length(k.right(p)...) <= s.size {
				edits = append(edits, editOf(s, k.refill(p, s.children)))
			}
		}
		for i := 0; i < draws && s.size == k.Length(s.symbol); i++ {
			k.workOn(k.host)
			edits = append(edits, editOf(s, k.draw(s.symbol, 0)))
		}
	}
	return largestFirst(slices.DeleteFunc(edits, func(e edit) bool { return e.saving() < 0 }))
}

func firstOfKind(r rune) rune {
	switch {
	case unicode.IsDigit(r):
		return '0'
	case unicode.IsLetter(r):
		return 'a'
	}
	return r
}
