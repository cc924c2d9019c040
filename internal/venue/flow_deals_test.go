package venue_test

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// Account, firm and trader n belong together. The last two accounts are firm 1's too: one bunched, one for its parts.
const (
	dealers      = 4
	bunchedPool  = dealers + 1
	dealAccounts = dealers + 2
	dealLegs     = 3 // contracts, all of one product
	blockDelay   = 15 * time.Minute
)

// A dealFlow makes commands about deals and revisions, aimed by what the venue has said so far.
type dealFlow struct {
	*flow
	past      *past
	lastDeal  msg.DealID
	lastTrade msg.TradeID
	quotes    []msg.DealNews // ever given, so some are stale
	readings  []reading      // ever taken, likewise
}

func newDealFlow(seed uint64, out *msg.Commands) *dealFlow {
	f := &dealFlow{flow: &flow{Rand: rand.New(rand.NewPCG(seed, 6)), out: out}, past: newPast()}
	out.Time = msg.Time(time.Hour)
	*out.SetLimits(itself) = msg.SetLimits{Orders: 256, Levels: 256, Contracts: 8, Accounts: 8, Positions: 32, Deals: 32}
	out.NewDay(itself).Date = 1
	*out.DefineProduct(itself, nil) = msg.DefineProduct{
		Product: 1, Clearing: msg.ClearingCleared, BlockSize: amountOf(lots(200)), BlockDelay: msg.Duration(blockDelay), BustRange: msg.Decimal{Mantissa: 2, Exponent: -2},
	}
	for id := msg.ContractID(1); id <= dealLegs; id++ {
		*out.DefineContract(itself) = msg.DefineContract{
			Contract: id, Product: 1, Tick: one, Lot: one, ContractSize: one, MarginRate: one, MinPrice: math.MinInt64, Required: msg.BoolOf(id == dealLegs),
		}
	}
	*out.SetPositionLimits(itself) = msg.SetPositionLimits{Product: 1, NetLimit: 60}
	*out.DefineFirm(itself) = msg.DefineFirm{Firm: 1, MayBunch: msg.BoolTrue, Adviser: msg.BoolTrue}
	for id := msg.AccountID(1); id <= dealAccounts; id++ {
		*out.DefineAccount(itself) = msg.DefineAccount{Account: id, Owner: msg.OwnerID(id), Firm: msg.FirmID(traderOf(id).User), ClearingFirm: 9, Bunched: msg.BoolOf(id == bunchedPool)}
		*out.SetCreditLimit(itself) = msg.SetCreditLimit{Account: id, Credit: msg.CreditLimited, Limit: amountOf(lots(pick[msg.Lots](f.flow, 3000, 1e6, 1e6)))}
	}
	for id := range msg.UserID(dealers) {
		*out.DefineUser(itself, nil, nil) = msg.DefineUser{User: id + 1, Firm: msg.FirmID(id + 1), Role: msg.RoleTrader}
	}
	*out.DefineUser(itself, nil, nil) = msg.DefineUser{User: dealers + 1, Firm: 9, Role: msg.RoleClearing}
	return f
}

func traderOf(id msg.AccountID) msg.Party {
	if id > dealers {
		id = 1
	}
	return msg.Party{User: msg.UserID(id), Channel: msg.ChannelHTTP}
}

func (f *dealFlow) anyAccount() msg.AccountID { return msg.AccountID(1 + f.IntN(bunchedPool)) }
func (f *dealFlow) anyPrice() msg.Decimal     { return msg.Decimal{Mantissa: int64(45 + f.IntN(11))} }

func (f *dealFlow) hear(m msg.Message) {
	switch f.past.take(m); m.Template() {
	case msg.DealOpenedID:
		f.lastDeal = m.DealOpened().Deal
	case msg.DealNewsID:
		if e := m.DealNews(); e.News == msg.NewsQuoted && e.Own != msg.BoolFalse {
			f.quotes = append(f.quotes, *e)
		}
	}
	f.lastTrade = msg.TradeID(len(f.past.trades))
}

// step writes one command.
func (f *dealFlow) step() {
	f.out.Time += pick[msg.Time](f.flow, 0, 1e9, 1e9, 1e9, 2e9, 20e9)
	f.past.now = f.out.Time
	switch n := f.IntN(100); {
	case n < 12:
		f.openDeal()
	case n < 70 && f.lastDeal != 0:
		f.stepDeal()
	case n < 84 && f.lastTrade != 0:
		f.revise()
	case n < 97:
		account := f.anyAccount()
		*f.out.NewOrder(traderOf(account)) = msg.NewOrder{
			Account: account, Contract: msg.ContractID(1 + f.IntN(dealLegs)), ClientID: msg.ClientIDOf(string(rune('a' + f.IntN(26)))),
			Side: pick(f.flow, sides[:]...), Qty: msg.Lots(1 + f.IntN(9)), Price: msg.Price(f.anyPrice().Mantissa),
		}
	case n < 99:
		f.out.Time += msg.Time(blockDelay)
		f.out.Tick(itself)
	default:
		f.out.NewDay(itself).Date = f.past.date + 1
	}
}

func (f *dealFlow) openDeal() {
	m := msg.OpenDeal{Account: f.anyAccount(), Form: msg.Form(f.IntN(int(msg.FormArranged) + 1))}
	legs := make([]msg.OpenDealLeg, pick(f.flow, 1, 1, 2, 3, 5))
	for i := range legs {
		legs[i] = msg.OpenDealLeg{Contract: msg.ContractID(1 + f.IntN(dealLegs)), Side: pick(f.flow, sides[:]...), Qty: msg.Lots(3 + f.IntN(12))}
		if len(legs) > 1 && f.oneIn(2) {
			legs[i].Price, legs[i].Priced = msg.Price(f.anyPrice().Mantissa), msg.BoolTrue
		}
	}
	firms, from := []msg.OpenDealFirm{{Firm: 1}, {Firm: 2}, {Firm: 3}, {Firm: 4}}, traderOf(m.Account)
	switch {
	case m.Form <= msg.FormFirm:
		m.TwoWay, m.Block, m.Anonymous = msg.BoolOf(f.oneIn(3)), msg.BoolOf(f.oneIn(5)), msg.BoolOf(m.Form == msg.FormFirm && f.oneIn(2))
	case m.Form == msg.FormIndication:
	case f.oneIn(2):
		m.Value, m.OtherAccount, firms, from = f.anyPrice(), f.anyAccount(), nil, itself
	default:
		m.Value, firms = f.anyPrice(), firms[f.IntN(dealers):][:1]
	}
	*f.out.OpenDeal(from, legs, firms) = m
}

func (f *dealFlow) stepDeal() {
	m := msg.StepDeal{Deal: f.lastDeal - msg.DealID(f.IntN(2)), Account: f.anyAccount(), Value: f.anyPrice()}
	m.DealStep = pick(f.flow, msg.StepQuote, msg.StepQuote, msg.StepQuote, msg.StepAccept, msg.StepAccept, msg.StepAffirm, msg.StepAffirm, msg.StepAffirm,
		msg.Step(1+f.IntN(int(msg.StepCancel))))
	if f.oneIn(4) {
		m.Side = pick(f.flow, sides[:]...)
	}
	from := traderOf(m.Account)
	if len(f.quotes) > 0 && m.DealStep != msg.StepQuote && !f.oneIn(6) {
		q := f.quotes[max(0, len(f.quotes)-1-f.IntN(3))]
		m.Deal, m.Quote, m.Account, from = q.Deal, q.Quote, 0, traderOf(msg.AccountID(q.Firm))
		if m.DealStep >= msg.StepTarget {
			from = traderOf(q.ToAccount)
		}
	}
	*f.out.StepDeal(from) = m
}

func (f *dealFlow) revise() {
	f.readings = append(f.readings, f.past.revise(f.lastTrade-msg.TradeID(f.IntN(min(int(f.lastTrade), 6)))))
	r := f.readings[max(0, len(f.readings)-pick(f.flow, 1, 1, 1, 2, 3))]
	m, t, from := r.command, r.trades[0], itself
	m.Revision, m.Ground = pick(f.flow, msg.RevisionReject, msg.RevisionResubmit, msg.Revision(1+f.IntN(int(msg.RevisionAllocate)))), msg.GroundLegOrder
	m.Price, m.Qty = msg.Price(f.anyPrice().Mantissa), msg.Lots(f.IntN(9))
	var parts []msg.RevisePart
	switch {
	case len(r.trades) == 1 && (t.BuyAccount == bunchedPool || t.SellAccount == bunchedPool):
		m.Revision, m.Side = msg.RevisionAllocate, sides[msg.BoolOf(t.SellAccount == bunchedPool)]
		parts = []msg.RevisePart{{Account: 1, Qty: t.Qty / 2}, {Account: dealAccounts, Qty: t.Qty - t.Qty/2}}
	case m.Revision == msg.RevisionResubmit && f.oneIn(2):
		from = msg.Party{User: dealers + 1}
	}
	*f.out.Revise(from, r.trades, parts) = m
}
