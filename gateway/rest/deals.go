package rest

import (
	"slices"
	"strconv"
	"strings"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/internal/venue"
)

const (
	dealsPath       = "/v1/deals"
	requestsPath    = "/v1/rfqs"
	blocksPath      = "/v1/blocks"
	arrangedPath    = "/v1/arranged-trades"
	indicationsPath = "/v1/indications"
)

var (
	reporters   = append([]msg.Role{msg.RoleBroker}, traders...)
	dealReaders = append([]msg.Role{msg.RoleOperator}, reporters...)
)

// dealRoutes are those of docs/http-deals.md.
var dealRoutes = slices.Concat(routesOfEachDeal(dealsPath), routesOfEachDeal(requestsPath), []route{
	{fasthttp.MethodPost, requestsPath, traders, (*Server).postRequest},
	{fasthttp.MethodPost, blocksPath, reporters, reportOf(msg.FormBlock)},
	{fasthttp.MethodPost, arrangedPath, reporters, reportOf(msg.FormArranged)},
	{fasthttp.MethodPost, indicationsPath, traders, (*Server).postIndication},
	{fasthttp.MethodGet, indicationsPath, anyUser, (*Server).getIndications},
	{fasthttp.MethodGet, "/v1/respondents", dealReaders, (*Server).getRespondents},
})

func routesOfEachDeal(all string) []route {
	one := all + "/{name}"
	return []route{
		{fasthttp.MethodGet, all, dealReaders, (*Server).getDeals},
		{fasthttp.MethodGet, one, dealReaders, (*Server).getDeal},
		{fasthttp.MethodDelete, one, reporters, stepOf(msg.StepCancel)},
		{fasthttp.MethodPost, one + "/quotes", traders, stepOf(msg.StepQuote)},
		{fasthttp.MethodPost, one + "/withdraw", traders, stepOf(msg.StepWithdraw)},
		{fasthttp.MethodPost, one + "/pass", reporters, stepOf(msg.StepPass)},
		{fasthttp.MethodPost, one + "/affirm", reporters, stepOf(msg.StepAffirm)},
		{fasthttp.MethodPost, one + "/target", traders, stepOf(msg.StepTarget)},
		{fasthttp.MethodPost, one + "/refresh", traders, stepOf(msg.StepRefresh)},
		{fasthttp.MethodPost, one + "/accept", traders, stepOf(msg.StepAccept)},
		{fasthttp.MethodPost, one + "/breakdown", traders, (*Server).postBreakdown},
	}
}

func (r *request) deal() (msg.DealID, *problem) {
	n, err := strconv.ParseUint(r.name, 10, 64)
	if err != nil || n == 0 {
		return 0, malformed("%s is not the number of a deal", textfile.Quote(r.name))
	}
	return msg.DealID(n), nil
}

func (r *request) aboutRequests() bool { return strings.HasPrefix(r.route.path, requestsPath) }

// openDeals returns those in which the user has a part, or only one if id is not zero.
func (s *Server) openDeals(r *request, id msg.DealID) ([]openDealJSON, *problem) {
	if _, p := r.query(); p != nil {
		return nil, p
	}
	var views []venue.DealView
	who := r.user.User
	if err := s.Venue.Query(func(v *venue.Venue) { views = v.Deals(who, id) }); err != nil {
		return nil, unavailable(err)
	}
	list := []openDealJSON{}
	for i := range views {
		if view := &views[i]; id != 0 || isRequest(view.Form) || !r.aboutRequests() {
			list = append(list, s.openDealJSON(view))
		}
	}
	return list, nil
}

func (s *Server) getDeals(r *request) *problem {
	list, p := s.openDeals(r, 0)
	if p == nil {
		reply(r.RequestCtx, map[string][]openDealJSON{strings.TrimPrefix(r.route.path, "/v1/"): list})
	}
	return p
}

func (s *Server) getDeal(r *request) *problem {
	id, p := r.deal()
	if p != nil {
		return p
	}
	list, p := s.openDeals(r, id)
	if p != nil {
		return p
	}
	if len(list) == 0 {
		return refused(fasthttp.StatusNotFound, msg.ReasonUnknownDeal)
	}
	reply(r.RequestCtx, list[0])
	return nil
}

func (s *Server) getIndications(r *request) *problem {
	if _, p := r.query(); p != nil {
		return p
	}
	var shown []msg.Indicated
	if err := s.Venue.Query(func(v *venue.Venue) { shown = v.Indications() }); err != nil {
		return unavailable(err)
	}
	list := make([]indicationJSON, len(shown))
	for i := range shown {
		shown[i].Time = 0 // it is that of the reading
		list[i] = s.indicationJSON(&shown[i])
	}
	reply(r.RequestCtx, map[string][]indicationJSON{"indications": list})
	return nil
}

type respondentJSON struct {
	Firm       string `json:"firm"`
	Group      string `json:"group,omitempty"`
	Affiliated bool   `json:"affiliated"`
}

// getRespondents lists the firms that could answer the user's request: those in good standing that have an account.
func (s *Server) getRespondents(r *request) *problem {
	if p := s.current(r); p != nil {
		return p
	}
	var group msg.Name
	if own := s.Directory.Firms.ByID(r.user.Firm); own != nil {
		group = own.Affiliation
	}
	trading := map[msg.FirmID]bool{}
	for _, a := range s.Directory.Accounts.All() {
		trading[a.Firm] = trading[a.Firm] || a.Disabled == msg.BoolFalse
	}
	list := []respondentJSON{}
	for _, f := range s.Directory.Firms.All() {
		if trading[f.Firm] && f.Firm != r.user.Firm && f.Suspended == msg.BoolFalse && f.Ineligible == msg.BoolFalse {
			list = append(list, respondentJSON{f.Name.String(), f.Affiliation.String(), group != msg.Name{} && f.Affiliation == group})
		}
	}
	reply(r.RequestCtx, map[string][]respondentJSON{"respondents": list})
	return nil
}
