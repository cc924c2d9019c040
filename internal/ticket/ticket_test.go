package ticket_test

import (
	"math"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/ticket"
	"github.com/outcry/outcry/internal/unit"
)

var terms = msg.DefineContract{Contract: 1, Tick: msg.Decimal{Mantissa: 25, Exponent: -2}, Lot: msg.Decimal{Mantissa: 5}, MinQty: 2}

func number(t *testing.T, text string) unit.Number {
	n, err := unit.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func stopLimit(t *testing.T, qty, price, stop, display string) *ticket.Ticket {
	return &ticket.Ticket{Request: 7, Account: 2, Contract: directory.NewContract(&terms), Row: &flow.Row{
		ID: "a", Side: flow.Sell, TIF: flow.GTC, SelfTrade: flow.CancelBoth, PostOnly: true, CTI: 2, Origin: flow.House,
		Qty: number(t, qty), Price: number(t, price), Stop: number(t, stop), Display: number(t, display), HasQty: true, HasPrice: true, HasStop: true,
	}}
}

func TestAnOrderIsCountedInTicksAndLots(t *testing.T) {
	var b msg.Commands
	if err := stopLimit(t, "50", "-1.50", "2", "10").Append(&b); err != nil {
		t.Fatal(err)
	}
	want := msg.NewOrder{
		Request: 7, Account: 2, Contract: 1, ClientID: msg.ClientIDOf("a"), Qty: 10, Price: -6, StopPrice: 8, Display: 2,
		Side: msg.SideSell, OrderType: msg.OrderTypeStopLimit, TIF: msg.TIFGTC, Flags: msg.FlagPostOnly,
		SelfTrade: msg.SelfTradeCancelBoth, CTI: 2, Origin: msg.OriginHouse,
	}
	if got := *b.Run.First().Message().NewOrder(); got != want {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestNothingIsRounded(t *testing.T) {
	for want, order := range map[string]*ticket.Ticket{
		"price 1.3 is not a multiple of the tick 0.25":                                 stopLimit(t, "50", "1.3", "2", "0"),
		"stop 2.01 is not a multiple of the tick 0.25":                                 stopLimit(t, "50", "1", "2.01", "0"),
		"qty 51 is not a multiple of the lot 5":                                        stopLimit(t, "51", "1", "2", "0"),
		"display 4 is not a multiple of the lot 5":                                     stopLimit(t, "50", "1", "2", "4"),
		"price 3000000000000000000 does not fit 64 bits when counted in ticks of 0.25": stopLimit(t, "50", "3000000000000000000", "2", "0"),
	} {
		var b msg.Commands
		if err := order.Append(&b); err == nil || err.Error() != want || b.Count != 0 {
			t.Errorf("got %v and %d commands, want %s", err, b.Count, want)
		}
	}
}

func TestAChangeKeepsWhatItsRowLeavesOut(t *testing.T) {
	var b msg.Commands
	change := stopLimit(t, "50", "1", "0", "0")
	change.Row.Action, change.Row.HasQty = flow.Amend, false
	if err := change.Append(&b); err != nil {
		t.Fatal(err)
	}
	want := msg.ChangeOrder{Request: 7, Account: 2, Contract: 1, ClientID: msg.ClientIDOf("a"), Change: msg.ChangeAmend, Price: 4, Keep: msg.KeepQty}
	if got := *b.Run.First().Message().ChangeOrder(); got != want {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestAnExpiryNeverWrapsRoundTheVenuesClock(t *testing.T) {
	for year, want := range map[int]msg.Time{1500: 1, 1971: 365 * 86400e9, 9999: math.MaxInt64} {
		var b msg.Commands
		order := stopLimit(t, "50", "1", "2", "0")
		order.Row.TIF, order.Row.Expires = flow.GTD, time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC)
		if err := order.Append(&b); err != nil {
			t.Fatal(err)
		}
		if m := b.Run.First().Message().NewOrder(); m.TIF != msg.TIFGTD || m.Expires != want {
			t.Errorf("%d gave %v until %d, want gtd until %d", year, m.TIF, m.Expires, want)
		}
	}
}

func TestACrossCarriesBothSides(t *testing.T) {
	var b msg.Commands
	cross := stopLimit(t, "50", "1", "0", "0")
	cross.Row.Action, cross.Row.OtherID, cross.OtherAccount = flow.Cross, "b", 3
	if err := cross.Append(&b); err != nil {
		t.Fatal(err)
	}
	want := msg.NewCross{
		Request: 7, Contract: 1, Side: msg.SideSell, Price: 4, Qty: 10,
		Account: 2, ClientID: msg.ClientIDOf("a"), OtherAccount: 3, OtherID: msg.ClientIDOf("b"),
	}
	if got := *b.Run.First().Message().NewCross(); got != want {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}
