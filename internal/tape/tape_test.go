package tape_test

import (
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/tape"
)

func TestATradeAwayFromTheBookIsPrintedOnceWhenItIsBooked(t *testing.T) {
	var nobody msg.Party
	var contract msg.Commands
	*contract.DefineContract(nobody) = msg.DefineContract{Contract: 1, Symbol: msg.NameOf("X"), Tick: msg.Decimal{Mantissa: 5, Exponent: -1}, Lot: msg.Decimal{Mantissa: 10}}
	out := msg.Events{Space: make([]byte, 4<<10)}
	out.Append(nobody, contract.Run.First().Message())
	for _, e := range []msg.Booked{{Trade: 1, Price: 3, Priced: msg.BoolTrue}, {Trade: 2}} {
		e.Time, e.Contract, e.Qty, e.TradeKind = 7, 1, 2, msg.TradeKindBlock
		e.Side, e.ClientID = msg.SideBuy, msg.ClientIDOf("b")
		*out.Booked(nobody) = e
		e.Side, e.ClientID = msg.SideSell, msg.ClientID{}
		*out.Booked(nobody) = e
	}
	*out.Traded(nobody) = msg.Traded{Time: 9e11, Trade: 1, Contract: 1, Price: 3, Qty: 2, TradeKind: msg.TradeKindBlock}

	var printed strings.Builder
	p := tape.New(&printed)
	p.Take(out.Space[:out.Used])
	const want = `trade,time,symbol,price,qty,buy_id,sell_id,aggressor
1,1970-01-01T00:00:00.000000007Z,X,1.5,20,b,,
2,1970-01-01T00:00:00.000000007Z,X,,20,b,,
`
	if err := p.Flush(); err != nil || printed.String() != want || p.Trades != 2 {
		t.Errorf("%d trades, %v:\n%s", p.Trades, err, &printed)
	}
}
