// Algol68spec prints the syntax of the ALGOL 68 Revised Report as a langspec spec that runs.
//
// Usage:
//
//	algol68spec FOLDER > algol68.yaml
//
// The folder holds the HTML edition of the Report, report_1.html to
// report_5.html. The rules are read from there, since the Report may be copied
// only as a whole. This command adds what the Report gives in prose or in tables:
// the symbols, in upper stropping, and the standard prelude. It also adds the
// hints and assumptions that the solver needs. See docs/w-hints.md.
package main

import (
	_ "embed"
	"fmt"
	"io/fs"
	"os"
	"strings"
)

//go:embed solver.yaml
var solverKeys string

func main() {
	if len(os.Args) != 2 || strings.HasPrefix(os.Args[1], "-") {
		fmt.Fprintln(os.Stderr, "usage: algol68spec FOLDER > algol68.yaml\n\nFOLDER holds the HTML edition of the ALGOL 68 Revised Report, report_1.html to report_5.html.")
		os.Exit(2)
	}
	text, err := makeSpec(os.DirFS(os.Args[1]))
	if err == nil {
		_, err = os.Stdout.WriteString(text)
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "algol68spec: %s: %v\n", os.Args[1], err)
		os.Exit(2)
	}
}

// makeSpec returns the spec for a folder that holds the Report.
func makeSpec(folder fs.FS) (string, error) {
	rules, err := readReport(folder)
	if err != nil {
		return "", err
	}
	rules, err = adapt(rules, changes)
	if err != nil {
		return "", err
	}
	var b strings.Builder
	b.WriteString(`# Made by algol68spec. The numbered rules are those of the Revised Report on the Algorithmic
# Language ALGOL 68 (van Wijngaarden and others), whose terms of copying apply to them.
langspec: w-grammar
description: ALGOL 68 in upper stropping, by the syntax of the Revised Report, without formats.
start: program
# By 6.6.1.a any strong coercion may come before rowing, but voiding never does, nor uniting where there is a row already.
expect: {missing-instance: 2}
`)
	rules = append(rules, addedRules()...)
	writeRules(&b, "metarules", rules, true)
	writeRules(&b, "hyperrules", rules, false)
	writeSymbols(&b)
	b.WriteString(solverKeys)
	return b.String(), nil
}

// writeRules writes the metarules or the hyper-rules as block text, each with its number as its label.
func writeRules(b *strings.Builder, key string, rules []rule, meta bool) {
	fmt.Fprintf(b, "%s: |\n", key)
	for _, r := range rules {
		if r.isMetarule() != meta {
			continue
		}
		for _, note := range r.notes {
			fmt.Fprintf(b, "  {%s: %s}\n", r.number, note)
		}
		fmt.Fprintf(b, "  %s) %s\n", r.number, strings.ReplaceAll(r.text, "\n", "\n    "))
	}
}
