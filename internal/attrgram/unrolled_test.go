package attrgram_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
)

// The oracle for operators is a grammar without any: it has a production for each
// way through the right side, up to some number of items, with every rule spelt out.

// A part is a random piece of a right side. Each starts with a literal of its own, so a program has one tree.
type part struct {
	operator string // "" for an occurrence of A, or one of " ", "|", "?", "*" and "+"
	number   int
	parts    []*part
}

// mostItems is how far the oracle unrolls a repetition.
const mostItems = 3

func randomPart(r *rand.Rand, depth int, count *int) *part {
	*count++
	p := &part{number: *count}
	if depth == 0 {
		return p
	}
	p.operator = []string{" ", " ", "|", "?", "*", "+"}[r.IntN(6)]
	p.parts = []*part{randomPart(r, r.IntN(depth), count)}
	if p.operator == " " || p.operator == "|" {
		p.parts = append(p.parts, randomPart(r, depth-1, count))
	}
	return p
}

func (p *part) String() string {
	switch p.operator {
	case "":
		return fmt.Sprintf("'k%d' x%[1]d=A", p.number)
	case " ":
		return fmt.Sprintf("'k%d' %s %s", p.number, p.parts[0], p.parts[1])
	case "|":
		return fmt.Sprintf("'k%d' (%s | %s)", p.number, p.parts[0], p.parts[1])
	}
	return fmt.Sprintf("'k%d' (%s)%s", p.number, p.parts[0], p.operator)
}

// leaves returns the numbers of the occurrences in a part.
func (p *part) leaves() (numbers []int) {
	if p.operator == "" {
		return []int{p.number}
	}
	for _, inner := range p.parts {
		numbers = append(numbers, inner.leaves()...)
	}
	return numbers
}

// A way is one way through a part: the ways through those of its parts that are taken.
type way struct {
	*part
	taken []way
}

// ways returns all ways through a part, or nil if there are too many.
func (p *part) ways() (all []way) {
	var rows [][]*part
	switch p.operator {
	case "", " ":
		rows = [][]*part{p.parts}
	case "|":
		rows = [][]*part{p.parts[:1], p.parts[1:]}
	case "?":
		rows = [][]*part{nil, p.parts}
	default:
		for count := strings.Index("*+", p.operator); count <= mostItems; count++ {
			rows = append(rows, slices.Repeat(p.parts, count))
		}
	}
	for _, row := range rows {
		partial := []way{{part: p}}
		for _, inner := range row {
			var longer []way
			for _, last := range inner.ways() {
				for _, w := range partial {
					longer = append(longer, way{p, append(slices.Clone(w.taken), last)})
				}
			}
			if longer == nil || len(longer) > 20 {
				return nil
			}
			partial = longer
		}
		all = append(all, partial...)
	}
	return all
}

// spell appends the symbols of a way, and notes the part that each A stands for.
// It returns, by part, how a rule reads an attribute of it, with @ for the attribute.
func (w way) spell(symbols *[]string, parts *[]int) map[int]string {
	*symbols = append(*symbols, fmt.Sprintf("'k%d'", w.number))
	if w.operator == "" {
		*parts = append(*parts, w.number)
		*symbols = append(*symbols, fmt.Sprint("A", len(*parts)))
		return map[int]string{w.number: fmt.Sprintf("A%d.@", len(*parts))}
	}
	values := map[int][]string{}
	for _, inner := range w.taken {
		for number, read := range inner.spell(symbols, parts) {
			values[number] = append(values[number], read)
		}
	}
	reads := map[int]string{}
	for _, number := range w.leaves() {
		switch {
		case w.operator == "*" || w.operator == "+":
			reads[number] = "[" + strings.Join(values[number], ", ") + "]"
		case values[number] == nil:
			reads[number] = "null"
		default:
			reads[number] = values[number][0]
		}
	}
	return reads
}

// A mention is an attribute of an occurrence, or of S if its number is 0.
type mention struct {
	number    int
	attribute string
}

// randomRules returns what the rules for the occurrences read, and under S.k what a let does.
func randomRules(r *rand.Rand, leaves []int) map[mention][]mention {
	rules := map[mention][]mention{}
	let := mention{0, "k"}
	read := func() mention {
		return mention{leaves[r.IntN(len(leaves))], []string{"s", "s", "t", "i", "after", "text"}[r.IntN(6)]}
	}
	rules[let] = []mention{read()}
	for _, number := range leaves {
		for _, attribute := range []string{"i", "j"} {
			rules[mention{number, attribute}] = [][]mention{nil, nil, nil, {read()}, {read()}, {let}, {{0, "before"}}}[r.IntN(7)]
			rules[mention{0, "v"}] = append(rules[mention{0, "v"}], mention{number, map[string]string{"i": "s", "j": "t"}[attribute]})
		}
	}
	return rules
}

// leafProductions give A subtrees with different dependencies.
const leafProductions = `  A -> 'a': A.s = [A.i]; A.t = "a"; A.after = [A.before]; A.all = [A.text]
  A -> 'b': A.s = "b"; A.t = [A.j, A.before]; A.after = A.j; A.all = []`

func listOf(reads []mention, spell func(mention) string) string {
	var items []string
	for _, m := range reads {
		items = append(items, spell(m))
	}
	return "[" + strings.Join(items, ", ") + "]"
}

// withOperators returns the grammar as a user would write it.
func withOperators(right *part, rules map[mention][]mention) []string {
	spell := func(m mention) string {
		switch {
		case m.attribute == "k":
			return "k"
		case m.number == 0:
			return "S." + m.attribute
		}
		return fmt.Sprintf("x%d.%s", m.number, m.attribute)
	}
	text := fmt.Sprintf("  - S -> %s: let k = %s; S.v = %s", right, listOf(rules[mention{0, "k"}], spell), listOf(rules[mention{0, "v"}], spell))
	for _, number := range right.leaves() {
		for _, target := range []mention{{number, "i"}, {number, "j"}} {
			text += fmt.Sprintf("; %s = %s", spell(target), listOf(rules[target], spell))
		}
	}
	return []string{"thread: {before: after}", "collect: {all: list}", "productions:", text}
}

// unrolled returns the production for one way, with all its rules, and a program with a place for each A.
func unrolled(w way, rules map[mention][]mention) (production, program string) {
	var symbols []string
	var parts []int
	reads := w.spell(&symbols, &parts)
	var spell func(mention) string
	spell = func(m mention) string {
		switch {
		case m.attribute == "k":
			return listOf(rules[m], spell)
		case m.number == 0:
			return "S." + m.attribute
		}
		return strings.ReplaceAll(reads[m.number], "@", m.attribute)
	}
	production = fmt.Sprintf("  - S -> %s: S.v = %s", strings.Join(symbols, " "), listOf(rules[mention{0, "v"}], spell))
	threaded, all := "S.before", "[]"
	for i, number := range parts {
		name := fmt.Sprint("A", i+1)
		production += fmt.Sprintf("; %s.i = %s; %[1]s.j = %[3]s; %[1]s.before = %[4]s",
			name, listOf(rules[mention{number, "i"}], spell), listOf(rules[mention{number, "j"}], spell), threaded)
		threaded = name + ".after"
		all += " ++ " + name + ".all"
	}
	for _, symbol := range symbols {
		if symbol[0] == 'A' {
			symbol = "@"
		}
		program += strings.Trim(symbol, "'") + " "
	}
	return production + "; S.after = " + threaded + "; S.all = " + all, program
}

func TestOperatorsAgreeWithTheGrammarUnrolled(t *testing.T) {
	r := rand.New(rand.NewPCG(14, 1968))
	met := map[string]int{}
	for range rounds(400) {
		right := randomPart(r, 3, new(0))
		ways := right.ways()
		if ways == nil {
			continue
		}
		rules := randomRules(r, right.leaves())
		plain := []string{"productions:"}
		var programs []string
		for _, w := range ways {
			production, program := unrolled(w, rules)
			plain = append(plain, production)
			for strings.Contains(program, "@") {
				program = strings.Replace(program, "@", string("ab"[r.IntN(2)]), 1)
			}
			programs = append(programs, program)
		}
		whole := func(lines []string) string {
			leaves := strings.ReplaceAll(leafProductions, "  A", "  - A")
			return source(append(lines, leaves, "given: {before: 0}", "result: '[S.v, S.after, S.all]'", "expect: [circular]")...)
		}
		text := whole(withOperators(right, rules))
		s, oracle := enginetest.Load(t, text), enginetest.Load(t, whole(plain))
		for _, program := range programs {
			if got, want := meaning(s, program), meaning(oracle, program); got != want {
				t.Fatalf("%q gives %s, want %s, in\n%s", program, got, want, text)
			}
		}
		compareClasses(t, s, oracle, text, met)
	}
	for _, class := range []string{"well-defined true", "well-defined false", "l-attributed true", "l-attributed false"} {
		if met[class] == 0 {
			t.Errorf("no grammar had %s", class)
		}
	}
}

// compareClasses compares the classes that do not depend on how a grammar is cut into nonterminals, and the shortest cycle.
func compareClasses(t *testing.T, s, oracle *engine.Spec, text string, met map[string]int) {
	t.Helper()
	found, wanted := s.Check(engine.CheckOptions{}), oracle.Check(engine.CheckOptions{})
	got, want := classes(found), classes(wanted)
	for _, class := range []string{"balanced", "well-defined", "l-attributed", "s-attributed"} {
		if got[class] != want[class] {
			t.Fatalf("%s is %s, want %s, in\n%s", class, got[class], want[class], text)
		}
		met[class+" "+got[class]]++
	}
	shortest := func(f engine.Findings) (tokens int) {
		for _, d := range f.Diagnostics {
			if d.Witness != nil && (tokens == 0 || len(strings.Fields(*d.Witness)) < tokens) {
				tokens = len(strings.Fields(*d.Witness))
			}
		}
		return tokens
	}
	if shortest(found) != shortest(wanted) {
		t.Fatalf("the shortest cycle has %d tokens, want %d, in\n%s", shortest(found), shortest(wanted), text)
	}
}
