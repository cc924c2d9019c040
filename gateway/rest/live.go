package rest

import (
	"cmp"
	"slices"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

type liveJSON struct {
	orderJSON
	Side    msg.Side `json:"side"`
	Price   string   `json:"price"`
	Stop    string   `json:"stop,omitempty"`
	Display string   `json:"display,omitempty"`
	Expires msg.Time `json:"expires,omitzero"`
	Hidden  bool     `json:"hidden,omitempty"` // in a work-up, or collected for an auction
}

func (s *Server) liveJSON(id string, o *venue.OrderStatus) liveJSON {
	c := s.Directory.Contracts.ByID(o.Contract)
	body := liveJSON{
		orderJSON: orderJSON{id, o.ID, c.Name, stateOpen.String(), c.Qty(o.Filled), c.Qty(o.Qty)},
		Side:      o.WireSide(), Price: c.Price(o.Price), Expires: o.Expires,
	}
	switch {
	case o.Type != book.Limit:
		body.Status, body.Stop = stateWaiting.String(), c.Price(o.StopPrice)
	case o.AwaitsExposure():
		body.Status = stateWaiting.String()
	default:
		body.Hidden = o.Shown == 0
	}
	if o.Type == book.Stop {
		body.Price = "market"
	}
	if o.Display != 0 {
		body.Display = c.Qty(o.Display)
	}
	return body
}

func (s *Server) getOrder(r *request) *problem {
	named, err := flow.ParseFields(r.cancelFields())
	if err != nil {
		return malformed("%v", err)
	}
	account, p := s.visibleAccount(r.user, named.Account)
	if p != nil {
		return p
	}
	var o venue.OrderStatus
	var live bool
	id := msg.ClientIDOf(named.ID)
	if err := s.Venue.Query(func(v *venue.Venue) { o, live = v.Order(account.Account, &id) }); err != nil {
		return unavailable(err)
	}
	if !live {
		return refused(fasthttp.StatusNotFound, msg.ReasonUnknownOrder)
	}
	reply(r.RequestCtx, s.liveJSON(named.ID, &o))
	return nil
}

type orderListJSON struct {
	Orders    []liveJSON `json:"orders"`
	Truncated bool       `json:"truncated,omitempty"`
}

func (s *Server) getOrders(r *request) *problem {
	args, p := r.query("symbol", "limit")
	if p != nil {
		return p
	}
	limit, p := r.count("limit", defaultRows, maxRows)
	if p != nil {
		return p
	}
	account, p := s.visibleAccount(r.user, r.name)
	if p != nil {
		return p
	}
	var contract msg.ContractID
	if symbol, given := args["symbol"]; given {
		c := s.Directory.Listed(symbol)
		if c == nil {
			return refused(fasthttp.StatusNotFound, msg.ReasonUnknownSymbol)
		}
		contract = c.Contract
	}
	live := make([]venue.NamedOrder, 0, limit+1)
	if err := s.Venue.Query(func(v *venue.Venue) { live = v.LiveOrders(live, account.Account, contract) }); err != nil {
		return unavailable(err)
	}
	orders := make([]liveJSON, min(len(live), limit))
	for i := range orders {
		orders[i] = s.liveJSON(live[i].ClientID.String(), &live[i].OrderStatus)
	}
	slices.SortFunc(orders, func(x, y liveJSON) int { return cmp.Compare(x.Order, y.Order) })
	reply(r.RequestCtx, orderListJSON{orders, len(live) > limit})
	return nil
}
