package report

import (
	"bytes"
	"encoding/json"

	"github.com/langspec/langspec/internal/diag"
	"github.com/langspec/langspec/internal/engine"
)

// Expansion is the report of expand. It is a function that lists the rules,
// so that each can be printed as soon as it is known.
type Expansion func(yield func(rule string) bool) engine.Expansion

// write prints a rule a line, and then a comment in braces that says whether the list is complete.
func (r Expansion) write(p *printer) {
	if p.Format == JSON {
		r.json(p)
		return
	}
	rules := 0
	end := r(func(rule string) bool {
		rules++
		_, err := p.WriteString(printable(rule) + "\n")
		return err == nil
	})
	p.printf("{%s; ", diag.Count(rules, "rule"))
	switch {
	case end.Complete:
		p.println("complete}")
	case end.Limit != nil:
		p.printf("not complete: %v}\n", end.Limit)
	case end.Finite:
		p.printf("not complete: a larger --length than %d gives the rest}\n", end.Length)
	default:
		p.printf("not complete: there are infinitely many, and these have metanotions of at most %s}\n", diag.Count(end.Length, "mark"))
	}
}

// json writes the object by hand, so that millions of rules need not be held in memory.
func (r Expansion) json(p *printer) {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	quoted := func(text string) []byte {
		buffer.Reset()
		_ = encoder.Encode(text) // a string always encodes
		return bytes.TrimSpace(buffer.Bytes())
	}
	p.WriteString("{\n  \"rules\": [")
	separator := "\n    "
	end := r(func(rule string) bool {
		p.WriteString(separator)
		separator = ",\n    "
		_, err := p.Write(quoted(rule))
		return err == nil
	})
	p.printf("\n  ],\n  \"finite\": %t,\n  \"complete\": %t,\n  \"length\": %d", end.Finite, end.Complete, end.Length)
	if end.Limit != nil {
		p.printf(",\n  \"limit\": %s", quoted(end.Limit.Error()))
	}
	p.println("\n}")
}
