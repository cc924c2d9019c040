package flow_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/outcry/outcry/internal/flow"
)

func TestAFileOfTradesIsReadAsForgivinglyAsAFlow(t *testing.T) {
	const file = "Export\r\nTrade ID;Trade Date;Acct;Contract;B/S;Quantity;Price;Counterparty;Trade Type;CTI\r\nX1;19.01.2027;A1;OIL;S;1.000;1.234,5;MB;Cash Exchange;2\r\n"
	trades, err := flow.ReadTrades(strings.NewReader(file), flow.Options{}, 1)
	if want := "[{3 map[account:A1 cti:2 date:2027-01-19 id:X1 kind:cash_exchange opposite:MB price:1234.5 qty:1000 side:sell symbol:OIL]}]"; fmt.Sprint(trades) != want {
		t.Errorf("got %v, %v; want %s", trades, err, want)
	}
}

func TestATradeNeedsAllItsTerms(t *testing.T) {
	const header, good = "id,account,symbol,side,qty,price,opposite\n", "1,A,X,buy,1,5,B\n"
	for rows, want := range map[string]string{
		"1,A,X,buy,1,market,B": "line 2, column price: a trade needs its price",
		"1,,X,buy,1,5,B":       "line 2, column account: a trade needs its account",
		good + good:            "line 3: there are more than the limit of 1 trades",
	} {
		if _, err := flow.ReadTrades(strings.NewReader(header+rows), flow.Options{}, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", rows, err, want)
		}
	}
}
