package gate

import (
	"context"
	"fmt"
	"net"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/soup"
)

// SoupLogin reads and checks the log-in that opens a SoupBinTCP connection. It
// tells the client of a refusal, and leaves acceptance to the caller. The
// connection's deadline is left set to the log-in time-out.
func (g *Gate) SoupLogin(ctx context.Context, conn net.Conn, in *soup.Reader, names *directory.Directory) (*directory.User, soup.Login, error) {
	_ = conn.SetDeadline(time.Now().Add(g.LoginTimeout))
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	t, payload, err := in.Next()
	for err == nil && (t == soup.Debug || t == soup.ClientHeartbeat) {
		t, payload, err = in.Next()
	}
	var login soup.Login
	switch {
	case err != nil:
		return nil, login, fmt.Errorf("waiting for the log-in: %w", err)
	case t != soup.LoginRequest:
		err = fmt.Errorf("the first packet must be a log-in request, not of type %q", byte(t))
	default:
		login, err = soup.ParseLogin(payload)
	}
	if err != nil {
		_, _ = conn.Write(soup.Append(nil, soup.Debug, []byte(err.Error())))
		return nil, login, err
	}
	user := names.LogIn(login.User, login.Password)
	if err := g.Admit(Address(conn.RemoteAddr()), strings.ToUpper(login.User), user); err != nil {
		_, _ = conn.Write(soup.NotAuthorized.Append(nil))
		return nil, login, err
	}
	return user, login, nil
}
