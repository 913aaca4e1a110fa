package suite

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// absolute leaves links as they are. Without a working folder it returns the path itself.
func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// sameFile allows for file systems that ignore letter case or respell accents.
func sameFile(a, b string) bool {
	if a == b {
		return true
	}
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// isWithin reports whether a path is a folder or lies below it, by their names alone.
func isWithin(path, folder string) bool {
	below, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(below)
}

// isGone reports whether there is certainly no file at a path. What lies behind
// a broken link may only be out of reach, as in a submodule that is not checked out.
func isGone(path string) bool {
	for {
		_, err := os.Stat(path)
		if err == nil {
			return false
		}
		if _, err := os.Lstat(path); err == nil || errors.Is(err, fs.ErrPermission) {
			return false
		}
		parent := filepath.Dir(path)
		if _, err := os.Stat(parent); err == nil || parent == path {
			return true
		}
		path = parent
	}
}

// ShellWord quotes a path, if need be, for a command that the user is to paste.
func ShellWord(path string) string {
	if strings.ContainsAny(path, " \t'\"$&;|<>()*?[]{}#!~`") {
		return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	}
	return path
}

// Reads reports whether a file is one of the specs, or holds the program of one of their examples.
func (r *Result) Reads(path string) bool { return reads(r.Specs, path) }

// Reads is [Result.Reads] for a comparison.
func (c *Comparison) Reads(path string) bool { return reads(c.Specs, path) }

func reads(specs []*SpecResult, path string) bool {
	if isGone(path) {
		return false
	}
	for _, r := range specs {
		if sameFile(r.Path, path) {
			return true
		}
		if r.file() == nil {
			continue
		}
		for _, e := range r.file().Examples {
			if e.File != "" && sameFile(e.File, path) {
				return true
			}
		}
	}
	return false
}
