package rest

import (
	"github.com/outcry/outcry/internal/sequencer"
	"github.com/outcry/outcry/internal/swapdata"
)

type healthJSON struct {
	Status string `json:"status"`
}

func (s *Server) getHealth(r *request) *problem {
	if s.Venue != nil && s.Venue.Err() != nil {
		return unavailable(s.Venue.Err())
	}
	reply(r.RequestCtx, healthJSON{"ok"})
	return nil
}

type statusJSON struct {
	Role   string        `json:"role" enum:"leader standby"`
	Seq    sequencer.Seq `json:"seq"`
	Leader string        `json:"leader,omitempty"`

	SwapReports *swapdata.Status `json:"swap_reports,omitempty"`
}

func (s *Server) getStatus(r *request) *problem {
	body := statusJSON{Role: "leader", SwapReports: s.swapStatus(r)}
	switch {
	case s.Cluster == nil && s.Venue.Err() != nil:
		return unavailable(s.Venue.Err())
	case s.Cluster == nil || s.Venue != nil && s.stillLeading() == nil:
		body.Seq = s.Venue.Seq()
	default:
		body.Role, body.Seq, body.Leader = "standby", s.Cluster.Seq(), s.Cluster.Leader()
	}
	reply(r.RequestCtx, body)
	return nil
}
