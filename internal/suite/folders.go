package suite

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/langspec/langspec/golden"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// This file decides which spec a golden folder belongs to.

// goldenFolder returns the folder of a spec's golden files. The file may be nil.
func goldenFolder(path string, file *spec.File) string {
	if file != nil && file.Golden.Len() > 0 {
		return file.Resolve(file.Golden.String())
	}
	return golden.Folder(path)
}

// keepsGoldenFiles is false only for a spec that is known to say record: nothing.
func keepsGoldenFiles(file *spec.File) bool { return file == nil || !file.Record.Nothing }

// claimFolders returns the specs that can be tested, and fails those that
// would share a golden folder with another, whether or not that is under test.
func claimFolders(specs []*SpecResult, opts Options) []*subject {
	// Folders whose names differ only in letter case are one folder on some systems.
	keys := make([]string, len(specs))
	claimants := map[string][]string{}
	for i, r := range specs {
		if keepsGoldenFiles(r.file()) {
			keys[i] = folded(spec.Identity(r.goldenFolder()))
			claimants[keys[i]] = append(claimants[keys[i]], r.Path)
		}
	}

	var subjects []*subject
	for i, r := range specs {
		if !r.canRun() {
			continue
		}
		s := &subject{SpecResult: r, opts: opts, folder: r.goldenFolder()}
		rivals := s.rivals(claimants[keys[i]])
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

// rivals returns the other specs that want this one's folder: those under test
// that claim it, or else the one that wrote it.
func (s *subject) rivals(claimants []string) []string {
	if !keepsGoldenFiles(s.file()) {
		return nil
	}
	rivals := slices.DeleteFunc(slices.Clone(claimants), func(path string) bool { return path == s.Path })
	if len(rivals) > 0 {
		return rivals
	}
	writer, named := recordedOwner(s.folder)
	if named && !sameFile(writer, s.Path) && claimOn(s.folder, writer) != noClaim {
		return []string{writer}
	}
	return nil
}

// recordedOwner returns the absolute path of the spec that wrote a golden folder.
func recordedOwner(folder string) (path string, ok bool) {
	content, _ := golden.Read(filepath.Join(folder, propertiesFile))
	for line := range strings.Lines(content) {
		if owner, ok := strings.CutPrefix(line, ownerKey+": "); ok {
			return filepath.Join(spec.Identity(folder), filepath.FromSlash(strings.TrimSpace(owner))), true
		}
	}
	return "", false
}

// A claim says whether the file at some path keeps its golden files in some folder.
type claim uint8

const (
	noClaim       claim = iota // the file is gone, or keeps them elsewhere
	doubtfulClaim              // it is damaged, and may have lost its key 'golden'
	certainClaim
)

func claimOn(folder, path string) claim {
	if isGone(path) {
		return noClaim
	}
	var mistakes diag.List
	file, _ := spec.Read(path, &mistakes)
	switch {
	case file != nil && keepsGoldenFiles(file) && sameFile(goldenFolder(path, file), folder):
		return certainClaim
	case file == nil || mistakes.HasErrors():
		return doubtfulClaim
	}
	return noClaim
}

// ownerOf returns the absolute path of the file with the best claim on a golden
// folder, or "" if none has any. The spec that the folder names is not the only
// candidate: one that is reached through a link has a folder for each of its names.
func ownerOf(folder string) string {
	candidates := specPathsFor(folder)
	if recorded, named := recordedOwner(folder); named {
		candidates = slices.Insert(candidates, 0, recorded)
	}
	owner, best := "", noClaim
	for _, path := range candidates {
		if c := claimOn(folder, path); c > best {
			owner, best = path, c
		}
	}
	return owner
}

// specPathsFor is the inverse of [golden.Folder]. For X/golden/b it returns
// X/specs/b.yaml and X/b.yaml, and the same with .yml.
func specPathsFor(folder string) []string {
	var paths []string
	folder = absolute(folder)
	for above := filepath.Dir(folder); above != filepath.Dir(above); above = filepath.Dir(above) {
		if filepath.Base(above) != "golden" {
			continue
		}
		project, below := filepath.Dir(above), strings.TrimPrefix(folder, above)
		for _, ext := range specExtensions {
			paths = append(paths, filepath.Join(project, "specs", below+ext), filepath.Join(project, below+ext))
		}
	}
	return slices.DeleteFunc(paths, func(path string) bool { return golden.Folder(path) != folder })
}
