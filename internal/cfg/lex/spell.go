package lex

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// Word is a token apart from any program.
type Word struct {
	Terminal cfg.Symbol
	Text     string
}

// Cut returns the tokens of a text, without cfg.End. At a limit it returns those so far.
func (l *Lexer) Cut(text string) []Token {
	tokens, reached := l.Scan(text, limit.Work{}.Budget(sampleSteps))
	if reached != nil {
		return tokens
	}
	return tokens[:len(tokens)-1]
}

// IsText reports whether a text on its own is one token of a terminal.
func (l *Lexer) IsText(text string, terminal cfg.Symbol) bool {
	// An indent keeps the token from a skip that is anchored at the start of a line.
	for _, indent := range []string{"", l.Separator()} {
		whole := Token{terminal, int32(len(indent)), int32(len(indent) + len(text))}
		if slices.Equal(l.Cut(indent+text), []Token{whole}) {
			return true
		}
	}
	return false
}

// Texts returns some of the texts of a terminal.
func (l *Lexer) Texts(terminal cfg.Symbol) Texts {
	t := l.g.Terminals[terminal]
	if t.Pattern == "" {
		return Texts{Plain: []string{t.Literal}, Complete: true}
	}
	texts := DrawTexts(t.Pattern, func(text string) bool { return l.IsText(text, terminal) })
	if len(texts.Plain) == 0 && l.Sample(terminal) != "" { // other tokens take nearly all that the pattern matches
		texts.Plain = []string{l.Sample(terminal)}
	}
	return texts
}

// Fillers returns some texts that are skipped between tokens.
func (l *Lexer) Fillers() []string { return l.fillers() }

func (l *Lexer) findFillers() []string {
	return DrawFillers(l.skipPatterns, func(text string) bool { return l.Reads(text, nil) })
}

// DrawFillers returns the white space that a lexer skips, and then texts of the patterns of its skip.
func DrawFillers(patterns []string, isSkipped func(text string) bool) []string {
	fillers := slices.DeleteFunc([]string{" ", "\n", "\t", "\r\n"}, func(text string) bool { return !isSkipped(text) })
	for _, pattern := range patterns {
		texts := DrawTexts(pattern, isSkipped)
		fillers = slices.Concat(fillers, texts.Plain, texts.Odd)
	}
	return fillers
}

// Spell writes words as a text that is cut into those words again, if it finds one.
func (l *Lexer) Spell(words []Word) (text string, ok bool) {
	return Speller{
		IsLiteral: func(t cfg.Symbol) bool { return t == Stray || l.g.Terminals[t].Pattern == "" },
		Fillers:   l.Fillers(),
		Misread: func(text string, tokens []Token) int {
			found := l.Cut(text)
			for i, token := range tokens {
				if i == len(found) || found[i] != token {
					return i
				}
			}
			return -1
		},
	}.Spell(words)
}

// Speller writes words as a text, for a lexer of any sort.
type Speller struct {
	IsLiteral func(cfg.Symbol) bool
	// Fillers has what may stand between tokens, the most usual first.
	Fillers []string
	// Misread returns the index of the first of the intended tokens that a text does not have, or -1.
	Misread func(text string, intended []Token) int
}

// mostFillers bounds the fillers that are tried in one gap.
const mostFillers = 6

// Spell lays words out as people do, and reads the text back. Where a token is
// misread, it tries the other fillers after that token, and then before it. So
// "-" and "-" get a space if "--" is a token, and a token that runs to the end
// of its line gets a line break. If it fails, it returns the usual layout.
func (s Speller) Spell(words []Word) (text string, ok bool) {
	gaps := make([]string, len(words)+1) // before each word, and after the last
	for i := 1; i < len(words); i++ {
		if len(s.Fillers) > 0 && !s.touch(words[i-1], words[i]) {
			gaps[i] = s.Fillers[0]
		}
	}
	usual, wrong := s.layOut(words, gaps)
	for text = usual; wrong >= 0; {
		var mended bool
		text, wrong, mended = s.mend(words, gaps, wrong)
		if !mended {
			return usual, false
		}
	}
	return text, true
}

// mend looks for a gap beside a misread word that lets the lexer read past it,
// and returns what layOut then does.
func (s Speller) mend(words []Word, gaps []string, wrong int) (text string, next int, ok bool) {
	for _, at := range []int{wrong + 1, wrong} {
		old := gaps[at]
		for _, filler := range append(slices.Clip(s.Fillers[:min(len(s.Fillers), mostFillers)]), "") {
			if filler == old {
				continue
			}
			gaps[at] = filler
			text, next = s.layOut(words, gaps)
			if next < 0 || next > wrong {
				return text, next, true
			}
		}
		gaps[at] = old
	}
	return "", wrong, false
}

// layOut returns the text, and the index of the first word that is misread in it, or -1.
func (s Speller) layOut(words []Word, gaps []string) (text string, wrong int) {
	var b strings.Builder
	b.Grow(4 * len(words))
	tokens := make([]Token, len(words))
	for i, word := range words {
		b.WriteString(gaps[i])
		tokens[i] = Token{word.Terminal, int32(b.Len()), int32(b.Len() + len(word.Text))}
		b.WriteString(word.Text)
	}
	b.WriteString(gaps[len(words)])
	return b.String(), s.Misread(b.String(), tokens)
}

// touch reports whether two words are usually written without a space.
func (s Speller) touch(a, b Word) bool {
	last, lastSize := utf8.DecodeLastRuneInString(a.Text)
	first, firstSize := utf8.DecodeRuneInString(b.Text)
	aIsCharacter := lastSize == len(a.Text) && s.IsLiteral(a.Terminal)
	bIsCharacter := firstSize == len(b.Text) && s.IsLiteral(b.Terminal)
	isAlphanumeric := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	switch {
	case aIsCharacter && bIsCharacter && (last == first || isAlphanumeric(last) && isAlphanumeric(first)):
		return true // a name or a numeral in which each character is a token
	case b.Text == ".":
		return isAlphanumeric(last) || last == ')'
	case a.Text == ".":
		return isAlphanumeric(first)
	case len(b.Text) == 1 && strings.ContainsRune(",;:)]", first):
		return isAlphanumeric(last) || strings.ContainsRune(`)]"`, last) || last == '(' && first == ')'
	case len(a.Text) == 1 && strings.ContainsRune("([", last):
		return isAlphanumeric(first) || strings.ContainsRune(`(["`, first)
	}
	return false
}
