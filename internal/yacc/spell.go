package yacc

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/langspec/langspec/internal/cfg/concrete"
	"github.com/langspec/langspec/internal/lazy"
)

// speller hands out what must be unique in a spec.
type speller struct {
	names map[string]bool // of tokens and nonterminals
	texts map[string]bool // that stand for a terminal in a program
}

// spell decides how each symbol is written, and what a program has for each
// token. Where two want the same, as 'x' and the token x do, characters come
// first, then names, strings and made-up symbols. Aliases get what is left.
func (g *grammar) spell() {
	sp := speller{names: map[string]bool{}, texts: map[string]bool{"": true}}
	for _, kind := range []kind{character, identifier, quoted, madeUp} {
		for _, s := range g.symbols {
			if s.kind == kind && s.aliasOf == nil {
				sp.spell(s)
			}
		}
	}
	for _, s := range g.symbols {
		if s.pattern != "" && sp.claimText(s.alias) {
			s.pattern = regexp.QuoteMeta(s.alias) + "|" + s.pattern
		}
	}
}

// claimText takes a text for a terminal, and reports whether it was free.
func (sp speller) claimText(text string) bool {
	free := !sp.texts[text]
	sp.texts[text] = true
	return free
}

// spell writes a symbol as a literal if it is one and can be, and else gives it a name.
func (sp speller) spell(s *symbol) {
	isLiteral := s.kind == character || s.kind == quoted
	if isLiteral && isPrintable(s.text) && sp.claimText(s.text) {
		s.written = concrete.Quote(s.text)
		return
	}
	stem := s.text
	if isLiteral || !concrete.IsName(s.text) {
		letters := strings.Trim(notInName().ReplaceAllString(s.text, "_"), "_")
		stem = strings.TrimRight("symbol_"+letters, "_")
	}
	// A token stands for its name, so that must also be free as a text.
	s.written = stem
	for n := 2; sp.names[s.written] || s.isToken && sp.texts[s.written]; n++ {
		s.written = fmt.Sprintf("%s_%d", stem, n)
	}
	sp.names[s.written] = true
	if s.isToken {
		sp.claimText(s.written)
		s.pattern = regexp.QuoteMeta(s.written)
	}
	if isLiteral {
		s.alias = s.text
	}
}

var notInName = lazy.Regexp(`[^\pL\d_]+`)

// isPrintable reports whether a text can stand in a YAML block, given the escapes of literals.
func isPrintable(text string) bool {
	return !strings.ContainsFunc(text, func(c rune) bool { return !unicode.IsPrint(c) && !strings.ContainsRune("\n\t\r\f\v\a\b\x00", c) })
}
