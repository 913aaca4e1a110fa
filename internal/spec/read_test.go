package spec

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
)

func TestDecode(t *testing.T) {
	for name, data := range map[string]string{
		"plain":           "aé\nb\n",
		"mark":            "\xef\xbb\xbfaé\nb\n",
		"CRLF":            "aé\r\nb\r\n",
		"CR":              "aé\rb\r",
		"UTF-16LE":        "\xff\xfea\x00\xe9\x00\r\x00\n\x00b\x00\n\x00",
		"UTF-16BE":        "\xfe\xff\x00a\x00\xe9\x00\n\x00b\x00\n",
		"UTF-16, no mark": "a\x00\xe9\x00\n\x00b\x00\n\x00",
		"UTF-32LE":        "\xff\xfe\x00\x00a\x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00b\x00\x00\x00\n\x00\x00\x00",
	} {
		if got := Decode([]byte(data)); got != "aé\nb\n" {
			t.Errorf("%s: got %q", name, got)
		}
	}
}

func TestLegacyCodePageIsLocated(t *testing.T) {
	var d diag.List
	source, err := ReadStream("f", strings.NewReader("one\ncaf\xe9\n"), &d)
	if source != nil || err != nil || !strings.HasPrefix(findings(d), "2:4 encoding byte 0xE9") {
		t.Errorf("got %v, %s", err, findings(d))
	}
}

func TestTidy(t *testing.T) {
	for text, want := range map[string]string{
		"ﬁrst(x)\u00a0−\u00a01":  "first(x) - 1",
		`“a − b” ++ ‘ﬁ’`:         `"a − b" ++ 'ﬁ'`,
		`"it’s “so”" − 1`:        `"it’s “so”" - 1`,
		`'a\'−' − 1`:             `'a\'−' - 1`,
		"x # don't\n− 1 ++ '−'":  "x # don't\n- 1 ++ '−'",
		"nothing to do 'at all'": "nothing to do 'at all'",
	} {
		if got := Tidy(diag.NewText("f", text)).String(); got != want {
			t.Errorf("Tidy(%q) = %q, want %q", text, got, want)
		}
	}
	tidied := Tidy(diag.NewText("f", "ﬁ\u00a0− word"))
	if pos := tidied.At(len("fi - "), tidied.Len()); pos.Column() != 5 {
		t.Errorf("the word moved to column %d", pos.Column())
	}
}

func TestSharedKeys(t *testing.T) {
	for text, want := range map[string]string{
		"langspec: gramar": "1:11 bad-value",
		"productions: x":   "1:1 missing-key",
		"langspec: grammar\nversion: 2\nnew-key: 1":                "2:10 newer-version",
		"langspec: grammar\nhyperrules: x":                         "2:1 unknown-key the key \"hyperrules\" belongs to a spec of kind w-grammar",
		"langspec: grammar\nlimits: {steps: 1.5}":                  "2:17 bad-value",
		"langspec: grammar\nrecord: [trees]":                       "2:10 bad-value",
		"langspec: grammar\nexamples: {a: [1]}":                    "2:15 bad-value the program must be text",
		"langspec: grammar\nexamples:\n  a: {x: 1}":                "3:6 bad-value YAML reads this example as a mapping",
		"langspec: grammar\nexamples:\n  a: {input: x, file: y}":   "3:17 bad-value an example has only one of",
		"langspec: grammar\nexamples:\n  a: {input: x, result: y}": "3:17 unknown-key",
		"langspec: grammar\nexamples:\n  a: {files: '*.none'}":     "3:15 bad-reference",
	} {
		var d diag.List
		Parse(diag.NewSource("f", text), &d)
		if got := findings(d); len(d) != 1 || !strings.HasPrefix(got, want) {
			t.Errorf("%q:\n got %swant %s", text, got, want)
		}
	}
}

func TestProgramsAreTakenAsTyped(t *testing.T) {
	var d diag.List
	f := Parse(diag.NewSource("f", "langspec:\u00a0grammar\nexamples:\n\u00a0 a: 0010.100\n  no: no\n  c: null\n  d: ~\n  e:\n  f: “1\u00a0−”"), &d)
	var got []string
	for _, e := range f.Examples {
		got = append(got, e.Name+"="+e.Input.String())
	}
	if want := "a=0010.100 no=no c=null d=~ e= f=“1\u00a0−”"; strings.Join(got, " ") != want || len(d) > 0 {
		t.Errorf("got %q and %s", got, findings(d))
	}
}

func TestHasKind(t *testing.T) {
	for text, want := range map[string]bool{
		"langspec: vdl\n":                    true,
		"# c\n---\nbroken: [\nlangspec: x\n": true,
		"  \"langspec\" : vdl\n":             true,
		`{"a": 1, "langspec": "vdl"}`:        true,
		"jobs:\n  langspec:\n    run: x\n":   false,
		`{"jobs": {"langspec": 1}}`:          false,
		"name: langspec\n":                   false,
	} {
		path := filepath.Join(t.TempDir(), "f.yaml")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if got, err := HasKind(path); got != want || err != nil {
			t.Errorf("%q: got %t, %v", text, got, err)
		}
	}
}

func TestLimitsOfASpec(t *testing.T) {
	var d diag.List
	f := Parse(diag.NewSource("f", "langspec: grammar\nlimits: {steps: 1e6, programs: 250}"), &d)
	if len(d) > 0 || f.Steps != 1_000_000 || f.Programs != 250 {
		t.Errorf("got %d steps and %d programs, with %v", f.Steps, f.Programs, d)
	}
}
