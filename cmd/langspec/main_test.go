package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// root is the repository, as seen from this package.
const root = "../.."

// TestMain puts this binary on the PATH as langspec.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"langspec": main})
}

// TestScripts runs the scripts in testdata/script. They have one more command:
// "exits N ARGUMENT..." runs langspec, and wants that exit code.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Files: scripts(t),
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				code := 0
				if exit := (*exec.ExitError)(nil); errors.As(ts.Exec("langspec", args[1:]...), &exit) {
					code = exit.ExitCode()
				}
				if strconv.Itoa(code) != args[0] {
					ts.Fatalf("exit code %d, want %s", code, args[0])
				}
			},
		},
	})
}

// scripts lists the scripts to run. Each of their lines starts a process, so -short takes only a few.
func scripts(t *testing.T) []string {
	folder := filepath.Join("testdata", "script")
	if testing.Short() {
		return []string{filepath.Join(folder, "coverage.txtar"), filepath.Join(folder, "golden.txtar")}
	}
	paths, err := filepath.Glob(filepath.Join(folder, "*.txtar"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no script in %s: %v", folder, err)
	}
	return paths
}

// langspec runs the command in this process.
func langspec(args ...string) (output string, code int) {
	var out bytes.Buffer
	code = execute(args, streams{strings.NewReader(""), &out, &out})
	return out.String(), code
}

func writeFile(t *testing.T, path, content string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
		t.Fatal(err)
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// copyLibrary copies the bundled specs and their golden files into a scratch folder.
func copyLibrary(t *testing.T) string {
	t.Helper()
	scratch := t.TempDir()
	for _, folder := range []string{"specs", "golden"} {
		if err := os.CopyFS(filepath.Join(scratch, folder), os.DirFS(filepath.Join(root, folder))); err != nil {
			t.Fatal(err)
		}
	}
	return scratch
}
