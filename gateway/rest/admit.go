package rest

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/msg"
)

// admit finds the request's user, and holds it to the gate's limits and the route's roles.
func (s *Server) admit(r *request) *problem {
	if r.route.roles == nil {
		return nil
	}
	// A request without a secret guesses nothing, so it brings no lockout nearer.
	err := gate.ErrDenied
	scheme, secret, _ := bytes.Cut(r.Request.Header.Peek(fasthttp.HeaderAuthorization), []byte(" "))
	if secret = bytes.TrimSpace(secret); len(secret) > 0 && bytes.EqualFold(scheme, []byte("Bearer")) {
		r.user = s.Directory.Authenticate(secret)
		err = s.Gate.Admit(gate.Address(r.RemoteAddr()), "", r.user)
	}
	if errors.Is(err, gate.ErrLockedOut) {
		return r.tooMany("locked_out", err.Error(), s.Gate.Lockout)
	}
	if err != nil {
		r.Response.Header.Set(fasthttp.HeaderWWWAuthenticate, "Bearer")
		return &problem{fasthttp.StatusUnauthorized, "unauthorized", "send a user's secret as Authorization: Bearer SECRET, from an address allowed to that user"}
	}
	s.Gate.Roll.Called(r.user.User, gate.Address(r.RemoteAddr()), msg.Now())
	if meter := s.Gate.Meter(r.user, msg.ChannelHTTP); !meter.Allow() {
		return r.tooMany("rate_limit", fmt.Sprintf("over the user's message_rate of %d a second; slow down and send it again", meter.PerSecond), time.Second)
	}
	if !slices.Contains(r.route.roles, r.user.Role) {
		return &problem{fasthttp.StatusForbidden, msg.ReasonNotPermitted.String(), "the role " + r.user.Role.String() + " may not use this route"}
	}
	return nil
}

func (r *request) tooMany(reason, message string, wait time.Duration) *problem {
	r.Response.Header.Set(fasthttp.HeaderRetryAfter, strconv.Itoa(int((wait+time.Second-1)/time.Second)))
	return &problem{fasthttp.StatusTooManyRequests, reason, message}
}
