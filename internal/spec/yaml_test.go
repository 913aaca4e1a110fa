package spec

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode"

	"gopkg.in/yaml.v3"

	"github.com/langspec/langspec/internal/diag"
)

func findings(d diag.List) string {
	var b strings.Builder
	for _, one := range d.Sorted() {
		fmt.Fprintf(&b, "%d:%d %s %s\n", one.Pos.Line(), one.Pos.Column(), one.Code, one.Message)
	}
	return b.String()
}

func TestPositionsInsideScalars(t *testing.T) {
	for source, want := range map[string]string{
		"{a: b?, k: c? WORD}":                     "1:15",
		`{"k": "\/\ud83d\ude00 WORD"}`:            "1:23",
		"k: one WORD":                             "1:8",
		"k: λμ WORD":                              "1:7",
		"k: one\n   two WORD":                     "2:8",
		"k: 'it''s WORD'":                         "1:11",
		`k: "a\n\"\u00e9\x20 WORD"`:               "1:21",
		"k: \"a\\\n   WORD\"":                     "2:4",
		"k: | # note\n  one\n\n    two WORD\n":    "4:9",
		"k: >-\n  one\n  two\n\n  WORD\n":         "5:3",
		"a: &x !!str one WORD\nk: *x":             "1:17",
		"a: 'x\u2028  y'\nk: WORD":                "2:4",
		"{a: [1, 2], k: one WORD}":                "1:20",
		"%YAML 1.2\n---\nk: WORD\n...\n---\n":     "3:4",
		"base: &b {k: WORD, j: 1}\n<<: *b\nj: 2 ": "1:14",
	} {
		var d diag.List
		root := ParseData(diag.NewText("f", source), &d)
		if root == nil {
			t.Errorf("%q: %s", source, findings(d))
			continue
		}
		text := root.Get("k").Text
		at := strings.Index(text.String(), "WORD")
		pos := text.At(at, at+4)
		if _, word, _ := diag.Excerpt(pos); pos.String() != "f:"+want || word != "WORD" {
			t.Errorf("%q: got %q at %v, want %s", source, word, pos, want)
		}
	}
}

// The library writes random text in each style; every letter must be found where it was written.
func TestPositionsAgreeWithTheSource(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "b", "é", "語", " ", "  ", "\n", "\n\n", "'", `"`, `\`, ": ", "?", ":", " #", "\t", "- "}
	styles := []yaml.Style{0, yaml.SingleQuotedStyle, yaml.DoubleQuotedStyle, yaml.LiteralStyle, yaml.FoldedStyle}
	tried := 0
	for range 3000 {
		var value strings.Builder
		for range random.IntN(14) {
			value.WriteString(pieces[random.IntN(len(pieces))])
		}
		source, err := yaml.Marshal(map[string]*yaml.Node{"k": {Kind: yaml.ScalarNode, Value: value.String(), Style: styles[random.IntN(len(styles))]}})
		root := ParseData(diag.NewText("f", string(source)), new(diag.List))
		if err != nil || root == nil {
			continue
		}
		tried++
		text, last := root.Get("k").Text, diag.Pos{}
		for i, r := range text.String() {
			if !unicode.IsLetter(r) {
				continue
			}
			pos := text.At(i, i+len(string(r)))
			if _, word, _ := diag.Excerpt(pos); word != string(r) || diag.Compare(last, pos) >= 0 {
				t.Fatalf("in\n%s%q at offset %d is placed on %q at %v", source, r, i, word, pos)
			}
			last = pos
		}
	}
	if tried < 2000 {
		t.Errorf("only %d texts were read back", tried)
	}
}

func TestYAMLMistakesNameTheirCause(t *testing.T) {
	bomb := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	const above = "first: 1\nrules:\n  fine: 2\n"
	for source, want := range map[string]string{
		above + "  r: a: b\nlast: 1\n":                  "4:7 yaml-syntax YAML takes ': '",
		above + "  r: x\n    a: b\n":                    "5:6 yaml-syntax YAML reads this line as more of the plain text",
		above + "  r: \"a\" ++ b\nlast: 1\n":            "4:6 yaml-syntax YAML takes a leading quote for quoted text, after",
		above + "  r: 'a\n  s: b\n  t: 'c'\n":           "4:6 yaml-syntax YAML takes a leading quote for the start",
		above + "  r: 'a\n  s: b\n":                     "4:6 yaml-syntax YAML takes a leading quote for the start",
		above + "  r: [a, b\n  s: c\n":                  "4:6 yaml-syntax YAML takes a leading '['",
		above + "  r: [a] ++ b\n  s: c\n":               "4:6 yaml-syntax YAML takes a leading '['",
		above + "  r: *\n":                              "4:6 yaml-syntax YAML takes a leading '*'",
		above + "  r: *name\n  s: c\n":                  "4:6 yaml-syntax YAML takes a leading '*'",
		above + "  r: &&\n":                             "4:6 yaml-syntax YAML takes a leading '&'",
		above + "  r: &a b\n":                           "4:6 yaml-trap YAML takes a leading '&'",
		above + "  r: !x\n":                             "4:6 yaml-syntax YAML takes a leading '!'",
		above + "  r: ! x\n":                            "4:6 yaml-syntax YAML takes a leading '!'",
		above + "  r: !\n":                              "4:6 yaml-syntax YAML takes a leading '!'",
		above + "  r: >=\n":                             "4:6 yaml-syntax YAML takes a leading '>'",
		above + "  r: %\n":                              "4:6 yaml-syntax YAML takes a leading '%'",
		above + "  r: -\n":                              "4:6 yaml-syntax YAML takes a leading '-'",
		above + "  r: x ++ \"a # b\"\n":                 "4:14 yaml-trap YAML takes ' #'",
		above + "  r: #\n":                              "4:6 yaml-trap YAML takes ' #'",
		above + "  r: \"\\d+\"\n":                       "4:7 yaml-syntax in double quotes",
		above + "\tr: a\n":                              "4:1 yaml-syntax YAML does not allow a tab",
		above + "  r: |\n    a\n\tb\n":                  "6:1 yaml-syntax YAML does not allow a tab",
		above + " r: a\n":                               "4:2 yaml-syntax this line does not line up",
		above + "  r\n  s: a\n":                         "4:3 yaml-syntax YAML expects 'key: value'",
		above + "  r: a\fb\n":                           "4:7 yaml-syntax YAML does not allow the control character U+000C",
		above + "  fine: 3\n":                           `4:3 repeated-key the key "fine" is repeated; it first stands on line 3`,
		above + "---\nmore: 1\n":                        "5:1 yaml-syntax a second YAML document",
		above + "  r: &a [*a]\n":                        "4:10 yaml-syntax the alias *a stands inside",
		bomb:                                            "7:20 limit the limit on YAML alias expansion",
		above + "  r: " + strings.Repeat("[", 20000):    "4:1 limit the limit on YAML nesting",
		strings.Repeat("- ", maxYAMLDepth+2) + "deep\n": "1:10003 limit the limit on YAML nesting",
	} {
		var d diag.List
		ParseData(diag.NewText("f", source), &d)
		if got := findings(d); len(d) != 1 || !strings.HasPrefix(got, want) {
			t.Errorf("%.80q:\n got %swant %s", source, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("langspec: grammar\nproductions: |\n  S -> 'a'\nexamples:\n  a: {input: \"a\\n\", expect: reject}\n")
	f.Add("langspec: vdl\na: &x [1, {b: 'c''d'}]\nexpect: {limit: 2}\ne: *x\n<<: {f: >\n  g}\n")
	f.Add("langspec:\u00a0w-grammar\nhyperrules:\n\u00a0 a: “ﬁ” # c\n")
	path := f.TempDir() + "/f"
	f.Fuzz(func(t *testing.T, text string) {
		var d diag.List
		var file *File
		if source := FromString(path, Decode([]byte(text)), &d); source != nil {
			file = Parse(source, &d)
			Tidy(source.Text())
		}
		if file == nil && !d.HasErrors() {
			t.Fatal("refused without a reason")
		}
		for _, one := range d {
			if diag.Excerpt(one.Pos); one.Pos.Line() < 1 || one.Pos.Column() < 1 {
				t.Fatalf("not located: %v", one)
			}
		}
	})
}
