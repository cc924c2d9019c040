package venue_test

import (
	"strings"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// The verbs that set a product's rules, and the operator's acts. Each act takes why=WORD.

func (s *script) product(a *args) msg.ProductID { return msg.ProductID(s.products.refer(a.next())) }

// tickAt moves the clock, and lets the venue notice.
func (s *script) tickAt(t msg.Time) {
	s.next.Time = t
	s.next.Tick(itself)
}

// product NAME [workup= exposure= carry= currency= clearing= halts=MOVE:PAUSE,... reopen-auction no-gtc no-gtd ends-with-session
// block-size= block-delay= bust-range= bust-basis= class= core-legs=]
func (s *script) defineProduct(a *args) {
	name := a.next()
	var ladder []msg.DefineProductHalt
	for _, step := range a.list("halts", "") {
		move, pause, _ := strings.Cut(step, ":")
		ladder = append(ladder, msg.DefineProductHalt{Move: a.figure(move), Pause: msg.Duration(a.instant(pause))})
	}
	m := msg.DefineProduct{
		Product: msg.ProductID(s.products.number(name)), ProductName: msg.NameOf(name),
		WorkUp: msg.Duration(a.time("workup")), CrossExposure: msg.Duration(a.time("exposure")), CarryRate: a.figure(a.option("carry", "0")),
		Clearing: choice(a, "clearing", msg.ClearingUnset), ReopenAuction: msg.BoolOf(a.flag("reopen-auction")),
		BlockSize: a.money("block-size"), BlockDelay: msg.Duration(a.time("block-delay")), BustRange: a.figure(a.option("bust-range", "0")),
		BustBasis: choice(a, "bust-basis", msg.BustBasisMidpoint), AssetClass: choice(a, "class", msg.AssetClassOther), CoreLegs: uint8(a.number("core-legs", 0)),
		RefusesGTC: msg.BoolOf(a.flag("no-gtc")), RefusesGTD: msg.BoolOf(a.flag("no-gtd")), EndsWithSession: msg.BoolOf(a.flag("ends-with-session")),
	}
	copy(m.Currency[:], a.option("currency", ""))
	*s.next.DefineProduct(s.sender(a), ladder) = m
}

// schedule PRODUCT [hours=FROM-TO pre-open= window=FROM-TO days=0,1,2]. Each day is 24h after the last.
func (s *script) setSchedule(a *args) {
	product := s.product(a)
	opens, closes := a.span("hours")
	start, end := a.span("window")
	preOpen := opens
	if text := a.option("pre-open", ""); text != "" {
		preOpen = a.instant(text)
	}
	var days []msg.SetScheduleDay
	for _, n := range a.list("days", "0,1,2") {
		midnight := msg.Time(a.integer(n)) * msg.Time(24*time.Hour)
		day := msg.SetScheduleDay{PreOpenAt: midnight + preOpen, OpensAt: midnight + opens, ClosesAt: midnight + closes}
		if end != 0 {
			day.WindowStartsAt, day.WindowEndsAt = midnight+start, midnight+end
		}
		days = append(days, day)
	}
	*s.next.SetSchedule(s.sender(a), days) = msg.SetSchedule{Product: product, AlwaysOpen: msg.BoolOf(closes == 0)}
}

// hours PRODUCT
func (s *script) setHours(a *args) {
	*s.next.SetHours(s.sender(a), nil) = msg.SetHours{Product: s.product(a), Why: a.why()}
}

// price-limits PRODUCT [band= daily=], each a distance or a percentage
func (s *script) setPriceLimits(a *args) {
	band, daily := a.option("band", "0"), a.option("daily", "0")
	*s.next.SetPriceLimits(s.sender(a)) = msg.SetPriceLimits{
		Product: s.product(a), Why: a.why(), Band: a.figure(band), BandRelative: msg.BoolOf(strings.HasSuffix(band, "%")),
		DailyLimit: a.figure(daily), DailyLimitRelative: msg.BoolOf(strings.HasSuffix(daily, "%")),
	}
}

// position-limits PRODUCT [net= primary= reportable= accountable=]
func (s *script) setPositionLimits(a *args) {
	lots := func(key string) msg.Lots { return msg.Lots(a.number(key, 0)) }
	*s.next.SetPositionLimits(s.sender(a)) = msg.SetPositionLimits{
		Product: s.product(a), Why: a.why(), NetLimit: lots("net"), PrimaryLimit: lots("primary"), Reportable: lots("reportable"), Accountable: lots("accountable"),
	}
}

// halt PRODUCT [pause=], and resume PRODUCT
func (s *script) setHalt(a *args, resume msg.Bool) {
	*s.next.SetHalt(s.sender(a)) = msg.SetHalt{Product: s.product(a), Why: a.why(), Pause: msg.Duration(a.time("pause")), Resume: resume}
}

// opening|settlement SYMBOL PRICE
func (s *script) setPrice(a *args, kind msg.PriceKind) {
	*s.next.SetPrice(s.sender(a)) = msg.SetPrice{Contract: msg.ContractID(s.contracts.refer(a.next())), Value: a.figure(a.next()), PriceKind: kind, Why: a.why()}
}

// rate PRODUCT RATE
func (s *script) setReferenceRate(a *args) {
	*s.next.SetReferenceRate(s.sender(a)) = msg.SetReferenceRate{Product: s.product(a), Value: a.figure(a.next())}
}

// exchange-rate CURRENCY RATE expires=
func (s *script) setExchangeRate(a *args) {
	m := s.next.SetExchangeRate(s.sender(a))
	*m = msg.SetExchangeRate{Expires: a.time("expires")}
	copy(m.Currency[:], a.next())
	m.Value = a.figure(a.next())
}

// announce [product=]
func (s *script) announce(a *args) {
	*s.next.Announce(s.sender(a)) = msg.Announce{Product: msg.ProductID(s.products.refer(a.option("product", ""))), Why: a.why()}
}

// cross buy|sell SHOWN HIDDEN QTY@PRICE, where the side is that of the order shown
func (s *script) cross(a *args) {
	m := msg.NewCross{Contract: s.contract(a), Side: map[string]msg.Side{"buy": msg.SideBuy, "sell": msg.SideSell}[a.next()]}
	m.Account, m.ClientID = s.order(a)
	m.OtherAccount, m.OtherID = s.order(a)
	m.Qty, m.Price = a.quoteSide()
	*s.next.NewCross(s.sender(a)) = m
}

// firm NAME [affiliation= entity= lei= us adviser may-bunch ineligible suspended no-agreement]
func (s *script) defineFirm(a *args) {
	name := a.next()
	*s.next.DefineFirm(s.sender(a)) = msg.DefineFirm{
		Firm: msg.FirmID(s.firms.number(name)), Name: msg.NameOf(name),
		Affiliation: msg.NameOf(a.option("affiliation", "")), Entity: choice(a, "entity", msg.EntityOther), LEI: msg.LEIOf(a.option("lei", "")),
		USPerson: msg.BoolOf(a.flag("us")), Adviser: msg.BoolOf(a.flag("adviser")), MayBunch: msg.BoolOf(a.flag("may-bunch")),
		Ineligible: msg.BoolOf(a.flag("ineligible")), Suspended: msg.BoolOf(a.flag("suspended")), NoAgreement: msg.BoolOf(a.flag("no-agreement")),
	}
}

// restrict ACCOUNT [lift]
func (s *script) restrict(a *args) {
	*s.next.Restrict(s.sender(a)) = msg.Restrict{Account: msg.AccountID(s.accounts.refer(a.next())), ClosingOnly: msg.BoolOf(!a.flag("lift")), Why: a.why()}
}

// guarantee ACCOUNT [revoke]
func (s *script) setGuarantee(a *args) {
	*s.next.SetGuarantee(s.sender(a)) = msg.SetGuarantee{Account: msg.AccountID(s.accounts.refer(a.next())), Revoked: msg.BoolOf(a.flag("revoke"))}
}

// allow ACCOUNT [only] PRODUCT:MOST...
func (s *script) setAllowances(a *args) {
	from, m := s.sender(a), msg.SetAllowances{Account: msg.AccountID(s.accounts.refer(a.next())), Narrowed: msg.BoolOf(a.flag("only"))}
	var list []msg.SetAllowancesAllowance
	for len(a.words) > 0 {
		product, most, _ := strings.Cut(a.next(), ":")
		list = append(list, msg.SetAllowancesAllowance{Product: msg.ProductID(s.products.refer(product)), MaxQty: msg.Lots(a.integer(most))})
	}
	*s.next.SetAllowances(from, list) = m
}
