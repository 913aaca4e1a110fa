package spec

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
)

// decoded gives a node the form in which encoding/json decodes with UseNumber. A plain scalar of YAML is a string.
func decoded(n *Node) any {
	switch {
	case n.Shape == List:
		items := []any{}
		for _, item := range n.Items {
			items = append(items, decoded(item))
		}
		return items
	case n.Shape == Mapping:
		entries := map[string]any{}
		for _, p := range n.Pairs {
			entries[p.Key.String()] = decoded(p.Value)
		}
		return entries
	case n.Number:
		return json.Number(n.Text.String())
	}
	if constant, is := map[string]any{"true": true, "false": false, "null": nil}[n.Text.String()]; is && n.Style == Plain {
		return constant
	}
	return n.Text.String()
}

func decodeJSON(t *testing.T, text string) (data any) {
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&data); err != nil {
		t.Fatal(err)
	}
	return data
}

// FuzzJSON holds the reader against encoding/json. Only a repeated key or a limit may keep it from reading valid JSON.
func FuzzJSON(f *testing.F) {
	for _, text := range []string{
		`[1e-05, 1E3, -0.5e+2, 0, true, null, "1e3", ""]`, `"a\/b\"\\\b\f\n\r\t\u0000"`, `"\ud83d\ude00 \uD83D\uDE00"`,
		"[\"a\u0085b \u2028 c\x7f\ufffe\"]", "{\n\t\"a\"\r\n:\t{},\"<<\":{\"b\":[[],[{}]]}}", `{"` + strings.Repeat("k", 2000) + `":1}`, " 12 ",
	} {
		if ParseData(diag.NewText("f", text), new(diag.List)) == nil {
			f.Errorf("%.40q is refused", text)
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var d diag.List
		if !json.Valid([]byte(text)) || FromString("f", text, &d) == nil {
			return
		}
		root := ParseData(diag.NewText("f", text), &d)
		for _, found := range d {
			if found.Code != diag.RepeatedKey && found.Code != diag.Limit {
				t.Fatalf("%q: %s", text, findings(d))
			}
		}
		if root != nil && !reflect.DeepEqual(decoded(root), decodeJSON(t, text)) {
			t.Errorf("%q is read as %#v", text, decoded(root))
		}
	})
}

func TestDataThatIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		`{"a": 1,` + "\n" + ` "\u0061": 2}`:                   "2:3 repeated-key",
		`["x\ud83d", 1]`:                                      `1:4 limit \ud83d is half of a surrogate pair`,
		`["\ude00\u0041"]`:                                    `1:3 limit \ude00 is half`,
		strings.Repeat("[", 6000) + strings.Repeat("]", 6000): "1:5002 limit the limit on YAML nesting",
		"[a:, b]":              "1:2 yaml-trap YAML readers differ on whether this ':'",
		"{a: 1, b:}":           "1:8 yaml-trap YAML readers differ on whether this ':'",
		"k: &an:chor value":    "1:4 yaml-trap YAML readers differ on where",
		"k: 'a\u0085b'":        "1:6 yaml-trap YAML readers differ on whether U+0085",
		"a: 1\r\nb: 2\r\na: 3": "3:1 repeated-key",
	} {
		var d diag.List
		if root := ParseData(diag.NewText("f", text), &d); root != nil || !strings.HasPrefix(findings(d), want) {
			t.Errorf("%.40q: got %s, want %s", text, findings(d), want)
		}
	}
}

func TestASpecKeepsWhatTheLibraryReads(t *testing.T) {
	var d diag.List
	root, _ := parseYAML(diag.NewText("f", "tokens: [a:, b]"), &d)
	if got := root.Get("tokens").Items[0].Text.String(); got != "a:" || len(d) != 1 || d.HasErrors() {
		t.Errorf("got %q and %s", got, findings(d))
	}
}

func TestIndicatorsInsideWordsAreText(t *testing.T) {
	for text, want := range map[string]string{
		`[?x, y]`:                            `["?x", "y"]`,
		`{?a: b?, c: ?d}`:                    `{"?a": "b?", "c": "?d"}`,
		`[a?b, a ? b, ?, :x]`:                `["a?b", "a ? b", "?", ":x"]`,
		`{a: :x, :y: z, "q" :r}`:             `{"a": ":x", ":y": "z", "q": "r"}`,
		"? a\n: - ? b\n    : [? c : d]":      `{"a": [{"b": [{"c": "d"}]}]}`,
		"[a?, \U000F0000, \"\\U000F0001?\"]": `["a?", "\udb80\udc00", "\udb80\udc01?"]`,
		"---\na\n%YAML 1.2\n":                `"a %YAML 1.2"`,
	} {
		var d diag.List
		root := ParseData(diag.NewText("f", text), &d)
		if root == nil {
			t.Errorf("%q: %s", text, findings(d))
		} else if got := decoded(root); !reflect.DeepEqual(got, decodeJSON(t, want)) {
			t.Errorf("%q is read as %q, want %s", text, got, want)
		}
	}
}
