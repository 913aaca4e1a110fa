package wgrammar

import (
	"slices"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/earley"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/lexicon"
	"github.com/langspec/langspec/internal/wgrammar/meta"
	"github.com/langspec/langspec/internal/wgrammar/rope"
)

// cutSteps bounds the reading of one text that is not being given a verdict.
const cutSteps = 2_000_000

// Syntax returns the skeleton. It has many nonterminals that differ only in
// their metanotions. These are merged, so that a phrase can be moved from the
// place of one to that of another.
func (w *definition) Syntax(limit.Work) *engine.Syntax {
	if w.lang.Start == nil {
		return nil
	}
	skeleton, _ := w.parsedWith()
	return w.syntaxOf(skeleton)
}

// parsedWith returns the skeleton that decides what is a syntax error, and its predicates. The grammar must have a start notion.
func (w *definition) parsedWith() (skeleton *cfg.Grammar, predicates []string) {
	if w.assumesWords() {
		byWords, _ := w.wordSolver()
		if skeleton, predicates = byWords.Skeleton(); skeleton != nil {
			return skeleton, predicates
		}
	}
	k := w.skeleton()
	for _, p := range k.Patterns {
		if p.Predicate {
			predicates = append(predicates, k.Show(p.Notion))
		}
	}
	return k.CFG, predicates
}

func (w *definition) syntaxOf(skeleton *cfg.Grammar) *engine.Syntax {
	grammar := cfg.Reduce(skeleton.Merged())
	s := syntax{lexicon: w.lexicon, language: w.lang, parser: earley.New(grammar)}
	s.fillers = lex.DrawFillers(w.lang.Skip, func(text string) bool { return s.pastSkipped(text, 0) == len(text) })
	return &engine.Syntax{Grammar: grammar, Lexer: s, Parse: s.parse}
}

// syntax reads and writes the sentences of a skeleton. It is an [engine.Lexer].
type syntax struct {
	lexicon  *lexicon.Lexicon
	language *meta.Language
	parser   *earley.Parser
	fillers  []string
}

// pastSkipped returns the first offset, from one on, that is not skipped.
func (s syntax) pastSkipped(text string, at int) int {
	limit.Catch(func() {
		skipper := s.lexicon.OpenSkipper(text, limit.Work{}.Budget(cutSteps))
		defer skipper.Close()
		at = skipper.Past(at)
	})
	return at
}

// read returns every way to cut a text into symbols. It has none if the budget ends.
func (s syntax) read(text string, budget *limit.Budget) *lexicon.Reading {
	reading := &lexicon.Reading{}
	limit.Catch(func() { reading = s.lexicon.Cut(text, rope.NewStore(s.language, budget), budget) })
	return reading
}

// tokens lists the tokens of all the ways to cut a text.
func (s syntax) tokens(text string) []lex.Token {
	reading := s.read(text, limit.Work{}.Budget(cutSteps))
	tokens := make([]lex.Token, len(reading.Tokens))
	for i, t := range reading.Tokens {
		tokens[i] = lex.Token{Terminal: reading.Edges[i].Terminal, From: t.From, To: t.To}
	}
	return tokens
}

// Cut takes the longest token each time. From a place where none starts, the rest of the text is one stray token.
func (s syntax) Cut(text string) (path []lex.Token) {
	tokens := s.tokens(text)
	slices.SortStableFunc(tokens, func(a, b lex.Token) int {
		if a.From != b.From {
			return int(a.From - b.From)
		}
		return int(b.To - a.To)
	})
	end := int32(0)
	for _, token := range tokens {
		if token.From >= end {
			path = append(path, token)
			end = token.To
		}
	}
	if rest := s.pastSkipped(text, int(end)); rest < len(text) {
		path = append(path, lex.Token{Terminal: lex.Stray, From: int32(rest), To: int32(len(text))})
	}
	return path
}

func (s syntax) IsText(text string, terminal cfg.Symbol) bool {
	return slices.Contains(s.tokens(text), lex.Token{Terminal: terminal, To: int32(len(text))})
}

func (s syntax) Texts(terminal cfg.Symbol) lex.Texts {
	t := s.lexicon.Terminal(terminal)
	if t.Entry.Pattern == "" {
		return lex.Texts{Plain: t.Spellings, Complete: true}
	}
	return lex.DrawTexts(t.Entry.Pattern, func(text string) bool { return s.IsText(text, terminal) })
}

func (s syntax) Fillers() []string { return s.fillers }

// Spell asks only that the words be one of the ways to cut the text.
func (s syntax) Spell(words []lex.Word) (string, bool) {
	return lex.Speller{
		IsLiteral: func(t cfg.Symbol) bool { return t == lex.Stray || s.lexicon.Terminal(t).Entry.Pattern == "" },
		Fillers:   s.Fillers(),
		Misread: func(text string, intended []lex.Token) int {
			found := map[lex.Token]bool{}
			for _, token := range s.tokens(text) {
				found[token] = true
			}
			return slices.IndexFunc(intended, func(t lex.Token) bool { return !found[t] })
		},
	}.Spell(words)
}

// parse returns the first tree of the skeleton, with keywords left whole if they can be.
func (s syntax) parse(text string, budget *limit.Budget) *engine.Derivation {
	if s.pastSkipped(text, 0) == len(text) {
		text = ""
	}
	whole := s.read(text, budget)
	if budget.Err() != nil {
		return nil
	}
	for _, reading := range []*lexicon.Reading{whole.ByWords(text), whole} {
		if reading == nil {
			continue
		}
		if forest, _, _ := s.parser.Sample(&reading.Lattice, budget); forest != nil {
			return firstDerivation(forest, reading, text, budget)
		}
	}
	return nil
}

// firstDerivation visits the nodes from the root down and from right to left, which is postorder backwards.
func firstDerivation(forest *earley.Forest, reading *lexicon.Reading, text string, budget *limit.Budget) *engine.Derivation {
	d := &engine.Derivation{}
	reached := limit.Catch(func() {
		for stack := []earley.Node{forest.Root()}; len(stack) > 0; {
			budget.Charge(1)
			node := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if node.IsLeaf() {
				token := reading.Tokens[node.Edge()]
				d.Words = append(d.Words, lex.Word{Terminal: forest.Symbol(node), Text: text[token.From:token.To]})
				continue
			}
			var production int
			production, stack = forest.First(node, stack)
			d.Productions = append(d.Productions, int32(production))
		}
	})
	if reached != nil {
		return nil
	}
	slices.Reverse(d.Words)
	slices.Reverse(d.Productions)
	return d
}
