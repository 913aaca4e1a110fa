package hyper

import (
	"strings"

	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

func (r *reader) symbol(p spec.Pair) {
	s := &Symbol{}
	s.Key = r.hypernotion(r.stretch(p.Key), &s.Vars)
	before := len(*r.d)
	switch {
	case p.Value.Shape == spec.Scalar && p.Value.Style != spec.Quoted && p.Value.Text.Len() == 0: // also a lone > or |
		r.d.Errorf(p.Key.Pos(), diag.BadValue, "%s has no representation; put quotes around one that YAML reads as something else, such as '#'", s.Key.Text)
	case p.Value.Shape == spec.Mapping:
		r.pattern(s, p.Value)
	default:
		for _, text := range p.Value.AsTexts("a representation", r.d) {
			s.Spellings = append(s.Spellings, text.String())
		}
		if len(p.Value.Items) == 0 && p.Value.Shape == spec.List {
			r.d.Errorf(p.Value.Pos, diag.BadValue, "%s has an empty list of representations; write '[]' in quotes if the brackets are meant", s.Key.Text)
		}
	}
	if len(*r.d) > before {
		// The symbol stays, so that its uses are not reported as well.
		s.Spellings, s.Pattern, s.Compiled = []string{s.Key.Text}, "", nil
	}
	r.g.Symbols = append(r.g.Symbols, s)
}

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
