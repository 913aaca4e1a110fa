package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/langspec/langspec/golden"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/owned"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/suite"
	"github.com/langspec/langspec/specs"
)

func initCommand() command {
	return command{
		name: "init", arguments: "KIND [FILE]", most: 2,
		summary: "write a small working spec with its golden files, or one for a grammar file",
		run:     initSpec,
	}
}

// initSpec writes a starter, and then its golden files.
func initSpec(c *call) (suite.Status, error) {
	if len(c.args) == 0 {
		return 0, fmt.Errorf("init needs a kind: %s", diag.Join(spec.Kinds, "or"))
	}
	kind := c.args[0]
	text, ok := specs.Starter(kind)
	if !ok {
		return 0, diag.NoSuch("kind of spec", kind, spec.Kinds)
	}
	path := kind + ".yaml"
	switch {
	case len(c.args) == 1:
	case isGrammarFile(kind, c.args[1]):
		path = strings.TrimSuffix(c.args[1], filepath.Ext(c.args[1])) + ".yaml"
		var err error
		text, err = starterFor(kind, c.args[1])
		if err != nil {
			return 0, err
		}
	default:
		path = starterPath(c.args[1], kind)
	}
	if _, err := os.Lstat(path); err == nil {
		return 0, fmt.Errorf("%s exists, and init never overwrites; name another file", path)
	}
	if files, _ := os.ReadDir(golden.Folder(path)); len(files) > 0 {
		return 0, fmt.Errorf("%s, where the golden files of %s would go, is in use, and init never overwrites; name another file", golden.Folder(path), path)
	}

	text = strings.ReplaceAll(text, "THIS-FILE", suite.ShellWord(filepath.Base(path)))
	if err := owned.Create(path, []byte(text)); err != nil {
		return 0, err
	}
	fmt.Fprintln(c.out, "wrote  ", path)
	result, err := suite.Test([]string{path}, suite.Options{Update: true})
	if err != nil {
		return 0, err
	}
	return c.printSuite(report.Suite{Result: result, Tested: true})
}

// starterPath completes the name that the user gave. In a folder the file is named
// after the kind. A new name gets an extension, or a search of its folder would miss it.
func starterPath(given, kind string) string {
	info, err := os.Stat(given)
	exists := err == nil
	if exists && info.IsDir() || strings.HasSuffix(filepath.ToSlash(given), "/") {
		return filepath.Join(given, kind+".yaml")
	}
	if exists || slices.Contains([]string{".yaml", ".yml"}, strings.ToLower(filepath.Ext(given))) {
		return given
	}
	return given + ".yaml"
}
