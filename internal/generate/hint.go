package generate

import (
	"math/big"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/value"
)

// Chance will not find the name "main", or a name of 32 letters. But when a spec
// compares two values and one of them can be seen in the program, the other is
// a hint of what to write there instead. (Fuzzers call this input-to-state
// correspondence.) The same puts a declared name in the place of an undeclared one.

const (
	// mostHints bounds the programs that are made from the comparisons of one run.
	mostHints = 8
	// usesOfAHint is how often the constants of one comparison are written into programs.
	usesOfAHint = 12
	// largestLookUp bounds a collection whose members are hints.
	largestLookUp = 64
	// longestHinted bounds a length that is hinted at, of a token or of a list.
	longestHinted = 300
)

// hint is a constant of a spec that was written into a program.
type hint struct {
	key    uint64 // of the comparison and the constant
	source *source
	word   lex.Word // its text is empty unless the constant is a whole token
}

func (s *Search) learnHint(h hint) {
	s.hinted[h.key]++
	if h.word.Text != "" {
		h.source.vocabulary[h.word.Terminal].want(h.word.Text)
	}
}

// hinter makes programs from the comparisons of one run.
type hinter struct {
	*worker
	*finding
	words []lex.Word
	made  [][]lex.Word
}

// followHints returns programs in which a value of the last run is replaced by one that it was compared with.
func (w *worker) followHints(f *finding) [][]lex.Word {
	h := hinter{worker: w, finding: f, words: f.source.cut(f.Text)}
	for _, s := range w.sides {
		run := w.records[s.index]
		for _, id := range run.Reached {
			c, ok := s.comparisons[id]
			if !ok || s.twins[id] != probe.NoSite {
				continue
			}
			left, right := run.Value(c.Left), run.Value(c.Right)
			h.compare(s, s.table.Sites[id].Key, left, right)
			h.compare(s, s.table.Sites[id].Key, right, left)
		}
	}
	w.Shuffle(len(h.made), func(i, j int) { h.made[i], h.made[j] = h.made[j], h.made[i] })
	return h.made[:min(len(h.made), mostHints)]
}

// compare looks for one value in the program, to write another in its place.
func (h *hinter) compare(s *side, site uint64, seen, sought value.Value) {
	if seen.Kind() != value.StringKind && !seen.IsInteger() {
		return
	}
	if sought.HasParts() && 0 < sought.Len() && sought.Len() <= largestLookUp {
		sought = h.member(sought)
	}
	if seen.Kind() != sought.Kind() || value.Equal(seen, sought) {
		return
	}
	// A constant is worth a few programs. A value of the program itself is a hint only where something went wrong.
	key := value.Mix(site, sought.Hash())
	isConstant := s.constants[sought.Hash()]
	if isConstant && h.hinted[key] >= usesOfAHint || !isConstant && (h.Clean || h.chance(50)) {
		return
	}
	before := len(h.made)
	var written lex.Word
	if text, isText := sought.AsString(); isText {
		old, _ := seen.AsString()
		written = h.replaceText(old, text)
		if slices.Contains(h.words, written) { // it may well be the program's own
			written = lex.Word{}
		}
	} else if sought.IsInteger() {
		h.replaceNumber(seen, sought, isConstant)
	}
	if isConstant && len(h.made) > before {
		h.hints = append(h.hints, hint{key, h.source, written})
	}
}

// member picks an item of a list or a set, or a key of an object.
func (h *hinter) member(collection value.Value) value.Value {
	if kind := collection.Kind(); kind != value.ListKind && kind != value.SetKind && kind != value.ObjectKind {
		return collection
	}
	return pick(h.dice, slices.Collect(collection.Items()))
}

// pickWord returns the index of a token with many texts that passes a test, or -1.
func (h *hinter) pickWord(test func(text string) bool) int {
	return h.pickIndex(len(h.words), func(i int) bool {
		return h.source.class(h.words[i].Terminal) != keyword && test(h.words[i].Text)
	})
}

// write makes the program with another text for a token, and the one with that text for all its like.
func (h *hinter) write(i int, text string) bool {
	old := h.words[i]
	if !h.source.Lexer.IsText(text, old.Terminal) {
		return false
	}
	one := slices.Clone(h.words)
	one[i].Text = text
	h.made = append(h.made, one)
	if all := renamed(h.words, old, lex.Word{Terminal: old.Terminal, Text: text}); !slices.Equal(all, one) {
		h.made = append(h.made, all)
	}
	return true
}

// replaceText finds a string as a token, or between its quotes, or in another letter case.
func (h *hinter) replaceText(old, text string) (written lex.Word) {
	unquoted := func(token string) bool {
		return len(token) == len(old)+2 && token[1:len(token)-1] == old && !isWordRune(rune(token[0]))
	}
	i := h.pickWord(func(token string) bool { return strings.EqualFold(token, old) || unquoted(token) })
	if i < 0 {
		return lex.Word{}
	}
	if token := h.words[i].Text; unquoted(token) {
		text = token[:1] + text + token[len(token)-1:]
	}
	if !h.write(i, text) {
		return lex.Word{}
	}
	return lex.Word{Terminal: h.words[i].Terminal, Text: text}
}

// replaceNumber finds a number as a numeral, as the length of a token or as the
// length of a list. A bound may lie on either side of the other number, so its neighbours are tried too.
func (h *hinter) replaceNumber(seen, sought value.Value, isConstant bool) {
	old := seen.String()
	if i := h.pickWord(func(token string) bool { return token == old }); i >= 0 {
		n, _ := new(big.Int).SetString(sought.String(), 10)
		for _, text := range neighbours(n) {
			h.write(i, text)
		}
	}
	const leastHinted = 3 // shorter ones come by themselves
	from, _ := seen.AsInt()
	to, isSmall := sought.AsInt()
	if !isConstant || !isSmall || to < leastHinted || to > longestHinted || from < 0 || from >= to {
		return
	}
	more := int(to-from) + h.IntN(2)
	const quotes = 2
	hasLength := func(token string) bool { return len(token) == int(from) || len(token) == int(from)+quotes }
	if i := h.pickWord(hasLength); i >= 0 {
		h.write(i, lengthened(h.words[i].Text, more))
	}
	h.lengthenList(int(from), more)
}

// lengthened repeats the last letter or digit of a token, or puts letters before its closing quote.
func lengthened(token string, more int) string {
	at := strings.LastIndexFunc(token, isWordRune)
	if at < 0 {
		return token[:len(token)-1] + strings.Repeat("a", more) + token[len(token)-1:]
	}
	r, _ := utf8.DecodeRuneInString(token[at:])
	return token[:at] + strings.Repeat(string(r), more) + token[at:]
}

// lengthenList repeats the last item of a list that has about so many, each time with new names.
func (h *hinter) lengthenList(length, more int) {
	c := h.changerFor(h.source)
	host := h.read(h.source).outline
	c.workOn(host)
	i := c.pickIndex(len(host), func(i int) bool {
		if !c.isList(host[i].symbol) || !host.isOutermost(i) {
			return false
		}
		items := len(c.open(host[i].phrase).items)
		return items > 0 && (items == length || items == length+1)
	})
	if i < 0 {
		return
	}
	l := c.open(host[i].phrase)
	model := l.items[len(l.items)-1]
	count := 0
	serialName := func(terminal cfg.Symbol) *phrase {
		count++
		const letters = 26
		return leaf(terminal, "q"+string(rune('a'+count/letters%letters))+string(rune('a'+count%letters)))
	}
	isDeclaration := h.chance(60)
	for range more {
		it := model
		if isDeclaration {
			it = c.mapItem(it, func(p *phrase) *phrase { return c.rename(p, serialName) })
		}
		l.items = append(l.items, it)
	}
	if root := c.replace(host, i, c.close(l)); root != nil && root.size <= maxTokens {
		h.made = append(h.made, root.words())
	}
}

func isWordRune(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' }

// hasWord reports whether a word stands in a text, and not just inside a longer one.
func hasWord(text, word string) bool {
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return !isWordRune(r) }) {
		if part == word {
			return true
		}
	}
	return false
}

// mentioned lists the words and numbers of a spec: its constants, and the numerals in the texts of its rules.
func (s *side) mentioned() (texts []string) {
	const most = 2000
	addNumber := func(numeral string) {
		if n, ok := new(big.Int).SetString(numeral, 10); ok {
			texts = append(texts, neighbours(n)...)
		}
	}
	for _, v := range s.table.Constants {
		if text, ok := v.AsString(); ok {
			texts = append(texts, text, `"`+text+`"`)
		} else {
			addNumber(v.String())
		}
	}
	for _, r := range s.rules {
		for word := range strings.FieldsFuncSeq(r.Text, func(r rune) bool { return !isWordRune(r) }) {
			texts = append(texts, word)
			addNumber(word)
		}
	}
	slices.Sort(texts)
	texts = slices.Compact(texts)
	return texts[:min(len(texts), most)]
}
