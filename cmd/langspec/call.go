package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/report"
	"github.com/langspec/langspec/internal/suite"
)

// A call is one use of a command, with the flags that commands share worked out.
type call struct {
	*cli.Context
	streams
	args     []string
	work     limit.Work
	style    report.Style
	progress *report.Progress
}

// invoke checks the arguments, works out the shared flags, and runs the command.
func (cmd command) invoke(parsed *cli.Context, s streams) (suite.Status, error) {
	c := &call{Context: parsed, streams: s, args: parsed.Args().Slice()}
	switch {
	case len(c.args) < cmd.fewest:
		return 0, fmt.Errorf("an argument is missing; usage: %s", cmd.usage())
	case cmd.most >= 0 && len(c.args) > cmd.most:
		return 0, fmt.Errorf("%q is an argument too many; usage: %s", c.args[cmd.most], cmd.usage())
	}
	release, err := c.setWork()
	if err != nil {
		return 0, err
	}
	defer release()
	if err := c.checkOutput(); err != nil {
		return 0, err
	}
	c.setStyle()
	if isTerminal(s.err) {
		c.progress = report.NewProgress(s.err, cmd.name)
		defer c.progress.Stop()
	}
	return cmd.run(c)
}

// setWork reads --max-steps and --timeout. The function that it returns stops the clock.
func (c *call) setWork() (release func(), err error) {
	c.work.Steps = c.Int64("max-steps")
	if !c.IsSet("timeout") {
		return func() {}, nil
	}
	timeout, err := parseTime("timeout", c.String("timeout"))
	if err != nil {
		return nil, err
	}
	c.work.Context, release = context.WithTimeout(context.Background(), timeout)
	return release, nil
}

// catchInterrupts makes an interrupt end the work as a time limit does, and not
// the process. So does the function that it returns.
func (c *call) catchInterrupts() context.CancelFunc {
	if c.work.Context == nil {
		c.work.Context = context.Background()
	}
	ctx, stop := signal.NotifyContext(c.work.Context, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second interrupt ends the process at once
	c.work.Context = ctx
	return stop
}

// outputFile returns the value of --output, or "" for standard output.
func (c *call) outputFile() string {
	if path := c.String("output"); path != "-" {
		return path
	}
	return ""
}

// checkOutput refuses, before any work is done, a file that the report may not
// replace. Without --format, it takes the format from the file's name.
func (c *call) checkOutput() error {
	path := c.outputFile()
	if path == "" {
		return nil
	}
	if err := report.Files.Check(path); err != nil {
		return fmt.Errorf("--output: %w, or name another file", err)
	}
	if format, ok := report.FormatOf(path); ok && !c.IsSet("format") {
		if err := c.Set("format", string(format)); err != nil {
			return fmt.Errorf("--output %s: %w", path, err)
		}
	}
	return nil
}

func (c *call) setStyle() {
	c.style = report.Style{
		Format:  chosen[report.Format](c.Context, "format"),
		Level:   chosen[diag.Severity](c.Context, "level"),
		Colour:  isTerminal(c.out) && os.Getenv("NO_COLOR") == "",
		Version: c.App.Version,
	}
	if c.Bool("strict") && c.style.Level == diag.Error {
		c.style.Level = diag.Warning // what fails the run is never hidden
	}
}

func isTerminal(stream io.Writer) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}

// print writes a report to standard output. With --output it goes to that
// file, and standard output gets the text form.
func (c *call) print(r report.Report) error {
	c.progress.Stop()
	path := c.outputFile()
	if path == "" {
		return report.Write(c.out, c.style, r)
	}
	readable := c.style
	readable.Format = report.Text
	if err := report.Write(c.out, readable, r); err != nil {
		return err
	}

	// A program may look like anything, even a report.
	if run, ok := r.(interface{ Reads(path string) bool }); ok && run.Reads(path) {
		return fmt.Errorf("--output: %s is a spec or a program of this run, so it is left as it is; name another file", path)
	}
	stored := c.style
	stored.Colour = false
	var content bytes.Buffer
	if err := report.Write(&content, stored, r); err != nil {
		return err
	}
	return report.Files.Write(path, content.Bytes())
}

// warn writes findings beside the report, to standard error.
func (c *call) warn(found diag.List) error {
	c.progress.Stop()
	return report.Write(c.err, report.Style{Level: c.style.Level, Colour: c.style.Colour && isTerminal(c.err)}, report.Diagnostics(found))
}

// refuse reports the errors that keep a spec from being used.
func (c *call) refuse(errors diag.List) (suite.Status, error) {
	if c.style.Format == report.JSON {
		return suite.Failed, c.print(report.Diagnostics(errors))
	}
	return suite.Failed, c.warn(errors)
}

// open loads the one spec of a command, with the errors that keep it from running programs.
func (c *call) open(path string) (*engine.Spec, diag.List, error) {
	s, err := kinds.Open(path)
	if err != nil {
		return nil, nil, err
	}
	return s, s.Errors(c.work), nil
}

// restarted returns a spec with the start symbol that --start names, if it is given.
func (c *call) restarted(s *engine.Spec) (*engine.Spec, error) {
	if !c.IsSet("start") {
		return s, nil
	}
	other, err := s.FromNamed(c.String("start"))
	if err != nil {
		return nil, fmt.Errorf("--start: %w", err)
	}
	return other, nil
}

// openToRead is open for the commands that list a spec and run no program. They
// are how one looks into a W-grammar's dead members, so those do not stop them.
func (c *call) openToRead(path string) (*engine.Spec, diag.List, error) {
	s, problems, err := c.open(path)
	stopsListing := func(d diag.Diagnostic) bool { return d.Code != diag.BlindAlley && d.Code != diag.NoRepresentation }
	if !slices.ContainsFunc(problems, stopsListing) {
		problems = nil
	}
	return s, problems, err
}
