package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/kinds"
	"github.com/langspec/langspec/internal/spec"
	"github.com/langspec/langspec/internal/suite"
	"github.com/langspec/langspec/specs"
)

var shells = []string{"bash", "zsh", "fish"}

func completionCommand() command {
	return command{
		name: "completion", arguments: "SHELL", fewest: 1, most: 1,
		summary: "print the completion script for bash, zsh or fish",
		run:     printCompletion,
	}
}

func printCompletion(c *call) (suite.Status, error) {
	script, err := completionScript(c.App, c.args[0])
	if err == nil {
		_, err = io.WriteString(c.out, script)
	}
	return suite.Passed, err
}

func completionScript(app *cli.App, shell string) (string, error) {
	switch shell {
	case "bash":
		return bashCompletion(), nil
	case "zsh":
		return "autoload -U +X bashcompinit && bashcompinit\n" + bashCompletion(), nil
	case "fish":
		script, err := app.ToFishCompletion()
		// The library's script turns off the completion of file names.
		return script + "complete -c langspec -n 'not __fish_langspec_no_subcommand' -F\n", err
	}
	return "", diag.NoSuch("shell", shell, shells)
}

// bashCompletion offers commands, flags and fixed words, and otherwise leaves the shell to offer files.
func bashCompletion() string {
	var names []string
	// Each case matches COMMAND:PREVIOUS-WORD:CURRENT-WORD, and the first that matches wins.
	var cases strings.Builder
	offer := func(pattern string, words []string) {
		fmt.Fprintf(&cases, "    %s) words='%s' ;;\n", pattern, strings.Join(words, " "))
	}
	for _, cmd := range commands() {
		names = append(names, cmd.name)
		flags := []string{"--help"}
		for _, f := range cmd.flags {
			flag := dashed(f.Names()[0])
			flags = append(flags, flag)
			if words := choicesOf(f); words != nil {
				offer(cmd.name+":"+flag+":*", words)
			}
		}
		offer(cmd.name+":*:-*", flags)
	}
	offer("explain:explain:*", allCodes())
	offer("show:show:*", viewNames())
	offer("init:init:*", asStrings(spec.Kinds))
	offer("completion:completion:*", shells)
	return fmt.Sprintf(`_langspec() {
  local current="${COMP_WORDS[COMP_CWORD]}" words=''
  if [ "$COMP_CWORD" -eq 1 ]; then
    words='%s help --help --version'
  else
    case "${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD-1]}:$current" in
%s    esac
  fi
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _langspec langspec
`, strings.Join(names, " "), cases.String())
}

// viewNames lists the views of all kinds, by asking the starter of each.
func viewNames() (names []string) {
	for _, kind := range spec.Kinds {
		text, _ := specs.Starter(string(kind))
		for _, view := range kinds.Parse(diag.NewSource("starter", text)).Definition.Views() {
			names = append(names, view.Name)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}
