package fix

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"sync"
	"time"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/market"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
)

// A Server runs FIX sessions for one venue. Set every exported field, then call Serve.
type Server struct {
	Venue     *sequencer.Sequencer
	Directory *directory.Directory
	Ledger    *Ledger
	Market    *market.Hub
	Gate      *gate.Gate
	Log       *slog.Logger

	seats gate.Seats
}

var (
	errStopping   = errors.New("the venue is stopping")
	errSuperseded = fmt.Errorf("%w: the same user has logged on again", errDropped)
)

// lingerFor is how long a client gets to read a last message: closing with its data unread would reset the connection.
const lingerFor = 250 * time.Millisecond

// Serve accepts clients until ctx ends or the ledger fails, and returns once every
// session has ended. A stop is not the clients' doing, so their orders are left to on_restart.
func (s *Server) Serve(ctx context.Context, l net.Listener) (err error) {
	ctx, stop := context.WithCancel(ctx)
	var serving sync.WaitGroup
	serving.Go(func() {
		gate.Serve(ctx, l, func(conn net.Conn) {
			if err := s.admit(ctx, conn); err != nil {
				s.Log.Info("FIX log-on refused", "from", conn.RemoteAddr().String(), "cause", err)
			}
		})
	})
	select {
	case <-ctx.Done():
	case err = <-s.Ledger.failed:
	}
	stop()
	serving.Wait()
	return err
}

// maxMessage is the longest message that a client may send, in bytes.
func (s *Server) maxMessage() int { return 4 * int(s.Gate.MaxFrame) }

// admit runs a connection if its Logon is good. Nothing is kept or journaled before the secret is proved.
func (s *Server) admit(ctx context.Context, conn net.Conn) error {
	_ = conn.SetDeadline(time.Now().Add(s.Gate.LoginTimeout))
	in := bufio.NewReader(conn)
	keep := context.AfterFunc(ctx, func() { _ = conn.Close() })
	logon, err := readMessage(in, s.maxMessage())
	keep()
	if err != nil {
		return fmt.Errorf("waiting for the Logon: %w", err)
	}
	name := logon.header.name(tagSenderCompID)
	if logon.kind != typeLogon || name == "" {
		return errors.New("the first message must be a Logon with SenderCompID(49)")
	}
	user := s.Directory.Authenticate([]byte(logon.text(tagPassword)))
	if user != nil && user.Name.String() != name {
		user = nil
	}
	if err = s.Gate.Admit(gate.Address(conn.RemoteAddr()), name, user); err != nil {
		turnAway(conn, logon, err)
	} else {
		err = newConnection(s, conn, in, user).serve(ctx, logon)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// turnAway refuses a Logon without using a number of the session's. An engine counts
// any Logout that it gets, so only one that resets its numbers can be told why.
func turnAway(conn net.Conn, logon *message, why error) {
	if logon.flag(tagResetSeqNumFlag) {
		logOut(conn, logon.header.name(tagSenderCompID), 1, why)
	}
}

func logOut(conn net.Conn, name string, seq seqNum, why error) {
	var header body
	header.header(typeLogout, name, seq, msg.Now())
	if _, err := conn.Write(appendFrame(nil, header, textBody(tagText, why.Error()))); err == nil {
		hangUp(conn)
		_, _ = io.Copy(io.Discard, conn)
	}
}

// hangUp ends the venue's half of a connection, and lets reads go on only for a moment.
func hangUp(conn net.Conn) {
	_ = conn.SetReadDeadline(time.Now().Add(lingerFor))
	if half, ok := conn.(interface{ CloseWrite() error }); ok {
		_ = half.CloseWrite()
	}
}
