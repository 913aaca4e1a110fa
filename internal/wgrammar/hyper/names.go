package hyper

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/diag"
)

const emptyName = "EMPTY"

// plainSuffix writes subscripts as digits, and primes as apostrophes.
var plainSuffix = strings.NewReplacer(
	"₀", "0", "₁", "1", "₂", "2", "₃", "3", "₄", "4", "₅", "5", "₆", "6", "₇", "7", "₈", "8", "₉", "9",
	"′", "'", "″", "''", "‴", "'''",
)

// sameName reports whether two names are those of one variable, as N1 and N₁ are.
func sameName(a, b string) bool { return a == b || plainSuffix.Replace(a) == plainSuffix.Replace(b) }

func isSuffix(r rune) bool {
	return unicode.IsDigit(r) || strings.ContainsRune("₀₁₂₃₄₅₆₇₈₉'′″‴", r)
}

func endOfCapitals(s string, from int) int {
	return endOfRun(s, from, func(r rune) bool { return isCapital(r) || unicode.IsMark(r) })
}

// endOfName returns the end of the metanotion that starts at an offset, with its suffix.
func endOfName(s string, from int) int { return endOfRun(s, endOfCapitals(s, from), isSuffix) }

// stemOf returns a name without its suffix: TAG for TAG1 or TAG'.
func stemOf(name string) string { return strings.TrimRightFunc(name, isSuffix) }

// Fill replaces the metanotions that a representation names by their values. An
// apostrophe or a subscript is part of a name only if a variable has that name,
// so that 'ALPHA' is a value of ALPHA in quotes.
func Fill(text string, value func(name string) (string, bool)) string {
	var b strings.Builder
	for at := 0; at < len(text); {
		c, size := utf8.DecodeRuneInString(text[at:])
		piece := text[at : at+size]
		if isCapital(c) {
			piece = text[at:endOfName(text, at)]
			if _, isVariable := value(piece); !isVariable {
				piece = text[at:endOfRun(text, endOfCapitals(text, at), unicode.IsDigit)]
			}
		}
		at += len(piece)
		if marks, ok := value(piece); ok {
			piece = marks
		}
		b.WriteString(piece)
	}
	return b.String()
}

// declare returns the metanotion with a name, which it adds if that is new.
func (r *reader) declare(name string, pos diag.Pos) Meta {
	key := plainSuffix.Replace(name)
	m, known := r.metas[key]
	if !known {
		m = Meta(len(r.g.Metanotions))
		r.metas[key] = m
		r.g.Metanotions = append(r.g.Metanotions, Metanotion{Name: name, Pos: pos})
	}
	return m
}

// defined returns the metanotion that has a metarule of just this name.
func (r *reader) defined(name string) (Meta, bool) {
	m, known := r.metas[plainSuffix.Replace(name)]
	return m, known && r.g.Metanotions[m].Defined
}

// resolve returns the metanotion of the name that is token i of a span, and false
// for EMPTY. A metarule for TAG1 itself comes before that for TAG.
func (r *reader) resolve(s span, i int) (Meta, bool) {
	t := s.tokens[i]
	stem := stemOf(t.text)
	for _, name := range []string{t.text, strings.TrimRight(t.text, "'′″‴"), stem} {
		if m, ok := r.defined(name); ok {
			return m, true
		}
	}
	if stem == emptyName {
		return 0, false
	}
	if !r.lostMetarule {
		r.reportUndefined(s, i)
	}
	return r.declare(stem, s.place(t)), true
}

// reportUndefined reports a name, and explains it if it is part of a word such as "Start".
func (r *reader) reportUndefined(s span, i int) {
	t := s.tokens[i]
	stem := stemOf(t.text)
	found := r.d.Errorf(s.place(t), diag.UndefinedMetanotion, "no metarule defines the metanotion %s", stem)
	text := s.text.String()
	whole := text[len(strings.TrimRightFunc(text[:t.from], unicode.IsLetter)):endOfRun(text, t.from, unicode.IsLetter)]
	_, isMetanotion := r.defined(strings.ToUpper(whole))
	switch {
	case stem == "Λ":
		found.Message += ": the empty notion is written " + emptyName
		found.Suggestion = emptyName
	case whole != stem && (isMetanotion || strings.EqualFold(whole, emptyName)):
		found.Message += ": a metanotion is written all in capitals"
		found.Suggestion = strings.ToUpper(whole)
	case whole != stem && utf8.RuneCountInString(stem) == 1:
		found.Message += ": a capital starts a metanotion, so a notion is written all in small letters"
		found.Suggestion = strings.ToLower(whole)
	default:
		found.Suggestion = r.nearest(stem)
	}
}

// nearest finds the metanotion that a name is a slip for, or two that have run together.
func (r *reader) nearest(name string) string {
	exists := func(name string) bool {
		_, ok := r.defined(name)
		return ok || name == emptyName
	}
	for cut := 1; cut < len(name)-1; cut++ {
		if exists(name[:cut]) && exists(name[cut:]) {
			return name[:cut] + " " + name[cut:]
		}
	}
	return r.suggester.Nearest(name, func() []string {
		names := []string{emptyName}
		for _, m := range r.g.Metanotions {
			if m.Defined {
				names = append(names, m.Name)
			}
		}
		return names
	})
}
