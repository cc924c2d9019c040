package main

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"os/signal"
	"syscall"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/node"
)

type serveCmd struct {
	Config string `required:"" placeholder:"FILE" help:"Venue file."`
	Data   string `required:"" placeholder:"DIR" help:"Data directory, created if need be."`
}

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
		return errors.New("--data is empty; a venue cannot run without a journal")
	}
	log := slog.New(slog.NewTextHandler(os.Stderr, nil))
	file, err := loadVenueFile(c.Config, func(text string) { log.Warn(text) })
	if err != nil {
		return err
	}
	ctx, stop := untilSignalled()
	defer stop()
	n, err := node.Open(file, c.Data, log)
	if err != nil {
		return err
	}
	return n.Run(ctx)
}
