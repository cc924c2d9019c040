package binary

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"

	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/soup"
	"github.com/outcry/outcry/tuning"
)

var (
	errLogout  = errors.New("logged out")
	errDropped = errors.New("the connection dropped")
	errDayOver = errors.New("the day has ended")
)

const (
	// burstBytes of commands from one read suggest that more are on their way.
	burstBytes = 16 << 10
	// maxSubmittedBytes bounds one session's share of a commit, and so how long it can keep another waiting.
	maxSubmittedBytes = 512 << 10
)

// A session is one logged-in connection. Its own goroutine reads requests, runs
// them and, if the socket has room, writes the replies, so that an order wakes no
// other goroutine. A second writes whatever is left, and a third keeps time.
type session struct {
	*Server
	conn  net.Conn
	in    *soup.Reader
	out   *outbox
	party msg.Party
	meter *gate.Meter
	// trading is false for yesterday's session, which can only be read to its end.
	trading   bool
	commands  msg.Commands
	ticket    sequencer.Ticket // of the latest commands
	submitted int              // bytes since the last settle
	polled    [1]unix.PollFd
	poll      func(fd uintptr)
	heardAt   atomic.Int64 // tuning.Nanos

	ended context.Context
	cut   context.CancelCauseFunc // the first cause stands
}

// run returns why the session ended. It calls leave as soon as the venue knows.
func (c *session) run(leave func()) error {
	c.heardAt.Store(int64(tuning.Now()))
	c.poll = func(fd uintptr) {
		c.polled[0] = unix.PollFd{Fd: int32(fd), Events: unix.POLLIN}
		_, _ = unix.Poll(c.polled[:], 0) // a failure leaves Revents empty
	}
	if c.trading {
		// A replay may hold the answers to earlier log-ins. The first heartbeat comes as
		// soon as this one's has been sent, which is how a client tells them apart.
		c.commands.OpenSession(c.party)
		if err := cmp.Or(c.submit(tuning.Now()), c.settle()); err != nil {
			c.cut(err)
		} else {
			c.out.beat.Store(true)
		}
	}
	var helpers sync.WaitGroup
	helpers.Go(func() { c.cut(c.out.pump(c.ended)) })
	helpers.Go(c.watch)

	c.cut(c.read())
	why := context.Cause(c.ended)
	if c.trading && !errors.Is(why, errStopping) {
		c.commands.Reset()
		c.commands.CloseSession(c.party)
		_ = c.Venue.Do(&c.commands) // if the venue has stopped, on_restart decides
	}
	leave()
	helpers.Wait()
	if !errors.Is(why, errLogout) {
		c.out.farewell(why)
	}
	return why
}

// watch applies the limits that no read or write would notice, and interrupts both when the session ends.
func (c *session) watch() {
	limit := c.Gate.HeartbeatTimeout
	clock := time.NewTicker(min(limit/4, heartbeatEvery/4))
	defer clock.Stop()
	for {
		select {
		case <-c.ended.Done():
			_ = c.conn.SetDeadline(time.Unix(1, 0))
			return
		case <-clock.C:
		}
		switch now := tuning.Now(); {
		// Attended is read first, because settle moves heardAt before clearing it.
		case !c.out.cursor.Attended.Load() && time.Duration(int64(now)-c.heardAt.Load()) > limit:
			c.cut(fmt.Errorf("no heartbeat for %v", limit))
		case c.out.cursor.Backlog() > c.Gate.Backlog:
			c.cut(fmt.Errorf("more than %d bytes of replies are waiting to be read", c.Gate.Backlog))
		case c.out.stuck.Load() && c.out.quietFor(now) > limit:
			c.cut(fmt.Errorf("no reply has been read for %v", limit))
		case c.out.quietFor(now) >= heartbeatEvery*3/4:
			c.out.beat.Store(true)
			c.out.cursor.Nudge()
		}
	}
}

// read runs whatever has arrived before it waits for the journal, which is what makes pipelining pay.
func (c *session) read() error {
	for {
		received := tuning.Now()
		more, bad := c.gather()
		burst := len(c.commands.Run) >= burstBytes
		err := c.submit(received)
		if err == nil && (bad != nil || c.submitted >= maxSubmittedBytes || !more && (!burst || !c.hasInput())) {
			err = c.settle()
		}
		if err := cmp.Or(err, bad); err != nil {
			return err
		}
		// What arrives after the end is not run, though it may come before watch interrupts the read.
		if !more && c.ended.Err() == nil && c.in.Fill() != nil || c.ended.Err() != nil {
			return cmp.Or(c.settle(), errDropped)
		}
	}
}

// hasInput reports that a read would not wait. It costs a system call, so it is asked only in a burst.
func (c *session) hasInput() bool {
	return c.out.raw != nil && c.out.raw.Control(c.poll) == nil && c.polled[0].Revents&unix.POLLIN != 0
}

// gather turns buffered packets into commands, and reports whether it stopped for lack of room.
func (c *session) gather() (more bool, _ error) {
	for len(c.commands.Run)+msg.MaxMessageBytes < sequencer.MaxBatchBytes-64 {
		t, payload, err := c.in.Buffered()
		switch {
		case t == 0:
			return false, err
		case t == soup.Unsequenced && !c.trading, t == soup.ClientHeartbeat, t == soup.Debug:
		case t == soup.Logout:
			return false, errLogout
		case t != soup.Unsequenced:
			return false, fmt.Errorf("a client may not send a packet of type %q here", byte(t))
		case !c.meter.Allow():
			return false, fmt.Errorf("over the limit of %d messages a second", c.meter.PerSecond)
		default:
			if err := translate(&c.commands, c.party, payload); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

func (c *session) submit(received tuning.Nanos) (err error) {
	c.heardAt.Store(int64(received))
	if c.commands.Count == 0 {
		return nil
	}
	c.commands.Run.Stamp(msg.Now())
	c.out.cursor.Attended.Store(true)
	c.ticket, err = c.Venue.Submit(&c.commands, received)
	c.submitted += len(c.commands.Run)
	c.commands.Reset()
	return err
}

// settle waits for what has been submitted, and sends the replies.
func (c *session) settle() error {
	if c.submitted == 0 {
		return nil
	}
	err := c.Venue.Await(c.ticket)
	c.submitted = 0
	c.heardAt.Store(int64(tuning.Now())) // time spent on the venue is not the client's silence
	c.out.cursor.Attended.Store(false)
	c.out.offer()
	return err
}

// linger gives the client a moment to read the last packet: closing with its data unread would reset the connection.
func linger(conn net.Conn) {
	if half, ok := conn.(interface{ CloseWrite() error }); ok && half.CloseWrite() == nil {
		_, _ = io.Copy(io.Discard, conn)
	}
}
