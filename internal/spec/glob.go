package spec

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/langspec/langspec/internal/diag"
)

// A glob is a pattern under "files" or "except", split before the first part
// that has a wildcard: programs/**/*.txt is "programs/" and "**/*.txt".
type glob struct {
	written diag.Text
	pos     diag.Pos
	fixed   string // empty, or ends in a slash
	varying string // in doublestar's syntax
}

// examplesOfFiles makes one example of each file that a pattern matches and no
// exception does. Its name is the entry's, a slash, and the file's path from the
// deepest folder that all patterns share.
func (f *File) examplesOfFiles(entry Example, files, except *Node, d *diag.List) []Example {
	globs := readGlobs(files, "files", d)
	exceptions := readGlobs(except, "except", d)
	if d.HasErrors() {
		return nil
	}
	if len(globs) == 0 {
		d.Errorf(files.Pos, diag.BadReference, "files has no pattern, so no file matches")
		return nil
	}

	var examples []Example
	shared := sharedFolder(globs)
	taken := map[string]bool{}
	for _, g := range globs {
		for _, match := range f.matches(g, d) {
			e := entry
			e.Name = entry.Name + "/" + g.fixed[len(shared):] + match
			e.File = filepath.Join(f.Resolve(g.fixed), match)
			e.FilePos = g.pos
			if !taken[e.File] {
				taken[e.File] = true
				examples = append(examples, e)
			}
		}
	}
	if d.HasErrors() {
		return nil
	}

	for _, g := range exceptions {
		if !slices.ContainsFunc(examples, func(e Example) bool { return f.excludes(g, e.File) }) {
			d.Warnf(g.pos, diag.BadReference, "%q leaves out none of the files; the pattern is relative to the spec's folder", g.written)
		}
	}
	examples = slices.DeleteFunc(examples, func(e Example) bool {
		return slices.ContainsFunc(exceptions, func(g glob) bool { return f.excludes(g, e.File) })
	})
	if len(examples) == 0 {
		d.Errorf(except.Pos, diag.BadReference, "except leaves out every file, so the example %q tests nothing", entry.Name)
	}
	return examples
}

// readGlobs reads a pattern, or a list of them.
func readGlobs(n *Node, key string, d *diag.List) []glob {
	// To doublestar, braces are alternatives. In a spec they stand for themselves, escaped or not.
	escapeBraces := strings.NewReplacer(`\\`, `\\`, `\{`, `\{`, `\}`, `\}`, `{`, `\{`, `}`, `\}`)
	var globs []glob
	for _, item := range n.AsList(key, d) {
		text, ok := item.AsText("the pattern", d)
		if !ok {
			continue
		}
		pattern := filepath.ToSlash(text.String())
		wildcard := strings.IndexAny(pattern, "*?[")
		if wildcard < 0 {
			wildcard = len(pattern)
		}
		split := strings.LastIndexByte(pattern[:wildcard], '/') + 1
		g := glob{written: text, pos: item.Pos, fixed: pattern[:split], varying: escapeBraces.Replace(pattern[split:])}
		if !doublestar.ValidatePattern(g.varying) {
			d.Errorf(g.pos, diag.BadValue, "%q is not a valid file pattern", text)
			continue
		}
		if g.hasPart(func(part string) bool { return part != "**" && strings.Contains(part, "**") }) {
			d.Warnf(g.pos, diag.BadValue, "in %q, ** acts as * and enters no folder; for any number of folders it must stand alone, as in **/*.txt", text)
		}
		globs = append(globs, g)
	}
	return globs
}

// hasPart reports whether a test holds for any of the varying parts between slashes.
func (g glob) hasPart(test func(part string) bool) bool {
	return slices.ContainsFunc(strings.Split(g.varying, "/"), test)
}

// sharedFolder returns the longest run of whole folders with which all patterns start.
func sharedFolder(globs []glob) string {
	shared := globs[0].fixed
	for _, g := range globs {
		for !strings.HasPrefix(g.fixed, shared) {
			shared, _ = path.Split(strings.TrimSuffix(shared, "/"))
		}
	}
	return shared
}

// matches lists the files that a pattern matches, by their paths from its fixed
// folder, in the order of their names. It reports a pattern that matches none.
func (f *File) matches(g glob, d *diag.List) []string {
	folder, err := f.Files.folder(f.Resolve(g.fixed))
	if err != nil {
		d.Errorf(g.pos, diag.BadReference, "the files of %q cannot be listed: %v", g.written, err)
		return nil
	}
	if g.hasPart(func(part string) bool { return part == "**" }) {
		folder = deepFolder{FS: folder, enterHidden: isHidden(path.Dir(g.varying)) || strings.Contains(path.Dir(g.varying), "/.")}
	}
	found, err := doublestar.Glob(readable{folder}, g.varying, doublestar.WithFailOnIOErrors())
	if err != nil {
		d.Errorf(g.pos, diag.BadReference, "not all files of %q can be listed: %v", g.written, err)
		return nil
	}
	found = slices.DeleteFunc(found, func(match string) bool {
		// Hidden files are passed over as in a shell, so that .DS_Store is no program.
		if isHidden(path.Base(match)) && !isHidden(path.Base(g.varying)) {
			return true
		}
		// A file that cannot be examined stays, and fails its test.
		info, err := fs.Stat(folder, match)
		return err == nil && info.IsDir()
	})
	if len(found) == 0 {
		d.Errorf(g.pos, diag.BadReference, "no file matches %q; the pattern is relative to the spec's folder", g.written)
	}
	slices.SortFunc(found, func(a, b string) int { return slices.Compare(strings.Split(a, "/"), strings.Split(b, "/")) })
	return found
}

// excludes reports whether a pattern under "except" matches a file. A pattern
// that names a folder, without a wildcard at its end, matches all that is in it.
func (f *File) excludes(g glob, file string) bool {
	below, err := filepath.Rel(f.Resolve(g.fixed), file)
	if err != nil || !filepath.IsLocal(below) {
		return false
	}
	below = filepath.ToSlash(below)
	if doublestar.MatchUnvalidated(g.varying, below) {
		return true
	}
	mayNameFolder := !strings.ContainsAny(path.Base(g.varying), "*?[") || strings.HasSuffix(g.varying, "/")
	return mayNameFolder && doublestar.MatchUnvalidated(path.Join(g.varying, "**"), below)
}

func isHidden(name string) bool { return name != "." && strings.HasPrefix(name, ".") }

// readable is a file system in which a path that leads nowhere, such as one
// through a loop of links or a plain file, does not exist. The errors that
// remain are those of folders that may hold programs but cannot be read.
type readable struct{ fs.FS }

func (r readable) Stat(name string) (fs.FileInfo, error) {
	info, err := fs.Stat(r.FS, name)
	if err != nil && !errors.Is(err, fs.ErrPermission) {
		return nil, fs.ErrNotExist
	}
	return info, err
}

func (r readable) ReadDir(name string) ([]fs.DirEntry, error) {
	if info, err := r.Stat(name); errors.Is(err, fs.ErrNotExist) || err == nil && !info.IsDir() {
		return nil, fs.ErrNotExist
	}
	return fs.ReadDir(r.FS, name)
}

// deepFolder is a folder as ** sees it: without hidden folders, and without
// links that lead back to a folder on the way to them, which would never end.
type deepFolder struct {
	fs.FS
	enterHidden bool // the pattern names a hidden folder
}

func (f deepFolder) Stat(name string) (fs.FileInfo, error) { return fs.Stat(f.FS, name) }

func (f deepFolder) ReadDir(name string) ([]fs.DirEntry, error) {
	entries, err := fs.ReadDir(f.FS, name)
	return slices.DeleteFunc(entries, func(entry fs.DirEntry) bool {
		if entry.Type().IsRegular() {
			return false
		}
		info, err := f.Stat(path.Join(name, entry.Name()))
		if err != nil || !info.IsDir() {
			return false
		}
		return isHidden(entry.Name()) && !f.enterHidden || !entry.IsDir() && f.isOnTheWayTo(name, info)
	}), err
}

// isOnTheWayTo reports whether the target of a link is the named folder, or one above it.
func (f deepFolder) isOnTheWayTo(name string, target fs.FileInfo) bool {
	for {
		info, err := f.Stat(name)
		if err == nil && os.SameFile(info, target) {
			return true
		}
		if name == "." {
			return false
		}
		name = path.Dir(name)
	}
}
