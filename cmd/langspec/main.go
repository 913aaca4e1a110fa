// Langspec makes formal language definitions executable: it checks
// W-grammars, attribute grammars, VDL machines and plain grammars, tests their
// examples against golden files, and compares them side by side.
//
// Run "langspec help" for the commands.
package main

import "os"

func main() {
	tuneCollector()
	os.Exit(execute(os.Args[1:], streams{os.Stdin, os.Stdout, os.Stderr}))
}
