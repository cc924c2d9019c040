package rest

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"time"

	"github.com/VictoriaMetrics/metrics"
	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/sequencer"
)

const (
	maxBodyBytes   = 64 << 10
	maxHeaderBytes = 8 << 10
	maxConnections = 4096
	requestTimeout = 10 * time.Second
	idleTimeout    = 2 * time.Minute
)

// A Server answers HTTP for one venue.
type Server struct {
	directory *directory.Directory
	venue     *sequencer.Sequencer
	answers   answers
	counts    counts
	http      fasthttp.Server
}

// New returns a server that remembers the answers to the latest keys idempotency
// keys. Give it every event through Take, from the start of recovery.
func New(d *directory.Directory, keys uint32, log *slog.Logger) *Server {
	s := &Server{directory: d, answers: newAnswers(keys), counts: counts{responses: metrics.NewSet()}}
	s.http = fasthttp.Server{
		Handler:                      s.handle,
		ErrorHandler:                 unreadable,
		Name:                         "outcry",
		MaxRequestBodySize:           maxBodyBytes,
		ReadBufferSize:               maxHeaderBytes,
		Concurrency:                  maxConnections,
		ReadTimeout:                  requestTimeout,
		WriteTimeout:                 requestTimeout,
		IdleTimeout:                  idleTimeout,
		DisablePreParseMultipartForm: true,
		SecureErrorLogMessage:        true,
		CloseOnShutdown:              true,
		Logger:                       slog.NewLogLogger(log.Handler(), slog.LevelDebug),
	}
	return s
}

// Take is a sequencer.Sink.
func (s *Server) Take(events msg.EventRun) {
	for e := range events.All() {
		m := e.Message()
		s.counts.take(m)
		s.answers.take(m)
	}
}

// Serve answers requests on l until Shutdown.
func (s *Server) Serve(l net.Listener, venue *sequencer.Sequencer) error {
	s.venue = venue
	return s.http.Serve(l)
}

// Shutdown stops listening and waits for the requests under way, or for ctx.
func (s *Server) Shutdown(ctx context.Context) error { return s.http.ShutdownWithContext(ctx) }

// unreadable answers a request that fasthttp could not take in.
func unreadable(ctx *fasthttp.RequestCtx, err error) {
	var small *fasthttp.ErrSmallBuffer
	var network net.Error
	p := &problem{fasthttp.StatusBadRequest, "malformed", "the request is not valid HTTP"}
	switch {
	case errors.Is(err, fasthttp.ErrBodyTooLarge):
		p = &problem{fasthttp.StatusRequestEntityTooLarge, "too_large", fmt.Sprintf("the body is over the limit of %d bytes", maxBodyBytes)}
	case errors.As(err, &small):
		p = &problem{fasthttp.StatusRequestHeaderFieldsTooLarge, "too_large", fmt.Sprintf("the headers are over the limit of %d bytes", maxHeaderBytes)}
	case errors.As(err, &network) && network.Timeout():
		p = &problem{fasthttp.StatusRequestTimeout, "timeout", fmt.Sprintf("the request took over %v to arrive", requestTimeout)}
	}
	p.send(ctx)
}
