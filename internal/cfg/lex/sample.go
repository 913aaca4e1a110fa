package lex

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/limit"
)

// sampleSteps bounds each search for sample texts, and each reading of one. Real tokens need thousands.
const sampleSteps = 20_000_000

// readable is the characters that a sample is made of where it has the choice, best first.
const readable = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ_+-*/=<>.,:;!?@$%&^~|()[]{}#'\"`\\ \n\t"

// A sample is a shortest text that the automaton takes for a terminal.
type sample struct {
	text string // empty if none was found
	none bool   // it is proved that there is none
}

// findSamples returns a sample for each terminal.
func (l *Lexer) findSamples() []sample {
	var patterns []cfg.Symbol
	samples := make([]sample, len(l.g.Terminals))
	for i, t := range l.g.Terminals {
		switch {
		case t.Pattern != "":
			patterns = append(patterns, cfg.Symbol(i))
		case t.Delimiters != nil:
			samples[i].text = t.Delimiters.From + t.Delimiters.To
		case t.AnyCase:
			patterns = append(patterns, cfg.Symbol(i)) // another literal may differ from it only in case
		default:
			samples[i].text = t.Literal
		}
	}
	texts, complete := l.tokens.shortestTexts(patterns...)
	for _, symbol := range patterns {
		// The search tries a text only on its own, so it proves nothing about a pattern with assertions.
		found := sample{text: texts[symbol], none: texts[symbol] == "" && complete && !l.tokens.asserts}
		t := &l.g.Terminals[symbol]
		if found.text == "" && l.newContext != nil {
			// The tokens that beat it need not compete wherever it can come next.
			var alone nfa
			alone.addTerminal(symbol, t)
			own, _ := alone.shortestTexts(symbol)
			found = sample{text: own[symbol], none: found.none && own[symbol] == ""}
		}
		if t.AnyCase && !found.none && (l.newContext != nil || l.tokens.wins(symbol, t.Literal)) {
			found.text = t.Literal
		}
		samples[symbol] = found
	}
	return samples
}

// wins reports whether a whole text is read as a terminal.
func (a *automaton) wins(terminal cfg.Symbol, text string) (wins bool) {
	m := a.open(text, limit.Work{}.Budget(sampleSteps))
	defer m.Close()
	limit.Catch(func() { wins = m.longest(0, nil) == match{terminal, len(text)} })
	return wins
}

// shortestTexts returns a shortest text that is read as each of some terminals.
// If the search is complete, a terminal that is left out has no text.
func (n *nfa) shortestTexts(terminals ...cfg.Symbol) (texts map[cfg.Symbol]string, complete bool) {
	texts = map[cfg.Symbol]string{}
	if len(terminals) == 0 {
		return texts, true
	}
	wanted := map[cfg.Symbol]bool{}
	for _, t := range terminals {
		wanted[t] = true
	}
	d := newDFA(n)
	isWanted := func(t thread) bool { return wanted[n.code[t.pc].terminal] }
	search := textSearch[stateID]{
		automata: []*dfa{d},
		step: func(from stateID, r rune) (stateID, bool) {
			next := d.move(from, r).next
			return next, next != dead
		},
		visit: func(state stateID, text string) {
			if t := d.move(state, noRune).accepted; wanted[t] {
				texts[t] = text
				delete(wanted, t)
			}
		},
		promising: func(state stateID) bool { return slices.ContainsFunc(d.states[state].threads, isWanted) },
	}
	complete = search.from(d.startOfText)
	return texts, complete
}

// A textSearch goes breadth first through the states of a DFA, or of a product of DFAs.
type textSearch[State comparable] struct {
	automata  []*dfa
	step      func(from State, r rune) (next State, alive bool)
	visit     func(state State, text string) // called once for each state, with a shortest text other than ""
	promising func(State) bool               // whether to go on from a state
}

// from runs the search, and reports whether it ended before its limits.
func (s textSearch[State]) from(start State) (complete bool) {
	type path struct {
		state State
		text  string
	}
	characters := alphabet(s.automata)
	seen := map[State]bool{}
	steps := 0
	for queue := []path{{state: start}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		if !s.promising(at.state) {
			continue
		}
		for _, r := range characters {
			// The work so far is the search's own, and that of building each automaton.
			steps++
			work := steps
			for _, d := range s.automata {
				work += d.work
				if work > sampleSteps || d.bytes > maxCache {
					return false
				}
			}
			next, alive := s.step(at.state, r)
			if alive && !seen[next] {
				seen[next] = true
				text := at.text + string(r)
				steps += len(text) / 8 // for copying the text
				queue = append(queue, path{next, text})
				s.visit(next, text)
			}
		}
	}
	return true
}

// alphabet returns a character of each kind that some automata can tell apart:
// the readable ones, and the first of each range between two bounds in the patterns.
func alphabet(automata []*dfa) []rune {
	const afterSurrogates = 0xE000
	bounds := []rune{utf8.RuneSelf, afterSurrogates}
	for _, d := range automata {
		for _, inst := range d.code {
			for _, r := range inst.Rune {
				bounds = append(bounds, r, r+1)
			}
			if len(inst.Rune) == 1 && syntax.Flags(inst.Arg)&syntax.FoldCase != 0 {
				for other := unicode.SimpleFold(inst.Rune[0]); other != inst.Rune[0]; other = unicode.SimpleFold(other) {
					bounds = append(bounds, other, other+1)
				}
			}
		}
	}
	slices.Sort(bounds)
	bounds = slices.Compact(append(bounds, 0)) // NUL is the last resort
	bounds = slices.DeleteFunc(bounds, func(r rune) bool { return !utf8.ValidRune(r) || strings.ContainsRune(readable, r) })
	return append([]rune(readable), bounds...)
}

// Shadowed reports that other tokens win every text of a terminal.
func (l *Lexer) Shadowed(t cfg.Symbol) bool { return l.samples()[t].none }

// Sample returns a shortest text that a terminal wins, or "" if none was found.
func (l *Lexer) Sample(t cfg.Symbol) string { return l.samples()[t].text }

// Separator returns a text that may stand between any two tokens, or "".
func (l *Lexer) Separator() string { return l.separator() }

func (l *Lexer) findSeparator() string {
	for _, text := range []string{" ", "\n", "\t"} {
		if l.Reads(text, nil) {
			return text
		}
	}
	if l.skip == nil {
		return ""
	}
	if texts, _ := l.skip.patterns.shortestTexts(Stray); texts[Stray] != "" {
		return texts[Stray]
	}
	for _, d := range l.skip.delimited {
		if l.Reads(d.From+d.To, nil) {
			return d.From + d.To
		}
	}
	return ""
}

// Render returns a text that is cut into the given terminals, if it finds one.
func (l *Lexer) Render(sentence []cfg.Symbol) (text string, ok bool) {
	texts := make([]string, len(sentence))
	words := make([]Word, len(sentence))
	for i, t := range sentence {
		texts[i] = l.Sample(t)
		words[i] = Word{t, texts[i]}
	}
	// A witness is easiest to read with the same gap between all tokens.
	for _, separator := range []string{l.Separator(), "", "\n"} {
		text = strings.Join(texts, separator)
		// An indent keeps the first token from a skip that is anchored at the start of a line.
		for _, indent := range []string{"", separator} {
			if l.Reads(indent+text, sentence) {
				return indent + text, true
			}
		}
	}
	text, ok = l.Spell(words)
	if !ok {
		return "", false
	}
	return text, true
}
