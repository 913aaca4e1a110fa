package main

import (
	"errors"
	"fmt"

	"github.com/langspec/langspec/internal/compare"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/suite"
)

func compareCommand() command {
	return command{
		name: "compare", arguments: "SPEC SPEC...", fewest: 1, most: -1,
		summary: "look for the shortest programs on which definitions of one language disagree",
		flags: ciFlags(
			boolFlag("results", "compare results and errors too"),
			countFlag("count", "try `N` programs beside the examples", 1, "as many as make progress"),
			seedFlag(),
			formatFlag(report.HTML, report.GitHub, report.SARIF, report.JUnit)),
		run: func(c *call) (suite.Status, error) {
			if c.Int64("count") > compare.MaxCount {
				return 0, fmt.Errorf("the limit on --count is %d", compare.MaxCount)
			}
			found, err := suite.Compare(c.args, c.suiteOptions(), compare.Options{Results: c.Bool("results"), Count: int(c.Int64("count")), Seed: uint64(c.Int64("seed"))})
			if err != nil {
				return 0, err
			}
			return found.Status(), errors.Join(c.print(report.Comparison{Comparison: found}), unread(found.Specs))
		},
	}
}
