package house

import (
	"encoding/json"
	"maps"
	"slices"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/house/statement"
	"github.com/outcry/outcry/internal/msg"
)

// A View is one thing that the house can show. Each shows a user only its own.
type View struct {
	Name  string
	Roles []msg.Role
	show  func(*House, *user) result
}

// Views is the one table of them.
var Views = []View{
	{"cycles", keepers, (*House).cyclesView},
	{"positions", parties, (*House).positionsView},
	{"trades", keepers, func(h *House, u *user) result { return h.tradesView(u, "trades", func(*trade) bool { return true }) }},
	{"submissions", members, func(h *House, u *user) result {
		return h.tradesView(u, "submissions", func(t *trade) bool { return h.Contracts[t.Contract].Settles == msg.SettlesElsewhere })
	}},
	{"collateral", keepers, (*House).collateralView},
	{"entries", keepers, (*House).entriesView},
	{"unmatched", members, (*House).unmatchedView},
	{"offers", members, (*House).offersView},
	{"deliveries", parties, (*House).deliveriesView},
	{"misses", members, (*House).missesView},
	{"fund", members, (*House).fundView},
	{"defaults", members, (*House).defaultsView},
}

// Show returns a view as JSON.
func (h *House) Show(name string, to msg.UserID) json.RawMessage {
	return Views[slices.IndexFunc(Views, func(v View) bool { return v.Name == name })].show(h, h.user(to))
}

func (h *House) cyclesView(u *user) result {
	var rows []CycleView
	for i := range h.Cycles {
		rows = append(rows, h.Cycles[i].view(u))
	}
	return listed("cycles", rows)
}

// A PositionView is one account's position as a member carries it.
type PositionView struct {
	Member   string `json:"member"`
	Origin   origin `json:"origin"`
	Account  string `json:"account"`
	Symbol   string `json:"symbol"`
	Qty      string `json:"qty"`
	Since    string `json:"since,omitempty"` // the oldest trade date, if it is delivered
	Exercise string `json:"exercise,omitempty"`
	Abandon  string `json:"abandon,omitempty"`
	Coins    string `json:"coins,omitempty"`
	Noticed  bool   `json:"noticed,omitempty"`
}

func (h *House) positionView(c *contract, x holder) PositionView {
	p := c.Holdings[x]
	some := func(qty msg.Lots) string {
		if qty == 0 {
			return ""
		}
		return c.qty(qty)
	}
	v := PositionView{h.Firms[x.Firm], x.Origin, h.Accounts[x.Account].Name, c.Symbol, c.qty(p.Qty), "", some(p.Exercise), some(p.Abandon), some(p.Coins), p.Noticed}
	if len(p.Dated) > 0 {
		v.Since = calendar.FormatDate(p.Dated[0].Date)
	}
	return v
}

func (h *House) positionsView(u *user) result {
	var rows []PositionView
	for _, c := range h.held() {
		for _, x := range c.holders() {
			if c.position(x) != 0 && h.actsFor(u, x) {
				rows = append(rows, h.positionView(c, x))
			}
		}
	}
	return listed("positions", rows)
}

func (h *House) recordsFor(u *user, t *trade) (records []statement.Trade) {
	for s, p := range t.Parties {
		if p.Holder != (holder{}) && u.keeps(p.Holder.ledger()) {
			records = append(records, h.tradeRecord(t, side(s)))
		}
	}
	return records
}

// shownTrades bounds a view. The statements have every trade.
const shownTrades = 10_000

func (h *House) tradesView(u *user, name string, wanted func(*trade) bool) result {
	trades := slices.DeleteFunc(slices.Collect(maps.Values(h.Trades)), func(t *trade) bool {
		return !wanted(t) || !u.keeps(t.Parties[buyer].Holder.ledger()) && !u.keeps(t.Parties[seller].Holder.ledger())
	})
	slices.SortFunc(trades, (*trade).compare)
	var rows []statement.Trade
	for _, t := range trades[max(0, len(trades)-shownTrades):] {
		rows = append(rows, h.recordsFor(u, t)...)
	}
	return listed(name, rows)
}

func (h *House) collateralView(u *user) result {
	var rows []LedgerView
	for _, key := range h.ledgerKeys() {
		if u.keeps(key) {
			rows = append(rows, h.ledgerView(key))
		}
	}
	return listed("collateral", rows)
}

// An EntryView is an entry that waits for the next statement.
type EntryView struct {
	Member string `json:"member"`
	Origin origin `json:"origin"`
	statement.Entry
}

func (h *House) entriesView(u *user) result {
	var rows []EntryView
	for _, key := range slices.DeleteFunc(h.ledgerKeys(), func(key ledgerKey) bool { return !u.keeps(key) }) {
		for _, e := range h.Ledgers[key].Pending {
			rows = append(rows, EntryView{h.Firms[key.Firm], key.Origin, e})
		}
	}
	return listed("entries", rows)
}

func (h *House) unmatchedView(u *user) result {
	var rows []SideView
	for _, key := range h.unmatched() {
		if u.keeps(ledgerKey{key.Member, ofHouse}) {
			rows = append(rows, h.sideView(key))
		}
	}
	return listed("unmatched", rows)
}

func (h *House) offersView(u *user) result {
	var rows []OfferView
	for _, o := range inOrder(h.Offers) {
		if u.keeps(o.From.ledger()) || u.keeps(o.To.ledger()) {
			rows = append(rows, h.offerView(o, "offered"))
		}
	}
	return listed("offers", rows)
}

func (h *House) deliveriesView(u *user) result {
	var rows []DeliveryView
	for _, d := range inOrder(h.Deliveries) {
		rows = append(rows, h.deliveryViews(u, d)...)
	}
	return listed("deliveries", rows)
}

func (h *House) missesView(u *user) result {
	var rows []MissView
	for _, m := range inOrder(h.Members) {
		for i := 0; i < len(m.Misses) && u.keeps(ledgerKey{m.Firm, ofHouse}); i++ {
			rows = append(rows, h.missView(m, i))
		}
	}
	return listed("misses", rows)
}

func (h *House) defaultsView(u *user) result {
	var rows []DefaultView
	for _, d := range inOrder(h.Defaults) {
		rows = append(rows, h.defaultView(u, d))
	}
	return listed("defaults", rows)
}
