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
	reading, reached := l.Scan(text, limit.Work{}.Budget(sampleSteps))
	if reached != nil {
		return reading.Tokens
	}
	return reading.Tokens[:len(reading.Tokens)-1]
}

// IsText reports whether a text on its own is one token of a terminal. Under a
// contextual lexer, that is at a place where no other terminal can come next.
func (l *Lexer) IsText(text string, terminal cfg.Symbol) bool {
	// An indent keeps the token from a skip that is anchored at the start of a line.
	for _, indent := range []string{"", l.Separator()} {
		s := l.open(indent+text, limit.Work{}.Budget(sampleSteps))
		s.lines = nil
		if l.newContext != nil {
			s.context = only(terminal)
		}
		reached := limit.Catch(s.scanAll)
		s.close()
		whole := Token{terminal, int32(len(indent)), int32(len(indent) + len(text))}
		if reached == nil && s.Tokens[0] == whole {
			return true
		}
	}
	return false
}

// only is the Context in which one terminal can always come next, and no other.
type only cfg.Symbol

func (o only) Allows(t cfg.Symbol) bool { return t == cfg.Symbol(o) }
func (o only) Read(cfg.Symbol)          {}

// Texts returns some of the texts of a terminal.
func (l *Lexer) Texts(terminal cfg.Symbol) Texts {
	t := &l.g.Terminals[terminal]
	pattern := t.Pattern
	switch {
	case t.Layout != cfg.NoLayout:
		return Texts{Plain: []string{t.Name}, Complete: true} // Spell does not write this text
	case t.AnyCase && otherCase(t.Literal) != t.Literal:
		return Texts{Plain: []string{t.Literal}, Odd: []string{otherCase(t.Literal)}, Complete: true}
	case t.Literal != "":
		return Texts{Plain: []string{t.Literal}, Complete: true}
	case t.Delimiters != nil:
		pattern = likelyTexts(t.Delimiters)
	}
	texts := DrawTexts(pattern, func(text string) bool { return l.IsText(text, terminal) })
	if len(texts.Plain) == 0 && l.Sample(terminal) != "" { // other tokens take nearly all that the pattern matches
		texts.Plain = []string{l.Sample(terminal)}
	}
	return texts
}

// otherCase returns a text in upper case or, if it is that already, in lower case.
func otherCase(text string) string {
	if upper := strings.ToUpper(text); upper != text {
		return upper
	}
	return strings.ToLower(text)
}

// Fillers returns some texts that are skipped between tokens.
func (l *Lexer) Fillers() []string { return l.fillers() }

func (l *Lexer) findFillers() []string {
	return DrawFillers(l.skip, func(text string) bool { return l.Reads(text, nil) })
}

// DrawFillers returns the white space that a lexer skips, and then texts of the items of its skip, which may be nil.
func DrawFillers(skip *Skip, isSkipped func(text string) bool) []string {
	fillers := slices.DeleteFunc([]string{" ", "\n", "\t", "\r\n"}, func(text string) bool { return !isSkipped(text) })
	for _, pattern := range skip.likelyTexts() {
		texts := DrawTexts(pattern, isSkipped)
		fillers = slices.Concat(fillers, texts.Plain, texts.Odd)
	}
	return fillers
}

// Spell writes words as a text that is cut into those words again, if it finds one.
func (l *Lexer) Spell(words []Word) (text string, ok bool) {
	if l.hasLayout() {
		return l.spellLines(words)
	}
	return l.speller().Spell(words)
}

// speller returns a Speller for words that are not part of the layout.
func (l *Lexer) speller() Speller {
	return Speller{
		IsLiteral: func(t cfg.Symbol) bool { return t == Stray || !l.g.Terminals[t].HasManyTexts() },
		Fillers:   l.Fillers(),
		Misread: func(text string, tokens []Token) int {
			found := l.Cut(text)
			if l.hasLayout() {
				found = slices.DeleteFunc(found, func(t Token) bool { return l.layoutOf(t.Terminal) != cfg.NoLayout })
			}
			for i, token := range tokens {
				if i == len(found) || found[i] != token {
					return i
				}
			}
			return -1
		},
	}
}

// Speller writes words as a text, for a lexer of any sort.
type Speller struct {
	IsLiteral func(cfg.Symbol) bool
	// Fillers has what may stand between tokens, the most usual first.
	Fillers []string
	// Misread returns the index of the first of the intended tokens that a text does not have, or -1.
	Misread func(text string, intended []Token) int

	fixedGaps map[int]string // by the index of the word after each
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
	for i, gap := range s.fixedGaps {
		gaps[i] = gap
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
		if _, isFixed := s.fixedGaps[at]; isFixed {
			continue
		}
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
