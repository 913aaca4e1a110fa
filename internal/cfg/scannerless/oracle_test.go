package scannerless_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/langspec/langspec/internal/cfg/cfgtest"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// open loads the first of some files, which are given as names and contents in turn.
func open(t testing.TB, files ...string) *engine.Spec {
	t.Helper()
	folder := fstest.MapFS{}
	for pair := range slices.Chunk(files, 2) {
		folder[pair[0]] = &fstest.MapFile{Data: []byte(pair[1])}
	}
	s, err := kinds.OpenFS(folder, files[0])
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// A term is an expression of a random grammar over the letters a, b and c.
type term struct {
	op          byte // t: text, c: class, r: rule, s: sequence, |: choice, *: repetition, -: difference
	text        string
	rule        int
	least, most int // most is -1 for no bound
	items       []*term
}

// The rules from regularFrom on use only later ones, and so are regular.
const rules, regularFrom = 4, 2

// randomTerm returns a term that uses only the rules from lowest on.
func randomTerm(r *rand.Rand, depth, lowest int, differences bool) *term {
	sub := func() *term { return randomTerm(r, depth-1, lowest, differences) }
	roll := r.IntN(5)
	if depth > 0 {
		roll = r.IntN(16)
	}
	switch {
	case roll < 2 || roll < 5 && roll > 2 && lowest == rules:
		return &term{op: 't', text: []string{"a", "b", "c", "ab", "a", "b", ""}[r.IntN(7)]}
	case roll == 2:
		return &term{op: 'c', text: []string{"ab", "bc", "abc"}[r.IntN(3)]}
	case roll < 5:
		return &term{op: 'r', rule: lowest + r.IntN(rules-lowest)}
	case roll < 8:
		return &term{op: 's', items: []*term{sub(), sub()}}
	case roll < 11:
		return &term{op: '|', items: []*term{sub(), sub()}}
	case roll >= 14 && differences:
		return &term{op: '-', items: []*term{sub(), randomTerm(r, depth-1, max(lowest, regularFrom), true)}}
	}
	bounds := [][2]int{{0, -1}, {1, -1}, {0, 1}, {2, 3}, {2, 2}, {2, -1}, {1, 40}, {0, 0}, {33, 70}}
	if differences { // the W3C has only ?, * and +
		bounds = bounds[:3]
	}
	b := bounds[r.IntN(len(bounds))]
	return &term{op: '*', least: b[0], most: b[1], items: []*term{sub()}}
}

func (e *term) write(abnf bool) string {
	var items []string
	for _, item := range e.items {
		items = append(items, item.write(abnf))
	}
	switch {
	case e.op == 't':
		return strconv.Quote(e.text)
	case e.op == 'r':
		return fmt.Sprint("r", e.rule)
	case e.op == 'c' && abnf:
		return fmt.Sprintf("%%x%X-%X", e.text[0], e.text[len(e.text)-1])
	case e.op == 'c':
		return "[" + e.text + "]"
	case e.op == 's':
		return "(" + strings.Join(items, " ") + ")"
	case e.op == '|' && abnf:
		return "(" + strings.Join(items, " / ") + ")"
	case e.op != '*':
		return "(" + strings.Join(items, " "+string(e.op)+" ") + ")"
	case abnf:
		return fmt.Sprintf("(%d*%s%s)", e.least, strings.TrimPrefix(fmt.Sprint(e.most), "-1"), "("+items[0]+")")
	}
	return "(" + items[0] + map[[2]int]string{{0, -1}: "*", {1, -1}: "+", {0, 1}: "?"}[[2]int{e.least, e.most}] + ")"
}

// An oracle finds, for each rule and offset of a text, the set of offsets at which a phrase can end, as bits.
type oracle struct {
	text string
	ends [rules][]uint
}

func derives(grammar []*term, text string) bool {
	o := oracle{text: text}
	for rule := range o.ends {
		o.ends[rule] = make([]uint, len(text)+1)
	}
	// The regular rules are finished, last first, before any difference reads them. The others need a least fixed point.
	for rule := rules - 1; rule >= regularFrom; rule-- {
		o.update(rule, grammar[rule])
	}
	for changed := true; changed; {
		changed = false
		for rule := range regularFrom {
			changed = o.update(rule, grammar[rule]) || changed
		}
	}
	return o.ends[0][0]>>len(text) == 1
}

func (o *oracle) update(rule int, e *term) (changed bool) {
	for at, old := range o.ends[rule] {
		o.ends[rule][at] = o.match(e, at)
		changed = changed || o.ends[rule][at] != old
	}
	return changed
}

func (o *oracle) matchAll(e *term, starts uint) (ends uint) {
	for at := range len(o.text) + 1 {
		if starts>>at&1 == 1 {
			ends |= o.match(e, at)
		}
	}
	return ends
}

func (o *oracle) match(e *term, at int) (ends uint) {
	switch e.op {
	case 't':
		if strings.HasPrefix(o.text[at:], e.text) {
			ends = 1 << (at + len(e.text))
		}
	case 'c':
		if at < len(o.text) && strings.Contains(e.text, o.text[at:at+1]) {
			ends = 1 << (at + 1)
		}
	case 'r':
		ends = o.ends[e.rule][at]
	case 's':
		ends = o.matchAll(e.items[1], o.match(e.items[0], at))
	case '|':
		ends = o.match(e.items[0], at) | o.match(e.items[1], at)
	case '-':
		ends = o.match(e.items[0], at) &^ o.match(e.items[1], at)
	case '*':
		// Once an item changes nothing, further ones do not either.
		reached := uint(1) << at
		for count := 0; e.most < 0 || count <= e.most; count++ {
			next := o.matchAll(e.items[0], reached)
			if count >= e.least || next == reached {
				ends |= reached
			}
			if next == reached {
				break
			}
			reached = next
		}
	}
	return ends
}

func texts(longest int) []string {
	all := []string{""}
	for i := 0; len(all[i]) < longest; i++ {
		all = append(all, all[i]+"a", all[i]+"b", all[i]+"c")
	}
	return all
}

func randomGrammar(r *rand.Rand, abnf bool) (grammar []*term, name, text string) {
	name, sign := "g.ebnf", "::="
	if abnf {
		name, sign = "g.abnf", "="
	}
	for rule := range rules {
		lowest := 0
		if rule >= regularFrom {
			lowest = rule + 1
		}
		grammar = append(grammar, randomTerm(r, 3, lowest, !abnf))
		text += fmt.Sprintf("r%d %s %s\n", rule, sign, grammar[rule].write(abnf))
	}
	return grammar, name, text
}

// leaves returns the text that a tree shows.
func leaves(tree *engine.Tree) (text string) {
	for _, node := range tree.Walk() {
		if at := strings.IndexByte(node.Label, '"'); at >= 0 {
			piece, _ := strconv.Unquote(node.Label[at:])
			text += piece
		}
	}
	return text
}

// Verdicts come from the recogniser, and with Quiet and Tree from the general parser alone.
func TestVerdictsAndTreesAgainstTheOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	programs := texts(4)
	accepted := 0
	for round := range cfgtest.Rounds(500) {
		grammar, name, text := randomGrammar(r, round%3 == 0)
		s := open(t, "s.yaml", "{langspec: grammar, start: r0, source: "+name+"}", name, text)
		if errors := s.Errors(limit.Work{}); len(errors) > 0 && errors[0].Code != diag.EmptyLanguage {
			t.Fatalf("%s%s", text, enginetest.Describe(errors))
		} else if len(errors) > 0 {
			if at := slices.IndexFunc(programs, func(p string) bool { return derives(grammar, p) }); at >= 0 {
				t.Fatalf("%sis called empty, but derives %q", text, programs[at])
			}
			continue
		}
		for _, program := range programs {
			want := spec.Reject
			if derives(grammar, program) {
				want = spec.Accept
				accepted++
			}
			plain := s.Run(enginetest.Program(program), engine.RunOptions{})
			parsed := s.Run(enginetest.Program(program), engine.RunOptions{Tree: true, Quiet: true})
			if plain.Verdict != want || parsed.Verdict != want || want == spec.Accept && leaves(parsed.Tree) != program {
				t.Fatalf("%s%q: %s and %s, want %s\n%s", text, program, plain.Verdict, parsed.Verdict, want, enginetest.Describe(append(plain.Diagnostics, parsed.Diagnostics...)))
			}
		}
	}
	if accepted < 100 {
		t.Errorf("only %d programs were accepted", accepted)
	}
}

// A rule that is made a token must match the same texts, but for the empty one.
func TestTokensAgainstTheOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	tried := 0
	for range cfgtest.Rounds(300) {
		grammar, name, text := randomGrammar(r, false)
		s := open(t, name, "all ::= r0\n@terminals\n"+text)
		if errors := s.Errors(limit.Work{}); len(errors) > 0 {
			if errors[0].Code != diag.NotRegular {
				t.Fatalf("%s%s", text, enginetest.Describe(errors))
			}
			continue
		}
		tried++
		for _, program := range texts(4)[1:] {
			if out := s.Run(enginetest.Program(program), engine.RunOptions{Brief: true}); (out.Verdict == spec.Accept) != derives(grammar, program) {
				t.Fatalf("%s%q: %s\n%s", text, program, out.Verdict, enginetest.Describe(out.Diagnostics))
			}
		}
	}
	if tried < 10 {
		t.Errorf("only %d grammars were regular", tried)
	}
}

// A condition that no phrase of r2 is "a" must mean the same as r2 - "a", whatever the ambiguity.
func TestConditionsAgainstTheOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	changed := 0
	for range cfgtest.Rounds(300) {
		grammar, name, text := randomGrammar(r, true)
		s := open(t, "s.yaml", "{langspec: attribute-grammar, start: r0, source: "+name+`, productions: {r2: 'condition r2.text != "a"'}}`, name, text)
		if len(s.Errors(limit.Work{})) > 0 {
			continue
		}
		narrowed := slices.Clone(grammar)
		narrowed[2] = &term{op: '-', items: []*term{grammar[2], {op: 't', text: "a"}}}
		for _, program := range texts(3) {
			out := s.Run(enginetest.Program(program), engine.RunOptions{Work: limit.Work{Steps: 100_000}, Brief: true})
			want := derives(narrowed, program)
			if out.Verdict != spec.Unknown && (out.Verdict == spec.Accept) != want || out.Verdict == spec.Error {
				t.Fatalf("%s%q: %s\n%s", text, program, out.Verdict, enginetest.Describe(out.Diagnostics))
			}
			if out.Verdict == spec.Reject && derives(grammar, program) {
				changed++
			}
		}
	}
	if changed == 0 {
		t.Error("the condition never rejected a program")
	}
}
