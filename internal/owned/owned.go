// Package owned is the only way in which langspec writes or removes a file.
//
// There is one rule: a file is replaced or removed only if its content shows
// that langspec wrote it, as the same sort of file. A golden file may replace a
// golden file, and a report a report. An empty file may always be replaced,
// since it has nothing to lose, and so may all that is in a [Scratch] folder.
//
// A write goes through symbolic links, as a shell's > does, and is atomic: the
// content goes to a temporary file, which is then renamed.
package owned

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

// Sort is a sort of file that langspec writes.
type Sort struct {
	Name string // such as "a report"
	// Recognises tells from a file's path and content whether it is of this sort.
	Recognises func(path string, content []byte) bool
}

// ForeignError says that a file was left alone because langspec did not write it.
type ForeignError struct {
	Path string
	Sort string
}

func (e *ForeignError) Error() string {
	return fmt.Sprintf("%s is not %s that langspec wrote, so it is left as it is; move or remove it yourself", e.Path, e.Sort)
}

// Check returns nil if a file of this sort may be written to the path, and a
// [ForeignError] if another file is in the way.
func (s Sort) Check(path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case info.IsDir():
		return &ForeignError{Path: path, Sort: s.Name}
	case !info.Mode().IsRegular() || info.Size() == 0:
		return nil // a device or a pipe stores nothing
	}
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil // another update has just removed it
	}
	if err == nil && !s.Recognises(path, content) {
		return &ForeignError{Path: path, Sort: s.Name}
	}
	return err
}

// Write writes a file, making its folder if need be. Until it succeeds the old content stands.
func (s Sort) Write(path string, content []byte) error {
	if err := s.Check(path); err != nil {
		return err
	}
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() {
		return os.WriteFile(path, content, 0o666) // renaming would replace the device or pipe itself
	}
	target, err := followLinks(path)
	if err != nil {
		return err
	}
	temporary := filepath.Join(filepath.Dir(target), ".langspec-"+rand.Text()+".tmp")
	if err := Create(temporary, content); err != nil {
		return &fs.PathError{Op: "write", Path: path, Err: cause(err)}
	}
	if old != nil {
		_ = os.Chmod(temporary, old.Mode().Perm()) // some file systems have no modes
	}
	if err := os.Rename(temporary, target); err != nil {
		os.Remove(temporary)
		return &fs.PathError{Op: "write", Path: path, Err: cause(err)}
	}
	return nil
}

// Remove removes a file of this sort. Of a symbolic link, only the link goes.
// It is no error if the file is gone already.
func (s Sort) Remove(path string) error {
	err := s.Check(path)
	if err == nil {
		err = os.Remove(path)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// Create writes a file where there is none, making its folder if need be. It leaves none if it fails.
func Create(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), fs.ModePerm); err != nil {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = f.Write(content)
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		os.Remove(path)
	}
	return err
}

// Scratch makes a temporary folder. Remove takes it away with all that has been put into it.
func Scratch() (folder string, remove func(), err error) {
	folder, err = os.MkdirTemp("", "langspec-")
	if err != nil {
		return "", nil, err
	}
	return folder, func() { os.RemoveAll(folder) }, nil
}

// cause drops the name of the temporary file from an error of package os.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}

// followLinks returns the path of the file that a link leads to, whether or not
// that file exists. Any other path is returned as it is.
func followLinks(path string) (string, error) {
	const mostLinks = 255
	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil {
			return path, nil // it is no link
		}
		// A link is read from the folder that really holds it, and its own
		// folders are resolved before any ".." in it is applied.
		if !filepath.IsAbs(target) {
			linkFolder, _ := filepath.Split(path)
			target = linkFolder + target
		}
		folder, name := filepath.Split(target)
		if resolved, err := filepath.EvalSymlinks(folder); err == nil {
			folder = resolved
		}
		path = filepath.Join(folder, name)
	}
	return "", fmt.Errorf("%s: too many links", path)
}

// abandonedAfter is the age at which a temporary file is taken for one that a
// killed process left. A younger one may belong to a process that is still writing.
const abandonedAfter = 10 * time.Minute

// Tidy removes the abandoned temporary files in a folder, and then the folder if it is empty.
func Tidy(folder string) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return
	}
	for _, entry := range entries {
		if temporary, _ := filepath.Match(".langspec-*.tmp", entry.Name()); !temporary {
			continue
		}
		info, err := entry.Info()
		if err == nil && time.Since(info.ModTime()) > abandonedAfter {
			os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
	if info, err := os.Lstat(folder); err == nil && info.IsDir() {
		os.Remove(folder) // fails, as it should, if the folder holds anything
	}
}
