package spec

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/langspec/langspec/internal/diag"
)

// Files is where a spec and the files that it names are read from. The zero
// Files is the operating system's. That is no [fs.FS], whose paths can neither
// be absolute nor climb above its root.
type Files struct{ FS fs.FS }

// inFS writes a path as an [fs.FS] wants it.
func inFS(name string) string { return path.Clean(filepath.ToSlash(name)) }

// Open opens a file for reading.
func (f Files) Open(name string) (fs.File, error) {
	if f.FS == nil {
		return os.Open(name)
	}
	return f.FS.Open(inFS(name))
}

// ReadText reads and decodes a file. The error is for a file that cannot be
// read; one that is too large or not Unicode is reported to d, and gives nil.
func (f Files) ReadText(name string, d *diag.List) (*diag.Source, error) {
	file, err := f.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return ReadStream(name, file, d)
}

// folder returns the files below a folder.
func (f Files) folder(name string) (fs.FS, error) {
	if f.FS == nil {
		return os.DirFS(name), nil
	}
	return fs.Sub(f.FS, inFS(name))
}

// identity is the same for all paths that lead to one file.
func (f Files) identity(name string) string {
	if f.FS != nil {
		return inFS(name)
	}
	return Identity(name)
}

// Identity is the same for all paths to one file or folder, whether or not it exists yet.
func Identity(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(Identity(parent), filepath.Base(path))
	}
	return path
}

// Resolve returns the path that a spec means by a path written in its own file.
func (f *File) Resolve(written string) string { return beside(f.Path, written) }

// Locate is Resolve for a path that may stand in an included file, and is then relative to that.
func (f *File) Locate(written diag.Text) string {
	if holder := written.Pos().File(); holder != "" {
		return beside(holder, written.String())
	}
	return f.Resolve(written.String())
}

// beside returns the meaning of a path that is written in a file.
func beside(holder, written string) string {
	written = filepath.FromSlash(written)
	if filepath.IsAbs(written) {
		return written
	}
	return filepath.Join(filepath.Dir(holder), written)
}
