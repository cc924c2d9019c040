package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/outcry/outcry/internal/demo"
)

type demoCmd struct {
	For time.Duration `placeholder:"30s" help:"Stop by itself after this long."`
}

func (*demoCmd) Help() string { return shown("demo", "demo --for 30s") }

func (c *demoCmd) Run() error {
	if c.For < 0 {
		return fmt.Errorf("--for %v is negative; leave it out to run until Ctrl-C", c.For)
	}
	ctx, stop := untilSignalled()
	defer stop()
	// A terminal or a pipe that closes must not leave the data behind.
	ctx, stop = signal.NotifyContext(ctx, syscall.SIGHUP, syscall.SIGPIPE)
	defer stop()

	data, err := os.MkdirTemp("", "outcry-demo-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(data) }()
	d, err := demo.Open(data, slog.New(slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: slog.LevelError})))
	if err != nil {
		return err
	}
	if c.For > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.For)
		defer cancel()
	}
	_, unheard := fmt.Print(d.Greeting())
	if unheard != nil {
		stop()
	}
	pulse := io.Discard
	if isTerminal(os.Stdout) {
		pulse = os.Stdout
	}
	return cmp.Or(d.Run(ctx, pulse), unheard)
}
