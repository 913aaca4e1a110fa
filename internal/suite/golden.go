package suite

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/langspec/langspec/golden"
	"github.com/langspec/langspec/internal/atomicfile"
	"github.com/langspec/langspec/internal/diag"
)

// settle compares a golden file with the content that it should have, or updates it.
func (s *subject) settle(c *Case, pos diag.Pos, what, path, content string) {
	switch {
	case s.store != nil:
		s.store(path, content)
	case s.opts.Update:
		if written, err := golden.Update(path, content); err != nil {
			c.unreadable(pos, err)
		} else if written {
			c.Written = append(c.Written, path)
		}
	default:
		switch diff, err := golden.Compare(path, content); {
		case errors.Is(err, fs.ErrNotExist):
			c.failf(pos, diag.GoldenMissing, "%s: the golden file %s is missing", what, path).Details = advise("to write it", s.Path)
		case err != nil:
			c.unreadable(pos, err)
		case diff != "":
			d := c.failf(pos, diag.GoldenDiffers, "%s: the golden file %s differs", what, path)
			d.Diff, d.Details = diff, advise("if the change is meant", s.Path)
		}
	}
}

// advise gives the command that updates the golden files of a path.
func advise(purpose, path string) []diag.Detail {
	return []diag.Detail{{Text: purpose + ", run: langspec test --update " + ShellWord(path)}}
}

// ShellWord quotes a path, if need be, for a command that the user is to paste.
func ShellWord(path string) string {
	if strings.ContainsAny(path, " \t'\"$&;|<>()*?[]{}#!~`") {
		return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	}
	return path
}

func (s *subject) testProperties(c *Case) {
	// A limit may have hidden a property, which must then be neither dropped nor called changed.
	cutShort := slices.ContainsFunc(s.Check.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.Limit && !d.Expected })
	path := filepath.Join(s.folder, propertiesFile)
	content := recordProperties(s.SpecResult, s.folder)
	if stored, err := golden.Read(path); err == nil && s.store == nil {
		current := relist(stored, s.SpecResult)
		if cutShort && strings.Contains(current, ": null\n") {
			return
		}
		if !s.opts.Update {
			content = current
		}
	}
	s.settle(c, s.spec.File.Pos, "properties", path, content)
}

// testLeftOvers looks for golden files that no example has.
func (s *subject) testLeftOvers(c *Case) {
	wanted := map[string]string{folded(propertiesFile): propertiesFile}
	for _, e := range s.spec.File.Examples {
		name := fileName(e.Name)
		wanted[folded(name)] = name
	}
	entries, err := os.ReadDir(s.folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		c.unreadable(s.spec.File.Pos, err)
	}
	for _, entry := range entries {
		path := filepath.Join(s.folder, entry.Name())
		if temporary, _ := filepath.Match(atomicfile.Pattern, entry.Name()); temporary && s.opts.Update {
			os.Remove(path)
		}
		name, known := wanted[folded(entry.Name())]
		if entry.IsDir() || !strings.HasSuffix(entry.Name(), goldenExt) || known && sameFile(path, filepath.Join(s.folder, name)) {
			continue
		}
		leftOver(c, path, "belongs to no example of "+s.Path, s.Path, s.opts.Update)
	}
}

// sameFile allows for file systems that ignore letter case or respell accents.
func sameFile(a, b string) bool {
	if a == b {
		return true
	}
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// leftOver reports a golden file that nothing wants, or removes it if langspec wrote it.
func leftOver(c *Case, path, why, tested string, update bool) {
	content, err := golden.Read(path)
	switch {
	case err != nil:
	case !isOurs(filepath.Base(path), content):
		c.failf(fileStart(path), diag.GoldenLeftOver, "this file %s; langspec did not write it, so move or remove it yourself", why)
	case !update:
		c.failf(fileStart(path), diag.GoldenLeftOver, "this golden file is left over: it %s", why).Details = advise("to remove it", tested)
	default:
		if err = os.Remove(path); err == nil {
			c.Removed = append(c.Removed, path)
		}
	}
	if err != nil {
		c.unreadable(fileStart(path), err)
	}
}
