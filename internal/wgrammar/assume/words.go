package assume

import (
	"math/rand/v2"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/solve"
	"github.com/langspec/langspec/internal/wgrammar/words"
)

const (
	// programs is how many are drawn to test the claim that words are enough.
	programs = 200
	// longestProgram bounds their symbols.
	longestProgram = 12
)

// Words reports a short program that is derived only if letters run together into other words.
// The syntax is the skeleton by letters, which derives every program.
func (t *Tester) Words(syntax *engine.Syntax, byWords *words.Solver, byLetters *solve.Solver, d *diag.List) {
	claim := t.Language.Assumed(hyper.ByWords)
	random := rand.New(rand.NewPCG(2, 2))
	seen := map[string]bool{}
	undecided, decided := 0, 0
	for i := 0; i < programs && undecided < mostSkipped && t.Work.Stopped() == nil; i++ {
		program, ok := drawProgram(syntax, random, 1+i*longestProgram/programs)
		if !ok || seen[program] {
			continue
		}
		seen[program] = true
		text := diag.NewSource("", program).Text()
		options := engine.RunOptions{Brief: true}
		verdict := byWords.Run(text, options, t.budget()).Verdict
		if verdict == spec.Reject {
			verdict = byLetters.Run(text, options, t.budget()).Verdict
			if verdict == spec.Accept {
				d.Errorf(claim.Pos, diag.FalseAssumption, "the rules derive the program %q, which is rejected if notions match only by words", program)
				return
			}
		}
		if verdict == spec.Unknown {
			undecided++
		} else {
			decided++
		}
	}
	if decided == 0 {
		d.Notef(claim.Pos, diag.Assumed, "that words are enough is not tested: no short program was decided without it")
	}
}

// drawProgram derives a sentence at random that is no longer than a shortest one by so many symbols, and writes it.
func drawProgram(syntax *engine.Syntax, random *rand.Rand, slack int) (string, bool) {
	g := syntax.Grammar
	if g.IsEmpty() || g.Length(g.Start) > 4*longestProgram {
		return "", false
	}
	var sentence []lex.Word
	const mostFree = 256 // productions that are drawn; a cycle of them adds no symbols
	for stack, drawn := []cfg.Symbol{g.Start}, 0; len(stack) > 0; {
		symbol := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if symbol.IsTerminal() {
			texts := syntax.Lexer.Texts(symbol).Plain
			if len(texts) == 0 {
				return "", false
			}
			sentence = append(sentence, lex.Word{Terminal: symbol, Text: texts[random.IntN(min(len(texts), fewAlternatives))]})
			continue
		}
		alternatives := g.Alternatives(symbol)
		production := int(alternatives[random.IntN(len(alternatives))])
		drawn++
		extra := g.Length(g.Productions[production].Right...) - g.Length(symbol)
		if !g.Useful(production) || extra > slack || drawn > mostFree {
			production = g.ShortestProduction(symbol)
			extra = 0
		}
		slack -= extra
		right := g.Productions[production].Right
		for i := len(right) - 1; i >= 0; i-- {
			stack = append(stack, right[i])
		}
	}
	return syntax.Lexer.Spell(sentence)
}
