package owned

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Programs have no content by which they could be recognised. A folder of them
// therefore has a manifest, with the checksum and name of each file that
// langspec wrote there. A file that the user has since edited is the user's.
const (
	manifestName   = ".langspec-files"
	manifestHeader = "# The files that langspec wrote here, and may replace.\n"
)

var manifestSort = Sort{
	Name:       "a list of files",
	Recognises: func(_ string, content []byte) bool { return strings.HasPrefix(withLF(content), manifestHeader) },
}

// WriteFolder makes a folder hold the given files, by their paths within it, and
// removes those of an earlier call that are not among them. If any other file is
// in the way, it changes nothing.
func WriteFolder(folder string, files map[string][]byte) error {
	manifestPath := filepath.Join(folder, manifestName)
	earlier, err := readManifest(manifestPath)
	if err != nil {
		return err
	}
	listed := Sort{Name: "a file", Recognises: func(path string, content []byte) bool {
		name, err := filepath.Rel(folder, path)
		return err == nil && earlier[entry{checksum(content), filepath.ToSlash(name)}]
	}}

	names := slices.Sorted(maps.Keys(files))
	current := map[entry]bool{}
	for _, name := range names {
		if !filepath.IsLocal(name) {
			return fmt.Errorf("%s is not inside %s", name, folder)
		}
		if err := listed.Check(filepath.Join(folder, name)); err != nil {
			return err
		}
		current[entry{checksum(files[name]), name}] = true
	}

	// While the files change, the manifest lists both versions, so that an
	// interrupted call leaves nothing that the next would take for foreign.
	if err := writeManifest(manifestPath, earlier, current); err != nil {
		return err
	}
	for _, name := range names {
		if err := listed.Write(filepath.Join(folder, name), files[name]); err != nil {
			return err
		}
	}
	for old := range earlier {
		if _, wanted := files[old.name]; wanted {
			continue
		}
		err := listed.Remove(filepath.Join(folder, old.name))
		if _, edited := errors.AsType[*ForeignError](err); err != nil && !edited {
			return err
		}
	}
	return writeManifest(manifestPath, current)
}

// An entry is a line of a manifest.
type entry struct{ checksum, name string }

// checksum ignores the line ends that Git may change.
func checksum(content []byte) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(withLF(content))))
}

func withLF(content []byte) string { return strings.ReplaceAll(string(content), "\r\n", "\n") }

// readManifest returns no entries if there is no manifest, and none that lead out of its folder.
func readManifest(path string) (map[entry]bool, error) {
	if err := manifestSort.Check(path); err != nil {
		return nil, err
	}
	content, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	entries := map[entry]bool{}
	for line := range strings.Lines(withLF(content)) {
		sum, name, ok := strings.Cut(strings.TrimSuffix(line, "\n"), "  ")
		if ok && filepath.IsLocal(name) {
			entries[entry{sum, name}] = true
		}
	}
	return entries, nil
}

func writeManifest(path string, versions ...map[entry]bool) error {
	var entries []entry
	for _, version := range versions {
		entries = slices.AppendSeq(entries, maps.Keys(version))
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return strings.Compare(a.name, b.name) })
	content := []byte(manifestHeader)
	for _, e := range entries {
		content = fmt.Appendf(content, "%s  %s\n", e.checksum, e.name)
	}
	return manifestSort.Write(path, content)
}
