package main

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"
)

// TestFilesAsPeopleSaveThem rewrites every bundled spec, program and golden
// file in one way, and expects the tests of the library to pass all the same.
func TestFilesAsPeopleSaveThem(t *testing.T) {
	if testing.Short() {
		t.Skip("it copies and tests the whole library six times")
	}
	crlf := func(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }
	for name, save := range map[string]func(path, text string) string{
		"as they are":      func(_, text string) string { return text },
		"mark and CRLF":    func(_, text string) string { return "\ufeff" + crlf(text) },
		"no final newline": func(_, text string) string { return strings.TrimSuffix(text, "\n") },
		"trailing spaces":  func(_, text string) string { return strings.ReplaceAll(text, "\n", "  \n") },
		"UTF-16": func(_, text string) string {
			var data []byte
			for _, unit := range utf16.Encode([]rune("\ufeff" + crlf(text))) {
				data = append(data, byte(unit), byte(unit>>8))
			}
			return string(data)
		},
		"document markers": func(path, text string) string {
			if ext := filepath.Ext(path); ext != ".yaml" && ext != ".golden" {
				return text
			}
			return "---\n" + text + "...\n"
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			scratch := copyLibrary(t)
			err := filepath.WalkDir(scratch, func(path string, entry fs.DirEntry, err error) error {
				if err == nil && !entry.IsDir() {
					writeFile(t, path, save(path, readFile(t, path)))
				}
				return err
			})
			if err != nil {
				t.Fatal(err)
			}
			// With a filter the comparisons, which take most of the time, are left out.
			if out, code := langspec("test", "--run", ".", filepath.Join(scratch, "specs")); code != exitOK {
				t.Errorf("exit code %d:\n%s", code, out)
			}
		})
	}
}
