package main

import (
	"path/filepath"
	"strings"
	"testing"
)

// TestStoredFilesStillPass stands for the specs and golden files that users
// keep. If it fails, mend the product: these files are never regenerated.
func TestStoredFilesStillPass(t *testing.T) {
	out, code := langspec("test", filepath.Join("testdata", "format-1"))
	if code != exitOK || !strings.HasSuffix(out, "4 specs; 24 examples\n") {
		t.Errorf("exit code %d:\n%s", code, out)
	}
}
