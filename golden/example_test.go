package golden_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/langspec/langspec/golden"
)

func Example() {
	project, err := os.MkdirTemp("", "project")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(project)

	path := filepath.Join(golden.Folder(filepath.Join(project, "specs", "sums.yaml")), "one.golden")
	if _, err := golden.Update(path, "verdict: accept\nresult: 3\n"); err != nil {
		log.Fatal(err)
	}
	diff, err := golden.Compare(path, "verdict: accept\nresult: 4\n")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(strings.ReplaceAll(diff, filepath.ToSlash(project), "project"))
	// Output:
	// --- project/golden/sums/one.golden
	// +++ actual
	// @@ -1,2 +1,2 @@
	//  verdict: accept
	// -result: 3
	// +result: 4
}
