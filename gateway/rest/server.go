package rest

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"net"
	"sync"
	"time"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/house/clerk"
	"github.com/outcry/outcry/internal/market"
	"github.com/outcry/outcry/internal/register"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/stream"
	"github.com/outcry/outcry/internal/swapdata"
)

const (
	maxBodyBytes = 64 << 10
	// maxDealBytes holds msg.MaxLegs legs with every custom term, escaped and indented.
	maxDealBytes   = 512 << 10
	maxHeaderBytes = 8 << 10
	idleTimeout    = 2 * time.Minute
	// drainTimeout is how long a client gets to take its last answer at a stop.
	drainTimeout = 3 * time.Second
)

// These are fields of a Server too, so that tests need not wait for them.
const (
	requestTimeout = 10 * time.Second
	keepAliveEvery = 5 * time.Second
)

// A Server answers HTTP for one venue. Set the exported fields, then call Serve.
type Server struct {
	Venue    *sequencer.Sequencer // nil on a standby, which needs only Cluster, Directory, Memory, SwapReports, Gate and Log
	Cluster  Cluster              // nil on a lone node
	Snapshot func() (Snapshot, error)
	// Reschedule journals the trading days that follow from the products' hours.
	Reschedule func() error
	MoveClock  func(time.Time) error // nil unless this is a rehearsal
	Clerk      *clerk.Clerk          // nil unless the venue clears
	Settings   config.Venue
	Data       string // the data directory, or "" if there is none
	Directory  *directory.Directory
	Memory     *Memory
	Streams    *stream.Router
	Market     *market.Hub
	Register   *register.Register // nil if it is off
	Gate       *gate.Gate
	Log        *slog.Logger

	SwapReports *swapdata.Queue // nil if none are delivered

	requestTimeout, keepAliveEvery time.Duration
	seats                          seats
	acting                         sync.Mutex // held from reading a setting until its change has taken effect
	frames                         sync.Map   // from frameKey to *frame
	monitor                        monitor
	openAPI                        func() []byte // a field, because the routes that it reads cannot refer to it
}

// Serve answers requests until ctx ends. It then ends the streams, and returns once the requests under way are answered.
func (s *Server) Serve(ctx context.Context, l net.Listener) {
	if s.requestTimeout == 0 {
		s.requestTimeout, s.keepAliveEvery = requestTimeout, keepAliveEvery
	}
	s.openAPI = sync.OnceValue(describe)
	defer s.logAlerts()()
	http := &fasthttp.Server{
		Handler:      s.handle,
		ErrorHandler: s.unreadable,
		Name:         "outcry",
		HeaderReceived: func(h *fasthttp.RequestHeader) fasthttp.RequestConfig {
			return fasthttp.RequestConfig{MaxRequestBodySize: bodyLimit(h)}
		},
		ReadBufferSize:               maxHeaderBytes,
		Concurrency:                  math.MaxInt32, // the gate's listener counts connections
		ReadTimeout:                  s.requestTimeout,
		WriteTimeout:                 s.requestTimeout,
		IdleTimeout:                  idleTimeout,
		DisablePreParseMultipartForm: true,
		SecureErrorLogMessage:        true,
		KeepHijackedConns:            true,
		Logger:                       slog.NewLogLogger(s.Log.Handler(), slog.LevelDebug),
	}
	// fasthttp's own loop gives up for good when descriptors run out, and its Shutdown knows nothing of streams.
	gate.Serve(ctx, l, func(conn net.Conn) {
		c := &link{Conn: conn, firstBy: time.Now().Add(s.Gate.LoginTimeout)}
		defer context.AfterFunc(ctx, c.stop)()
		_ = http.ServeConn(c) // the client has been told whatever it can be
		if c.feed != nil {
			s.pour(ctx, c)
		}
	})
}

func bodyLimit(h *fasthttp.RequestHeader) int {
	switch string(h.RequestURI()) {
	case requestsPath, blocksPath, arrangedPath:
		return maxDealBytes
	}
	return maxBodyBytes
}

// unreadable answers a request that fasthttp could not take in.
func (s *Server) unreadable(ctx *fasthttp.RequestCtx, err error) {
	var small *fasthttp.ErrSmallBuffer
	var network net.Error
	c, p := linkOf(ctx), malformed("the request is not valid HTTP")
	switch {
	case c.stopping():
		p = unavailable(sequencer.ErrStopped)
	case errors.Is(err, fasthttp.ErrBodyTooLarge):
		p = &problem{fasthttp.StatusRequestEntityTooLarge, "too_large", fmt.Sprintf("the body is over the limit of %d bytes, or %d for a new deal", maxBodyBytes, maxDealBytes)}
	case errors.As(err, &small):
		p = &problem{fasthttp.StatusRequestHeaderFieldsTooLarge, "too_large", fmt.Sprintf("the headers are over the limit of %d bytes", maxHeaderBytes)}
	case errors.As(err, &network) && network.Timeout():
		p = &problem{fasthttp.StatusRequestTimeout, "timeout",
			fmt.Sprintf("a connection's first request must arrive within %v, and each later one within %v of its first byte", s.Gate.LoginTimeout, s.requestTimeout)}
	}
	// fasthttp would write this under the deadline of the answer before, or under none.
	_ = c.SetWriteDeadline(time.Now().Add(s.requestTimeout))
	s.send(ctx, p)
}
