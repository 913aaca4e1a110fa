package assume

import (
	"math/rand/v2"
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/solve"
	"github.com/langspec/langspec/internal/wgrammar/words"
)

const (
	// programs is how many are drawn to test the assumptions together.
	programs = 200
	// longestProgram bounds their symbols.
	longestProgram = 12
)

// Programs reports a short program to which the assumptions give another verdict than the rules do.
// The syntax is the skeleton by letters, which derives every program.
func (t *Tester) Programs(syntax *engine.Syntax, byWords *words.Solver, byLetters *solve.Solver, d *diag.List) {
	wordsClaim := t.Language.Assumed(hyper.ByWords)
	random := rand.New(rand.NewPCG(2, 2))
	seen := map[string]bool{}
	undecided, decided := 0, 0
	for i := 0; i < programs && undecided < mostSkipped && t.Work.Stopped() == nil; i++ {
		program, ok := drawProgram(syntax, random, 1+i*longestProgram/programs)
		if !ok || seen[program] {
			continue
		}
		seen[program] = true
		claimed := t.verdict(byWords, program)
		if claimed == spec.Reject && wordsClaim == nil {
			continue // it would not count
		}
		actual := spec.Unknown
		if claimed != spec.Unknown {
			actual = t.verdict(byLetters, program)
		}
		switch actual {
		case spec.Unknown:
			undecided++
		case claimed:
			decided++
		default:
			t.contradictBy(program, actual, d)
			return
		}
	}
	if decided == 0 && wordsClaim != nil {
		d.Notef(wordsClaim.Pos, diag.Assumed, "that words are enough is not tested: no short program was decided without it")
	}
}

// A solver gives a program a verdict within a budget.
type solver interface {
	Run(diag.Text, engine.RunOptions, *limit.Budget) engine.Outcome
}

func (t *Tester) verdict(s solver, program string) spec.Verdict {
	return s.Run(diag.NewSource("", program).Text(), engine.RunOptions{Brief: true}, t.budget()).Verdict
}

// contradictBy reports a program as a counterexample to the assumption without which it gets its
// right verdict. If there is none such, a rejection is put down to words, and an acceptance to the first assumption.
func (t *Tester) contradictBy(program string, actual spec.Verdict, d *diag.List) {
	all := t.Language.Assumptions
	at := slices.IndexFunc(all, func(a *hyper.Assumption) bool {
		lang := t.changed(func(g *hyper.Grammar) {
			g.Assumptions = slices.DeleteFunc(slices.Clone(all), func(other *hyper.Assumption) bool { return other == a })
		})
		return a.Claim != hyper.ByWords && t.verdict(words.New(lang, t.Lexicon, new(diag.List)), program) == actual
	})
	wordsClaim := t.Language.Assumed(hyper.ByWords)
	switch {
	case at < 0 && actual == spec.Accept:
		d.Errorf(wordsClaim.Pos, diag.FalseAssumption, "the rules derive the program %q, which is rejected if notions match only by words", program)
	case actual == spec.Accept:
		d.Errorf(all[at].Pos, diag.FalseAssumption, "the rules derive the program %q, which is rejected if this is assumed", program)
	default:
		d.Errorf(all[max(at, 0)].Pos, diag.FalseAssumption, "the rules do not derive the program %q, which is accepted if this is assumed", program)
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
