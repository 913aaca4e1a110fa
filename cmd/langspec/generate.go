package main

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/langspec/langspec/internal/conformance"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/generate"
	"github.com/langspec/langspec/internal/owned"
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
			&cli.StringFlag{Name: "out", Usage: "write a conformance suite to `FOLDER`: programs of every verdict, each with its verdict and output"},
			&cli.StringFlag{Name: "suffix", DefaultText: conformance.DefaultSuffix, Usage: "end the names of those programs with `SUFFIX`"},
			formatFlag(), levelFlag()),
		run: generatePrograms,
	}
}

// generatePrograms is the command generate.
func generatePrograms(c *call) (suite.Status, error) {
	if c.Int64("count") > generate.MaxCount {
		return 0, fmt.Errorf("the limit on --count is %d", generate.MaxCount)
	}
	suffix, err := c.suiteSuffix()
	if err != nil {
		return 0, err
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
	find := generate.Programs
	if c.IsSet("out") {
		find = conformance.Find
	}
	result, err := find(s, opts)
	if err != nil {
		return 0, fmt.Errorf("%s: %w", s.Path, err)
	}
	var listing report.Report = report.Programs(result.Programs)
	if c.IsSet("out") {
		listing, err = c.writeSuite(s, result.Programs, suffix)
		if err != nil {
			return 0, err
		}
	}
	status, remarks := shortfalls(s, opts, result)
	if err := c.print(listing); err != nil {
		return 0, err
	}
	return status, c.warn(remarks)
}

// suiteSuffix checks --out, and returns the end of the names of its programs.
func (c *call) suiteSuffix() (string, error) {
	suffix, err := c.suffix()
	switch {
	case err != nil:
		return "", err
	case c.IsSet("suffix") && !c.IsSet("out"):
		return "", errors.New("--suffix is about the files of --out, but there is none")
	case c.IsSet("out") && c.String("out") == "":
		return "", errors.New("--out needs the name of a folder")
	case strings.HasSuffix(suffix, conformance.VerdictSuffix) || strings.HasSuffix(suffix, conformance.OutputSuffix):
		return "", fmt.Errorf("--suffix %s would give the programs the names of the files beside them", suffix)
	}
	return cmp.Or(suffix, conformance.DefaultSuffix), nil
}

// writeSuite writes the folder of --out. A search that was cut short or found nothing leaves an earlier suite as it is.
func (c *call) writeSuite(s *engine.Spec, programs []string, suffix string) (report.Conformance, error) {
	written := report.Conformance{Folder: c.String("out")}
	tests := conformance.Run(s, programs, c.work)
	if len(tests) == 0 || c.work.Stopped() != nil {
		return written, nil
	}
	if err := owned.WriteFolder(written.Folder, conformance.Files(tests, suffix)); err != nil {
		return written, fmt.Errorf("--out: %w", err)
	}
	written.Tests = tests
	return written, nil
}

// shortfalls says in what the programs that were found are less than was asked for.
func shortfalls(s *engine.Spec, opts generate.Options, result *generate.Result) (status suite.Status, remarks diag.List) {
	switch found := len(result.Programs); {
	case opts.Work.Stopped() != nil:
		status = suite.Undecided
		remarks.Warnf(s.File.Pos, diag.Limit, "the search was cut short: %v", opts.Work.Stopped())
	case found == 0:
		status = suite.Undecided
		remarks.Warnf(s.File.Pos, diag.Limit, "no such program was found among the %d that were tried", result.Tried)
	case found < opts.Count:
		remarks.Notef(s.File.Pos, diag.Limit, "only %d such programs were found among the %d that were tried", found, result.Tried)
	}
	if opts.Count != 0 { // it is the user who left no room for every rule
		return status, remarks
	}
	for _, rule := range result.Unused {
		if rule.Idle {
			continue // a standard has rules for other start rules, and check reports those
		}
		if rule.Kind == engine.Condition {
			remarks.Notef(rule.Pos, diag.NotCovered, "no program was found that makes this condition false")
		} else {
			remarks.Notef(rule.Pos, diag.NotCovered, "no accepted program was found that uses this %s", rule.Kind)
		}
	}
	return status, remarks
}
