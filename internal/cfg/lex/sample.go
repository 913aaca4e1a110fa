package lex

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/cfg"
)

// sampleSteps bounds the search for samples, and each reading of one. Real tokens need thousands.
const sampleSteps = 20_000_000

// readable is the characters that a sample is made of where it has the choice, best first.
const readable = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ_+-*/=<>.,:;!?@$%&^~|()[]{}#'\"`\\ \n\t"

// A sample is a shortest text that the automaton takes for a terminal.
type sample struct {
	text string // empty if none was found
	none bool   // it is proved that there is none
}

func (l *Lexer) findSamples() []sample {
	samples := make([]sample, len(l.g.Terminals))
	wanted := map[cfg.Symbol]bool{}
	for i, t := range l.g.Terminals {
		if samples[i].text = t.Literal; t.Pattern != "" {
			wanted[cfg.Symbol(i)] = true
		}
	}
	complete := l.tokens.search(wanted, func(t cfg.Symbol, text string) { samples[t].text = text })
	for t := range wanted {
		samples[t].none = complete && !l.tokens.asserts
	}
	return samples
}

// search goes through the automaton breadth first, and takes each terminal out
// of wanted when it has found a text for it. It reports whether it saw every state that matters.
func (n *nfa) search(wanted map[cfg.Symbol]bool, found func(cfg.Symbol, string)) (complete bool) {
	if len(wanted) == 0 {
		return true
	}
	type path struct {
		state int32
		text  string
	}
	d, alphabet := newDFA(n), n.alphabet()
	seen := map[int32]bool{}
	for queue := []path{{state: d.intern(threads{-1, n.starts, true})}}; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		if !slices.ContainsFunc(d.states[at.state].pcs, func(pc uint32) bool { return wanted[n.code[pc].terminal] }) {
			continue
		}
		for _, r := range alphabet {
			if d.work > sampleSteps || d.bytes > maxCache {
				return false
			}
			next := d.move(at.state, r).next
			if next == dead || seen[next] {
				continue
			}
			seen[next] = true
			queue = append(queue, path{next, at.text + string(r)})
			if t := d.move(next, -1).accepted; wanted[t] {
				found(t, at.text+string(r))
				if delete(wanted, t); len(wanted) == 0 {
					return true
				}
			}
		}
	}
	return true
}

// alphabet returns a character of each kind that the patterns can tell apart.
func (n *nfa) alphabet() []rune {
	rest := []rune{utf8.RuneSelf, 0xE000}
	for _, inst := range n.code {
		for _, r := range inst.Rune {
			rest = append(rest, r, r+1)
			if len(inst.Rune) == 1 && syntax.Flags(inst.Arg)&syntax.FoldCase != 0 {
				for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
					rest = append(rest, other, other+1)
				}
			}
		}
	}
	slices.Sort(rest)
	return append([]rune(readable), slices.DeleteFunc(slices.Compact(append(rest, 0)), func(r rune) bool {
		return !utf8.ValidRune(r) || strings.ContainsRune(readable, r)
	})...)
}

// Shadowed reports that other tokens win every text that a terminal's pattern matches.
func (l *Lexer) Shadowed(t cfg.Symbol) bool { return l.samples()[t].none }

// Skipped reports that the skip pattern takes the start of a terminal's shortest text.
func (l *Lexer) Skipped(t cfg.Symbol) bool {
	text := l.samples()[t].text
	return l.skip != nil && text != "" && !l.Reads(text, []cfg.Symbol{t})
}

// Separator returns a text that may stand between any two tokens, or "".
func (l *Lexer) Separator() string {
	candidates := []string{" ", "\n", "\t"}
	if l.skip != nil {
		l.skip.search(map[cfg.Symbol]bool{Stray: true}, func(_ cfg.Symbol, text string) { candidates = append(candidates, text) })
	}
	for _, text := range candidates {
		if l.Reads(text, nil) {
			return text
		}
	}
	return ""
}

// Render returns a text that is cut into the given terminals, if it finds one.
func (l *Lexer) Render(sentence []cfg.Symbol) (text string, ok bool) {
	words := make([]string, len(sentence))
	for i, t := range sentence {
		words[i] = l.samples()[t].text
	}
	for _, separator := range []string{l.Separator(), "", "\n"} {
		if text = strings.Join(words, separator); l.Reads(text, sentence) {
			return text, true
		}
	}
	return "", false
}
