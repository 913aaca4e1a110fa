package expr

import (
	"fmt"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

const testFunctions = `
fact(n): n = 0 → 1, n × fact(n - 1)
count(n): if n = 0 then 0 else 1 + count(n - 1)
forever(n): 1 + forever(n + 1)
double(s): double(s ++ s)
nest(x, n): if n = 0 then x else nest([x, x], n - 1)
side(n): |
  n < 0 -> 'minus'
  n = 0 ->
    'zero'
  -1 < n and half > 2 -> 'big', otherwise -> 'plus'
  where half = n / 2
three: 3
`

func data(t testing.TB, yaml string) *spec.Node {
	t.Helper()
	var d diag.List
	node := spec.ParseData(diag.NewText("data", yaml), &d)
	if d != nil {
		t.Fatal(d)
	}
	return node
}

// show evaluates an expression, and returns its value or its first finding.
func show(t testing.TB, dialect Dialect, text string, steps int64) string {
	var d diag.List
	library := LoadFunctions(data(t, testFunctions), dialect, Host{}, &d)
	code := library.Expression(Parse(spec.Tidy(diag.NewText("e", text)), dialect, &d), Host{}, &d)
	if d == nil {
		v, fault := NewMachine(limit.Work{}.Budget(steps)).Eval(code)
		if fault == nil {
			return v.Shortened(1000)
		}
		d = diag.List{fault.Diagnostic()}
	}
	return strings.TrimSpace(fmt.Sprintf("%s %d: %s %s", d[0].Code, d[0].Pos.Column(), d[0].Message, d[0].Suggestion))
}

// table checks lines "expression ⇒ outcome". An outcome may end in … for "and so on".
func table(t *testing.T, dialect Dialect, lines string) {
	t.Helper()
	for line := range strings.Lines(strings.TrimSpace(lines)) {
		text, want, _ := strings.Cut(strings.TrimSpace(line), " ⇒ ")
		got := show(t, dialect, strings.ReplaceAll(text, "⏎", "\n"), DefaultSteps)
		if start, open := strings.CutSuffix(want, "…"); got != want && !(open && strings.HasPrefix(got, start)) {
			t.Errorf("%.100s\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestNumbers(t *testing.T) {
	table(t, VDL, `
		1 + 2 * 3 - 4 ⇒ 3
		[+1, 2 ^ +2, 1 - +1] ⇒ [1, 4, 0]
		+'a' ⇒ fault 1: + takes a number, but is given "a"
		[53/4, 1/3, -1/8, 0.10, 1e3, 2.5e-2, 1/5, 1/125, 7/1250] ⇒ [13.25, 1/3, -0.125, 0.1, 1000, 0.025, 0.2, 0.008, 0.0056]
		[2 ^ 3 ^ 2, 2 ^ -1, -2 ^ 2, (-2) ^ 3, (2/3) ^ -2, (-2) ^ -3, 0 ^ 0, 2 ^ -1 * 4] ⇒ [512, 0.5, -4, -8, 2.25, -0.125, 1, 2]
		[7 div 2, -7 div 2, 7 div -2, 7 mod 2, -7 mod 2, 7 mod -2, 7.5 mod 2, -7.5 div 2] ⇒ [3, -4, -4, 1, 1, -1, 1.5, -4]
		[9223372036854775807 + 1, -9223372036854775807 - 2, 4294967296 * 4294967296] ⇒ [9223372036854775808, -9223372036854775809, 18446744073709551616]
		[-(-9223372036854775807 - 1), (-9223372036854775807 - 1) div -1, 2 ^ 64 - 2 ^ 64 = 0] ⇒ [9223372036854775808, 9223372036854775808, true]
		[1 ^ (10 ^ 30), (-1) ^ (10 ^ 30 + 1), (-1) ^ -2, 0 ^ (10 ^ 30)] ⇒ [1, -1, 1, 0]
		[abs(-1/2), floor(-1.5), ceiling(1.5), round(-2.5), truncate(-1.9), gcd(12, 18), isqrt(17), denominator(0.75)] ⇒ [0.5, -2, 2, -3, -1, 6, 4, 4]
		[min(3, 1, 2), max([1, 5/2]), max({'a', 'b'}), min(4), sum([]), sum({1, 2}), product(1..5)] ⇒ [1, 2.5, "b", 4, 0, 3, 120]
		[number('007'), number('-1.50'), number('2/6'), number('.5'), number('ff', 16)] ⇒ [7, -1.5, 1/3, 0.5, 255]
		10 ↑ 2 × 3 − 1 ⇒ 299
		1 / (2 - 2) ⇒ fault 3: division by zero in 1 / 0
		0 ^ -1 ⇒ fault 3: division by zero…
		2 ^ 0.5 ⇒ fault 3: ^ takes a number and an integer, or two lists, but is given 2 and 0.5
		number('x') ⇒ fault 1: number takes a numeral…
		'a' + 'b' ⇒ fault 5: + takes two numbers, but is given "a" and "b"; to join them, write ++`)
}

func TestChoiceAndNames(t *testing.T) {
	table(t, VDL, `
		[not 1 = 2 and true, false and error('x'), true ∨ error('x'), 1 <= 2 < 3, 1 < 3 < 2, 1 == 1.0, 1 ≠ '1'] ⇒ [true, false, true, true, false, true, true]
		1 + if 1 > 2 then error('no') else 2 + 3 ⇒ 6
		(false -> 1, true -> 2, error('no')) ⇒ 2
		(false -> 1) ⇒ fault 2: no guard…
		if 1 then 2 else 3 ⇒ fault 4: 1 must be true or false, but it is 1
		[side(-1), side(0), side(1), side(9), fact(5), three, three()] ⇒ ["minus", "zero", "plus", "big", 120, 3, 3]
		x + y where x = y * 2, y = 3, z = error('never') ⇒ 9
		(x where x = x + 1) where x = 1 ⇒ 2
		x where x = y, y = x ⇒ fault 9: x depends on itself
		x⏎where x = y⏎  y = 4 ⇒ 4
		x = 1 -> a where a = 5, x = 2 -> 6 where x = 2 ⇒ 6
		[(y where y = i * i) | i in 1..3] ⇒ [1, 4, 9]
		head(l) where head = elem(2), l = [5, 6] ⇒ 6
		1 # one⏎ + 2 *⏎ 3 ⇒ 7
		1⏎- 2 ⇒ rule-syntax 1: expected an operator or the end…
		(1⏎- 2) ⇒ -1
		if true⏎then 1⏎else 2 ⇒ 1
		größe where größe = 'ä#' ⇒ "ä#"
		lenght([1]) ⇒ undefined-name 1: lenght is not defined length
		a-b where a = 1, b = 2 ⇒ undefined-name 1: a-b is not defined; a hyphen before a letter continues a name a - b
		a-1 where a = 1 ⇒ 0
		fact(1, 2) ⇒ wrong-arity 1: fact takes 1 argument, but is given 2
		s-a(1, 2) ⇒ wrong-arity 1…
		1 + ⇒ rule-syntax 4: expected an expression but the text ends here
		1 <> 2 ⇒ rule-syntax 3: <> is the empty list…
		'abc ⇒ rule-syntax 1: this string has no closing…
		error('no ' ++ text([1])) ⇒ fault 1: no [1]`)
	table(t, Attributes, `
		a-b where a = 1, b = 2 ⇒ -1
		{"s-a": 1, if: 2}.if ⇒ 2
		{s-a: 1} ⇒ rule-syntax 3: this hyphen is a minus…`)
}

func TestCollections(t *testing.T) {
	table(t, VDL, `
		[<>, <1>, <<1>, <2>>, ⟨1, -2⟩, <-1>, <(2 > 1)>, <1>=<1>] ⇒ [[], [1], [[1], [2]], [1, -2], [-1], [true], true]
		[{}, {3, 1, 10, 1}, {'b', 2, null, [1], true}] ⇒ [{}, {1, 3, 10}, {null, true, 2, "b", [1]}]
		{s-b: 2, a: 1, "x y": 3, [1 + 1]: 4, n: null, [[1]]: 5} ⇒ {2: 4, a: 1, s-b: 2, "x y": 3, [[1]]: 5}
		[{k: 1}, {[k]: 1}, <k: 1>] where k = 'z' ⇒ [{k: 1}, {z: 1}, {z: 1}]
		[l[1], l[0], l[4], elem(3)(l), elem(0)(l), l.x, s-a(7), null.a, 'abc'[2]] where l = [5, null, 7] ⇒ [5, null, null, 7, null, null, null, null, "b"]
		[s-a @ s-b(x), (s-a ∘ s-b)(x), s-a @ elem(1) @ s-l(x), p(x), p] where x = {s-b: {s-a: 1}, s-l: [{s-a: 2}]}, p = s-a @ s-b ⇒ [1, 1, 2, 1, "s-a" @ "s-b"]
		s-k(t)(env) where t = {s-k: 'x'}, env = {x: 4} ⇒ 4
		[mu0(), mu0(<s-a: null>), mu({a: 1}; <'a': Ω>), μ0(⟨s-a∘s-b: 1⟩), mu(5; <s-a: 1>)] ⇒ [null, null, null, {s-b: {s-a: 1}}, {s-a: 1}]
		mu({s-a: {s-b: 1}, s-c: 2}; <s-b @ s-a: null>) ⇒ {s-c: 2}
		mu({a: 1, b: 2, c: 3}; {<k: null> | k in ['a', 'b']}, <'d': 4>) ⇒ {c: 3, d: 4}
		[mu0(<elem(2): 'b'>), mu0(<elem(2): 'b'>, <elem(1): 'a'>), mu0(<1: 'a'>), mu([1, 2]; <elem(1): null>)] ⇒ [{elem(2): "b"}, ["a", "b"], {1: "a"}, {elem(2): 2}]
		[put([1], elem(2), 2), put([1, 2], elem(2), null), put([1], elem(1), null), put(put([1], 'a', 2), 'a', null)] ⇒ [[1, 2], [1], null, [1]]
		put(null, null, 1) ⇒ fault 1: put takes a value other than null as its second argument…
		[[x, y] | x in 1..3, y in x..3, x + y in [4, 5], x in [1, 2]] ⇒ [[1, 3], [2, 2], [2, 3]]
		[[x | x in {3, 1, 2}], {x mod 2 | x in 1..5}, {[k]: 1 | k in 'ab'}, [x | x in null], 3..1] ⇒ [[1, 2, 3], {0, 1}, {a: 1, b: 1}, [], []]
		[2 in [1, 2], 3 not in {1}, 'a' ∈ {a: 1}, 'a' in null, 'bc' in 'abc', 5 in 1..10^12] ⇒ [true, true, true, false, true, true]
		[head(l), last(l), tail(l), allbutlast(l), append(l, null), l ^ l, concat(l, [3]), concat([l, l]), reverse(l)] where l = [1, 2] ⇒ [1, 2, [2], [1], [1, 2, null], [1, 2, 1, 2], [1, 2, 3], [1, 2, 1, 2], [2, 1]]
		[selectors({b: 1, a: 2}), selectors([7]), selectors(null), values({b: 1, a: 2}), length(null)] ⇒ [{"a", "b"}, {elem(1)}, {}, [2, 1], 0]
		[{1} ∪ {2}, union({1}, {3}), union([{1}, {4}]), {1, 2} ∩ {2}, {1, 2} - {2}, subset({1}, {1, 2})] ⇒ [{1, 2}, {1, 3}, {1, 4}, {2}, {1}, true]
		[all([]), any([]), all([true, false]), any({true, false})] ⇒ [true, false, false, true]
		[join(['a', 1], ', '), trim(' a '), length('größe'), tail('äb'), split('a,b', ','), repeat('ab', 3), slice('abcd', 2, 3), "\"\n\u00e9"] ⇒ ["a, 1", "a", 5, "b", ["a", "b"], "ababab", "bc", "\"\né"]
		head([]) ⇒ fault 1: head takes something that is not empty, but is given []
		1 ++ [2] ⇒ fault 3: ++ takes two strings or two lists, but is given 1 and [2]`)
}

func TestLargeSizes(t *testing.T) {
	if testing.Short() {
		t.Skip("these take a second or two")
	}
	table(t, VDL, `
		count(300000) ⇒ 300000
		length([1 | k in 1..99999, k in selectors(x)]) where x = {[k]: 0 | k in 1..50000} ⇒ 50000
		[k in selectors(x) | k in ['a', 1, elem(1), elem(2), null, s-b @ 'a'], x in [[null], {a: {s-b: 1}}, 'a', {1}]] = [k in (keys(x) ∪ {}) | k in ['a', 1, elem(1), elem(2), null, s-b @ 'a'], x in [[null], {a: {s-b: 1}}, 'a', {1}]] ⇒ true
		nest(1, 200) = nest(1, 200) ⇒ true
		length(text(2 ^ 100000)) ⇒ 30103
		9^9^9^9 ⇒ limit 4: the limit on the size of a number…
		1e999999999999 ⇒ limit 1: the limit on the size of a number…
		1..10^12 ⇒ limit 2: the limit on the size of a list…
		double('a') ⇒ limit 21: the limit on the size of a text…
		double([1]) ⇒ limit 21: the limit on the size of a list…
		forever(0) ⇒ limit 17: the limit on call depth…
		`+strings.Repeat("(", 20000)+` ⇒ limit 10001: the limit on expression nesting…
		`+strings.Repeat("1+", 20000)+`1 ⇒ limit 20003: the limit on expression nesting…`)
}

func TestWorkIsCharged(t *testing.T) {
	if got := show(t, VDL, "[1 | i in 1..1000, j in 1..1000, false]", 10000); !strings.Contains(got, "the limit of 10000 steps") {
		t.Errorf("a long loop gave %s", got)
	}
	for _, operation := range []string{"a < b", "sort([a, b])", "first({a, b})", "max(a, b)", "{a, c}", "c in s", "{[a]: 1}[c]", "put({[a]: 1}, c, 2)", "s ∪ {c}", "s ∩ {c}", "set([a, c])"} {
		text := "length([" + operation + " | i in 1..1000]) where a = [1..1000], b = [1..1001], c = [1..1000], s = {a}"
		if got := show(t, VDL, text, 200000); !strings.Contains(got, "the limit of 200000 steps") {
			t.Errorf("%s is not charged for the parts of its operands: %s", operation, got)
		}
	}
}

func TestData(t *testing.T) {
	var d diag.List
	got := Data(data(t, `[0010.100, "1", no, true, null, 1e3, !expr 1/3, {1: a, "2": b, elem(3): c, d: null}, {}]`), &d).String()
	if want := `[10.1, "1", "no", true, null, "1e3", 1/3, {1: "a", "2": "b", elem(3): "c"}, null]`; got != want || d != nil {
		t.Errorf("got %s %v, want %s", got, d, want)
	}
}

func TestHostSeesReads(t *testing.T) {
	var d diag.List
	var reads []string
	host := Host{Component: func(s *Scope, base *Name, key value.Value, _ Expr) Code {
		reads = append(reads, fmt.Sprintf("%s.%s %v", base.Text, key.Key(), s.Conditional()))
		return constant(value.True)
	}}
	e := Parse(diag.NewText("e", "if s-a @ s-b(xi) then L.v else [L.w | L in M['k']]"), VDL, &d)
	NewLibrary(nil, VDL, &d).Expression(e, host, &d)
	if got, want := strings.Join(reads, ", "), "xi.s-b false, L.v true, M.k true"; got != want || d != nil {
		t.Errorf("got %s %v, want %s", got, d, want)
	}
}

func TestInfer(t *testing.T) {
	for text, want := range map[string]string{
		"1 + length(x)":             "an integer",
		"if x then 'a' else [1]":    "a string or a list",
		"y ++ x where y = []":       "a list",
		"(1 ++ [2]) + 1":            "++ takes two strings or two lists, but is given an integer and a list; a number",
		"length(1 / 2)":             "length takes a string, a list, a set, an object or null, but is given a number; an integer",
		"[x | x in y, 1 + 1] = 'a'": "1 + 1 must be true or false, but it is an integer; a boolean",
	} {
		var d diag.List
		got := ""
		result := NewLibrary(nil, VDL, &d).Infer(Parse(diag.NewText("e", text), VDL, &d), nil, func(_ diag.Pos, message string) { got += message + "; " })
		if got += result.String(); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

// FuzzExpression checks that nothing crashes, and that a printed value reads back as itself.
func FuzzExpression(f *testing.F) {
	for _, seed := range []string{
		"mu({a: 1}; {<elem(i): i / 3> | i in 1..3, i != 2})", "(x < 1 -> 'a\\n', <s-a @ s-b>) where x = 2 ^ -1",
		"[sum([1]), slice('abc', 1, 2), {1} ∪ {null}]", "if 1 < 2 <= 3 then <1>=<2> else is-'+'(1)",
		"[float(1) / 0, -float(0), sqrt(2) ^ 3, floor(float(1e21)), {float(0.1): wrap(bitor(200, 1), 8)}]",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		evaluate := func(text string) (value.Value, bool) {
			var d diag.List
			library, e := NewLibrary(nil, VDL, &d), Parse(diag.NewText("e", text), VDL, &d)
			inferred := library.Infer(e, nil, nil)
			v, fault := NewMachine(limit.Work{}.Budget(10000)).Eval(library.Expression(e, Host{}, &d))
			if d == nil && fault == nil && TypeOf(v)&inferred == 0 {
				t.Errorf("%s is %s, not %s", text, v, inferred)
			}
			return v, d == nil && fault == nil
		}
		if v, ok := evaluate(strings.ToValidUTF8(text, "")); ok && v.Len() < 100 {
			if again, ok := evaluate(v.String()); ok && !value.Equal(v, again) {
				t.Errorf("%s reads back as %s", v, again)
			}
		}
	})
}
