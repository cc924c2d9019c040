package swapdata

import (
	"cmp"
	"sync"

	"github.com/outcry/outcry/internal/msg"
)

// A Status says how reporting stands on this node.
type Status struct {
	Queued    msg.ReportID `json:"queued"`
	Delivered msg.ReportID `json:"delivered"`
	// Failures counts since the node started. Failing lasts until the next success, and LastError outlasts it.
	Failures    uint64   `json:"failures"`
	Failing     bool     `json:"failing"`
	LastError   string   `json:"last_error,omitempty"`
	LastErrorAt msg.Time `json:"last_error_at,omitzero"`
}

// Status never waits for a file or the repository.
func (q *Queue) Status() Status {
	g := &q.gauge
	g.mu.Lock()
	defer g.mu.Unlock()
	s := g.status
	s.Queued, s.Failing = g.count-min(g.count, s.Delivered), cmp.Or(g.notFilling, g.notSending)
	return s
}

type gauge struct {
	mu                     sync.Mutex
	status                 Status
	count                  msg.ReportID
	notFilling, notSending bool
}

func (g *gauge) filled(count, delivered msg.ReportID) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.count, g.status.Delivered, g.notFilling = count, max(g.status.Delivered, delivered), false
}

func (g *gauge) delivered(through msg.ReportID) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.status.Delivered, g.notSending = max(g.status.Delivered, through), false
}

func (g *gauge) stopped(err error) { g.fail(&g.notFilling, err) }
func (g *gauge) unsent(err error)  { g.fail(&g.notSending, err) }

func (g *gauge) fail(failing *bool, err error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.status.Failures++
	*failing, g.status.LastError, g.status.LastErrorAt = true, err.Error(), msg.Now()
}
