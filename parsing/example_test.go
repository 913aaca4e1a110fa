package parsing_test

import (
	"context"
	"fmt"
	"log"

	"github.com/langspec/langspec/parsing"
)

func ExampleLoad() {
	ctx := context.Background()
	spec, err := parsing.Load("../specs/starters/grammar.yaml")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("lalr1:", spec.Check(ctx).Properties["lalr1"])
	for _, program := range []string{"a + 2 * b", "a +"} {
		outcome, err := spec.Run(ctx, program)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(program+":", outcome.Verdict)
	}
	// Output:
	// lalr1: true
	// a + 2 * b: accept
	// a +: reject
}
