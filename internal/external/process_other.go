//go:build !unix

package external

import (
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
)

// This file is for Windows, which has neither process groups that can be killed, nor signals.

func setOwnGroup(*exec.Cmd) {}

// killTree kills a running process and all that it has started.
func killTree(p *os.Process) {
	_ = exec.Command("taskkill", "/t", "/f", "/pid", strconv.Itoa(p.Pid)).Run()
	_ = p.Kill() // in case there is no taskkill
}

// killLeftOvers does nothing: the children of a process that has ended cannot be found from it.
func killLeftOvers(*os.Process) {}

// describeCrash names the unhandled exception that ended a process, or returns "".
// The exit code is then a status of severity "error", such as 0xC0000005 for an access violation.
func describeCrash(state *os.ProcessState) string {
	const facility, systemError = 0xFFFF0000, 0xC0000000
	code := uint32(state.ExitCode())
	if code&facility != systemError {
		return ""
	}
	return fmt.Sprintf("it died of exception %#X", code)
}

// withLF turns the system's line ends into LF.
func withLF(text string) string { return strings.ReplaceAll(text, "\r\n", "\n") }
