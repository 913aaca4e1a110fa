package notation

import (
	"fmt"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/cfg/ebnf"
	"github.com/langspec/langspec/internal/diag"
)

// show writes an expression by its structure alone.
func show(e *ebnf.Expr) string {
	var items []string
	for _, item := range e.Items {
		items = append(items, show(item))
	}
	switch e.Kind {
	case ebnf.Symbol:
		return e.Text
	case ebnf.Literal:
		return map[bool]string{true: "i"}[e.AnyCase] + "'" + e.Text + "'"
	case ebnf.Class:
		return fmt.Sprintf("%X", e.Ranges)
	case ebnf.Prose:
		return "<" + e.Text + ">"
	case ebnf.Option:
		return items[0] + "?"
	case ebnf.Repetition:
		return fmt.Sprintf("%s{%d,%d}", strings.Join(items, "#"), e.Min, e.Max)
	}
	return "(" + strings.Join(items, map[ebnf.Kind]string{ebnf.Sequence: " ", ebnf.Choice: "|", ebnf.Difference: "-"}[e.Kind]) + ")"
}

const markdown Notation = "markdown"

// read returns the rules of a text, and then the places and codes of its findings.
func read(text string, notation Notation) string {
	var d diag.List
	var file File
	if notation == markdown {
		file = ReadMarkdown(diag.NewSource("g", text), "", &d)
	} else {
		file = Read(diag.NewSource("g", text), notation, &d)
	}
	var lines []string
	for _, rule := range file.Rules {
		if rule.Body != nil {
			lines = append(lines, rule.Name.Text+": "+show(rule.Body))
		}
	}
	for _, found := range d {
		lines = append(lines, fmt.Sprintf("%d:%d %s", found.Pos.Line(), found.Pos.Column(), found.Code))
	}
	return strings.Join(lines, "; ")
}

const rfc = `Network Working Group                       A. Author
Request for Comments: 9999                   May 2020

1.  Syntax

   An a is one of three things, and it holds that
   n = m for all of them.

      a = b     ; the first
        /
       c

Author                Standards Track        [Page 1]
` + "\f" + `
RFC 9999                  Things             May 2020

       d

   The others are:
   b    = "x"
   c    = e

      y = + z

   For example

      q=b
`

var cases = []struct {
	notation   Notation
	text, want string
}{
	{ABNF, `a = "x" %s"y" "1" / %x41-5A %d13.10 %B1000001 ; "c"`, "a: ((i'x' 'y' '1')|([{41 5A}] '\r\n' 'A'))"},
	{ABNF, `a = 2b *c 1*3d *2(e f) [g] <h i>`, "a: (b{2,2} c{0,-1} d{1,3} (e f){0,2} g? <h i>)"},
	{ABNF, "a = 1#b", "a: b#([{9 9} {20 20}]{0,-1} ',' [{9 9} {20 20}]{0,-1}){1,-1}"},
	{ABNF, "   a = b\n\n\nDoe, et al.     Standards Track      [Page 7]\n\f\nRFC 9999      Title      May 2020\n\n       / c\n d\n   = e", "a: (b|c); d: e"},
	{ABNF, "<CODE BEGINS> file \"x\"\na\u00a0=\u00a0“x” <two\n  lines>\n  =/ b\n<CODE ENDS>", "a: ((i'x' <two lines>)|b)"},
	{ABNF, "a = b | c", "a: (b|c); 1:7 suspect-notation"},
	{ABNF, "a = b\nSome words.\nc = d", "a: b; c: d; 2:1 rule-syntax"},
	{ABNF, "a = ( b\nc = \"d\ne = f ]\ng =\nh = 3*2i\nj = %x5A-41\nk = %x110000\nl = <m\nn = 99999999999999999999o\np = q = r",
		"1:5 rule-syntax; 2:5 rule-syntax; 3:7 rule-syntax; 4:4 rule-syntax; 5:5 rule-syntax; 6:5 rule-syntax; 7:5 rule-syntax; 8:5 rule-syntax; 9:5 rule-syntax; 10:7 rule-syntax"},
	{ABNF, "a = " + strings.Repeat("(", 5000), "1:53 rule-syntax"},
	{ABNF, `a = b* c`, "a: (b c{0,-1}); 1:6 suspect-notation"},
	{ABNF, "a = %x30-%x39\nb = c+", "1:9 rule-syntax; 2:6 rule-syntax"},
	{ABNF, rfc, "a: (b|(c d)); b: i'x'; c: e; 23:11 suspect-notation"},

	{"", "a ::= /* empty */\n | b", "a: (()|b)"},
	{"", "a ::= /* one of */\n | b\n | c", "a: (b|c)"},
	{"", "a ::= b | /* any letter */\nc ::= b | /* the empty string */", "a: (b|()); c: (b|()); 1:11 suspect-notation"},
	{"", "a = /* буква */ .", "a: <буква>"},
	{"", "a ::= 'b' #X20 c\nd ::= 'e' | #9\nf ::= g # 1 remark", "f: g; 1:11 rule-syntax; 2:13 rule-syntax"},
	{"", "a ::= [0-9]{2,3} b{4} (c){1,}", "a: ([{30 39}]{2,3} b{4,4} c{1,-1})"},
	{"", `<a> ::= <b>{2} "c" {<d>}`, "a: (b{2,2} 'c' d{0,-1})"},
	{"", "<a> ::= <b>+ | <b>+<a>\n<b> ::= 0-9", "a: ((b '+')|(b '+' a)); b: '0-9'; 1:12 suspect-notation; 2:9 suspect-notation"},
	{"", "a = 2 * b-c, b-d; b = 'b'; c = 'c';", "a: ((b{2,2}-c) b-d); b: 'b'; c: 'c'"},
	{"", "a = a-b, b; a-b = 'c'; b = 'b';", "a: (a-b b); a-b: 'c'; b: 'b'"},
	{"", "a = 'x', long\n  name\nlong name = 'n';", "a: ('x' long name); long name: 'n'"},
	{"", "a ::= 'c' [ b ]", "a: ('c' b?)"},
	{"", `a ::= [\d]`, "a: [{5C 5C} {64 64}]; 1:7 suspect-notation"},
	{"", "[1] a ::= b? 'c\\' #x41 /* d */ [ wfc: e ]\n[2a] f ::= [^a-c#x0]+ - (g | h)*", `a: (b? 'c\' 'A'); f: ([{1 60} {64 10FFFF}]{1,-1}-(g|h){0,-1})`},
	{"", "a ::= [-+] [a-] [^]]", "a: ([{2B 2B} {2D 2D}] [{2D 2D} {61 61}] [{0 5C} {5E 10FFFF}])"},
	{"", `a ::= '\n'`, `a: '\n'; 1:7 suspect-notation`},
	{"", `a ::= "\"" b`, `a: ('"' b)`},
	{"", "ab ::= [ ab ] 'c'", "ab: (ab? 'c')"},
	{"", "a ::=\n | b\n | { c }", "a: (b|c{0,-1})"},
	{"", "a = \"0\" … \"9\" { `\\` \"\\t\" } [ b ] .\nb = /* words */ .\nc = .", "a: ([{30 39}] ('\\' '\t'){0,-1} b?); b: <words>; c: ()"},
	{"", `a = """" "\" "n" .`, `a: ('"' '\' 'n')`},
	{"", `a = "A" | "B" | ... | "Z" | [a-z_] [b-list] ;`, "a: ('A'|[{42 5A}]|([{5F 5F} {61 7A}] b-list?))"},
	{"", "(* a (* b *) *) my rule = 3 * 'a', other  rule - 'b' / (: ? c ? :) ! ;", "my rule: (('a'{3,3} (other rule-'b'))|<c>{0,-1}|())"},
	{"", `<a b> ::= <c> "d" | "" | if 0`, "a b: ((c 'd')|()|('if' '0'))"},
	{"", "<a> ::= ( <a> ) + x | <b>\n  <b> := <a>\n<b> ::= |", "a: (('(' a ')' '+' 'x')|(b b ':=' a)); b: '|'"},
	{"", "<a> ::= 0 | ... | 9 | [ <a> ]", "a: ([{30 39}]|('[' a ']')); 1:23 suspect-notation"},
	{"", "<a> ::= SELECT [ ALL ] { <b> | * }...\n<b> ::= !! see text", "a: ('SELECT' 'ALL'? (b|'*'){1,-1}); b: <see text>"},
	{W3C, "ab = [ab]", "ab: [{61 62}]"},
	{"", "a ::= b**\nc ::= [z-a]\nd ::= 'e' .. 'fg'\nh ::= i /* j", "1:9 rule-syntax; 2:7 rule-syntax; 3:11 rule-syntax; 4:9 rule-syntax"},

	{markdown, "x = y\n```abnf\na = b\n```\n````md\n```abnf\nno = no\n```\n````\n> ~~~ EBNF title\n> c ::= d\n>   | e\n> ~~~\n- ```bnf\n  f ::= (\n", "a: b; c: (d|e); 15:9 rule-syntax"},
}

func TestRead(t *testing.T) {
	for _, c := range cases {
		if got := read(c.text, c.notation); got != c.want {
			t.Errorf("%.200s\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func depth(e *ebnf.Expr) (deepest int) {
	for _, item := range e.Items {
		deepest = max(deepest, depth(item))
	}
	return deepest + 1
}

// fuzz checks that a reader places all that it reports, and leaves out no rule in silence.
func fuzz(f *testing.F, read func(*diag.Source, *diag.List) File) {
	for _, c := range cases {
		f.Add(c.text[:min(len(c.text), 300)])
	}
	f.Fuzz(func(t *testing.T, text string) {
		var d diag.List
		file := read(diag.NewSource("g", strings.ToValidUTF8(text, "?")), &d)
		for _, rule := range file.Rules {
			if rule.Body == nil && !d.HasErrors() || rule.Body != nil && depth(rule.Body) > ebnf.MaxDepth {
				t.Errorf("%s is lost or too deep", rule.Name.Text)
			}
		}
		Merge([]File{file}, &d)
		for _, found := range d {
			if found.Pos.Line() == 0 || strings.Contains(found.Message, "%!") && !strings.Contains(text, "%!") {
				t.Errorf("%s: %s", found.Pos, found.Message)
			}
		}
	})
}

func fuzzNotation(f *testing.F, notation Notation) {
	fuzz(f, func(source *diag.Source, d *diag.List) File { return Read(source, notation, d) })
}

func FuzzABNF(f *testing.F)  { fuzzNotation(f, ABNF) }
func FuzzW3C(f *testing.F)   { fuzzNotation(f, W3C) }
func FuzzWirth(f *testing.F) { fuzzNotation(f, Wirth) }
func FuzzISO(f *testing.F)   { fuzzNotation(f, ISO) }
func FuzzBNF(f *testing.F)   { fuzzNotation(f, BNF) }
func FuzzAny(f *testing.F)   { fuzzNotation(f, "") }

func FuzzMarkdown(f *testing.F) {
	fuzz(f, func(source *diag.Source, d *diag.List) File { return ReadMarkdown(source, "", d) })
}
