package suite

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/lazy"
	"github.com/langspec/langspec/internal/spec"
)

// find lists, once each, the files that are named and the specs in the folders that are.
// What cannot be read is listed too, so that it is reported.
func find(paths []string) ([]string, error) {
	found := search(paths)
	if len(found.specs) == 0 {
		return nil, noSpecIn(paths)
	}
	return found.specs, nil
}

func noSpecIn(paths []string) error {
	return fmt.Errorf("no spec in %s: a spec is a .yaml or .yml file with the key 'langspec'", diag.Join(paths, "or"))
}

// A listing is what a search of some paths found.
type listing struct {
	specs         []string
	goldenFolders []string // the folders with a file whose name ends in .golden
	links         []string // to folders that are still to be entered
	seen          map[string]bool
}

// search lists the specs and the golden folders in some paths, in the order of
// their names. Linked folders come last, so that a spec which can be reached
// both with and without such a link is known by its plain name.
func search(paths []string) *listing {
	l := &listing{seen: map[string]bool{}}
	for _, path := range paths {
		if isFolder(path) {
			l.enter(path, spec.Identity(path))
		} else {
			l.addSpec(path)
		}
	}
	for len(l.links) > 0 {
		link := l.links[0]
		l.links = l.links[1:]
		// A link to a folder above itself is a loop.
		if target := spec.Identity(link); !isWithin(spec.Identity(filepath.Dir(link)), target) {
			l.enter(link, target)
		}
	}
	return l
}

// enter searches a folder with the given identity, unless it has been searched.
func (l *listing) enter(folder, id string) {
	if l.seen[id] {
		return
	}
	l.seen[id] = true
	entries, err := os.ReadDir(folder)
	if err != nil {
		l.specs = append(l.specs, folder)
	}
	if slices.ContainsFunc(entries, isGoldenFile) {
		l.goldenFolders = append(l.goldenFolders, folder)
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		isLink := entry.Type() == fs.ModeSymlink
		switch {
		case entry.Name() == ".git" || entry.Name() == "node_modules":
		case entry.IsDir():
			l.enter(path, filepath.Join(id, entry.Name()))
		case isLink && isFolder(path):
			l.links = append(l.links, path)
		case (isLink || entry.Type().IsRegular()) && mayBeSpec(path):
			l.addSpec(path)
		}
	}
}

func (l *listing) addSpec(path string) {
	if id := spec.Identity(path); !l.seen[id] {
		l.seen[id] = true
		l.specs = append(l.specs, path)
	}
}

func isGoldenFile(entry fs.DirEntry) bool {
	return !entry.IsDir() && strings.HasSuffix(entry.Name(), goldenExt)
}

// specExtensions are those of the files that are looked into, in either letter case.
var specExtensions = []string{".yaml", ".yml"}

// mayBeSpec reports whether a file is a spec, was meant for one, or cannot be read.
func mayBeSpec(path string) bool {
	if !slices.Contains(specExtensions, strings.ToLower(filepath.Ext(path))) {
		return false
	}
	isSpec, err := spec.HasKind(path)
	return isSpec || err != nil || hasMisspeltKindKey(path)
}

// keyAndWord matches a line at the top level of a YAML file whose value is one word.
var keyAndWord = lazy.Regexp(`(?m)^([\w -]+?)\s*[:=][ \t]*["']?([a-z-]+)["']?[ \t]*(?:#.*)?$`)

// hasMisspeltKindKey reports whether a file has a line such as "langpsec: grammar".
func hasMisspeltKindKey(path string) bool {
	source, _ := spec.ReadText(path, new(diag.List))
	if source == nil {
		return false
	}
	for line := range strings.Lines(source.Content) {
		namesKind := slices.ContainsFunc(spec.Kinds, func(kind spec.Kind) bool { return strings.Contains(line, string(kind)) })
		if !namesKind || line[0] == ' ' || line[0] == '-' {
			continue
		}
		match := keyAndWord().FindStringSubmatch(line)
		if match == nil || !slices.Contains(spec.Kinds, spec.Kind(match[2])) {
			continue
		}
		if key := match[1]; key == "langspec" || diag.Nearest(key, []string{"langspec"}) != "" {
			return true
		}
	}
	return false
}
