package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/langspec/langspec/internal/atomicfile"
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

// formatByExtension gives the format of --output where --format does not.
var formatByExtension = map[string]report.Format{".json": report.JSON, ".sarif": report.SARIF, ".xml": report.JUnit, ".html": report.HTML}

func (cmd command) invoke(c *cli.Context, s streams) (suite.Status, error) {
	k := &call{Context: c, streams: s, args: c.Args().Slice(), work: limit.Work{Steps: c.Int64("max-steps")}}
	switch {
	case len(k.args) < cmd.fewest:
		return 0, fmt.Errorf("an argument is missing; usage: %s", cmd.usage())
	case cmd.most >= 0 && len(k.args) > cmd.most:
		return 0, fmt.Errorf("%q is an argument too many; usage: %s", k.args[cmd.most], cmd.usage())
	}
	if c.IsSet("timeout") {
		timeout, err := parseTimeout(c.String("timeout"))
		if err != nil {
			return 0, err
		}
		ctx, cancel := context.WithTimeout(context.Background(), timeout)
		defer cancel()
		k.work.Context = ctx
	}
	if format, ok := formatByExtension[strings.ToLower(filepath.Ext(c.String("output")))]; ok && !c.IsSet("format") {
		if err := c.Set("format", string(format)); err != nil {
			return 0, fmt.Errorf("--output %s: %w", c.String("output"), err)
		}
	}
	k.style = report.Style{
		Format:  chosen[report.Format](c, "format"),
		Level:   chosen[diag.Severity](c, "level"),
		Colour:  isTerminal(s.out) && os.Getenv("NO_COLOR") == "",
		Version: c.App.Version,
	}
	if c.Bool("strict") && k.style.Level == diag.Error {
		k.style.Level = diag.Warning // what fails the run is never hidden
	}
	if isTerminal(s.err) {
		k.progress = report.NewProgress(s.err, cmd.name)
		defer k.progress.Stop()
	}
	return cmd.run(k)
}

func isTerminal(stream io.Writer) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}

// print writes a report to standard output. With --output it goes to that
// file, and standard output gets the text form.
func (c *call) print(r report.Report) error {
	c.progress.Stop()
	path := c.String("output")
	if path == "" || path == "-" {
		return report.Write(c.out, c.style, r)
	}
	readable, stored := c.style, c.style
	readable.Format, stored.Colour = report.Text, false
	if err := report.Write(c.out, readable, r); err != nil {
		return err
	}
	var content bytes.Buffer
	if err := report.Write(&content, stored, r); err != nil {
		return err
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, content.Bytes(), 0o666) // a device or pipe must not be replaced
	}
	return atomicfile.Write(path, content.Bytes())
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

// openToRead is open for the commands that list a spec and run no program. They
// are how one looks into a W-grammar's dead members, so those do not stop them.
func (c *call) openToRead(path string) (*engine.Spec, diag.List, error) {
	s, problems, err := c.open(path)
	if slices.ContainsFunc(problems, func(d diag.Diagnostic) bool { return d.Code != diag.BlindAlley && d.Code != diag.NoRepresentation }) {
		return s, problems, err
	}
	return s, nil, err
}
