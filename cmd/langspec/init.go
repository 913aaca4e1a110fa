package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/langspec/langspec/golden"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/suite"
	"github.com/langspec/langspec/specs"
)

func initCommand() command {
	return command{
		name: "init", arguments: "KIND [FILE]", most: 2,
		summary: "write a small working spec with its golden files",
		run:     initSpec,
	}
}

func initSpec(c *call) (suite.Status, error) {
	if len(c.args) == 0 {
		return 0, fmt.Errorf("init needs a kind: %s", diag.Join(spec.Kinds, "or"))
	}
	kind := c.args[0]
	text, ok := specs.Starter(kind)
	if !ok {
		return 0, unknown("kind of spec", kind, spec.Kinds)
	}
	path := kind + ".yaml"
	if len(c.args) > 1 {
		path = c.args[1]
	}
	if isFolder(path) {
		path = filepath.Join(path, kind+".yaml")
	} else if !slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(filepath.Ext(path))) {
		if _, err := os.Lstat(path); err != nil {
			path += ".yaml" // or the spec would not be found in its folder
		}
	}
	if _, err := os.Lstat(path); err == nil {
		return 0, fmt.Errorf("%s exists, and init never overwrites; name another file", path)
	}
	if files, _ := os.ReadDir(golden.Folder(path)); len(files) > 0 {
		return 0, fmt.Errorf("%s, where the golden files of %s would go, is in use, and init never overwrites; name another file", golden.Folder(path), path)
	}
	if err := create(path, strings.ReplaceAll(text, "THIS-FILE", suite.ShellWord(filepath.Base(path)))); err != nil {
		return 0, err
	}
	fmt.Fprintln(c.out, "wrote  ", path)
	result, err := suite.Test([]string{path}, suite.Options{Update: true})
	if err != nil {
		return 0, err
	}
	return c.printSuite(report.Suite{Result: result, Tested: true})
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// create writes a file that must not exist, and leaves none if it fails.
func create(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), fs.ModePerm); err != nil {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = f.WriteString(text)
	if err = errors.Join(err, f.Close()); err != nil {
		os.Remove(path)
	}
	return err
}
