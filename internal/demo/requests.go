package demo

import (
	"math/rand/v2"
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
)

const (
	thinkFor = time.Second
	// The fund waits so long for the guest's quote before it takes a maker's.
	waitForGuest = 90 * time.Second
	restFor      = 5 * time.Second
	// The fund pays the guest up to so many ticks over its fair price.
	generosity = 60
)

// worth returns the fair price of some legs, moved by some ticks of the first. A package is
// priced as its first leg, plus the others on that side, less those on the other.
func (t *trader) worth(legs []client.Leg, ticks book.Price) (total decimal.Decimal) {
	for _, l := range legs {
		c := t.contract(l.Contract)
		price := decimal.RequireFromString(c.FormatPrice(t.fair.of(c) + ticks))
		if ticks = 0; l.Side != legs[0].Side {
			price = price.Neg()
		}
		total = total.Add(price)
	}
	return total
}

// noWorse reports whether a price suits a side at least as well as a limit does.
func noWorse(side book.Side, price, limit decimal.Decimal) bool {
	return book.Price(price.Cmp(limit))*towards(side) <= 0
}

func isOver(news client.News) bool { return news >= client.DealTraded }

// answerRequests quotes every request that reaches a firm, and affirms whichever quote is accepted.
func answerRequests(t *trader) {
	asked := map[client.DealID]client.DealOpened{}
	step := func(s client.Step) { t.after(about(thinkFor), func() { t.sent(t.StepDeal(s)) }) }
	quote := func(d client.DealOpened) {
		sides := []book.Side{d.Legs[0].Side.Opposite()}
		if d.TwoWay {
			sides = append(sides, d.Legs[0].Side)
		}
		for _, side := range sides {
			step(client.Step{Deal: d.Deal, Action: client.GiveQuote, Account: t.account, Side: &side, Price: t.worth(d.Legs, -towards(side)*(1+rand.N[book.Price](5)))})
		}
	}
	on(t, func(e *client.DealOpened) {
		if !e.Own && e.Form <= client.FirmRequest {
			asked[e.Deal] = *e
			quote(*e)
		}
	})
	on(t, func(e *client.DealNews) {
		switch d, open := asked[e.Deal]; {
		case !open:
		case isOver(e.News):
			delete(asked, e.Deal)
		case e.News == client.QuoteAccepted:
			step(client.Step{Deal: e.Deal, Action: client.Affirm, Quote: e.Quote})
		case e.News == client.TargetSent && noWorse(d.Legs[0].Side.Opposite(), e.Price, t.worth(d.Legs, 0)):
			step(client.Step{Deal: e.Deal, Action: client.GiveQuote, Account: t.account, Price: e.Price})
		case e.News == client.TargetSent, e.News == client.RefreshAsked:
			quote(d)
		}
	})
}

// A fund always has a request out to the guest and the makers. It favours the guest, so that a visitor can see a quote through.
type fund struct {
	*trader
	opening client.Request
	legs    []client.Leg
	deal    client.DealID // 0 between requests
	best    client.DealNews
}

func askForQuotes(t *trader) {
	f := &fund{trader: t}
	on(t, func(e *client.Refused) {
		if e.Request == f.opening {
			t.after(restFor, f.open)
		}
	})
	on(t, func(e *client.DealOpened) {
		if deal := e.Deal; e.Own {
			f.deal, f.best = deal, client.DealNews{}
			t.after(waitForGuest, func() { f.settle(deal) })
		}
	})
	on(t, f.hear)
	f.open()
}

func (f *fund) open() {
	all := f.live()
	c := all[rand.IntN(len(all))]
	f.legs = []client.Leg{{Contract: c.ID, Side: anySide(), Qty: 5 * (1 + rand.N[book.Lots](4))}}
	f.opening = f.sent(f.OpenDeal(client.Deal{Form: client.CoreRequest, Account: f.account, Legs: f.legs, To: f.askable}))
}

func (f *fund) hear(e *client.DealNews) {
	switch side, deal := f.legs[0].Side, e.Deal; {
	case deal != f.deal:
	case isOver(e.News):
		f.deal = 0
		f.after(restFor, f.open)
	case e.News != client.QuoteGiven:
	case e.Firm != f.askable[0]:
		if f.best.Quote == 0 || f.best.Firm == e.Firm || noWorse(side, e.Price, f.best.Price) {
			f.best = *e
		}
	case noWorse(side, e.Price, f.worth(f.legs, towards(side)*generosity)):
		accept := client.Step{Deal: deal, Action: client.AcceptQuote, Quote: e.Quote}
		f.after(thinkFor, func() { f.sent(f.StepDeal(accept)) })
	default:
		f.sent(f.StepDeal(client.Step{Deal: deal, Action: client.SendTarget, Price: f.worth(f.legs, 0)}))
	}
}

// settle takes the best maker's quote, and tries until the request has ended one way or another.
func (f *fund) settle(deal client.DealID) {
	if deal != f.deal {
		return
	}
	step := client.Step{Deal: deal, Action: client.CancelDeal}
	if f.best.Quote != 0 {
		step.Action, step.Quote, f.best = client.AcceptQuote, f.best.Quote, client.DealNews{}
	}
	f.sent(f.StepDeal(step))
	f.after(restFor, func() { f.settle(deal) })
}
