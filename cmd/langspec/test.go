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

// runTests is the command test.
func runTests(c *call) (suite.Status, error) {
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
	if opts.Update {
		// An interrupt lets the writes that have begun finish, and makes all else unknown.
		if opts.Work.Context == nil {
			opts.Work.Context = context.Background()
		}
		ctx, stop := signal.NotifyContext(opts.Work.Context, os.Interrupt, syscall.SIGTERM)
		defer stop()
		context.AfterFunc(ctx, stop) // a second interrupt ends the process at once
		opts.Work.Context = ctx
	}
	result, err := suite.Test(c.args, opts)
	if err != nil {
		return 0, err
	}
	return c.printSuite(report.Suite{Result: result, Tested: true})
}
