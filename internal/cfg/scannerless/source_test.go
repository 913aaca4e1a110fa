package scannerless_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/spec"
)

const list = "doc = ws value ws\nvalue = list / int\nlist = open [ value *( ws \",\" ws value ) ] close\n" +
	"open = ws \"[\" ws\nclose = ws \"]\" ws\nint = 1*DIGIT\nws = *SP\n"

// withKeys returns files for a spec of kind grammar.
func withKeys(keys string, files ...string) []string {
	return append([]string{"s.yaml", "langspec: grammar\n" + keys}, files...)
}

func TestLanguages(t *testing.T) {
	for name, c := range map[string]struct{ files, accepted, rejected []string }{
		"letter case":   {[]string{"g.abnf", "A = \"x\" %s\"y\" %i\"z\" %x61 b\nB = \"k\""}, []string{"XyZaK"}, []string{"xYzak", "xyzAk", "xyza\u212A"}},
		"own rule":      {[]string{"g.abnf", "a = digit HEXDIG\nDIGIT = \"x\""}, []string{"x1", "xf"}, []string{"11", "xx"}},
		"core extended": {[]string{"g.abnf", "a = DIGIT\nDIGIT =/ \"x\""}, []string{"1", "x"}, []string{"y"}},
		"lists":         {[]string{"g.abnf", `a = 2#3"x" ";" #"y"`}, []string{"x,x;", "x ,\tx, x;y, y"}, []string{"x;", "x,x,x,x;", "x,,x;", "x,x;y,"}},
		"huge bound":    {[]string{"g.abnf", "a = 2*4000000000DIGIT"}, []string{"12", strings.Repeat("7", 3000)}, []string{"1"}},
		"exact bound":   {[]string{"g.abnf", `a = 998*1000"x"`}, []string{strings.Repeat("x", 998), strings.Repeat("x", 1000)}, []string{strings.Repeat("x", 997), strings.Repeat("x", 1001)}},
		"no prose":      {[]string{"g.abnf", `a = 0<b> "x" / <anything>`}, []string{"x"}, []string{"", "anything"}},
		"code points":   {[]string{"g.ebnf", "a ::= [^a#xE9] #x1F600"}, []string{"\U0010FFFF😀"}, []string{"é😀", "a😀"}},
		"nested minus":  {[]string{"g.ebnf", "a ::= ('(' a* ')') - '(())'"}, []string{"()", "(()())"}, []string{"(())", "((())())"}},
		"ISO":           {[]string{"g.ebnf", "two words = 2 * 'a', {'b'}-, (/ 'c' /);"}, []string{"aab", "aabbc"}, []string{"aa", "ab"}},
		"later file":    {withKeys("source: [a.abnf, b.abnf]", "a.abnf", "a = b c\nb = <see b>\nc = \"c\"", "b.abnf", "B = \"b\"\nc = <see a>\nc =/ \"d\""), []string{"bc", "bd"}, []string{"c"}},
		"added first":   {withKeys("source: [a.abnf, b.abnf]", "a.abnf", "a = c\nc = <see b>\nc =/ \"d\"", "b.abnf", `c = "c"`), []string{"c", "d"}, []string{""}},
		"unused gap":    {[]string{"g.ebnf", "a ::= [a-z] - 'x'\nb ::= a gap - other"}, []string{"a"}, []string{"x"}},
		"replaced":      {withKeys("source: a.abnf\nproductions: B -> 'yy' digit+", "a.abnf", "a = b b\nb = \"x\""), []string{"yy1yy23"}, []string{"xx", "yy 1yy2", "YY1yy2"}},
		"fragment":      {withKeys("source: a.ebnf\nfragments: {letter: '\\p{Greek}'}", "a.ebnf", "w = letter { letter } .\nletter = /* a letter */ ."), []string{"αβ"}, []string{"ab"}},
		"any-case":      {withKeys("source: a.ebnf\nany-case: [if]", "a.ebnf", "s ::= 'if' 'x'"), []string{"IFx"}, []string{"ifX"}},
		"lexical":       {withKeys("source: a.ebnf\nlexical: [id]", "a.ebnf", "s = 'if' id id ( '0' … '9' | '5' '!' ) .\nid = l { l } .\nl = 'a' … 'z' ."), []string{"if a iff 5", "if a b 5!", "if a b7"}, []string{"if ab 1", "if if a 1", "ifa b 1"}},
		"ABNF tokens":   {withKeys("source: a.abnf\nlexical: []", "a.abnf", `s = "go" "GO" "x" %s"to"`), []string{"Go gO X to"}, []string{"go go x TO"}},
		"token minus":   {withKeys("source: a.ebnf\ntokens: {n: '[0-9]+'}", "a.ebnf", "s ::= n+ - (n n)"), []string{"1", "1 2 3"}, []string{"1 2"}},
		"pass":          {[]string{"g.ebnf", "s ::= N N\n@terminals\nN ::= [0-9]+\n@pass '_'"}, []string{"1__2"}, []string{"1 2"}},
		"yacc":          {withKeys("source: a.y\ntokens: {NUM: '[0-9]+'}\nproductions: t -> NUM | '(' e ')'", "a.y", "%token NUM\n%nonassoc '<'\n%%\ne: e '<' e | t;\nt: NUM | 'x';"), []string{"1 < (2 < 3)"}, []string{"1 < 2 < 3", "x", "NUM"}},
	} {
		t.Run(name, func(t *testing.T) {
			s := open(t, c.files...)
			if errors := s.Errors(limit.Work{}); len(errors) > 0 {
				t.Fatal(enginetest.Describe(errors))
			}
			for want, programs := range map[spec.Verdict][]string{spec.Accept: c.accepted, spec.Reject: c.rejected} {
				for _, program := range programs {
					if out := s.Run(enginetest.Program(program), engine.RunOptions{}); out.Verdict != want {
						t.Errorf("%.40q: %s\n%s", program, out.Verdict, enginetest.Describe(out.Diagnostics))
					}
				}
			}
		})
	}
}

func TestFindings(t *testing.T) {
	for _, c := range []struct {
		files []string
		want  string // all findings but the note on the start rule
	}{
		{[]string{"g.abnf", "a = b\nc = \"x\" d\nd = \"y\"\nb = \"x\" e"}, "g.abnf:2:1 unreachable, g.abnf:4:9 undefined-name"},
		{[]string{"g.abnf", "a = \"x\"\nA = \"y\""}, "g.abnf:2:1 duplicate-name"},
		{[]string{"g.abnf", "a = \"x\" / b\nb = \"y\" b"}, "g.abnf:2:1 unproductive"},
		{[]string{"g.abnf", "a = \"x\" / b\nb = c\nc = <words>"}, "g.abnf:3:5 prose-rule"},
		{[]string{"g.abnf", "a = <words>"}, "g.abnf:1:1 empty-language, g.abnf:1:5 prose-rule"},
		{[]string{"g.abnf", "a = \"x\" 2*3[\"y\"]"}, "g.abnf:1:9 empty-repetition, g.abnf:1:9 ambiguous"},
		{[]string{"g.ebnf", "a ::= 'x' | 'yy' - 'y'+"}, "g.ebnf:1:13 unproductive"},
		{[]string{"g.ebnf", "a ::= 'x' - b\nb ::= '(' b* ')'"}, "g.ebnf:1:13 not-regular"},
		{[]string{"g.ebnf", "a ::= [ab]* - ([ab]* 'a'" + strings.Repeat(" [ab]", 30) + ")"}, "g.ebnf:1:7 limit"},
		{[]string{"g.ebnf", "a ::= B\n@terminals\nB ::= 'b' D\nC ::= 'c'\nD ::= 'd'"}, "g.ebnf:4:1 unreachable"},
		{[]string{"g.ebnf", "@terminals\nN ::= [0-9]+"}, "g.ebnf:2:1 bad-value"},
		{[]string{"g.y", "%%\ns: 'a'\n | t;\nt: t 'b';"}, "g.y:4:1 unproductive"},
		{[]string{"g.md", "# No grammar\n"}, "g.md:1:1 rule-syntax"},
		{withKeys("source: gone.abnf\nstart: a"), "s.yaml:2:9 bad-reference"},
		{withKeys("source: g.txt", "g.txt", `a = "x"`), "s.yaml:2:9 bad-value"},
		{withKeys("source: g.txt\nnotation: abnf", "g.txt", `a = "x"`), ""},
		{withKeys("source: g.abnf\nskip: ' '", "g.abnf", `a = "x"`), "s.yaml:3:7 bad-value"},
		{withKeys("source: g.abnf\nlexical: [b]", "g.abnf", `a = "x"`), "s.yaml:3:11 undefined-name"},
		{withKeys("source: g.abnf\nrequire: [ll1]", "g.abnf", `a = "xy" / "xz"`), "s.yaml:3:11 unmet-requirement"},
		{withKeys("productions: S -> 'a'\nlexical: [S]"), "s.yaml:3:10 bad-value"},
	} {
		var got []string
		for _, d := range open(t, c.files...).Check(engine.CheckOptions{}).Diagnostics {
			if d.Code != diag.StartRule && d.Code != diag.Conflict {
				got = append(got, fmt.Sprint(d.Pos, " ", d.Code))
			}
		}
		if strings.Join(got, ", ") != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.files, strings.Join(got, ", "), c.want)
		}
	}
}

func TestUndefinedRuleIsAnErrorWhereItIsReached(t *testing.T) {
	const rules = "a ::= 'x'\nb ::= a gap\nc ::= a - other"
	for keys, want := range map[string]int{
		"start: a": 0,
		"start: b": 1,
		"start: c": 1,
		"start: a\nexamples: {one: {input: x, start: b}}": 1,
	} {
		s := open(t, withKeys("source: g.ebnf\n"+keys, "g.ebnf", rules)...)
		if errors := s.Errors(limit.Work{}); len(errors) != want {
			t.Errorf("%s: want %d errors, got\n%s", keys, want, enginetest.Describe(errors))
		}
		if found := enginetest.Describe(s.Check(engine.CheckOptions{}).Diagnostics); strings.Count(found, "[undefined-name]") != 2 {
			t.Errorf("%s: want both names reported, got\n%s", keys, found)
		}
	}
}

// The grammar lets through any digits. The conditions must then agree with the calendar of package time.
func TestConditionsDecideDates(t *testing.T) {
	const grammar = "date = day \".\" month \".\" year\nday = 1*2DIGIT\nmonth = 1*2DIGIT\nyear = 4DIGIT"
	const conditions = `langspec: attribute-grammar
source: g.abnf
productions:
  date:
    - let d = number(day.text)
    - let m = number(month.text)
    - let y = number(year.text)
    - let leap = y mod 4 = 0 and (y mod 100 != 0 or y mod 400 = 0)
    - let last = if m = 2 then (if leap then 29 else 28) else if m in [4, 6, 9, 11] then 30 else 31
    - condition 1 <= m and m <= 12
    - condition 1 <= d and d <= last
`
	alone := open(t, "g.abnf", grammar)
	withConditions := open(t, "s.yaml", conditions, "g.abnf", grammar)
	if errors := withConditions.Errors(limit.Work{}); len(errors) > 0 {
		t.Fatal(enginetest.Describe(errors))
	}
	for _, year := range []int{1900, 2000, 2023, 2024} {
		for month := range 14 {
			for _, day := range []int{0, 1, 28, 29, 30, 31, 32} {
				date := fmt.Sprintf("%d.%02d.%d", day, month, year)
				want := spec.Accept
				if _, err := time.Parse("2.01.2006", date); err != nil {
					want = spec.Reject
				}
				if got := alone.Run(enginetest.Program(date), engine.RunOptions{}).Verdict; got != spec.Accept {
					t.Errorf("%s: the grammar alone gives %s", date, got)
				}
				if got := withConditions.Run(enginetest.Program(date), engine.RunOptions{}).Verdict; got != want {
					t.Errorf("%s: got %s, want %s", date, got, want)
				}
			}
		}
	}
}

func TestStartRule(t *testing.T) {
	for text, want := range map[string]string{
		"uri = host path\nreference = uri / path\nhost = \"h\"\npath = \"p\"":       "uri",
		"year = 4DIGIT\nmonth = 2DIGIT\ndate = year month\nstamp = date \"T\" date": "stamp",
	} {
		found := open(t, "g.abnf", text).Check(engine.CheckOptions{}).Diagnostics
		if !strings.Contains(enginetest.Describe(found), want+" is taken as the start rule") {
			t.Errorf("%s\n%s", text, enginetest.Describe(found))
		}
	}
}

func TestAmbiguitiesHaveShortestWitnesses(t *testing.T) {
	for text, want := range map[string][]string{
		list: {" []"}, // the blank is the ws of doc, or of open
		"uri = \"//\" host\nhost = ip / name\nip = DIGIT 3(\".\" DIGIT)\nname = *(DIGIT / \".\")": {"//1.1.1.1"},
		"s = \"(\" *s \")\"": nil,
	} {
		var got []string
		for _, d := range open(t, "g.abnf", text).Check(engine.CheckOptions{Work: limit.Work{Steps: 300_000}}).Diagnostics {
			if d.Code == diag.Ambiguous {
				got = append(got, *d.Witness)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s\ngot %q, want %q", text, got, want)
		}
	}
}

func TestAmbiguityBelowAnotherStartRule(t *testing.T) {
	var found []diag.Diagnostic
	for _, d := range open(t, "g.ebnf", "a ::= 'x'\nb ::= '<' c '>'\nc ::= 'y' | [y-z]").Check(engine.CheckOptions{}).Diagnostics {
		if d.Code == diag.Ambiguous {
			found = append(found, d)
		}
	}
	const want = `with b as the start rule, a witness is "<y>"`
	if len(found) != 1 || found[0].Witness != nil || found[0].Details[len(found[0].Details)-1].Text != want {
		t.Errorf("got %+v", found)
	}
}

func TestWarningsOfOneSortAreFew(t *testing.T) {
	found := open(t, "g.abnf", strings.Repeat("a = \"x\"\n", 20)).Check(engine.CheckOptions{}).Diagnostics
	last := found[len(found)-1]
	if strings.Count(enginetest.Describe(found), "[duplicate-name]") != 6 || !strings.HasPrefix(last.Details[len(last.Details)-1].Text, "13 more") {
		t.Errorf("got %+v", found)
	}
}

func TestSyntaxErrors(t *testing.T) {
	for _, c := range [][3]string{
		{list, "[1,x]", `1:4: error: found 'x' in doc > value > list; expected ' ', '0'-'9' or '['`},
		{"s = \"a\" t\nt = 2DIGIT", "a1", `1:3: error: found the end of the program in s > t; expected '0'-'9'`},
		{"s = %x00-09 / %x0B-21 / %x23-10FFFF", "\n", `1:1: error: found '\n' in s; expected any character but '\n' and '"'`},
		{`s = "a"`, "aé", `1:2: error: found U+00E9 in s; expected the end of the program`},
	} {
		out := open(t, "g.abnf", c[0]).Run(enginetest.Program(c[1]), engine.RunOptions{})
		if got := enginetest.Describe(out.Diagnostics); got != c[2]+" [syntax-error]\n" {
			t.Errorf("got %swant %s", got, c[2])
		}
	}
}

func TestTree(t *testing.T) {
	s := open(t, "g.abnf", "pair = name op text\nname = letter *letter\nletter = ALPHA\nop = \"=\" / \":\"\ntext = DQUOTE *char DQUOTE\nchar = ALPHA / escape\nescape = \"\\n\"")
	out := s.Run(enginetest.Program(`ab="cd\nef"`), engine.RunOptions{Tree: true})
	want := []string{"pair", `  name "ab"`, `  op "="`, "  text", `    "\"cd"`, "    char", `      escape "\\n"`, `    "ef\""`}
	if got := slices.Collect(out.Tree.Outline()); !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestAttributesOnAmbiguousGrammars(t *testing.T) {
	const sum = "collect: {total: sum}\nresult: doc.total\nproductions: {int: [int.total = number(int.text), condition int.total < 100]}"
	const split = "s = a b\na = *\"x\"\nb = *\"x\""
	spaced := "[" + strings.Repeat(" [  1 ] , ", 30) + "[  ] , 12 ] " // with more than 2^60 trees
	for _, c := range [][4]string{
		{list, sum, spaced, "accept [42]"},
		{list, sum, strings.Replace(spaced, "12", "123", 1), "reject []"},
		{split, "productions: {s: s.v = a.text}", "x", "error []"},
		{split, "productions: {s: [s.v = a.text, condition a.text = b.text]}", "xxxx", `accept ["xx"]`},
		{split, "productions: {s: condition a.text = b.text}", "xxx", "reject []"},
		{split, "productions: {s: s.v = a.text ++ b.text}", "xx", `accept ["xx"]`},
	} {
		s := open(t, "s.yaml", "langspec: attribute-grammar\nsource: g.abnf\n"+c[1], "g.abnf", c[0])
		if errors := s.Errors(limit.Work{}); len(errors) > 0 {
			t.Fatal(enginetest.Describe(errors))
		}
		out := s.Run(enginetest.Program(c[2]), engine.RunOptions{})
		if got := fmt.Sprint(out.Verdict, " ", out.Printed()); got != c[3] {
			t.Errorf("%s on %.20q: got %s, want %s\n%s", c[1], c[2], got, c[3], enginetest.Describe(out.Diagnostics))
		}
	}
}

// FuzzGrammarFile takes a grammar through all that follows reading.
func FuzzGrammarFile(f *testing.F) {
	for _, seed := range []string{list, "a ::= ('(' a* ')') - 'x'+ | B [^a-z]\n@terminals\nB ::= 'b' - C\nC ::= B?", "a = 2 * 'a', {b}-; b = ? p ?;", "<a> ::= x <a> | ε", "a ::= [a-c]* - ('a' b)\nb ::= 'b' b?"} {
		f.Add(seed, "[1]")
	}
	f.Fuzz(func(t *testing.T, text, program string) {
		work := limit.Work{Steps: 100_000}
		for _, name := range []string{"g.abnf", "g.ebnf"} {
			s := open(t, name, text)
			found := s.Check(engine.CheckOptions{Work: work}).Diagnostics
			if !found.HasErrors() {
				plain := s.Run(enginetest.Program(strings.ToValidUTF8(program, "")), engine.RunOptions{Work: work})
				full := s.Run(enginetest.Program(strings.ToValidUTF8(program, "")), engine.RunOptions{Work: work, Tree: true, Quiet: true})
				if plain.Verdict != full.Verdict && plain.Verdict != spec.Unknown && full.Verdict != spec.Unknown {
					t.Errorf("%s without a tree, %s with one", plain.Verdict, full.Verdict)
				}
				found = slices.Concat(found, plain.Diagnostics, full.Diagnostics)
			}
			for _, d := range found {
				if d.Code == diag.InternalError || d.Pos.Line() == 0 {
					t.Fatal(name, enginetest.Describe(diag.List{d}), d.Details)
				}
			}
		}
	})
}
