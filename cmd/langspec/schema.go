package main

import (
	"io"

	"github.com/langspec/langspec/internal/schema"
	"github.com/langspec/langspec/internal/suite"
)

func schemaCommand() command {
	return command{
		name:    "schema",
		summary: "print a JSON Schema of spec files, for editors",
		run: func(c *call) (suite.Status, error) {
			_, err := io.WriteString(c.out, schema.JSON)
			return suite.Passed, err
		},
	}
}
