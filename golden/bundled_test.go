package golden_test

import (
	"testing"

	"github.com/langspec/langspec/golden/goldentest"
)

// TestBundledSpecs is "langspec test specs", and with -update "langspec test --update specs".
func TestBundledSpecs(t *testing.T) {
	t.Chdir("..")
	goldentest.Run(t, "specs")
}
