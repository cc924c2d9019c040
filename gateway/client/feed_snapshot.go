package client

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/outcry/outcry/internal/mold"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/soup"
)

var errFeedLogin = errors.New("the log-in was refused; check Login and Password, and that the user may connect from here")

// feedRefusal reports whether trying again is useless. With a wrong password it would also lock the user out.
func feedRefusal(err error) bool {
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	return untrusted || errors.Is(err, errFeedLogin)
}

// fetchFeedSnapshot asks every node at once, and fails when each has. While one keeps
// it waiting, the others are asked again, since they may be electing its successor.
func fetchFeedSnapshot(ctx context.Context, c *SubscriberConfig) (*feedDay, error) {
	type outcome struct {
		node int
		day  *feedDay
		err  error
	}
	var asking sync.WaitGroup
	defer asking.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	outcomes := make(chan outcome)
	for node, address := range c.Snapshots {
		asking.Go(func() {
			for again := true; again; again = rest(ctx, askEvery) {
				day, err := fetchFeedSnapshotFrom(ctx, address, c)
				select {
				case outcomes <- outcome{node, day, err}:
				case <-ctx.Done():
				}
			}
		})
	}
	failures := make([]error, len(c.Snapshots))
	for slices.Contains(failures, nil) {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case o := <-outcomes:
			if o.err == nil || feedRefusal(o.err) {
				return o.day, o.err
			}
			failures[o.node] = o.err
		}
	}
	return nil, errors.Join(failures...)
}

func fetchFeedSnapshotFrom(ctx context.Context, address string, c *SubscriberConfig) (day *feedDay, err error) {
	conn, err := dial(ctx, address, c.TLS, c.Timeout)
	if err == nil {
		defer func() { _ = conn.Close() }()
		defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
		day, err = readFeedSnapshot(conn, c)
	}
	if err != nil {
		return nil, fmt.Errorf("the feed's snapshot from %s: %w", address, err)
	}
	return day, nil
}

func readFeedSnapshot(conn net.Conn, c *SubscriberConfig) (*feedDay, error) {
	_ = conn.SetDeadline(time.Now().Add(c.Timeout))
	if _, err := conn.Write(soup.Login{User: c.Login, Password: c.Password, Place: soup.Place{Next: 1}}.Append(nil)); err != nil {
		return nil, err
	}
	day := newFeedDay(mold.Session{})
	for in := soup.NewReader(conn, soup.MaxLength); ; {
		t, payload, err := in.Buffered()
		switch m := msg.Message(payload); {
		case err != nil:
		case t == 0:
			_ = conn.SetDeadline(time.Now().Add(c.Timeout))
			err = in.Fill()
		case t == soup.LoginRejected && string(payload) == string(soup.NotAuthorized):
			err = errFeedLogin
		case t == soup.LoginRejected || t == soup.EndOfSession:
			err = errors.New("the server has none to give")
		case t == soup.Sequenced:
			if err = day.market.Apply(m); err == nil && m.Template() == msg.SnapshotEndedID {
				end := m.SnapshotEnded()
				if end.Next == 0 {
					return nil, errors.New("it ends at number 0, and numbers start at 1")
				}
				day.session, day.next, day.known = mold.SessionOf(end.Session.String()), mold.Seq(end.Next), mold.Seq(end.Next)
				return day, nil
			}
		}
		if err != nil {
			return nil, err
		}
	}
}
