package venue_test

import (
	"math"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// dayLength is in a flow's units of time. Every schedule and most expiries fall on
// multiples of five of them, so that timers often share an instant.
const dayLength = 200

var (
	euro    = msg.Currency{'E', 'U', 'R'}
	because = msg.Text{'w', 'h', 'y'}
	chief   = msg.Party{User: flowOperator, Channel: msg.ChannelHTTP}
)

// lineUp gives each contract's product and legs. The last three are listed during the flow.
var lineUp = [flowContracts + 1]msg.DefineContract{
	1: {Product: 1}, 2: {Product: 1}, 3: {Product: 1, Near: 1, Far: 2}, 4: {Product: 2},
	5: {Product: 1}, 6: {Product: 2}, 7: {Product: 2, Near: 4, Far: 6},
}

// flowRules are what a flow needs to keep a market with every rule in motion.
type flowRules struct {
	expiries [flowContracts + 1]msg.Time
	zeal     int             // how many commands in ten are keen
	room     msg.Lots        // multiplies the limits on accounts
	recent   [8]msg.NewOrder // keen orders, which may still be live
	floored  bool            // prices have a minimum just under the market
	// amends undo what would otherwise stop the trading for good.
	amends []func()
}

func newRuledFlow(seed uint64, out *msg.Commands) *flow {
	f := newFlow(seed, out)
	f.centre, f.tiny, f.extreme = pick[msg.Price](f, 100, 100, -100, 4), f.oneIn(6), false
	f.unit, f.listed, f.favoured = msg.Duration(time.Second), 4, []msg.ContractID{1, 1, 1, 2, 3, 3, 4, 4}
	f.rules = &flowRules{room: pick[msg.Lots](f, 1, 5), zeal: pick(f, 3, 7, 8, 9), floored: f.oneIn(4)}
	out.Time = msg.Time(f.span(10 * dayLength))
	return f
}

func (f *flow) ruledPrice() msg.Price {
	price := msg.Price(f.IntN(7) - 3)
	if f.oneIn(8) {
		price = msg.Price(f.IntN(31) - 15)
	}
	if lineUp[f.at].Near == 0 {
		price += f.centre
	}
	return price
}

// level returns a price near the market that need not be on the tick.
func (f *flow) level() msg.Decimal {
	return msg.Decimal{Mantissa: int64(f.centre)*10 + f.Int64N(41) - 20, Exponent: -1}
}

func percent(n int64) msg.Decimal { return msg.Decimal{Mantissa: n, Exponent: -2} }

// soon returns a time that is seldom past.
func (f *flow) soon() msg.Time {
	grid := msg.Time(f.span(5))
	return (f.out.Time/grid + msg.Time(f.IntN(pick(f, 4, 60)))) * grid
}

func (f *flow) thenAmend(amend func()) { f.rules.amends = append(f.rules.amends, amend) }

func (f *flow) openRules() {
	f.setExchangeRate()
	for id := msg.ProductID(1); id <= flowProducts; id++ {
		f.setSchedule(id)
		f.setPriceLimits(id)
		f.setPositionLimits(id)
		if f.oneIn(2) {
			*f.out.SetReferenceRate(chief) = msg.SetReferenceRate{Product: id, Value: f.level()}
		}
	}
	if !f.oneIn(3) {
		*f.out.SetPrice(itself) = msg.SetPrice{Contract: 1, Value: f.level()}
	}
}

// ruleStep reports whether it has written a command.
func (f *flow) ruleStep(from msg.Party, request msg.RequestID) bool {
	r := f.rules
	if f.IntN(10) < r.zeal {
		f.keenStep(from, request)
		return true
	}
	if len(r.amends) > 0 && f.oneIn(4) {
		amend := r.amends[0]
		r.amends = r.amends[1:]
		amend()
		return true
	}
	switch n := f.IntN(1000); {
	case n < 110:
		f.operate(pick[msg.ProductID](f, 1, 1, 2))
	case n < 150:
		f.oversee(f.account())
	case n < 165 && f.listed < flowContracts:
		f.listed++
		f.favoured = append(f.favoured, f.listed, f.listed)
		f.defineContract(f.listed)
	case n >= 995: // the venue was down
		f.out.Time += msg.Time(f.span(f.IntN(dayLength * 3 / 2)))
		f.out.Restart(itself).CancelOrders = msg.BoolOf(f.oneIn(2))
	default:
		return false
	}
	return true
}

func (f *flow) operate(id msg.ProductID) {
	switch n := f.IntN(20); {
	case n < 2:
		*f.out.SetHalt(chief) = msg.SetHalt{Product: id, Pause: f.span(pick(f, 0, 10, 30)), Why: because}
		f.thenAmend(func() { *f.out.SetHalt(chief) = msg.SetHalt{Product: id, Resume: msg.BoolTrue, Why: because} })
	case n < 5:
		f.setPriceLimits(id)
	case n < 8:
		f.setPositionLimits(id)
	case n < 11:
		*f.out.SetPrice(chief) = msg.SetPrice{Contract: f.at, Value: f.level(), PriceKind: pick(f, msg.PriceKindOpening, msg.PriceKindSettlement), Why: because}
	case n < 14:
		*f.out.SetReferenceRate(chief) = msg.SetReferenceRate{Product: id, Value: f.level()}
	case n < 17:
		f.setExchangeRate()
	case n < 19:
		f.defineProduct(id)
	default:
		f.setSchedule(id)
	}
}

func (f *flow) oversee(id msg.AccountID) {
	switch n := f.IntN(10); {
	case n < 3:
		*f.out.Restrict(chief) = msg.Restrict{Account: id, ClosingOnly: msg.BoolTrue, Why: because}
		f.thenAmend(func() { *f.out.Restrict(chief) = msg.Restrict{Account: id, Why: because} })
	case n < 5:
		*f.out.SetGuarantee(msg.Party{User: flowClearer}) = msg.SetGuarantee{Account: id, Revoked: msg.BoolTrue}
		f.thenAmend(func() { f.out.SetGuarantee(chief).Account = id })
	case n < 8:
		list := []msg.SetAllowancesAllowance{{Product: 1, MaxQty: pick[msg.Lots](f, 0, 10, 25)}, {Product: 2, MaxQty: 20}}
		*f.out.SetAllowances(chief, list[:1+f.IntN(2)]) = msg.SetAllowances{Account: id, Narrowed: msg.BoolOf(f.oneIn(2))}
	case n < 9:
		firm := msg.FirmID(1 + f.IntN(3))
		*f.out.DefineFirm(chief) = pick(f,
			msg.DefineFirm{Firm: firm, Suspended: msg.BoolTrue}, msg.DefineFirm{Firm: 1, Ineligible: msg.BoolTrue}, msg.DefineFirm{Firm: 1, NoAgreement: msg.BoolTrue})
		f.thenAmend(func() { f.out.DefineFirm(chief).Firm = 1 })
		f.thenAmend(func() { f.out.DefineFirm(chief).Firm = firm })
	default:
		f.defineAccount(id)
	}
}

func (f *flow) defineProduct(id msg.ProductID) {
	ladder := []msg.DefineProductHalt{{Move: percent(pick[int64](f, 3, 8)), Pause: f.span(10)}, {Move: percent(6), Pause: f.span(15)}}
	if f.centre == 4 {
		ladder[0].Move, ladder[1].Move = percent(150), percent(90)
	}
	m := f.out.DefineProduct(itself, ladder[:f.IntN(3)])
	*m = msg.DefineProduct{
		Product: id, WorkUp: f.span(pick(f, 0, 5, 15)), CrossExposure: f.span(pick(f, 0, 5, 15)), CarryRate: percent(5),
		Clearing: msg.Clearing(f.IntN(3)), ReopenAuction: msg.BoolOf(f.oneIn(2)), EndsWithSession: msg.BoolOf(f.oneIn(3)),
		RefusesGTC: msg.BoolOf(f.oneIn(8)), RefusesGTD: msg.BoolOf(f.oneIn(8)),
	}
	if id == 2 && !f.oneIn(4) {
		m.Currency = euro
	}
}

func (f *flow) shapeContract(m *msg.DefineContract) {
	kind, expiry := &lineUp[m.Contract], &f.rules.expiries[m.Contract]
	if m.Product, m.Near, m.Far = kind.Product, kind.Near, kind.Far; m.Product == 2 {
		m.Tick, m.Lot = msg.Decimal{Mantissa: 10, Exponent: -1}, msg.Decimal{Mantissa: 5, Exponent: -1}
		m.Quoted = pick(f, msg.QuotedAsPrice, msg.QuotedAsPrice, msg.QuotedAsRate)
	}
	if f.rules.floored {
		m.MinPrice = f.centre - 2
	}
	if m.Near != 0 {
		m.MinPrice = math.MinInt64
	} else if *expiry < f.out.Time { // which also brings an expired contract back
		*expiry = f.soon() + msg.Time(f.span(dayLength*f.IntN(6)))
	}
	if m.Expires, m.Maturity = *expiry, *expiry; f.request > 0 && f.oneIn(10) {
		id := m.Contract
		m.Disabled = msg.BoolTrue
		f.thenAmend(func() { f.defineContract(id) })
	}
}

func (f *flow) shapeAccount(m *msg.DefineAccount) {
	m.Controller, m.PrimeBroker, m.MaxOpenOrders = msg.ControllerID(f.IntN(3)), pick[msg.FirmID](f, 0, 3), pick(f, 0, 0, 4*uint32(f.rules.room))
	if m.MaxOrderValue = (msg.Amount{}); f.oneIn(6) {
		m.MaxOrderValue = f.money(3000)
	}
	if !f.oneIn(4) {
		m.ClearingFirm = 2
	}
	if id := m.Account; f.request > 0 && f.oneIn(4) {
		m.Suspended = msg.BoolTrue
		f.thenAmend(func() { f.defineAccount(id) })
	}
}

func (f *flow) setSchedule(id msg.ProductID) {
	at := func(day, units int) msg.Time {
		length := msg.Time(f.span(dayLength))
		return (f.out.Time/length+msg.Time(day))*length + msg.Time(f.span(units))
	}
	// Some days have no pre-open, and some close at the instant when the next begins.
	preOpen, closes, settles := pick(f, 0, 45, 45), pick(f, 185, 185, dayLength), pick(f, 150, 185)
	days := make([]msg.SetScheduleDay, 12)
	for i := range days {
		days[i] = msg.SetScheduleDay{
			PreOpenAt: at(i, 0), OpensAt: at(i, preOpen), ClosesAt: at(i, closes), WindowStartsAt: at(i, settles-30), WindowEndsAt: at(i, settles),
		}
	}
	*f.out.SetSchedule(itself, days) = msg.SetSchedule{Product: id, AlwaysOpen: msg.BoolOf(id == 2 && !f.oneIn(4))}
}

func (f *flow) setPriceLimits(id msg.ProductID) {
	distance := func(widths ...int64) (msg.Decimal, msg.Bool) {
		width := pick(f, widths...)
		if f.oneIn(2) {
			return msg.Decimal{Mantissa: width}, msg.BoolFalse
		}
		return percent(100 * width / int64(max(f.centre, -f.centre))), msg.BoolTrue
	}
	m := f.out.SetPriceLimits(chief)
	m.Product, m.Why = id, because
	m.Band, m.BandRelative = distance(0, 0, 2, 6, 12)
	m.DailyLimit, m.DailyLimitRelative = distance(0, 0, 3, 12)
}

func (f *flow) setPositionLimits(id msg.ProductID) {
	*f.out.SetPositionLimits(chief) = msg.SetPositionLimits{
		Product: id, NetLimit: f.rules.room * pick[msg.Lots](f, 0, 20, 60), PrimaryLimit: f.rules.room * pick[msg.Lots](f, 0, 0, 15, 40),
		Reportable: pick[msg.Lots](f, 0, 5), Accountable: pick[msg.Lots](f, 0, 12), Why: because,
	}
}

func (f *flow) setExchangeRate() {
	*f.out.SetExchangeRate(chief) = msg.SetExchangeRate{Currency: euro, Value: percent(pick[int64](f, 50, 110, 110, 2000)), Expires: f.soon() + msg.Time(f.span(dayLength))}
}
