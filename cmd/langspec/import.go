package main

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/suite"
	"github.com/langspec/langspec/internal/yacc"
)

func importCommand() command {
	return command{
		name: "import", arguments: "FILE.y", fewest: 1, most: 1,
		summary: "print a yacc or Bison grammar as a spec",
		run:     importYacc,
	}
}

// importYacc prints the spec on standard output, and what it leaves out on standard error.
func importYacc(c *call) (suite.Status, error) {
	path := c.args[0]
	in := c.in
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return 0, err
		}
		defer f.Close()
		in = f
	}
	var tooLarge diag.List
	content, ok, err := spec.ReadDecoded(path, in, &tooLarge)
	if err != nil {
		return 0, err
	}
	if !ok {
		return c.refuse(tooLarge)
	}
	// Old grammars have comments in legacy code pages, which do no harm.
	text, dropped, problems := yacc.Import(diag.NewSource(path, strings.ToValidUTF8(content, "\ufffd")))
	if len(problems) > 0 {
		return c.refuse(problems)
	}
	if len(dropped) > 0 {
		fmt.Fprintf(c.err, "%s: dropped %s\n", path, strings.Join(dropped, ", "))
	}
	_, err = io.WriteString(c.out, text)
	return suite.Passed, err
}
