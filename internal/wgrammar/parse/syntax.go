package parse

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
)

// mostExpected bounds the symbols that a message lists.
const mostExpected = 12

// syntaxError says what was found where the parse failed, and what could stand there.
func (p *Parser) syntaxError(program diag.Text, reading *lexicon.Reading, f *earley.Failure, brief bool) engine.Outcome {
	text := program.String()
	at := reading.StartAfter(f.Position)
	end := at // of the longest token there
	for i, e := range reading.Edges {
		if e.From == f.Position {
			end = max(end, int(reading.Tokens[i].To))
		}
	}
	d := diag.Diagnostic{Code: diag.SyntaxError}
	switch {
	case at == len(text):
		at = len(strings.TrimRightFunc(text[:reading.EndBefore(f.Position)], unicode.IsSpace))
		end = at
		d.Message = "found the end of the program"
	case end == at:
		_, size := utf8.DecodeRuneInString(text[at:])
		end = at + size
		d.Message = "found " + quote(text[at:end]) + ", which starts no symbol"
	default:
		d.Message = "found " + quote(text[at:end])
	}
	d.Pos = program.At(at, end)
	if names := p.names(f.Expected); len(names) > 0 {
		d.Message += "; expected " + diag.Join(names, "or")
	}
	if !brief {
		d.Suggestion = p.nearestKeyword(text[at:], f.Expected)
	}
	return rejection(d)
}

// nearestKeyword returns the expected keyword that the first word of a text may be a slip for.
func (p *Parser) nearestKeyword(text string, expected []cfg.Symbol) string {
	word := strings.TrimSuffix(text, strings.TrimLeftFunc(text, unicode.IsLetter))
	if len(word) <= 2 {
		return ""
	}
	var keywords []string
	for _, symbol := range expected {
		if symbol != cfg.End {
			keywords = append(keywords, p.Lexicon.Terminal(symbol).Spellings...)
		}
	}
	return diag.Nearest(word, keywords)
}

// names names some terminals. Many of one entry, such as the letters, are named once, by its key.
func (p *Parser) names(symbols []cfg.Symbol) []string {
	perEntry := map[*hyper.Symbol]int{}
	var terminals []*lexicon.Terminal
	for _, symbol := range symbols {
		if symbol != cfg.End {
			t := p.Lexicon.Terminal(symbol)
			terminals = append(terminals, t)
			perEntry[t.Entry]++
		}
	}
	var names []string
	for _, t := range terminals {
		if perEntry[t.Entry] > mostExpected/2 {
			names = append(names, t.Entry.Key.Text)
		} else {
			names = append(names, t.Name())
		}
	}
	names = slices.Compact(names)
	if len(names) > mostExpected {
		names = append(names[:mostExpected-1], fmt.Sprintf("one of %d other symbols", len(names)-mostExpected+1))
	}
	if slices.Contains(symbols, cfg.End) {
		names = append(names, "the end of the program")
	}
	return names
}
