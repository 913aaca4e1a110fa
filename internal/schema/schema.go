// Package schema holds the JSON Schema of spec files.
//
// Editors give YAML scalars a type before they validate, whereas langspec takes
// them as typed, so wherever it wants text the schema allows any scalar.
package schema

import _ "embed"

// JSON is the schema, in draft 7, which editors support best.
//
//go:embed schema.json
var JSON string
