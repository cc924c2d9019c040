package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
)

// A progress is a bar on standard error. It appears only on a terminal, and only
// once a run has gone on for long enough to need one.
type progress struct {
	label   string
	total   int64 // -1 if unknown
	inBytes bool
	showAt  time.Time // zero if it is never shown
	bar     *progressbar.ProgressBar
}

func newProgress(label string, total int64, inBytes bool) *progress {
	p := &progress{label: label, total: total, inBytes: inBytes}
	if isTerminal(os.Stderr) {
		p.showAt = time.Now().Add(500 * time.Millisecond)
	}
	return p
}

func (p *progress) set(done int64) {
	if p.bar == nil {
		if p.showAt.IsZero() || time.Now().Before(p.showAt) {
			return
		}
		p.bar = progressbar.NewOptions64(p.total,
			progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetDescription(p.label),
			progressbar.OptionShowBytes(p.inBytes), progressbar.OptionShowCount(),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish(),
			progressbar.OptionSetSpinnerChangeInterval(0))
	}
	_ = p.bar.Set64(done) // a bar that cannot be drawn must not stop the run
}

// Write passes results to standard output. If they go to the terminal too, it wipes the bar first.
func (p *progress) Write(text []byte) (int, error) {
	if p.bar != nil && isTerminal(os.Stdout) {
		_ = p.bar.Clear()
	}
	return os.Stdout.Write(text)
}

func (p *progress) end() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
	p.bar, p.showAt = nil, time.Time{}
}
