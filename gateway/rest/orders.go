package rest

import (
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/ticket"
)

// A state is an order's status in an answer.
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
	Status string      `json:"status" enum:"open waiting filled cancelled"`
	Filled string      `json:"filled"`
	Open   string      `json:"open"`
}

type fillJSON struct {
	Trade msg.TradeID `json:"trade"`
	Price string      `json:"price"`
	Qty   string      `json:"qty"`
	Legs  []legJSON   `json:"legs,omitempty"`
}

func fillOf(c *directory.Contract, trade msg.TradeID, price msg.Price, qty msg.Lots) fillJSON {
	return fillJSON{Trade: trade, Price: c.Price(price), Qty: c.Qty(qty)}
}

type legJSON struct {
	fillJSON
	Symbol string   `json:"symbol"`
	Side   msg.Side `json:"side"`
}

func (s *Server) legJSON(l leg) legJSON {
	c := s.Directory.Contracts.ByID(l.contract)
	return legJSON{fillOf(c, l.trade, l.price, l.qty), c.Name, l.side}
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
	a, p := s.write(r, func(b *msg.Commands) *problem { return s.translate(r, &row, b) }, content)
	if p != nil {
		return p
	}
	reply(r.RequestCtx, s.outcomeJSON(&a.outcome))
	return nil
}

type outcomeJSON struct {
	orderJSON
	Cause string     `json:"cause,omitempty"`
	Fills []fillJSON `json:"fills"`
}

func (s *Server) outcomeJSON(o *outcome) outcomeJSON {
	c := s.Directory.Contracts.ByID(o.contract)
	body := outcomeJSON{
		orderJSON: orderJSON{o.clientID.String(), o.order, c.Name, o.state.String(), c.Qty(o.filled), c.Qty(o.open)},
		Fills:     make([]fillJSON, len(o.fills)),
	}
	if o.state == stateCancelled {
		body.Cause = o.cause.String()
	}
	for i, f := range o.fills {
		body.Fills[i] = fillOf(c, f.trade, f.price, f.qty)
		for _, l := range f.legs {
			body.Fills[i].Legs = append(body.Fills[i].Legs, s.legJSON(l))
		}
	}
	return body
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
		if err := t.Locate(s.Venue, s.Directory); err != nil {
			return unavailable(err)
		}
	}
	if off := t.Append(b); off != nil {
		t.Refuse(b, off.Reason)
	}
	return nil
}
