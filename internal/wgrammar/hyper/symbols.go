package hyper

import (
	"regexp"
	"regexp/syntax"
	"strings"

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
		s.Spellings, s.Pattern, s.Regexp = []string{s.Key.Text}, "", nil
	}
	r.g.Symbols = append(r.g.Symbols, s)
}

func (r *reader) pattern(s *Symbol, n *spec.Node) {
	n.OnlyKeys("a pattern symbol", r.d, "pattern", "spell")
	pattern, ok := n.Get("pattern").AsText("a pattern", r.d)
	if !ok {
		if n.Get("pattern") == nil {
			r.d.Errorf(n.Pos, diag.MissingKey, "%s needs a pattern, as in {pattern: '[a-z]+', spell: letter $}; put quotes around a representation that starts with '{'", s.Key.Text)
		}
		return
	}
	s.Pattern, s.Spell = pattern.String(), "$"
	_, err := syntax.Parse(s.Pattern, syntax.Perl)
	if err == nil {
		s.Regexp, err = regexp.Compile(`^(?:` + s.Pattern + `)`)
	}
	if err != nil {
		r.d.Errorf(pattern.Pos(), diag.BadValue, "this pattern cannot be read: %s", strings.TrimPrefix(err.Error(), "error parsing regexp: "))
		return
	}
	s.Regexp.Longest()
	if spell, ok := n.Get("spell").AsText("spell", r.d); ok {
		words := strings.Fields(spec.TidyAll(spell).String())
		s.Spell = strings.Join(words, "")
		if strings.ContainsFunc(s.Spell, func(c rune) bool { return c != '$' && !isMark(c) }) {
			r.d.Errorf(spell.Pos(), diag.BadValue, "spell is made of small marks, and $ for the character, as in: letter $")
		}
		for word := range strings.FieldsSeq(strings.ReplaceAll(strings.Join(words, " "), "$", " ")) {
			r.g.addWord(word)
		}
	}
}
