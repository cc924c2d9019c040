package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"sync"
	"time"

	"github.com/outcry/outcry/internal/soup"
)

const (
	// A heartbeat goes at each tick that follows a quiet one, so no silence passes a second.
	heartbeatTick = 500 * time.Millisecond
	logoutGrace   = time.Second
)

// errProtocol marks what no reconnection can mend, since the venue would replay it.
var errProtocol = errors.New("the peer does not speak Outcry's binary protocol; check the address")

// A connection is one attempt of a link, from dialling to the end of the socket.
type connection struct {
	*link
	address string
	conn    net.Conn
	in      *soup.Reader
	lookout lookout

	accepted bool    // the venue took the log-in
	overlap  bool    // the next message should be the last one already read
	opened   bool    // a SessionOpened has come
	live     bool    // the replay is over
	farewell string  // the venue's reason for hanging up
	taken    Request // the last, as the latest SessionOpened gave it
}

// run returns why the connection ended.
func (c *connection) run(ctx context.Context) error {
	replaced, stopLooking := c.lookOut()
	defer stopLooking()
	dialling, stopDialling := context.WithCancel(ctx)
	defer stopDialling()
	defer context.AfterFunc(replaced, stopDialling)()
	var err error
	if c.conn, err = dial(dialling, c.address, c.config.TLS, c.config.Timeout); err == nil {
		defer context.AfterFunc(replaced, c.hangUp)()
		err = c.converse(ctx)
	}
	if errors.Is(err, net.ErrClosed) || errors.Is(err, context.Canceled) {
		err = cmp.Or(context.Cause(replaced), err)
	}
	return fmt.Errorf("%s at %s: %w", c.config.Login, c.address, err)
}

func (c *connection) hangUp() { hangUp(c.conn) }

func (c *connection) converse(ctx context.Context) error {
	var writer sync.WaitGroup
	over := make(chan struct{})
	defer func() {
		close(over)
		c.hangUp()
		writer.Wait()
		c.client.requests.setLive(false)
	}()
	c.in = soup.NewReader(c.conn, soup.MaxLength)
	if err := c.logIn(ctx); err != nil {
		return err
	}
	defer context.AfterFunc(ctx, func() { time.AfterFunc(logoutGrace, c.hangUp) })()
	writer.Go(func() { c.write(ctx, over) })
	for {
		t, payload, err := c.read(ctx)
		switch {
		case err != nil:
		case t == soup.Sequenced:
			err = c.receive(payload)
		case t == soup.ServerHeartbeat && c.opened && !c.live:
			c.goLive()
		case t == soup.EndOfSession && c.overlap:
			err = c.rewind()
		case t == soup.EndOfSession:
			c.leaving, c.finished, err = true, true, ErrDayEnded
		}
		if err != nil {
			return err
		}
	}
}

func (c *connection) logIn(ctx context.Context) error {
	defer context.AfterFunc(ctx, c.hangUp)()
	wanted := c.wanted()
	if _, err := c.conn.Write(soup.Login{User: c.config.Login, Password: c.config.Password, Place: wanted}.Append(nil)); err != nil {
		return err
	}
	t, payload, err := c.read(ctx)
	switch {
	case err != nil:
		c.strayAt = time.Now()
		return err
	case t == soup.LoginAccepted:
		given, err := soup.ParsePlace(payload)
		if err != nil {
			return fmt.Errorf("%w: %w", errProtocol, err)
		}
		c.accepted = true
		return c.start(wanted, given)
	case t != soup.LoginRejected || len(payload) != 1:
		return fmt.Errorf("the log-in was answered by a packet of type %q; check that this is the binary listener", byte(t))
	case soup.Rejection(payload[0]) != soup.SessionUnavailable:
		return ErrRefused
	case wanted.Session != "":
		c.leaving = true
		return errAgain
	}
	return errors.New("the venue has no session open")
}

// read returns the next packet that is not a debug packet.
func (c *connection) read(ctx context.Context) (soup.Type, []byte, error) {
	for {
		t, payload, err := c.in.Buffered()
		if t == soup.Debug {
			c.farewell = string(payload)
			continue
		}
		if t != 0 || err != nil {
			c.farewell = ""
			return t, payload, err
		}
		if c.dialled() { // until then nobody takes events
			c.lookout.busy.Store(true)
			c.client.inbox.awaitRoom(ctx)
			c.lookout.busy.Store(false)
		}
		_ = c.conn.SetReadDeadline(time.Now().Add(c.config.Timeout))
		err = c.in.Fill()
		switch c.lookout.reads.Add(1); {
		case err == nil:
		case c.farewell == soup.Superseded:
			return 0, nil, ErrSuperseded
		case c.farewell != "":
			return 0, nil, fmt.Errorf("the venue hung up: %s", c.farewell)
		case errors.Is(err, os.ErrDeadlineExceeded):
			return 0, nil, fmt.Errorf("the venue has been silent for %v: %w", c.config.Timeout, os.ErrDeadlineExceeded)
		default:
			return 0, nil, fmt.Errorf("the connection dropped: %w", err)
		}
	}
}

// write sends requests and heartbeats, and the logout once ctx ends. It leaves a
// failure for the reader to meet, after whatever the venue had already sent.
func (c *connection) write(ctx context.Context, over <-chan struct{}) {
	clock := time.NewTicker(heartbeatTick)
	defer clock.Stop()
	var out []byte
	for quiet, leaving := true, false; !leaving; {
		out = out[:0]
		select {
		case <-over:
			return
		case <-ctx.Done():
			out, leaving = soup.Append(c.client.requests.appendDue(out), soup.Logout, nil), true
		case <-c.client.requests.due:
			out = c.client.requests.appendDue(out)
			quiet = quiet && len(out) == 0
		case <-clock.C:
			if quiet {
				out = soup.Append(out, soup.ClientHeartbeat, nil)
			}
			quiet = true
		}
		if len(out) > 0 {
			if _, err := c.conn.Write(out); err != nil {
				return
			}
		}
	}
}
