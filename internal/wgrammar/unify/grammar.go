package unify

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/wgrammar/hyper"
	"github.com/langspec/langspec/internal/wgrammar/meta"
)

// Grammar is the metarules of a W-grammar, read as rules over words. It does not
// change, and is safe for concurrent use.
type Grammar struct {
	lang     *meta.Language
	words    []string
	numbers  map[string]Item
	only     []WordSet // for each word, the set of just that one
	allWords WordSet
	sorts    []sortInfo

	root      Sort // the sort of all terms, or noSort
	set       *setForm
	cycleForm *cycleForm
}

const noSort Sort = -1

// A sortInfo is a sort's rules, without left recursion, and what follows from them.
type sortInfo struct {
	name         string
	alternatives [][]Item // their variables all have the number 0, and are independent
	shortest     []Item   // a value with the fewest words
	hasValues    bool
	nullable     bool
	first        WordSet // the words that start a value
	last         WordSet // the words that end a value
	later        WordSet // the words that may stand after another
	alphabet     WordSet // the words that a value may have
	named        WordSet // those of them that the metarules name
	finite       bool
	selfEmbeds   bool // and it is no list, whose expansion ends by itself
	repeats      bool // it is any number of something, so twice in a row is the same as once
	catchAll     bool // it takes any words, as NOTION does, or is built from a sort that does
	anyWords     bool // it is just any row of words
	data         bool // see IsData
	term         bool
	choice       bool // made by OneOf
}

// NewGrammar reads the metarules. The vocabulary is every word that the spec has elsewhere.
func NewGrammar(lang *meta.Language, vocabulary []string, budget *limit.Budget) *Grammar {
	g := &Grammar{lang: lang, numbers: map[string]Item{}, root: noSort}
	for _, def := range lang.Metanotions {
		for _, it := range slices.Concat(def.Worded...) {
			vocabulary = append(vocabulary, it.Marks)
		}
	}
	g.addWords(vocabulary)
	for m, def := range lang.Metanotions {
		info := lang.Info[m]
		sort := sortInfo{name: def.Name, finite: info.Class == meta.Finite, selfEmbeds: info.Class == meta.SelfEmbedding && info.Recursive}
		for i, words := range def.Worded {
			if lang.HasValues(def.Alternatives[i]) {
				sort.alternatives = append(sort.alternatives, g.Items(words, func(hyper.Var) int { return 0 }))
			}
		}
		g.sorts = append(g.sorts, sort)
	}
	for m := range lang.Metanotions {
		g.widenCatchAll(Sort(m))
		g.removeLeftRecursion(Sort(m))
	}
	g.analyse()
	g.findData()
	g.findTerms(budget)
	return g
}

// addWords numbers the words of the spec. A tally, such as "iii", is no word of its own if "i" is one.
func (g *Grammar) addWords(vocabulary []string) {
	var pieces []string
	for _, text := range vocabulary {
		pieces = append(pieces, splitWord(text)...)
	}
	slices.Sort(pieces) // so "i" comes before "iii"
	for _, word := range slices.Compact(pieces) {
		_, size := utf8.DecodeRuneInString(word)
		if _, markIsWord := g.numbers[word[:size]]; !markIsWord || !hyper.IsTally(word) {
			g.numbers[word] = Item(len(g.words))
			g.words = append(g.words, word)
		}
	}
	g.allWords = g.newWordSet()
	for word := range g.words {
		g.allWords.add(Item(word))
		g.only = append(g.only, g.newWordSet())
		g.only[word].add(Item(word))
	}
}

// splitWord sets brackets and a final "symbol" apart from the marks beside them.
func splitWord(text string) []string {
	for _, bracket := range []string{"(", ")", "<", ">"} {
		text = strings.ReplaceAll(text, bracket, " "+bracket+" ")
	}
	if stem, ok := strings.CutSuffix(text, hyper.SymbolSuffix); ok {
		text = stem + " " + hyper.SymbolSuffix
	}
	return strings.Fields(text)
}

// Words reads marks with spaces between the words. What is no word of the spec is
// read mark by mark, and ok is false if one of those is none either.
func (g *Grammar) Words(text string) (items []Item, ok bool) {
	for _, piece := range splitWord(text) {
		if word, known := g.numbers[piece]; known {
			items = append(items, word)
			continue
		}
		for _, mark := range piece {
			word, known := g.numbers[string(mark)]
			if !known {
				return nil, false
			}
			items = append(items, word)
		}
	}
	return items, true
}

// Items converts a hypernotion of the spec, with a new number for each variable.
func (g *Grammar) Items(words hyper.Words, number func(hyper.Var) int) (items []Item) {
	for _, it := range words {
		if it.IsVar() {
			items = append(items, Variable(Sort(it.Meta), number(it.Var)))
		} else {
			more, _ := g.Words(it.Marks)
			items = append(items, more...)
		}
	}
	return items
}

func (g *Grammar) newWordSet() WordSet { return make(WordSet, (len(g.words)+63)/64) }

func (g *Grammar) addSort(info sortInfo) Sort {
	g.sorts = append(g.sorts, info)
	return Sort(len(g.sorts) - 1)
}

// widenCatchAll lets a metanotion that is any string of some letters, such as
// "NOTION :: ALPHA; NOTION ALPHA", be any sequence of the words that they spell.
func (g *Grammar) widenCatchAll(s Sort) {
	if info := g.lang.Info[s]; info.Class != meta.Regular || !info.Recursive || info.Shortest > 1 {
		return
	}
	// Its minimal automaton reads any of the letters into an accepting state, which does the same.
	dfa := g.lang.DFA(hyper.Meta(s), meta.Forward)
	last := len(dfa.Edges) - 1
	leaves := func(e meta.Edge) bool { return int(e.To) != last }
	if !dfa.Exact || last > 1 || !dfa.Accepting[last] || !slices.Equal(dfa.Edges[0], dfa.Edges[last]) || slices.ContainsFunc(dfa.Edges[0], leaves) {
		return
	}
	anyWord := sortInfo{name: g.sorts[s].name, finite: true}
	for word, text := range g.words {
		if dfa.Accepts(dfa.Run(0, text)) {
			anyWord.alternatives = append(anyWord.alternatives, []Item{Item(word)})
			anyWord.catchAll = anyWord.catchAll || len(text) > 1
		}
	}
	if !anyWord.catchAll {
		return // it is a tally, or a string of digits
	}
	word := Variable(g.addSort(anyWord), 0)
	base := []Item{word}
	if dfa.Accepting[0] {
		base = nil
	}
	g.sorts[s].anyWords = true
	g.sorts[s].alternatives = [][]Item{base, {Variable(s, 0), word}}
}

// removeLeftRecursion turns "A :: x; A y" into "A :: x MORE" and "MORE :: EMPTY; y MORE".
func (g *Grammar) removeLeftRecursion(s Sort) {
	more := Variable(Sort(len(g.sorts)), 0)
	var bases [][]Item
	tails := [][]Item{nil}
	for _, a := range g.sorts[s].alternatives {
		if len(a) > 0 && a[0] == Variable(s, 0) {
			tails = append(tails, append(slices.Clone(a[1:]), more))
		} else {
			bases = append(bases, append(slices.Clone(a), more))
		}
	}
	if len(tails) > 1 {
		g.sorts[s].alternatives = bases
		g.sorts[s].selfEmbeds = false
		g.addSort(sortInfo{name: g.sorts[s].name, alternatives: tails, repeats: true})
	}
}

// analyse finds what follows from the rules of all sorts, as a least fixed point.
func (g *Grammar) analyse() {
	for s := range g.sorts {
		g.startAnalysis(&g.sorts[s])
	}
	for grew := true; grew; {
		grew = false
		for s := range g.sorts {
			grew = g.analyseOnce(&g.sorts[s], g.sorts) || grew
		}
	}
}

func (g *Grammar) startAnalysis(info *sortInfo) {
	for _, set := range []*WordSet{&info.first, &info.last, &info.later, &info.alphabet, &info.named} {
		*set = g.newWordSet()
	}
}

// longestShortest bounds a shortest value that is kept. Metarules can make one exponentially long.
const longestShortest = 1 << 12

// analyseOnce adds to a sort what its alternatives show, and reports whether that was anything.
func (g *Grammar) analyseOnce(info *sortInfo, sorts []sortInfo) (grew bool) {
	include := func(set, more WordSet) { grew = set.include(more) || grew }
	raise := func(flag *bool, to bool) {
		grew = grew || to && !*flag
		*flag = *flag || to
	}
	isNeeded := func(it Item) bool { return it.IsWord() || !sorts[it.Sort()].nullable }
	isAnyWord := info.catchAll && info.finite // made by widenCatchAll; of its words, the metarules name only the letters
	for _, a := range info.alternatives {
		atStart := true  // all items so far can be empty
		complete := true // all have values
		var value []Item // the shortest of the items so far
		for i, it := range a {
			// A word counts as a sort with one value.
			part := &sortInfo{hasValues: true, shortest: []Item{it}}
			if it.IsWord() {
				part.first, part.last, part.alphabet, part.named = g.only[it], g.only[it], g.only[it], g.only[it]
			} else {
				part = &sorts[it.Sort()]
			}
			if atStart {
				include(info.first, part.first)
			}
			if !slices.ContainsFunc(a[i+1:], isNeeded) {
				include(info.last, part.last)
			}
			include(info.later, part.later)
			if i > 0 {
				include(info.later, part.alphabet)
			}
			include(info.alphabet, part.alphabet)
			if !isAnyWord || utf8.RuneCountInString(g.words[it]) == 1 {
				include(info.named, part.named)
			}
			raise(&info.catchAll, part.catchAll)
			atStart = atStart && part.nullable
			complete = complete && part.hasValues
			value = append(value, part.shortest...)
		}
		raise(&info.nullable, atStart)
		if complete && len(value) <= longestShortest && (!info.hasValues || len(value) < len(info.shortest)) {
			info.hasValues = true
			info.shortest = value
			grew = true
		}
	}
	return grew
}

// findData marks the sorts that have only words of the recursive sorts, catch-alls aside.
func (g *Grammar) findData() {
	dataWords := g.newWordSet()
	for m, info := range g.lang.Info {
		if info.Recursive && !g.sorts[m].catchAll {
			dataWords.include(g.sorts[m].alphabet)
		}
	}
	for s := range g.sorts {
		info := &g.sorts[s]
		info.data = !info.catchAll && info.alphabet.Within(dataWords)
	}
}

// IsData reports whether a sort's values are things that a program declares, such
// as modes, names and nests. The values of any other choose among the rules.
func (g *Grammar) IsData(s Sort) bool { return g.sorts[s].data }

// IsCatchAll reports whether a sort takes any words, or is built from one that does.
func (g *Grammar) IsCatchAll(s Sort) bool { return g.sorts[s].catchAll }

// IsTerm reports whether a sort's values are all terms.
func (g *Grammar) IsTerm(s Sort) bool { return int(s) < len(g.sorts) && g.sorts[s].term }

// Abbreviation returns what a sort stands for, if it is just a short way to write some other sorts and words.
func (g *Grammar) Abbreviation(s Sort) ([]Item, bool) {
	hasOneValue := int(s) < len(g.lang.Info) && g.lang.Info[s].Count == 1
	if info := &g.sorts[s]; (hasOneValue || !info.data && !info.catchAll) && len(info.alternatives) == 1 {
		return info.alternatives[0], true
	}
	return nil, false
}

// Alphabet is what a quick test needs to know of a hypernotion.
type Alphabet struct {
	Written WordSet // the words that stand in it
	Named   WordSet // those, and the ones that its metarules name
	All     WordSet // those, and the ones that its catch-alls take
}

// AlphabetOf returns the words that some items, of which none is a cycle, may have.
func (g *Grammar) AlphabetOf(items []Item) Alphabet {
	a := Alphabet{g.newWordSet(), g.newWordSet(), g.newWordSet()}
	for _, it := range items {
		if it.IsWord() {
			a.Written.add(it)
		} else {
			a.Named.include(g.sorts[it.Sort()].named)
			a.All.include(g.sorts[it.Sort()].alphabet)
		}
	}
	a.Named.include(a.Written)
	a.All.include(a.Written)
	return a
}

// Text returns the marks of a word.
func (g *Grammar) Text(word Item) string { return g.words[word] }
