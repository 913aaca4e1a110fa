package attrgram_test

import (
	"context"
	"fmt"
	"log"

	"github.com/langspec/langspec/attrgram"
)

func ExampleLoad() {
	ctx := context.Background()
	spec, err := attrgram.Load("../specs/starters/attribute-grammar.yaml")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("s-attributed:", spec.Check(ctx).Properties["s-attributed"])
	for _, program := range []string{"2 * (3 + 4)", "1 + 256"} {
		outcome, err := spec.Run(ctx, program)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(program+":", outcome.Verdict, outcome.Results)
	}
	// Output:
	// s-attributed: true
	// 2 * (3 + 4): accept [14]
	// 1 + 256: reject []
}
