package house

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
)

// An offer is a give-up or a transfer that waits for the receiving member.
type offer struct {
	Number   serial
	Made     msg.Time
	From, To holder
	Contract msg.ContractID
	Qty      msg.Lots // as the receiver would get it
	Price    decimal.NullDecimal

	Trade       tradeNumber // of a give-up
	Side        side
	Instruction string // the customer's, for a transfer
}

// checkTaker checks that a holder may have a signed size added to its position.
func (h *House) checkTaker(a *args, c *contract, x holder, qty msg.Lots) {
	taker, before := h.Accounts[x.Account], c.position(x)
	switch {
	case !c.novated():
		a.refuse(msg.ReasonNotCleared.String(), "%s is not cleared here", c.Symbol)
	case c.Ended:
		a.refuse(msg.ReasonContractExpired.String(), "%s has had its final settlement", c.Symbol)
	case taker.Disabled || taker.Clearer != x.Firm:
		a.refuse(msg.ReasonNoGuarantee.String(), "no member clears %s", taker.Name)
	case h.stopped(x.Firm) || h.stopped(taker.Firm):
		a.refuse(msg.ReasonInDefault.String(), "%s: %s", taker.Name, msg.ReasonInDefault.Meaning())
	case !a.by.keeps(x.ledger()): // what follows would tell one member the size of another's position
	case c.DeliveryMonth != msg.BoolFalse && !taker.Approved && like(qty, before+qty) > 0:
		a.refuse(msg.ReasonNotApproved.String(), "%s: %s", taker.Name, msg.ReasonNotApproved.Meaning())
	}
}

// checkOffer runs when an offer is made, and again when it is taken.
func (h *House) checkOffer(a *args, o *offer) {
	c := h.Contracts[o.Contract]
	switch t := h.Trades[o.Trade]; {
	case o.From == o.To:
		a.refuse("same_account", "the position is there already")
	case o.From.Firm == o.To.Firm && o.From.Origin != o.To.Origin:
		a.refuse("mixed_origins", "a member cannot move a position between its house and its customers")
	case o.Trade == 0 && like(o.Qty, c.position(o.From)) < abs(o.Qty):
		a.refuse("no_position", "the position is only %s", c.qty(c.position(o.From)))
	case o.Trade != 0 && (t == nil || t.undone() || t.Parties[o.Side].Holder != o.From):
		a.refuse("undone", "trade %v no longer stands in that account", o.Trade)
	}
	h.checkTaker(a, c, o.To, o.Qty)
}

func (h *House) makeOffer(a *args, o *offer) result {
	if h.stopped(o.From.Firm) && !a.by.operates() {
		a.refuse(msg.ReasonInDefault.String(), "only the operator moves a defaulter's positions")
	}
	if h.checkOffer(a, o); a.refused() {
		return nil
	}
	h.LastOffer++
	o.Number, o.Made, h.Offers[h.LastOffer] = h.LastOffer, h.Now, o
	return resultOf(h.offerView(o, "offered"))
}

func (h *House) giveUp(a *args) result {
	t, to := a.trade(), a.account("to")
	if a.refused() {
		return nil
	}
	keeps, s := func(s side) bool { return t.Parties[s].Holder != holder{} && a.by.keeps(t.Parties[s].Holder.ledger()) }, buyer
	if a.has("side") || keeps(buyer) && keeps(seller) {
		s = a.side()
	} else if keeps(seller) {
		s = seller
	}
	if a.permit(keeps(s)); t.Number < 0 && !slices.Contains(outsideKinds, string(t.Kind)) {
		a.refuse("not_a_trade", "%v records a %s, which cannot be given up; transfer the position", t.Number, t.Kind)
	}
	for _, o := range inOrder(h.Offers) {
		if o.Trade == t.Number && o.Side == s {
			a.refuse("already_offered", "offer %d gives that trade up; decline it first", o.Number)
		}
	}
	c := h.Contracts[t.Contract]
	o := &offer{From: t.Parties[s].Holder, To: h.holderOf(to, c, 0), Contract: t.Contract, Qty: s.signed(t.Qty), Price: decimal.NewNullDecimal(t.Price), Trade: t.Number, Side: s}
	done := h.makeOffer(a, o)
	if !a.refused() && h.Now > h.timeOf(t.Date, msg.MomentLastTrades) {
		h.miss(o.From.Firm, msg.MomentLastTrades, h.today(), "trade "+t.Number.String()+" was given up late")
	}
	return done
}

func (h *House) transfer(a *args) result {
	c, from, p := a.holding()
	to, qty := a.account("to"), a.lots(c, 1)
	o := &offer{From: from, Contract: c.Contract, Qty: like(p.Qty, qty), Instruction: a.text("instruction")}
	if a.has("price") {
		if o.Price = decimal.NewNullDecimal(a.number("price")); !h.stopped(from.Firm) {
			a.refuse("not_in_default", "only a defaulter's positions are transferred at a price; others move at the last cycle's")
		}
	}
	if a.refused() {
		return nil
	}
	o.To = h.holderOf(to, c, 0)
	return h.makeOffer(a, o)
}

func (a *args) offer() *offer {
	o := a.h.Offers[a.serial("offer")]
	if o == nil || !a.by.keeps(o.From.ledger()) && !a.by.keeps(o.To.ledger()) {
		a.refuse("unknown_offer", "there is no such offer open to this user")
	}
	return o
}

func (h *House) take(a *args) result {
	o := a.offer()
	if a.refused() {
		return nil
	}
	a.permit(a.by.keeps(o.To.ledger()))
	if h.checkOffer(a, o); a.refused() {
		return nil
	}
	if delete(h.Offers, o.Number); o.Trade != 0 {
		h.reassign(h.Trades[o.Trade], o.Side, o.To)
	} else {
		h.movePosition(o)
	}
	return resultOf(h.offerView(o, "taken"))
}

// decline is the receiver's refusal, or the giver's second thoughts.
func (h *House) decline(a *args) result {
	o := a.offer()
	if a.refused() {
		return nil
	}
	h.dropOffer(o, "declined")
	return resultOf(h.offerView(o, "declined"))
}

func (h *House) dropOffer(o *offer, how string) {
	delete(h.Offers, o.Number)
	h.enterFor(o.From, h.Contracts[o.Contract], how, money{}, "the "+o.kind()+" to "+h.Accounts[o.To.Account].Name)
}

// reassign moves one side of a trade, at its own price and date and with its fee, as if it had been the receiver's all along.
func (h *House) reassign(t *trade, s side, to holder) {
	p := &t.Parties[s]
	h.carry(t, s, -1)
	h.Outbox.move(p.Holder.Account, t.Contract, -s.signed(t.Qty))
	p.Holder, p.CTI = to, h.Accounts[to.Account].CTI
	h.carry(t, s, 1)
	h.Outbox.move(to.Account, t.Contract, s.signed(t.Qty))
	h.Fresh = append(h.Fresh, t.Number)
}

// givenUp is a trade's record for the member that executed it.
func (h *House) givenUp(t *trade, s side) statement.Trade {
	was := *t
	was.Parties[s].Holder = was.Parties[s].Executed
	r := h.tradeRecord(&was, s)
	if !t.undone() {
		r.Status = "given_up"
	}
	return r
}

// movePosition transfers the oldest parcels, with their dates. With no price, each side keeps its own gains up to the last cycle.
func (h *House) movePosition(o *offer) {
	c := h.Contracts[o.Contract]
	price := c.carriedAt()
	if o.Price.Valid {
		price = o.Price.Decimal
		h.firstTrade(c, price)
	}
	receiving, left := buyer, abs(o.Qty)
	if o.Qty < 0 {
		receiving = seller
	}
	for _, part := range append(slices.Clone(c.Holdings[o.From].Dated), parcel{h.today(), left}) {
		if left == 0 {
			break
		}
		t := h.ownTrade(c, min(left, part.Qty), price, kindTransfer)
		t.Date, t.Parties[receiving], t.Parties[receiving^1], left = part.Date, h.partyOf(o.To), h.partyOf(o.From), left-t.Qty
		h.carry(t, buyer, 1)
		h.carry(t, seller, 1)
	}
	h.Outbox.move(o.From.Account, o.Contract, -o.Qty)
	h.Outbox.move(o.To.Account, o.Contract, o.Qty)
}

// lapseOffers spares those made after the day's last trades were due, which wait for the next day's deadline.
func (h *House) lapseOffers(date msg.Date) {
	for _, o := range inOrder(h.Offers) {
		if o.Made > h.timeOf(date, msg.MomentLastTrades) {
			continue
		}
		if h.dropOffer(o, "lapsed"); o.Trade != 0 {
			h.miss(o.To.Firm, msg.MomentAcceptance, date, "the give-up of trade "+o.Trade.String()+" had no answer")
		}
	}
}

func (o *offer) kind() string {
	if o.Trade != 0 {
		return "give-up"
	}
	return "transfer"
}

// An OfferView is a give-up or a transfer.
type OfferView struct {
	Offer       serial `json:"offer"`
	Kind        string `json:"kind"`
	Status      string `json:"status"`
	Trade       string `json:"trade,omitempty"`
	Symbol      string `json:"symbol"`
	Qty         string `json:"qty"`
	Price       string `json:"price,omitempty"`
	FromMember  string `json:"from_member"`
	From        string `json:"from"`
	ToMember    string `json:"to_member"`
	To          string `json:"to"`
	Instruction string `json:"instruction,omitempty"`
}

func (h *House) offerView(o *offer, status string) OfferView {
	c := h.Contracts[o.Contract]
	v := OfferView{
		Offer: o.Number, Kind: o.kind(), Status: status, Symbol: c.Symbol, Qty: c.qty(o.Qty), Instruction: o.Instruction,
		FromMember: h.Firms[o.From.Firm], From: h.Accounts[o.From.Account].Name, ToMember: h.Firms[o.To.Firm], To: h.Accounts[o.To.Account].Name,
	}
	if o.Trade != 0 {
		v.Trade = o.Trade.String()
	}
	if o.Price.Valid {
		v.Price = o.Price.Decimal.String()
	}
	return v
}
