package golden_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/langspec/langspec/golden"
)

func TestFolder(t *testing.T) {
	top := t.TempDir()
	for _, folder := range []string{"specs/repo/.git", "x/specs/.git", "y/specs/a"} {
		if err := os.MkdirAll(filepath.Join(top, folder), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(top)
	for spec, want := range map[string]string{
		"b.yaml":                     "golden/b",
		"y/specs/a/b.yaml":           "y/golden/a/b",
		"y/specs/a/specs/b.c.yml":    "y/specs/a/golden/b.c",
		"specs/repo/a/b.yaml":        "specs/repo/a/golden/b",
		"specs/repo/specs/a b.yaml":  "specs/repo/golden/a b",
		"x/specs/in-a-root-so-named": "x/specs/golden/in-a-root-so-named",
	} {
		if got := golden.Folder(filepath.FromSlash(spec)); got != filepath.FromSlash(want) {
			t.Errorf("Folder(%s) = %s, want %s", spec, got, want)
		}
	}
	t.Chdir(filepath.Join(top, "y/specs/a"))
	if got := golden.Folder("b.yaml"); got != filepath.FromSlash("../../golden/a/b") {
		t.Errorf("from inside specs: got %s", got)
	}
}

func TestWhatDoesNotCountAsADifference(t *testing.T) {
	const content = "a: 1\n  b\n"
	path := filepath.Join(t.TempDir(), "f.golden")
	if _, err := golden.Compare(path, content); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	for stored, same := range map[string]bool{
		"\ufeffa: 1\r\n  b\r\n":                             true,
		"a: 1  \n  b\t":                                     true,
		"---\na: 1\n  b\n...\n\n":                           true,
		"\xff\xfea\x00:\x00 \x001\x00\n\x00 \x00 \x00b\x00": true,
		"a: 1\nb\n":                                         false,
		"a: 1\n":                                            false,
		"":                                                  false,
	} {
		if err := os.WriteFile(path, []byte(stored), 0o666); err != nil {
			t.Fatal(err)
		}
		diff, err := golden.Compare(path, content)
		written, updateErr := golden.Update(path, content)
		if err != nil || updateErr != nil || (diff == "") != same || written == same {
			t.Errorf("%q: diff %q, written %t, errors %v and %v", stored, diff, written, err, updateErr)
		}
	}
}
