package rest

import (
	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/ticket"
	"github.com/outcry/outcry/internal/venue"
)

type state uint8

const (
	stateOpen state = iota
	stateWaiting
	stateFilled
	stateCancelled
)

func (s state) String() string { return [...]string{"open", "waiting", "filled", "cancelled"}[s] }

type orderJSON struct {
	ID     string      `json:"id"`
	Order  msg.OrderID `json:"order"`
	Symbol string      `json:"symbol"`
	Status string      `json:"status"`
	Filled string      `json:"filled"`
	Open   string      `json:"open"`
}

type fillJSON struct {
	Trade msg.TradeID `json:"trade"`
	Price string      `json:"price"`
	Qty   string      `json:"qty"`
}

func (s *Server) postOrder(r *request) *problem {
	content, err := parseFields(r.PostBody())
	if err != nil {
		return malformed("%v", err)
	}
	return s.order(r, content)
}

// cancelFields names the order in the path as a body would, so that both are read by one set of rules.
func (r *request) cancelFields() fields {
	return fields{"action": "cancel", "id": r.name, "account": string(r.QueryArgs().Peek("account"))}
}

func (s *Server) deleteOrder(r *request) *problem { return s.order(r, r.cancelFields()) }

func (s *Server) order(r *request, content fields) *problem {
	row, err := flow.ParseFields(content)
	if err != nil {
		return malformed("%v", err)
	}
	a, p := s.write(r, content, func(b *msg.Commands) *problem { return s.translate(r, &row, b) })
	if p != nil {
		return p
	}
	o, c := &a.outcome, s.directory.Contracts.ByID(a.outcome.contract)
	body := struct {
		orderJSON
		Cause string     `json:"cause,omitempty"`
		Fills []fillJSON `json:"fills"`
	}{
		orderJSON: orderJSON{o.clientID.String(), o.order, c.Name, o.state.String(), c.Qty(o.filled), c.Qty(o.open)},
		Fills:     make([]fillJSON, len(o.fills)),
	}
	if o.state == stateCancelled {
		body.Cause = o.cause.String()
	}
	for i, f := range o.fills {
		body.Fills[i] = fillJSON{f.trade, c.Price(f.price), c.Qty(f.qty)}
	}
	reply(r.RequestCtx, body)
	return nil
}

func (s *Server) translate(r *request, row *flow.Row, b *msg.Commands) *problem {
	t := ticket.Ticket{Row: row, From: r.party()}
	account, p := s.accountNamed(r.user, row.Account)
	if p != nil {
		return p
	}
	if account != nil {
		t.Account = account.Account
	}
	if row.Action == flow.New {
		if t.Contract, p = s.contractNamed(row.Symbol); p != nil {
			return p
		}
	} else if t.IsChange() && account != nil && r.user.Trades(account) {
		if err := t.Locate(s.venue, s.directory); err != nil {
			return unavailable(err)
		}
	}
	if off := t.Append(b); off != nil {
		t.Refuse(b, off.Reason)
	}
	return nil
}

// only returns the one item that passes, or nil if none or several do.
func only[T any](items []*T, passes func(*T) bool) (found *T) {
	for _, item := range items {
		if !passes(item) {
			continue
		}
		if found != nil {
			return nil
		}
		found = item
	}
	return found
}

// accountNamed returns nil for an unknown name. No name means the user's only account.
func (s *Server) accountNamed(u *directory.User, name string) (*directory.Account, *problem) {
	if name != "" {
		return s.directory.Accounts.ByName(name), nil
	}
	if a := only(s.directory.Accounts.All(), func(a *directory.Account) bool { return a.Disabled == msg.BoolFalse && u.Trades(a) }); a != nil {
		return a, nil
	}
	return nil, malformed("account is needed unless the user trades exactly one")
}

// contractNamed returns nil for an unknown symbol. No symbol means the venue's only contract.
func (s *Server) contractNamed(symbol string) (*directory.Contract, *problem) {
	if symbol != "" {
		return s.directory.Contracts.ByName(symbol), nil
	}
	if c := only(s.directory.Contracts.All(), func(c *directory.Contract) bool { return c.Disabled == msg.BoolFalse }); c != nil {
		return c, nil
	}
	return nil, malformed("symbol is needed unless the venue lists exactly one")
}

// visibleAccount resolves an account for a read.
func (s *Server) visibleAccount(u *directory.User, name string) (*directory.Account, *problem) {
	account, p := s.accountNamed(u, name)
	switch {
	case p != nil:
		return nil, p
	case account == nil:
		return nil, refused(fasthttp.StatusNotFound, msg.ReasonUnknownAccount)
	case !u.Sees(account):
		return nil, refused(fasthttp.StatusForbidden, msg.ReasonNotPermitted)
	}
	return account, nil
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
	if err := s.venue.Query(func(v *venue.Venue) { o, live = v.Order(account.Account, &id) }); err != nil {
		return unavailable(err)
	}
	if !live {
		return refused(fasthttp.StatusNotFound, msg.ReasonUnknownOrder)
	}
	c := s.directory.Contracts.ByID(o.Contract)
	body := struct {
		orderJSON
		Side    msg.Side `json:"side"`
		Price   string   `json:"price"`
		Stop    string   `json:"stop,omitempty"`
		Display string   `json:"display,omitempty"`
	}{
		orderJSON: orderJSON{named.ID, o.ID, c.Name, stateOpen.String(), c.Qty(o.Filled), c.Qty(o.Qty)},
		Side:      o.WireSide(), Price: c.Price(o.Price),
	}
	if o.Type != book.Limit {
		body.Status, body.Stop = stateWaiting.String(), c.Price(o.StopPrice)
	}
	if o.Type == book.Stop {
		body.Price = "market"
	}
	if o.Display != 0 {
		body.Display = c.Qty(o.Display)
	}
	reply(r.RequestCtx, body)
	return nil
}
