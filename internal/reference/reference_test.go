package reference_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/reference"
	"github.com/langspec/langspec/internal/report"
)

// open writes files, given as names and contents in turn, and loads the first.
func open(t *testing.T, files ...string) *engine.Spec {
	t.Helper()
	folder := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		if err := os.WriteFile(filepath.Join(folder, file[0]), []byte(file[1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s, err := kinds.Open(filepath.Join(folder, files[0]))
	if err != nil {
		t.Fatal(err)
	}
	if errors := s.Errors(limit.Work{}); len(errors) > 0 {
		t.Fatal(enginetest.Describe(errors))
	}
	return s
}

func build(t *testing.T, s *engine.Spec) *reference.Page {
	t.Helper()
	page, stopped := reference.Build(s, limit.Work{})
	if stopped != nil {
		t.Fatal(stopped)
	}
	return page
}

// describe lists all that a page has. A link is [text→name], or [text] if those are the same.
func describe(page *reference.Page) string {
	var b strings.Builder
	writeProse := func(prose reference.Prose) {
		for _, paragraph := range prose {
			fmt.Fprintf(&b, "¶ %s\n", paragraph.Text)
		}
	}
	writePassage := func(p *reference.Passage) {
		writeProse(p.Prose)
		b.WriteString("  ")
		for _, span := range p.Code {
			switch {
			case span.Target == nil:
				b.WriteString(span.Text)
			case span.Target.Name == span.Text:
				fmt.Fprintf(&b, "[%s]", span.Text)
			default:
				fmt.Fprintf(&b, "[%s→%s]", span.Text, span.Target.Name)
			}
		}
		for _, remark := range p.Remarks {
			b.WriteString(" ¶ " + remark.Text)
		}
		for _, rule := range p.Rules {
			if rule.Example == nil {
				b.WriteString(" @none")
			} else {
				b.WriteString(" @" + rule.Example.Name)
			}
		}
		b.WriteString("\n")
	}
	for _, chapter := range page.Chapters {
		writeProse(chapter.Prose)
		for _, section := range chapter.Sections {
			fmt.Fprintf(&b, "== %s\n", section.Title)
			writeProse(section.Prose)
			for _, e := range section.Entries {
				writeProse(e.Lead)
				b.WriteString(strings.TrimSpace(e.Heading.String() + " " + e.File))
				for _, user := range e.UsedBy {
					b.WriteString(" <" + user.Name)
				}
				b.WriteString("\n")
				writeProse(e.Prose)
				for _, p := range e.Passages {
					writePassage(p)
				}
			}
		}
	}
	return b.String()
}

func want(t *testing.T, s *engine.Spec, description string) {
	t.Helper()
	if got := describe(build(t, s)); got != description[1:] {
		t.Errorf("got\n%s\nwant%s", got, description)
	}
}

func TestGrammar(t *testing.T) {
	want(t, open(t, "list.yaml", `# yaml-language-server: $schema=x
# Lists.
langspec: grammar
description: >
  Of items,
  in brackets.
# About the examples.
examples:
  long: '[1, 2, 3]'
  short: '[1]'
  remark: |
    [[]]
    # part of a program
include: [item.yaml]
skip: '\s+|#.*' # and remarks
# The rules
# ---------
productions: |
  # A list
  # has brackets:
  #   [1]
  List -> '[' {Item ','}* ']'
  Item -> List       # nested
        # never used
        | ' #' Item
`, "item.yaml", `langspec: grammar
part: true
fragments: {d: '[0-9]'}
tokens:
  # Digits.
  num: '{d}+'
productions: Item -> num
`), `
¶ Of items, in brackets.
¶ Lists.
== Fragments
d item.yaml <num
  [0-9]
== Tokens
num item.yaml <Item
¶ Digits.
  [{d}→d]+
== Productions
¶ The rules
Item item.yaml <List
  Item -> [num] @short
  Item -> [List] ¶ nested @remark
¶ never used
  Item -> ' #' [Item] @none
List list.yaml <Item
¶ A list has brackets:
¶   [1]
  List -> '[' {[Item] ','}* ']' @short
== Settings
skip
  \s+|#.* ¶ and remarks
`)
}

func TestSources(t *testing.T) {
	want(t, open(t, "g.abnf", `; A file.

; Pairs.
pair = key ";" DIGIT ; with one digit
key = 1*%x61-7A
`), `
== Productions
¶ A file.
pair
¶ Pairs.
  pair -> [key] ";" [DIGIT] ¶ with one digit @none
key <pair
  key -> 1*%x61-7A @none
== Core rules of ABNF
DIGIT <pair
  DIGIT -> %x30-39
`)
	want(t, open(t, "s.yaml", "langspec: grammar\nsource: g.ebnf\nexamples: {one: a /* b}\n", "g.ebnf", `s ::= ID '/*' ID /* two */
@terminals
ID ::= LETTER+
/* Small ones. */
LETTER ::= [a-z]
`), `
== Productions
s g.ebnf
  s -> [ID] '/*' [ID] ¶ two @one
== Rules for tokens
ID g.ebnf <s
  ID -> [LETTER]+
LETTER <ID
¶ Small ones.
  LETTER -> [a-z]
`)
	want(t, open(t, "g.y", "%token NUM\n%left '+'\n%%\n/* A sum. */\ne : e '+' e | NUM ;\n"), `
== Productions
e <start
¶ A sum.
  e -> [e] '+' [e] @none
  e -> [NUM] @none
== Settings
start
  [e]
precedence
  [{left: ['+']}]
prefer
  'shift'
== Tokens
NUM <e
`+"  "+`
`)
}

func TestUnrestrictedGrammar(t *testing.T) {
	want(t, open(t, "g.yaml", "langspec: grammar\nproductions: |\n  S -> A 'b'\n  # In context.\n  A 'b' -> 'a' 'b'\nexamples: {ab: a b}\n"), `
== Productions
S
  [S] -> [A→A 'b'] 'b' @ab
A 'b' <S
¶ In context.
  [A→A 'b'] 'b' -> 'a' 'b' @ab
`)
}

func TestMachineAndTranslator(t *testing.T) {
	want(t, open(t, "m.yaml", `langspec: vdl
translator: t.yaml
given: {top: 9}
functions:
  twice(top): top + top
initial: {s-c: go(program), s-n: 0}
instructions:
  go(n): |
    n > top -> error("twice(top)")
    # Small numbers are doubled.
    n > 0 -> s-n: twice(n) # here
    otherwise -> null
examples:
  one: 1
  sum: 9 + 1
  bad: {input: 1 + 1, expect: reject}
`, "t.yaml", `langspec: attribute-grammar
tokens: {n: '[0-9]'}
productions:
  E -> n: E.v = number(n.text)
  E -> E1 '+' n: |
    E.v = E1.v + 1
    condition E1.v > 1
    condition E1.v < 99
`), `
== Settings
translator
  t.yaml
== Given
top <go
  9
== Functions
twice(top) <go
  top + top
== Initial state
s-c
  [go](program)
s-n <go
  0
== Instructions
go(n) <s-c
  n > [top] -> error("twice(top)") @sum
¶ Small numbers are doubled.
  n > 0 -> [s-n]: [twice](n) # here @one
  otherwise -> null @none
== Tokens
n <E
  [0-9]
== Productions
E
  E -> [n] @one
  [E].v = number([n].text)
  E -> [E1→E] '+' [n] @sum
  [E].v = [E1→E].v + 1
  condition [E1→E].v > 1 @bad
  condition [E1→E].v < 99 @none
`)
}

func TestWGrammar(t *testing.T) {
	want(t, open(t, "w.yaml", `langspec: w-grammar
limits: {steps: 100000}
metarules:
  N: i; N i # a tally
hyperrules: |
  s: N row.
  {Rows of
   letters.}
  i row: a symbol. {One.}
  N1 i row: N1 row, a symbol.
symbols: {a symbol: a}
examples: {one: a}
`), `
== Metarules
N <s <N1 i row
  N :: i; [N] i. ¶ a tally
== Hyper-rules
s
  s: [N][ row→i row][2→N1 i row]. @one
i row <s <N1 i row
¶ Rows of letters.
  i row: [a symbol]. ¶ One. @one
N1 i row <s
  [N1→N] i row: [N1→N][ row→i row][2→N1 i row], [a symbol]. @none
== Symbols
a symbol <i row <N1 i row
  a
`)
}

// parsePage returns the text of a page, and its elements. It fails unless each link leads to one place.
func parsePage(t *testing.T, page *reference.Page) (text string, elements []xml.StartElement) {
	t.Helper()
	var html bytes.Buffer
	if err := report.Write(&html, report.Style{Format: report.HTML}, report.Reference{Page: page}); err != nil {
		t.Fatal(err)
	}
	if !strings.HasSuffix(html.String(), "</html>\n") {
		t.Fatal("the page is cut short")
	}
	_, body, _ := strings.Cut(strings.TrimSuffix(html.String(), "</html>\n"), "</head>")
	anchors := map[string]int{}
	var links []string
	var all strings.Builder
	for decoder := xml.NewDecoder(strings.NewReader(body)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			all.Write(token)
		case xml.StartElement:
			elements = append(elements, token)
			for _, attribute := range token.Attr {
				switch attribute.Name.Local {
				case "id":
					anchors["#"+attribute.Value]++
				case "href", "src":
					links = append(links, attribute.Value)
				}
			}
		}
	}
	for _, link := range links {
		if anchors[link] != 1 {
			t.Errorf("%s leads to %d places", link, anchors[link])
		}
	}
	return all.String(), elements
}

func TestTextStaysText(t *testing.T) {
	page := build(t, open(t, "x.yaml", `langspec: attribute-grammar
description: <x1>&amp;
tokens:
  # <x2 a="b">
  t: {pattern: '</pre><x3>', called: <x4>}
given: {"\"><x5>": </style><x6>}
productions:
  <x7 y> -> '</text></svg><x8>' t <x9>?: |
    condition t.text != "<x10>" # --><x11>
  <x9> -> '{{.}}':
examples:
  x: </text></svg><x8> </pre><x3>
`))
	text, elements := parsePage(t, page)
	for _, e := range elements {
		if strings.HasPrefix(e.Name.Local, "x") {
			t.Errorf("the page has the element %s", e.Name.Local)
		}
	}
	for _, piece := range []string{"<x1>&amp;", `<x2 a="b">`, "</pre><x3>", "<x4>", `"><x5>`, "</style><x6>", "x7 y", "</svg><x8>", "<x10>", "--><x11>", "{{.}}"} {
		if !strings.Contains(text, piece) {
			t.Errorf("the page lacks %s", piece)
		}
	}
}

// Every rule of a bundled spec is on its page, and so is every comment of its definition that has a line to itself.
func TestBundledSpecs(t *testing.T) {
	paths, _ := filepath.Glob("../../specs/*/*.yaml")
	if testing.Short() {
		paths, _ = filepath.Glob("../../specs/starters/*.yaml")
	}
	comment := regexp.MustCompile(`(?m)^ +# (\w.*)`)
	pages := 0
	for _, path := range paths {
		s, err := kinds.Open(path)
		if err != nil || len(s.Errors(limit.Work{})) > 0 {
			continue
		}
		pages++
		page := build(t, s)
		text, _ := parsePage(t, page)
		places := map[string]bool{}
		for _, rule := range s.Definition.Rules() {
			places[rule.Pos.String()] = true
		}
		if page.Rules != len(places) {
			t.Errorf("%s: the page has %d of %d rules", path, page.Rules, len(places))
		}
		definition, _, _ := strings.Cut(s.File.Source.Content, "\nexamples:")
		for _, groups := range comment.FindAllStringSubmatch(definition, -1) {
			if !strings.Contains(text, groups[1]) {
				t.Errorf("%s: the page lacks the comment %q", path, groups[1])
			}
		}
	}
	if pages < 4 {
		t.Errorf("only %d pages were made", pages)
	}
}

// Any spec without errors has a page that is well formed, and whose links all lead somewhere.
func FuzzPage(f *testing.F) {
	f.Add("langspec: grammar # a\nfragments: {d: '[0-9]'}\ntokens: {n: '{d}+'}\nproductions: |\n  # b\n  S -> {n ','}* (S | 'x')? # c\n")
	f.Add("langspec: w-grammar\nmetarules: {N: i; N i}\nhyperrules: |\n  {a}\n  s: N x. {b}\n  N x: a symbol.\nsymbols: {a symbol: a}\n")
	f.Add("langspec: vdl\ninitial: {s-c: go}\ninstructions:\n  go: |\n    # a\n    true -> null\n    otherwise -> go\n")
	f.Add("langspec: attribute-grammar\nproductions:\n  S -> 'a' | 'b': [S.v = 1, condition true]\n  S: condition false\n")
	f.Fuzz(func(t *testing.T, text string) {
		const noCharactersInXML = "\ufffe\uffff"
		s := enginetest.Parse(text)
		if s.Definition != nil && utf8.ValidString(text) && !strings.ContainsAny(text, noCharactersInXML) && len(s.Errors(limit.Work{})) == 0 {
			parsePage(t, build(t, s))
		}
	})
}
