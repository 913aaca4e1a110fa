//go:build unix

package external

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
)

// setOwnGroup makes the process the leader of a group, which its children join.
func setOwnGroup(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

// killTree kills a running process and all that it has started.
func killTree(p *os.Process) {
	killLeftOvers(p)
	_ = p.Kill() // in case it has left its own group
}

// killLeftOvers kills the children of a process that has ended.
func killLeftOvers(p *os.Process) {
	_ = syscall.Kill(-p.Pid, syscall.SIGKILL) // fails if the group is empty, as it mostly is
}

// describeCrash says which signal ended a process, or returns "".
func describeCrash(state *os.ProcessState) string {
	status, ok := state.Sys().(syscall.WaitStatus)
	if !ok || !status.Signaled() {
		return ""
	}
	return fmt.Sprintf("it died of signal %d (%v)", int(status.Signal()), status.Signal())
}

// withLF turns the system's line ends into LF.
func withLF(text string) string { return text }
