package main

import (
	"fmt"
	"strconv"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/suite"
)

func generateCommand() command {
	return command{
		name: "generate", arguments: "SPEC", fewest: 1, most: 1,
		summary: "print programs of a spec's language, short ones first",
		flags: workFlags(
			countFlag("count", "print `N` programs", 1, strconv.Itoa(generate.DefaultCount)+", or as many as cover every rule"),
			seedFlag(), startFlag(),
			boolFlag("near-misses", "print rejected programs, each one change away from an accepted one"),
			formatFlag(), levelFlag()),
		run: generatePrograms,
	}
}

func generatePrograms(c *call) (suite.Status, error) {
	if c.Int64("count") > generate.MaxCount {
		return 0, fmt.Errorf("the limit on --count is %d", generate.MaxCount)
	}
	s, problems, err := c.open(c.args[0])
	if err != nil {
		return 0, err
	}
	if len(problems) > 0 {
		return c.refuse(problems)
	}
	s, err = c.restarted(s)
	if err != nil {
		return 0, err
	}
	opts := generate.Options{Count: int(c.Int64("count")), Seed: uint64(c.Int64("seed")), NearMisses: c.Bool("near-misses"), Work: c.work}
	result, err := generate.Programs(s, opts)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", s.Path, err)
	}
	status := suite.Passed
	var remarks diag.List
	switch found := len(result.Programs); {
	case c.work.Stopped() != nil:
		status = suite.Undecided
		remarks.Warnf(s.File.Pos, diag.Limit, "the search was cut short: %v", c.work.Stopped())
	case found == 0:
		status = suite.Undecided
		remarks.Warnf(s.File.Pos, diag.Limit, "no such program was found among the %d that were tried", result.Tried)
	case found < opts.Count:
		remarks.Notef(s.File.Pos, diag.Limit, "only %d such programs were found among the %d that were tried", found, result.Tried)
	}
	if opts.Count == 0 { // with a count, it is the user who left no room for every rule
		for _, rule := range result.Unused {
			if rule.Kind == engine.Condition {
				remarks.Notef(rule.Pos, diag.NotCovered, "no program was found that makes this condition false")
			} else {
				remarks.Notef(rule.Pos, diag.NotCovered, "no accepted program was found that uses this %s", rule.Kind)
			}
		}
	}
	if err := c.print(report.Programs(result.Programs)); err != nil {
		return 0, err
	}
	return status, c.warn(remarks)
}
