package rest

import (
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
	route *route
	user  *directory.User // nil on an open route
	name  string          // the path's {name}, unescaped
	step  int             // counts the writes of a request that makes several, each under a key of its own
}

type route struct {
	method, path string
	roles        []msg.Role // nil needs no secret
	handle       func(*Server, *request) *problem
}

var (
	anyUser   = append([]msg.Role{msg.RoleViewer}, parties...)
	parties   = append([]msg.Role{msg.RoleBroker}, readers...)
	readers   = append([]msg.Role{msg.RoleDropCopy, msg.RolePrimeBroker}, insiders...)
	insiders  = slices.Concat(traders, overseers)
	overseers = []msg.Role{msg.RoleOperator, msg.RoleClearing, msg.RoleAgent}
	operators = []msg.Role{msg.RoleOperator}
	traders   = []msg.Role{msg.RoleTrader, msg.RoleDesk}
)

// routes is the one table of what exists and which roles may ask. Whose accounts
// they may ask about is the venue's to say for a write, and directory.User's for a read.
var routes = slices.Concat([]route{
	{fasthttp.MethodPost, "/v1/orders", traders, (*Server).postOrder},
	{fasthttp.MethodGet, "/v1/orders/{name}", readers, (*Server).getOrder},
	{fasthttp.MethodDelete, "/v1/orders/{name}", insiders, (*Server).deleteOrder},
	{fasthttp.MethodPost, "/v1/crosses", traders, (*Server).postCross},
	{fasthttp.MethodPost, "/v1/mass-quote", traders, (*Server).postMassQuote},
	{fasthttp.MethodPost, "/v1/mass-cancel", insiders, (*Server).postMassCancel},
	{fasthttp.MethodGet, "/v1/accounts", readers, (*Server).getAccounts},
	{fasthttp.MethodGet, "/v1/accounts/{name}", readers, (*Server).getAccount},
	{fasthttp.MethodGet, "/v1/accounts/{name}/orders", readers, (*Server).getOrders},
	{fasthttp.MethodPut, "/v1/accounts/{name}/credit", overseers, (*Server).putCredit},
	{fasthttp.MethodGet, "/v1/accounts/{name}/kill", readers, (*Server).getKill},
	{fasthttp.MethodPut, "/v1/accounts/{name}/kill", insiders, (*Server).killAccount},
	{fasthttp.MethodDelete, "/v1/accounts/{name}/kill", insiders, (*Server).killAccount},
	{fasthttp.MethodPut, "/v1/firms/{name}/kill", insiders, (*Server).killFirm},
	{fasthttp.MethodDelete, "/v1/firms/{name}/kill", insiders, (*Server).killFirm},
	{fasthttp.MethodGet, "/v1/accounts/{name}/protections", readers, (*Server).getProtections},
	{fasthttp.MethodPost, "/v1/accounts/{name}/protections", traders, (*Server).setProtection},
	{fasthttp.MethodPost, "/v1/accounts/{name}/protections/reset", traders, (*Server).resetProtection},
	{fasthttp.MethodGet, "/v1/contracts", anyUser, (*Server).getContracts},
	{fasthttp.MethodPut, "/v1/contracts/{name}/opening-price", operators, (*Server).putOpeningPrice},
	{fasthttp.MethodPut, "/v1/contracts/{name}/settlement-price", operators, (*Server).putSettlementPrice},
	{fasthttp.MethodGet, "/v1/products", anyUser, (*Server).getProducts},
	{fasthttp.MethodPost, "/v1/products/{name}/halt", operators, (*Server).postHalt},
	{fasthttp.MethodPost, "/v1/products/{name}/resume", operators, (*Server).postResume},
	{fasthttp.MethodPatch, "/v1/products/{name}/price-limits", operators, (*Server).patchPriceLimits},
	{fasthttp.MethodPatch, "/v1/products/{name}/position-limits", operators, (*Server).patchPositionLimits},
	{fasthttp.MethodPatch, "/v1/products/{name}/hours", operators, (*Server).patchHours},
	{fasthttp.MethodPut, "/v1/products/{name}/reference-rate", operators, (*Server).putReferenceRate},
	{fasthttp.MethodGet, "/v1/exchange-rates", anyUser, (*Server).getExchangeRates},
	{fasthttp.MethodPut, "/v1/exchange-rates/{name}", operators, (*Server).putExchangeRate},
	{fasthttp.MethodGet, "/v1/notices", anyUser, (*Server).getNotices},
	{fasthttp.MethodPost, "/v1/notices", operators, (*Server).postNotice},
	{fasthttp.MethodGet, "/v1/large-positions", operators, (*Server).getLargePositions},
	{fasthttp.MethodGet, "/v1/book/{name}", anyUser, (*Server).getBook},
	{fasthttp.MethodGet, "/v1/stream/book/{name}", anyUser, (*Server).streamBook},
	{fasthttp.MethodGet, "/v1/stream/fills", readers, (*Server).streamFills},
	{fasthttp.MethodGet, "/v1/stream/events", parties, (*Server).streamEvents},
	{fasthttp.MethodPut, "/v1/clock", operators, (*Server).putClock},
	{fasthttp.MethodPost, "/v1/snapshot", operators, (*Server).postSnapshot},
	{fasthttp.MethodPost, "/v1/cluster/handover", operators, (*Server).postHandOver},
	{fasthttp.MethodGet, "/v1/cluster", anyUser, (*Server).getCluster},
	{fasthttp.MethodGet, "/v1/status", anyUser, (*Server).getStatus},
	{fasthttp.MethodGet, "/metrics", anyUser, (*Server).getMetrics},
	{fasthttp.MethodGet, openAPIPath, nil, (*Server).getOpenAPI},
	{fasthttp.MethodGet, "/healthz", nil, (*Server).getHealth},
}, clearingRoutes, participantRoutes, consoleRoutes, dealRoutes, registerRoutes)

// aboutTheNode lists the paths that a standby answers too. It shows nothing of the market, which could be stale.
var aboutTheNode = []string{"/v1/cluster", "/v1/status", "/metrics", "/healthz", openAPIPath, "/", "/console/{name}"}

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
	c := linkOf(ctx)
	c.requestArrived()
	if p := s.dispatch(&request{RequestCtx: ctx}); p != nil {
		s.send(ctx, p)
	}
	if c.stopping() {
		ctx.SetConnectionClose()
	}
	s.Memory.counts.answered(ctx.Response.StatusCode())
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
		if r.route = route; s.Venue == nil && !slices.Contains(aboutTheNode, route.path) {
			return onStandby
		}
		if p := s.admit(r); p != nil {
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
