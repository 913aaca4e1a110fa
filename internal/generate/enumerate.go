package generate

import (
	"encoding/binary"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
)

const (
	// enumerationWork bounds the symbols, over all sentential forms, that one enumeration builds.
	enumerationWork = 1_500_000
	// fewSentences is the most sentences of a syntax that are all tried, each with all the texts of its tokens.
	fewSentences = 20_000
)

// enumerator lists the sentences of a grammar, shortest first, by a best-first
// search over sentential forms. It is the one way to draw from a grammar of type
// 0 or 1, and the way to find a language whose programs are rare among the sentences.
type enumerator struct {
	*source
	forms cfg.Queue[[]cfg.Symbol]
	seen  map[string]bool
	work  int
	// small reports that the sentences are few, and so are the texts of each terminal.
	small   bool
	waiting [][]lex.Word // the further spellings of the last sentence of a small syntax
	length  int          // of the last sentence
	ended   bool
}

func newEnumerator(g *source) *enumerator {
	e := &enumerator{source: g, seen: map[string]bool{}}
	e.small = g.canDerive() && g.countSentences(g.Start, map[cfg.Symbol]int{}) <= fewSentences
	if g.Rewrites != nil || g.canDerive() {
		e.add([]cfg.Symbol{g.Start})
	}
	return e
}

// countSentences counts the derivations of a symbol with all the texts of their tokens, up to just over fewSentences.
func (g *source) countSentences(symbol cfg.Symbol, counts map[cfg.Symbol]int) int {
	const many = fewSentences + 1
	if symbol.IsTerminal() {
		if v := &g.vocabulary[symbol]; v.Complete {
			return len(v.Plain)
		}
		return many
	}
	if count, known := counts[symbol]; known {
		return count
	}
	counts[symbol] = many // which is the answer if it recurs
	sum := 0
	for _, p := range g.Alternatives(symbol) {
		product := 1
		for _, part := range g.right(p) {
			product = min(product*g.countSentences(part, counts), many)
		}
		sum = min(sum+product, many)
	}
	counts[symbol] = sum
	return sum
}

// weight is twice the least length. A symbol that may vanish counts a half, so that each weight has finitely many forms.
func (e *enumerator) weight(form []cfg.Symbol) (weight int) {
	if e.Rewrites != nil {
		return 2 * len(form)
	}
	for _, symbol := range form {
		weight += max(2*e.Length(symbol), 1)
	}
	return weight
}

// add queues a sentential form, unless it has been seen or is too long.
func (e *enumerator) add(form []cfg.Symbol) {
	e.work += len(form) + 4
	key := make([]byte, 0, 2*len(form))
	for _, symbol := range form {
		key = binary.AppendVarint(key, int64(symbol))
	}
	weight := e.weight(form)
	if e.seen[string(key)] || weight > 2*maxTokens {
		return
	}
	e.seen[string(key)] = true
	// Among forms of one weight, those nearer to a sentence come first.
	open := 0
	for _, symbol := range form {
		if !symbol.IsTerminal() {
			open++
		}
	}
	e.forms.Push(form, weight*4*maxTokens+open)
}

// nextForm returns the next sentence as terminals.
func (e *enumerator) nextForm() (sentence []cfg.Symbol, ok bool) {
	for e.work < enumerationWork && e.forms.Len() > 0 {
		form, _ := e.forms.Pop()
		e.rewrite(form)
		at := slices.IndexFunc(form, func(s cfg.Symbol) bool { return !s.IsTerminal() })
		if at < 0 {
			return form, true
		}
		alternatives := e.Alternatives(form[at])
		if e.shapes[form[at].Index()].wide && !e.small {
			alternatives = alternatives[:poolSize]
		}
		for _, p := range alternatives {
			e.add(slices.Concat(form[:at], e.right(p), form[at+1:]))
		}
	}
	e.small = e.small && e.forms.Len() == 0
	e.ended = true
	e.forms = cfg.Queue[[]cfg.Symbol]{}
	e.seen = nil
	return nil, false
}

// rewrite applies each production of a grammar of type 0 or 1 wherever it fits.
func (e *enumerator) rewrite(form []cfg.Symbol) {
	for _, w := range e.Rewrites {
		e.work += 1 + len(form)/32
		for at := range len(form) - len(w.Left) + 1 {
			if end := at + len(w.Left); slices.Equal(form[at:end], w.Left) {
				e.add(slices.Concat(form[:at], w.Right, form[end:]))
			}
		}
	}
}

// next returns the next sentence. Its tokens are drawn, unless the syntax is small.
func (e *enumerator) next(d *drawer) (words []lex.Word, ok bool) {
	for len(e.waiting) == 0 {
		form, ok := e.nextForm()
		if !ok {
			return nil, false
		}
		e.length = len(form)
		e.waiting = e.spellings(form, d)
	}
	words = e.waiting[0]
	e.waiting = e.waiting[1:]
	return words, true
}

// spellings gives the terminals of a sentence their texts: in every way if the syntax is small, and else in one.
func (e *enumerator) spellings(form []cfg.Symbol, d *drawer) [][]lex.Word {
	d.workOn(nil)
	all := [][]lex.Word{{}}
	for _, terminal := range form {
		texts := e.vocabulary[terminal].Plain
		if !e.small {
			texts = []string{d.token(terminal).text}
		}
		var longer [][]lex.Word
		for _, words := range all {
			for i, text := range texts {
				if i > 0 {
					words = slices.Clip(words)
				}
				longer = append(longer, append(words, lex.Word{Terminal: terminal, Text: text}))
			}
		}
		all = longer
	}
	return all
}

// isExhausted reports that every sentence has been listed.
func (e *enumerator) isExhausted() bool { return e.ended && e.small }
