package rest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/refusal"
	"github.com/outcry/outcry/internal/ticket"
	"github.com/outcry/outcry/internal/unit"
)

// A massQuote is a request, still in decimals.
type massQuote struct {
	terms   flow.Row // the account, post_only and self_trade
	entries []quoteEntry
	content []fields
}

type quoteEntry struct {
	symbol     string
	price, qty [len(quoteSides)]unit.Number
}

var quoteSides = [...]struct {
	side       msg.Side
	price, qty string // the fields' names
}{{msg.SideBuy, "bid_price", "bid_qty"}, {msg.SideSell, "ask_price", "ask_qty"}}

func parseMassQuote(body []byte) (q massQuote, _ error) {
	top, entries, err := parseBody(body, "quotes")
	if err == nil {
		err = top.only("quotes", "account", "post_only", "self_trade")
	}
	if err == nil {
		q.terms, err = flow.ParseCells(top)
	}
	if err != nil {
		return q, err
	}
	if entries == nil {
		return q, errors.New("quotes is missing; give an array with an entry for each contract")
	}
	q.entries, q.content = make([]quoteEntry, len(entries)), slices.Concat(entries, []fields{top})
	for i, entry := range entries {
		if err := q.entries[i].parse(entry); err != nil {
			return q, fmt.Errorf("quotes[%d]: %w", i, err)
		}
	}
	return q, nil
}

func (e *quoteEntry) parse(f fields) error {
	if err := f.only("symbol", "bid_price", "bid_qty", "ask_price", "ask_qty"); err != nil {
		return err
	}
	named, err := flow.ParseCells(f)
	if err != nil {
		return err
	}
	if e.symbol = named.Symbol; e.symbol == "" {
		return errors.New("symbol is missing")
	}
	for i, side := range quoteSides {
		var badPrice, badQty error
		e.price[i], badPrice = f.number(side.price)
		e.qty[i], badQty = f.number(side.qty)
		switch {
		case badPrice != nil || badQty != nil:
			return cmp.Or(badPrice, badQty)
		case f[side.price] != "" && f[side.qty] == "":
			return fmt.Errorf("%s needs %s; a size of 0 pulls the side", side.price, side.qty)
		case f[side.price] == "" && e.qty[i].Sign() != 0:
			return fmt.Errorf("%s needs %s", side.qty, side.price)
		}
	}
	return nil
}

func (e *quoteEntry) pair(c *directory.Contract) (msg.MassQuotePair, *ticket.StepError) {
	var price [len(quoteSides)]msg.Price
	var qty [len(quoteSides)]msg.Lots
	for i, side := range quoteSides {
		var offTick, offLot *ticket.StepError
		price[i], offTick = ticket.TicksOf(c, side.price, e.price[i])
		qty[i], offLot = ticket.LotsOf(c, side.qty, e.qty[i])
		if off := cmp.Or(offTick, offLot); off != nil {
			return msg.MassQuotePair{}, off
		}
	}
	return msg.MassQuotePair{BidPrice: price[0], BidQty: qty[0], AskPrice: price[1], AskQty: qty[1], Contract: c.Contract}, nil
}

// translateQuotes refuses the whole request if one entry cannot be put to the venue.
// The refusal carries the field's place as its id, so that a repeat can name it too.
func (s *Server) translateQuotes(r *request, q *massQuote, b *msg.Commands) *problem {
	named, p := s.accountNamed(r.user, q.terms.Account)
	if p != nil {
		return p
	}
	var account msg.AccountID
	if named != nil {
		account = named.Account
	}
	if len(q.entries) > msg.MaxQuotePairs { // more might not fit a frame
		r.refuse(b, msg.MassQuoteID, account, msg.ReasonBadQuotes)
		return nil
	}
	pairs := make([]msg.MassQuotePair, len(q.entries))
	for i := range q.entries {
		place := func(field string) msg.ClientID { return msg.ClientIDOf(fmt.Sprintf("quotes[%d].%s", i, field)) }
		c := s.Directory.Listed(q.entries[i].symbol)
		if c == nil {
			r.refuse(b, msg.MassQuoteID, account, msg.ReasonUnknownSymbol).ClientID = place("symbol")
			return nil
		}
		var off *ticket.StepError
		if pairs[i], off = q.entries[i].pair(c); off != nil {
			m := r.refuse(b, msg.MassQuoteID, account, off.Reason)
			m.Contract, m.ClientID = c.Contract, place(off.Column)
			return nil
		}
	}
	m := b.MassQuote(r.party(), pairs)
	if m.Account, m.SelfTrade = account, ticket.SelfTradeOf(q.terms.SelfTrade); q.terms.PostOnly {
		m.Flags = msg.FlagPostOnly
	}
	return nil
}

type sideJSON struct {
	ID      string      `json:"id"`
	Order   msg.OrderID `json:"order,omitempty"`
	Status  string      `json:"status" enum:"open filled cancelled unchanged pulled refused"`
	Filled  string      `json:"filled,omitempty"`
	Open    string      `json:"open"`
	Cause   string      `json:"cause,omitempty"`
	Reason  string      `json:"reason,omitempty"`
	Message string      `json:"message,omitempty"`
	Fills   []fillJSON  `json:"fills"`
}

// sideJSON needs the size asked for, because a side that stands as it was has no events.
func (s *Server) sideJSON(a *answer, id msg.ClientID, asked unit.Number) sideJSON {
	body := sideJSON{ID: id.String(), Status: "pulled", Open: "0", Fills: []fillJSON{}}
	switch i := slices.IndexFunc(a.sides, func(side quoteSide) bool { return side.clientID == id }); {
	case asked.Sign() == 0:
	case i < 0:
		body.Status, body.Open = "unchanged", asked.String()
	case a.sides[i].refusal != nil:
		why := a.sides[i].refusal
		body.Status, body.Reason, body.Message = "refused", why.Reason.String(), refusal.Explain(why, s.Directory)
	default:
		o := s.outcomeJSON(&a.sides[i].outcome)
		body.Order, body.Status, body.Filled, body.Open, body.Cause, body.Fills = o.Order, o.Status, o.Filled, o.Open, o.Cause, o.Fills
	}
	return body
}

type quotedPairJSON struct {
	Symbol string   `json:"symbol"`
	Bid    sideJSON `json:"bid"`
	Ask    sideJSON `json:"ask"`
}

type massQuotedJSON struct {
	Quotes  []quotedPairJSON `json:"quotes"`
	Refused int              `json:"sides_refused"`
}

func (s *Server) postMassQuote(r *request) *problem {
	if _, p := r.query(); p != nil {
		return p
	}
	q, err := parseMassQuote(r.PostBody())
	if err != nil {
		return malformed("%v", err)
	}
	a, p := s.write(r, func(b *msg.Commands) *problem { return s.translateQuotes(r, &q, b) }, q.content...)
	if p != nil {
		return p
	}
	var body massQuotedJSON
	for _, e := range q.entries {
		c := s.Directory.Contracts.ByName(e.symbol)
		var sides [len(quoteSides)]sideJSON
		for i, side := range quoteSides {
			if sides[i] = s.sideJSON(a, msg.QuoteID(c.Contract, side.side), e.qty[i]); sides[i].Reason != "" {
				body.Refused++
			}
		}
		body.Quotes = append(body.Quotes, quotedPairJSON{c.Name, sides[0], sides[1]})
	}
	reply(r.RequestCtx, body)
	return nil
}
