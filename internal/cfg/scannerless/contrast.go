package scannerless

import (
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/chars"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/cfg/prefix"
	"github.com/langspec/langspec/internal/limit"
)

// Contrast returns texts that only one of two grammars derives. See [prefix.Contrast].
func (r *Recognizer) Contrast(other *Recognizer, budget *limit.Budget) (texts []string) {
	var joint Alphabet
	if limit.Catch(func() {
		joint.classes = chars.NewAlphabet(slices.Concat(r.classes.Classes, other.classes.Classes), budget)
	}) != nil {
		return nil
	}
	letters := make([]prefix.Letter, len(joint.classes.Classes))
	samples := make([]rune, len(letters))
	for i := range letters {
		samples[i] = joint.sample(cfg.Symbol(i + 1))
		for side, one := range []*Recognizer{r, other} {
			if t := one.terminal(samples[i]); t != lex.Stray {
				letters[i][side] = t
			}
		}
	}
	for _, sentence := range prefix.Contrast([2]*prefix.Grammar{r.g, other.g}, letters, budget) {
		var text strings.Builder
		for _, letter := range sentence {
			text.WriteRune(samples[letter])
		}
		texts = append(texts, text.String())
	}
	return texts
}
