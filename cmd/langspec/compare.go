package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/langspec/langspec/internal/compare"
	"github.com/langspec/langspec/internal/external"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/suite"
)

func compareCommand() command {
	return command{
		name: "compare", arguments: "SPEC SPEC...", fewest: 1, most: -1,
		summary: "look for the shortest programs on which definitions of one language, or an implementation, disagree",
		flags: ciFlags(
			boolFlag("results", "compare results and errors too"),
			countFlag("count", "try `N` programs beside the examples", 0, "as many as make progress"),
			seedFlag(), startFlag(),
			&cli.GenericFlag{Name: "against", Value: &commandLines{}, Usage: "compare with the implementation that `COMMAND` runs; {} in it is the program's file, which is otherwise standard input"},
			&cli.StringFlag{Name: "suffix", Usage: "end the name of that file with `SUFFIX`, such as .lox"},
			&cli.GenericFlag{Name: "error-exit", Value: &exitCodeList{}, Usage: "take the exit `CODES` of the command, such as 70,71, for error, and not for reject"},
			&cli.StringFlag{Name: "run-timeout", DefaultText: external.DefaultTimeout.String(), Usage: "kill a run of the command after this `TIME`"},
			formatFlag(report.HTML, report.GitHub, report.SARIF, report.JUnit)),
		run: compareSides,
	}
}

// compareSides is the command compare.
func compareSides(c *call) (suite.Status, error) {
	if c.Int64("count") > compare.MaxCount {
		return 0, fmt.Errorf("the limit on --count is %d", compare.MaxCount)
	}
	how := compare.Options{Results: c.Bool("results"), Count: int(c.Int64("count")), Seed: uint64(c.Int64("seed"))}
	how.ExamplesOnly = c.IsSet("count") && how.Count == 0

	// A command that cannot be started ends the comparison, with that error alone.
	var broken error
	var abandon context.CancelFunc
	var once sync.Once
	implementations, err := c.implementations(func(err error) {
		once.Do(func() {
			broken = err
			abandon()
		})
	})
	if err != nil {
		return 0, err
	}
	if len(implementations) > 0 {
		// The runs are in process groups of their own, which an interrupt does not reach.
		abandon = c.catchInterrupts()
		defer abandon()
	}
	how.Implementations = implementations

	opts := c.suiteOptions()
	opts.Restart = c.restarted
	found, err := suite.Compare(c.args, opts, how)
	if err != nil {
		return 0, err
	}
	if broken != nil {
		return 0, fmt.Errorf("--against: %w", broken)
	}
	return found.Status(), errors.Join(c.print(report.Comparison{Comparison: found}), unread(found.Specs))
}

// implementations reads --against, and the flags that go with it.
func (c *call) implementations(broken func(error)) (all []compare.Implementation, err error) {
	lines := *c.Generic("against").(*commandLines)
	for _, flag := range []string{"suffix", "error-exit", "run-timeout"} {
		if c.IsSet(flag) && len(lines) == 0 {
			return nil, fmt.Errorf("--%s is about the command of --against, but there is none", flag)
		}
	}
	opts := external.Options{ErrorExits: *c.Generic("error-exit").(*exitCodeList), Output: c.Bool("results"), Broken: broken}
	opts.Suffix, err = c.suffix()
	if err != nil {
		return nil, err
	}
	if c.IsSet("run-timeout") {
		opts.Timeout, err = parseTime("run-timeout", c.String("run-timeout"))
		if err != nil {
			return nil, err
		}
	}
	for _, line := range lines {
		command, err := external.New(line, opts)
		if err != nil {
			return nil, fmt.Errorf("--against: %w", err)
		}
		all = append(all, command)
	}
	return all, nil
}

// suffix returns the value of --suffix. A bare "lox" means ".lox".
func (c *call) suffix() (string, error) {
	suffix := c.String("suffix")
	if strings.ContainsAny(suffix, `/\`) {
		return "", fmt.Errorf("--suffix must be the end of a file's name, such as .lox, not %q", suffix)
	}
	if suffix != "" && !strings.Contains(suffix, ".") {
		return "." + suffix, nil
	}
	return suffix, nil
}

// commandLines collects the uses of --against. The library's own flag for lists would split a command at a comma.
type commandLines []string

func (l *commandLines) String() string { return "" }

func (l *commandLines) Set(line string) error {
	*l = append(*l, line)
	return nil
}

// exitCodeList is the value of --error-exit.
type exitCodeList []int

func (l *exitCodeList) String() string { return "" }

func (l *exitCodeList) Set(list string) error {
	for word := range strings.SplitSeq(list, ",") {
		code, err := strconv.Atoi(strings.TrimSpace(word))
		if err != nil || code <= 0 {
			return errors.New("write exit codes above 0, with commas between them, as in 70,71")
		}
		if !slices.Contains(*l, code) {
			*l = append(*l, code)
		}
	}
	return nil
}
