package node

import (
	"cmp"
	"context"
	"io"
	"log/slog"
	"sync"

	"github.com/outcry/outcry/gateway/fix"
	"github.com/outcry/outcry/gateway/rest"
	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/gate"
	"github.com/outcry/outcry/internal/market"
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/stream"
)

// A Node is a recovered venue with its listeners bound.
type Node struct {
	Venue *appliance.Appliance
	// Addresses are the listeners as bound, with any port 0 filled in.
	Addresses config.Listen

	file    *config.File
	data    string
	log     *slog.Logger
	gate    *gate.Gate
	streams *stream.Router
	market  *market.Hub
	fix     *fix.Ledger
	rest    *rest.Memory

	services []service
	bound    []io.Closer
}

// A service runs until its context ends, and returns once it has stopped using the venue. An error stops the node.
type service func(context.Context) error

// Open recovers the venue in data and binds its listeners. Run must follow. Any sinks see every event too.
func Open(file *config.File, data string, log *slog.Logger, sinks ...sequencer.Sink) (_ *Node, err error) {
	names := new(directory.Directory)
	hasFeed := len(file.Feed.SendTo) > 0 || file.Listen.FeedRequests != "" || file.Listen.FeedSnapshot != ""
	n := &Node{
		file: file, data: data, log: log, streams: stream.NewRouter(data, hasFeed), market: market.NewHub(),
		rest: rest.NewMemory(file.Limits.IdempotencyKeys),
	}
	if n.gate, err = gate.New(file); err != nil {
		return nil, err
	}
	if n.fix = fix.NewLedger(data); file.Listen.FIX != "" {
		sinks = append(sinks, n.fix.Take)
	}
	n.Venue, err = appliance.Open(appliance.Options{
		File: file, Data: data, Directory: names, Sinks: append(sinks, n.streams.Take, n.market.Take, n.rest.Take),
		Refused: func(err error) { log.Warn("tuning refused; carrying on without it", "cause", err) },
	})
	if err != nil {
		n.streams.Close()
		n.fix.Close()
		return nil, err
	}
	if torn := n.Venue.Recovered.Torn; torn != nil {
		log.Warn("dropped a torn tail that was never acknowledged", "file", torn.File, "offset", torn.Offset, "bytes", torn.Bytes)
	}
	log.Info("recovered", "commands", n.Venue.Seq(), "data", data)

	// Listeners come before Resume, so that a start that cannot succeed cancels no orders.
	for _, step := range []func() error{
		n.bindHTTP,
		n.bindBinary,
		n.bindFeed,
		n.bindFIX,
		n.Venue.Resume,
		n.Venue.Warm,
	} {
		if err := step(); err != nil {
			return nil, cmp.Or(err, n.close())
		}
	}
	a := n.Addresses
	log.Info("serving", "http", a.HTTP, "binary", cmp.Or(a.Binary, "off"), "fix", cmp.Or(a.FIX, "off"),
		"feed_snapshot", cmp.Or(a.FeedSnapshot, "off"), "feed_requests", cmp.Or(a.FeedRequests, "off"),
		"ack", file.Venue.Ack.String(), "on_restart", file.Venue.OnRestart.String())
	return n, nil
}

// Run serves until ctx ends or something fails, then stops in order: no new
// requests, answers to those under way, and last the journal's final sync.
func (n *Node) Run(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var running sync.WaitGroup
	running.Go(func() { n.Venue.RunClock(ctx) })
	running.Go(func() { n.market.Run(ctx, n.Venue.Sequencer) })
	broken := make(chan error, len(n.services))
	for _, serve := range n.services {
		running.Go(func() {
			if err := serve(ctx); err != nil {
				broken <- err
			}
		})
	}
	var err error
	select {
	case <-ctx.Done():
	case <-n.Venue.Failed():
	case err = <-n.streams.Failed():
	case err = <-broken:
	}
	cancel()
	running.Wait()
	if err = cmp.Or(n.close(), err); err == nil {
		n.log.Info("stopped", "commands", n.Venue.Seq())
	}
	return err
}

func (n *Node) close() error {
	for _, l := range n.bound {
		_ = l.Close() // most have been closed by their servers
	}
	err := n.Venue.Close()
	n.streams.Close()
	n.fix.Close()
	return err
}
