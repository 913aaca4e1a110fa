package vdl_test

import (
	"context"
	"fmt"
	"log"

	"github.com/langspec/langspec/vdl"
)

func ExampleLoad() {
	ctx := context.Background()
	spec, err := vdl.Load("../specs/starters/vdl.yaml")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("findings:", len(spec.Check(ctx).Diagnostics))
	for _, program := range []string{"{s-left: 1, s-right: 2}", "{s-left: 1}"} {
		outcome, err := spec.Run(ctx, program)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(program+":", outcome.Verdict, outcome.Results)
	}
	// Output:
	// findings: 0
	// {s-left: 1, s-right: 2}: accept [3]
	// {s-left: 1}: reject []
}

// A machine's translator is an attribute grammar, but needs no further import.
func ExampleLoad_translator() {
	spec, err := vdl.Load("../specs/vdl/lisp.yaml")
	if err != nil {
		log.Fatal(err)
	}
	outcome, err := spec.Run(context.Background(), "(car '(a b))")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(outcome.Verdict == vdl.Accept, outcome.Results)
	// Output: true ["a"]
}
