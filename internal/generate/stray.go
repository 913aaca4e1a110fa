package generate

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
)

// These changes ignore the grammar. They find what one spec reads and another
// does not, and they are the only changes of a program that has no tree.

// editWords makes one change of a few tokens.
func (w *worker) editWords(g *source, words []lex.Word) []lex.Word {
	if len(words) == 0 {
		return []lex.Word{w.anyWord(g)}
	}
	from := w.IntN(len(words))
	to := min(from+1+w.small(2), len(words))
	switch w.IntN(7) {
	case 0: // drop
		return slices.Concat(words[:from], words[to:])
	case 1: // double
		return slices.Concat(words[:to], words[from:])
	case 2: // swap
		return slices.Concat(words[:from], words[from+1:min(to+1, len(words))], words[from:from+1], words[min(to+1, len(words)):])
	case 3: // insert
		at := w.IntN(len(words) + 1)
		return slices.Concat(words[:at], []lex.Word{w.anyWord(g)}, words[at:])
	case 4:
		return stretched(words)
	case 5: // another text of the same terminal
		if terminal := words[from].Terminal; g.class(terminal) != keyword {
			return slices.Concat(words[:from], []lex.Word{w.oddWord(g, terminal)}, words[from+1:])
		}
	}
	return slices.Concat(words[:from], []lex.Word{w.anyWord(g)}, words[from+1:])
}

func (w *worker) anyWord(g *source) lex.Word {
	if len(g.Terminals) == 1 {
		return lex.Word{Terminal: lex.Stray, Text: "?"}
	}
	terminal := cfg.Symbol(1 + w.IntN(len(g.Terminals)-1))
	return lex.Word{Terminal: terminal, Text: w.changerFor(g).token(terminal).text}
}

// oddWord returns a token with one of its less usual texts.
func (w *worker) oddWord(g *source, terminal cfg.Symbol) lex.Word {
	v := &g.vocabulary[terminal]
	texts := pick(w.dice, [][]string{v.Odd, v.Odd, v.mentioned, v.Plain})
	if len(texts) == 0 {
		texts = v.usual
	}
	return lex.Word{Terminal: terminal, Text: pick(w.dice, texts)}
}

// stretched lengthens every run of equal tokens by one, which keeps counts equal: xxyyzz follows xyz.
func stretched(words []lex.Word) (longer []lex.Word) {
	for i, word := range words {
		longer = append(longer, word)
		if i == 0 || words[i-1] != word {
			longer = append(longer, word)
		}
	}
	return longer
}

// renamed puts some words in the place of each occurrence of one.
func renamed(words []lex.Word, old lex.Word, others ...lex.Word) []lex.Word {
	changed := make([]lex.Word, 0, len(words))
	for _, word := range words {
		if word == old {
			changed = append(changed, others...)
		} else {
			changed = append(changed, word)
		}
	}
	return changed
}

// relaid returns a text with other layout between its tokens, in one gap or in
// all: no space, or something that one of the specs skips, such as a comment.
func (w *worker) relaid(g *source, text string) string {
	fillers := pick(w.dice, w.sources).Lexer.Fillers()
	filler := ""
	switch roll := w.IntN(100); {
	case roll < 15:
		filler = pick(w.dice, []string{" ", "\t", "\n", "\r\n"})
	case roll < 75 && len(fillers) > 0:
		filler = pick(w.dice, fillers)
		if w.chance(40) { // a comment that runs to the end of its line needs that end
			filler += "\n"
		}
		if w.chance(20) { // as for a comment within a comment
			at := w.IntN(len(filler) + 1)
			filler = strings.ToValidUTF8(filler[:at]+pick(w.dice, fillers)+filler[at:], "")
		}
	}
	last := len(g.Lexer.Cut(text))
	chosen := w.IntN(last + 1)
	everywhere := w.chance(20)
	return g.withFiller(text, filler, func(gap int) bool { return gap == chosen || everywhere && 0 < gap && gap < last })
}

// withFiller returns a text with a filler in some of its gaps. Gap 0 is before the first token.
func (g *source) withFiller(text, filler string, isChosen func(gap int) bool) string {
	var b strings.Builder
	end := int32(0) // of the token before
	for gap, token := range append(g.Lexer.Cut(text), lex.Token{From: int32(len(text)), To: int32(len(text))}) {
		from := max(token.From, end) // a token of layout may have no text of its own
		if isChosen(gap) {
			b.WriteString(filler)
		} else {
			b.WriteString(text[end:from])
		}
		end = max(token.To, from)
		b.WriteString(text[from:end])
	}
	return b.String()
}
