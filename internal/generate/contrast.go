package generate

import (
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/cfg/scannerless"
	"github.com/langspec/langspec/internal/engine"
)

// contrastSteps is what the automata of two grammars may spend on finding where they part.
const contrastSteps = Second / 2

// contrastJobs compares the first grammar with each other one directly, if both are
// without tokens. Random changes seldom find that one allows 256 and the other only 255.
func (s *Search) contrastJobs(g *source) []job {
	first, isFirstTokenless := s.sources[0].Lexer.(*scannerless.Recognizer)
	other, isOtherTokenless := g.Lexer.(*scannerless.Recognizer)
	if s.rounds > 0 || g.index == 0 || !isFirstTokenless || !isOtherTokenless {
		return nil
	}
	return []job{func(w *worker) {
		work := s.config.Work
		work.Steps = contrastSteps
		for _, text := range first.Contrast(other, work.Budget(contrastSteps)) {
			w.try(w.fromWords(s.sources[0], s.sources[0].cut(text)))
		}
	}}
}

// contrastLexers is the like for grammars with tokens. The texts that the first
// lexer and another read differently are tried with the other odd texts of their terminals.
func (s *Search) contrastLexers(syntaxes []*engine.Syntax) {
	var first *lex.Lexer
	var firstSource *source
	for i, syntax := range syntaxes {
		if syntax == nil {
			continue
		}
		lexer, hasAutomaton := syntax.Lexer.(*lex.Lexer)
		g := s.sides[i].source
		switch {
		case !hasAutomaton:
		case first == nil:
			first = lexer
			firstSource = g
		default:
			firstSource.untried = append(firstSource.untried, first.Contrast(lexer)...)
			g.untried = append(g.untried, lexer.Contrast(first)...)
		}
	}
}
