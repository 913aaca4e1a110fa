package spec

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/langspec/langspec/internal/diag"
)

// parseExample reads a machine whose one entry under examples is named g.
func parseExample(entry string) (*File, diag.List) {
	var d diag.List
	return Parse(diag.NewSource("spec.yaml", "langspec: vdl\nexamples:\n  g: "+entry), &d), d
}

func TestFilesAndExcept(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, path := range strings.Fields("p/a.txt p/b.md p/.c.txt p/x/d.txt p/x/y/e.txt p/x-1/f.txt p/.git/h.txt q/a.txt r/{a}.txt") {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	cases := map[string]string{
		"{files: p/*.txt}":                                "a.txt",
		"{files: p/.*.txt}":                               ".c.txt",
		"{files: p/*/*.txt}":                              ".git/h.txt x/d.txt x-1/f.txt",
		"{files: p/**/*.txt}":                             "a.txt x/d.txt x/y/e.txt x-1/f.txt",
		"{files: p/x/**}":                                 "d.txt y/e.txt",
		"{files: '**/a.txt'}":                             "p/a.txt q/a.txt",
		"{files: '**/.git/*'}":                            "p/.git/h.txt",
		"{files: 'r/{a}*'}":                               "{a}.txt",
		"{files: [p/*.txt, q/*.txt]}":                     "p/a.txt q/a.txt",
		"{files: [p/*.txt, p/a.*, p/x/d.txt]}":            "a.txt x/d.txt",
		"{files: p/**/*.txt, except: p/x/**}":             "a.txt x-1/f.txt",
		"{files: p/**/*.txt, except: p/x}":                "a.txt x-1/f.txt",
		"{files: p/**/*.txt, except: ./p/x/}":             "a.txt x-1/f.txt",
		"{files: p/**/*.txt, except: p/*}":                "x/d.txt x/y/e.txt x-1/f.txt",
		"{files: p/**/*.txt, except: ['**/e*', p/a.txt]}": "x/d.txt x-1/f.txt",
	}
	// Where there are links, ** follows them, but not round a loop.
	if os.Symlink("..", "p/x/up") == nil {
		delete(cases, "{files: p/x/**}")
		if err := os.Symlink("../p/x/y", "r/linked"); err != nil {
			t.Fatal(err)
		}
		cases["{files: r/**/*.txt}"] = "linked/e.txt {a}.txt"
	}
	for entry, want := range cases {
		f, d := parseExample(entry)
		var names []string
		for _, e := range f.Examples {
			names = append(names, strings.TrimPrefix(e.Name, "g/"))
		}
		if got := strings.Join(names, " "); got != want || len(d) > 0 {
			t.Errorf("%s: got %q, want %q\n%s", entry, got, want, findings(d))
		}
	}

	for entry, want := range map[string]string{
		"{files: [p/*.txt, p/*.none]}":    "no file matches",
		"{files: none/**/*.txt}":          "no file matches",
		"{files: p/a.txt/*}":              "no file matches",
		"{files: []}":                     "has no pattern",
		"{files: 'p/['}":                  "not a valid file pattern",
		"{files: p/**.txt}":               "** acts as *",
		"{files: p/*.txt, except: a.txt}": "leaves out none",
		"{files: p/*.txt, except: p/**}":  "leaves out every file",
	} {
		if _, d := parseExample(entry); len(d) != 1 || !strings.Contains(d[0].Message, want) {
			t.Errorf("%s: got %swant %q", entry, findings(d), want)
		}
	}
}

func TestExpectationsThatCouldNotFailAreRefused(t *testing.T) {
	for entry, want := range map[string]string{
		"{input: a, because: b}":                          "needs expect: reject or expect: error",
		"{input: a, expect: reject, because: ''}":         "reason is empty",
		"{input: a, expect: reject, because: []}":         "reason is empty",
		"{input: a, expect: reject, because: {}}":         "reason is empty",
		"{input: a, expect: reject, because: {lines: 1}}": `no key "lines"`,
		"{input: a, expect: reject, because: {line: 0}}":  "from 1 up",
		"{input: a, expect: reject, partial: 1}":          "needs expect: error",
		"{input: a, except: b}":                           "has no such key",
		"{input: a, marks: {}}":                           "needs a pattern",
		"{input: a, marks: {output: x}}":                  "needs a group",
		"{input: a, marks: {error: '('}}":                 "RE2",
		"{input: a, marks: {error: 'x*'}}":                "matches the empty text",
		"{input: a, marks: {reject: x}, expect: reject}":  `cannot have the key "expect"`,
		"{input: a}\nrecord: [nothing, result]":           "cannot be listed",
	} {
		if _, d := parseExample(entry); len(d) != 1 || !strings.Contains(d[0].Message, want) {
			t.Errorf("%s: got %swant %q", entry, findings(d), want)
		}
	}
}
