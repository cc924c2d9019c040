package binary

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"time"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/soup"
	"github.com/outcry/outcry/internal/stream"
)

// A Server runs binary sessions for one venue. Set every exported field, then call Serve.
type Server struct {
	Venue     *sequencer.Sequencer
	Directory *directory.Directory
	Streams   *stream.Router
	Gate      *gate.Gate
	Log       *slog.Logger

	seats gate.Seats // of today's sessions
}

var (
	errStopping   = errors.New("the venue is stopping")
	errSuperseded = errors.New(soup.Superseded)
)

// Serve accepts clients until ctx ends, and returns once every session has. A stop
// is not the clients' doing, so their orders are left to on_restart.
func (s *Server) Serve(ctx context.Context, l net.Listener) {
	gate.Serve(ctx, l, func(conn net.Conn) {
		in := soup.NewReader(conn, int(s.Gate.MaxFrame))
		user, login, err := s.Gate.SoupLogin(ctx, conn, in, s.Directory)
		if err == nil {
			err = s.converse(ctx, conn, in, user, login.Place)
		}
		if err != nil {
			s.Log.Info("binary log-in refused", "from", conn.RemoteAddr().String(), "login", login.User, "cause", err)
		}
	})
}

func (s *Server) converse(ctx context.Context, conn net.Conn, in *soup.Reader, user *directory.User, wanted soup.Place) error {
	day := s.Streams.Day(wanted.Session)
	if day == nil {
		_, _ = conn.Write(soup.SessionUnavailable.Append(nil))
		return fmt.Errorf("there is no session %q", wanted.Session)
	}
	c := &session{
		Server: s, conn: conn, in: in, party: msg.Party{User: user.User, Channel: msg.ChannelBinary},
		meter: s.Gate.Meter(user, msg.ChannelBinary), trading: day == s.Streams.Today(),
	}
	c.ended, c.cut = context.WithCancelCause(user.Access)
	defer context.AfterFunc(ctx, func() { c.cut(errStopping) })()
	leave := func() {}
	if c.trading {
		leave, _ = s.seats.Take(user.User, true, c.ended.Done(), func() { c.cut(errSuperseded) })
	}
	cursor, err := day.Of(c.party).Follow(wanted.Next)
	if err != nil {
		leave()
		_, _ = conn.Write(soup.SessionUnavailable.Append(nil))
		return err
	}
	defer cursor.Close()
	log := s.Log.With("user", user.Name.String(), "from", conn.RemoteAddr().String())
	log.Info("binary session opened", "session", day.Name, "next", cursor.Next())
	defer s.Gate.Roll.Enter(c.party, gate.Address(conn.RemoteAddr()))()
	c.out = newOutbox(conn, cursor, soup.Place{Session: day.Name, Next: cursor.Next()}.AppendAccepted(nil))
	_ = conn.SetDeadline(time.Time{})
	why := c.run(leave)
	log.Info("binary session ended", "cause", why)
	return nil
}
