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
	"github.com/langspec/langspec/internal/spec"
)

// goldenFolder returns the folder of a spec's golden files. The file may be nil.
func goldenFolder(path string, file *spec.File) string {
	if file != nil && file.Golden.Len() > 0 {
		return file.Resolve(file.Golden.String())
	}
	return golden.Folder(path)
}

func (r *SpecResult) file() *spec.File {
	if r.spec == nil {
		return nil
	}
	return r.spec.File
}

// claimFolders returns the specs that can be tested, and fails those that
// would share a golden folder with another, whether or not that is under test.
func claimFolders(specs []*SpecResult, opts Options, store Store) []*subject {
	all := make([]*subject, len(specs))
	keys := make([]string, len(specs))
	claims := map[string][]string{}
	for i, r := range specs {
		all[i] = &subject{SpecResult: r, opts: opts, store: store, folder: goldenFolder(r.Path, r.file())}
		keys[i] = folded(identity(all[i].folder))
		claims[keys[i]] = append(claims[keys[i]], r.Path)
	}
	var subjects []*subject
	for i, s := range all {
		if !s.canRun() {
			continue
		}
		rivals := slices.DeleteFunc(slices.Clone(claims[keys[i]]), func(path string) bool { return path == s.Path })
		if len(rivals) == 0 {
			if owner, ok := recordedOwner(s.folder); ok && !sameFile(owner, s.Path) && stillOwns(owner, s.folder) {
				rivals = []string{owner}
			}
		}
		if len(rivals) == 0 {
			subjects = append(subjects, s)
			continue
		}
		pos := s.spec.File.Pos
		if s.spec.File.Golden.Len() > 0 {
			pos = s.spec.File.Golden.Pos()
		}
		s.Check.failf(pos, diag.GoldenShared, "this spec would share the golden folder %s with %s; rename one, or give it a folder of its own with the key 'golden'", s.folder, diag.Join(rivals, "and"))
	}
	return subjects
}

// recordedOwner returns the spec that wrote a golden folder.
func recordedOwner(folder string) (path string, ok bool) {
	content, _ := golden.Read(filepath.Join(folder, propertiesFile))
	for line := range strings.Lines(content) {
		if owner, ok := strings.CutPrefix(line, ownerKey+": "); ok {
			return filepath.Join(identity(folder), filepath.FromSlash(strings.TrimSpace(owner))), true
		}
	}
	return "", false
}

// stillOwns reports whether a spec keeps its golden files in a folder. One
// that exists but cannot be read is given the benefit of the doubt.
func stillOwns(path, folder string) bool {
	file, err := spec.Read(path, new(diag.List))
	if file == nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	return sameFile(goldenFolder(path, file), folder)
}

// findOrphans looks, in the golden folders that belong to the folders under
// test, for the files of specs that were deleted or moved.
func findOrphans(paths []string, specs []*SpecResult, opts Options) Case {
	c := Case{Name: "golden files without a spec"}
	settled := map[string]bool{}
	for _, r := range specs {
		settled[identity(goldenFolder(r.Path, r.file()))] = true
	}
	for _, path := range paths {
		if !isFolder(path) {
			continue
		}
		mirror := filepath.Dir(golden.Folder(filepath.Join(path, "any.yaml")))
		for _, root := range []string{mirror, path} {
			for _, files := range goldenFiles(root) {
				folder := filepath.Dir(files[0])
				if id := identity(folder); !settled[id] {
					settled[id] = true
					reportOrphans(&c, folder, files, root == mirror, path, opts.Update)
				}
			}
		}
	}
	return c
}

// goldenFiles lists the files below a root that are named as golden files are, folder by folder.
func goldenFiles(root string) [][]string {
	var folders [][]string
	index := map[string]int{}
	walk(root, func(path string, err error) {
		if err != nil || !strings.HasSuffix(path, goldenExt) {
			return
		}
		folder := filepath.Dir(path)
		if _, ok := index[folder]; !ok {
			index[folder], folders = len(folders), append(folders, nil)
		}
		folders[index[folder]] = append(folders[index[folder]], path)
	})
	return folders
}

// reportOrphans handles a folder that no spec under test claims. Outside the
// golden tree, only a folder that names its spec is taken for one of ours.
func reportOrphans(c *Case, folder string, files []string, inGoldenTree bool, tested string, update bool) {
	owner, named := recordedOwner(folder)
	if named && stillOwns(owner, folder) || !named && !inGoldenTree {
		return
	}
	why := "belongs to no spec"
	if relative, err := filepath.Rel(identity("."), owner); named && err == nil {
		why = "belongs to " + relative + ", which is gone or keeps its golden files elsewhere"
	}
	for _, path := range files {
		if content, err := golden.Read(path); err == nil && isOurs(filepath.Base(path), content) {
			leftOver(c, path, why, tested, update)
		}
	}
	if update && len(c.Removed) > 0 {
		os.Remove(folder) // fails, as it should, if the folder holds anything else
	}
}
