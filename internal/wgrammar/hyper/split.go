package hyper

import (
	"slices"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// A stretch is some tokens of one text.
type stretch struct {
	text   diag.Text
	tokens []token
	at     diag.Pos // where it would stand, should it have no tokens
}

func (s stretch) place(t token) diag.Pos { return s.text.At(t.from, t.to) }

func (s stretch) pos() diag.Pos {
	if len(s.tokens) == 0 {
		return s.at
	}
	return s.text.At(s.tokens[0].from, s.tokens[len(s.tokens)-1].to)
}

func (s stretch) slice(from, to int) stretch {
	part := stretch{s.text, s.tokens[from:to], s.at}
	if from > 0 {
		part.at = s.place(s.tokens[from-1])
	}
	return part
}

func (s stretch) split(separator string) []stretch {
	var parts []stretch
	from := 0
	for i, t := range s.tokens {
		if t.is(separator) {
			parts, from = append(parts, s.slice(from, i)), i+1
		}
	}
	return append(parts, s.slice(from, len(s.tokens)))
}

func (s stretch) trim(last func(token) bool) stretch {
	if n := len(s.tokens); n > 0 && last(s.tokens[n-1]) {
		return s.slice(0, n-1)
	}
	return s
}

func isColon(t token) bool { return t.kind == colon }

// A draft is a rule of either level, cut up but not yet read.
type draft struct {
	starred      bool
	left         stretch
	alternatives []stretch
}

func newDraft(left stretch, alternatives []stretch) draft {
	if len(left.tokens) > 0 && left.tokens[0].is("*") {
		return draft{true, left.slice(1, len(left.tokens)), alternatives}
	}
	return draft{false, left, alternatives}
}

func (r *reader) stretch(text diag.Text) stretch {
	text = spec.TidyAll(text)
	return stretch{text, r.scan(text), text.Pos()}
}

// scalars returns the text of a scalar, or of each scalar in a list.
func (r *reader) scalars(n *spec.Node, what string) []stretch {
	items := []*spec.Node{n}
	if n.Shape == spec.List {
		items = n.Items
	}
	var texts []stretch
	for _, item := range items {
		if text, ok := item.AsText(what, r.d); ok {
			texts = append(texts, r.stretch(text))
		} else {
			r.g.Partial = true
		}
	}
	return texts
}

// drafts cuts up a section in either notation. mark divides a rule in block text.
func (r *reader) drafts(section *spec.Node, what, mark string) []draft {
	var drafts []draft
	switch {
	case section.IsEmpty():
	case section.Shape == spec.Mapping:
		for _, p := range section.Pairs {
			var alternatives []stretch
			for _, right := range r.scalars(p.Value, "the right side of a rule") {
				if len(right.tokens) == 0 {
					right.at = p.Key.Pos()
				}
				alternatives = append(alternatives, right.trim(func(t token) bool { return t.is(".") }).split(";")...)
			}
			// YAML reads "A :: b" as the key "A :".
			drafts = append(drafts, newDraft(r.stretch(p.Key).trim(isColon), alternatives))
		}
	default:
		for _, text := range r.scalars(section, what) {
			for _, rule := range text.split(".") {
				drafts = r.block(drafts, rule, mark)
			}
		}
	}
	return drafts
}

// block reads what stands between two full stops: one rule, unless a stop is missing.
func (r *reader) block(drafts []draft, s stretch, mark string) []draft {
	for len(s.tokens) > 0 {
		at := slices.IndexFunc(s.tokens, isColon)
		if at < 0 {
			r.d.Errorf(s.pos(), diag.RuleSyntax, "this rule has no '%s' after its left side", mark)
			r.g.Partial = true
			break
		}
		if t := s.tokens[at]; t.text != mark {
			r.d.Errorf(s.place(t), diag.RuleSyntax, "a metarule is written with '::' and a hyper-rule with ':'; this one needs '%s'", mark)
		}
		end := len(s.tokens)
		if next := slices.IndexFunc(s.tokens[at+1:], isColon); next >= 0 {
			line := at + 1 + next
			for line > at && !s.tokens[line].newLine {
				line--
			}
			if line > at {
				end = line
				r.d.Errorf(s.place(s.tokens[end-1]), diag.RuleSyntax, "a full stop is missing here: the next line starts another rule")
			} else {
				r.g.Partial = true // the second colon is reported as a stray character
			}
		}
		drafts = append(drafts, newDraft(s.slice(0, at), s.slice(at+1, end).split(";")))
		s = s.slice(end, len(s.tokens))
	}
	return drafts
}
