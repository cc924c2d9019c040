package ctl

import (
	"reflect"
	"strings"
	"testing"
)

func TestALegsFileReadsAsSpreadsheetsSaveIt(t *testing.T) {
	want := Legs{{"side": "buy", "symbol": "XBT", "qty": "1.5", "end_date": "2031-01-02"}, {"side": "sell", "symbol": "É,1", "qty": "2"}}
	for _, text := range []string{
		"side,symbol,qty,end_date\nbuy,XBT,1.5,2031-01-02\nsell,\"É,1\",2,",
		"\uFEFF\r\nSide, Symbol ,QTY,End Date,\r\nbuy, XBT,1.5,2031-01-02,\r\n,,,\r\nsell, \"É,1\",2\r\n",
		"sep=;\nqty;side;symbol;end_date\n1,5;buy;XBT;2031-01-02\n2;sell;\xc9,1;\n",
		"side\tsymbol\tend_date\tqty\rbuy\tXBT\t2031-01-02\t1.5\rsell\tÉ,1\t\t2\r",
	} {
		if got, err := ReadLegs(strings.NewReader(text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gave %v, %v", text, got, err)
		}
	}
	for text, cause := range map[string]string{
		"":                               "no legs",
		"side,symbol,qty\n":              "no legs",
		"side,symbol,qty,prize\n":        `line 1: the header has "prize"`,
		"qty,side,Qty\n":                 "once each",
		"side,symbol,qty\nbuy,XBT,1,5":   `line 2: "5" is under no column`,
		"side;symbol;qty\nbuy;XBT;1.000": "line 2: the mark in the qty 1.000",
		strings.Repeat("a,b\n", 1<<19):   "over the limit",
	} {
		if _, err := ReadLegs(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.40q gave %v, want %s", text, err, cause)
		}
	}
}
