package wgrammar_test

import (
	"context"
	"fmt"
	"log"

	"github.com/langspec/langspec/wgrammar"
)

func ExampleLoad() {
	ctx := context.Background()
	spec, err := wgrammar.Load("../specs/starters/w-grammar.yaml")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("finite:", spec.Check(ctx).Properties["finite"])
	for _, program := range []string{"aabbcc", "aabbc"} {
		outcome, err := spec.Run(ctx, program)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(program+":", outcome.Verdict)
	}
	// Output:
	// finite: false
	// aabbcc: accept
	// aabbc: reject
}
