package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/given"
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
			startFlag(),
			&cli.GenericFlag{Name: "given", Usage: "replace one of the spec's given values, as `NAME=VALUE`; may be repeated", Value: new(givenFlag)},
			boolFlag("tree", "show the derivation tree"),
			boolFlag("proofs", "show the tree of a W-grammar with the proofs of its predicates"),
			boolFlag("trace", "show each step"),
			boolFlag("trace-whole", "as --trace, but do not shorten values"),
			&cli.StringFlag{Name: "trace-only", Usage: "as --trace, for the VDL instructions of these `NAMES`, with commas between them"},
			choiceFlag("schedule", "which `RUNS` of a VDL machine to follow", "all", "all", "first"),
			formatFlag(report.SVG, report.DOT), levelFlag()),
		run: runProgram,
	}
}

// runProgram is the command run.
func runProgram(c *call) (suite.Status, error) {
	ways := 0
	for _, used := range []bool{len(c.args) > 1, c.IsSet("e"), c.IsSet("example")} {
		if used {
			ways++
		}
	}
	if ways > 1 {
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
	traced, err := c.tracedInstructions(s)
	if err != nil {
		return 0, err
	}
	outcome, err := c.outcome(s, engine.RunOptions{
		Work:        c.work,
		Tree:        c.Bool("tree") || c.Bool("proofs") || c.style.Format == report.SVG,
		Proofs:      c.Bool("proofs"),
		Trace:       c.Bool("trace") || c.Bool("trace-whole") || traced != nil,
		TraceWhole:  c.Bool("trace-whole"),
		TraceOnly:   traced,
		States:      c.style.Format == report.DOT,
		OneSchedule: chosen[string](c.Context, "schedule") == "first",
	})
	if err != nil {
		return 0, err
	}
	return suite.StatusOfRun(outcome), c.printOutcome(outcome)
}

// tracedInstructions returns the names that --trace-only gives, or nil.
func (c *call) tracedInstructions(s *engine.Spec) ([]string, error) {
	if !c.IsSet("trace-only") {
		return nil, nil
	}
	machine, isMachine := s.Definition.(engine.Machine)
	if !isMachine {
		return nil, errors.New("--trace-only names instructions, which only a VDL machine has; use --trace")
	}
	var names []string
	for name := range strings.SplitSeq(c.String("trace-only"), ",") {
		name = strings.TrimSpace(name)
		if !slices.Contains(machine.Instructions(), name) {
			return nil, diag.NoSuch("instruction", name, machine.Instructions())
		}
		names = append(names, name)
	}
	return names, nil
}

// printOutcome prints the report. Beside a picture, the diagnostics go to standard error.
func (c *call) printOutcome(outcome engine.Outcome) error {
	if c.isPicture() {
		if err := c.warn(outcome.Diagnostics); err != nil {
			return err
		}
		if c.style.Format == report.SVG && outcome.Tree == nil || c.style.Format == report.DOT && outcome.States == nil {
			_, err := fmt.Fprintf(c.err, "%s, with nothing to draw\n", outcome.Verdict)
			return err
		}
	}
	return c.print(report.Run{Outcome: outcome})
}

// isPicture reports whether standard output has no room for diagnostics.
func (c *call) isPicture() bool { return c.style.Format == report.SVG || c.style.Format == report.DOT }

// outcome runs the program that the command line gives, or else standard input.
func (c *call) outcome(s *engine.Spec, opts engine.RunOptions) (engine.Outcome, error) {
	var example spec.Example
	var err error
	switch {
	case c.IsSet("example"):
		example, err = exampleNamed(s, c.String("example"))
	case len(c.args) > 1 && c.args[1] != "-":
		example.File = c.args[1]
	default:
		var problems diag.List
		source, err := c.programText(s, &problems)
		if source == nil {
			return engine.Unread(problems), err
		}
		example.Input = source.Text()
	}
	if err != nil {
		return engine.Outcome{}, err
	}
	if c.IsSet("start") {
		example.Start = diag.Text{}
		s, err = c.restarted(s)
		if err != nil {
			return engine.Outcome{}, err
		}
	}
	example.Given, err = c.Generic("given").(*givenFlag).Over(example.Given, s.File)
	if err != nil {
		return engine.Outcome{}, inGivenFlag(err)
	}
	outcome, err := s.RunExample(example, opts)
	return outcome, errors.Join(err, inGivenFlag(given.Mistake(outcome)))
}

func exampleNamed(s *engine.Spec, name string) (spec.Example, error) {
	var names []string
	for _, e := range s.File.Examples {
		if e.Name == name {
			return e, nil
		}
		names = append(names, e.Name)
	}
	if len(names) == 0 {
		return spec.Example{}, fmt.Errorf("%s has no examples", s.Path)
	}
	return spec.Example{}, diag.NoSuch("example", name, names)
}

// programText takes the text of -e, or else reads standard input.
func (c *call) programText(s *engine.Spec, problems *diag.List) (*diag.Source, error) {
	if c.IsSet("e") {
		return spec.FromString("<text>", c.String("e"), problems), nil
	}
	if w, ok := c.in.(io.Writer); ok && isTerminal(w) {
		c.progress.Stop()
		fmt.Fprintln(c.err, "reading the program from the terminal; end it with Ctrl-D")
	}
	return s.LineEnds().Read("<stdin>", c.in, problems)
}
