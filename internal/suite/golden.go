package suite

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/langspec/langspec/golden"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/owned"
	"github.com/langspec/langspec/internal/spec"
)

// goldenFiles is the sort of file that an update may replace or remove.
var goldenFiles = owned.Sort{
	Name:       "a golden file",
	Recognises: func(path string, content []byte) bool { return isOurs(filepath.Base(path), spec.Decode(content)) },
}

// GoldenFile is a golden file as it should be.
type GoldenFile struct{ Path, Content string }

// Update writes the file, unless it already agrees. It fails if a file that
// langspec did not write stands in its place.
func (g GoldenFile) Update() error {
	diff, err := golden.Compare(g.Path, g.Content)
	if err == nil && diff == "" {
		return nil
	}
	return goldenFiles.Write(g.Path, []byte(g.Content))
}

// settle compares a golden file with the content that it should have, or
// updates it. What names the file's owner in messages, as in `example "one"`.
func (s *subject) settle(c *Case, pos diag.Pos, what, path, content string) {
	if s.opts.CallerSettles {
		c.Golden = &GoldenFile{Path: path, Content: content}
		return
	}
	diff, err := golden.Compare(path, content)
	missing := errors.Is(err, fs.ErrNotExist)
	switch {
	case err != nil && !missing:
		c.unreadable(pos, err)
	case !missing && diff == "":
	case s.opts.Update:
		if err := goldenFiles.Write(path, []byte(content)); err != nil {
			c.unreadable(pos, err)
			return
		}
		c.Written = append(c.Written, path)
	case missing:
		c.failf(pos, diag.GoldenMissing, "%s: the golden file %s is missing", what, path).Details = advise("to write it", s.Path)
	default:
		d := c.failf(pos, diag.GoldenDiffers, "%s: the golden file %s differs", what, path)
		d.Diff = diff
		d.Details = advise("if the change is meant", s.Path)
		if err := goldenFiles.Check(path); err != nil {
			d.Details = []diag.Detail{{Text: err.Error()}} // an update would not help
		}
	}
}

// advise gives the command that updates the golden files of a path.
func advise(purpose, path string) []diag.Detail {
	return []diag.Detail{{Text: purpose + ", run: langspec test --update " + ShellWord(path)}}
}

// testProperties settles the properties file. A test compares only the
// properties that the stored file lists, and an update writes them all.
func (s *subject) testProperties(c *Case) {
	path := filepath.Join(s.folder, propertiesFile)
	content := recordProperties(s.SpecResult, s.folder)
	stored, err := golden.Read(path)
	if err == nil {
		listed := relist(stored, s.SpecResult)
		// A limit may have hidden a property, which must then be neither dropped nor called changed.
		cutShort := slices.ContainsFunc(s.Check.Diagnostics, func(d diag.Diagnostic) bool { return d.Code == diag.Limit && !d.Expected })
		if cutShort && strings.Contains(listed, ": "+undecided+"\n") {
			return
		}
		if !s.opts.Update {
			content = listed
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
		if !isGoldenFile(entry) {
			continue
		}
		// One.golden is the file of the example "one" only where the file system says so.
		path := filepath.Join(s.folder, entry.Name())
		name, known := wanted[folded(entry.Name())]
		if known && sameFile(path, filepath.Join(s.folder, name)) {
			continue
		}
		leftOver(c, path, "belongs to no example of "+s.Path, s.Path, s.opts.Update)
	}
	if s.opts.Update {
		owned.Tidy(s.folder)
	}
}

// leftOver reports a golden file that nothing wants. An update removes it, if langspec wrote it.
func leftOver(c *Case, path, why, tested string, update bool) {
	act := goldenFiles.Check
	if update {
		act = goldenFiles.Remove
	}
	err := act(path)
	_, foreign := errors.AsType[*owned.ForeignError](err)
	switch {
	case foreign:
		c.failf(fileStart(path), diag.GoldenLeftOver, "this file %s; langspec did not write it, so move or remove it yourself", why)
	case err != nil:
		c.unreadable(fileStart(path), err)
	case update:
		c.Removed = append(c.Removed, path)
	default:
		c.failf(fileStart(path), diag.GoldenLeftOver, "this golden file is left over: it %s", why).Details = advise("to remove it", tested)
	}
}
