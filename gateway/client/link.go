package client

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"
)

const (
	firstPause, longestPause = 20 * time.Millisecond, 2 * time.Second
	// maxStrikes is how often in a row the venue may hang up on one request. The pauses
	// between them add up to over a second, by when any message rate lets it through.
	maxStrikes = 8
	// electionTime is how long the pauses stay short once a cluster's leader is lost.
	electionTime = 3 * time.Second
)

// errAgain ends a connection after which the same address has more to give.
var errAgain = errors.New("logging in again for another part of the history")

// A link keeps a Client connected. One goroutine runs it and owns its fields.
type link struct {
	client *Client
	config Config

	ready chan struct{} // closed at the first Connected

	at Position // after the last message read
	// leaving is set when the venue has no more of at's session, and finished if all of it was read.
	leaving, finished bool
	// strayAt is when a log-in last went unanswered. It may yet arrive, and supersede its successor.
	strayAt time.Time
	// A listing is gathered message by message, and complete at SessionOpened.
	gathered, complete *listing
}

func (l *link) dialled() bool {
	select {
	case <-l.ready:
		return true
	default:
		return false
	}
}

func (l *link) notify(e Event) { l.client.inbox.put(nil, e, l.at) }

// run returns why the client has ended.
func (l *link) run(ctx context.Context) error {
	var (
		failures []error // one for each address since a log-in was last taken
		suspect  Request
		strikes  int
		lostAt   time.Time
	)
	for address, pause := 0, firstPause; ; {
		before := l.at
		c := connection{link: l, address: l.config.Addresses[address]}
		err := c.run(ctx)
		if ctx.Err() != nil {
			return ErrClosed
		}
		if c.live {
			l.notify(&Disconnected{Err: err})
			lostAt = time.Now()
		}
		if next, ok := errors.AsType[*successor](err); ok {
			address, failures, l.leaving = slices.Index(l.config.Addresses, next.address), nil, l.finished
			continue
		}
		switch {
		case errors.Is(err, ErrSuperseded) && time.Since(l.strayAt) < l.config.Timeout:
		case errors.Is(err, ErrRefused), errors.Is(err, ErrSuperseded), errors.Is(err, errProtocol):
			return err
		case errors.Is(err, errAgain), errors.Is(err, ErrDayEnded):
			continue
		}

		if !c.accepted {
			l.leaving = l.finished // another address may still have the session
			address = (address + 1) % len(l.config.Addresses)
			if failures = append(failures, err); len(failures) < len(l.config.Addresses) {
				continue
			}
			if !l.dialled() {
				return errors.Join(failures...)
			}
		}
		// After a wait of unknown length, only the old session itself can show that no day has been passed over.
		failures, l.leaving, l.finished = nil, false, false

		if oldest := l.client.requests.oldest(); c.live && c.farewell != "" && oldest != 0 {
			if oldest != suspect {
				suspect, strikes, pause = oldest, 0, firstPause
			}
			if strikes++; strikes == maxStrikes {
				return fmt.Errorf("request %d has ended %d connections in a row, and was not taken: %w", oldest, strikes, err)
			}
		} else if l.at != before {
			pause = firstPause
		}
		wait := pause
		if electing := !c.accepted && len(l.config.Addresses) > 1 && time.Since(lostAt) < electionTime; electing {
			wait = 2 * firstPause
		} else {
			pause = min(2*pause, longestPause)
		}
		if !rest(ctx, wait/2+rand.N(wait/2)) {
			return ErrClosed
		}
	}
}
