package main

import (
	"errors"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/suite"
)

func checkCommand() command {
	return command{
		name: "check", arguments: "PATH...", fewest: 1, most: -1,
		summary: "check that specs are well formed, and classify them",
		flags:   ciFlags(lr1Flag(), formatFlag(report.GitHub, report.SARIF, report.JUnit)),
		run: func(c *call) (suite.Status, error) {
			result, err := suite.Check(c.args, c.suiteOptions())
			if err != nil {
				return 0, err
			}
			return c.printSuite(report.Suite{Result: result})
		},
	}
}

func (c *call) suiteOptions() suite.Options {
	opts := suite.Options{Work: c.work, LR1: c.Bool("lr1"), Strict: c.Bool("strict")}
	if c.progress != nil {
		opts.Progress = c.progress.Update
	}
	return opts
}

func (c *call) printSuite(r report.Suite) (suite.Status, error) {
	return r.Status(), errors.Join(c.print(r), unread(r.Specs))
}

// unread names the specs that could not be read, for standard error.
func unread(specs []*suite.SpecResult) error {
	var problems []error
	for _, s := range specs {
		for _, d := range s.Check.Diagnostics {
			if d.Code == diag.FileAccess {
				problems = append(problems, errors.New(d.Message))
			}
		}
	}
	return errors.Join(problems...)
}
