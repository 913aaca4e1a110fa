package external

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"time"
)

const (
	// mostOutput bounds standard output, in bytes. A run that writes more is killed.
	mostOutput = 1 << 20
	// mostErrors is how much of standard error is kept. The rest is read and dropped.
	mostErrors = 4 << 10
	// pipeDelay is how long a pipe is waited for once the run is dead. Only a
	// child that has left the process group can still hold it open.
	pipeDelay = time.Second
)

// ending is how a process ended, and what it wrote.
type ending struct {
	code           int
	crash          string // how it died, if it did not exit
	timedOut       bool
	overflowed     bool // it wrote more than mostOutput
	stdout, stderr string
}

// runProcess runs a command until it exits, its time is up, it has written too
// much or the context ends. Whatever it has started is killed with it. The
// error is for a command that cannot be started.
func runProcess(ctx context.Context, cmd *exec.Cmd, timeout time.Duration, keepOutput bool) (ending, error) {
	ctx, kill := context.WithTimeout(ctx, timeout)
	defer kill()

	// The pipes are not left to package exec, whose Wait would not return while
	// a child in the background holds one open.
	stderr, err := newCapture(mostErrors, func() {})
	if err != nil {
		return ending{}, err
	}
	defer stderr.close()
	cmd.Stderr = stderr.writer
	var stdout *capture
	if keepOutput {
		stdout, err = newCapture(mostOutput, kill)
		if err != nil {
			return ending{}, err
		}
		defer stdout.close()
		cmd.Stdout = stdout.writer
	}

	setOwnGroup(cmd)
	if err := cmd.Start(); err != nil {
		return ending{}, err
	}
	disarm := context.AfterFunc(ctx, func() { killTree(cmd.Process) })
	err = cmd.Wait()
	wasKilled := !disarm()
	killLeftOvers(cmd.Process)
	if cmd.ProcessState == nil {
		return ending{}, err
	}

	end := ending{code: cmd.ProcessState.ExitCode(), crash: describeCrash(cmd.ProcessState)}
	end.timedOut = wasKilled && errors.Is(ctx.Err(), context.DeadlineExceeded)
	end.stderr = stderr.finish().text
	if keepOutput {
		written := stdout.finish()
		end.stdout = written.text
		end.overflowed = written.overflowed
	}
	return end, nil
}

// A capture reads a pipe to its end, and keeps the first bytes.
type capture struct {
	reader, writer *os.File
	done           chan captured
}

type captured struct {
	text       string
	overflowed bool
}

// newCapture starts reading. It calls overflow as soon as more than most bytes have come.
func newCapture(most int, overflow func()) (*capture, error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	c := &capture{reader: reader, writer: writer, done: make(chan captured, 1)}
	go func() {
		// An error is the pipe's being closed, which ends the text too.
		kept, _ := io.ReadAll(io.LimitReader(reader, int64(most)+1))
		c.done <- captured{text: string(kept[:min(len(kept), most)]), overflowed: len(kept) > most}
		if len(kept) > most {
			overflow()
			_, _ = io.Copy(io.Discard, reader) // or the process would block
		}
	}()
	return c, nil
}

// finish returns what was written, once the process is dead.
func (c *capture) finish() captured {
	c.writer.Close()
	giveUp := time.AfterFunc(pipeDelay, func() { c.reader.Close() })
	defer giveUp.Stop()
	return <-c.done
}

func (c *capture) close() {
	c.writer.Close()
	c.reader.Close()
}
