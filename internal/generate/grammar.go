package generate

import (
	"math"
	"sync"

	"github.com/langspec/langspec/internal/cfg"
	"github.com/langspec/langspec/internal/cfg/lex"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/probe"
	"github.com/langspec/langspec/internal/value"
)

const (
	// maxTokens bounds a program that is drawn, grown or taken apart.
	maxTokens = 1000
	// parseSteps bounds the parsing of a program that is to be changed. One that needs more has no tree.
	parseSteps = 1_000_000
	// wideChoice is the number of single tokens from which a choice counts as wide, as that of a letter does.
	wideChoice = 10
	// poolSize is how many of a wide choice are usually drawn from, so that names clash.
	poolSize = 3
	// unreachable is the distance to a symbol that a nonterminal does not derive.
	unreachable = math.MaxInt16
)

// source is the syntax of a spec, with what the search has learnt about its phrases.
type source struct {
	*engine.Syntax
	*cfg.Reduced
	index      int
	spec       int               // the first that has this syntax
	vocabulary []vocabulary      // by terminal
	shapes     []shape           // by nonterminal
	structural bitset            // the productions that only pass a phrase on, or make a list
	routes     []func() []route  // by slot of the target
	uses       [][]rightSidePart // by slot
	marker     *phrase           // the token that an observer is to show, or nil if there can be none

	// These change, but only between rounds.
	sentences   *enumerator
	uncovered   []int32                  // the productions that are still to get a program of their own
	untried     []lex.Word               // the oddities that are still to be tried
	hosts       map[cfg.Symbol]*specimen // into which they are written
	stock       stock
	observer    *observer
	unappraised []*finding // those that wait for an observer
	operands    operands
	users       []int // by production: the kept programs that have it
}

// shape says what sort of phrases a nonterminal has.
type shape struct {
	list listShape
	wide bool // it is a wide choice
}

// rightSidePart is a position on the right side of a production.
type rightSidePart struct{ production, at int32 }

// route is the cheapest way for a nonterminal to derive some target.
type route struct {
	distance int16 // the tokens that come with it
	rightSidePart
}

// newSource surveys a syntax, in time that is in proportion to its size. Routes are found when they are first needed.
func newSource(syntax *engine.Syntax, index, spec int) *source {
	g := &source{Syntax: syntax, Reduced: syntax.Grammar, index: index, spec: spec, hosts: map[cfg.Symbol]*specimen{}}
	g.users = make([]int, len(g.Productions))
	g.shapes = make([]shape, len(g.Nonterminals))
	g.uses = make([][]rightSidePart, len(g.Terminals)+len(g.Nonterminals))
	g.routes = make([]func() []route, len(g.uses))
	for slot := range g.routes {
		g.routes[slot] = sync.OnceValue(func() []route { return g.findRoutes(slot) })
	}
	g.vocabulary = make([]vocabulary, len(g.Terminals))
	for t := 1; t < len(g.Terminals); t++ {
		g.vocabulary[t] = newVocabulary(g.Lexer, cfg.Symbol(t))
	}
	g.structural = newBitset(len(g.Productions))
	for i := range g.Nonterminals {
		g.survey(cfg.NonterminalAt(i))
	}
	g.stock = newStock(g)
	g.sentences = newEnumerator(g)
	return g
}

// survey finds the shape of a nonterminal, and notes the symbols that its productions use.
func (g *source) survey(symbol cfg.Symbol) {
	s := &g.shapes[symbol.Index()]
	s.list = g.findListShape(symbol)
	s.wide = len(g.Alternatives(symbol)) >= wideChoice
	for _, p := range g.Alternatives(symbol) {
		right := g.right(p)
		for at, part := range right {
			g.uses[g.slot(part)] = append(g.uses[g.slot(part)], rightSidePart{p, int32(at)})
		}
		s.wide = s.wide && len(right) == 1 && g.Length(right[0]) == 1 && (right[0].IsTerminal() || len(g.Alternatives(right[0])) == 1)
		passesOn := len(right) > 0 && !g.isKeyword(right[0]) && g.Length(right[1:]...) == 0
		if len(right) == 0 || passesOn || len(s.list.links) == 1 && s.list.links[0] == p {
			g.structural.add(p)
		}
	}
	g.uncovered = append(g.uncovered, g.Alternatives(symbol)...)
}

// fingerprint is the same for two syntaxes that would give the same programs.
func fingerprint(syntax *engine.Syntax) (hash uint64) {
	addSymbols := func(symbols ...cfg.Symbol) {
		for _, s := range symbols {
			hash = value.Mix(hash, uint64(s))
		}
		hash++
	}
	addTexts := func(texts ...string) {
		for _, text := range texts {
			hash = value.Mix(hash, probe.Hash(text))
		}
	}
	g := syntax.Grammar
	addSymbols(g.Start)
	for _, p := range g.Productions {
		addSymbols(p.Left)
		addSymbols(p.Right...)
	}
	for _, w := range syntax.Rewrites {
		addSymbols(w.Left...)
		addSymbols(w.Right...)
	}
	for t := 1; t < len(g.Terminals); t++ {
		texts := syntax.Lexer.Texts(cfg.Symbol(t))
		addTexts(texts.Plain...)
		addTexts(texts.Odd...)
	}
	addTexts(syntax.Lexer.Fillers()...)
	return hash
}

// slot numbers the terminals, and then the nonterminals.
func (g *source) slot(s cfg.Symbol) int {
	if s.IsTerminal() {
		return s.Index()
	}
	return len(g.Terminals) + s.Index()
}

func (g *source) right(production int32) []cfg.Symbol { return g.Productions[production].Right }

// extra is how many more tokens a production needs than the shortest of its symbol.
func (g *source) extra(production int32) int {
	p := &g.Productions[production]
	return g.Length(p.Right...) - g.Length(p.Left)
}

// canDerive reports whether there are sentences that can be drawn as trees.
func (g *source) canDerive() bool { return !g.IsEmpty() && g.Length(g.Start) <= maxTokens }

// distance returns the fewest tokens that stand around a target in a phrase of
// a symbol: 0 from Expr to Term, 2 from Term to Expr by way of brackets.
func (g *source) distance(from, target cfg.Symbol) int {
	switch {
	case from == target:
		return 0
	case from.IsTerminal():
		return unreachable
	}
	return int(g.routes[g.slot(target)]()[from.Index()].distance)
}

// findRoutes is Dijkstra's algorithm, upwards from a target. The target's own
// route is that of its cheapest recursion.
func (g *source) findRoutes(target int) []route {
	routes := make([]route, len(g.Nonterminals))
	for i := range routes {
		routes[i].distance = unreachable
	}
	var queue cfg.Queue[rightSidePart]
	pushUses := func(slot, distance int) {
		for _, use := range g.uses[slot] {
			queue.Push(use, distance+g.around(use))
		}
	}
	pushUses(target, 0)
	for queue.Len() > 0 {
		use, distance := queue.Pop()
		left := g.Productions[use.production].Left
		if distance > maxTokens || routes[left.Index()].distance != unreachable {
			continue
		}
		routes[left.Index()] = route{int16(distance), use}
		pushUses(g.slot(left), distance)
	}
	return routes
}

// around returns the fewest tokens of a production, less those of one position.
func (g *source) around(part rightSidePart) int {
	right := g.right(part.production)
	return g.Length(right[:part.at]...) + g.Length(right[part.at+1:]...)
}

// parse returns the tree of a text, or nil.
func (g *source) parse(text string) *phrase {
	derivation := g.Parse(text, limit.Work{}.Budget(parseSteps))
	if derivation == nil || len(derivation.Words) > maxTokens {
		return nil
	}
	// Read backwards, postorder is the root and then its children from right to left.
	words, productions := derivation.Words, derivation.Productions
	var read func(symbol cfg.Symbol) *phrase
	read = func(symbol cfg.Symbol) *phrase {
		if symbol.IsTerminal() {
			word := words[len(words)-1]
			words = words[:len(words)-1]
			return leaf(word.Terminal, word.Text)
		}
		production := productions[len(productions)-1]
		productions = productions[:len(productions)-1]
		right := g.right(production)
		children := make([]*phrase, len(right))
		for i := len(right) - 1; i >= 0; i-- {
			children[i] = read(right[i])
		}
		return g.node(production, children)
	}
	return read(g.Start)
}

// cut returns the words of any text.
func (g *source) cut(text string) []lex.Word {
	tokens := g.Lexer.Cut(text)
	words := make([]lex.Word, len(tokens))
	for i, t := range tokens {
		words[i] = lex.Word{Terminal: t.Terminal, Text: text[t.From:t.To]}
	}
	return words
}

// bitset is a set of productions.
type bitset []uint64

func newBitset(size int) bitset { return make(bitset, (size+63)/64) }

func (b bitset) add(i int32)      { b[i/64] |= 1 << (i % 64) }
func (b bitset) has(i int32) bool { return b[i/64]&(1<<(i%64)) != 0 }

func (b bitset) include(other bitset) {
	for i, word := range other {
		b[i] |= word
	}
}
