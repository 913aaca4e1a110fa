package expr

import (
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
)

// comparisonWarnings checks an expression in which n.text is a string and the name upper is the host's.
func comparisonWarnings(t *testing.T, text string) string {
	t.Helper()
	var d diag.List
	library := LoadFunctions(data(t, testFunctions), Attributes, Host{}, &d)
	e := Parse(diag.NewText("e", text), Attributes, &d)
	known := func(e Expr) Type { return map[string]Type{"n.text": StringType, "upper": AnyType}[e.Source()] }
	library.WarnComparisons(e, known, &d)
	library.WarnFunctionComparisons(&d)
	var messages []string
	for _, found := range d {
		messages = append(messages, strings.TrimPrefix(found.Message, "this comparison is always "))
	}
	return strings.Join(messages, "\n")
}

func TestConstantComparisons(t *testing.T) {
	const hint = "; number(…) gives the number that a text stands for"
	for text, want := range map[string]string{
		"n.text != 0":                           "true: n.text is a string and 0 is an integer" + hint,
		"'0' = 0":                               "false: '0' is a string and 0 is an integer" + hint,
		"n.text in [1, 2]":                      "false: n.text is a string and each item of [1, 2] is an integer" + hint,
		"n.text not in 1..9":                    "true: n.text is a string and each item of 1..9 is an integer" + hint,
		"n.text in {1: x}":                      "false: n.text is a string and each item of {1: x} is an integer" + hint,
		"contains(n.text, 0)":                   "false: 0 is an integer and each item of n.text is a string" + hint,
		"text(x) = true":                        "false: text(x) is a string and true is a boolean",
		"length(x) = '0'":                       "false: length(x) is an integer and '0' is a string" + hint,
		"length(x) < 0":                         "false: length(x) is never negative",
		"0 <= length(x)":                        "true: length(x) is never negative",
		"n.text[1] = []":                        "false: n.text[1] is a string or null and [] is a list",
		"[c | c in n.text, c = null]":           "false: c is a string and null is null",
		"t = [] where t = n.text":               "false: t is a string and [] is a list",
		"side(x) = true":                        "false: side(x) is a string and true is a boolean",
		"k = 'c' where k = (x -> 'a', 'b')":     `false: k can only be "a" or "b"`,
		"k = {} where k = (x -> 1, error('?'))": "false: k is an integer and {} is a set",
	} {
		if got := comparisonWarnings(t, text); got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
	if got := comparisonWarnings(t, strings.Repeat("1 + ", 1000)+"1 = []"); len(got) > 200 || !strings.Contains(got, "… is an integer") {
		t.Errorf("a long operand gave %q", got)
	}
	if got := comparisonWarnings(t, "type(x) = 'int'"); !strings.HasPrefix(got, "false: type(x) can only be") {
		t.Errorf("a misspelt type gave %q", got)
	}
}

func TestComparisonsThatCanChange(t *testing.T) {
	for _, text := range []string{
		"n.text = '0'", "number(n.text) = 0", "x = 0", "n.text in x", "n.text in [1, x]", "n.text in []", "n.text in 'abc'",
		"(x -> n.text, 0) = 0", "{a: x} = null", "{[k]: x} = [1]", "'a' in {[p @ q]: 1}", "4 / x = 2", "length(x) > 0", "length(x) <= 0",
		"0 = 1", "debug = 1 where debug = 0", "upper(x) = 1", "text(x) = 1 where text = k", "[n.text = 0 | n in x]",
		"(y = 1 where y = z, z = y) where y = 'a'", "type(x) = 'list'", "n.text[9] = null", "fact(x) = 1", "n.text < 10",
	} {
		if got := comparisonWarnings(t, text); got != "" {
			t.Errorf("%s: %s", text, got)
		}
	}
}
