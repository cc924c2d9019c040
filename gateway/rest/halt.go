package rest

import (
	"cmp"
	"fmt"
	"time"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

func (s *Server) postHalt(r *request) *problem { return s.halt(r, msg.BoolFalse, "pause") }

func (s *Server) postResume(r *request) *problem { return s.halt(r, msg.BoolTrue) }

func parsePause(content fields) (time.Duration, error) {
	pause, err := time.ParseDuration(cmp.Or(content["pause"], "0"))
	if content.has("pause") && (err != nil || pause <= 0 || pause > config.LongestPause) {
		return 0, fmt.Errorf(`pause %s is not a duration above zero and up to 24h, such as "90s" or "5m"; leave it out to halt until resumed`, textfile.Quote(content["pause"]))
	}
	return pause, nil
}

type haltedJSON struct {
	doneJSON
	Halted bool   `json:"halted"`
	Pause  string `json:"pause,omitempty"`
}

func (s *Server) halt(r *request, resume msg.Bool, known ...string) *problem {
	content, why, p := r.actBody(known...)
	if p != nil {
		return p
	}
	pause, err := parsePause(content)
	if err != nil {
		return malformed("%v", err)
	}
	a, p := s.act(r, content, s.inProduct(r, msg.SetHaltID, func(b *msg.Commands, c *directory.Contract) *problem {
		*b.SetHalt(r.party()) = msg.SetHalt{Product: c.Product, Pause: msg.Duration(pause), Resume: resume, Why: why}
		return nil
	}))
	if p != nil {
		return p
	}
	reply(r.RequestCtx, haltedJSON{doneJSON{r.name, a.cancelled}, resume == msg.BoolFalse, durationText(msg.Duration(pause))})
	return nil
}
