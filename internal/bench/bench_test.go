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
//
// If LANGSPEC_RELEASE names an earlier langspec that can do the task, the two
// take turns, and "of-release" is the ratio of their wall times. A shared machine
// drifts by more than a tenth within minutes, so runs that are apart cannot be compared.
func measure(b *testing.B, want string, command ...string) {
	b.Helper()
	release := ""
	if filepath.Dir(command[0]) == scratch {
		release = os.Getenv("LANGSPEC_RELEASE")
	}
	var cpu, releaseWall time.Duration
	var peak float64
	for b.Loop() {
		state, err := execute(want, command[0], command[1:])
		if err != nil {
			b.Fatal(err)
		}
		cpu += state.UserTime() + state.SystemTime()
		peak = max(peak, residentBytes(state))
		if release == "" {
			continue
		}
		b.StopTimer()
		start := time.Now()
		if _, err := execute(want, release, command[1:]); err != nil {
			release = ""
		}
		releaseWall += time.Since(start)
		b.StartTimer()
	}
	b.ReportMetric(cpu.Seconds()*1000/float64(b.N), "cpu-ms/op")
	b.ReportMetric(peak/1e6, "peak-MB")
	if release != "" {
		b.ReportMetric(b.Elapsed().Seconds()/releaseWall.Seconds(), "of-release")
	}
}

// execute runs a command, and fails unless its output holds the wanted text.
func execute(want, name string, args []string) (*os.ProcessState, error) {
	var out bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Stdout = &out
	cmd.Stderr = &out
	err := cmd.Run()
	if cmd.ProcessState == nil || !strings.Contains(out.String(), want) {
		return nil, fmt.Errorf("%s: %v; the output lacks %q:\n%.2000s", cmd, err, want, out.String())
	}
	return cmd.ProcessState, nil
}

// residentBytes returns the peak memory of a process that has ended.
func residentBytes(state *os.ProcessState) float64 {
	resident := float64(state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" {
		resident *= 1024 // other systems count kilobytes
	}
	return resident
}
