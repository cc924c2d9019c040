package register

import (
	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/snap"
)

// spreadTrades is how many trades a calendar spread's fill makes.
const spreadTrades = 3

func (w *writer) takeTrade(event msg.Event) {
	switch m := event.Message(); m.Template() {
	case msg.FilledID:
		e := m.Filled()
		w.sides = append(w.sides, Trade{
			Holder: Holder{Account: e.Account}, ID: e.Trade, Side: e.Side, User: event.To().User, ClientID: e.ClientID, Order: e.Order,
			CTI: e.CTI, Origin: e.Origin, Principal: e.Principal, Reports: e.Reports, First: e.Trade, charged: e.Charged,
		})
	case msg.LegFilledID:
		w.takeLeg(m.LegFilled())
	case msg.TradedID:
		w.takeTraded(m.Traded())
	case msg.BookedID:
		w.takeBooked(m.Booked())
	case msg.RevisedID:
		e := m.Revised()
		r := Revision{Time: e.Time, Kind: e.Revision, Ground: e.Ground, Why: e.Why, Price: e.Price, count: e.Revisions, charged: e.Charged}
		w.exec("INSERT INTO revisions VALUES (NULL, ?, ?, ?, ?)", sideOf(e.Trade, e.Side), e.Revision == msg.RevisionReview, w.date, bodyOf(r.state))
	case msg.BrokenDownID: // both sides are told the same parts
		for i, part := range m.BrokenDownParts() {
			w.exec("REPLACE INTO parts VALUES (?, ?)", m.BrokenDown().Trade+msg.TradeID(i), bodyOf(func(c *snap.Codec) { decimalState(c, &part.Value) }))
		}
	case msg.ContractPricesID:
		if e := m.ContractPrices(); e.Known&msg.KnownSettlement != 0 {
			p := w.pricesOf(e.Contract)
			p.settlement, p.settled, p.changed = e.Settlement, true, true
		}
	}
}

// takeLeg makes a leg from the same order's side of the spread's own trade, which has just been written.
func (w *writer) takeLeg(e *msg.LegFilled) {
	for _, spread := range w.spread {
		if spread.Order == e.Order {
			w.sides = append(w.sides, Trade{
				Holder: spread.Holder, ID: e.Trade, Side: e.Side, User: spread.User, ClientID: e.ClientID, Order: e.Order, CTI: spread.CTI, Origin: spread.Origin,
				Principal: e.Principal, Reports: e.Reports, First: e.SpreadTrade, Count: spreadTrades, PackagePrice: spread.PackagePrice,
			})
		}
	}
}

func (w *writer) takeTraded(e *msg.Traded) {
	c := w.step.Names.Contracts.ByID(e.Contract)
	for i := range w.sides {
		t := &w.sides[i]
		t.Time, t.PublishAt, t.Kind, t.Contract, t.Price, t.Priced, t.Qty = e.Time, e.Time, e.TradeKind, e.Contract, e.Price, msg.BoolTrue, e.Qty
		if t.Count = max(t.Count, 1); c.Near != 0 {
			t.Count, t.PackagePrice = spreadTrades, msg.DecimalNear(valueOf(c, e.Price))
		}
		w.setScene(t, e.Bid, e.Ask, e.TwoSided)
		w.writeSide(t)
	}
	if c.Near != 0 {
		w.spread = append(w.spread[:0], w.sides...)
	}
	if w.sides = w.sides[:0]; e.Unpriced == msg.BoolFalse {
		p := w.pricesOf(e.Contract)
		p.last, p.traded, p.changed = e.Price, true, true
	}
}

func (w *writer) takeBooked(e *msg.Booked) {
	t := Trade{
		Holder: Holder{Account: e.Account}, ID: e.Trade, Time: e.Time, Kind: e.TradeKind, Contract: e.Contract, Side: e.Side, Price: e.Price, Priced: e.Priced,
		Qty: e.Qty, User: e.User, ClientID: e.ClientID, Deal: e.Deal, Original: e.Original, CTI: e.CTI, Origin: e.Origin, Principal: e.Principal,
		Counterparty: e.Counterparty, Reports: e.Reports, First: e.Trade - msg.TradeID(e.Leg), Count: int(e.Legs), PackagePrice: e.PackagePrice,
		StartDate: e.StartDate, EndDate: e.EndDate, Terms: e.Terms, Exemption: e.Exemption, AgreedAt: e.AgreedAt, PublishAt: e.PublishAt, charged: e.Charged,
	}
	if w.setScene(&t, e.Bid, e.Ask, e.TwoSided); e.Original != 0 && w.begin() {
		w.fail(w.inherit(&t))
	}
	w.writeSide(&t)
}

// inherit gives a trade that a revision made the terms of its original, which the venue no longer has,
// and the market of its original's time, from which its no-bust range is measured.
func (w *writer) inherit(t *Trade) error {
	was, err := w.open.sides(t.Original)
	if err != nil {
		return err
	} else if was[0] == nil {
		return errMissing
	}
	t.StartDate, t.EndDate, t.Terms, t.Exemption, t.AgreedAt = was[0].StartDate, was[0].EndDate, was[0].Terms, was[0].Exemption, was[0].AgreedAt
	t.firstSeq, t.bid, t.ask, t.twoSided, t.before = was[0].firstSeq, was[0].bid, was[0].ask, was[0].twoSided, was[0].before
	if t.Kind == msg.TradeKindAllocation {
		t.PublishAt, t.PackagePrice = was[0].PublishAt, was[0].PackagePrice
	}
	t.User = 0 // whoever revised it may be of the other side's firm
	for _, side := range was {
		if side.Holder == holderOf(w.step.Names.Accounts.ByID(t.Account)) {
			t.User, t.ClientID, t.Order = side.User, side.ClientID, side.Order
		}
	}
	return nil
}

// setScene notes when a trade is executed, and the market just before.
func (w *writer) setScene(t *Trade, bid, ask msg.Price, twoSided msg.Bool) {
	t.firstSeq, t.bid, t.ask, t.twoSided, t.before = w.step.Seq, bid, ask, twoSided, w.pricesOf(t.Contract).prices
}

func (w *writer) writeSide(t *Trade) {
	c := w.step.Names.Contracts.ByID(t.Contract)
	var holder holderID
	t.Holder, holder = w.hold(t.Account)
	t.Date, t.seq = w.date, w.step.Seq
	w.exec("INSERT INTO trades VALUES (?, ?, ?, ?, ?)", int64(sideOf(t.ID, t.Side)), int64(holder), int64(t.Contract), c.Near == 0, bodyOf(t.state))
	if t.Kind == msg.TradeKindAllocation && t.Side == msg.SideBuy {
		w.exec("INSERT INTO allocations VALUES (?, ?)", t.Original, t.ID)
	}
	w.lastTrade = t.ID
}

func valueOf(c *directory.Contract, p msg.Price) decimal.Decimal {
	return c.TickStep.Decimal().Mul(decimal.NewFromInt(int64(p)))
}
