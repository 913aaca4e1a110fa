// Package golden says where a spec's golden files lie, and compares and updates them.
//
// A golden file is plain text. What editors and Git do to such a file does not
// count as a difference: its encoding, its line ends, white space at the end of
// a line or of the file, and YAML document markers around it.
//
// The golden files of the bundled specs lie in the folders below this package.
package golden

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/aymanbagabas/go-udiff"

	"github.com/langspec/langspec/internal/owned"
	"github.com/langspec/langspec/internal/spec"
)

// Folder returns the folder of a spec's golden files, unless the spec names
// one. X/specs/a/b.yaml keeps them in X/golden/a/b, for the nearest folder
// named specs inside the repository; any other spec, in golden/b beside it.
func Folder(specPath string) string {
	folder := filepath.Dir(specPath)
	below := strings.TrimSuffix(filepath.Base(specPath), filepath.Ext(specPath))
	beside := filepath.Join(folder, "golden", below)
	abs, err := filepath.Abs(folder)
	if err != nil {
		return beside
	}
	// Climb towards the root. The absolute path gives the names of the folders;
	// the answer is built from the path as it was given, which may be relative.
	for abs != filepath.Dir(abs) && !isRepository(abs) {
		folder = filepath.Join(folder, "..")
		if filepath.Base(abs) == "specs" {
			return filepath.Join(folder, "golden", below)
		}
		below = filepath.Join(filepath.Base(abs), below)
		abs = filepath.Dir(abs)
	}
	return beside
}

func isRepository(folder string) bool {
	_, err := os.Lstat(filepath.Join(folder, ".git"))
	return err == nil
}

// Read returns a golden file without the differences that do not count.
func Read(path string) (string, error) {
	data, err := os.ReadFile(path)
	return clean(spec.Decode(data)), err
}

// Compare returns a unified diff from a golden file to the content that it
// should have, or "" if they agree. For a missing file the error is [fs.ErrNotExist].
func Compare(path, content string) (diff string, err error) {
	stored, err := Read(path)
	content = clean(content)
	if err != nil || stored == content {
		return "", err
	}
	return udiff.Unified(filepath.ToSlash(path), "actual", stored, content), nil
}

// callersFile takes the caller's word that a file is a golden file, since its format is the caller's own.
var callersFile = owned.Sort{Name: "a golden file", Recognises: func(string, []byte) bool { return true }}

// Update gives a golden file the content, atomically, and reports whether it had
// to be written. It replaces whatever the file holds, and writes through a link.
func Update(path, content string) (written bool, err error) {
	if stored, err := Read(path); err == nil && stored == clean(content) {
		return false, nil
	}
	err = callersFile.Write(path, []byte(content))
	return err == nil, err
}

// clean drops white space at the ends of lines, blank lines and document markers.
func clean(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		line = strings.TrimRight(line, " \t\n\u00a0")
		if line != "" && line != "---" && line != "..." {
			b.WriteString(line)
			b.WriteByte('\n')
		}
	}
	return b.String()
}
