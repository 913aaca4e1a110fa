package main

import (
	"fmt"

	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/suite"
)

func expandCommand() command {
	return command{
		name: "expand", arguments: "SPEC", fewest: 1, most: 1,
		summary: "list the production rules that a W-grammar's hyper-rules stand for",
		flags: workFlags(
			countFlag("length", "give each metanotion its values of at most `N` marks", 0, "all values, if they are finitely many"),
			formatFlag()),
		run: expand,
	}
}

// expand prints the production rules as they are found, since there may be very many.
func expand(c *call) (suite.Status, error) {
	s, problems, err := c.openToRead(c.args[0])
	if err != nil {
		return 0, err
	}
	if len(problems) > 0 {
		return c.refuse(problems)
	}
	expander, ok := s.Definition.(engine.Expander)
	if !ok {
		return 0, fmt.Errorf("expand needs a w-grammar, but %s is of kind %s", s.Path, s.File.Kind)
	}
	length := -1 // the default
	if c.IsSet("length") {
		length = int(c.Int64("length"))
	}
	status := suite.Passed
	err = c.print(report.Expansion(func(yield func(string) bool) engine.Expansion {
		end := expander.Expand(length, c.work, yield)
		if end.Limit != nil {
			status = suite.Undecided
		}
		return end
	}))
	return status, err
}
