package wgrammar_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// A typed grammar is a random logic program, written as a W-grammar. Each of its notions has
// a sort for each argument, so members mostly match left sides, and many programs
// are accepted or only just rejected. Its words cannot be spelled from one another.

const typedMetarules = `  ALPHA :: a; b; c; d; e; f; g; h; i; j; k; l; m; n; o; p; q; r; s; t; u; v; w; x; y; z.
  NOTION :: ALPHA; NOTION ALPHA.
  WARM :: red; pink.
  COOL :: pink; blue.
  HUE :: WARM; blue.
  HUES :: EMPTY; HUES HUE.
  ODD :: HUE; ODD HUE HUE.
  REDS :: EMPTY; REDS red.
  TERM :: HUE; box TERM; duo TERM TERM.
  DEEP :: blue; box DEEP.
  PATH :: blue; WARM then PATH.
  NAME :: letter m; letter n.
  ENTRY :: TERM NAME.
  LIST :: EMPTY; LIST ENTRY.
  NEST :: new LIST; NEST new LIST.
`

const typedSymbols = `symbols:
  cross symbol: x
  ring symbol: o
  open symbol: "<"
  close symbol: ">"
  NAME symbol: {pattern: '[mn]', spell: letter $}
  HUE symbol: {pattern: 'red|pink|blue', spell: $}
  key ALPHA symbol: {pattern: '[0-9]', spell: {"0": a, "1": b, "2": c, "3": d, "4": e, "5": f, "6": g, "7": h, "8": i, "9": j}}
`

// typedTexts has the texts of each symbol.
var typedTexts = map[string][]string{
	"cross": {"x"}, "ring": {"o"}, "open": {"<"}, "close": {">"}, "NAME": {"m", "n"}, "HUE": {"red", "pink", "blue"},
}

// A template is a hypernotion in which <SORT> stands for any of the shapes of that sort.
type template string

var hole = regexp.MustCompile(`<[A-Z]+>`)

// shapes has the ways to write an argument of each sort.
var shapes = map[string][]template{
	"HUE":    {"HUE", "HUE", "HUE1", "WARM", "COOL", "red", "red", "pink", "blue", "blue"},
	"HUES":   {"HUES", "HUES1", "EMPTY", "<HUE> <HUES>", "<HUES> <HUE>", "HUES HUES1", "<HUE>", "ODD", "REDS", "HUES HUES"},
	"TERM":   {"TERM", "TERM", "TERM1", "<HUE>", "<HUE>", "box <TERM>", "duo <TERM> <HUE>", "DEEP"},
	"PATH":   {"PATH", "PATH", "PATH1", "blue", "WARM then <PATH>"},
	"NOTION": {"NOTION", "NOTION1", "<PATH>", "red", "blue", "NOTION then NOTION1", "<HUE> then NOTION"},
	"NAME":   {"NAME", "NAME", "NAME1", "letter m"},
	"ENTRY":  {"ENTRY", "<TERM> <NAME>", "<HUE> <NAME>"},
	"LIST":   {"LIST", "LIST1", "EMPTY", "<ENTRY> <LIST>", "<LIST> <ENTRY>", "LIST LIST1", "<ENTRY>"},
	// No set has a list and more beside it. The assumption of sets does not hold of rules that split a set, or make one from itself.
	"MOOD":  {"MOOD", "MOOD", "MOOD1", "red", "set MOODS end", "set MOODS end", "set MOODS1 end", "set red blue end", "set blue red end", "set MOOD red end"},
	"MOODS": {"MOODS", "MOODS", "MOODS1", "<MOOD>", "red blue", "blue red"},
	"NEST":  {"NEST", "NEST", "NEST", "NEST new <LIST>", "new <LIST>"},
}

// A notionKind is a name with the sorts of its arguments, such as "mark <HUE> with <TERM>".
type notionKind struct {
	template
	alternatives [][]*notionKind // the members of each, without their arguments
	texts        []string        // of a symbol
}

// A fixture is a predicate with fixed rules, and a claim about it that is true.
type fixture struct {
	template
	rules string
	key   string // under "assume"
	claim string
}

var fixtures = []fixture{
	{"where <TERM> equals <TERM>", "where TERM equals TERM: EMPTY.", "predicates", "where TERM1 equals TERM2: equal"},
	{
		"where <HUE> shuns <HUE>", "where WARM shuns blue: . where blue shuns WARM: . where red shuns pink: . where pink shuns red: .",
		"predicates", "where HUE1 shuns HUE2: different",
	},
	{"where <HUES> extends <HUES>", "where HUES HUES1 extends HUES: EMPTY.", "predicates", "where HUES1 extends HUES2: prefix"},
	{"where <HUES> holds <HUES>", "where HUES1 HUES HUES2 holds HUES: EMPTY.", "predicates", "where HUES1 holds HUES2: infix"},
	{
		"where <LIST> lists <TERM> <NAME>", "where LIST1 ENTRY LIST2 lists ENTRY: EMPTY.",
		"tables", "where LIST lists TERM NAME: {list: LIST, entry: ENTRY, key: NAME}",
	},
}

// A generalRule is about any notion, or any two predicates.
type generalRule struct {
	rules       string
	suffix      template // that a phrase takes to use it
	conjunction string   // that joins two predicates to use it
}

var (
	optionRule   = generalRule{rules: "NOTION option: NOTION; EMPTY.", suffix: " option"}
	sequenceRule = generalRule{rules: "NOTION sequence: NOTION; NOTION, NOTION sequence.", suffix: " sequence"}
	thenRule     = generalRule{rules: "NOTION1 then NOTION2: NOTION1, NOTION2. HUE: HUE symbol.", suffix: " then <PATH>"}
	andRule      = generalRule{rules: "where NOTION1 and NOTION2: where NOTION1, where NOTION2.", conjunction: " and"}
	elseRule     = generalRule{rules: "where NOTION1 else NOTION2: where NOTION1; where NOTION2.", conjunction: " else"}
)

// A typedGrammar is the text of a spec in parts, and a way to draw programs.
type typedGrammar struct {
	rules  string
	claims map[string][]string // true ones, by their key under "assume"
	kinds  []template          // that hints can be about
	draw   func(*rand.Rand) string
}

func oneOf[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// fill draws a shape for each hole.
func (t template) fill(r *rand.Rand) string {
	return hole.ReplaceAllStringFunc(string(t), func(sort string) string {
		return oneOf(r, shapes[strings.Trim(sort, "<>")]...).fill(r)
	})
}

// general returns the notion of which all that fill gives are instances, and its variables.
func (t template) general() (notion string, variables []string) {
	notion = hole.ReplaceAllStringFunc(string(t), func(sort string) string {
		variables = append(variables, fmt.Sprint(strings.Trim(sort, "<>"), len(variables)+1))
		return variables[len(variables)-1]
	})
	return notion, variables
}

// sentence draws a text of a notion, without regard to arguments.
func (k *notionKind) sentence(r *rand.Rand, depth int) (words []string) {
	if k.texts != nil {
		return []string{oneOf(r, k.texts...)}
	}
	if depth == 0 || len(k.alternatives) == 0 {
		return nil
	}
	for _, member := range oneOf(r, k.alternatives...) {
		words = append(words, member.sentence(r, depth-1)...)
	}
	return words
}

// queries is how many alternatives the start rule has. A digit at the start of the program chooses one.
const queries = 10

// A profile says which features some grammars have. Each has only a few, but
// plenty of those, which finds more than a mix of all does. This is known as swarm testing.
type profile struct {
	sorts      []string // of the arguments
	arities    []int
	phrases    int
	predicates int
	facts      int           // per cent of the rules for predicates. With few facts, a predicate holds only by way of others
	longest    int           // the most members of a query
	compounds  int           // the most rules of a phrase that are more than one symbol
	constants  bool          // left sides have no variables for hues
	general    []generalRule // of which a grammar has about half
}

// A typedDraft is a typed grammar in the making.
type typedDraft struct {
	typedGrammar
	random    *rand.Rand
	general   []generalRule
	constants bool

	phrases, predicates, symbols []*notionKind
}

// generate draws some phrases and predicates, which need each other in every way.
func (p profile) generate(r *rand.Rand) typedGrammar {
	d := typedDraft{random: r, constants: p.constants}
	d.claims = map[string][]string{}
	for _, g := range p.general {
		if r.IntN(2) == 0 {
			d.general = append(d.general, g)
			d.rules += "  " + g.rules + "\n"
		}
	}
	d.phrases = d.newKinds(p, "", []string{"mark", "tuft", "group"}[:p.phrases])
	d.predicates = d.newKinds(p, "where ", strings.Fields("fits gives joins keeps lifts moves picks rests")[:p.predicates])
	ownPredicates := slices.Clone(d.predicates)
	d.addSymbols()
	d.addFixtures(p)

	for _, kind := range ownPredicates {
		facts := 0
		for range 1 + r.IntN(4) {
			if r.IntN(100) < p.facts {
				facts++
			} else {
				d.addRule(kind, d.some(d.predicates, oneOf(r, 1, 1, 1, 2)))
			}
		}
		// The facts come last, so that the rules are tried before they can succeed.
		for range facts {
			d.addRule(kind, nil)
		}
	}
	for _, kind := range d.phrases {
		for range 1 + r.IntN(4) {
			d.addRule(kind, d.some(d.symbols, 1))
		}
		for range r.IntN(p.compounds + 1) {
			d.addRule(kind, d.some(slices.Concat(d.symbols, d.phrases, d.predicates), 1+r.IntN(3)))
		}
	}
	start := &notionKind{template: "start"}
	for digit := range queries {
		key := &notionKind{template: template("key " + string(rune('a'+digit)) + " symbol"), texts: []string{fmt.Sprint(digit)}}
		d.addRule(start, append([]*notionKind{key}, d.some(slices.Concat(d.phrases, d.phrases, d.predicates), 1+r.IntN(p.longest))...))
	}
	d.draw = func(r *rand.Rand) string {
		words := start.sentence(r, 4)
		if slices.Contains(d.general, thenRule) && r.IntN(2) == 0 {
			words = append(words, oneOf(r, typedTexts["HUE"]...))
		}
		return strings.Join(words, " ")
	}
	return d.typedGrammar
}

// newKinds gives each name some arguments.
func (d *typedDraft) newKinds(p profile, prefix string, names []string) (kinds []*notionKind) {
	for _, name := range names {
		text := prefix + name
		for _, joint := range []string{" ", " with "}[:oneOf(d.random, p.arities...)] {
			text += joint + "<" + oneOf(d.random, p.sorts...) + ">"
		}
		kinds = append(kinds, &notionKind{template: template(text)})
		d.kinds = append(d.kinds, template(text))
	}
	return kinds
}

func (d *typedDraft) addSymbols() {
	for _, name := range oneOf(d.random, []string{"cross"}, []string{"cross", "ring"}, []string{"cross", "HUE"}, []string{"HUE", "NAME"}) {
		written := name
		if _, isSort := shapes[name]; isSort {
			written = "<" + name + ">"
		}
		d.symbols = append(d.symbols, &notionKind{template: template(written + " symbol"), texts: typedTexts[name]})
	}
}

// addFixtures takes some of the fixtures whose first argument has one of the grammar's sorts.
func (d *typedDraft) addFixtures(p profile) {
	for _, f := range fixtures {
		sort := strings.Trim(hole.FindString(string(f.template)), "<>")
		if slices.Contains(p.sorts, sort) && d.random.IntN(2) == 0 {
			d.predicates = append(d.predicates, &notionKind{template: f.template})
			d.claims[f.key] = append(d.claims[f.key], f.claim)
			d.rules += "  " + f.rules + "\n"
		}
	}
}

func (d *typedDraft) some(choices []*notionKind, count int) (kinds []*notionKind) {
	for range count {
		kinds = append(kinds, oneOf(d.random, choices...))
	}
	return kinds
}

func (d *typedDraft) addRule(left *notionKind, members []*notionKind) {
	left.alternatives = append(left.alternatives, members)
	var written []string
	for _, member := range members {
		written = append(written, d.write(member))
	}
	head := string(left.template)
	for d.constants && strings.Contains(head, "<HUE>") {
		head = strings.Replace(head, "<HUE>", oneOf(d.random, typedTexts["HUE"]...), 1)
	}
	d.rules += fmt.Sprintf("  %s: %s.\n", template(head).fill(d.random), strings.Join(written, ", "))
}

// write draws the arguments of a member, and may put it under general rules.
func (d *typedDraft) write(member *notionKind) string {
	r := d.random
	text := member.fill(r)
	if r.IntN(2) == 0 {
		text = strings.NewReplacer("<", "", ">", "").Replace(string(member.template)) // so that members often share a variable
	}
	for _, g := range d.general {
		switch {
		case r.IntN(3) > 0:
		case slices.Contains(d.phrases, member):
			text += g.suffix.fill(r)
		case slices.Contains(d.predicates, member) && g.conjunction != "":
			text += g.conjunction + strings.TrimPrefix(oneOf(r, d.predicates...).fill(r), "where")
		}
	}
	return text
}

// rangeRules make a block-structured language, in which what a range declares is known all through it.
const rangeRules = `  start: block new.
  block NEST: open symbol, series NEST new LIST giving LIST, close symbol.
  series NEST giving ENTRY LIST: declaration NEST giving ENTRY, series NEST giving LIST.
  series NEST giving LIST: statement NEST, series NEST giving LIST.
  series NEST giving: EMPTY.
  statement NEST: block NEST.
  declaration NEST giving HUE NAME: HUE symbol, NAME symbol.
  use TERM NAME in NEST: NAME symbol, where TERM NAME seen in NEST.
  local TERM NAME in NEST new LIST1 TERM NAME LIST2: NAME symbol.
  where ENTRY seen in NEST new LIST1 ENTRY LIST2: EMPTY.
  where TERM NAME seen in NEST new LIST: where NAME lacking in LIST, where TERM NAME seen in NEST.
  where NAME lacking in: EMPTY.
  where letter m lacking in LIST TERM letter n: where letter m lacking in LIST.
  where letter n lacking in LIST TERM letter m: where letter n lacking in LIST.
`

// A rangeItem is a further rule for that language, with the symbols of its text.
type rangeItem struct {
	rule    template
	symbols string
}

// Some items have the same symbols, so that only the nest tells which is meant.
var rangeItems = []rangeItem{
	{"declaration NEST giving <HUE> NAME: cross symbol, NAME symbol", "cross NAME"},
	{"declaration NEST giving HUE NAME: use <HUE> NAME1 in NEST, NAME symbol", "NAME NAME"},
	{"declaration NEST giving <TERM> NAME: use <TERM> NAME1 in NEST, NAME symbol", "NAME NAME"},
	{"declaration NEST giving box HUE NAME: ring symbol, use HUE NAME1 in NEST, NAME symbol", "ring NAME NAME"},
	{"statement NEST: use <TERM> NAME1 in NEST, use <TERM> NAME in NEST", "NAME NAME"},
	{"statement NEST: use <HUE> NAME1 in NEST, NAME symbol", "NAME NAME"},
	{"statement NEST: cross symbol, use <TERM> NAME in NEST", "cross NAME"},
	{"statement NEST: cross symbol, local <TERM> NAME in NEST", "cross NAME"},
	{"statement NEST: ring symbol, HUE symbol, use HUE NAME in NEST", "ring HUE NAME"},
}

// randomRanges draws a block-structured language.
func randomRanges(r *rand.Rand) typedGrammar {
	g := typedGrammar{
		rules: rangeRules,
		claims: map[string][]string{"tables": {
			"where TERM NAME seen in NEST: {list: NEST, entry: ENTRY, key: NAME}",
			"use TERM NAME in NEST: {list: NEST, entry: ENTRY, key: NAME}",
			"local TERM NAME in NEST: {list: NEST, entry: ENTRY, key: NAME}",
		}},
		kinds: []template{
			"block <NEST>", "series <NEST> giving <LIST>", "declaration <NEST> giving <ENTRY>", "statement <NEST>",
			"use <TERM> <NAME> in <NEST>", "local <TERM> <NAME> in <NEST>", "where <ENTRY> seen in <NEST>",
		},
	}
	texts := []string{"HUE NAME", "HUE NAME"}
	for range 2 + r.IntN(3) {
		item := oneOf(r, rangeItems...)
		g.rules += "  " + item.rule.fill(r) + ".\n"
		texts = append(texts, item.symbols)
	}
	var block func(r *rand.Rand, items int) string
	block = func(r *rand.Rand, items int) string {
		text := "< "
		for range 1 + r.IntN(items) {
			if items > 2 && r.IntN(8) == 0 {
				text += block(r, 2)
				continue
			}
			for symbol := range strings.FieldsSeq(oneOf(r, texts...)) {
				text += oneOf(r, typedTexts[symbol]...) + " "
			}
		}
		return text + "> "
	}
	g.draw = func(r *rand.Rand) string { return block(r, 5) }
	return g
}

// spec returns the grammar with the one assumption that words are enough.
func (g typedGrammar) spec() string {
	return "langspec: w-grammar\nstart: start\nmetarules: |\n" + typedMetarules + "hyperrules: |\n" + g.rules + typedSymbols + "assume:\n  words: true\n"
}

// guidedSpec returns the grammar with most of its true claims, and with hints.
func (g typedGrammar) guidedSpec(r *rand.Rand) string {
	text := g.spec()
	for _, key := range slices.Sorted(maps.Keys(g.claims)) {
		text += "  " + key + ":\n"
		for _, claim := range g.claims[key] {
			if r.IntN(4) > 0 {
				text += "    " + claim + "\n"
			}
		}
	}
	text += g.hints(r)
	if r.IntN(4) > 0 {
		text += "    NEST: NEST\n" // under "context"
	}
	return text
}

// hints returns some of each kind, which are as likely wrong as right.
func (g typedGrammar) hints(r *rand.Rand) string {
	text := "hints:\n"
	for _, key := range []string{"wait", "forget", "context"} {
		text += "  " + key + ":\n"
		for _, kind := range g.kinds {
			if notion, variables := kind.general(); len(variables) > 0 && r.IntN(4) == 0 {
				text += fmt.Sprintf("    %s: %s\n", notion, oneOf(r, variables...))
			}
		}
	}
	return text
}

// referee returns a judge of the grammar's trees.
func (g typedGrammar) referee() referee {
	symbolOf := func(text string) string {
		switch {
		case text[0] >= '0' && text[0] <= '9':
			return "key" + string('a'+text[0]-'0') + "symbol"
		case slices.Contains(typedTexts["HUE"], text):
			return text + "symbol"
		case slices.Contains(typedTexts["NAME"], text):
			return "letter" + text + "symbol"
		}
		return map[string]string{"x": "cross", "o": "ring", "<": "open", ">": "close"}[text] + "symbol"
	}
	return referee{readRules(g.rules), valuesOf(typedMetarules), symbolOf}
}
