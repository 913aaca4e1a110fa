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

var exitCodes = map[suite.Status]int{
	suite.Passed: exitOK, suite.Failed: exitFailed, suite.Unreadable: exitUsage, suite.Undecided: exitUndecided,
}

// A command is one subcommand. Its error, if any, is about usage or a file.
type command struct {
	name, arguments, summary string
	fewest, most             int // arguments; most is -1 for any number
	flags                    []cli.Flag
	run                      func(*call) (suite.Status, error)
}

func commands() []command {
	return []command{
		checkCommand(), testCommand(), runCommand(), expandCommand(), showCommand(), generateCommand(), compareCommand(), mutateCommand(),
		importCommand(), initCommand(), explainCommand(), schemaCommand(), completionCommand(),
	}
}

// execute runs the command line and returns the exit code.
func execute(args []string, s streams) int {
	var status suite.Status
	app := newApp(s, &status)
	args, err := flagsFirst(args, app.Commands)
	if err == nil {
		err = app.Run(append([]string{app.Name}, args...))
	}
	if err != nil {
		fmt.Fprintln(s.err, "langspec:", err)
		return exitUsage
	}
	return exitCodes[status]
}

// newApp describes the commands to the library. The one that runs sets the status.
func newApp(s streams, status *suite.Status) *cli.App {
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
				*status, err = cmd.invoke(c, s)
				return err
			},
		})
	}
	return app
}

func (cmd command) usage() string {
	return strings.TrimSpace("langspec " + cmd.name + " " + cmd.arguments)
}

// noCommand is the action for a command line that names no known command.
func noCommand(c *cli.Context) error {
	var names []string
	for _, cmd := range c.App.Commands {
		names = append(names, cmd.Name)
	}
	if !c.Args().Present() {
		c.App.Writer = c.App.ErrWriter
		return errors.Join(cli.ShowAppHelp(c), errors.New("a command is needed"))
	}
	return diag.NoSuch("command", c.Args().First(), names)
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
	return fmt.Errorf("%s: %w", cmd.Name, diag.NoSuch("flag", dashed(name), names))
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
	line, err := splitLine(args, known)
	if err != nil {
		return nil, err
	}
	if len(line.words) == 0 {
		return line.flags, nil
	}
	name, arguments := line.words[0], line.words[1:]
	if !slices.ContainsFunc(known, func(cmd *cli.Command) bool { return cmd.Name == name }) {
		return line.words, nil // "help", or a mistake that the flags would only obscure
	}
	if line.wantsHelp {
		arguments = nil // the library would take the first for a topic
	}
	return slices.Concat([]string{name}, line.flags, []string{"--"}, arguments), nil
}

// A commandLine is the flags, each followed by its value, apart from the other words.
type commandLine struct {
	flags, words []string
	wantsHelp    bool // -h or --help is there as a flag, and not as the value of one
}

// splitLine sorts the words of a command line. The command may come after its
// flags, so a flag takes a value if it does so in any command.
func splitLine(args []string, known []*cli.Command) (line commandLine, err error) {
	takesValue := map[string]bool{}
	for _, cmd := range known {
		for _, f := range cmd.Flags {
			for _, name := range f.Names() {
				takesValue[name] = f.(cli.DocGenerationFlag).TakesValue()
			}
		}
	}
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		name := strings.TrimLeft(arg, "-")
		switch {
		case arg == "--":
			line.words = append(line.words, args...)
			return line, nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			line.words = append(line.words, arg)
		case !takesValue[name]:
			line.flags = append(line.flags, arg)
			line.wantsHelp = line.wantsHelp || name == "h" || name == "help"
		case len(args) == 0:
			return line, fmt.Errorf("the flag %s needs a value", arg)
		default:
			line.flags = append(line.flags, arg, args[0])
			args = args[1:]
		}
	}
	return line, nil
}

// version is the one that the Go tool stamps on a build: a tag, or a commit.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "0.0.0-devel"
}
