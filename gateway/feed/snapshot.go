package feed

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"net"
	"sync"
	"time"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/soup"
	"github.com/outcry/outcry/internal/stream"
)

const (
	mirrorEvery = 50 * time.Millisecond
	// timePerByte, on top of heartbeat_timeout, is how long a reader may take: a second a megabyte.
	timePerByte = time.Microsecond
)

// A SnapshotServer gives the whole market to any user who can log in. Set every exported field, then call Serve.
type SnapshotServer struct {
	Directory *directory.Directory
	Streams   *stream.Router
	Gate      *gate.Gate
	Log       *slog.Logger

	studio studio
}

// Serve accepts clients until ctx ends, and returns once all have gone. The venue must have begun a day.
func (s *SnapshotServer) Serve(ctx context.Context, l net.Listener) {
	s.studio.streams = s.Streams
	defer s.studio.unfollow()
	var mirroring sync.WaitGroup
	defer mirroring.Wait()
	mirroring.Go(func() { s.keepUp(ctx) })
	gate.Serve(ctx, l, func(conn net.Conn) {
		_, login, err := s.Gate.SoupLogin(ctx, conn, soup.NewReader(conn, int(s.Gate.MaxFrame)), s.Directory)
		if err == nil {
			defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
			err = s.send(ctx, conn, login.Session)
		}
		if err != nil {
			s.Log.Info("snapshot not sent", "from", conn.RemoteAddr().String(), "login", login.User, "cause", err)
			return
		}
		// Closing with the client's heartbeats unread would reset the connection, and lose the end.
		if half, ok := conn.(interface{ CloseWrite() error }); ok && half.CloseWrite() == nil {
			_, _ = io.CopyN(io.Discard, conn, s.Gate.MaxFrame)
		}
	})
}

// keepUp spares the first client of the afternoon a wait for the whole morning.
func (s *SnapshotServer) keepUp(ctx context.Context) {
	clock := time.NewTicker(mirrorEvery)
	defer clock.Stop()
	for failing := false; ; {
		select {
		case <-ctx.Done():
			return
		case <-clock.C:
		}
		err := s.studio.catchUp(ctx)
		if err != nil && !failing && ctx.Err() == nil {
			s.Log.Error("snapshots are refused until the next day or a restart", "cause", err)
		}
		failing = err != nil
	}
}

func (s *SnapshotServer) send(ctx context.Context, conn net.Conn, session string) error {
	i, err := s.studio.borrow(ctx)
	if err == nil {
		defer s.studio.giveBack(i)
		if session != "" && session != i.day.Name {
			err = fmt.Errorf("there is a snapshot of session %s, not of %q", i.day.Name, session)
		}
	}
	if err != nil {
		_, _ = conn.Write(soup.SessionUnavailable.Append(nil))
		return err
	}
	_ = conn.SetDeadline(time.Now().Add(s.Gate.HeartbeatTimeout + time.Duration(len(i.packets))*timePerByte))
	_, err = conn.Write(i.packets)
	return err
}
