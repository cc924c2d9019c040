package rest

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/house"
	"github.com/outcry/outcry/internal/msg"
)

const (
	clearingPath = "/v1/clearing/"
	// maxInstructionBytes leaves room in a message for the call around an instruction.
	maxInstructionBytes = 60 << 10
	maxSides            = 1000
)

// clearingRoutes has a route for each of the house's instructions and views, with the roles that it gives them.
var clearingRoutes = func() []route {
	list := []route{
		{fasthttp.MethodGet, clearingPath + "statements/{name}", overseers, (*Server).getStatements},
		{fasthttp.MethodPost, clearingPath + "default", operators, func(s *Server, r *request) *problem { return s.declareDefault(r, msg.BoolFalse) }},
		{fasthttp.MethodPost, clearingPath + "reinstate", operators, func(s *Server, r *request) *problem { return s.declareDefault(r, msg.BoolTrue) }},
		{fasthttp.MethodPost, clearingPath + "approve", operators, func(s *Server, r *request) *problem { return s.approveDelivery(r, msg.BoolTrue) }},
		{fasthttp.MethodPost, clearingPath + "disapprove", operators, func(s *Server, r *request) *problem { return s.approveDelivery(r, msg.BoolFalse) }},
	}
	for _, k := range house.Kinds {
		list = append(list, route{fasthttp.MethodPost, clearingPath + k.Name, k.Roles, func(s *Server, r *request) *problem { return s.instruct(r, &k) }})
	}
	for _, v := range house.Views {
		list = append(list, route{fasthttp.MethodGet, clearingPath + v.Name, v.Roles, func(s *Server, r *request) *problem { return s.showClearing(r, v.Name) }})
	}
	return list
}()

var noClearing = &problem{fasthttp.StatusNotFound, "no_clearing", "this venue does not clear; its venue file has no [clearing]"}

// readHouse waits until the house has every command so far.
func (s *Server) readHouse(read func(*house.House)) *problem {
	if s.Clerk == nil {
		return noClearing
	}
	ctx, cancel := context.WithTimeout(context.Background(), s.requestTimeout)
	defer cancel()
	if err := s.Clerk.Read(ctx, s.Venue.Seq(), read); err != nil {
		return unavailable(err)
	}
	return nil
}

// postForHouse brings the venue's positions up to the house's before an answer. What it cannot do in time is done after.
func (s *Server) postForHouse() {
	ctx, cancel := context.WithTimeout(context.Background(), s.requestTimeout/2)
	defer cancel()
	_ = s.Clerk.Post(ctx, s.Venue)
}

func (s *Server) showClearing(r *request, view string) *problem {
	var body json.RawMessage
	_, p := r.query()
	if p == nil {
		p = s.readHouse(func(h *house.House) { body = h.Show(view, r.user.User) })
	}
	if p == nil {
		reply(r.RequestCtx, body)
	}
	return p
}

// instruct journals an instruction, and answers with what the house makes of it.
func (s *Server) instruct(r *request, kind *house.Kind) *problem {
	if s.Clerk == nil {
		return noClearing
	}
	given, content, p := r.instruction(kind)
	if p != nil {
		return p
	}
	body, _ := json.Marshal(given) // it is only text
	if len(body) > maxInstructionBytes {
		return &problem{fasthttp.StatusRequestEntityTooLarge, "too_large", fmt.Sprintf("as JSON that is over the limit of %d bytes; send fewer sides at once", maxInstructionBytes)}
	}
	a, p := s.write(r, func(b *msg.Commands) *problem {
		m := b.Instruct(r.party(), body)
		m.BodyVersion = house.BodyVersion
		_, _ = rand.Read(m.Key[:]) // it cannot fail
		return nil
	}, content...)
	if p != nil {
		return p
	}
	var answer house.Answer
	var kept bool
	switch p := s.readHouse(func(h *house.House) { answer, kept = h.Answer(a.echo.Instruct().Key) }); {
	case p != nil:
		p.Message += ". The instruction is in the journal, and will take effect; its Idempotency-Key gets the answer"
		return p
	case !kept:
		return &problem{fasthttp.StatusGone, "answer_forgotten", "the instruction was taken once already, too long ago for its answer to be kept"}
	case answer.Refusal != nil:
		status := map[string]int{"malformed": fasthttp.StatusBadRequest, "not_permitted": fasthttp.StatusForbidden}[answer.Refusal.Reason]
		return &problem{cmp.Or(status, fasthttp.StatusUnprocessableEntity), answer.Refusal.Reason, answer.Refusal.Message}
	}
	s.postForHouse()
	reply(r.RequestCtx, answer.Result)
	return nil
}

func (r *request) instruction(kind *house.Kind) (given house.Instruction, content []fields, p *problem) {
	if given.Kind = kind.Name; !kind.TakesSides() {
		top, p := r.body(kind.Fields()...)
		given.Fields = house.Fields(top)
		return given, []fields{top}, p
	}
	if content, p = r.sides(); p != nil {
		return given, nil, p
	}
	for i, side := range content {
		if err := side.only(house.SideFields...); err != nil {
			return given, nil, malformed("sides[%d]: %v", i, err)
		}
		given.Sides = append(given.Sides, house.Fields(side))
	}
	return given, content, nil
}

// sides reads trades from {"sides": [...]}, or from a file of them.
func (r *request) sides() (sides []fields, _ *problem) {
	args, p := r.query("decimal", "dates")
	if p != nil {
		return nil, p
	}
	if bytes.HasPrefix(bytes.TrimLeft(r.PostBody(), "\uFEFF \t\r\n"), []byte("{")) {
		top, sides, err := parseBody(r.PostBody(), "sides")
		if err = cmp.Or(err, top.only()); err != nil {
			return nil, malformed("%v", err)
		}
		return sides, nil
	}
	options := flow.Options{Name: "the body"}
	var err error
	if args.has("decimal") {
		err = options.Decimal.UnmarshalText([]byte(args["decimal"]))
	}
	if args.has("dates") {
		err = cmp.Or(err, options.Dates.UnmarshalText([]byte(args["dates"])))
	}
	if err != nil {
		return nil, malformed("in the URL, %v", err)
	}
	trades, err := flow.ReadTrades(bytes.NewReader(r.PostBody()), options, maxSides)
	if err != nil {
		return nil, malformed("%v", err)
	}
	for _, t := range trades {
		sides = append(sides, t.Fields)
	}
	return sides, nil
}
