package wgrammar_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

func readFile(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// sample loads a spec from testdata, named by its folder and stem.
func sample(t testing.TB, name string) engine.Definition {
	t.Helper()
	return enginetest.Load(t, readFile(t, "testdata/"+name+".yaml")).Definition
}

func TestExamples(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*/*.yaml")
	if len(paths) == 0 {
		t.Fatal("no specs")
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			if name := filepath.Base(path); testing.Short() && (name == "accidents.yaml" || name == "squares.yaml" || name == "cut-at-a-word.yaml") {
				t.Skip("its examples take seconds")
			}
			s := enginetest.Parse(readFile(t, path))
			for _, e := range s.File.Examples {
				for _, o := range []engine.RunOptions{{}, {Tree: true, Cover: true}} {
					if got := s.Definition.Run(engine.Program{Text: e.Input}, o); got.Verdict != e.Expect {
						t.Errorf("%s: got %s, want %s\n%s", e.Name, got.Verdict, e.Expect, enginetest.Describe(got.Diagnostics))
					}
				}
			}
		})
	}
}

func TestExplanations(t *testing.T) {
	for _, c := range []struct{ spec, program, want string }{
		{"acceptance/blocks", "begin char c; input d end", "1:21: error: the predicate 'where char type letter d found in new new char type letter c' does not hold"},
		{"acceptance/blocks", "begin char c; char c; input c end", "1:1: error: the predicate 'where char type letter c char type letter c consistent' does not hold"},
		{"acceptance/blocks", "begin char c; input ; end", `1:21: error: found ";"; expected letter ALPHA symbol [syntax-error]`},
		{"acceptance/blocks", "begin char c; input c\n", "1:22: error: found the end of the program; expected letter ALPHA symbol, 'end' or ';'"},
		{"acceptance/xyz", "xyzw", `1:4: error: found "w", which starts no symbol; expected 'z' or the end of the program`},
		{"acceptance/xyz", "xxyyyzz", `1:3: error: "yyy" cannot be derived from 'ii letter y'`},
		{"acceptance/tags", "<a></b>", `1:6: error: "b" cannot be derived from 'letter a symbol'`},
		{"shapes/later-type", "char a; a: char a: int", "the predicate 'where int type letter a in char type letter a' does not hold"},
		{"acceptance/blocks", "begin char c; begin char c; input d end end", "1:35: error: the predicate 'where char type letter d found in"},
		{"shapes/keywords-in-names", "add y", "1:5: error: the predicate 'where letter y is among' does not hold"},
		{"shapes/free-infix", "mm", "the predicate 'if (m) differs from (m)' does not hold"},
		{"acceptance/post", " no", "1:2: warning: 'where (a) never meets (ab)' is neither proved nor refuted: the limit of 1000000 steps was reached; raise it with --max-steps"},
	} {
		o := sample(t, c.spec).Run(enginetest.Program(c.program), engine.RunOptions{Work: limit.Work{Steps: 1_000_000}})
		if got := enginetest.Describe(o.Diagnostics); !strings.Contains(got, c.want) {
			t.Errorf("%s on %q:\n got %s\nwant %s", c.spec, c.program, got, c.want)
		}
	}
}

// TestByWords gives too few steps for all the ways in which letters can run together.
func TestByWords(t *testing.T) {
	o := engine.RunOptions{Work: limit.Work{Steps: 1_000_000}}
	for name, program := range map[string]string{
		"shapes/accidents":         "abcdefghijklmnopqrstuvwxyz, abcdefghijklmnopqrstuvwxyzz",
		"shapes/keywords-in-names": strings.Repeat("new x new y add x ", 60),
	} {
		for _, o := range []engine.RunOptions{o, {Work: o.Work, Tree: true}} {
			if got := sample(t, name).Run(enginetest.Program(program), o); got.Verdict != spec.Accept {
				t.Errorf("%s: got %s\n%.300s", name, got.Verdict, enginetest.Describe(got.Diagnostics))
			}
		}
	}
	got := sample(t, "shapes/accidents").Run(enginetest.Program("ab, ab"), o)
	if got.Verdict != spec.Unknown {
		t.Fatalf("a refutation by words gave %s", got.Verdict)
	}
	if details := got.Diagnostics[0].Details; !strings.Contains(details[len(details)-1].Text, "'where ab isnt ab' does not hold") || !strings.Contains(details[len(details)-2].Text, "assume: {words: true}") {
		t.Errorf("no hint in %v", details)
	}
}

func TestPatternSymbols(t *testing.T) {
	const head = "langspec: w-grammar\nmetarules: {TAG: LETTER; TAG LETTER, LETTER: letter a; letter b; digit one}\n"
	for _, c := range []struct {
		name, rules, symbols, program string
		want                          spec.Verdict
	}{
		{"a lazy repetition", "q symbol, q symbol", `q symbol: {pattern: '".*?"'}`, `"a" "b"`, spec.Accept},
		{"a greedy one", "q symbol, q symbol", `q symbol: {pattern: '".*"'}`, `"a" "b"`, spec.Reject},
		{"own spellings", "letter a letter b digit one symbol", `TAG symbol: {pattern: '\w+', spell: {A: letter a, "1": digit one, $: letter $}}`, "Ab1", spec.Accept},
		{"a match hides", "x symbol, y symbol; TAG symbol, x symbol", `TAG symbol: {pattern: '[ab]+', spell: letter $}, x symbol: a, y symbol: b`, "ab", spec.Reject},
		{"unless told not to", "x symbol, y symbol; TAG symbol, x symbol", `TAG symbol: {pattern: '[ab]+', spell: letter $, hides: false}, x symbol: a, y symbol: b`, "ab", spec.Accept},
	} {
		d := enginetest.Load(t, head+"hyperrules:\n  s: "+c.rules+"\nsymbols: {"+c.symbols+"}").Definition
		if got := d.Run(enginetest.Program(c.program), engine.RunOptions{}).Verdict; got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestNeedsCR(t *testing.T) {
	for symbol, want := range map[string]bool{`"\r\n"`: true, `["\r\n", "\n"]`: false, `{pattern: '\r\n'}`: true, `{pattern: '\r?\n'}`: false, "x": false} {
		d := enginetest.Load(t, "langspec: w-grammar\nhyperrules: {s: end symbol}\nsymbols: {end symbol: "+symbol+"}").Definition
		if got := d.(engine.Lexical).NeedsCR(); got != want {
			t.Errorf("%s: got %t", symbol, got)
		}
	}
}

func TestCauseAndCoverage(t *testing.T) {
	d := sample(t, "acceptance/blocks")
	if o := d.Run(enginetest.Program("begin char c; input d end"), engine.RunOptions{Brief: true}); o.Cause.Line() != 33 {
		t.Errorf("the cause is at %v, want the predicate on line 33", o.Cause)
	}
	var used []string
	for _, i := range d.Run(enginetest.Program("begin char c; input c end"), engine.RunOptions{Cover: true}).Used {
		used = append(used, d.Rules()[i].Text)
	}
	if !slices.Contains(used, "where DEC consistent: EMPTY.") || slices.Contains(used, "NEST statement: NEST block.") || len(used) != 10 {
		t.Errorf("used:\n%s", strings.Join(used, "\n"))
	}
}

func TestTrees(t *testing.T) {
	const head = "langspec: w-grammar\nstart: s\nmetarules: {N: i; N i, T: a; b}\nsymbols: {x symbol: x}\nhyperrules: |\n  "
	recorded := engine.RunOptions{Tree: true, Recorded: true}
	for _, c := range []struct {
		name, rules, program string
		options              engine.RunOptions
		want                 string
	}{
		{"protonotions", "s: N row. i row: x symbol. N i row: N row, x symbol.", "xx", engine.RunOptions{Tree: true},
			`s|  i i row|    i row|      x symbol "x"|    x symbol "x"`},
		{"only new values", "s: a top. T top: T leaf. T leaf: x symbol, where T ok. where T ok: .", "x", recorded,
			`s|  T top  {T = a}|    T leaf|      x symbol "x"`},
		{"proofs", "s: x symbol, where a ok. where T ok: .", "x", engine.RunOptions{Tree: true, Proofs: true},
			`s|  x symbol "x"|  where a ok`},
		{"overlapping rules give one tree", "s: a leaf. T leaf: x symbol. a leaf: x symbol.", "x", recorded,
			`s|  T leaf  {T = a}|    x symbol "x"`},
		{"two proofs give one tree", "s: x symbol, where T ok. where T ok: .", "x", recorded, `s|  x symbol "x"`},
		{"two parses", "s: s, s; x symbol.", "xxx", recorded, "ambiguous"},
		{"a circle", "s: s; x symbol.", "x", recorded, "ambiguous"},
		{"a free value", "s: N leaf. N leaf: x symbol.", "x", recorded, "ambiguous"},
		{"one parse that a predicate rules out", "s: T leaf, where T ok. T leaf: x symbol. where b ok: .", "x", recorded,
			`s|  T leaf  {T = b}|    x symbol "x"`},
	} {
		o := enginetest.Load(t, head+c.rules).Definition.Run(enginetest.Program(c.program), c.options)
		got := "ambiguous"
		if !o.Ambiguous {
			got = strings.Join(slices.Collect(o.Tree.Outline()), "|")
		}
		if got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
	}
}

// TestWorkIsLinear gives a long program only so many steps for each byte.
func TestWorkIsLinear(t *testing.T) {
	n := 2000
	if testing.Short() {
		n = 200
	}
	block := "begin char ab; string ac; cons ab, ac; input g"
	for _, c := range []struct {
		spec, program string
		want          spec.Verdict
	}{
		{"acceptance/xyz", strings.Repeat("x", 10*n) + strings.Repeat("y", 10*n) + strings.Repeat("z", 10*n), spec.Accept},
		{"acceptance/blocks", "begin char g; " + strings.Repeat(block+" end; ", n) + "input g end", spec.Accept},
		{"acceptance/blocks", "begin char g; " + strings.Repeat(block+" end; ", n) + "input h end", spec.Reject},
		{"acceptance/blocks", "begin char g; " + strings.Repeat(block+"; ", n) + "input g" + strings.Repeat(" end", n+1), spec.Accept},
		{"acceptance/tags", strings.Repeat("<a>", 10*n) + strings.Repeat("</a>", 10*n), spec.Accept},
		{"acceptance/generic", "[" + strings.Repeat("[0110],", n) + "[1001]]", spec.Accept},
		{"shapes/reversal", strings.Repeat("aab", n) + strings.Repeat("baa", n), spec.Accept},
	} {
		perByte := int64(100)
		if c.spec == "shapes/reversal" {
			perByte = 2000 // it makes two new long values for each
		}
		o := sample(t, c.spec).Run(enginetest.Program(c.program), engine.RunOptions{Work: limit.Work{Steps: perByte * int64(len(c.program))}})
		if o.Verdict != c.want {
			t.Errorf("%s on %.30s…: got %s, want %s\n%.300s", c.spec, c.program, o.Verdict, c.want, enginetest.Describe(o.Diagnostics))
		}
	}
}

func TestDoublingIsStopped(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	d := enginetest.Load(t, `langspec: w-grammar
metarules: {N: i; N i}
hyperrules:
  s: x symbol, where (i) meets (ii)
  where (N) meets (N): EMPTY
  where (N1) meets (N2): where (N1 N1) meets (N2 N2)
symbols: {x symbol: x}`).Definition
	o := d.Run(enginetest.Program("x"), engine.RunOptions{})
	if got := enginetest.Describe(o.Diagnostics); o.Verdict != spec.Unknown || !strings.Contains(got, "the length of a protonotion") {
		t.Errorf("got %s: %s", o.Verdict, got)
	}
}

func TestConcurrentRuns(t *testing.T) {
	d := enginetest.Parse(readFile(t, "testdata/shapes/modes.yaml")).Definition
	var runs sync.WaitGroup
	for range 8 {
		runs.Go(func() {
			d.Check(engine.CheckOptions{})
			if o := d.Run(enginetest.Program("ref int p; int x; x := p"), engine.RunOptions{Tree: true}); o.Verdict != spec.Accept {
				t.Errorf("got %s", o.Verdict)
			}
		})
	}
	runs.Wait()
}

func FuzzProgram(f *testing.F) {
	var definitions []engine.Definition
	for i, name := range []string{"acceptance/blocks", "acceptance/tags", "shapes/modes", "shapes/spaces", "shapes/splits"} {
		s := enginetest.Load(f, readFile(f, "testdata/"+name+".yaml"))
		definitions = append(definitions, s.Definition)
		for _, e := range s.File.Examples {
			f.Add(uint8(i), e.Input.String())
		}
	}
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		d, work := definitions[int(which)%len(definitions)], limit.Work{Steps: 200_000}
		plain := d.Run(enginetest.Program(text), engine.RunOptions{Work: work})
		full := d.Run(enginetest.Program(text), engine.RunOptions{Work: work, Tree: true, Cover: true})
		if plain.Verdict != full.Verdict && plain.Verdict != spec.Unknown && full.Verdict != spec.Unknown {
			t.Errorf("%s, but %s with a tree", plain.Verdict, full.Verdict)
		}
		if plain.Verdict != spec.Accept && len(plain.Diagnostics) == 0 {
			t.Errorf("%s without a reason", plain.Verdict)
		}
	})
}
