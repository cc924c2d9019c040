package rest

import (
	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/gateway/console"
	"github.com/outcry/outcry/internal/msg"
)

// consoleRoutes are the console's own files, and the reads that suit a screen: each is bounded, however busy the venue.
var consoleRoutes = []route{
	{fasthttp.MethodGet, "/", nil, (*Server).getConsole},
	{fasthttp.MethodGet, "/console/{name}", nil, (*Server).getConsole},
	{fasthttp.MethodGet, "/v1/me", anyUser, (*Server).getMe},
	{fasthttp.MethodGet, "/v1/screen/{name}", anyUser, (*Server).getScreen},
	{fasthttp.MethodGet, "/v1/bars/{name}", anyUser, (*Server).getBars},
	{fasthttp.MethodGet, "/v1/credit", readers, (*Server).getCredits},
	{fasthttp.MethodGet, "/v1/deal-news", dealReaders, (*Server).getDealNews},
	{fasthttp.MethodGet, "/v1/monitor", operators, (*Server).getMonitor},
	{fasthttp.MethodGet, "/v1/sessions", operators, (*Server).getSessions},
	{fasthttp.MethodGet, "/v1/alerts", operators, (*Server).getAlerts},
}

func (s *Server) getConsole(r *request) *problem {
	if !console.Serve(r.RequestCtx, r.name) {
		return &problem{fasthttp.StatusNotFound, "not_found", "the console has no such file"}
	}
	return nil
}

type meJSON struct {
	User        string   `json:"user"`
	Role        msg.Role `json:"role"`
	Firm        string   `json:"firm,omitempty"`
	MessageRate uint32   `json:"message_rate,omitzero"`
	Venue       string   `json:"venue"`
	Currency    string   `json:"currency"`
	Time        msg.Time `json:"time"`
}

func (s *Server) getMe(r *request) *problem {
	if p := s.current(r); p != nil {
		return p
	}
	u := r.user
	reply(r.RequestCtx, meJSON{u.Name.String(), u.Role, s.Directory.FirmName(u.Firm), s.Gate.Meter(u, msg.ChannelHTTP).PerSecond, s.Settings.Name, s.Settings.Currency, msg.Now()})
	return nil
}

type sessionJSON struct {
	User    string      `json:"user"`
	Role    msg.Role    `json:"role"`
	Firm    string      `json:"firm,omitempty"`
	Channel msg.Channel `json:"channel"`
	From    string      `json:"from"`
	Since   msg.Time    `json:"since"`
}

type sessionListJSON struct {
	Sessions []sessionJSON `json:"sessions"`
}

func (s *Server) getSessions(r *request) *problem {
	if p := s.current(r); p != nil {
		return p
	}
	list := []sessionJSON{}
	for _, p := range s.Gate.Roll.Present(msg.Now()) {
		u := s.Directory.Users.ByID(p.User)
		list = append(list, sessionJSON{u.Name.String(), u.Role, s.Directory.FirmName(u.Firm), p.Channel, p.From.String(), p.Since})
	}
	reply(r.RequestCtx, sessionListJSON{list})
	return nil
}
