package rest

import (
	"bytes"
	"net/url"
	"slices"
	"strings"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// A request is one call of a route.
type request struct {
	*fasthttp.RequestCtx
	user *directory.User // nil on an open route
	name string          // the path's {name}, unescaped
}

type route struct {
	method, path string
	roles        []msg.Role // nil needs no secret
	handle       func(*Server, *request) *problem
}

var (
	anyUser   = []msg.Role{msg.RoleTrader, msg.RoleOperator, msg.RoleClearing, msg.RoleViewer}
	traders   = []msg.Role{msg.RoleTrader}
	overseers = []msg.Role{msg.RoleOperator, msg.RoleClearing}
	insiders  = []msg.Role{msg.RoleTrader, msg.RoleOperator, msg.RoleClearing}
)

// routes is the one table of what exists and which roles may ask. Whose accounts
// they may ask about is the venue's to say for a write, and directory.User's for a read.
var routes = []route{
	{fasthttp.MethodPost, "/v1/orders", traders, (*Server).postOrder},
	{fasthttp.MethodGet, "/v1/orders/{name}", insiders, (*Server).getOrder},
	{fasthttp.MethodDelete, "/v1/orders/{name}", insiders, (*Server).deleteOrder},
	{fasthttp.MethodGet, "/v1/accounts/{name}", insiders, (*Server).getAccount},
	{fasthttp.MethodPut, "/v1/accounts/{name}/credit", overseers, (*Server).putCredit},
	{fasthttp.MethodGet, "/v1/contracts", anyUser, (*Server).getContracts},
	{fasthttp.MethodGet, "/v1/book/{name}", anyUser, (*Server).getBook},
	{fasthttp.MethodGet, "/v1/status", anyUser, (*Server).getStatus},
	{fasthttp.MethodGet, "/metrics", anyUser, (*Server).getMetrics},
	{fasthttp.MethodGet, "/healthz", nil, (*Server).getHealth},
}

// match compares a path as it was sent, so that a name may hold an escaped slash or dots.
func (r *route) match(path string) (name string, ok bool) {
	before, after, named := strings.Cut(r.path, "{name}")
	if !named {
		return "", path == r.path
	}
	if name, ok = strings.CutPrefix(path, before); ok {
		name, ok = strings.CutSuffix(name, after)
	}
	return name, ok && name != "" && !strings.Contains(name, "/")
}

func (s *Server) handle(ctx *fasthttp.RequestCtx) {
	if p := s.dispatch(&request{RequestCtx: ctx}); p != nil {
		p.send(ctx)
	}
	s.counts.answered(ctx.Response.StatusCode())
}

func (s *Server) dispatch(r *request) *problem {
	path := string(r.URI().PathOriginal())
	var allowed []string
	for i := range routes {
		route := &routes[i]
		name, ok := route.match(path)
		if !ok {
			continue
		}
		if string(r.Method()) != route.method && (!r.IsHead() || route.method != fasthttp.MethodGet) {
			allowed = append(allowed, route.method)
			continue
		}
		if p := s.authorize(r, route.roles); p != nil {
			return p
		}
		var err error
		if r.name, err = url.PathUnescape(name); err != nil {
			return malformed("the path has a bad %% escape")
		}
		return route.handle(s, r)
	}
	if allowed == nil {
		return &problem{fasthttp.StatusNotFound, "not_found", "there is no such route"}
	}
	r.Response.Header.Set(fasthttp.HeaderAllow, strings.Join(allowed, ", "))
	return &problem{fasthttp.StatusMethodNotAllowed, "method_not_allowed", "this route takes " + strings.Join(allowed, " or ")}
}

func (s *Server) authorize(r *request, roles []msg.Role) *problem {
	if roles == nil {
		return nil
	}
	scheme, secret, _ := bytes.Cut(r.Request.Header.Peek(fasthttp.HeaderAuthorization), []byte(" "))
	if secret = bytes.TrimSpace(secret); len(secret) > 0 && bytes.EqualFold(scheme, []byte("Bearer")) {
		r.user = s.directory.Authenticate(secret)
	}
	if r.user == nil {
		r.Response.Header.Set(fasthttp.HeaderWWWAuthenticate, "Bearer")
		return &problem{fasthttp.StatusUnauthorized, "unauthorized", "send a user's secret as Authorization: Bearer SECRET"}
	}
	if !slices.Contains(roles, r.user.Role) {
		return &problem{fasthttp.StatusForbidden, msg.ReasonNotPermitted.String(), "the role " + r.user.Role.String() + " may not use this route"}
	}
	return nil
}
