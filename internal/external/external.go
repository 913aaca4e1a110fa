// Package external runs a command as an implementation of a language, so that
// it can take part in a comparison like a spec.
//
// The command comes from the command line alone. Nothing that reads a spec may
// import this package: testing a stranger's spec must not run the stranger's code.
package external

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/langspec/langspec/internal/compare"
	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
	"github.com/langspec/langspec/internal/limit"
	"github.com/langspec/langspec/internal/owned"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/value"
)

const (
	// DefaultTimeout is the time that one run may take.
	DefaultTimeout = 5 * time.Second
	// placeholder stands, in a word of the command, for the file with the program.
	placeholder = "{}"
	// fileName is the name of that file, before its suffix.
	fileName = "program"
	// longestComplaint bounds what a message quotes of standard error.
	longestComplaint = 200
)

// Options says how a command is run, and how its answers are read.
type Options struct {
	Suffix     string        // of the program's file, such as ".lox"
	ErrorExits []int         // the exit codes that mean error, not reject
	Timeout    time.Duration // of one run; 0 for DefaultTimeout
	Output     bool          // standard output is kept as the result
	// Broken is told when a run cannot be started, from any goroutine. That run is unknown.
	Broken func(error)
}

// Command is a [compare.Implementation] that starts a process for each program.
type Command struct {
	Options
	line  string
	words []string
}

// New reads a command line, and checks that its first word names something that can be run.
func New(line string, opts Options) (*Command, error) {
	words, err := splitWords(line)
	switch {
	case err != nil:
		return nil, err
	case len(words) == 0:
		return nil, errors.New("the command is empty")
	case strings.Contains(words[0], placeholder):
		return nil, fmt.Errorf("the first word must name a command, as in 'lox %s'", placeholder)
	}
	if _, err := exec.LookPath(words[0]); err != nil {
		return nil, cannotStart(words[0], err)
	}
	if opts.Timeout == 0 {
		opts.Timeout = DefaultTimeout
	}
	return &Command{Options: opts, line: line, words: words}, nil
}

// cannotStart words an error of package exec, with its likely cause.
func cannotStart(name string, err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	_, statErr := os.Stat(name)
	exists := statErr == nil
	hint := ""
	switch {
	case strings.Contains(name, "=") && !exists:
		hint = "; no shell is used, so set a variable with env " + name
	case errors.Is(err, exec.ErrNotFound) && exists:
		hint = "; for the file in this folder, write ./" + name
	case errors.Is(err, os.ErrNotExist) && exists:
		hint = "; the file is there, so its interpreter may be missing"
	}
	return fmt.Errorf("%s cannot be started: %v%s", name, err, hint)
}

// Name returns the command line as it was written.
func (c *Command) Name() string { return c.line }

// ReadsFile reports whether the program is handed over in a file, and not as standard input.
func (c *Command) ReadsFile() bool {
	return slices.ContainsFunc(c.words, func(word string) bool { return strings.Contains(word, placeholder) })
}

// Run gives a program the verdict that the command's exit code stands for.
func (c *Command) Run(program string, work limit.Work) engine.Outcome {
	if stopped := work.Stopped(); stopped != nil {
		return outcome(spec.Unknown, diag.Limit, stopped.Message)
	}
	ctx := work.Context
	if ctx == nil {
		ctx = context.Background()
	}
	end, err := c.runOn(ctx, program)
	switch {
	case err != nil:
		if c.Broken != nil {
			c.Broken(err)
		}
		return outcome(spec.Unknown, diag.FileAccess, err.Error())
	case work.Stopped() != nil:
		return outcome(spec.Unknown, diag.Limit, work.Stopped().Message)
	}
	return c.judge(end)
}

// runOn writes the program to a folder of its own, and runs the command on it.
// Even as standard input it is a file, so a command need not read all of it.
func (c *Command) runOn(ctx context.Context, program string) (ending, error) {
	folder, remove, err := owned.Scratch()
	if err != nil {
		return ending{}, fmt.Errorf("no temporary file can be made for a program: %w", err)
	}
	defer remove() // with whatever the command has put beside the program
	path := filepath.Join(folder, fileName+c.Suffix)
	if err := owned.Create(path, []byte(program)); err != nil {
		return ending{}, fmt.Errorf("no temporary file can be made for a program: %w", err)
	}

	cmd := exec.Command(c.words[0])
	for _, word := range c.words[1:] {
		cmd.Args = append(cmd.Args, strings.ReplaceAll(word, placeholder, path))
	}
	if !c.ReadsFile() {
		input, err := os.Open(path)
		if err != nil {
			return ending{}, err
		}
		defer input.Close()
		cmd.Stdin = input
	}
	end, err := runProcess(ctx, cmd, c.Timeout, c.Output)
	if err != nil {
		return ending{}, cannotStart(c.words[0], err)
	}

	// The folder has another name each time, and a report should not.
	withoutFolder := strings.NewReplacer(folder+string(filepath.Separator), "")
	end.stdout = withoutFolder.Replace(end.stdout)
	end.stderr = withoutFolder.Replace(end.stderr)
	return end, nil
}

// judge reads a verdict from the way in which a process ended.
func (c *Command) judge(end ending) engine.Outcome {
	switch {
	case end.overflowed:
		return outcome(spec.Unknown, diag.Limit, limit.Reached("the output of a run", mostOutput, "bytes").Message)
	case end.timedOut:
		return outcome(spec.Unknown, diag.Limit, fmt.Sprintf("it was killed after %v; raise the limit with --run-timeout", c.Timeout))
	case end.crash != "":
		return outcome(compare.Crashed, diag.Fault, end.crash+complaint(end.stderr))
	}
	why := fmt.Sprintf("exit code %d%s", end.code, complaint(end.stderr))
	output := value.Str(strings.ToValidUTF8(withLF(end.stdout), "\uFFFD"))
	switch {
	case end.code == 0 && c.Output:
		return engine.Outcome{Verdict: spec.Accept, Results: []value.Value{output}}
	case end.code == 0:
		return engine.Outcome{Verdict: spec.Accept}
	case !slices.Contains(c.ErrorExits, end.code):
		return outcome(spec.Reject, diag.FailedCondition, why)
	}
	failed := outcome(spec.Error, diag.Fault, why)
	if c.Output {
		failed.Partial = &output
	}
	return failed
}

func outcome(verdict spec.Verdict, code diag.Code, message string) engine.Outcome {
	o := engine.Outcome{Verdict: verdict}
	o.Diagnostics.Errorf(diag.Pos{}, code, "%s", message)
	return o
}

// complaint returns the first line of standard error, to be added to a message.
func complaint(stderr string) string {
	first, _, _ := strings.Cut(strings.TrimSpace(stderr), "\n")
	if first == "" {
		return ""
	}
	return ": " + diag.Truncate(strings.ToValidUTF8(strings.TrimSpace(first), "\uFFFD"), longestComplaint)
}

// SameMeaning reports whether the command has the other side's verdict, and one
// of its outputs: of a machine with several results, any is right. A side that
// fails without a partial result has no say on what was printed before the failure.
func (c *Command) SameMeaning(own, other engine.Outcome) bool {
	if own.Verdict != other.Verdict {
		return false
	}
	if other.Verdict == spec.Error && other.Partial == nil {
		return true
	}
	printed := own.Outputs()[0]
	return slices.ContainsFunc(other.Outputs(), func(output string) bool { return engine.SameOutput(printed, output) })
}
