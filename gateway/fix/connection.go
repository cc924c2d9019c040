package fix

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"time"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/tuning"
)

const (
	// readAhead is how many messages may wait to be handled, and so the most that share a commit.
	readAhead  = 64
	checkEvery = 200 * time.Millisecond
	// farewellFor is how long a session that has ended may go on sending what it owes.
	farewellFor = 2 * time.Second
)

var errLogout = errors.New("logged out")

// A connection is one logged-on client. Its own goroutine handles messages, time and
// market data, and is the only one to journal for the session. A second reads the
// socket and a third, the sender, writes it.
type connection struct {
	*Server
	conn     net.Conn
	in       *bufio.Reader
	out      *sender // nil while there is none running
	user     *directory.User
	name     string
	party    msg.Party
	meter    *gate.Meter
	account  msg.AccountID // for requests that name none; 0 if there is no such default
	interval time.Duration // HeartBtInt

	// nextIn stays at a message's own number until it has been handled.
	nextIn          seqNum
	gapEnd          seqNum // the highest number passed over while waiting for a resend
	heardAt, beatAt tuning.Nanos
	probed          bool // a TestRequest is out

	batch
	feeds       map[string][]*feed     // by MDReqID
	statuses    map[string]*statusFeed // by SecurityStatusReqID
	marketReady chan struct{}

	ended context.Context
	cut   context.CancelCauseFunc // the first cause stands
}

func newConnection(s *Server, conn net.Conn, in *bufio.Reader, user *directory.User) *connection {
	c := &connection{
		Server: s, conn: conn, in: in, user: user, name: user.Name.String(),
		party: msg.Party{User: user.User, Channel: msg.ChannelFIX}, meter: s.Gate.Meter(user, msg.ChannelFIX),
		batch: batch{named: map[msg.ClientID]bool{}}, feeds: map[string][]*feed{},
		statuses: map[string]*statusFeed{}, marketReady: make(chan struct{}, 1),
	}
	c.ended, c.cut = context.WithCancelCause(user.Access)
	return c
}

// An arrival is a message, or the error after the last one.
type arrival struct {
	*message
	err error
}

func (c *connection) run(logon *message, leave func()) {
	arrivals, drained := make(chan arrival, readAhead), make(chan struct{})
	go func() {
		defer close(drained)
		c.read(arrivals)
		_, _ = io.Copy(io.Discard, c.in)
	}()
	if c.command.OpenSession(c.party); c.open(logon) {
		c.loop(arrivals)
		c.close()
	}
	leave()
	hangUp(c.conn)
	<-drained
}

func (c *connection) read(arrivals chan<- arrival) {
	for err := error(nil); err == nil && c.ended.Err() == nil; {
		var m *message
		m, err = readMessage(c.in, c.maxMessage())
		select {
		case arrivals <- arrival{m, err}:
		case <-c.ended.Done():
		}
	}
}

func (c *connection) loop(arrivals <-chan arrival) {
	clock := time.NewTicker(checkEvery)
	defer clock.Stop()
	for c.commit() && c.ended.Err() == nil {
		select {
		case <-c.ended.Done():
		case a := <-arrivals:
			c.take(a)
			for n := len(arrivals); n > 0 && c.ended.Err() == nil; n-- {
				c.take(<-arrivals)
			}
		case <-c.marketReady:
			c.publishStatuses()
			c.publish()
		case <-clock.C:
			if c.keepingUp() && len(arrivals) == 0 { // time spent on the venue is not the client's silence
				c.keepTime()
			}
		}
	}
}

func (c *connection) take(a arrival) {
	switch {
	case a.err != nil:
		c.cut(a.err)
	case !c.meter.Allow():
		c.cut(fmt.Errorf("over the limit of %d messages a second", c.meter.PerSecond))
	case c.keepingUp():
		if err := c.sequence(a.message); err != nil {
			c.cut(err)
		}
	}
}

// keepingUp ends the session if the client has left too much unread.
func (c *connection) keepingUp() bool {
	if c.out.backlog() > c.Gate.Backlog {
		c.cut(fmt.Errorf("more than %d bytes of replies are waiting to be read", c.Gate.Backlog))
	}
	return c.ended.Err() == nil
}

func (c *connection) keepTime() {
	now, patience := tuning.Now(), c.interval*6/5
	switch silence := time.Duration(now - c.heardAt); {
	case silence > 2*patience && c.probed:
		c.cut(fmt.Errorf("no message in sequence for %v", 2*patience))
	case silence > patience && !c.probed:
		c.probed, c.beatAt, c.heardAt = true, now, now-tuning.Nanos(patience)
		c.say(typeTestRequest, textBody(tagTestReqID, "TEST"))
	case time.Duration(now-max(c.beatAt, tuning.Nanos(c.out.sentAt.Load())))+checkEvery > c.interval:
		c.beatAt = now
		c.say(typeHeartbeat, nil)
	}
}

// close journals the end of the session. The Logout takes the last number, so the
// cancellations that follow it wait for the next log-on.
func (c *connection) close() {
	for id := range c.feeds {
		c.unsubscribe(id)
	}
	for id := range c.statuses {
		c.endStatus(id)
	}
	why := context.Cause(c.ended)
	if c.out != nil && !errors.Is(why, errDropped) {
		c.say(typeLogout, textBody(tagText, why.Error()))
	}
	if errors.Is(why, errStopping) {
		c.command.Tick(c.party)
	} else {
		c.command.CloseSession(c.party)
	}
	c.noteSession(msg.FIXStepLogoff)
	c.commit() // if the venue has stopped, on_restart decides
	c.stopSender()
}

// stopSender waits until everything numbered is sent. Once the session has ended, it does not wait long.
func (c *connection) stopSender() {
	out := c.out
	if out == nil {
		return
	}
	c.out = nil
	close(out.finish)
	select {
	case <-out.stopped:
		return
	case <-c.ended.Done():
	}
	if !errors.Is(context.Cause(c.ended), errDropped) {
		select {
		case <-out.stopped:
			return
		case <-time.After(farewellFor):
		}
	}
	_ = c.conn.Close()
	<-out.stopped
}
