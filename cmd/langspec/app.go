package main

import (
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/suite"
)

type streams struct {
	in       io.Reader
	out, err io.Writer
}

// The exit codes.
const (
	exitOK        = 0
	exitFailed    = 1
	exitUsage     = 2 // or a file that cannot be read or written
	exitUndecided = 3
)

// A command is one subcommand. Its error, if any, is about usage or a file.
type command struct {
	name, arguments, summary string
	fewest, most             int // arguments; most is -1 for any number
	flags                    []cli.Flag
	run                      func(*call) (suite.Status, error)
}

func commands() []command {
	return []command{
		checkCommand(), testCommand(), runCommand(), expandCommand(), showCommand(), generateCommand(), compareCommand(),
		importCommand(), initCommand(), explainCommand(), schemaCommand(), completionCommand(),
	}
}

// execute runs the command line and returns the exit code.
func execute(args []string, s streams) int {
	status := suite.Passed
	usageError := func(c *cli.Context, err error, _ bool) error { return flagError(c.Command, err) }
	app := &cli.App{
		Name:           "langspec",
		HelpName:       "langspec",
		Usage:          "check, test and compare formal language definitions",
		UsageText:      "langspec COMMAND [ARGUMENT...] [FLAG...]",
		Version:        version(),
		Reader:         s.in,
		Writer:         s.out,
		ErrWriter:      s.err,
		OnUsageError:   usageError,
		ExitErrHandler: func(*cli.Context, error) {}, // the library must not exit
		Action:         noCommand,
	}
	for _, cmd := range commands() {
		app.Commands = append(app.Commands, &cli.Command{
			Name:            cmd.name,
			Usage:           cmd.summary,
			UsageText:       cmd.usage(),
			Flags:           cmd.flags,
			HideHelpCommand: true, // a spec may be named "help"
			OnUsageError:    usageError,
			Action: func(c *cli.Context) (err error) {
				status, err = cmd.invoke(c, s)
				return err
			},
		})
	}
	args, err := flagsFirst(args, app.Commands)
	if err == nil {
		err = app.Run(append([]string{app.Name}, args...))
	}
	if err != nil {
		fmt.Fprintln(s.err, "langspec:", err)
		return exitUsage
	}
	return [...]int{suite.Passed: exitOK, suite.Failed: exitFailed, suite.Unreadable: exitUsage, suite.Undecided: exitUndecided}[status]
}

func (cmd command) usage() string {
	return strings.TrimSpace("langspec " + cmd.name + " " + cmd.arguments)
}

func noCommand(c *cli.Context) error {
	var names []string
	for _, cmd := range c.App.Commands {
		names = append(names, cmd.Name)
	}
	if !c.Args().Present() {
		c.App.Writer = c.App.ErrWriter
		return errors.Join(cli.ShowAppHelp(c), errors.New("a command is needed"))
	}
	return unknown("command", c.Args().First(), names)
}

// unknown is the error for a word that is none of the valid choices.
func unknown[S ~string](what, word string, choices []S) error {
	if meant := diag.Nearest(word, choices); meant != "" {
		return fmt.Errorf("there is no %s %q; did you mean %q? The choices are %s", what, word, meant, diag.Join(choices, "and"))
	}
	return fmt.Errorf("there is no %s %q; the choices are %s", what, word, diag.Join(choices, "and"))
}

// flagError rewords what the flag package says of a flag that it does not know.
func flagError(cmd *cli.Command, err error) error {
	name, ok := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !ok {
		return err
	}
	var names []string
	for _, f := range cmd.Flags {
		names = append(names, dashed(f.Names()[0]))
	}
	return fmt.Errorf("%s: %w", cmd.Name, unknown("flag", dashed(name), names))
}

func dashed(flag string) string {
	if len(flag) == 1 {
		return "-" + flag
	}
	return "--" + flag
}

// flagsFirst reorders a command line as "COMMAND FLAG... -- ARGUMENT...", since
// the library takes everything after the first argument for an argument.
func flagsFirst(args []string, known []*cli.Command) ([]string, error) {
	takesValue := map[string]bool{}
	for _, cmd := range known {
		for _, f := range cmd.Flags {
			for _, name := range f.Names() {
				takesValue[name] = f.(cli.DocGenerationFlag).TakesValue()
			}
		}
	}
	var flags, words []string
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			words, i = append(words, args[i+1:]...), len(args)
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			words = append(words, arg)
		case !takesValue[strings.TrimLeft(arg, "-")]:
			flags = append(flags, arg)
		case i+1 == len(args):
			return nil, fmt.Errorf("the flag %s needs a value", arg)
		default:
			flags, i = append(flags, arg, args[i+1]), i+1
		}
	}
	switch {
	case len(words) == 0:
		return flags, nil
	case !slices.ContainsFunc(known, func(cmd *cli.Command) bool { return cmd.Name == words[0] }):
		return words, nil
	case slices.Contains(flags, "--help") || slices.Contains(flags, "-h"):
		words = words[:1]
	}
	return slices.Concat(words[:1], flags, []string{"--"}, words[1:]), nil
}

// version is the one that the Go tool stamps on a build: a tag, or a commit.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "0.0.0-devel"
}
