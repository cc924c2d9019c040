package venue_test

import (
	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

// A past stands in for the register: it keeps every trade, for the commands that revise one. Every tick is 1.
type past struct {
	trades   map[msg.TradeID]*pastTrade
	previous map[msg.ContractID]msg.Price
	date     msg.Date
	now      msg.Time
}

type pastTrade struct {
	msg.ReviseTrade
	first     msg.TradeID // of its package
	deal      msg.DealID
	value     msg.Decimal
	withdrawn bool // undone, and not by being allocated
}

// A reading is a revision's command as far as the past gives it.
type reading struct {
	command msg.Revise
	trades  []msg.ReviseTrade
}

func newPast() *past {
	return &past{trades: map[msg.TradeID]*pastTrade{}, previous: map[msg.ContractID]msg.Price{}}
}

func (p *past) revise(id msg.TradeID) (r reading) {
	t := p.trades[id]
	if t == nil {
		return reading{trades: []msg.ReviseTrade{{Trade: id}}}
	}
	r.command = msg.Revise{ReadAt: p.now, Deal: t.deal, PackagePrice: t.value}
	for at := t.first; p.trades[at] != nil && p.trades[at].first == t.first; at++ {
		r.trades = append(r.trades, p.trades[at].ReviseTrade)
	}
	return r
}

func (p *past) side(t msg.ReviseTrade, first msg.TradeID, side msg.Side, account msg.AccountID, charged msg.Amount, reports msg.Bool) *pastTrade {
	kept := p.trades[t.Trade]
	if kept == nil {
		previous, known := p.previous[t.Contract]
		t.Date, t.Previous, t.HasPrevious = p.date, msg.Decimal{Mantissa: int64(previous)}, msg.BoolOf(known)
		kept = &pastTrade{ReviseTrade: t, first: first}
		p.trades[t.Trade] = kept
	}
	if reports != msg.BoolFalse {
		kept.Reporter = side
	}
	if side == msg.SideBuy {
		kept.BuyAccount, kept.BuyCharged = account, charged
	} else {
		kept.SellAccount, kept.SellCharged = account, charged
	}
	return kept
}

func (t *pastTrade) market(bid, ask msg.Price, twoSided msg.Bool) {
	t.Midpoint, t.HasMidpoint = msg.DecimalNear(decimal.Avg(decimal.NewFromInt(int64(bid)), decimal.NewFromInt(int64(ask)))), twoSided
}

func (p *past) take(m msg.Message) {
	switch m.Template() {
	case msg.NewDayID:
		p.date = m.NewDay().Date
	case msg.FilledID:
		e := m.Filled()
		p.side(msg.ReviseTrade{Trade: e.Trade, ExecutedAt: e.Time, Price: e.Price, Qty: e.Qty, Contract: e.Contract, Priced: 1, Public: 1}, e.Trade, e.Side, e.Account, e.Charged, e.Reports)
	case msg.LegFilledID:
		e := m.LegFilled()
		p.side(msg.ReviseTrade{Trade: e.Trade, ExecutedAt: e.Time, Price: e.Price, Qty: e.Qty, Contract: e.Contract, Priced: 1, Public: 1}, e.SpreadTrade, e.Side, e.Account, msg.Amount{}, e.Reports)
	case msg.TradedID:
		if e := m.Traded(); e.TradeKind <= msg.TradeKindLeg {
			p.trades[e.Trade].TradeKind = e.TradeKind
			p.trades[e.Trade].market(e.Bid, e.Ask, e.TwoSided)
			p.previous[e.Contract] = e.Price
		}
	case msg.BookedID:
		e := m.Booked()
		t := p.side(msg.ReviseTrade{
			Trade: e.Trade, ExecutedAt: e.Time, Price: e.Price, Qty: e.Qty, Contract: e.Contract, TradeKind: e.TradeKind, Priced: e.Priced,
			Public: msg.BoolOf(e.TradeKind != msg.TradeKindOffset && e.TradeKind != msg.TradeKindAllocation),
		}, e.Trade-msg.TradeID(e.Leg), e.Side, e.Account, e.Charged, e.Reports)
		t.deal, t.value = e.Deal, e.PackagePrice
		t.market(e.Bid, e.Ask, e.TwoSided)
	case msg.RevisedID:
		if e := m.Revised(); e.Revision != msg.RevisionReview {
			t := p.side(msg.ReviseTrade{Trade: e.Trade}, 0, e.Side, e.Account, e.Charged, e.Reports)
			t.Price, t.Revisions, t.Undone = e.Price, e.Revisions, msg.BoolOf(e.Revision != msg.RevisionAdjust)
			t.withdrawn = e.Revision != msg.RevisionAdjust && e.Revision != msg.RevisionAllocate
		}
	}
}
