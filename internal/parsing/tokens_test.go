package parsing_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/enginetest"
	"github.com/langspec/langspec/internal/limit"
)

// wantAnswers runs programs. Each answer is "accept", or the syntax errors as "line:column message", one a line.
func wantAnswers(t *testing.T, keys string, answers map[string]string) {
	t.Helper()
	s := enginetest.Load(t, "langspec: grammar\n"+keys)
	for program, want := range answers {
		outcome := s.Definition.Run(enginetest.Program(program), engine.RunOptions{})
		var lines []string
		for _, d := range outcome.Diagnostics {
			lines = append(lines, fmt.Sprintf("%d:%d %s", d.Pos.Line(), d.Pos.Column(), d.Message))
		}
		if len(lines) == 0 {
			lines = []string{fmt.Sprint(outcome.Verdict)}
		}
		if got := strings.Join(lines, "\n"); got != want {
			t.Errorf("%q:\n got %s\nwant %s", program, got, want)
		}
	}
}

func TestFragmentsAndCalled(t *testing.T) {
	wantAnswers(t, `
fragments: {digits: '{digit}+', digit: '[0-9]', sign: '\+|-'}
tokens:
  num: {pattern: '{sign}?{digits}', called: a number}
  hex: {pattern: '#{digit}{2}', called: a number}
  odd: '[{digit}]x|\{digit}|\Q{sign}\E|\p{Greek}'
productions: |
  S -> num | hex | '!' odd
`, map[string]string{
		"-12": "accept", "+1": "accept", "#12": "accept",
		"!}x": "accept", "!{digit}": "accept", "!{sign}": "accept", "!λ": "accept",
		"":    "1:1 found the end of the program; expected a number or '!'",
		"1 2": `1:3 found a number "2"; expected the end of the program`,
	})
	// Without the key, braces mean what they do in RE2.
	wantAnswers(t, "tokens: {a: '{a}b{2}'}\nproductions: S -> a", map[string]string{"{a}bb": "accept"})
}

func TestDelimiters(t *testing.T) {
	wantAnswers(t, `
tokens:
  id: '[a-z]+'
  text: {from: '«', to: '»', nested: true, called: a string}
  long: {from: '[[', to: ']]'}
skip: ['\s+', '--.*', {from: '--[[', to: ']]'}, {from: '(*', to: '*)', nested: true}, {from: '%', to: "\n"}]
productions: |
  S -> Item | S Item
  Item -> id | text | long | '(' | '*' | '[' | '!' id
`, map[string]string{
		"a (* (* *) ; *) «x«;»;»": "accept",
		"! --[[ ; ]] a":           "accept",
		"[[ [[ ;]] a % ;":         "accept",
		"a\n (*) b":               `2:2 found a comment that is not closed; expected "*)"`,
		"a (* (* *)":              `1:3 found a comment that is not closed; expected "*)", since each "(*" inside it needs one of its own`,
		"a «b":                    `1:3 found a string that is not closed; expected "»"`,
		"[[ a":                    `1:1 found a token long that is not closed; expected "]]"`,
	})
}

func TestUnclosedPatterns(t *testing.T) {
	wantAnswers(t, `
tokens:
  id: '[a-z]+'
  str: {pattern: '"([^"\\\n]|\\.)*"|"""(?s:.*?)"""', called: a string}
  tag: '<[^>]*>'
  hex: '#x[0-9]+'
skip: '\s+|/\*(?s:.*?)\*/'
productions: |
  S -> E ';' | S E ';'
  E -> P | E '/' P | E '<' P
  P -> id | str | tag | hex | '*' P
`, map[string]string{
		"a /*p;":             "accept", // the longest match decides the verdict
		"a /* some words\n;": "1:3 found a comment that is not closed",
		"a;\n\"b c;":         "2:1 found a string that is not closed",
		"\"b\\\" c\n;":       "1:1 found a string that is not closed on its line",
		"a; \"\"\"b\nc;":     "1:4 found a string that is not closed",
		"a < b c;":           `1:7 found id "c"; expected ';', '/' or '<'`,
		"a; #;":              `1:4 found "#", which starts no token; expected id, a string, tag, hex, '*' or the end of the program`,
	})
}

func TestAnyCase(t *testing.T) {
	const grammar = "tokens: {id: '[A-Za-zÉé]+'}\nskip: [' ', {from: 'rem ', to: ';'}]\nproductions: S -> 'début' id 'end'\n"
	wantAnswers(t, grammar+"any-case: true", map[string]string{
		"DÉBUT x REM y; End": "accept",
		"début END end":      "1:7 found 'end'; expected id",
	})
	wantAnswers(t, grammar+"any-case: [end]", map[string]string{
		"début Début END": "accept",
		"Début x end":     `1:1 found id "Début"; expected 'début'`,
	})
}

func TestContextualLexer(t *testing.T) {
	const grammar = `
lexer: contextual
tokens: {id: '[a-z]+', regex: '/[^/]+/'}
productions: |
  S -> Type ':' E | 'if' id
  Type -> id | id '<' Type '>'
  E -> P | E '/' P | E '>>' P
  P -> id | regex
`
	answers := map[string]string{
		"list<set<int>> : a / b / /c+/ >> d": "accept",
		"if if":                              "accept",
		"a<b>> : c":                          "1:5 found '>'; expected ':'",
		"a : /b c":                           "1:5 found a token regex that is not closed",
		"a : : b >> /c/ / d / e":             "1:5 found ':'; expected id or regex",
	}
	wantAnswers(t, grammar, answers)
	// Two empty phrases make a conflict at the first token, so that the general parser gives the context.
	wantAnswers(t, grammar+"  S -> X id '!' | Y id '?'\n  X -> ε\n  Y -> ε\n", answers)
}

const blocks = `
layout: indent
tokens: {id: '[a-z]+'}
productions: |
  Block -> Stmt | Block Stmt
  Stmt -> id NEWLINE | id '(' id id ')' NEWLINE | id ':' NEWLINE INDENT Block DEDENT
`

func TestLayout(t *testing.T) {
	const mixed = "the depth of this line depends on the width of a tab; indent it with the same tabs and spaces as the lines before it"
	answers := map[string]string{
		"a:\n  b\n\n # c\n  c:  # d\n     d(x\ny)\ne": "accept",
		"\n  \na:\r\n\tb:\r\n\t c\r\n  # e":           "accept",
		"a \\\n  :\n b":                               "accept",
		"a:\n    b\n  c\n":                            "3:3 this line is indented less than the line before it, but matches no enclosing block",
		"a:\n\tb\n        c":                          "3:9 " + mixed,
		"a:\n  b:\n\tc":                               "3:2 " + mixed,
		"a:\nb":                                       `2:1 found id "b"; expected an indent`,
		"a(b\n":                                       "1:4 found the end of the program; expected id",
	}
	for _, skip := range []string{`'\s+|#.*|\\\n'`, `'(\s|#.*|\\\n)+'`, `[' +', '#.*\n?', '\\\n']`, `['[ \t]', {from: '#', to: "\n"}, '\\\n']`} {
		wantAnswers(t, blocks+"skip: "+skip, answers)
		wantAnswers(t, blocks+"lexer: contextual\nskip: "+skip, answers)
	}
	wantAnswers(t, blocks, map[string]string{"a:\n b\nc\n": "accept"})
	wantAnswers(t, blocks+"skip: [' ', {from: '/*', to: '*/'}]", map[string]string{"a /*\n*/ :\n  /* c */ b\n  c": "accept"})
}

// Each spec has one finding, given by its column in the first line and the start of its message.
func TestMisusedTokenKeys(t *testing.T) {
	const uses = "\nproductions: S -> t 'x'"
	const token = "\ntokens: {t: t}"
	for keys, want := range map[string]string{
		"tokens: {t: '{digt}'}\nfragments: {digit: a}" + uses:               "15 digt is not under fragments",
		"fragments: {a: 'x{b}', b: '{a}'}" + token + uses:                   "29 the fragment a is part of itself",
		"fragments: {a: '('}\ntokens: {t: '{a})'}" + uses:                   "17 the fragment a cannot be read as RE2",
		"fragments: {1a: x}" + token + uses:                                 "13 the name of a fragment",
		"fragments: {a: ''}" + token + uses:                                 "16 the fragment a is empty",
		"tokens: {t: 'a{t}'}" + uses:                                        "15 {t} matches just that text",
		"tokens: {t: 'a{t}'}\nfragments: {}" + uses:                         "16 t is a token, and only a fragment",
		"productions: S -> 'a' INDENT":                                      "23 INDENT has no production; the key layout: indent gives",
		"fragments: [a]" + token + uses:                                     "12 fragments must be a mapping",
		"tokens: {t: {digit}}" + uses:                                       "13 the token t must be text",
		"tokens: {t: {patern: a, called: b}}" + uses:                        `14 the token t has no key "patern"`,
		"tokens: {t: {pattern: a, from: b, to: c}}" + uses:                  "23 the token t may have a pattern, or",
		"tokens: {t: {pattern: a, called: ''}}" + uses:                      "34 called needs the words",
		"tokens: {t: {from: a}}" + uses:                                     "13 the token t needs the key to",
		"tokens: {t: {from: '', to: a}}" + uses:                             "20 from cannot be empty",
		"tokens: {t: {from: a, to: a, nested: true}}" + uses:                "38 the token t cannot be nested",
		"tokens: {t: {from: a, to: b, nested: yes}}" + uses:                 "38 nested must be true or false",
		`skip: {from: '#', to: '\n'}` + token + uses:                        "24 to is a literal",
		"skip: [{from: a, to: b, called: c}]" + token + uses:                `25 an item of skip has no key "called"`,
		"skip: [[a]]" + token + uses:                                        "8 an item of skip must be text",
		`skip: [ \t\n]` + token + uses:                                      "7 YAML reads a list here",
		"any-case: yes" + token + uses:                                      "11 any-case must be true, false, or a list",
		"any-case: [y]" + token + uses:                                      `12 any-case lists "y"`,
		"lexer: context" + token + uses:                                     "8 lexer can only be contextual",
		"lexer: contextual\nproductions: [S -> A 'x', A 'x' -> 'y']":        "8 a contextual lexer asks the parser",
		"layout: python\nproductions: S -> NEWLINE INDENT DEDENT":           "9 layout can only be indent",
		"tokens: {INDENT: a}\nlayout: indent" + uses[:18] + "INDENT":        "10 layout gives the token INDENT",
		"productions: S -> 'if' 'IF'\nany-case: true":                       "24 'IF' is never read",
		"productions: S -> '(*)'\nskip: {from: '(*', to: '*)'}":             "19 skip takes the start of '(*)'",
		"tokens: {t: {from: '//', to: a}}\nskip: '/.*'" + uses:              `10 skip takes the start of "//a"`,
		`productions: S -> '\n' NEWLINE INDENT DEDENT` + "\nlayout: indent": "19 layout takes each line break",
	} {
		found := enginetest.Parse(keys + "\nlangspec: grammar\n").Definition.Check(engine.CheckOptions{}).Diagnostics
		if len(found) != 1 || found[0].Pos.Line() != 1 || !strings.HasPrefix(fmt.Sprint(found[0].Pos.Column(), " ", found[0].Message), want) {
			t.Errorf("%s\n got %swant %s", keys, enginetest.Describe(found), want)
		}
	}
}

func TestFragmentsThatDoubleAreBounded(t *testing.T) {
	keys := "langspec: grammar\ntokens: {t: '{f60}'}\nproductions: S -> t\nfragments:\n  f0: a\n"
	for i := range 60 {
		keys += fmt.Sprintf("  f%d: '{f%d}{f%d}'\n", i+1, i, i)
	}
	if found := enginetest.Parse(keys).Errors(limit.Work{}); len(found) != 1 || !strings.Contains(found[0].Message, "over the limit") {
		t.Errorf("got %s", enginetest.Describe(found))
	}
}

// Under a contextual lexer, a token with the texts of another is not hidden, and a witness is a text that it reads.
func TestWitnessesAreLaidOut(t *testing.T) {
	for keys, want := range map[string]string{
		"lexer: contextual\ntokens: {a: '[a-z]', b: '[a-z]'}\nproductions: ['S -> a E', 'E -> E E | b']":                "a a a a",
		"layout: indent\nproductions: [\"S -> 'a' ':' NEWLINE INDENT B DEDENT\", \"B -> B B | 'b' NEWLINE\"]":           "a:\n  b\n  b\n  b",
		"skip: {from: '<', to: '>'}\nany-case: true\ntokens: {s: {from: '(', to: ')'}}\nproductions: E -> E E | 'do' s": "do<>()<>do<>()<>do<>()",
	} {
		found := enginetest.Load(t, "langspec: grammar\n"+keys).Definition.Check(engine.CheckOptions{}).Diagnostics
		if len(found) != 1 || found[0].Witness == nil || *found[0].Witness != want {
			t.Errorf("%s\n got %s%+v", keys, enginetest.Describe(found), found)
		}
	}
}

// endsAfter is a context that ends once it has been asked so many times.
type endsAfter struct {
	context.Context
	questions *int
}

func (c endsAfter) Err() error {
	*c.questions--
	if *c.questions < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestRecoveryEndsWithItsContext(t *testing.T) {
	s := enginetest.Load(t, "langspec: grammar\nproductions: S -> S 'a' ';' | ε")
	program := enginetest.Program(strings.Repeat("a;a;a;;", 5))
	questions := 1 // enough to lex and to reject
	outcome := s.Definition.Run(program, engine.RunOptions{Work: limit.Work{Context: endsAfter{t.Context(), &questions}}})
	if got := enginetest.Describe(outcome.Diagnostics); got != "1:7: error: found ';' [syntax-error]\n" {
		t.Errorf("got %s", got)
	}
}
