package main

import (
	"errors"

	"github.com/langspec/langspec/internal/mutate"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/suite"
)

func mutateCommand() command {
	return command{
		name: "mutate", arguments: "SPEC", fewest: 1, most: 1,
		summary: "change a definition in one place at a time, and list the changes that no example notices",
		flags:   ciFlags(seedFlag(), formatFlag(report.GitHub, report.SARIF, report.JUnit)),
		run: func(c *call) (suite.Status, error) {
			found, err := mutate.Spec(c.args[0], c.suiteOptions(), uint64(c.Int64("seed")))
			if err != nil {
				return 0, err
			}
			return found.Status(), errors.Join(c.print(report.Mutation{Report: found}), unread([]*suite.SpecResult{found.Spec}))
		},
	}
}
