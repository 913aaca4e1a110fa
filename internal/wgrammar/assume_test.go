package wgrammar_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

// coercions returns the bundled grammar in the style of the ALGOL 68 Report, with some texts replaced.
func coercions(t *testing.T, oldNew ...string) engine.Definition {
	t.Helper()
	text := readFile(t, "../../specs/w-grammar/coercions.yaml")
	for i := 0; i < len(oldNew); i += 2 {
		if !strings.Contains(text, oldNew[i]) {
			t.Fatalf("the spec has no %q", oldNew[i])
		}
		text = strings.Replace(text, oldNew[i], oldNew[i+1], 1)
	}
	return enginetest.Load(t, text).Definition
}

// withSetsAndCycles adds the type "<a, b>", in which order does not matter, and lets a type contain itself under a "ref".
func withSetsAndCycles(t *testing.T) engine.Definition {
	return coercions(t,
		"pair MODE MODE.", `pair MODE MODE; choice MODES done; loop TALLY is MODE; again TALLY times.
  MODES :: MODE; MODES MODE.
  TALLY :: i; TALLY i.`,
		"  {Coercions.", `  choice MODES1 done NEST declarer : less symbol, MODES2 NEST declarers, greater symbol, where MODES1 same as MODES2.
  MODE NEST declarers : MODE NEST declarer.
  MODES MODE NEST declarers : MODES NEST declarers, comma symbol, MODE NEST declarer.
  where MODES same as MODES : EMPTY.
  where loop TALLY is MODE is finite : where MODE is finite.
  where int is finite : . where real is finite : . where bool is finite : . where ref MODE is finite : .
  where pair MODE1 MODE2 is finite : where MODE1 is finite, where MODE2 is finite.
  where choice MODE done is finite : where MODE is finite.
  where choice MODES MODE done is finite : where MODE is finite, where choice MODES done is finite.
  {Coercions.`,
		"  less symbol: <", "  less symbol: <\n  greater symbol: '>'",
		"  predicates:", `  set: choice MODES done
  cycles: {definition: loop TALLY is MODE, application: again TALLY times, well-formed: where MODE is finite}
  predicates:
    where MODES1 same as MODES2: same-set`)
}

func TestSetsAndCycles(t *testing.T) {
	d := withSetsAndCycles(t)
	for _, c := range []struct{ program, want string }{
		{"<int, bool> a; ref <bool, int, bool> b := a; 1", "assumes: words, set,"},
		{"<int, bool> a; ref <real, int> b := a; 1", `"a" cannot be derived from 'ref choice int real done NEST strong unit'`},
		{"type a = [int, ref a]; a x; x.second.second.first + 1", "cycles"},
		{"type a = [int, ref a]; type b = [int, ref [int, ref b]]; a x; b y := x; 1", "cycles"},
		{"type a = [int, ref a]; type b = [int, ref [real, ref b]]; a x; b y := x; 1", `"x" cannot be derived from 'loop i is pair int ref pair real ref again i times NEST strong unit'`},
		{"type u = <ref p, ref q>; type p = [u, int]; type q = [u, bool]; u x; ref <ref q, ref p> y := x; 1", "cycles"},
		{"type u = <ref p, ref q>; type p = [u, int]; type q = [u, int]; u x; ref <ref p> y := x; 1", "cycles"},
		{"type a = [int, a]; 1", "the predicate 'where loop i is pair int again i times is finite' does not hold"},
		{"type a = [ref a, b]; type b = [int, a]; 1", "is finite' does not hold"},
	} {
		want := spec.Accept
		if strings.Contains(c.want, "'") {
			want = spec.Reject
		}
		o := d.Run(enginetest.Program("begin "+c.program+" end"), engine.RunOptions{Work: limit.Work{Steps: 1_000_000}, Tree: true})
		if got := enginetest.Describe(o.Diagnostics); o.Verdict != want || !strings.Contains(got, c.want) || want == spec.Accept && o.Tree == nil {
			t.Errorf("%s:\n got %s: %s\nwant %s: %s", c.program, o.Verdict, got, want, c.want)
		}
	}
}

// TestOpenChoicesAreNotMultiplied has a row of phrases, each of which is a declaration or a formula until the block's types are known.
func TestOpenChoicesAreNotMultiplied(t *testing.T) {
	d := coercions(t)
	var row string
	for i := range 40 {
		row += fmt.Sprintf("a v%c%c := 1; ", 'a'+i/8, 'a'+i%8)
	}
	for last, want := range map[string]spec.Verdict{"vaa": spec.Accept, "vzz": spec.Reject} {
		o := d.Run(enginetest.Program("begin "+row+"type a = int; "+last+" end"), engine.RunOptions{Work: limit.Work{Steps: 1_000_000}})
		if o.Verdict != want {
			t.Errorf("got %s, want %s\n%s", o.Verdict, want, enginetest.Describe(o.Diagnostics))
		}
	}
}

func TestTreeByWords(t *testing.T) {
	o := coercions(t).Run(enginetest.Program("begin n x; type n = int; x end"), engine.RunOptions{Tree: true, Recorded: true})
	want := []string{"NEST declaration of value ref MODE TAG", "MODE = int", "TAG = letter x", `letter x symbol "x"`, `end symbol "end"`}
	got := outline(o)
	if slices.ContainsFunc(want, func(text string) bool { return !strings.Contains(got, text) }) {
		t.Errorf("the tree lacks one of %q:\n%s", want, got)
	}
}

// TestHintsAloneProveNoRejection takes the assumptions away. An accept then cites none, and a reject is left to the solver by letters.
func TestHintsAloneProveNoRejection(t *testing.T) {
	text := readFile(t, "testdata/shapes/accidents.yaml") + "hints: {forget: {TAG name: TAG}}\n"
	work := engine.RunOptions{Work: limit.Work{Steps: 200_000}}
	for _, c := range []struct {
		assume, program string
		want            spec.Verdict
		cites           bool
	}{
		{"", "a, ab", spec.Accept, false},
		{"", "ab, ab", spec.Unknown, false},
		{"assume: {words: true}", "a, ab", spec.Accept, false},
		{"assume: {words: true}", "ab, ab", spec.Reject, true},
	} {
		o := enginetest.Load(t, text+c.assume).Definition.Run(enginetest.Program(c.program), work)
		cites := slices.ContainsFunc(o.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.Assumed })
		if o.Verdict != c.want || cites != c.cites {
			t.Errorf("%q with %q: got %s\n%s", c.program, c.assume, o.Verdict, enginetest.Describe(o.Diagnostics))
		}
	}
}

// TestRejectionNamesWhatTheCompilerAssumed has a clause that is left out because of an assumption, and so is never tried.
func TestRejectionNamesWhatTheCompilerAssumed(t *testing.T) {
	d := enginetest.Load(t, `langspec: w-grammar
metarules: {KIND: red; green}
hyperrules: |
  text : KIND mark, KIND tail.
  red mark : cross symbol.
  green mark : ring symbol.
  KIND tail : dot symbol, where (KIND) is (red).
  where (KIND1) is (KIND2) : EMPTY.
symbols: {cross symbol: x, ring symbol: o, dot symbol: "."}
assume: {words: true, predicates: {where (KIND1) is (KIND2): equal}}`).Definition
	o := d.Run(enginetest.Program("o."), engine.RunOptions{})
	if got := enginetest.Describe(o.Diagnostics); o.Verdict != spec.Reject || !strings.Contains(got, "assumes: words and equal") {
		t.Errorf("got %s: %s", o.Verdict, got)
	}
}

// TestVerdictNamesASetThatTheCompilerSorted has two left sides that are one only if order does not matter.
func TestVerdictNamesASetThatTheCompilerSorted(t *testing.T) {
	d := parse(`langspec: w-grammar
metarules: {MODE: int; real; set MODES end, MODES: MODE; MODES MODE}
hyperrules: {text: set real int end value, set int real end value: x symbol, set real int end value: y symbol}
symbols: {x symbol: x, y symbol: y}
assume: {set: set MODES end}`)
	o := d.Run(enginetest.Program("x"), engine.RunOptions{})
	if got := enginetest.Describe(o.Diagnostics); o.Verdict != spec.Accept || !strings.Contains(got, "assumes: set") {
		t.Errorf("got %s: %s", o.Verdict, got)
	}
}

func TestAssumptionsAreChecked(t *testing.T) {
	const lists = `langspec: w-grammar
metarules: {KEY: a; b, ENTRY: has KEY, LIST: EMPTY; LIST ENTRY, MODE: int; set MODES end, MODES: MODE; MODES MODE}
symbols: {x symbol: x}
hyperrules: |
  s : x symbol, where KEY in LIST, where KEY last in LIST, where MODE1 is MODE2.
  where KEY in LIST1 has KEY LIST2 : .
  where KEY last in LIST has KEY : .
  where MODE is MODE : .
`
	// Here the order of a set does matter.
	const ordered = `langspec: w-grammar
metarules: {MODE: int; bool; set MODES end, MODES: MODE; MODES MODE}
symbols: {x symbol: x, y symbol: y}
hyperrules: |
  s : MODE1 mark, MODE2 mark, where set MODE1 MODE2 end is set MODE2 MODE1 end.
  int mark : x symbol.
  bool mark : y symbol.
  where MODE is MODE : .
`
	const cyclic = `langspec: w-grammar
metarules: {NAME: a, MODE: int; ref MODE; of MODE end; let NAME be MODE; use NAME}
symbols: {x symbol: x}
assume:
  cycles: {definition: let NAME be MODE, application: use NAME, well-formed: where MODE sound}
  predicates: {where MODE1 is MODE2: equal}
hyperrules: |
  s : x symbol, where MODE sound, where MODE is MODE.
  where MODE is MODE : .
  where int sound : . where use NAME sound : . where ref MODE sound : where MODE sound. where of MODE end sound : where MODE sound.
`
	for _, c := range []struct{ spec, want string }{
		{ordered + "assume: {set: set MODES end}", "which is accepted if this is assumed [false-assumption]"},
		{cyclic + "  where let NAME be MODE sound : .", "does not hold, so a cycle is not the same when it is unrolled"},
		{cyclic + "  where ref let NAME be MODE sound : .", "sound' holds, so a cycle is not the same when it is unrolled"},
		{lists + "assume: {words: true, tables: {where KEY in LIST: {list: LIST, entry: ENTRY, key: KEY}}}", ""},
		{lists + "assume: {tables: {where KEY last in LIST: {list: LIST, entry: ENTRY, key: KEY}}}", "so entries with other keys do matter [false-assumption]"},
		{lists + "assume: {predicates: {where MODE1 is MODE2: equal}}", ""},
		{lists + "assume: {predicates: {where MODE1 is MODE2: different}}", "so it does not mean different [false-assumption]"},
		{strings.Replace(lists, "MODE: int;", "MODE: int; ref MODE;", 1) + "assume: {set: set MODES end, predicates: {where MODE1 is MODE2: equal}}", "does not hold, so it does not mean equal"},
		{"langspec: w-grammar\nhyperrules: {s: x symbol; some thing, something: y symbol}\nsymbols: {x symbol: x, y symbol: y}\nassume: {words: true}", "the program \"y\", which is rejected if notions match only by words [false-assumption]"},
		{strings.Replace(lists, "MODES MODE}", "MODES and MODE}", 1) + "assume: {set: set MODES end}", "a list with nothing between them"},
		{lists + "assume: {set: has KEY has}", "'has KEY has' cannot be a set"},
		{lists + "assume: {predicates: {where KEY in LIST: equals}}", "the meaning of a predicate is equal,"},
		{lists + "assume: {predicates: {where MODE is MODE: equal}}", "compares two metanotions, but 'where MODE is MODE' has 1"},
		{lists + "assume: {tables: {where KEY in LIST: {list: LIST, key: KEY}}}", `a table needs the key "entry"`},
		{lists + "assume: {cycles: {definition: MODE, application: MODE, well-formed: MODE}}", "a definition has a name"},
		{lists + "hints: {wait: {where KEY in LIST: MODE}}", "'where KEY in LIST' has no metanotion MODE"},
		{lists + "hints: {wait: {where KEY inn LIST: KEY}}", "applies to no member"},
	} {
		found := enginetest.Parse(c.spec).Definition.Check(engine.CheckOptions{}).Diagnostics
		found = slices.DeleteFunc(found, func(d diag.Diagnostic) bool { return d.Code == diag.AmbiguousMatch })
		if got := enginetest.Describe(found); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s:\n got %s\nwant %s", c.spec[strings.LastIndex(c.spec, "\n")+1:], got, c.want)
		}
	}
}

// TestCyclesOutOfStep compares "ref to ref to X" with "ref to X", where X is the former. They never differ, and never end.
func TestCyclesOutOfStep(t *testing.T) {
	d := parse(`langspec: w-grammar
start: program
metarules: |
  MODE :: int; ref to ref to MODE; pair MODE MODE; loop TALLY is MODE; again TALLY times.
  TALLY :: i; TALLY i.
  PART :: MODE; ref to MODE.
hyperrules: |
  program : "x", where MODE equals ref to ref to MODE, where MODE starts ref to MODE.
  where MODE equals MODE : EMPTY.
  where MODE is fine : EMPTY.
  where PART starts PART : EMPTY.
assume:
  words: true
  predicates:
    where PART1 starts PART2: prefix
  cycles: {definition: loop TALLY is MODE, application: again TALLY times, well-formed: where MODE is fine}`)
	if o := d.Run(enginetest.Program("x"), engine.RunOptions{Work: limit.Work{Steps: 100_000}}); o.Verdict != spec.Unknown {
		t.Errorf("got %s", o.Verdict)
	}
}
