package venue_test

import (
	"fmt"
	"maps"
	"strings"

	"github.com/outcry/outcry/internal/msg"
)

// The verbs and lines of deals and revisions. A line for one firm's eyes begins "to FIRM:".

func init() {
	maps.Copy(verbs, map[string]func(*script, *args){
		"ask":        func(s *script, a *args) { s.openDeal(a, choice(a, "form", msg.FormCore)) },
		"block":      func(s *script, a *args) { s.openDeal(a, msg.FormBlock) },
		"arrange":    func(s *script, a *args) { s.openDeal(a, msg.FormArranged) },
		"indicate":   func(s *script, a *args) { s.openDeal(a, msg.FormIndication) },
		"deal":       (*script).stepDeal,
		"break-down": (*script).breakDown,
		"revise":     (*script).revise,
		"read":       func(s *script, a *args) { s.read = s.past.revise(msg.TradeID(a.integer(a.next()))) },
		"agree":      (*script).setAgreements,
		"venue": func(s *script, a *args) {
			s.next.DefineVenue(s.sender(a)).CoreAffirm = msg.Duration(a.time("affirm"))
		},
		"deals": (*script).printDeals,
	})
	maps.Copy(eventLines, map[msg.Template]func(*script, msg.Message){
		msg.DealOpenedID: (*script).dealOpened,
		msg.DealNewsID:   (*script).dealNews,
		msg.BookedID:     (*script).booked,
		msg.RevisedID: func(s *script, m msg.Message) {
			e := m.Revised()
			s.printf("to %s: trade %d %v, %v %d@%d%s", s.accounts.name(uint32(e.Account)), e.Trade, e.Revision, e.Side, e.Qty, e.Price, iff(e.Why[0] != 0, ": %v", e.Why))
		},
		msg.BrokenDownID: func(s *script, m msg.Message) {
			line := fmt.Sprintf("to %s: deal %d breaks down as", s.accounts.name(uint32(m.BrokenDown().Account)), m.BrokenDown().Deal)
			for _, part := range m.BrokenDownParts() {
				line += " " + part.Value.Exact().String()
			}
			s.printf("%s", line)
		},
		msg.TradeRevisedID: func(s *script, m msg.Message) {
			e := m.TradeRevised()
			s.printf("feed trade %d%s%s", e.Trade, iff(e.Undone != 0, " undone"), iff(e.Undone == 0, " is now at %d", e.Price))
		},
		msg.IndicatedID: func(s *script, m msg.Message) {
			e := m.Indicated()
			s.printf("feed indication %d %v %d%s%s", e.Deal, e.Side, e.Qty, iff(e.Priced != 0, "@%d", e.Price), s.when(e.Time))
		},
	})
}

// iff formats its text only if so.
func iff(so bool, format string, values ...any) string {
	if !so {
		return ""
	}
	return fmt.Sprintf(format, values...)
}

func (s *script) firm(id msg.FirmID) string { return s.firms.name(uint32(id)) }

// named reads an account's name, which may be empty, and defines the account if that is new.
func (s *script) named(a *args, name string) msg.AccountID {
	if name == "" {
		return 0
	}
	id, _ := s.order(&args{t: s.t, line: a.line, words: []string{name}})
	return id
}

// ask|block|arrange|indicate ACCOUNT LEG... [to=FIRMS with=ACCOUNT price= agreed= ends= exemption= indication= two-way anonymous as-block]
// A leg is buy|sell QTY[@PRICE] SYMBOL, and "x400" after it repeats it.
func (s *script) openDeal(a *args, form msg.Form) {
	from := s.sender(a)
	m := msg.OpenDeal{
		Form: form, Value: a.figure(a.option("price", "0")), AgreedAt: a.time("agreed"), EndsAt: a.time("ends"), Indication: msg.DealID(a.number("indication", 0)),
		Exemption: choice(a, "exemption", msg.ExemptionNone), TwoWay: msg.BoolOf(a.flag("two-way")), Anonymous: msg.BoolOf(a.flag("anonymous")), Block: msg.BoolOf(a.flag("as-block")),
	}
	to, with := a.list("to", ""), a.option("with", "")
	m.Account, m.OtherAccount = s.named(a, a.next()), s.named(a, with)
	var firms []msg.OpenDealFirm
	for _, name := range to {
		firms = append(firms, msg.OpenDealFirm{Firm: msg.FirmID(s.firms.refer(name))})
	}
	var legs []msg.OpenDealLeg
	for len(a.words) > 0 {
		word := a.next()
		if times, repeats := strings.CutPrefix(word, "x"); repeats {
			for range a.integer(times) - 1 {
				legs = append(legs, legs[len(legs)-1])
			}
			continue
		}
		l := msg.OpenDealLeg{Side: map[string]msg.Side{"buy": msg.SideBuy, "sell": msg.SideSell}[word]}
		var price string
		if l.Qty, price = a.sizeAt(); price != "" {
			l.Price, l.Priced = msg.Price(a.integer(price)), msg.BoolTrue
		}
		l.Contract = msg.ContractID(s.contracts.refer(a.next()))
		legs = append(legs, l)
	}
	*s.next.OpenDeal(from, legs, firms) = m
}

// deal NUMBER STEP [for=ACCOUNT quote= price= side=]
func (s *script) stepDeal(a *args) {
	m := msg.StepDeal{
		Account: s.named(a, a.option("for", "")), Quote: msg.OfferID(a.number("quote", 0)), Value: a.figure(a.option("price", "0")),
		Side: choice(a, "side", msg.SideNone), Deal: msg.DealID(a.integer(a.next())),
	}
	m.DealStep = choice(&args{t: s.t, line: a.line, words: []string{"step=" + a.next()}}, "step", msg.StepNone)
	*s.next.StepDeal(s.sender(a)) = m
}

// break-down NUMBER PART...
func (s *script) breakDown(a *args) {
	from, id := s.sender(a), msg.DealID(a.integer(a.next()))
	var parts []msg.BreakDownPart
	for len(a.words) > 0 {
		parts = append(parts, msg.BreakDownPart{Value: a.figure(a.next())})
	}
	s.next.BreakDown(from, parts).Deal = id
}

// revise REVISION TRADE|as-read [ground= price= qty= buyer= seller= found= side= parts=ACCOUNT:QTY,... why=]
func (s *script) revise(a *args) {
	revision := choice(&args{t: s.t, line: a.line, words: []string{"revision=" + a.next()}}, "revision", msg.RevisionNone)
	r := s.read
	if word := a.next(); word != "as-read" {
		r = s.past.revise(msg.TradeID(a.integer(word)))
	}
	m := &r.command
	m.Revision, m.Ground, m.Side, m.Why = revision, choice(a, "ground", msg.GroundNone), choice(a, "side", msg.SideNone), a.why()
	m.Price, m.Qty, m.FoundAt = msg.Price(a.number("price", 0)), msg.Lots(a.number("qty", 0)), a.time("found")
	m.BuyAccount, m.SellAccount = s.named(a, a.option("buyer", "")), s.named(a, a.option("seller", ""))
	var parts []msg.RevisePart
	for _, part := range a.list("parts", "") {
		account, qty, _ := strings.Cut(part, ":")
		parts = append(parts, msg.RevisePart{Account: s.named(a, account), Qty: msg.Lots(a.integer(qty))})
	}
	*s.next.Revise(s.sender(a), r.trades, parts) = *m
}

// agree FIRM with=FIRMS
func (s *script) setAgreements(a *args) {
	var others []msg.SetAgreementsFirm
	for _, name := range a.list("with", "") {
		others = append(others, msg.SetAgreementsFirm{Firm: msg.FirmID(s.firms.refer(name))})
	}
	s.next.SetAgreements(s.sender(a), others).Firm = msg.FirmID(s.firms.refer(a.next()))
}

// deals by=USER
func (s *script) printDeals(a *args) {
	for _, d := range s.Deals(s.sender(a).User, 0) {
		line := fmt.Sprintf("deal %d of %s", d.Deal, s.firm(d.Firm))
		for _, q := range d.Quotes {
			line += fmt.Sprintf(", %v %d of %s at %v", q.News, q.Quote, s.firm(q.Firm), q.Value.Exact())
		}
		s.printf("%s", line)
	}
}

// dealOpened prints the opener's copy, and the others after "show parties".
func (s *script) dealOpened(m msg.Message) {
	if e := m.DealOpened(); e.Own != 0 || s.shown["parties"] {
		s.printf("to %s: deal %d %v from %s, %d asked%s%s%s", s.firm(e.ToFirm), e.Deal, e.Form, s.firm(e.Firm), e.Asked,
			iff(e.Required != 0, ", required"), iff(e.Indication != 0, ", of indication %d", e.Indication), iff(e.Until != 0, ", until %s", scriptTime(e.Until)))
	}
}

func (s *script) dealNews(m msg.Message) {
	e := m.DealNews()
	if e.Own == 0 && !s.shown["parties"] {
		return
	}
	line := fmt.Sprintf("to %s: deal %d %v", s.firm(e.ToFirm), e.Deal, e.News) + iff(e.Quote != 0, " %d", e.Quote) +
		iff(e.Firm != 0 && e.Own != 0, " by %s", s.firm(e.Firm)) + iff(e.Side != 0, ", %v", e.Side) +
		iff(e.Value.Mantissa != 0, " at %v", e.Value.Exact()) + iff(e.Until != 0, ", until %s", scriptTime(e.Until))
	for _, b := range m.DealNewsBooks() {
		line += fmt.Sprintf(", book %d@%d | %d@%d", b.BidQty, b.BidPrice, b.AskQty, b.AskPrice)
	}
	s.printf("%s%s", line, s.when(e.Time))
}

// booked prints a trade at its seller's event, and each side's confirmation after "show confirmations".
func (s *script) booked(m msg.Message) {
	e := m.Booked()
	account := s.accounts.name(uint32(e.Account))
	s.printIf("confirmations", "to %s: trade %d principal %s with %s by %s%s", account, e.Trade, s.firm(e.Principal), s.firm(e.Counterparty),
		s.users.name(uint32(e.User)), iff(e.Reports != 0, ", reports"))
	if e.Side == msg.SideSell && (e.Leg < 3 || e.Leg == e.Legs-1) {
		s.printf("booked %d %v: %s buys %d%s%s from %s%s", e.Trade, e.TradeKind, s.accounts.name(uint32(s.past.trades[e.Trade].BuyAccount)), e.Qty,
			iff(e.Priced != 0, "@%d", e.Price), s.scope(0, e.Contract), account, iff(e.Original != 0, ", for %d", e.Original))
	}
}
