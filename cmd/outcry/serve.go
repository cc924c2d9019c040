package main

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/outcry/outcry/gateway/rest"
	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/sequencer"
)

type serveCmd struct {
	Config string `required:"" placeholder:"FILE" help:"Venue file."`
	Data   string `required:"" placeholder:"DIR" help:"Data directory, created if need be."`
}

// drainTimeout is how long requests under way get to finish at a stop.
const drainTimeout = 3 * time.Second

func loadVenueFile(path string, warn func(string)) (*config.File, error) {
	file, err := config.Load(path)
	if err != nil {
		return nil, err
	}
	for _, text := range file.Warnings {
		warn(text)
	}
	return file, nil
}

func untilSignalled() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
}

func (c *serveCmd) Run() error {
	if c.Data == "" {
		return fmt.Errorf("--data is empty; a venue cannot run without a journal")
	}
	log := slog.New(slog.NewTextHandler(os.Stderr, nil))
	file, err := loadVenueFile(c.Config, func(text string) { log.Warn(text) })
	if err != nil {
		return err
	}
	ctx, stop := untilSignalled()
	defer stop()
	n, err := openNode(file, c.Data, log)
	if err != nil {
		return err
	}
	return n.run(ctx)
}

// A node is a recovered venue with its listeners bound.
type node struct {
	venue *appliance.Appliance
	log   *slog.Logger
	rest  *rest.Server
	http  net.Listener
}

func openNode(file *config.File, data string, log *slog.Logger, sinks ...sequencer.Sink) (_ *node, err error) {
	names := new(directory.Directory)
	n := &node{log: log, rest: rest.New(names, file.Limits.IdempotencyKeys, log)}
	n.venue, err = appliance.Open(appliance.Options{
		File: file, Data: data, Directory: names, Sinks: append(sinks, n.rest.Take),
		Refused: func(err error) { log.Warn("tuning refused; carrying on without it", "cause", err) },
	})
	if err != nil {
		return nil, err
	}
	if torn := n.venue.Recovered.Torn; torn != nil {
		log.Warn("dropped a torn tail that was never acknowledged", "file", torn.File, "offset", torn.Offset, "bytes", torn.Bytes)
	}
	log.Info("recovered", "commands", n.venue.Seq(), "data", data)
	// Listeners come before Resume, so that a start that cannot succeed cancels no orders.
	if n.http, err = net.Listen("tcp", file.Listen.HTTP); err == nil {
		if err = n.venue.Resume(); err == nil {
			err = n.venue.Warm()
		}
	}
	if err != nil {
		return nil, cmp.Or(err, n.venue.Close())
	}
	log.Info("serving", "http", n.http.Addr().String(), "ack", file.Venue.Ack.String(), "on_restart", file.Venue.OnRestart.String())
	return n, nil
}

// run serves until ctx ends or the venue fails, then stops in order: no new
// requests, answers to those under way, and last the journal's final sync.
func (n *node) run(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go n.venue.RunClock(ctx)
	broken := make(chan error, 1)
	go func() { broken <- n.rest.Serve(n.http, n.venue.Sequencer) }()
	var err error
	select {
	case <-ctx.Done():
	case <-n.venue.Failed():
	case err = <-broken:
	}
	cancel()
	draining, done := context.WithTimeout(context.Background(), drainTimeout)
	defer done()
	if n.rest.Shutdown(draining) != nil {
		n.log.Warn("stopping with requests still under way")
	}
	if err = cmp.Or(n.venue.Close(), err); err == nil {
		n.log.Info("stopped", "commands", n.venue.Seq())
	}
	return err
}
