package owned

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"
)

var notes = Sort{Name: "a note", Recognises: func(_ string, content []byte) bool { return bytes.HasPrefix(content, []byte("note")) }}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// holds checks the content of a file, where "gone" means that there is none.
func holds(t *testing.T, path, want string) {
	t.Helper()
	content, err := os.ReadFile(path)
	if errors.Is(err, os.ErrNotExist) {
		content = []byte("gone")
	}
	if string(content) != want {
		t.Errorf("%s holds %q, want %q", path, content, want)
	}
}

func isForeign(err error) bool {
	_, is := errors.AsType[*ForeignError](err)
	return is
}

func TestOnlyOurOwnFilesAreReplacedOrRemoved(t *testing.T) {
	for old, ours := range map[string]bool{"": true, "note 1": true, "a letter": false} {
		t.Chdir(t.TempDir())
		must(t, Create("written", []byte(old)))
		must(t, Create("removed", []byte(old)))
		writeErr, removeErr := notes.Write("written", []byte("note 2")), notes.Remove("removed")
		if ours {
			must(t, errors.Join(writeErr, removeErr, notes.Remove("removed")))
			holds(t, "written", "note 2")
			holds(t, "removed", "gone")
			continue
		}
		if !isForeign(writeErr) || !isForeign(removeErr) || Create("written", nil) == nil {
			t.Errorf("got %v and %v", writeErr, removeErr)
		}
		holds(t, "written", old)
		holds(t, "removed", old)
	}
}

func TestAWriteGoesThroughLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("a/b", 0o777))
	if err := os.Symlink("a/b", "folder"); err != nil {
		t.Skip(err)
	}
	must(t, os.Symlink("../real", "a/b/second")) // which is a/real, however a/b is reached
	must(t, os.Symlink("folder/second", "first"))
	for _, content := range []string{"note where nothing was", "note over a note"} {
		must(t, notes.Write("first", []byte(content)))
		holds(t, "a/real", content)
	}
	must(t, notes.Remove("first"))
	holds(t, "folder/second", "note over a note")

	must(t, os.Symlink("loop", "loop"))
	if notes.Write("loop", nil) == nil {
		t.Error("a loop of links was written")
	}
}

func TestTidySparesTheTemporaryFilesOfAnotherProcess(t *testing.T) {
	folder := t.TempDir()
	young, old := filepath.Join(folder, ".langspec-1.tmp"), filepath.Join(folder, ".langspec-2.tmp")
	must(t, Create(young, []byte("x")))
	must(t, Create(old, []byte("x")))
	must(t, os.Chtimes(old, time.Time{}, time.Now().Add(-2*abandonedAfter)))
	Tidy(folder)
	holds(t, young, "x")
	holds(t, old, "gone")
}

func TestWriteFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Create("out/mine", []byte("mine")))
	must(t, WriteFolder("out", map[string][]byte{"a": []byte("1"), "sub/b": []byte("2"), "c": []byte("3")}))
	must(t, os.WriteFile("out/c", []byte("edited"), 0o666))

	for _, foreign := range []string{"mine", "c"} {
		if err := WriteFolder("out", map[string][]byte{"a": []byte("4"), foreign: nil}); !isForeign(err) {
			t.Errorf("%s: got %v", foreign, err)
		}
		holds(t, "out/a", "1")
	}

	must(t, WriteFolder("out", map[string][]byte{"a": []byte("4")}))
	for path, want := range map[string]string{"out/a": "4", "out/sub/b": "gone", "out/c": "edited", "out/mine": "mine"} {
		holds(t, path, want)
	}
}
