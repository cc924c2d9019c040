package venue_test

import (
	"math"
	"strconv"
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

// A sweep that did more than linear work would not end within the test's timeout.
func TestOneBuySweepsFiftyThousandOffersAndReportsEach(t *testing.T) {
	const offers = 50_000
	for name, step := range map[string]msg.Price{"one price": 0, "every tick": 1, "far apart": 1 << 30} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, 1)
			defer r.close()
			*r.next.SetLimits(itself) = msg.SetLimits{Orders: offers, Levels: offers, Contracts: 1, Accounts: 2, Positions: 2}
			*r.next.DefineContract(itself) = msg.DefineContract{Contract: 1, Tick: one, Lot: one, ContractSize: one, MarginRate: one}
			for id := msg.AccountID(1); id <= 2; id++ {
				*r.next.DefineAccount(itself) = msg.DefineAccount{Account: id, Owner: msg.OwnerID(id)}
				*r.next.SetCreditLimit(itself) = msg.SetCreditLimit{Account: id, Credit: msg.CreditLimited, Limit: msg.Amount{High: math.MaxUint64}}
			}
			for i := range offers {
				*r.next.NewOrder(itself) = msg.NewOrder{
					Account: 1, Contract: 1, ClientID: msg.ClientIDOf(strconv.Itoa(i)), Side: msg.SideSell, Qty: 1, Price: msg.Price(i) * step,
				}
			}
			r.send()
			*r.next.NewOrder(itself) = msg.NewOrder{
				Account: 2, Contract: 1, ClientID: msg.ClientIDOf("b"), Side: msg.SideBuy, Qty: offers, OrderType: msg.OrderTypeMarket,
			}
			events := r.send()
			if len(events) != 1+3*offers {
				t.Fatalf("%d events, want an acceptance and three for each of %d trades", len(events), offers)
			}
			for i := range offers {
				taker, maker, got := events[1+3*i].Message().Filled(), events[2+3*i].Message().Filled(), *events[3+3*i].Message().Traded()
				want := msg.Traded{Ref: msg.OrderID(i + 1), Price: msg.Price(i) * step, Qty: 1, Trade: msg.TradeID(i + 1), Contract: 1, Aggressor: msg.SideBuy}
				if got != want || taker.Filled != msg.Lots(i+1) || maker.ClientID.String() != strconv.Itoa(i) {
					t.Fatalf("trade %+v between %+v and %+v, want %+v", got, taker, maker, want)
				}
			}
			if _, inUse := r.Usage(); inUse.Orders != 0 || inUse.Levels != 0 {
				t.Errorf("still in use: %+v", inUse)
			}
		})
	}
}
