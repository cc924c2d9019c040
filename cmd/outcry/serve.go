package main

import (
	"errors"
	"log/slog"
	"time"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/node"
)

type serveCmd struct {
	Config string        `required:"" placeholder:"FILE" help:"Venue file."`
	Data   string        `required:"" placeholder:"DIR" help:"Data directory, created if need be."`
	Node   config.NodeID `placeholder:"N" help:"Which of the venue file's [[nodes]] this is, in a cluster."`

	Rehearse time.Time `placeholder:"TIME" help:"Stop a lone venue's clock at this time, in RFC 3339, until outcry ctl clock moves it."`

	Log logFlags `embed:""`
}

func (*serveCmd) Help() string {
	return shown("serve --config venue/venue.toml --data venue/data", "serve --config cluster.toml --data /var/lib/outcry --node 2 --log-format json")
}

func (c *serveCmd) Run() error {
	log := c.Log.logger()
	return c.Log.last(log, c.serve(log))
}

func (c *serveCmd) serve(log *slog.Logger) error {
	if c.Data == "" {
		return errors.New("--data is empty; a venue cannot run without a journal")
	}
	file, err := loadVenueFile(c.Config, func(text string) { log.Warn(text) })
	if err != nil {
		return err
	}
	if len(file.Nodes) > 0 && !c.Rehearse.IsZero() {
		return errors.New("--rehearse is for a lone venue, and the venue file describes a cluster")
	}
	if err := node.Rehearse(c.Data, c.Rehearse); err != nil {
		return err
	}
	ctx, stop := untilSignalled()
	defer stop()
	var n *node.Node
	switch {
	case c.Node != 0:
		n, err = node.Join(file, c.Node, c.Data, log)
	case len(file.Nodes) > 0:
		err = errors.New("the venue file describes a cluster; say which node this is with --node")
	default:
		n, err = node.Open(file, c.Data, log)
	}
	if err != nil {
		return err
	}
	return n.Run(ctx)
}
