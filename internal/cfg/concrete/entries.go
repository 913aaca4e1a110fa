package concrete

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// Starts is the symbols with which a derivation may start, beside that of the Grammar.
type Starts struct {
	// OwnStart is the spec's own start symbol. That of the Grammar is another if the file has been given one.
	OwnStart cfg.Symbol
	// Entries has the others that examples or the command line name.
	Entries []cfg.Symbol
	entries map[string]cfg.Symbol // by the name as it is written there
}

// HasOwnStart implements [engine.Restartable].
func (s *Syntax) HasOwnStart() bool { return s.Grammar.Start == s.OwnStart }

// readEntries finds the starts of the examples, and puts the one that the file has been given in place of its own.
// The mistake in an example's start is reported when the file is given that.
func (r *reader) readEntries() {
	r.OwnStart = r.Grammar.Start
	r.entries = map[string]cfg.Symbol{}
	add := func(name diag.Text, d *diag.List) (cfg.Symbol, bool) {
		s, ok := r.startSymbol(name, d)
		if ok {
			r.entries[name.String()] = s
		}
		if ok && s != r.OwnStart && !slices.Contains(r.Entries, s) {
			r.Entries = append(r.Entries, s)
		}
		return s, ok
	}
	for _, e := range r.file.Examples {
		if _, known := r.entries[e.Start.String()]; !known && e.Start.Len() > 0 {
			add(e.Start, new(diag.List))
		}
	}
	if r.file.Restart.Len() == 0 {
		return
	}
	if s, ok := add(r.file.Restart, &r.problems); ok {
		r.Grammar.Start = s
	}
}

// StartOf returns the symbol of which an example is a phrase, if that is known.
func (s *Syntax) StartOf(e spec.Example) (cfg.Symbol, bool) {
	if e.Start.Len() == 0 {
		return s.OwnStart, true
	}
	symbol, ok := s.entries[e.Start.String()]
	return symbol, ok
}

// startSymbol returns the nonterminal that a text names, or reports why there is none.
func (r *reader) startSymbol(text diag.Text, d *diag.List) (cfg.Symbol, bool) {
	name := spec.Tidy(text).Trim().String()
	if name != "" && bracketedLength(name) == len(name) {
		name = name[1 : len(name)-1]
	}
	s, exists := r.Lookup(r.resolve(name))
	switch {
	case !exists:
		d.Errorf(text.Pos(), diag.UndefinedName, "the start symbol %s has no production", name).Suggestion = r.suggest(name)
	case s.IsTerminal():
		d.Errorf(text.Pos(), diag.BadValue, "the start symbol must be a nonterminal, but %s is a token", name)
	}
	return s, exists && !s.IsTerminal()
}
