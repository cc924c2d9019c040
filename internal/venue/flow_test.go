package venue_test

import (
	"math"
	"math/rand/v2"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
)

const (
	flowAccounts  = 5
	flowProducts  = 2
	flowContracts = 7 // at most
)

// A flow writes random commands. Its few ids, prices and slots make them collide often.
type flow struct {
	*rand.Rand
	out     *msg.Commands
	request msg.RequestID // the latest
	centre  msg.Price
	extreme bool // some prices and sizes lie at the ends of 64 bits
	tiny    bool // the arenas fill up
	quoting bool // market makers take part

	unit     msg.Duration
	listed   msg.ContractID
	favoured []msg.ContractID
	at       msg.ContractID // of the command being written
	rules    *flowRules     // nil if the market has none
}

// A flowSource starts a flow that writes to out.
type flowSource func(seed uint64, out *msg.Commands) *flow

var flowSources = [...]flowSource{newFlow, newRuledFlow}

func newFlow(seed uint64, out *msg.Commands) *flow {
	return &flow{
		Rand: rand.New(rand.NewPCG(seed, 0)), out: out,
		centre: []msg.Price{20, 0, -20}[seed%3], extreme: seed%4 == 0, tiny: seed%5 < 2, quoting: seed%7 < 4,
		unit: 1, listed: 3, favoured: []msg.ContractID{1, 1, 1, 2, 3},
	}
}

func pick[T any](f *flow, from ...T) T { return from[f.IntN(len(from))] }

func (f *flow) oneIn(n int) bool         { return f.IntN(n) == 0 }
func (f *flow) account() msg.AccountID   { return msg.AccountID(1 + f.IntN(flowAccounts)) }
func (f *flow) contract() msg.ContractID { return pick(f, f.favoured...) }

func (f *flow) id() msg.ClientID {
	if f.rules != nil { // so that a change's price suits its order's contract
		return msg.ClientID{byte('a' + f.IntN(4)), byte('0' + f.at)}
	}
	return msg.ClientID{byte('a' + f.IntN(6))}
}

func (f *flow) span(units int) msg.Duration { return msg.Duration(units) * f.unit }

func (f *flow) money(most int64) msg.Amount { return amountOf(decimal.New(f.Int64N(most*10), -1)) }

func (f *flow) price() msg.Price {
	if f.extreme && f.oneIn(8) {
		return pick[msg.Price](f, math.MinInt64, math.MinInt64+1, -1<<40, 1<<16, 1<<40, math.MaxInt64)
	}
	if f.rules != nil {
		return f.ruledPrice()
	}
	if f.oneIn(6) { // far enough out that a stop can meet a market much dearer than it held for
		return f.centre + msg.Price(f.IntN(121)-60)
	}
	return f.centre + msg.Price(f.IntN(9)-4)
}

func (f *flow) qty() msg.Lots {
	if f.extreme && f.oneIn(3) {
		return pick[msg.Lots](f, math.MinInt64, 0, 1<<40, 1<<62, math.MaxInt64-3, math.MaxInt64)
	}
	return msg.Lots(1 + f.IntN(12))
}

// open writes the definitions that the other commands need.
func (f *flow) open() {
	f.setLimits()
	if f.rules != nil {
		defer f.openRules()
		f.defineProduct(1)
		f.defineProduct(2)
	}
	for id := range f.listed {
		f.defineContract(id + 1)
	}
	for id := range msg.AccountID(flowAccounts) {
		f.defineAccount(id + 1)
		f.setCredit(id + 1)
	}
	for _, u := range []msg.DefineUser{
		{User: flowTrader, Firm: 1, Role: msg.RoleTrader},
		{User: flowKeeper, Firm: 1, Role: msg.RoleTrader, KeepsOrders: msg.BoolTrue},
		{User: flowClearer, Firm: 2, Role: msg.RoleClearing},
		{User: flowOperator, Role: msg.RoleOperator},
	} {
		*f.out.DefineUser(itself, nil, nil) = u
	}
}

// step writes one command.
func (f *flow) step() {
	f.out.Time += msg.Time(f.span(f.IntN(5) - 1))
	f.request++
	f.at = f.contract()
	from, request := msg.Party{User: msg.UserID(f.IntN(3)), Channel: pick(f, msg.ChannelBinary, msg.ChannelBinary, msg.ChannelFIX)}, f.request
	if f.oneIn(50) {
		request = 1 + request/2
	}
	if f.rules != nil && f.ruleStep(from, request) {
		return
	}
	if f.quoting && f.oneIn(3) {
		f.makerStep(from, request)
		return
	}
	switch n := f.IntN(200); {
	case n < 120:
		f.newOrder(from, request)
	case n < 135:
		*f.out.CancelOrder(from) = msg.CancelOrder{Request: request, Account: f.account(), ClientID: f.id()}
	case n < 180:
		f.changeOrder(from, request, f.account(), f.id())
	case n < 188:
		f.setCredit(f.account())
	case n < 192:
		f.defineContract(f.at)
	case n < 195:
		f.out.NewDay(itself).Date = msg.Date(f.out.Time/msg.Time(f.span(40))) - msg.Date(f.IntN(2))
	case n < 197:
		f.setLimits()
	case n < 199:
		f.defineAccount(f.account())
	default:
		f.out.Restart(itself).CancelOrders = msg.BoolOf(f.oneIn(3))
	}
}

func (f *flow) changeOrder(from msg.Party, request msg.RequestID, account msg.AccountID, id msg.ClientID) {
	*f.out.ChangeOrder(from) = msg.ChangeOrder{
		Request: request, Account: account, ClientID: id, Price: f.price(), Qty: f.qty(),
		Change: pick(f, msg.ChangeReduce, msg.ChangeAmend, msg.ChangeAmend, msg.ChangeReplace), Keep: pick(f, 0, 0, msg.KeepPrice, msg.KeepQty),
	}
}

func (f *flow) newOrder(from msg.Party, request msg.RequestID) *msg.NewOrder {
	m := f.out.NewOrder(from)
	*m = msg.NewOrder{
		Request: request, Account: f.account(), Contract: f.at, ClientID: f.id(),
		Side: pick(f, sides[:]...), Price: f.price(), StopPrice: f.price(), Qty: f.qty(),
		SelfTrade: pick(f, msg.SelfTradeCancelIncoming, msg.SelfTradeCancelResting, msg.SelfTradeCancelBoth),
	}
	if f.oneIn(3) {
		m.OrderType = pick(f, msg.OrderTypeMarket, msg.OrderTypeStop, msg.OrderTypeStopLimit, msg.OrderTypeStopLimit)
	}
	if f.oneIn(4) {
		m.TIF = pick(f, msg.TIFGTC, msg.TIFIOC, msg.TIFFOK)
	}
	if f.oneIn(5) {
		m.Display = msg.Lots(1 + f.IntN(3))
	}
	if f.oneIn(8) {
		m.Flags = msg.FlagPostOnly
	}
	if f.rules != nil && f.oneIn(4) {
		if m.TIF = pick(f, msg.TIFGTC, msg.TIFGTD); m.TIF == msg.TIFGTD {
			m.Expires = f.soon()
		}
	}
	return m
}

func (f *flow) setLimits() {
	l := f.out.SetLimits(itself)
	*l = msg.SetLimits{Orders: 64, Levels: 64, Contracts: flowContracts, Accounts: flowAccounts, Positions: flowAccounts * flowContracts, Protections: 6}
	if f.tiny {
		l.Orders, l.Levels, l.Positions = 1+f.Uint32N(10), 1+f.Uint32N(8), 2*uint32(f.listed)+f.Uint32N(8)
	}
}

func (f *flow) defineContract(id msg.ContractID) {
	m := f.out.DefineContract(itself)
	*m = msg.DefineContract{
		Contract: id, Product: 1, Symbol: msg.Name{byte('0' + id)}, Tick: one, Lot: one, ContractSize: one, MinPrice: math.MinInt64,
		MarginRate:                msg.Decimal{Mantissa: pick[int64](f, 0, 5, 100, 100, 250), Exponent: -2},
		SizeIncreaseKeepsPriority: msg.BoolOf(f.oneIn(2)),
	}
	if f.rules != nil {
		f.shapeContract(m)
		return
	}
	switch id {
	case 2:
		m.Tick, m.Lot, m.ContractSize = msg.Decimal{Mantissa: 25, Exponent: -2}, msg.Decimal{Mantissa: 1, Exponent: -1}, msg.Decimal{Mantissa: 30}
		m.MinQty, m.MaxOrderQty, m.MaxOrderValue = 2, pick[msg.Lots](f, 0, 6, 10), f.money(200)
	case 3:
		m.Lot, m.Quoted = msg.Decimal{Mantissa: 1, Exponent: 1}, msg.QuotedAsRate
	}
	if id == 3 || id == 2 && f.oneIn(4) {
		m.Product = 2
	}
}

func (f *flow) defineAccount(id msg.AccountID) {
	m := f.out.DefineAccount(itself)
	*m = msg.DefineAccount{Account: id, Firm: 1, ClearingFirm: pick[msg.FirmID](f, 0, 2, 2), Owner: msg.OwnerID(1 + f.IntN(4))}
	if f.oneIn(4) {
		m.MaxOrderValue = f.money(300)
	}
	if f.rules != nil {
		f.shapeAccount(m)
	}
}

func (f *flow) setCredit(id msg.AccountID) {
	m := f.out.SetCreditLimit(itself)
	switch m.Account = id; {
	case f.oneIn(15) && (f.rules == nil || f.request > 0):
	case f.oneIn(3) || f.extreme && f.oneIn(2):
		m.Credit = msg.CreditUnlimited
	default:
		m.Credit, m.Limit = msg.CreditLimited, f.money(pick[int64](f, 200, 1500))
		if f.rules != nil {
			m.Limit = f.money(int64(f.rules.room) * pick[int64](f, 6000, 30000))
		}
	}
}
