package client

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/outcry/outcry/internal/mold"
	"github.com/outcry/outcry/internal/soup"
)

// SubscriberConfig says where the feed is. Listen is required, and so is at least
// one of Requests and Snapshots.
type SubscriberConfig struct {
	// Listen is an address from the venue's send_to: a multicast group to join, or
	// an address of this host.
	Listen string
	// Interface names the network interface for a group. Empty leaves it to the system.
	Interface string
	// Requests lists the feed_requests of the venue, or of each node of its cluster.
	// All are asked, and the leader answers. With none, every gap takes a snapshot.
	Requests []string
	// Snapshots lists feed_snapshot addresses in the same way. With none, the
	// subscriber joins by requesting the whole day.
	Snapshots []string
	// Login and Password are a user's binary_login and binary_password, for snapshots.
	Login, Password string
	// TLS, if set, is used for snapshots.
	TLS *tls.Config

	// These callbacks, if set, are called in the feed's order, one call at a time, when the
	// books already include the news. They hold up the feed, and may call any method but
	// Wait and Close. What a snapshot skips over is not reported, nor is a block whose
	// contract is no longer listed.
	OnTrade      func(FeedTrade)
	OnRevision   func(FeedRevision)
	OnIndication func(FeedIndication)
	OnNotice     func(FeedNotice)
	// OnState hears of each contract that is listed or changes state, and of all of
	// them at the start of a day and after a snapshot.
	OnState func(FeedContract)

	// Buffer is how many messages are kept while earlier ones are missing. A
	// subscriber further behind takes a snapshot if it can. The default is 262,144.
	Buffer int
	// Retry is the first wait for the answer to a re-request, and doubles up to a
	// second. The default is 20 ms; set it above the round trip to the venue.
	Retry time.Duration
	// Timeout is how long the feed, a repair or a snapshot may stall before it is
	// given up. The default is 5 s; heartbeats come every second.
	Timeout time.Duration
}

func (c *SubscriberConfig) settle() error {
	switch {
	case c.Listen == "":
		return errors.New("the subscriber has no Listen address; give one from the venue's send_to")
	case len(c.Requests) == 0 && len(c.Snapshots) == 0:
		return errors.New("the subscriber could not recover from a lost packet; give it an address in Requests or Snapshots")
	case len(c.Snapshots) > 0 && (c.Login == "" || len(c.Login) > soup.UserBytes || len(c.Password) > soup.PasswordBytes):
		return fmt.Errorf("snapshots need a Login of 1 to %d bytes and a Password of at most %d, not %d and %d",
			soup.UserBytes, soup.PasswordBytes, len(c.Login), len(c.Password))
	case c.Buffer < 0 || c.Retry < 0 || c.Timeout < 0:
		return fmt.Errorf("the subscriber's Buffer %d, Retry %v and Timeout %v cannot be negative; zero takes the default", c.Buffer, c.Retry, c.Timeout)
	}
	for _, address := range c.Snapshots {
		if _, _, err := net.SplitHostPort(address); err != nil {
			return fmt.Errorf("the subscriber's Snapshots: %w", err)
		}
	}
	c.Requests, c.Snapshots = slices.Clone(c.Requests), slices.Clone(c.Snapshots)
	c.Buffer, c.Retry, c.Timeout = cmp.Or(c.Buffer, 1<<18), cmp.Or(c.Retry, 20*time.Millisecond), cmp.Or(c.Timeout, 5*time.Second)
	return nil
}

// FeedStatus says how far a Subscriber has come.
type FeedStatus struct {
	// InSync is true while the feed is heard and the books hold every message known
	// to have been sent. Otherwise they are as of an earlier moment.
	InSync bool
	// Session names the day, as in 20261221. It is empty until one is heard of.
	Session string
	// Next is the number of the first message that the books do not include.
	Next uint64
	// Requests counts re-requests sent, and Snapshots counts snapshots taken into use.
	Requests, Snapshots uint64
	// Trouble is the latest thing to have gone wrong since the subscriber was last in sync, or nil.
	Trouble error
}

// A Subscriber keeps every contract's book, state and prices from the market data feed. It
// repairs gaps, and follows the venue through restarts and failovers and from one day to
// the next. Its methods are safe from any goroutine.
type Subscriber struct {
	config   SubscriberConfig
	live     *net.UDPConn
	requests []*net.UDPConn

	ended   context.Context
	end     context.CancelCauseFunc
	workers sync.WaitGroup

	// turn is held for a whole step, so that news is reported in order. mu is
	// free by the time it is, so that the callbacks can read the books.
	turn    sync.Mutex
	mu      sync.Mutex
	tracker *feedTracker
	changed chan struct{} // closed by the next step; nil while nobody waits
}

// Subscribe opens the sockets and starts following the feed, until Close. The
// venue need not be up yet.
func Subscribe(config SubscriberConfig) (_ *Subscriber, err error) {
	if err := config.settle(); err != nil {
		return nil, err
	}
	s := &Subscriber{config: config}
	if s.live, err = listenToFeed(config.Listen, config.Interface); err != nil {
		return nil, fmt.Errorf("listening to the feed at %s: %w", config.Listen, err)
	}
	for _, address := range config.Requests {
		conn, err := dialFeedRequests(address)
		if err != nil {
			s.closeSockets()
			return nil, fmt.Errorf("the feed's re-request server %s: %w", address, err)
		}
		s.requests = append(s.requests, conn)
	}
	s.ended, s.end = context.WithCancelCause(context.Background())
	s.tracker = newFeedTracker(&s.config, s.request, s.startSnapshot)
	s.workers.Go(func() { s.receive(s.live, s.tracker.hear) })
	for _, conn := range s.requests {
		s.workers.Go(func() { s.receive(conn, s.tracker.repair) })
	}
	s.workers.Go(s.keepTime)
	return s, nil
}

// Addr returns the local address at which the feed is received, with any port 0 filled in.
func (s *Subscriber) Addr() netip.AddrPort { return s.live.LocalAddr().(*net.UDPAddr).AddrPort() }

// Close stops the subscriber. The books stay as they are, and no callback is called again.
func (s *Subscriber) Close() {
	s.end(net.ErrClosed)
	s.workers.Wait()
}

// Status says how far the subscriber has come.
func (s *Subscriber) Status() FeedStatus {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.status()
}

func (s *Subscriber) status() FeedStatus {
	status := s.tracker.status(time.Now())
	if err := context.Cause(s.ended); err != nil {
		status.InSync, status.Trouble = false, err
	}
	return status
}

// Wait returns nil once ready does, asking it now and after every change. ready
// may read the books. The error is ctx's, net.ErrClosed after Close, or whatever
// stopped the subscriber for good: a refused log-in, a certificate that it does
// not trust, or a feed that contradicts itself.
func (s *Subscriber) Wait(ctx context.Context, ready func(FeedStatus) bool) error {
	for {
		s.mu.Lock()
		if s.changed == nil {
			s.changed = make(chan struct{})
		}
		status, changed := s.status(), s.changed
		s.mu.Unlock()
		if ready(status) {
			return nil
		}
		select {
		case <-ctx.Done():
			return errors.Join(ctx.Err(), status.Trouble)
		case <-s.ended.Done():
			return context.Cause(s.ended)
		case <-changed:
		}
	}
}

// step runs one event through the tracker, on the goroutine that received it.
func (s *Subscriber) step(event func(now time.Time)) {
	s.turn.Lock()
	defer s.turn.Unlock()
	if s.ended.Err() != nil {
		return
	}
	s.mu.Lock()
	t, now := s.tracker, time.Now()
	event(now)
	t.proceed(now)
	if t.fatal != nil {
		s.end(t.fatal)
	}
	if s.changed != nil {
		close(s.changed)
		s.changed = nil
	}
	s.mu.Unlock()
	for _, report := range t.news {
		report()
	}
	t.news = t.news[:0]
}

func (s *Subscriber) receive(conn *net.UDPConn, take func(mold.Packet, time.Time)) {
	buffer := make([]byte, 1<<16)
	for {
		n, err := conn.Read(buffer)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		var packet mold.Packet
		if err == nil {
			packet, err = mold.Parse(buffer[:n])
		}
		s.step(func(now time.Time) {
			if err != nil {
				s.tracker.trouble = err
			} else {
				take(packet, now)
			}
		})
	}
}

// keepTime drives retries and time-outs, and closes the sockets at the end.
func (s *Subscriber) keepTime() {
	clock := time.NewTicker(max(min(s.config.Retry, s.config.Timeout)/2, time.Millisecond))
	defer clock.Stop()
	for s.ended.Err() == nil {
		s.step(func(time.Time) {})
		select {
		case <-s.ended.Done():
		case <-clock.C:
		}
	}
	s.closeSockets()
}

func (s *Subscriber) closeSockets() {
	_ = s.live.Close()
	for _, conn := range s.requests {
		_ = conn.Close()
	}
}

// request asks every node, since a standby keeps silent and trying each in turn would cost a wait apiece.
func (s *Subscriber) request(r mold.Request) (failures error) {
	var packet [mold.HeaderBytes]byte
	for _, conn := range s.requests {
		_, err := conn.Write(r.Append(packet[:0]))
		failures = errors.Join(failures, err)
	}
	return failures
}

func (s *Subscriber) startSnapshot() {
	s.workers.Go(func() {
		day, err := fetchFeedSnapshot(s.ended, &s.config)
		s.step(func(now time.Time) { s.tracker.fetched(day, err, now) })
	})
}
