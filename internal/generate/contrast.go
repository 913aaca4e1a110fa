package generate

import "github.com/langspec/langspec/internal/cfg/scannerless"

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
