package generate

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
)

// Two specs may differ in just one odd text of a token, such as 00, or in one
// sort of comment. Chance would take long to try each in a program that is
// otherwise good, so all that are known are tried in turn.

const (
	// lexicalRound is the round from which they are tried, since good programs must be known by then.
	lexicalRound = 4
	// mostOddTexts bounds the texts of one terminal that are tried.
	mostOddTexts = 150
)

// oddities lists the texts of the tokens of a source that are to be tried, and its fillers as words of cfg.End.
func (g *source) oddities() (words []lex.Word) {
	for t, v := range g.vocabulary {
		texts := slices.Concat(v.Plain, v.mentioned[:min(len(v.mentioned), mostOddTexts/3)], v.Odd)
		if v.class == keyword {
			texts = v.Odd // its other letter case, if it may have one
		}
		for _, text := range texts[:min(len(texts), mostOddTexts)] {
			words = append(words, lex.Word{Terminal: cfg.Symbol(t), Text: text})
		}
	}
	for _, filler := range append([]string{"", " ", "\t", "\n"}, g.Lexer.Fillers()...) {
		words = append(words, lex.Word{Terminal: cfg.End, Text: filler})
	}
	return words
}

// noteHosts remembers the shortest good program with each terminal, and under cfg.End the shortest with two tokens.
func (g *source) noteHosts(p *specimen, o outline) {
	note := func(terminal cfg.Symbol) {
		if old := g.hosts[terminal]; old == nil || p.cost < old.cost {
			g.hosts[terminal] = p
		}
	}
	for _, s := range o {
		if s.isToken() {
			note(s.symbol)
		}
	}
	if p.Size > 1 || g.hosts[cfg.End] == nil {
		note(cfg.End)
	}
}

// lexicalJobs takes the next oddities of a source.
func (s *Search) lexicalJobs(g *source, size int) (jobs []job) {
	if s.rounds < lexicalRound {
		return nil
	}
	count := min(len(g.untried), size*burst)
	for some := range slices.Chunk(g.untried[:count], burst) {
		jobs = append(jobs, func(w *worker) {
			for _, word := range some {
				w.tryOddity(g, word)
			}
		})
	}
	g.untried = g.untried[count:]
	return jobs
}

// tryOddity writes a text or a filler into a good program: the observer if it can be, since that shows a value.
func (w *worker) tryOddity(g *source, word lex.Word) {
	host := g.hosts[word.Terminal]
	if o := g.observer; o != nil && (word.Terminal == o.marker.symbol || word.Terminal == cfg.End) {
		host = o.specimen
	}
	if host == nil {
		return
	}
	if word.Terminal != cfg.End {
		words := g.cut(host.Text)
		if at := slices.IndexFunc(words, func(old lex.Word) bool { return old.Terminal == word.Terminal }); at >= 0 {
			w.try(w.fromWords(g, renamed(words, words[at], word)))
		}
		return
	}
	last := len(g.Lexer.Cut(host.Text))
	for _, text := range []string{
		g.withFiller(host.Text, word.Text, func(gap int) bool { return gap == last }),
		g.withFiller(host.Text, word.Text+"\n", func(gap int) bool { return gap == 0 }),
		g.withFiller(host.Text, word.Text, func(gap int) bool { return gap == 1 }),
	} {
		w.try(candidate{Trial: &Trial{Text: text}, source: g})
	}
}
