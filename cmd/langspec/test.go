package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"syscall"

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

func runTests(c *call) (suite.Status, error) {
	opts := c.suiteOptions()
	opts.Update, opts.Coverage = c.Bool("update"), c.Bool("coverage")
	if c.IsSet("run") {
		var err error
		if opts.Filter, err = regexp.Compile(c.String("run")); err != nil {
			return 0, fmt.Errorf("--run: %w", err)
		}
	}
	if opts.Update {
		// An interrupt lets the writes that have begun finish, and makes all else unknown.
		if opts.Work.Context == nil {
			opts.Work.Context = context.Background()
		}
		ctx, stop := signal.NotifyContext(opts.Work.Context, os.Interrupt, syscall.SIGTERM)
		defer stop()
		opts.Work.Context = ctx
	}
	result, err := suite.Test(c.args, opts)
	if err != nil {
		return 0, err
	}
	return c.printSuite(report.Suite{Result: result, Tested: true})
}
