package main

import (
	"fmt"
	"slices"
	"strings"
)

// A change is a departure from the rules as this edition prints them.
type change struct {
	number   string // of a rule or, with a final full stop, of all the rules of a section
	old, new string // both are empty if the rules are left out
	why      string
}

const (
	noFormats   = "formats are left out"
	noPragments = "comments and pragmats are skipped between symbols"
	asPatterns  = "the text between the quotes is read by a pattern, since it may hold any character"
)

var changes = []change{
	{"7.3.1.k", "suhset", "subset", "a misprint"},

	{"2.2.1.a", "strong void new closed clause", "new new STANDARDS STOP particular program", "the preludes of 10.1.1 are taken as given"},
	{number: "10.1.1.A"}, {number: "10.1.1.a"}, {number: "10.1.1.b"}, {number: "10.1.1.c"},
	{number: "10.1.1.d"}, {number: "10.1.1.e"}, {number: "10.1.1.f"}, {number: "10.1.1.i"},

	{"5.1.D", " format text coercee;", "", noFormats},
	{"6.1.1.G", "; NEST format text", "", noFormats},
	{number: "10.3."},

	{"8.0.1.a", "pragment sequence option, ", "", noPragments},
	{"9.1.1.f", "pragment sequence option, ", "", noPragments},
	{number: "9.2.1."},

	{"8.1.4.1.a", "quote symbol, string item, quote symbol", "quoted character symbol", asPatterns},
	{"8.3.1.a", "quote symbol, string option, quote symbol", "quoted string symbol", asPatterns},
	{number: "8.1.4.1.b"}, {number: "8.1.4.1.c"}, {number: "8.3.1.b"},
}

func (c change) appliesTo(r rule) bool {
	return r.number == c.number || strings.HasSuffix(c.number, ".") && strings.HasPrefix(r.number, c.number)
}

// adapt makes some changes, and notes each at its rule. A change that does not
// fit means another edition, whose misprints may be others, and so is an error.
func adapt(rules []rule, changes []change) ([]rule, error) {
	rules = slices.Clone(rules)
	for _, c := range changes {
		at := slices.IndexFunc(rules, c.appliesTo)
		switch {
		case at < 0:
			return nil, fmt.Errorf("rule %s is missing; this is not the edition that algol68spec knows", c.number)
		case c.old == "":
			rules = slices.DeleteFunc(rules, c.appliesTo)
		case !strings.Contains(rules[at].text, c.old):
			return nil, fmt.Errorf("rule %s does not have %q; this is not the edition that algol68spec knows", c.number, c.old)
		default:
			r := &rules[at]
			r.text = strings.Replace(r.text, c.old, c.new, 1)
			r.notes = append(r.notes, fmt.Sprintf("the Report has '%s' here; %s", strings.Trim(c.old, ",; "), c.why))
		}
	}
	return rules, nil
}

// addedRules returns the prelude, and the rules for the three modes that the
// Report describes as unions of "a sufficient set" of modes. Each of those is a
// union of one member that no program can write, and that stands for the set.
func addedRules() []rule {
	return []rule{
		{"9.4.2.2.c", "SIZE SIZETY STANDARD token : SIZE symbol, SIZETY STANDARD token.", []string{"the Report says this in prose"}},
		{"10.2.A", "STANDARDS ::\n" + strings.Join(prelude(), "\n") + ".", []string{"not a rule of the Report: what its standard prelude declares"}},
		{"10.2.3.1.a", "where SAFE1 ROWS of MODE subset of SAFE2 " + anyRows + " : EMPTY.", []string{"not a rule of the Report: its mode ROWS"}},
		{"10.3.2.2.a", "where SAFE1 MODE subset of SAFE2 " + anyOutput + " : where MODE is transput.", []string{"not a rule of the Report: its mode OUTTYPE"}},
		{"10.3.2.2.b", "where SAFE1 reference to MODE subset of SAFE2 " + anyInput + " : where MODE is transput.", []string{"not a rule of the Report: its mode INTYPE"}},
		{"10.3.2.2.c", "where PLAIN is transput : EMPTY.", nil},
		{"10.3.2.2.d", "where FLEXETY ROWS of MODE is transput : where MODE is transput.", nil},
		{"10.3.2.2.e", "where structured with MODE field TAG mode is transput : where MODE is transput.", nil},
		{"10.3.2.2.f", "where structured with FIELDS MODE field TAG mode is transput : where MODE is transput, where structured with FIELDS mode is transput.", nil},
	}
}
