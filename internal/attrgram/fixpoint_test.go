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

// A random grammar has the symbols S and A, each with the inherited attributes
// a and b and the synthesized x and y. A production starts with a letter of its own.
type randomProduction struct {
	symbols string // by place
	rules   map[slot]randomRule
}

type slot struct {
	place     int
	attribute byte
}

// randomRule is a constant, a sum of two occurrences, or a choice between two by the parity of a third.
type randomRule struct {
	constant int
	reads    []slot
}

func randomProductions(r *rand.Rand) []randomProduction {
	productions := []randomProduction{{symbols: "SA"}, {symbols: "SAA"}, {symbols: "A"}, {symbols: "A"}, {symbols: "AA"}, {symbols: "AAS"}}
	for i := range productions {
		p := &productions[i]
		p.rules = map[slot]randomRule{}
		for place := range p.symbols {
			for _, attribute := range []byte(map[bool]string{true: "xy", false: "ab"}[place == 0]) {
				rule := randomRule{constant: r.IntN(10)}
				for range []int{0, 0, 2, 3, 3}[r.IntN(5)] {
					read := slot{r.IntN(len(p.symbols)), 0}
					read.attribute = map[bool]string{true: "ababababxy", false: "xyxyxyxyab"}[read.place == 0][r.IntN(10)]
					rule.reads = append(rule.reads, read)
				}
				p.rules[slot{place, attribute}] = rule
			}
		}
	}
	return productions
}

// spell writes a production with its rules as a line of a spec. Its first symbol is the given letter.
func (p randomProduction) spell(letter byte) string {
	name := func(s slot) string { return fmt.Sprintf("%c%d.%c", p.symbols[s.place], s.place, s.attribute) }
	text := fmt.Sprintf("  %c0 -> '%c'", p.symbols[0], letter)
	for place := 1; place < len(p.symbols); place++ {
		text += fmt.Sprintf(" %c%d", p.symbols[place], place)
	}
	var rules []string
	for target, rule := range p.rules {
		formula := fmt.Sprint(rule.constant)
		switch len(rule.reads) {
		case 2:
			formula = fmt.Sprintf("(%s + 2 * %s + %s) mod 1009", name(rule.reads[0]), name(rule.reads[1]), formula)
		case 3:
			formula = fmt.Sprintf("if %s mod 2 = 0 then %s else %s", name(rule.reads[0]), name(rule.reads[1]), name(rule.reads[2]))
		}
		rules = append(rules, name(target)+" = "+formula)
	}
	slices.Sort(rules)
	return text + ": " + strings.Join(rules, "; ")
}

// node is a node of a random tree; at[0] is itself. An attribute that is not in values is undefined.
type node struct {
	p      randomProduction
	at     []*node
	values map[byte]int
}

func randomTree(r *rand.Rand, productions []randomProduction, symbol byte, depth int, nodes *[]*node) (text string) {
	i := r.IntN(len(productions))
	for productions[i].symbols[0] != symbol || depth <= 0 && symbol == 'A' && len(productions[i].symbols) > 1 {
		i = r.IntN(len(productions))
	}
	n := &node{p: productions[i], values: map[byte]int{}}
	n.at, *nodes, text = []*node{n}, append(*nodes, n), string(rune('a'+i))
	for _, child := range []byte(n.p.symbols[1:]) {
		first := len(*nodes)
		text += " " + randomTree(r, productions, child, depth-1, nodes)
		n.at = append(n.at, (*nodes)[first])
	}
	return text
}

// apply evaluates a rule over values that may be undefined.
func (n *node) apply(rule randomRule) (int, bool) {
	read := func(i int) (int, bool) {
		v, ok := n.at[rule.reads[i].place].values[rule.reads[i].attribute]
		return v, ok
	}
	if len(rule.reads) == 0 {
		return rule.constant, true
	}
	first, ok := read(0)
	if len(rule.reads) == 3 {
		chosen, defined := read(1 + first%2)
		return chosen, ok && defined
	}
	second, defined := read(1)
	return (first + 2*second + rule.constant) % 1009, ok && defined
}

// leastFixpoint applies every rule of a tree until no instance gets a value, and returns the root's x or
// "error".
func leastFixpoint(nodes []*node) string {
	nodes[0].values['a'], nodes[0].values['b'] = 3, 4
	for changed := true; changed; {
		changed = false
		for _, n := range nodes {
			for target, rule := range n.p.rules {
				values := n.at[target.place].values
				if _, known := values[target.attribute]; !known {
					if v, ok := n.apply(rule); ok {
						values[target.attribute] = v
						changed = true
					}
				}
			}
		}
	}
	if v, ok := nodes[0].values['x']; ok {
		return fmt.Sprint(v)
	}
	return "error"
}

func TestNeedAgreesWithTheLeastFixpoint(t *testing.T) {
	r, undefined, all := rand.New(rand.NewPCG(1981, 1)), 0, 0
	for range rounds(300) {
		productions := randomProductions(r)
		var lines []string
		for i, p := range productions {
			lines = append(lines, p.spell('a'+byte(i)))
		}
		r.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
		text := source(append([]string{"start: S", "attributes: {S: [a, b, x, y], A: [a, b, x, y]}", "given: {a: 3, b: 4}", "result: S.x", "productions:"}, lines...)...)
		s := enginetest.Parse(text)
		for range 20 {
			var nodes []*node
			program := randomTree(r, productions, 'S', r.IntN(9), &nodes)
			want := leastFixpoint(nodes)
			if got := meaning(s, program); got != want {
				t.Fatalf("%s gives %s, want %s, in\n%s", program, got, want, text)
			}
			all++
			if want == "error" {
				undefined++
			}
			if trace := s.Run(enginetest.Program(program), engine.RunOptions{Trace: true}).Trace; len(slices.Compact(slices.Sorted(slices.Values(trace)))) != len(trace) {
				t.Fatalf("%s evaluates an instance twice: %q", program, trace)
			}
		}
	}
	if undefined < all/10 || undefined > all*9/10 {
		t.Errorf("%d of %d programs had no value, which tests little", undefined, all)
	}
}
