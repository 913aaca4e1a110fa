package specs_test

import (
	"fmt"
	"strings"

	"github.com/langspec/langspec/specs"
)

func ExampleStarter() {
	text, _ := specs.Starter("vdl")
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, "langspec:") || strings.HasPrefix(line, "description:") {
			fmt.Print(line)
		}
	}
	// Output:
	// langspec: vdl
	// description: Sums whose operands are evaluated in either order.
}
