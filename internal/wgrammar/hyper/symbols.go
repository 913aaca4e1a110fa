package hyper

import (
	"strconv"
	"strings"

	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// symbol reads an entry of the table of representations.
func (r *reader) symbol(entry spec.Pair) {
	s := &Symbol{}
	s.Key = r.hypernotion(r.scan(entry.Key), &s.Vars)
	findings := len(*r.d)
	switch value := entry.Value; {
	case value.Shape == spec.Scalar && value.Style != spec.Quoted && value.Text.Len() == 0: // also a lone > or |
		r.d.Errorf(entry.Key.Pos(), diag.BadValue, "%s has no representation; put quotes around one that YAML reads as something else, such as '#'", s.Key.Text)
	case value.Shape == spec.List && len(value.Items) == 0:
		r.d.Errorf(value.Pos, diag.BadValue, "%s has an empty list of representations; write '[]' in quotes if the brackets are meant", s.Key.Text)
	case value.Shape == spec.Mapping:
		r.pattern(s, value)
	default:
		for _, text := range value.AsTexts("a representation", r.d) {
			s.Spellings = append(s.Spellings, text.String())
		}
	}
	if len(*r.d) > findings {
		// The symbol stays, so that its uses are not reported as well.
		s = &Symbol{Key: s.Key, Vars: s.Vars, Spellings: []string{s.Key.Text}}
	}
	r.g.Symbols = append(r.g.Symbols, s)
}

// quotedTerminal reads a member such as "begin", and adds its symbol to the table.
// The protonotion is «"begin" symbol». Quotes are no marks, so no rule can spell it otherwise.
func (r *reader) quotedTerminal(member span) Written {
	w := Written{Pos: member.pos(), Text: member.String(), Label: r.label}
	text := member.tokens[0].unquoted()
	if text == "" {
		return w
	}
	// A word holds no space.
	word := strings.ReplaceAll(strconv.Quote(text), " ", `\x20`)
	w.Words = Words{{Marks: word}, {Marks: SymbolSuffix}}
	w.Notion = w.Words.Notion()
	if !r.quotedTerminals[text] {
		r.quotedTerminals[text] = true
		r.g.addWord(word)
		r.g.addWord(SymbolSuffix)
		r.g.Symbols = append(r.g.Symbols, &Symbol{Key: w, Spellings: []string{text}})
	}
	return w
}

// pattern reads the keys of a symbol whose texts are the matches of a pattern.
func (r *reader) pattern(s *Symbol, n *spec.Node) {
	n.OnlyKeys("a pattern symbol", r.d, "pattern", "spell", "hides")
	pattern, ok := n.Get("pattern").AsText("a pattern", r.d)
	if !ok {
		if n.Get("pattern") == nil {
			r.d.Errorf(n.Pos, diag.MissingKey, "%s needs a pattern, as in {pattern: '[a-z]+', spell: letter $}; put quotes around a representation that starts with '{'", s.Key.Text)
		}
		return
	}
	s.Pattern = pattern.String()
	compiled, err := lex.Compile(s.Pattern)
	if err != nil {
		r.d.Errorf(pattern.Pos(), diag.BadValue, "this pattern cannot be read: %s", strings.TrimPrefix(err.Error(), "error parsing regexp: "))
		return
	}
	s.Compiled = compiled
	s.Hides = r.hides(n.Get("hides"))
	r.spell(s, n.Get("spell"))
}

// hides reads whether a pattern hides shorter symbols, which it does by default.
func (r *reader) hides(n *spec.Node) bool {
	text, ok := n.AsText("hides", r.d)
	if ok && text.String() != "true" && text.String() != "false" {
		r.d.Errorf(text.Pos(), diag.BadValue, "hides is true or false")
	}
	return !ok || text.String() != "false"
}

// spell reads the words for a character: one text for all, or a mapping from
// characters to texts, in which $ stands for every other character.
func (r *reader) spell(s *Symbol, n *spec.Node) {
	s.spell = "$"
	if n == nil {
		return
	}
	if n.Shape != spec.Mapping {
		s.spell = r.spelling(n)
		return
	}
	s.spellEach = map[rune]string{}
	for _, p := range n.AsMapping("spell", r.d) {
		switch key := []rune(p.Key.String()); {
		case len(key) != 1:
			r.d.Errorf(p.Key.Pos(), diag.BadValue, "a key of spell is one character, or $ for all the others")
		case key[0] == '$':
			s.spell = r.spelling(p.Value)
		default:
			s.spellEach[key[0]] = r.spelling(p.Value)
		}
	}
}

// spelling reads some words, and returns them with one space between each two.
func (r *reader) spelling(n *spec.Node) string {
	text, ok := n.AsText("spell", r.d)
	if !ok {
		return "$"
	}
	words := strings.Join(strings.Fields(spec.TidyAll(text).String()), " ")
	if strings.ContainsFunc(words, func(c rune) bool { return c != '$' && c != ' ' && !isMark(c) }) {
		r.d.Errorf(text.Pos(), diag.BadValue, "spell is made of small marks, and $ for the character, as in: letter $")
	}
	for word := range strings.FieldsSeq(strings.ReplaceAll(words, "$", " ")) {
		r.g.addWord(word)
	}
	return words
}
