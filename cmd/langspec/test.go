package main

import (
	"fmt"
	"regexp"

	"github.com/urfave/cli/v2"

	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/suite"
)

func testCommand() command {
	return command{
		name: "test", arguments: "PATH...", fewest: 1, most: -1,
		summary: "check specs, then run their examples against the golden files",
		flags: ciFlags(
			boolFlag("update", "write the golden files, and remove those that are left over"),
			&cli.StringFlag{Name: "run", Usage: "run only the examples whose names match `REGEXP`"},
			boolFlag("coverage", "list the rules that no example uses"),
			formatFlag(report.GitHub, report.SARIF, report.JUnit)),
		run: runTests,
	}
}

// runTests is the command test.
func runTests(c *call) (suite.Status, error) {
	if c.Bool("update") {
		// An interrupt lets the writes that have begun finish, and makes all else unknown.
		stop := c.catchInterrupts()
		defer stop()
	}
	opts := c.suiteOptions()
	opts.Update = c.Bool("update")
	opts.Coverage = c.Bool("coverage")
	if c.IsSet("run") {
		filter, err := regexp.Compile(c.String("run"))
		if err != nil {
			return 0, fmt.Errorf("--run: %w", err)
		}
		opts.Filter = filter
	}
	result, err := suite.Test(c.args, opts)
	if err != nil {
		return 0, err
	}
	return c.printSuite(report.Suite{Result: result, Tested: true})
}
