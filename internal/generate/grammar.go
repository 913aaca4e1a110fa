package generate

import (
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/engine"
)

const (
	// endless is the size of a symbol that derives no text.
	endless = math.MaxInt32
	// maxTokens bounds a program that is drawn, grown or taken apart.
	maxTokens = 1000
	// poolSize is how many of a wide choice, such as the letters, are usually drawn from.
	poolSize = 3
	// wideChoice is the number of single tokens from which a choice counts as wide.
	wideChoice = 10
)

// grammar is a syntax with what drawing, enumerating and parsing need of it.
type grammar struct {
	symbols   []symbol
	rules     []rule
	start     int
	separator string
	// rewriting has the productions if one of them has several symbols on its
	// left. Such a grammar can only be enumerated, and rules is then empty.
	rewriting []engine.SyntaxRule
	spellings []string          // of all terminals
	spelledBy map[rune][]string // the spellings by their first character
	patterns  []*pattern
	routes    map[int][]place // by target symbol, made when first needed
}

type symbol struct {
	spellings []string
	pattern   *pattern
	rules     []int // those that derive some text
	uses      []place
	least     int // the tokens of its shortest phrase
	most      int // of its longest, up to maxTokens
	shortest  int // the rule that starts its shortest phrase
	wide      bool
}

type rule struct {
	left        int
	right       []int
	least, most int
}

// place is a position on the right side of a rule.
type place struct{ rule, at int }

func (s *symbol) terminal() bool { return s.spellings != nil || s.pattern != nil }

// dataSyntax has only tokens: those of programs that are written as YAML or JSON.
var dataSyntax = &engine.Syntax{Separator: " ", Symbols: []engine.Symbol{
	{}, {Pattern: `[0-9]+`}, {Pattern: `"[^"\n]*"`}, {Pattern: `[a-z][-a-z0-9]*`},
}}

func newGrammar(syntax *engine.Syntax) *grammar {
	g := &grammar{
		symbols: make([]symbol, len(syntax.Symbols)), start: syntax.Start, separator: syntax.Separator,
		spelledBy: map[rune][]string{}, routes: map[int][]place{},
	}
	for i, s := range syntax.Symbols {
		g.addTerminal(&g.symbols[i], s)
	}
	if slices.ContainsFunc(syntax.Productions, func(r engine.SyntaxRule) bool { return len(r.Left) > 1 }) {
		g.rewriting = syntax.Productions
		return g
	}
	productions, start := merged(syntax)
	g.start = start
	for i, r := range productions {
		g.rules = append(g.rules, rule{left: r.Left[0], right: r.Right, least: endless})
		for at, s := range r.Right {
			g.symbols[s].uses = append(g.symbols[s].uses, place{i, at})
		}
	}
	g.measureLeast()
	for i, r := range g.rules {
		if r.least < endless {
			g.symbols[r.left].rules = append(g.symbols[r.left].rules, i)
		}
	}
	g.measureMost()
	for i := range g.symbols {
		s := &g.symbols[i]
		s.wide = len(s.rules) >= wideChoice && s.most == 1
	}
	return g
}

func (g *grammar) addTerminal(to *symbol, from engine.Symbol) {
	for _, text := range from.Spellings {
		to.spellings = append(to.spellings, text)
		if first, _ := utf8.DecodeRuneInString(text); text != "" && !g.isSpelling(text) {
			g.spellings = append(g.spellings, text)
			g.spelledBy[first] = append(g.spelledBy[first], text)
		}
	}
	if from.Pattern != "" {
		i := slices.IndexFunc(g.patterns, func(p *pattern) bool { return p.source == from.Pattern })
		if i >= 0 {
			to.pattern = g.patterns[i]
		} else if to.pattern = newPattern(from.Pattern); to.pattern != nil {
			g.patterns = append(g.patterns, to.pattern)
		}
	}
	if to.least = endless; to.terminal() {
		to.least, to.most = 1, 1
	}
}

// settle applies update to every rule, and again to those that use a symbol for which it reports a change.
func (g *grammar) settle(update func(i int) (changed bool)) {
	queue, queued := make([]int, len(g.rules)), make([]bool, len(g.rules))
	for i := range queue {
		queue[i], queued[i] = i, true
	}
	for ; len(queue) > 0; queue = queue[1:] {
		i := queue[0]
		if queued[i] = false; !update(i) {
			continue
		}
		for _, use := range g.symbols[g.rules[i].left].uses {
			if !queued[use.rule] {
				queue, queued[use.rule] = append(queue, use.rule), true
			}
		}
	}
}

func (g *grammar) measureLeast() {
	g.settle(func(i int) bool {
		r, left, total := &g.rules[i], &g.symbols[g.rules[i].left], int64(0)
		for _, s := range r.right {
			total += int64(g.symbols[s].least)
		}
		if total > maxTokens {
			return false
		}
		if r.least = int(total); r.least >= left.least {
			return false
		}
		left.least, left.shortest = r.least, i
		return true
	})
}

func (g *grammar) measureMost() {
	const unbounded = 32 // tokens past which a phrase is taken to have any length
	g.settle(func(i int) bool {
		r, left := &g.rules[i], &g.symbols[g.rules[i].left]
		r.most = 0
		for _, s := range r.right {
			r.most += g.symbols[s].most
		}
		if r.most > unbounded {
			r.most = maxTokens
		}
		if r.least == endless || r.most <= left.most {
			return false
		}
		left.most = r.most
		return true
	})
}

// route says, for each symbol, through which rule and position it derives a
// target in the fewest steps. The rule is -1 where it cannot.
func (g *grammar) route(target int) []place {
	if known := g.routes[target]; known != nil {
		return known
	}
	route := slices.Repeat([]place{{rule: -1}}, len(g.symbols))
	for queue := []int{target}; len(queue) > 0; queue = queue[1:] {
		for _, use := range g.symbols[queue[0]].uses {
			if r := g.rules[use.rule]; r.least < endless && r.left != target && route[r.left].rule < 0 {
				route[r.left], queue = use, append(queue, r.left)
			}
		}
	}
	g.routes[target] = route
	return route
}

func (g *grammar) reaches(from, target int) bool {
	return from == target || g.route(target)[from].rule >= 0
}

func (g *grammar) isSpelling(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return slices.Contains(g.spelledBy[first], text)
}

// isLetter reports whether a token is one letter or digit, of which names and numerals may be made.
func isLetter(token string) bool {
	r, size := utf8.DecodeRuneInString(token)
	return size == len(token) && (unicode.IsLetter(r) || unicode.IsDigit(r))
}

// isName reports whether a token is free to vary: it is no keyword or punctuation.
func (g *grammar) isName(token string) bool { return isLetter(token) || !g.isSpelling(token) }

// write joins tokens into a text.
func (g *grammar) write(tokens []string) string {
	var b strings.Builder
	for i, token := range tokens {
		if i > 0 && !g.touches(tokens[i-1], token) {
			b.WriteString(g.separator)
		}
		b.WriteString(token)
	}
	return b.String()
}

// touches reports whether two tokens are usually written without a space, and can safely be.
func (g *grammar) touches(a, b string) bool {
	last, _ := utf8.DecodeLastRuneInString(a)
	first, _ := utf8.DecodeRuneInString(b)
	inWord := func(token string) bool { return isLetter(token) || token == "." }
	switch {
	case inWord(a) && inWord(b) && (a != "." || b != "."):
	case a == b && utf8.RuneCountInString(a) == 1:
	case strings.Contains(",;:)]", b) && (unicode.IsLetter(last) || unicode.IsDigit(last) || strings.ContainsRune(`)]"`, last)):
	case strings.Contains("([", a) && (unicode.IsLetter(first) || unicode.IsDigit(first) || strings.ContainsRune(`(["`, first)):
	default:
		return false
	}
	both := a + b
	head, _ := utf8.DecodeRuneInString(a)
	if slices.ContainsFunc(g.spelledBy[head], func(s string) bool {
		return len(s) > len(a) && (strings.HasPrefix(s, both) || strings.HasPrefix(both, s))
	}) {
		return false
	}
	// The repeated ends catch a pattern such as 1.5, which needs a third token to match.
	return !slices.ContainsFunc(g.patterns, func(p *pattern) bool { return p.match(both+a) > len(a) })
}

// split cuts a text into the longest tokens; a character that starts none is one by itself.
func (g *grammar) split(text string) (tokens []string) {
	for text != "" {
		first, size := utf8.DecodeRuneInString(text)
		n := 0
		for _, s := range g.spelledBy[first] {
			if strings.HasPrefix(text, s) {
				n = max(n, len(s))
			}
		}
		for _, p := range g.patterns {
			n = max(n, p.match(text))
		}
		if n > 0 || !g.skips(first) {
			size = max(n, size)
			tokens = append(tokens, text[:size])
		}
		text = text[size:]
	}
	return tokens
}

func (g *grammar) skips(r rune) bool {
	return g.separator != "" && (unicode.IsSpace(r) || strings.ContainsRune(g.separator, r))
}
