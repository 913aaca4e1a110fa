package notation

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
)

// A dialect is a notation with the choices that its users make differently.
type dialect struct {
	Notation
	escapes bool // a backslash in quotes starts an escape, as in Go
	phrases bool // a name may have several words, as in ISO 14977
	angled  bool // names are in angle brackets, so a bare word is a terminal
	bare    bool // terminals have no quotes, as in the ALGOL 60 Report
	sql     bool // they are bare, but [ ], { } and ... are operators, as in ISO 9075
}

var (
	// head matches the start of a rule. Its groups are the name and the defining sign.
	head = lazy.Regexp(`(?m)^[\s\p{Zs}]*?(?:\[\w+\]|\d+\.?)?[\t\p{Zs}]*([<⟨][^<>⟩\n]+[>⟩]|[\pL_][\pL\pN_ -]*?)[\s\p{Zs}]*(::=|:=|=|→|->)`)
	// comments matches what may hide the first rule.
	comments = lazy.Regexp(`(?ms)^\s*(?:\(\*.*?\*\)|/\*.*?\*/)`)
	// quotedTerminal matches a right side that has a terminal in quotes.
	quotedTerminal = lazy.Regexp(`[=|>⟩\[\](){}*+?]\s*(?:"[^"\s<|]+"|'[^'\s<|]+'|“\S+”|‘\S+’|"[<|]?"|'[<|]?')`)
	// repeatedName and sqlProse match what only the SQL standard writes.
	repeatedName = lazy.Regexp(`[>}\]] ?\.\.\.`)
	sqlProse     = lazy.Regexp(`::=\s*!! `)
	// evidentOption matches brackets that are no class of characters: they start
	// with a whole quoted terminal, or have names with a blank on each side.
	evidentOption = lazy.Regexp(`^\[\s*(?:"[^"]+"|'[^']+')[\s\]|,]|^\[ [\pL\pN_ |]+ \]$`)
)

// dialectsFor returns the dialects in which some blocks may be written, the likeliest first.
func dialectsFor(source *diag.Source, text string, blocks []block, notation Notation) []dialect {
	if notation == ABNF {
		return []dialect{{Notation: ABNF}}
	}
	var joined strings.Builder
	for _, b := range blocks {
		joined.WriteString(text[b.from:b.to] + "\n")
	}
	rules := comments().ReplaceAllString(joined.String(), "")

	// The majority of the left sides shows how names and the defining sign are written.
	var angled, colons int
	heads := head().FindAllStringSubmatch(rules, -1)
	for _, h := range heads {
		if strings.HasPrefix(h[1], "<") || strings.HasPrefix(h[1], "⟨") {
			angled++
		}
		if h[2] == "::=" {
			colons++
		}
	}
	d := dialect{Notation: notation, angled: 2*angled > len(heads)}

	// What the left sides leave open, a trial scan tells: only ISO has commas and names of several words.
	tokensIn := func(n Notation) (tokens []token) {
		for _, b := range blocks {
			tokens = append(tokens, scan(source, text, b, dialect{Notation: n}, new(diag.List))...)
		}
		return tokens
	}
	asISO := tokensIn(ISO)
	phrases := hasPhraseOnTheLeft(asISO)
	switch {
	case notation != "":
	case d.angled:
		d.Notation = BNF
	case 2*colons > len(heads) && !bracketsAreOperators(tokensIn(W3C)):
		d.Notation = W3C
	case phrases && colons == 0, slices.ContainsFunc(asISO, func(t token) bool { return t.kind == comma }):
		d.Notation = ISO
	default:
		d.Notation = Wirth
	}
	d.phrases = d.Notation == ISO && phrases
	d.angled = d.angled || d.Notation == BNF

	// A BNF may have no quotes at all.
	if d.Notation == BNF && (!quotedTerminal().MatchString(rules) || sqlProse().MatchString(rules)) {
		d.bare = true
		d.sql = repeatedName().MatchString(rules) || sqlProse().MatchString(rules)
		return []dialect{d}
	}

	// Only Go's dialect has escapes by right, but '"' is written "\"" in many others.
	d.escapes = d.Notation == Wirth
	other := d
	other.escapes = !d.escapes
	return []dialect{d, other}
}

// hasPhraseOnTheLeft reports whether some rule's name seems to have several words.
func hasPhraseOnTheLeft(tokens []token) bool {
	for i := 2; i < len(tokens); i++ {
		if tokens[i].kind == defines && tokens[i-1].kind == name && tokens[i-1].margin < 0 && tokens[i-2].kind == name {
			return true
		}
	}
	return false
}

// bracketsAreOperators reports whether rules that were scanned as the W3C's
// have Wirth's { } or [ ]: a class of characters does not spell a rule's name.
func bracketsAreOperators(tokens []token) bool {
	defined := map[string]bool{}
	for i, t := range tokens {
		if t.kind == defines && i > 0 {
			defined[tokens[i-1].text] = len(tokens[i-1].text) > 1
		}
	}
	return slices.ContainsFunc(tokens, func(t token) bool {
		if t.kind != leaf || !strings.HasPrefix(t.text, "[") || strings.HasPrefix(t.text, "[^") {
			return t.kind == opening && t.text == "{"
		}
		words := strings.FieldsFunc(t.text, func(c rune) bool { return strings.ContainsRune("[]()|, \t", c) })
		return evidentOption().MatchString(t.text) || slices.ContainsFunc(words, func(w string) bool { return defined[w] })
	})
}
