package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/explain"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/suite"
)

func explainCommand() command {
	return command{
		name: "explain", arguments: "[CODE]", most: 1,
		summary: "say what a diagnostic code means; without a code, list them",
		flags:   []cli.Flag{formatFlag(report.Markdown)},
		run:     explainCode,
	}
}

// explainCode explains one code, which may be in the brackets that reports put around it, or lists all.
func explainCode(c *call) (suite.Status, error) {
	if len(c.args) == 0 {
		return suite.Passed, c.print(report.Codes{Entries: explain.All()})
	}
	entry, ok := explain.Lookup(diag.Code(strings.Trim(c.args[0], "[]")))
	if ok {
		return suite.Passed, c.print(report.Codes{Entries: []explain.Entry{entry}, InFull: true})
	}
	if meant := diag.Nearest(c.args[0], allCodes()); meant != "" {
		return 0, fmt.Errorf("there is no code %q; did you mean %q?", c.args[0], meant)
	}
	return 0, fmt.Errorf(`there is no code %q; "langspec explain" lists them`, c.args[0])
}

func allCodes() []string {
	var codes []string
	for _, e := range explain.All() {
		codes = append(codes, string(e.Code))
	}
	return codes
}
