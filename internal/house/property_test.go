package house

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

// checkVenueAgrees checks that longs equal shorts, and that the venue's limits count the positions that the house has.
func (r *rig) checkVenueAgrees() {
	r.Helper()
	nets := map[msg.MovePositionsMove]msg.Lots{}
	for _, c := range r.held() {
		var open msg.Lots
		for x, p := range c.Holdings {
			open += p.Qty
			nets[msg.MovePositionsMove{Account: x.Account, Contract: c.Contract}] += p.Qty
			dated := abs(p.Qty)
			for _, part := range p.Dated {
				dated -= part.Qty
			}
			if c.Settles == msg.SettlesDelivery && dated != 0 {
				r.Fatalf("%s: %+v", c.Symbol, p)
			}
		}
		if open != 0 {
			r.Fatalf("longs exceed shorts by %d in %s", open, c.Symbol)
		}
	}
	for id := range r.Accounts {
		_, positions := r.venue.Account(make([]venue.Holding, 0, len(r.Contracts)), id)
		for _, p := range positions {
			nets[msg.MovePositionsMove{Account: id, Contract: p.Contract}] -= p.Net
		}
	}
	for key, off := range nets {
		if off != 0 {
			r.Fatalf("the house has %d more than the venue for %s in %s", off, r.Accounts[key.Account].Name, r.Contracts[key.Contract].Symbol)
		}
	}
}

// A life is one contract's, with each account's profit kept apart from the house, trade by trade.
type life struct {
	*rig
	random  *rand.Rand
	deals   map[msg.TradeID]*[2]string // who has each side of the trades that stand
	paid    map[string]decimal.Decimal
	reached map[string]int
}

var cleared = strings.Fields("AH A1 A2 BH B1 B2 CH C1")

func (l *life) pair() (string, string) {
	i := l.random.IntN(len(cleared))
	return cleared[i], cleared[(i+1+l.random.IntN(len(cleared)-1))%len(cleared)]
}

func (l *life) step() {
	one, other := l.pair()
	id, price := msg.TradeID(l.random.IntN(int(l.last)+1)), 900+l.random.IntN(200)
	revise := func(m msg.Revise) bool {
		_, held := l.Trades[tradeNumber(id)]
		done := l.revise(id, m) == msg.ReasonNone
		if done {
			l.reached[fmt.Sprint(m.Revision, " held ", held)]++
		}
		return done
	}
	switch choice := l.random.IntN(12); {
	case choice < 4:
		l.deals[l.trade("X", fmt.Sprint(one, " ", other, " ", 1+l.random.IntN(9), " ", price))] = &[2]string{one, other}
	case choice == 4:
		l.do(fmt.Sprintf("ops price symbol=X price=%d.%04d", price, l.random.IntN(10000)))
	case choice == 5:
		l.until(min(l.now+msg.Time(l.random.Int64N(int64(40*time.Hour))), chicago("2027-02-19 12:00")))
	case choice == 6:
		l.restart()
		l.do(fmt.Sprint("ops cycle name=c", l.random.IntN(5)))
	case l.deals[id] == nil:
	case choice == 7 && revise(msg.Revise{Revision: msg.RevisionVoid, Ground: msg.GroundSystemError}):
		delete(l.deals, id)
	case choice == 8:
		revise(msg.Revise{Revision: msg.RevisionAdjust, Price: msg.Price(price)})
	case choice == 9 && l.deals[id][buyer] == l.Accounts[l.facts[id].BuyAccount].Name && revise(msg.Revise{Revision: msg.RevisionCorrect, Price: msg.Price(price), Qty: 3}):
		l.deals[l.last] = l.deals[id]
		delete(l.deals, id)
	case choice > 9:
		if s := side(choice - 10); strings.HasPrefix(l.try(fmt.Sprintf("ops give-up trade=%d side=%v to=%s", id, s, one)), "{") {
			l.do(fmt.Sprint("ops take offer=", l.LastOffer))
			l.deals[id][s] = one
			l.reached["give-up"]++
		}
	}
}

func (l *life) checkCycle() {
	var all money
	for _, s := range l.issued {
		var own money
		for _, p := range s.Positions {
			own, l.paid[p.Account] = own.Add(p.Variation), l.paid[p.Account].Add(p.Variation.Decimal())
		}
		t := s.Totals
		if all = all.Add(own); !own.Sub(t.Variation).IsZero() || !t.Opening.Add(t.Net).Sub(t.Collateral).IsZero() {
			l.Fatalf("the statement does not add up: %+v", s)
		}
	}
	if !all.IsZero() {
		l.Fatalf("variation sums to %v", all)
	}
}

// A contract of size 0.1 has trades worth whole cents, and marks that are not.
func TestVariationSumsToZeroInEveryCycleAndToEachProfitOverALife(t *testing.T) {
	reached := map[string]int{}
	for seed := range uint64(8) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			const product = "[[products]]\nsymbol = \"X\"\ntick = \"1\"\ncontract_size = \"0.1\"\nclearing = \"cleared\"\nbust_range = \"none\"\nexpires = \"2027-02-19T16:00:00-06:00\"\n"
			l := life{newRig(t, "2027-01-04 09:00", "[clearing]\n"+product), rand.New(rand.NewPCG(seed, 3)), map[msg.TradeID]*[2]string{}, map[string]decimal.Decimal{}, reached}
			l.each = l.checkCycle
			for range 250 {
				l.step()
				l.checkVenueAgrees()
			}
			const final = 1003
			l.do(fmt.Sprint("ops price symbol=X price=", final))
			l.at("2027-02-22 09:00")
			for _, id := range slices.Sorted(maps.Keys(l.deals))[:1] { // one more, after the final settlement
				if l.revise(id, msg.Revise{Revision: msg.RevisionVoid, Ground: msg.GroundSystemError}) == msg.ReasonNone {
					delete(l.deals, id)
				}
			}
			l.at("2027-02-23 09:00")
			l.checkVenueAgrees()
			for id, holders := range l.deals {
				profit := decimal.New(int64(l.facts[id].Qty)*(final-int64(l.facts[id].Price)), -1)
				l.paid[holders[buyer]] = l.paid[holders[buyer]].Sub(profit)
				l.paid[holders[seller]] = l.paid[holders[seller]].Add(profit)
			}
			for account, off := range l.paid {
				if !off.IsZero() {
					t.Errorf("%s was paid %v more than its profit", account, off)
				}
			}
			if len(l.held()) > 0 || len(l.alarms) > 0 {
				t.Errorf("%d contracts are still held; alarms: %v", len(l.held()), l.alarms)
			}
		})
	}
	for _, hard := range []string{"give-up", "void held true", "void held false", "adjust held true", "adjust held false", "correct held true"} {
		if reached[hard] < 3 {
			t.Errorf("%q was reached only %d times", hard, reached[hard])
		}
	}
}
