package rest

import (
	"strconv"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/venue"
)

// A Cluster is what the gateway needs of a node that is one of several.
type Cluster interface {
	// Leader returns the leader's HTTP address, or "" if that is this node or is not known.
	Leader() string
	// Seq returns the last command that this node has applied.
	Seq() sequencer.Seq
	Report() ClusterReport
	// HandOver begins a planned change of leader, to any node if to is 0, and returns that node's HTTP address.
	HandOver(to uint8) (string, error)
}

// A ClusterReport is the cluster as one node sees it.
type ClusterReport struct {
	Node         uint8        `json:"node"`
	Term         uint64       `json:"term"`
	ChecksAgreed uint64       `json:"checks_agreed"`
	Nodes        []NodeReport `json:"nodes"`
}

// A NodeReport is one node of a ClusterReport.
type NodeReport struct {
	ID        uint8  `json:"id"`
	HTTP      string `json:"http"`
	Leader    bool   `json:"leader"`
	Reachable bool   `json:"reachable"`
	Voter     bool   `json:"voter"`
	Behind    uint64 `json:"entries_behind"`
}

// A Snapshot is one that has been written.
type Snapshot struct {
	Seq  sequencer.Seq `json:"seq"`
	File string        `json:"file"`
}

var (
	onStandby = &problem{fasthttp.StatusServiceUnavailable, "standby", "this node is a standby; send the request to the leader"}
	alone     = &problem{fasthttp.StatusConflict, "no_cluster", "this venue is a lone node"}
)

type referralJSON struct {
	*problem
	Leader string `json:"leader"`
}

// send answers with a problem. A node of a cluster that cannot serve says which can, if it knows.
func (s *Server) send(ctx *fasthttp.RequestCtx, p *problem) {
	if p.send(ctx); s.Cluster != nil && p.status == fasthttp.StatusServiceUnavailable {
		ctx.ResetBody()
		reply(ctx, referralJSON{p, s.Cluster.Leader()})
	}
}

// stillLeading waits for a majority's word, for a read that makes no query of the venue and so would not.
func (s *Server) stillLeading() *problem {
	if s.Cluster != nil {
		if err := s.Venue.Query(func(*venue.Venue) {}); err != nil {
			return unavailable(err)
		}
	}
	return nil
}

func (s *Server) getCluster(r *request) *problem {
	if s.Cluster == nil {
		return alone
	}
	reply(r.RequestCtx, s.Cluster.Report())
	return nil
}

type handOverJSON struct {
	Leader string `json:"leader"`
}

func (s *Server) postHandOver(r *request) *problem {
	var to uint64
	if len(r.PostBody()) > 0 {
		content, p := r.body("to")
		if p != nil {
			return p
		}
		if text, given := content["to"]; given {
			var err error
			if to, err = strconv.ParseUint(text, 10, 8); err != nil || to == 0 {
				return malformed("to must be a node's id, from 1 to 255")
			}
		}
	}
	if s.Cluster == nil {
		return alone
	}
	leader, err := s.Cluster.HandOver(uint8(to))
	if err != nil {
		return &problem{fasthttp.StatusConflict, "cannot_hand_over", err.Error()}
	}
	reply(r.RequestCtx, handOverJSON{leader})
	return nil
}

func (s *Server) postSnapshot(r *request) *problem {
	if _, p := r.body(); p != nil {
		return p
	}
	taken, err := s.Snapshot()
	if err != nil {
		return unavailable(err)
	}
	reply(r.RequestCtx, taken)
	return nil
}

// serving refuses a read of anything but the venue itself once the venue has stopped or lost the lead, since it could be stale.
func (s *Server) serving() *problem {
	if err := s.Venue.Err(); err != nil {
		return unavailable(err)
	}
	return s.stillLeading()
}

// current is serving for a route that takes no arguments in its URL.
func (s *Server) current(r *request) *problem {
	if _, p := r.query(); p != nil {
		return p
	}
	return s.serving()
}
