package concrete

import (
	"maps"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

var associativities = map[string]cfg.Associativity{
	"left": cfg.Left, "right": cfg.Right, "nonassoc": cfg.Nonassoc, "precedence": cfg.Unsettled,
}

// A marker is an entry of precedence that is no terminal, and serves only %prec.
type marker struct {
	level int
	pos   diag.Pos
	used  bool
}

// readPrecedence gives terminals their levels. It needs all literals to be known.
func (r *reader) readPrecedence() {
	node := r.file.Root.Get("precedence")
	before := len(r.problems)
	const form = "precedence must be a list of levels, loosest first, each on a line such as - left: ['+', '-']"
	if !node.IsEmpty() && node.Shape != spec.List {
		r.problems.Errorf(node.Pos, diag.BadValue, form)
	} else if node != nil {
		for i, item := range node.Items {
			if len(item.Pairs) != 1 {
				r.problems.Errorf(item.Pos, diag.BadValue, form)
				continue
			}
			item.OnlyKeys("a level of precedence", &r.problems, "left", "right", "nonassoc", "precedence")
			for _, entry := range item.Pairs[0].Value.AsList("a level of precedence", &r.problems) {
				r.rank(entry, cfg.Precedence{Level: i + 1, Associativity: associativities[item.Pairs[0].Key.String()]})
			}
		}
	}
	r.precedenceSpoilt = r.problems[before:].HasErrors()
}

// rank gives one entry its level. YAML has taken its quotes off, so they decide
// only between a literal and a token that are spelt alike.
func (r *reader) rank(entry *spec.Node, p cfg.Precedence) {
	text, ok := entry.AsText("a token", &r.problems)
	if !ok {
		return
	}
	w := word{value: text.String()}
	if entry.Style != spec.Plain {
		w.kind = literalWord
	}
	if _, known := r.terminal(w); !known {
		w = r.respell(w, text)
	}
	symbol, isTerminal := r.terminal(w)
	_, isNonterminal := r.nonterminals[w.value]
	switch {
	case isTerminal && r.Grammar.Terminals[symbol].Precedence.Level != 0 || r.markers[w.value] != nil:
		r.problems.Errorf(text.Pos(), diag.DuplicateName, "%s is given a precedence twice", w.value)
	case isTerminal:
		r.Grammar.Terminals[symbol].Precedence = p
		r.ranked[symbol] = true
	case isNonterminal && entry.Style == spec.Plain:
		r.problems.Errorf(text.Pos(), diag.BadValue, "%s is a nonterminal; only tokens, and names for %%prec, have a precedence", w.value)
	default:
		r.markers[w.value] = &marker{level: p.Level, pos: text.Pos()}
	}
}

// respell reads an entry as productions would: "'+'", '\n' or a typeset minus.
func (r *reader) respell(w word, text diag.Text) word {
	for _, spelling := range []string{spec.Tidy(text).String(), "'" + w.value + "'"} {
		if spelling == "" {
			continue
		}
		other, length := r.scanWord(spelling)
		if length < len(spelling) || !other.isSymbol() {
			continue
		}
		// Quotes that the entry did not have itself count only if they give a terminal.
		addedQuotes := spelling[0] == '\'' && !strings.HasPrefix(w.value, "'")
		if _, known := r.terminal(other); known || !addedQuotes {
			return other
		}
	}
	return w
}

// terminal finds the token or the literal that a word spells, its own kind first.
func (r *reader) terminal(w word) (cfg.Symbol, bool) {
	token, isToken := r.tokens[w.value]
	if literal, ok := r.literals[w.value]; ok && (w.kind == literalWord || !isToken) {
		return literal, true
	}
	return token, isToken
}

// level returns the precedence of the word after %prec.
func (r *reader) level(prec word) int {
	if t, ok := r.terminal(prec); ok {
		r.ranked[t] = true
		return r.Grammar.Terminals[t].Precedence.Level
	}
	if m := r.markers[prec.value]; m != nil {
		m.used = true
		return m.level
	}
	if !r.precedenceSpoilt && !r.Partial {
		r.problems.Errorf(prec.text.Pos(), diag.UndefinedName, "%s is not listed under precedence", prec.text).
			Suggestion = r.markerSuggester.Nearest(prec.value, func() []string { return slices.Collect(maps.Keys(r.markers)) })
	}
	return 0
}

// checkMarkers notes entries that nothing uses: one that is misspelt settles no conflict.
func (r *reader) checkMarkers() {
	for _, name := range slices.Sorted(maps.Keys(r.markers)) {
		if m := r.markers[name]; !m.used {
			r.problems.Notef(m.pos, diag.UnusedToken, "%s has a precedence, but no production uses it", name).Suggestion = r.suggest(name)
		}
	}
}
