package client

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/outcry/outcry/internal/soup"
)

// A leader that is frozen or cut off closes no connection. Leaving one that is only
// slow would cancel the session's orders, so silence alone is no reason to go. It is
// a reason to ask the other nodes, which answer only once they have been elected.

const (
	// owedSilence is how long a node may owe an answer before the others are asked.
	owedSilence = 250 * time.Millisecond
	// idleSilence is the same for a heartbeat, which is due every second.
	idleSilence = 1250 * time.Millisecond
	// noSession names no day, so a log-in to it is rejected and disturbs nothing.
	noSession = "NONE"
)

// A lookout is what a connection shows of its progress to the goroutines that ask other nodes.
type lookout struct {
	reads atomic.Uint64
	busy  atomic.Bool // the reader is waiting for Next, not for the venue
}

// A successor ends a connection to a node that it has replaced.
type successor struct{ address string }

func (s *successor) Error() string {
	return "it has fallen silent, and " + s.address + " answers in its place"
}

// lookOut returns a context that a *successor ends.
func (c *connection) lookOut() (replaced context.Context, stop func()) {
	replaced, replace := context.WithCancelCause(context.Background())
	var watching sync.WaitGroup
	for _, address := range c.config.Addresses {
		if address != c.address {
			watching.Go(func() {
				if c.awaitSuccession(replaced, address) {
					replace(&successor{address})
				}
			})
		}
	}
	return replaced, func() { replace(nil); watching.Wait() }
}

// awaitSuccession reports true once address answers during a silence of this connection, or false when ctx ends.
func (c *connection) awaitSuccession(ctx context.Context, address string) bool {
	clock := time.NewTicker(askEvery)
	defer clock.Stop()
	var reads uint64
	for heardAt, owedAt := time.Now(), time.Now(); ; {
		select {
		case <-ctx.Done():
			return false
		case <-clock.C:
		}
		now := time.Now()
		if latest := c.lookout.reads.Load(); latest != reads || c.lookout.busy.Load() {
			reads, heardAt, owedAt = latest, now, now
		} else if reads > 0 && c.client.requests.oldest() == 0 { // before the first read, the log-in's answer is owed
			owedAt = now
		}
		if overdue := now.Sub(owedAt) > owedSilence || now.Sub(heardAt) > idleSilence; overdue && c.leads(ctx, address) && c.lookout.reads.Load() == reads {
			return true
		}
	}
}

// leads reports whether a node answers a log-in. A standby hangs up instead.
func (c *connection) leads(ctx context.Context, address string) bool {
	conn, err := dial(ctx, address, c.config.TLS, c.config.Timeout)
	if err != nil {
		return false
	}
	defer hangUp(conn)
	defer context.AfterFunc(ctx, func() { hangUp(conn) })()
	_ = conn.SetDeadline(time.Now().Add(c.config.Timeout))
	if _, err := conn.Write(soup.Login{User: c.config.Login, Password: c.config.Password, Place: soup.Place{Session: noSession}}.Append(nil)); err != nil {
		return false
	}
	t, _, err := soup.NewReader(conn, soup.MaxLength).Next()
	return err == nil && t == soup.LoginRejected
}
