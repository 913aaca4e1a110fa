package suite

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/langspec/langspec/golden"
	"github.com/langspec/langspec/internal/owned"
	"github.com/langspec/langspec/internal/spec"
)

// Golden files are the record of which tests there are. A golden folder that no
// spec under test claims therefore means one of two things. Either its spec was
// missed by the search, because it is damaged or has a second name, and must be
// tested after all; or the spec is gone, and the files are orphans.

// An unclaimed folder holds golden files, but not those of a spec that the search found.
type unclaimed struct {
	folder string
	tested string // the path under test that it goes with
	// inGoldenTree is set for a folder that lies where golden files go by default.
	// Elsewhere, only a folder that names its spec is taken for one of ours.
	inGoldenTree bool
	owner        string // as an absolute path; empty for orphans
}

// unclaimedFolders looks in and beside the paths under test, and in the folders
// that specs with record: nothing have left behind.
func unclaimedFolders(paths []string, found *listing, specs []*SpecResult) []unclaimed {
	var candidates []unclaimed
	for _, path := range paths {
		if !isFolder(path) {
			continue
		}
		tree := filepath.Dir(golden.Folder(filepath.Join(path, "any.yaml")))
		for _, folder := range goldenFoldersIn(tree) {
			candidates = append(candidates, unclaimed{folder: folder, tested: path, inGoldenTree: true})
		}
		for _, folder := range found.goldenFolders {
			if isWithin(folder, path) {
				candidates = append(candidates, unclaimed{folder: folder, tested: path})
			}
		}
	}

	settled := map[string]bool{}
	for _, r := range specs {
		folder := r.goldenFolder()
		if keepsGoldenFiles(r.file()) {
			settled[spec.Identity(folder)] = true
		} else if writer, named := recordedOwner(folder); named && sameFile(writer, r.Path) {
			candidates = append(candidates, unclaimed{folder: folder, tested: r.Path})
		}
	}

	var folders []unclaimed
	for _, u := range candidates {
		id := spec.Identity(u.folder)
		if settled[id] {
			continue
		}
		settled[id] = true
		if _, named := recordedOwner(u.folder); named || u.inGoldenTree && holdsOurFiles(u.folder) {
			u.owner = ownerOf(u.folder)
			folders = append(folders, u)
		}
	}
	return folders
}

// goldenFoldersIn lists the folders below a root that hold golden files. It follows no link.
func goldenFoldersIn(root string) []string {
	var folders []string
	entries, _ := os.ReadDir(root) // a folder that cannot be read fails the spec that needs it
	if slices.ContainsFunc(entries, isGoldenFile) {
		folders = append(folders, root)
	}
	for _, entry := range entries {
		if entry.IsDir() {
			folders = append(folders, goldenFoldersIn(filepath.Join(root, entry.Name()))...)
		}
	}
	return folders
}

func holdsOurFiles(folder string) bool { return len(ourFilesIn(folder)) > 0 }

// ourFilesIn lists the golden files in a folder that langspec wrote.
func ourFilesIn(folder string) []string {
	var paths []string
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if !isGoldenFile(entry) {
			continue
		}
		if content, err := golden.Read(path); err == nil && isOurs(entry.Name(), content) {
			paths = append(paths, path)
		}
	}
	return paths
}

// missedSpec returns the owner of the folder, named as the search would have
// named it, if it lies in one of the paths under test.
func (u unclaimed) missedSpec(paths []string) (path string, ok bool) {
	if u.owner == "" {
		return "", false
	}
	for _, tested := range paths {
		for _, root := range []string{absolute(tested), spec.Identity(tested)} {
			below, err := filepath.Rel(root, u.owner)
			if err == nil && filepath.IsLocal(below) && below != "." {
				return filepath.Join(tested, below), true
			}
		}
	}
	return "", false
}

// testOrphans reports, or in an update removes, the golden files of specs that were deleted or moved.
func testOrphans(c *Case, folders []unclaimed, update bool) {
	for _, u := range folders {
		if u.owner != "" {
			continue
		}
		why := "belongs to no spec"
		if writer, named := recordedOwner(u.folder); named {
			if relative, err := filepath.Rel(spec.Identity("."), writer); err == nil {
				writer = relative
			}
			why = "belongs to " + writer + ", which is gone or keeps no golden files here"
		}
		// The properties file names the spec, so it goes last, in case the update is killed.
		files := ourFilesIn(u.folder)
		if i := slices.Index(files, filepath.Join(u.folder, propertiesFile)); i >= 0 {
			properties := files[i]
			files = append(slices.Delete(files, i, i+1), properties)
		}
		for _, path := range files {
			leftOver(c, path, why, u.tested, update)
		}
		if update {
			owned.Tidy(u.folder)
		}
	}
}
