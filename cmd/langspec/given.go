package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/langspec/langspec/internal/given"
)

// givenFlag collects the uses of --given. The library's own flag for lists
// would split a value such as [1, 2] at its comma.
type givenFlag struct{ given.Values }

func (g *givenFlag) String() string { return "" }

// Set reads NAME=VALUE.
func (g *givenFlag) Set(assignment string) error {
	name, text, ok := strings.Cut(assignment, "=")
	name = strings.TrimSpace(name)
	if !ok || name == "" {
		return errors.New("write NAME=VALUE")
	}
	return g.Add(name, text)
}

// inGivenFlag says that a mistake, if there is one, lies in --given.
func inGivenFlag(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("--given: %w", err)
}
