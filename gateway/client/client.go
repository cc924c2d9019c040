package client

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/outcry/outcry/internal/soup"
)

// Config says where and how to log in. Addresses, Login and Password are required.
type Config struct {
	// Addresses are host:port, one for each node, tried in turn until one takes the log-in.
	// A node that falls silent is left as soon as another answers in its place.
	Addresses []string
	// Login and Password are the user's binary_login and binary_password. A log-in
	// serves one Client at a time.
	Login, Password string
	// TLS, if set, secures the connection.
	TLS *tls.Config
	// From is where the events start. The zero Position skips all history, and
	// Position{Next: 1} is the start of the day.
	From Position
	// MaxUnanswered bounds the requests that await their answer. The default is 4,096.
	MaxUnanswered int
	// Timeout is the silence after which a node counts as gone, even if no other answers.
	// The venue speaks at least once a second. The default is 15 seconds.
	Timeout time.Duration
}

func (c *Config) check() error {
	switch {
	case len(c.Addresses) == 0:
		return errors.New("there is no address; list the venue's binary listener in Addresses")
	case c.Login == "" || len(c.Login) > soup.UserBytes:
		return fmt.Errorf("the log-in %q must have from 1 to %d characters; use the user's binary_login", c.Login, soup.UserBytes)
	case c.Password == "" || len(c.Password) > soup.PasswordBytes:
		return fmt.Errorf("the password must have from 1 to %d characters; use the user's binary_password", soup.PasswordBytes)
	case len(c.From.Session) > soup.SessionBytes:
		return fmt.Errorf("the session %q is longer than %d characters; use one that Position returned", c.From.Session, soup.SessionBytes)
	case c.MaxUnanswered < 0 || c.Timeout < 0:
		return fmt.Errorf("MaxUnanswered is %d and Timeout is %v; neither may be negative", c.MaxUnanswered, c.Timeout)
	}
	return nil
}

// A Position is a place among a user's events. It can be stored as JSON.
type Position struct {
	Session string `json:"session"` // the day, as in 20261221
	Next    uint64 `json:"next"`    // the sequence number of the first message not yet seen
	// Check identifies the message before, to tell whether the venue still has the same history. 0 skips that test.
	Check uint32 `json:"check"`
}

// ErrBusy is a request's error while MaxUnanswered others await their answer. The
// request was not sent: take events with Next, and try again.
var ErrBusy = errors.New("too many requests are unanswered; take events and try again")

// Errors that end a Client, to be found with errors.Is.
var (
	ErrClosed     = errors.New("the client is closed")
	ErrRefused    = errors.New("the venue refused the log-in; check the name, the password and the allowed sources, or wait out a lockout")
	ErrSuperseded = errors.New("another connection has taken over the log-in; give each client a user of its own")
)

// ErrDayEnded is the cause of the Disconnected event at midnight.
var ErrDayEnded = errors.New("the day's session has ended")

// A Client is one user's session with a venue. Next and Position belong to one
// goroutine at a time; the other methods are safe from any.
type Client struct {
	requests *window
	inbox    *inbox
	listing  atomic.Pointer[listing]

	position Position // after the last event that Next returned
	events   decoder

	stop    context.CancelFunc
	stopped chan struct{}
}

// Dial logs in, and returns once the contracts and accounts are known. They follow
// the events since config.From, which are held in memory for Next. Dial fails if no
// address takes the log-in; ctx bounds only the call itself.
func Dial(ctx context.Context, config Config) (*Client, error) {
	if err := config.check(); err != nil {
		return nil, err
	}
	config.Addresses, config.Timeout = slices.Clone(config.Addresses), cmp.Or(config.Timeout, 15*time.Second)
	life, stop := context.WithCancel(context.Background())
	c := &Client{
		requests: newWindow(cmp.Or(config.MaxUnanswered, 4096)), inbox: newInbox(),
		position: config.From, stop: stop, stopped: make(chan struct{}),
	}
	l := &link{client: c, config: config, at: config.From, gathered: newListing(), ready: make(chan struct{})}
	go func() {
		defer close(c.stopped)
		err := l.run(life)
		c.requests.end(err)
		c.inbox.end(err)
	}()
	select {
	case <-l.ready:
		return c, nil
	case <-c.stopped:
		stop()
		return nil, c.inbox.err
	case <-ctx.Done():
		c.Close()
		return nil, fmt.Errorf("logging in to %v: %w", config.Addresses, context.Cause(ctx))
	}
}

// Next waits for the next event, which is valid until the next call: copy the struct
// to keep it. An error other than ctx's is final, and follows every event received.
//
// Keep calling Next. The client reads only a little ahead, and the venue cuts off
// a session that falls far behind.
func (c *Client) Next(ctx context.Context) (Event, error) {
	for {
		item, m, err := c.inbox.take(ctx)
		if err != nil {
			return nil, err
		}
		c.position = item.after
		if item.notice != nil {
			return item.notice, nil
		}
		if e := c.events.decode(m); e != nil {
			return e, nil
		}
	}
}

// Position returns the place after the last event that Next returned. A Client
// dialled from there yields exactly the events that follow.
func (c *Client) Position() Position { return c.position }

// Close sends the requests that are waiting, if connected, and logs out. It waits up to
// a second for the venue, which cancels the session's orders unless the user keeps them.
func (c *Client) Close() {
	c.requests.end(ErrClosed)
	c.stop()
	<-c.stopped
}

// signal leaves a token in a channel of capacity 1, unless there is one.
func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
