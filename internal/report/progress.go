package report

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/langspec/langspec/internal/diag"
)

const (
	progressDelay = time.Second // quicker work shows nothing
	progressEvery = 200 * time.Millisecond
	progressWidth = 70
)

// Progress keeps one line of a terminal up to date. A nil Progress shows nothing.
type Progress struct {
	mu      sync.Mutex
	w       io.Writer
	timer   *time.Timer
	started time.Time
	status  string
	shown   bool
	stopped bool
}

// NewProgress starts the clock for some work.
func NewProgress(w io.Writer, what string) *Progress {
	p := &Progress{w: w, started: time.Now(), status: what}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.timer = time.AfterFunc(progressDelay, p.draw)
	return p
}

// Update says how far the work is.
func (p *Progress) Update(done, total int, what string) {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.status = fmt.Sprintf("[%d/%d] %s", done, total, what)
}

func (p *Progress) draw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.stopped {
		return
	}
	// Wrapping is off meanwhile, or a narrow terminal would get a new line each time.
	fmt.Fprintf(p.w, "\r\x1b[K\x1b[?7l%ds %s\x1b[?7h", int(time.Since(p.started).Seconds()), diag.Truncate(printable(p.status), progressWidth))
	p.shown = true
	p.timer.Reset(progressEvery)
}

// Stop clears the line. It may be called more than once.
func (p *Progress) Stop() {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.shown && !p.stopped {
		fmt.Fprint(p.w, "\r\x1b[K")
	}
	p.stopped = true
	p.timer.Stop()
}
