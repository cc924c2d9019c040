package rest

import (
	"cmp"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/house"
	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
)

func (s *Server) getStatements(r *request) *problem {
	args, p := r.query("format", "member", "origin")
	if p != nil {
		return p
	}
	wanted, err := statement.Only(args["member"], args["origin"])
	if err != nil {
		return malformed("%v", err)
	}
	switch member := s.Directory.Firms.ByName(args["member"]); {
	case !args.has("member"):
	case r.user.Role != msg.RoleOperator && (member == nil || member.Firm != r.user.Firm):
		return refused(fasthttp.StatusForbidden, msg.ReasonNotPermitted)
	case member == nil:
		return refused(fasthttp.StatusNotFound, msg.ReasonUnknownFirm)
	}
	var cycle statement.Cycle
	var found bool
	var keeps func(member, origin string) bool
	if p := s.readHouse(func(h *house.House) { cycle, found = h.Cycle(r.name); keeps = h.Keeps(r.user.User) }); p != nil {
		return p
	} else if !found {
		return &problem{fasthttp.StatusNotFound, "unknown_cycle", "no cycle of that name has run"}
	}
	statements, err := s.Clerk.Statements(cycle, func(member, origin string) bool { return keeps(member, origin) && wanted(member, origin) })
	if err != nil {
		s.Log.Error("clearing: " + err.Error())
		return &problem{fasthttp.StatusInternalServerError, "damaged", "that cycle's statements cannot be read; the node's log says why"}
	}
	body, contentType, err := statement.Render(cmp.Or(args["format"], "json"), statements)
	if err != nil {
		return malformed("%v", err)
	}
	r.Response.Header.Set("X-Content-Type-Options", "nosniff")
	r.Response.Header.Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'")
	r.Success(contentType, body)
	return nil
}
