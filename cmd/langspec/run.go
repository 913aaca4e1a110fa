package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/suite"
)

func runCommand() command {
	return command{
		name: "run", arguments: "SPEC [FILE | -]", fewest: 1, most: 2,
		summary: "give one program its verdict and result",
		flags: workFlags(
			&cli.StringFlag{Name: "e", Usage: "run this `TEXT`"},
			&cli.StringFlag{Name: "example", Usage: "run the spec's example of this `NAME`"},
			boolFlag("tree", "show the derivation tree"),
			boolFlag("proofs", "show the tree of a W-grammar with the proofs of its predicates"),
			boolFlag("trace", "show each step"),
			choiceFlag("schedule", "which `RUNS` of a VDL machine to follow", "all", "all", "first"),
			formatFlag(report.SVG, report.DOT), levelFlag()),
		run: runProgram,
	}
}

func runProgram(c *call) (suite.Status, error) {
	if hasText, hasExample := c.IsSet("e"), c.IsSet("example"); hasText && hasExample || (hasText || hasExample) && len(c.args) > 1 {
		return 0, errors.New("give the program in one way only: as a file, with -e, or with --example")
	}
	s, problems, err := c.open(c.args[0])
	switch {
	case err != nil:
		return 0, err
	case len(problems) > 0 && c.isPicture():
		return c.refuse(problems)
	case len(problems) > 0:
		return suite.Failed, c.print(report.Run{Outcome: engine.Outcome{Verdict: spec.Error, Diagnostics: problems}, BadSpec: true})
	case c.style.Format == report.DOT && s.File.Kind != spec.VDL:
		return 0, errors.New("--format dot draws the states of a VDL machine; for a tree, use --format svg")
	}
	outcome, err := c.outcome(s, engine.RunOptions{
		Work:        c.work,
		Tree:        c.Bool("tree") || c.Bool("proofs") || c.style.Format == report.SVG,
		Proofs:      c.Bool("proofs"),
		Trace:       c.Bool("trace"),
		States:      c.style.Format == report.DOT,
		OneSchedule: chosen[string](c.Context, "schedule") == "first",
	})
	if err != nil {
		return 0, err
	}
	status := suite.StatusOfRun(outcome)
	if c.isPicture() {
		if err := c.warn(outcome.Diagnostics); err != nil {
			return 0, err
		}
		if c.style.Format == report.SVG && outcome.Tree == nil || c.style.Format == report.DOT && outcome.States == nil {
			_, err := fmt.Fprintf(c.err, "%s, with nothing to draw\n", outcome.Verdict)
			return status, err
		}
	}
	return status, c.print(report.Run{Outcome: outcome})
}

// isPicture reports whether standard output has no room for diagnostics.
func (c *call) isPicture() bool { return c.style.Format == report.SVG || c.style.Format == report.DOT }

// outcome runs the program that the command line gives, or else standard input.
func (c *call) outcome(s *engine.Spec, opts engine.RunOptions) (engine.Outcome, error) {
	var problems diag.List
	var source *diag.Source
	var err error
	switch {
	case c.IsSet("example"):
		var names []string
		for _, e := range s.File.Examples {
			if e.Name == c.String("example") {
				return s.RunExample(e, opts)
			}
			names = append(names, e.Name)
		}
		if len(names) == 0 {
			return engine.Outcome{}, fmt.Errorf("%s has no examples", s.Path)
		}
		return engine.Outcome{}, unknown("example", c.String("example"), names)
	case c.IsSet("e"):
		source = spec.FromString("<text>", c.String("e"), &problems)
	case len(c.args) > 1 && c.args[1] != "-":
		return s.RunExample(spec.Example{File: c.args[1]}, opts)
	default:
		if w, ok := c.in.(io.Writer); ok && isTerminal(w) {
			c.progress.Stop()
			fmt.Fprintln(c.err, "reading the program from the terminal; end it with Ctrl-D")
		}
		source, err = s.LineEnds().Read("<stdin>", c.in, &problems)
	}
	if source == nil {
		return engine.Unread(problems), err
	}
	return s.Run(engine.Program{Text: source.Text()}, opts), nil
}
