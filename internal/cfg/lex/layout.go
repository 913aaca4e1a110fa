package lex

import (
	"slices"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/cfg"
)

// indentCharacters are those of which indentation is made.
const indentCharacters = " \t\f"

// tabWidth is the distance between tab stops.
const tabWidth = 8

// none stands in place of an offset.
const none = -1

// lines is the state of the off-side rule, as Python's tokenizer has it.
type lines struct {
	levels   []indentation // of the open blocks, from the outermost, which has none
	brackets int           // how many are open
	// start is that of the line in hand if that has had no token yet, and else none.
	start int
	// lineBreak is the first one since the last token, or none.
	lineBreak int
}

// An indentation is measured in two ways. If they disagree about which of two
// lines is deeper, the program's meaning would depend on the width of a tab.
type indentation struct {
	columns    int // with tabs to the next tab stop
	characters int // with tabs as one
}

func newLines() *lines { return &lines{levels: []indentation{{}}, lineBreak: none} }

func (l *Lexer) hasLayout() bool { return l.layout[cfg.Newline] != cfg.End }

func (l *Lexer) layoutOf(t cfg.Symbol) cfg.Layout {
	if t == Stray {
		return cfg.NoLayout
	}
	return l.g.Terminals[t].Layout
}

// measure returns the indentation with which a line starts. A form feed sets it back to none.
func measure(line string) (in indentation) {
	for _, c := range line {
		switch c {
		case ' ':
			in.columns++
			in.characters++
		case '\t':
			in.columns += tabWidth - in.columns%tabWidth
			in.characters++
		case '\f':
			in = indentation{}
		default:
			return in
		}
	}
	return in
}

// passLayout notes the line breaks in a piece that is skipped, and returns its end.
// If the piece is empty, it takes a line break or indentation, whatever skip says.
//
// Only line breaks in the white space at the two ends of a piece count. So a
// comment that spans lines does not end the statement that it stands in.
func (s *scanner) passLayout(from, to int) int {
	if to == from {
		rest := s.text[from:]
		isIndent := s.lines.start != none && strings.IndexByte(indentCharacters, rest[0]) >= 0
		if !isIndent && rest[0] != '\n' && !strings.HasPrefix(rest, "\r\n") {
			return from
		}
		to++
	}
	// The core of a piece is what is left without the white space at its ends.
	coreFrom := to - len(strings.TrimLeftFunc(s.text[from:to], unicode.IsSpace))
	s.noteBreaks(from, coreFrom)
	if coreFrom == to {
		return to
	}
	to = s.skipper.firstOfSeveral(from, coreFrom, to)
	coreTo := from + len(strings.TrimRightFunc(s.text[from:to], unicode.IsSpace))
	if strings.Contains(s.text[coreTo:to], "\n") && !s.skipper.joinsLines(from, coreTo) {
		s.noteBreaks(coreTo, to)
	}
	return to
}

// firstOfSeveral returns the end of a piece or, if that is several in a row, the end of their first line.
//
// A pattern such as (\s|#.*|/\*.*?\*/)+ takes "# a\n/* b */" at once, although the
// line break is in neither comment. A piece is cut after a line break if the
// patterns match both the text up to there and the rest.
func (s *Skipper) firstOfSeveral(from, coreFrom, to int) int {
	m := s.patterns
	if s.opening(from) != nil || !strings.Contains(m.text[coreFrom:to-1], "\n") {
		return to
	}
	state := m.start(m.text, from)
	for at := from; at < to; {
		m.budget.Charge(1)
		step, size := m.slowMove(state, at)
		if at > coreFrom && m.text[at-1] == '\n' && step.accepted != cfg.End {
			if m.End(at) < to {
				return to
			}
			return at
		}
		state = step.next
		at += size
	}
	return to
}

// joinsLines reports whether a skipped piece whose visible text ends at an offset
// is a mark that joins two lines, as the pattern \\\n is. Such a mark is skipped only
// with its line break. After a comment, as in #.*\n, there could be more text instead.
func (s *Skipper) joinsLines(from, to int) bool {
	if s.opening(from) != nil {
		return false
	}
	m := s.patterns
	state := m.start(m.text, from)
	for at := from; at < to; {
		step, size := m.slowMove(state, at)
		state = step.next
		at += size
	}
	m.budget.Charge(int64(to - from))
	more := m.move(state, 'a')
	return more.next == dead && more.accepted == cfg.End
}

// noteBreaks notes the line breaks in some white space.
func (s *scanner) noteBreaks(from, to int) {
	space := s.text[from:to]
	first := strings.IndexByte(space, '\n')
	if first < 0 {
		return
	}
	if s.lines.lineBreak == none {
		s.lines.lineBreak = from + first
	}
	s.lines.start = from + strings.LastIndexByte(space, '\n') + 1
}

// startToken adds the tokens of the layout that come before a token at an offset.
// Blank lines and lines with only comments have no token, and so add nothing.
func (s *scanner) startToken(at int) {
	l := s.lines
	if l.start != none && l.brackets == 0 {
		s.endLine()
		s.changeLevel(measure(s.text[l.start:at]), at)
	}
	l.start = none
	l.lineBreak = none
}

// endLine adds the Newline after the last token, if there is a token. It is empty at the end of the text.
func (s *scanner) endLine() {
	switch at := s.lines.lineBreak; {
	case len(s.Tokens) == 0:
	case at < s.lastEnd(): // there is none, or a fault has been added since
		s.add(s.layout[cfg.Newline], s.lastEnd(), s.lastEnd())
	default:
		s.add(s.layout[cfg.Newline], at, at+1)
	}
}

// changeLevel opens or closes blocks for a line whose first token is at an offset.
// After a fault, the line is taken to belong to the nearest block.
func (s *scanner) changeLevel(in indentation, at int) {
	const mixed = "the depth of this line depends on the width of a tab; indent it with the same tabs and spaces as the lines before it"
	l := s.lines
	innermost := len(l.levels) - 1
	if in.columns > l.levels[innermost].columns {
		if in.characters <= l.levels[innermost].characters {
			s.addExplained(at, at, mixed)
		}
		l.levels = append(l.levels, in)
		s.add(s.layout[cfg.Indent], at, at)
		return
	}
	// Find the outermost block that is at least as deep as the line.
	block := innermost
	for block > 0 && l.levels[block-1].columns >= in.columns {
		block--
	}
	switch {
	case l.levels[block].columns != in.columns:
		s.addExplained(at, at, "this line is indented less than the line before it, but matches no enclosing block")
	case l.levels[block].characters != in.characters:
		s.addExplained(at, at, mixed)
	}
	for range innermost - block {
		s.add(s.layout[cfg.Dedent], at, at)
	}
	l.levels = append(l.levels[:block], in)
}

// endLines ends the last line and all blocks, unless a bracket is open.
func (s *scanner) endLines() {
	if s.lines.brackets > 0 {
		return
	}
	s.endLine()
	for range len(s.lines.levels) - 1 {
		s.add(s.layout[cfg.Dedent], s.lastEnd(), s.lastEnd())
	}
}

// countBrackets follows the brackets in a token. Those in literals such as '#[' count, but not those in strings.
func (s *scanner) countBrackets(terminal cfg.Symbol, text string) {
	if len(text) > 1 && s.g.Terminals[terminal].HasManyTexts() {
		return
	}
	change := 0
	for _, c := range []byte(text) {
		switch c {
		case '(', '[', '{':
			change++
		case ')', ']', '}':
			change--
		}
	}
	s.lines.brackets = max(s.lines.brackets+change, 0)
}

// spellLines is Spell under a layout. The words of the layout become the gaps between the others.
func (l *Lexer) spellLines(words []Word) (text string, ok bool) {
	const oneLevel = "  "
	speller := l.speller()
	speller.Fillers = slices.DeleteFunc(slices.Clone(speller.Fillers), func(filler string) bool { return strings.Contains(filler, "\n") })
	speller.fixedGaps = map[int]string{}
	var visible []Word
	sentence := make([]cfg.Symbol, len(words))
	depth := 0
	lineBreaks := 0 // since the last visible word
	for i, word := range words {
		sentence[i] = word.Terminal
		switch l.layoutOf(word.Terminal) {
		case cfg.Newline:
			lineBreaks++
		case cfg.Indent:
			depth++
		case cfg.Dedent:
			depth = max(depth-1, 0)
		default:
			if lineBreaks > 0 || len(visible) == 0 {
				speller.fixedGaps[len(visible)] = strings.Repeat("\n", lineBreaks) + strings.Repeat(oneLevel, depth)
			}
			lineBreaks = 0
			visible = append(visible, word)
		}
	}
	text, ok = speller.Spell(visible)
	// Not every string of words has a text: none has an Indent in the middle of a line, for one.
	return text, ok && l.Reads(text, sentence)
}
