package client

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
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

func fetchFeedSnapshot(ctx context.Context, c *SubscriberConfig) (day *feedDay, err error) {
	dialer := &net.Dialer{Timeout: c.Timeout}
	dial := dialer.DialContext
	if c.TLS != nil {
		dial = (&tls.Dialer{NetDialer: dialer, Config: c.TLS}).DialContext
	}
	conn, err := dial(ctx, "tcp", c.Snapshot)
	if err == nil {
		defer func() { _ = conn.Close() }()
		defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
		day, err = readFeedSnapshot(conn, c)
	}
	if err != nil {
		return nil, fmt.Errorf("the feed's snapshot from %s: %w", c.Snapshot, err)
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
