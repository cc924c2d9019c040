package rest

import (
	"time"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/house"
	"github.com/outcry/outcry/internal/msg"
)

type clockJSON struct {
	Time msg.Time `json:"time"`
}

// putClock moves a rehearsal on, and answers once the clearing house has done what fell due.
func (s *Server) putClock(r *request) *problem {
	if s.MoveClock == nil {
		return &problem{fasthttp.StatusUnprocessableEntity, "not_a_rehearsal", "this venue keeps real time; only one served with --rehearse has a clock to move"}
	}
	content, p := r.body("time")
	if p != nil {
		return p
	}
	to, err := time.Parse(time.RFC3339Nano, content["time"])
	if err != nil {
		return malformed("time must be in RFC 3339, such as 2027-01-29T16:30:00-06:00")
	}
	s.acting.Lock()
	defer s.acting.Unlock()
	if err := s.MoveClock(to); err != nil {
		return &problem{fasthttp.StatusUnprocessableEntity, msg.ReasonBadTime.String(), err.Error()}
	}
	if s.readHouse(func(*house.House) {}) == nil {
		s.postForHouse()
	}
	reply(r.RequestCtx, clockJSON{msg.Now()})
	return nil
}
