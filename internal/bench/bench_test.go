//go:build unix

// Package bench measures the whole command, beside Bison and Maude where they are installed.
package bench

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// root is the repository, as seen from this package.
const root = "../.."

var scratch string // holds the built command

func TestMain(m *testing.M) {
	m.Run()
	if scratch != "" {
		os.RemoveAll(scratch)
	}
}

var build = sync.OnceValues(func() (path string, err error) {
	if scratch, err = os.MkdirTemp("", "langspec-bench"); err != nil {
		return "", err
	}
	path = filepath.Join(scratch, "langspec")
	if out, err := exec.Command("go", "build", "-o", path, root+"/cmd/langspec").CombinedOutput(); err != nil {
		return "", fmt.Errorf("%w\n%s", err, out)
	}
	return path, nil
})

// langspec returns the path of the command, which is built once.
func langspec(b *testing.B) string {
	b.Helper()
	path, err := build()
	if err != nil {
		b.Fatal(err)
	}
	return path
}

// tool returns the path of a yardstick, and skips the benchmark without it.
func tool(b *testing.B, name string) string {
	b.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		b.Skipf("%s is not installed", name)
	}
	return path
}

// outside returns the path that an environment variable gives for an input
// which the repository does not hold, and skips the benchmark without it.
func outside(b *testing.B, variable string) string {
	b.Helper()
	path := os.Getenv(variable)
	if path == "" {
		b.Skipf("%s is not set", variable)
	}
	return path
}

// write makes an input file and returns its path.
func write(b *testing.B, name, content string) string {
	b.Helper()
	path := filepath.Join(b.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		b.Fatal(err)
	}
	return path
}

// measure runs a command for each iteration, checks that its output holds the
// wanted text, and reports processor time and peak memory beside the wall time.
func measure(b *testing.B, want string, command ...string) {
	b.Helper()
	var cpu time.Duration
	var peak float64
	for b.Loop() {
		var out bytes.Buffer
		cmd := exec.Command(command[0], command[1:]...)
		cmd.Stdout, cmd.Stderr = &out, &out
		if err := cmd.Run(); cmd.ProcessState == nil || !strings.Contains(out.String(), want) {
			b.Fatalf("%s: %v; the output lacks %q:\n%.2000s", strings.Join(command, " "), err, want, out.String())
		}
		cpu += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
		resident := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
		if runtime.GOOS != "darwin" {
			resident *= 1024
		}
		peak = max(peak, resident)
	}
	b.ReportMetric(cpu.Seconds()*1000/float64(b.N), "cpu-ms/op")
	b.ReportMetric(peak/1e6, "peak-MB")
}
