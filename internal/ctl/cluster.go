package ctl

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"time"
)

type clusterReport struct {
	Node, Term uint64
	Nodes      []struct {
		ID                       uint64
		HTTP                     string
		Leader, Reachable, Voter bool
		Behind                   uint64 `json:"entries_behind"`
	}
}

func (r *clusterReport) draw(p *page) {
	p.row("NODE", "HTTP", "STATE", "ENTRIES BEHIND")
	for _, n := range r.Nodes {
		state := "standby"
		switch {
		case n.Leader:
			state = "leader"
		case !n.Reachable:
			state = "unreachable"
		case !n.Voter:
			state = "catching up"
		}
		p.row(strconv.FormatUint(n.ID, 10), n.HTTP, state, strconv.FormatUint(n.Behind, 10))
	}
}

// Cluster shows the nodes, as the one asked sees them.
func (c *Client) Cluster(ctx context.Context) error {
	return c.show(ctx, get("/v1/cluster"), new(clusterReport))
}

// turnTo sends what follows to another node of the cluster.
func (c *Client) turnTo(address string) {
	if base, err := url.Parse(c.options.URL); err == nil && address != "" {
		base.Host = address
		c.options.URL = base.String()
	}
}

type successor struct{ Leader string }

func (s *successor) draw(p *page) { p.row("the leader is now " + s.Leader) }

// HandOver moves the lead to a node, or to the best one if terms name none, and waits until that node leads.
func (c *Client) HandOver(ctx context.Context, terms Terms) error {
	var next successor
	body, err := c.fetch(ctx, post("/v1/cluster/handover", terms), &next)
	if err != nil {
		return err
	}
	const patience, pause = 10 * time.Second, 20 * time.Millisecond
	c.turnTo(next.Leader)
	c.given = c.options.URL
	for until := time.Now().Add(patience); time.Now().Before(until); time.Sleep(pause) {
		var now status
		if _, err := c.fetch(ctx, get("/v1/status"), &now); err != nil {
			return err
		} else if now.Role == "leader" {
			return c.present(body, &next)
		}
	}
	return fmt.Errorf("%s has not taken the lead within %v; see `outcry ctl cluster` and its log", next.Leader, patience)
}

type snapshot struct {
	Seq  uint64
	File string
}

func (s *snapshot) draw(p *page) {
	p.row(fmt.Sprintf("%s holds the venue at command %d", s.File, s.Seq))
}

// Snapshot has every node take one, and waits for the leader's.
func (c *Client) Snapshot(ctx context.Context) error {
	return c.show(ctx, &call{method: http.MethodPost, path: "/v1/snapshot"}, new(snapshot))
}
