package venue_test

import (
	"math"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
)

// The contracts of a strict venue. Only the last has work-up sessions.
const (
	nearMonth msg.ContractID = 1 + iota
	farMonth
	monthSpread
	workedUp
)

const aSecond = msg.Time(time.Second)

var strictTrader = msg.Party{User: 1, Channel: msg.ChannelFIX}

// newStrictRig returns an open venue with every check on, in its settlement window.
func newStrictRig(t *testing.T) *rig {
	const late = 1e6 * aSecond
	r := newRig(t, 1)
	b, plenty := &r.next, msg.Amount{High: 1 << 40}
	b.Time = aSecond
	*b.SetLimits(itself) = msg.SetLimits{Orders: 64, Levels: 64, Contracts: 4, Accounts: 3, Positions: 12, Protections: 1}
	*b.SetExchangeRate(itself) = msg.SetExchangeRate{Currency: euro, Value: percent(110), Expires: late}
	for id := msg.ProductID(1); id <= 2; id++ {
		*b.DefineProduct(itself, []msg.DefineProductHalt{{Move: percent(25), Pause: 1}}) = msg.DefineProduct{
			Product: id, Currency: euro, Clearing: msg.ClearingCleared, CrossExposure: msg.Duration(aSecond), WorkUp: msg.Duration(id-1) * msg.Duration(aSecond),
		}
		b.SetSchedule(itself, []msg.SetScheduleDay{{PreOpenAt: 1, OpensAt: 1, ClosesAt: late, WindowStartsAt: 1, WindowEndsAt: late}}).Product = id
		*b.SetPriceLimits(itself) = msg.SetPriceLimits{Product: id, Band: percent(10), BandRelative: msg.BoolTrue, DailyLimit: msg.Decimal{Mantissa: 20}}
		*b.SetPositionLimits(itself) = msg.SetPositionLimits{Product: id, NetLimit: 1e6, PrimaryLimit: 1e6, Reportable: 5, Accountable: 10}
	}
	for i, c := range []msg.DefineContract{{Product: 1}, {Product: 1}, {Product: 1, Near: nearMonth, Far: farMonth}, {Product: 2}} {
		c.Contract, c.Tick, c.Lot, c.ContractSize, c.MarginRate = msg.ContractID(i+1), one, one, one, one
		c.Expires, c.MaxOrderQty, c.MaxOrderValue, c.MinPrice = late+msg.Time(i), 100, plenty, math.MinInt64
		if *b.DefineContract(itself) = c; c.Near == 0 {
			*b.SetPrice(itself) = msg.SetPrice{Contract: c.Contract, Value: msg.Decimal{Mantissa: 100}}
		}
	}
	for id := msg.AccountID(1); id <= 3; id++ {
		*b.DefineAccount(itself) = msg.DefineAccount{
			Account: id, Firm: 1, ClearingFirm: 2, PrimeBroker: 3, Owner: msg.OwnerID(id), Controller: 1 + msg.ControllerID(id)/2, MaxOpenOrders: 20, MaxOrderValue: plenty,
		}
		*b.SetCreditLimit(itself) = msg.SetCreditLimit{Account: id, Credit: msg.CreditLimited, Limit: plenty}
		*b.SetAllowances(itself, []msg.SetAllowancesAllowance{{Product: 1, MaxQty: 1e6}, {Product: 2, MaxQty: 1e6}}) = msg.SetAllowances{Account: id, Narrowed: msg.BoolTrue}
	}
	*b.DefineUser(itself, nil, nil) = msg.DefineUser{User: 1, Firm: 1, Role: msg.RoleTrader}
	if events := r.send(); has(events, msg.RefusedID) {
		t.Fatal(showAll(events))
	}
	return r
}

// A round writes commands that leave no order behind. Each account has one order at a time, and a sell has a negative size.
type round struct{ *msg.Commands }

func (b round) order(account msg.AccountID, contract msg.ContractID, qty msg.Lots, price msg.Price) *msg.NewOrder {
	m := b.NewOrder(strictTrader)
	*m = msg.NewOrder{Account: account, Contract: contract, ClientID: msg.ClientID{'o'}, Side: sides[msg.BoolOf(qty < 0)], Qty: max(qty, -qty), Price: price}
	return m
}

// change and cancel name the first account's order.
func (b round) change(how msg.Change, qty msg.Lots, price msg.Price) {
	*b.ChangeOrder(strictTrader) = msg.ChangeOrder{Account: 1, ClientID: msg.ClientID{'o'}, Change: how, Qty: qty, Price: price}
}

func (b round) cancel() {
	*b.CancelOrder(strictTrader) = msg.CancelOrder{Account: 1, ClientID: msg.ClientID{'o'}}
}

func (b round) wait() {
	b.Time += aSecond
	b.Tick(itself)
}

func TestTradingDoesNotAllocateWithEveryCheckOn(t *testing.T) {
	for _, c := range []struct {
		name  string
		write func(b round)
		want  map[string]int // of each round
	}{
		{"orders", func(b round) {
			b.order(1, nearMonth, -6, 100).Display = 2
			b.order(2, nearMonth, 1, 101).TIF = msg.TIFFOK
			b.order(2, nearMonth, 1, 0).OrderType = msg.OrderTypeMarket
			stop := b.order(3, nearMonth, 1, 0)
			stop.OrderType, stop.StopPrice = msg.OrderTypeStop, 101
			b.change(msg.ChangeReplace, 4, 101)
			b.order(2, nearMonth, 3, 101).TIF = msg.TIFIOC
		}, map[string]int{"NewOrder Traded": 5, "NewOrder Triggered": 1}},
		{"changes and cancels", func(b round) {
			b.order(1, farMonth, 5, 99).TIF = msg.TIFGTC
			b.change(msg.ChangeAmend, 8, 98)
			b.change(msg.ChangeReduce, 1, 0)
			b.change(msg.ChangeReplace, 9, 99)
			b.cancel()
		}, map[string]int{"ChangeOrder Changed": 3, "CancelOrder cancelled requested": 1}},
		{"refusals", func(b round) {
			b.order(1, nearMonth, 1, 115)
			b.order(1, nearMonth, 1, 50)
		}, map[string]int{"refused price_band": 1, "refused daily_limit": 1}},
		{"crosses", func(b round) {
			*b.NewCross(strictTrader) = msg.NewCross{
				Contract: nearMonth, Price: 100, Qty: 5, Side: msg.SideBuy, Account: 1, ClientID: msg.ClientID{'o'}, OtherAccount: 2, OtherID: msg.ClientID{'o'},
			}
			b.wait()
		}, map[string]int{"Tick Triggered": 1, "Tick Traded": 1}},
		{"spreads", func(b round) {
			b.order(1, monthSpread, 5, -1)
			b.change(msg.ChangeAmend, 6, 1)
			b.order(2, monthSpread, -6, 0)
		}, map[string]int{"NewOrder LegFilled": 4, "NewOrder Traded": 3}},
		{"expiry", func(b round) {
			m := b.order(1, nearMonth, 5, 99)
			m.TIF, m.Expires = msg.TIFGTD, b.Time+aSecond
			b.wait()
		}, map[string]int{"Tick cancelled expired": 1}},
		{"work-up", func(b round) {
			b.order(1, workedUp, -20, 100).Display = 10
			b.order(2, workedUp, 4, 100)
			b.order(3, workedUp, 3, 101)
			b.order(2, workedUp, 2, 100)
			b.wait()
			b.order(2, workedUp, 1, 100).TIF = msg.TIFFOK
			b.change(msg.ChangeReplace, 5, 99)
			b.wait()
			b.wait()
			b.cancel()
		}, map[string]int{"NewOrder Traded": 3, "Tick Traded": 1, "Tick TradingState": 3, "Tick OrderShown": 1}},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := newStrictRig(t)
			defer r.close()
			got := map[string]int{}
			c.write(round{&r.next})
			r.send() // has the day's first trade, and grows the buffers
			if allocations := testing.AllocsPerRun(1, func() {
				for range 20 {
					r.Out.Used = 0
					c.write(round{&r.next})
					for command := range r.next.Run.All() {
						if err := r.Apply(command); err != nil {
							t.Fatal(err)
						}
					}
					r.next.Reset()
				}
			}); allocations != 0 {
				t.Errorf("%v allocations in 20 rounds", allocations)
			}
			c.write(round{&r.next})
			for command := range r.next.Run.All() {
				for _, e := range r.applyOne(command) {
					got[caseOf(command.Message(), e.Message())]++
				}
			}
			for name, want := range c.want {
				if _, inUse := r.Usage(); got[name] != want || inUse.Orders != 0 {
					t.Errorf("a round leaves %d orders and gives %v, want %d of %q", inUse.Orders, got, want, name)
				}
			}
		})
	}
}
