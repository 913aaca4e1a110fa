package suite

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
)

// find lists, once each, the files that are named and the specs in the folders that are.
// What cannot be read is listed too, so that it is reported.
func find(paths []string) ([]string, error) {
	var found []string
	seen := map[string]bool{}
	add := func(path string) {
		if id := identity(path); !seen[id] {
			seen[id] = true
			found = append(found, path)
		}
	}
	for _, path := range paths {
		if !isFolder(path) {
			add(path)
			continue
		}
		walk(path, func(file string, err error) {
			if ext := strings.ToLower(filepath.Ext(file)); err != nil || (ext == ".yaml" || ext == ".yml") && mayBeSpec(file) {
				add(file)
			}
		})
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("no spec in %s: a spec is a .yaml or .yml file with the key 'langspec'", diag.Join(paths, "or"))
	}
	return found, nil
}

// walk visits the files below a folder in the order of their names, and the folders that cannot be read.
func walk(folder string, visit func(path string, err error)) {
	// The separator makes WalkDir enter a folder that is named through a link.
	_ = filepath.WalkDir(folder+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || entry.Type().IsRegular() || entry.Type() == fs.ModeSymlink && !isFolder(path):
			visit(path, err)
		case entry.IsDir() && (entry.Name() == ".git" || entry.Name() == "node_modules"):
			return filepath.SkipDir
		}
		return nil
	})
}

func mayBeSpec(path string) bool {
	is, err := spec.HasKind(path)
	return is || err != nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// identity is the same for all paths to one file or folder, whether or not it exists yet.
func identity(path string) string {
	abs, err := filepath.Abs(path)
	if err != nil {
		return path
	}
	if resolved, err := filepath.EvalSymlinks(abs); err == nil {
		return resolved
	}
	if parent := filepath.Dir(abs); parent != abs {
		return filepath.Join(identity(parent), filepath.Base(abs))
	}
	return abs
}
