package main

import (
	"context"

	"github.com/outcry/outcry/internal/ctl"
)

type clusterCmd struct{}

func (*clusterCmd) Help() string { return examples("cluster") }
func (*clusterCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Cluster(ctx) })
}

type handoverCmd struct {
	To *string `placeholder:"N" help:"The node to take the lead. The default is the one furthest along."`
}

func (*handoverCmd) Help() string { return examples("handover", "handover --to 2") }
func (h *handoverCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error {
		return venue.HandOver(ctx, given(map[string]*string{"to": h.To}))
	})
}

type snapshotCmd struct{}

func (*snapshotCmd) Help() string { return examples("snapshot") }
func (*snapshotCmd) Run(c *ctlCmd) error {
	return c.run(func(ctx context.Context, venue *ctl.Client) error { return venue.Snapshot(ctx) })
}
