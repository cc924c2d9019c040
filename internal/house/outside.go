package house

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
)

// A sideKey names one member's side of a trade on another venue. Two sides meet only if each names
// the other's member, so nobody can learn a stranger's terms by guessing an id.
type sideKey struct {
	ID               string
	Member, Opposite msg.FirmID
	Side             side // only where one member has both
}

func (k sideKey) other() sideKey {
	if k.Member, k.Opposite = k.Opposite, k.Member; k.Member == k.Opposite {
		k.Side ^= 1
	}
	return k
}

func (k sideKey) compare(o sideKey) int {
	return cmp.Or(cmp.Compare(k.Member, o.Member), cmp.Compare(k.ID, o.ID), cmp.Compare(k.Opposite, o.Opposite), cmp.Compare(k.Side, o.Side))
}

type outsideSide struct {
	Party    party
	Side     side
	Contract msg.ContractID
	Qty      msg.Lots
	Price    decimal.Decimal
	Date     msg.Date
	Kind     tradeKind
	Carried  bool        // past one deadline
	Trade    tradeNumber // once it has matched
}

var outsideKinds = []string{string(kindOutside), string(kindSpread), "cash_exchange", "risk_exchange"}

// SideFields are those that a side may have.
var SideFields = strings.Fields("id account symbol side qty price opposite date trader cti origin kind")

func (h *House) readSide(a *args) (key sideKey, s *outsideSide) {
	a.only(SideFields)
	id, c := a.account("account"), a.liveContract("symbol")
	s = &outsideSide{Side: a.side(), Contract: c.Contract, Qty: a.lots(c, 1), Price: a.number("price"), Kind: kindOutside}
	s.Date = cmp.Or(optional(a, "date", a.date), h.today())
	key = sideKey{ID: a.text("id"), Opposite: a.firm("opposite")}
	if a.refused() {
		return key, s
	}
	s.Party = h.partyOf(h.holderOf(id, c, 0))
	a.permit(a.by.keeps(s.Party.Holder.ledger()))
	if a.has("origin") {
		s.Party.Holder.Origin = origin(a.choice("origin", string(ofHouse), string(ofCustomer)))
	}
	if a.has("cti") {
		s.Party.CTI = msg.CTI(a.whole("cti", 1, 4))
	}
	if a.has("kind") {
		s.Kind = tradeKind(a.choice("kind", outsideKinds...))
	}
	s.Party.Executed, s.Party.Trader = s.Party.Holder, optional(a, "trader", a.text)
	if s.Date > h.today() || s.Date+keptDays < h.today() {
		a.refuse(msg.ReasonBadTime.String(), "the date must be the business day, %s, or one of the %d days before", calendar.FormatDate(h.today()), keptDays)
	}
	if c.Settles == msg.SettlesOption && s.Price.Sign() < 0 {
		a.refuse(msg.ReasonMinPrice.String(), "an option's price cannot be negative")
	}
	if key.Member = s.Party.Holder.Firm; key.Member == key.Opposite {
		key.Side = s.Side
	}
	return key, s
}

// sendSides takes each side by itself, so one that is refused does not hold up the rest.
func (h *House) sendSides(a *args) result {
	if len(a.sides) == 0 {
		return a.refuse(malformed, "sides is needed: a list of one or more")
	}
	var views []SideView
	sent := map[sideKey]bool{}
	for _, fields := range a.sides {
		one := &args{h: h, by: a.by, fields: fields}
		if key := h.sendSide(one, sent); one.refused() {
			views = append(views, SideView{ID: fields["id"], Status: "refused", Reason: one.refusal.Reason, Why: one.refusal.Message})
		} else {
			views = append(views, h.sideView(key))
		}
	}
	return listed("sides", views)
}

// sendSide replaces any side of the same key that has not matched, and was not sent along with it. Those may be sent again, to no effect.
func (h *House) sendSide(a *args, sent map[sideKey]bool) sideKey {
	key, s := h.readSide(a)
	was, c := h.Sides[key], h.Contracts[s.Contract]
	if a.refused() {
		return key
	}
	if was != nil && (was.Trade != 0 || sent[key]) {
		switch {
		case len(h.differences(s, was)) == 0 && s.Side == was.Side && s.Party.Holder == was.Party.Holder:
		case was.Trade == 0:
			a.refuse(msg.ReasonDuplicateID.String(), "an earlier side in this request has this id, on other terms; give each trade its own")
		default:
			a.refuse(msg.ReasonDuplicateID.String(), "a trade with this id has matched, as %v, on other terms", was.Trade)
		}
		return key
	}
	if h.checkTaker(a, c, s.Party.Holder, s.Side.signed(s.Qty)); a.refused() {
		return key
	}
	if was != nil {
		s.Carried = was.Carried
	} else if h.Now > h.timeOf(s.Date, msg.MomentLastTrades) {
		h.miss(key.Member, msg.MomentLastTrades, h.today(), "the trade "+key.ID+" came late")
	}
	h.Sides[key], sent[key] = s, true
	if other := h.Sides[key.other()]; other != nil && h.mismatch(key) == "" {
		h.firstTrade(c, s.Price)
		t := h.ownTrade(c, s.Qty, s.Price, s.Kind)
		t.Date, t.Fee = s.Date, c.fee(s.Qty)
		for _, one := range [...]*outsideSide{s, other} {
			one.Trade, t.Parties[one.Side] = t.Number, one.Party
			h.carry(t, one.Side, 1)
			h.Outbox.move(one.Party.Holder.Account, c.Contract, one.Side.signed(t.Qty))
		}
	}
	return key
}

func (h *House) differences(own, other *outsideSide) (list []string) {
	terms := func(s *outsideSide) [5]string {
		c := h.Contracts[s.Contract]
		return [...]string{c.Symbol, c.qty(s.Qty), s.Price.String(), calendar.FormatDate(s.Date), string(s.Kind)}
	}
	ours, theirs := terms(own), terms(other)
	for i, name := range [...]string{"symbol", "qty", "price", "date", "kind"} {
		if ours[i] != theirs[i] {
			list = append(list, fmt.Sprintf("%s %s against %s", name, ours[i], theirs[i]))
		}
	}
	return list
}

// mismatch says why a side does not match the opposite one, which exists.
func (h *House) mismatch(key sideKey) string {
	own, other := h.Sides[key], h.Sides[key.other()]
	list := h.differences(own, other)
	if own.Side == other.Side {
		list = append(list, "both sides "+own.Side.String())
	}
	if own.Party.Holder.Account == other.Party.Holder.Account {
		list = append(list, "both sides have one account")
	}
	if slices.ContainsFunc([]msg.FirmID{key.Member, key.Opposite, h.Accounts[own.Party.Holder.Account].Firm, h.Accounts[other.Party.Holder.Account].Firm}, h.stopped) {
		list = append(list, "a member is in default")
	}
	return strings.Join(list, "; ")
}

func (h *House) unmatched() []sideKey {
	keys := slices.DeleteFunc(slices.Collect(maps.Keys(h.Sides)), func(k sideKey) bool { return h.Sides[k].Trade != 0 })
	slices.SortFunc(keys, sideKey.compare)
	return keys
}

// lapseSides carries what is unmatched for one business day, and then drops it.
func (h *House) lapseSides(date msg.Date) {
	var lapsed []sideKey
	for _, key := range h.unmatched() {
		s := h.Sides[key]
		if s.Carried {
			h.enter(s.Party.Holder.ledger(), statement.Entry{Kind: "unmatched", Account: h.Accounts[s.Party.Holder.Account].Name, Symbol: h.Contracts[s.Contract].Symbol,
				Note: "the trade " + key.ID + " was dropped: " + h.sideView(key).Why})
			h.miss(key.Member, msg.MomentUnmatched, date, "the trade "+key.ID+" was still unmatched")
			lapsed = append(lapsed, key)
		}
		s.Carried = true
	}
	for _, key := range lapsed {
		delete(h.Sides, key)
	}
}

// retract takes back a member's unmatched sides with an id.
func (h *House) retract(a *args) result {
	firm, id, before := a.ownFirm(), a.text("id"), len(h.Sides)
	if a.refused() {
		return nil
	}
	if maps.DeleteFunc(h.Sides, func(k sideKey, s *outsideSide) bool { return k.Member == firm && k.ID == id && s.Trade == 0 }); len(h.Sides) == before {
		return a.refuse(msg.ReasonUnknownTrade.String(), "the member has no unmatched side with that id")
	}
	return a.noted()
}

// A SideView is one side of a trade that was sent in.
type SideView struct {
	ID       string `json:"id"`
	Status   string `json:"status"` // matched, unmatched, rejected or refused
	Trade    string `json:"trade,omitempty"`
	Member   string `json:"member,omitempty"`
	Opposite string `json:"opposite,omitempty"`
	Account  string `json:"account,omitempty"`
	Symbol   string `json:"symbol,omitempty"`
	Side     string `json:"side,omitempty"`
	Qty      string `json:"qty,omitempty"`
	Price    string `json:"price,omitempty"`
	Carried  bool   `json:"carried,omitempty"`
	Reason   string `json:"reason,omitempty"`
	Why      string `json:"why,omitempty"`
}

func (h *House) sideView(key sideKey) SideView {
	s := h.Sides[key]
	c := h.Contracts[s.Contract]
	v := SideView{
		ID: key.ID, Member: h.Firms[key.Member], Opposite: h.Firms[key.Opposite], Account: h.Accounts[s.Party.Holder.Account].Name,
		Symbol: c.Symbol, Side: s.Side.String(), Qty: c.qty(s.Qty), Price: s.Price.String(), Carried: s.Carried && s.Trade == 0,
	}
	switch {
	case s.Trade != 0:
		v.Status, v.Trade = "matched", s.Trade.String()
	case h.Sides[key.other()] == nil:
		v.Status, v.Why = "unmatched", v.Opposite+" has sent no side with this id"
	default:
		v.Status, v.Why = "rejected", h.mismatch(key)
	}
	return v
}
