package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"log/slog"
	"os"
	"time"

	"github.com/outcry/outcry/internal/demo"
	"github.com/outcry/outcry/internal/node"
)

type demoCmd struct {
	For time.Duration `placeholder:"30s" help:"Stop by itself after this long."`
}

func (c *demoCmd) Run() error {
	if c.For < 0 {
		return fmt.Errorf("--for %v is negative; leave it out to run until Ctrl-C", c.For)
	}
	secret := rand.Text()
	file, err := demo.VenueFile(secret)
	if err != nil {
		return err
	}
	data, err := os.MkdirTemp("", "outcry-demo-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(data) }()
	ctx, stop := untilSignalled()
	defer stop()

	screen := &demo.Screen{Out: os.Stdout, Redraw: isTerminal(os.Stdout)}
	n, err := node.Open(file, data, slog.New(slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: slog.LevelWarn})), screen.Take)
	if err != nil {
		return err
	}
	screen.Footer = fmt.Sprintf("Try: curl -H 'Authorization: Bearer %s' \\\n       http://%s/v1/orders \\\n       -d '{\"id\":\"1\",\"side\":\"buy\",\"price\":\"market\",\"qty\":\"5\"}'\nCtrl-C stops the demo.", secret, n.Addresses.HTTP)
	if c.For > 0 {
		time.AfterFunc(c.For, stop)
	}
	traded, shown := make(chan error, 1), make(chan error, 1)
	serving, halt := context.WithCancel(context.Background())
	go func() { traded <- demo.Trade(ctx, n.Venue.Sequencer, n.Venue.Directory); stop() }()
	go func() {
		err := screen.Run(ctx, n.Venue.Sequencer, n.Venue.Directory)
		stop()
		shown <- cmp.Or(<-traded, err)
		halt()
	}()
	err = n.Run(serving)
	stop()
	return cmp.Or(err, <-shown)
}
