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

	"github.com/langspec/langspec/internal/atomicfile"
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
	for err == nil && abs != filepath.Dir(abs) {
		if _, err := os.Lstat(filepath.Join(abs, ".git")); err == nil {
			break
		}
		folder = filepath.Join(folder, "..")
		if filepath.Base(abs) == "specs" {
			return filepath.Join(folder, "golden", below)
		}
		abs, below = filepath.Dir(abs), filepath.Join(filepath.Base(abs), below)
	}
	return beside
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
	if content = clean(content); err != nil || stored == content {
		return "", err
	}
	return udiff.Unified(filepath.ToSlash(path), "actual", stored, content), nil
}

// Update gives a golden file the content, atomically, and reports whether it had to be written.
func Update(path, content string) (written bool, err error) {
	if stored, err := Read(path); err == nil && stored == clean(content) {
		return false, nil
	}
	err = atomicfile.Write(path, []byte(content))
	return err == nil, err
}

func clean(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		if line = strings.TrimRight(line, " \t\n\u00a0"); line != "" && line != "---" && line != "..." {
			b.WriteString(line)
			b.WriteByte('\n')
		}
	}
	return b.String()
}
