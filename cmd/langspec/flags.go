package main

import (
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/report"
)

// choice is the value of a flag that takes one of a few words.
type choice[S ~string] struct {
	what    string
	value   S
	choices []S
}

func (c *choice[S]) String() string { return string(c.value) }

func (c *choice[S]) Set(word string) error {
	if !slices.Contains(c.choices, S(word)) {
		return diag.NoSuch(c.what, word, c.choices)
	}
	c.value = S(word)
	return nil
}

func (c *choice[S]) words() []string { return asStrings(c.choices) }

func asStrings[S ~string](words []S) []string {
	var out []string
	for _, word := range words {
		out = append(out, string(word))
	}
	return out
}

// choiceFlag makes a flag whose default is the given word.
func choiceFlag[S ~string](name, usage string, initial S, choices ...S) cli.Flag {
	return &cli.GenericFlag{Name: name, Usage: usage + ": " + diag.Join(choices, "or"), Value: &choice[S]{name, initial, choices}}
}

// chosen returns the value of a choiceFlag, or the empty word if the command has no such flag.
func chosen[S ~string](c *cli.Context, name string) S {
	if value, ok := c.Generic(name).(*choice[S]); ok {
		return value.value
	}
	return ""
}

// choicesOf returns the words that a choiceFlag takes, or nil for any other flag.
func choicesOf(f cli.Flag) []string {
	if generic, ok := f.(*cli.GenericFlag); ok {
		if value, ok := generic.Value.(interface{ words() []string }); ok {
			return value.words()
		}
	}
	return nil
}

// formatFlag offers text, JSON and the given formats.
func formatFlag(more ...report.Format) cli.Flag {
	return choiceFlag("format", "write the report as `FORMAT`", report.Text, append([]report.Format{report.Text, report.JSON}, more...)...)
}

func levelFlag() cli.Flag {
	return choiceFlag("level", "show only findings of at least this `SEVERITY`", diag.Note, diag.Note, diag.Warning, diag.Error)
}

func outputFlag() cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the chosen format to `FILE`, and text to standard output"}
}

func boolFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// countFlag takes a number that is at least the given one.
func countFlag(name, usage string, least int64, defaultText string) cli.Flag {
	return &cli.Int64Flag{Name: name, Usage: usage, DefaultText: defaultText, Base: 10, Action: func(_ *cli.Context, n int64) error {
		if n < least {
			return fmt.Errorf("--%s must be at least %d", name, least)
		}
		return nil
	}}
}

// workFlags adds the flags of every command that does counted work.
func workFlags(flags ...cli.Flag) []cli.Flag {
	return append(flags,
		countFlag("max-steps", "give up with unknown after `N` steps", 1, "the spec's limits"),
		&cli.StringFlag{Name: "timeout", Usage: "give up with unknown when the command has run for this `TIME`, such as 30s"})
}

// ciFlags adds the flags of the commands that run in CI.
func ciFlags(flags ...cli.Flag) []cli.Flag {
	return workFlags(append(flags, outputFlag(), levelFlag(), boolFlag("strict", "make warnings fail"))...)
}

// parseTime reads the duration that a flag has as its value. A bare number is in seconds.
func parseTime(flag, text string) (time.Duration, error) {
	withUnit := text
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		withUnit += "s"
	}
	d, err := time.ParseDuration(withUnit)
	if err != nil || d <= 0 {
		return 0, fmt.Errorf("--%s must be a time such as 500ms, 30s or 2m, not %q", flag, text)
	}
	return d, nil
}

func lr1Flag() cli.Flag {
	return boolFlag("lr1", "build the canonical LR automaton even where that is costly")
}

func startFlag() cli.Flag {
	return &cli.StringFlag{Name: "start", Usage: "take programs to be phrases of this `SYMBOL`, in place of the spec's own start"}
}

func seedFlag() cli.Flag {
	return &cli.Int64Flag{Name: "seed", Usage: "make the programs from the seed `S`", Base: 10}
}
