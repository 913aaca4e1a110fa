package expr

import (
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/value"
)

// builtinCases has lines for [table]. Each tests the function that it starts with.
const builtinCases = `
	length('größe') ⇒ 5
	length(null) ⇒ 0
	length(5) ⇒ fault 1: length takes a string, a list, a set, an object or null, but is given 5
	size({a: 1, b: null}) ⇒ 1
	head('äb') ⇒ "ä"
	head([]) ⇒ fault 1: head takes something that is not empty, but is given []
	first({3, 1, 2}) ⇒ 1
	last({3, 1, 2}) ⇒ 3
	last('') ⇒ fault 1: last takes something that is not empty…
	tail([1]) ⇒ []
	tail([]) ⇒ fault 1: tail takes something that is not empty…
	allbutlast('abä') ⇒ "ab"
	take([1, 2, 3], 2) ⇒ [1, 2]
	take('abc', -1) ⇒ ""
	take('abc', 10 ^ 30) ⇒ "abc"
	take('abc', float(1)) ⇒ fault 1: take takes an integer as its second argument, but is given float(1)
	drop([1, 2, 3], 2) ⇒ [3]
	drop('abc', -10 ^ 30) ⇒ "abc"
	drop('abc', 4) ⇒ ""
	slice('abcd', 2, 3) ⇒ "bc"
	slice([1, 2], 0, 9) ⇒ [1, 2]
	slice([1, 2], 2, 1) ⇒ []
	append([1], null) ⇒ [1, null]
	cons([1], [2]) ⇒ [[1], 2]
	concat('a', 'b', 'c') ⇒ "abc"
	concat([[1], [], [2]]) ⇒ [1, 2]
	concat([]) ⇒ []
	concat('a', [1]) ⇒ fault 1: concat takes only lists or only strings, but is given ["a", [1]]
	reverse('aäb') ⇒ "bäa"
	reverse([1, 2]) ⇒ [2, 1]
	repeat([1, 2], 3) ⇒ [1, 2, 1, 2, 1, 2]
	repeat('a', -1) ⇒ ""
	repeat('a', 10 ^ 30) ⇒ limit 1: the limit on the size of a text…
	sort(['b', 2, 1/2, null, 2]) ⇒ [null, 0.5, 2, 2, "b"]
	sort([0 / float(0), float(2), 3, 2, float(0), -float(0), 0, -1 / float(0)]) ⇒ [float("-Infinity"), 0, float("-0"), float(0), 2, float(2), 3, float("NaN")]
	index('äbcb', 'b') ⇒ 2
	index([1, 2, 2], 2) ⇒ 2
	index([1], float(1)) ⇒ null
	index('1', 1) ⇒ null
	contains({a: 1}, 'a') ⇒ true
	contains('abc', 'ac') ⇒ false
	startswith('abc', 'ab') ⇒ true
	startswith([1], [1, 2]) ⇒ false
	endswith([1, 2, 3], [2, 3]) ⇒ true
	endswith('abc', 'ab') ⇒ false
	list({b: 1, a: 2}) ⇒ ["a", "b"]
	set('abba') ⇒ {"a", "b"}
	set([1, float(1), float('NaN'), float('NaN')]) ⇒ {1, float(1), float("NaN")}
	union({1}, [2, 1], {3}) ⇒ {1, 2, 3}
	union([1]) ⇒ fault 1: union takes sets, but is given 1
	intersection({1, 2, 3}, {3, 4}) ⇒ {3}
	difference({1, 2, 3}, {3, 4}) ⇒ {1, 2}
	difference(set(1..9), {5}) ⇒ {1, 2, 3, 4, 6, 7, 8, 9}
	subset({}, {}) ⇒ true
	subset({1, 3}, {1, 2}) ⇒ false
	selectors([7, 8]) ⇒ {elem(1), elem(2)}
	selectors('ab') ⇒ {}
	keys({b: 1, 2: 2}) ⇒ {2, "b"}
	values({b: 1, a: 2}) ⇒ [2, 1]
	elem(2)([7, 8]) ⇒ 8
	elem(10 ^ 30) ⇒ fault 1: elem takes an index that a list could have…
	put({a: 1}, 'b' @ 'c', 2) ⇒ {a: 1, c: {b: 2}}
	merge({a: 1, b: 1}, {b: 2}) ⇒ {a: 1, b: 2}
	merge([1, 2], [3]) ⇒ [3, 2]
	mu({a: 1}; <'a': null>, x) where x = {{b: 1}, {c: 2}} ⇒ {b: 1, c: 2}
	mu(null; 1) ⇒ fault 10: mu takes pairs such as <s-a: 1>, but 1 is 1
	mu0({<elem(i): i> | i in 1..2}) ⇒ [1, 2]
	min(3, 1/2, 2) ⇒ 0.5
	min(float(0), -float(0)) ⇒ float("-0")
	min(float('NaN'), 1) ⇒ float("NaN")
	min([]) ⇒ fault 1: min takes something that is not empty…
	max(['a', 'b']) ⇒ "b"
	max(1, float('NaN'), 2) ⇒ float("NaN")
	max(float(1), 2) ⇒ 2
	max(1, 'a') ⇒ fault 1: max takes two numbers, two strings or two lists…
	sum(1/2, 1/3) ⇒ 5/6
	sum([float(0.1), 0.2]) ⇒ float(0.30000000000000004)
	sum(['1']) ⇒ fault 1: sum takes numbers, but is given "1"
	product([]) ⇒ 1
	product(2, float(1.5)) ⇒ float(3)
	all(true, false) ⇒ false
	all([false, 1]) ⇒ fault 1: all takes true or false, but is given 1
	any(false, true) ⇒ true
	abs(-2 ^ 63) ⇒ 9223372036854775808
	abs(-float(0)) ⇒ float(0)
	sign(-1/3) ⇒ -1
	sign(float(0.5)) ⇒ 1
	sign(-float(0)) ⇒ 0
	sign(float('NaN')) ⇒ fault 1: sign takes a number other than NaN…
	floor(-1/2) ⇒ -1
	floor(float(-0.5)) ⇒ float(-1)
	ceiling(1/2) ⇒ 1
	ceil(float(-0.5)) ⇒ float("-0")
	truncate(-1.9) ⇒ -1
	truncate(float('Infinity')) ⇒ float("Infinity")
	round(2.5) ⇒ 3
	round(-2.4) ⇒ -2
	round(float(-2.5)) ⇒ float(-3)
	numerator(-0.75) ⇒ -3
	numerator(float(0.1)) ⇒ 3602879701896397
	denominator(float(0.1)) = 2 ^ 55 ⇒ true
	denominator(float('NaN')) ⇒ fault 1: denominator takes a finite number…
	gcd(-12, 18) ⇒ 6
	gcd(0, 0) ⇒ 0
	isqrt(10 ^ 40 - 1) ⇒ 99999999999999999999
	isqrt(-1) ⇒ fault 1: isqrt takes an integer that is not negative…
	bitand(12, 10) ⇒ 8
	bitand(-1, 2 ^ 64 + 1) ⇒ 18446744073709551617
	bitor(12, -3) ⇒ -3
	bitor(float(1), 1) ⇒ fault 1: bitor takes an integer as its first argument…
	bitxor(5, -1) ⇒ -6
	wrap(200, 8) ⇒ -56
	wrap(2 ^ 63, 64) ⇒ -9223372036854775808
	wrap(-1, 10 ^ 30) ⇒ -1
	wrap(1, 0) ⇒ fault 1: wrap takes a width of at least 1 bit, but is given 0
	float(1/3) ⇒ float(0.3333333333333333)
	float(2 ^ 53 + 1) ⇒ float(9007199254740992)
	float(10 ^ 400) ⇒ float("Infinity")
	float(-10 ^ -400) ⇒ float("-0")
	float(' -0.0 ') ⇒ float("-0")
	float('1e-7') ⇒ float(1e-7)
	float('x') ⇒ fault 1: float takes a numeral…
	sqrt(2) ⇒ float(1.4142135623730951)
	sqrt(-1) ⇒ float("NaN")
	isnan(0 / float(0)) ⇒ true
	isnan(1) ⇒ false
	isinf(-1 / float(0)) ⇒ true
	isinf(10 ^ 400) ⇒ false
	number(' 1e2 ') ⇒ 100
	number('-101', 2) ⇒ -5
	number('2', 2) ⇒ fault 1: number takes a numeral in base 2, but is given "2"
	number('1', 37) ⇒ fault 1: number takes a base from 2 to 36…
	number(float(0.1)) ⇒ 0.1000000000000000055511151231257827021181583404541015625
	number(1 / float(0)) ⇒ fault 1: number takes a finite number, but is given float("Infinity")
	text(['a', float(1)]) ⇒ "[\"a\", float(1)]"
	text(-float(0)) ⇒ "-0"
	join([1, 'a', float(2.5)], ', ') ⇒ "1, a, 2.5"
	join({'b', 'a'}) ⇒ "ab"
	split(' a  b ') ⇒ ["a", "b"]
	split('a,,b', ',') ⇒ ["a", "", "b"]
	trim('xyaxy', 'yx') ⇒ "a"
	upper('aä1') ⇒ "AÄ1"
	lower('AÄ1') ⇒ "aä1"
	replace('aaa', 'aa', 'b') ⇒ "ba"
	ord('\ud83d\ude00') ⇒ 128512
	ord('ab') ⇒ fault 1: ord takes one character…
	chr(228) ⇒ "ä"
	chr(55296) ⇒ fault 1: chr takes a Unicode code point…
	type(1/2) ⇒ "number"
	type(float(1)) ⇒ "float"
	type({}) ++ type({a: 1}) ++ type(elem(1)) ++ type(null) ++ type([]) ++ type('') ++ type(true) ⇒ "setobjectselectornullliststringboolean"
	error() ⇒ fault 1: error() was reached
	error([1], null) ⇒ fault 1: [1]
	error('a', 3) ⇒ fault 1: error takes a place such as {line: 1, column: 1} as its second argument, but is given 3
	error(1, 2, 3) ⇒ wrong-arity 1: error takes 0 to 2 arguments, but is given 3`

func TestBuiltins(t *testing.T) { table(t, VDL, builtinCases) }

func TestEveryBuiltinHasACase(t *testing.T) {
	for name := range builtins {
		if !strings.Contains(builtinCases, "\n\t"+name+"(") {
			t.Errorf("no line of builtinCases starts with %s", name)
		}
	}
}

// Every function and operator is given all sorts of operands. None may crash,
// and each result must have the type that was inferred.
func TestOperandsOfEverySort(t *testing.T) {
	samples := []string{
		"null", "true", "2", "(-2 ^ 70)", "0.5", "float(1.5)", "float('NaN')", "float('-Infinity')", "'1'", "[float(1), 2]", "{float(1)}", "{a: 1}", "elem(1)",
	}
	if testing.Short() {
		samples = []string{"2", "0.5", "float(1.5)", "float('NaN')", "'1'", "[float(1), 2]"}
	}
	for _, a := range samples {
		checkInferred(t, "-"+a)
		for name := range builtins {
			checkInferred(t, name+"("+a+")")
		}
		for _, b := range samples {
			for op := range operators {
				if op != "or" { // true or 1 has a value, though its right side is rightly reported
					checkInferred(t, a+" "+op+" ("+b+")")
				}
			}
			for name, function := range builtins {
				if function.most >= 2 {
					checkInferred(t, name+"("+a+", "+b+strings.Repeat(", "+b, max(function.least-2, 0))+")")
				}
			}
		}
	}
}

// checkInferred runs an expression, and checks its value against what the analyses say of it.
func checkInferred(t *testing.T, text string) {
	var d, warnings diag.List
	library := NewLibrary(nil, VDL, &d)
	e := Parse(diag.NewText("e", text), VDL, &d)
	result, fault := NewMachine(limit.Work{}.Budget(10000)).Eval(library.Expression(e, Host{}, &d))
	if d != nil || fault != nil {
		return
	}
	inferred := library.Infer(e, nil, func(_ diag.Pos, message string) { t.Errorf("%s is %s, but: %s", text, result, message) })
	if TypeOf(result)&inferred == 0 {
		t.Errorf("%s is %s, not %s", text, result, inferred)
	}
	library.WarnComparisons(e, nil, &warnings)
	if warnings != nil && !strings.Contains(warnings[0].Message, "always "+result.String()) {
		t.Errorf("%s is %s, but: %s", text, result, warnings[0].Message)
	}
}

func TestFloatOperators(t *testing.T) {
	table(t, VDL, `
		[float(0.1) + 0.2, 1 - float(0.9), float(1e308) * 10, 1 / float(3), -float(0), float(0) * -1] ⇒ [float(0.30000000000000004), float(0.09999999999999998), float("Infinity"), float(0.3333333333333333), float("-0"), float("-0")]
		[float(-7) div 2, float(-7) mod 2, 7.5 mod float(-2), float(1) div 0.1, float(1) div 0, float(1) mod 0] ⇒ [float(-4), float(1), float(-0.5), float(9), float("Infinity"), float("NaN")]
		[float(10) ^ 308, float(10) ^ -5, 4 ^ float(0.5), float(0) ^ -1, float(-8) ^ 0.5, float(-2) ^ (2 ^ 40 + 1), float(2) ^ -1074] ⇒ [float(1e+308), float(0.00001), float(2), float("Infinity"), float("NaN"), float("-Infinity"), float(5e-324)]
		[n < n, n <= n, n > 1, 1 >= n, n = n, n in [n]] where n = 0 / float(0) ⇒ [false, false, false, false, true, true]
		[z < 0, z <= 0, z >= float(0), z = float(0), float(1) = 1, float(0.1) <= 0.1] where z = -float(0) ⇒ [false, true, true, false, false, true]
		[[7][float(1)], {[float(1)]: 2}[float(1)], float(1) in 1..2] ⇒ [null, 2, false]
		float(1)..2 ⇒ fault 9: .. takes two integers…`)
}

func TestOwnNamesHideBuiltins(t *testing.T) {
	var d diag.List
	host := Host{Value: func(_ *Scope, name *Name) Code {
		if name.Text != "sqrt" {
			return nil
		}
		return constant(value.Str("k"))
	}}
	library := LoadFunctions(data(t, "wrap(x): '[x]'\nf(float): 'float({a: 1})'\ng(x): sqrt(x) = 2"), VDL, host, &d)
	library.WarnFunctionComparisons(&d)
	e := Parse(diag.NewText("e", "[wrap(1), f('a'), g({k: 2}), [isnan | isnan in 1..2]]"), VDL, &d)
	got, fault := NewMachine(limit.Work{}.Budget(1000)).Eval(library.Expression(e, host, &d))
	if want := "[[1], 1, true, [1, 2]]"; got.String() != want || d != nil || fault != nil {
		t.Errorf("got %s %v %v, want %s", got, d, fault, want)
	}
}

func TestErrorAtAPlace(t *testing.T) {
	program := diag.NewText("p", "ab\näbc\n")
	for place, want := range map[string]string{
		"{line: 2, column: 3}": "p:2:3",
		"{line: 2}":            "p:2:1",
		"{line: 1, column: 3}": "p:1:3",
		"{line: 3, column: 1}": "p:3:1",
		"null":                 "e:1:1",
		"{line: 1, column: 4}": "e:1:1 the error is placed at line 1, column 4, which the program's text does not have",
	} {
		var d diag.List
		e := Parse(diag.NewText("e", "error('no', "+place+")"), VDL, &d)
		_, fault := NewMachine(limit.Work{}.Budget(1000)).Eval(NewLibrary(nil, VDL, &d).Expression(e, Host{}, &d))
		found := fault.Diagnostic()
		fault.MoveToPlace(&found, program)
		got := found.Pos.String()
		for _, detail := range found.Details {
			got += " " + detail.Text
		}
		if got != want || found.Message != "no" || found.SpecMessage != "no" {
			t.Errorf("%s: got %s, %+v; want %s", place, got, found, want)
		}
	}
}

func TestPrintedFloatsReadBack(t *testing.T) {
	for _, text := range []string{`float("-0")`, `float("NaN")`, `float("-Infinity")`, "float(1e+21)", "float(-5e-324)", "{float(0.1): [float(2)]}"} {
		var d diag.List
		if got := Data(data(t, "!expr '"+text+"'"), &d).String(); got != text || d != nil {
			t.Errorf("%s reads back as %s %v", text, got, d)
		}
	}
}
