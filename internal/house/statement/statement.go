package statement

import (
	"cmp"
	"errors"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/outcry/outcry/risk/clearing"
)

// A Cycle is one run of settlement.
type Cycle struct {
	Number uint64 `json:"number"`
	Name   string `json:"name"`
	Kind   Kind   `json:"kind"`
	Date   string `json:"date"`
	Time   string `json:"time"`
}

// A Kind says why a cycle ran.
type Kind string

// The kinds.
const (
	Daily       Kind = "daily"
	Intraday    Kind = "intraday"
	Termination Kind = "termination"
)

// A Statement is one member's in one origin, or a settlement agent's. An amount is
// positive if the member collects it, and negative if it pays.
type Statement struct {
	Cycle     Cycle      `json:"cycle"`
	Member    string     `json:"member"`
	Origin    string     `json:"origin"` // house, customer or uncleared
	Totals    Totals     `json:"totals"`
	Positions []Position `json:"positions"`
	Margins   []Margin   `json:"margins"`
	Entries   []Entry    `json:"entries"`
	Trades    []Trade    `json:"trades"` // made or changed since the cycle before
}

// Totals sum a statement up.
type Totals struct {
	Variation clearing.Money `json:"variation"`
	Premium   clearing.Money `json:"premium"`
	Fees      clearing.Money `json:"fees"`
	Other     clearing.Money `json:"other"` // the entries
	Net       clearing.Money `json:"net"`   // those four

	Opening    clearing.Money `json:"opening_collateral"`
	Deposited  clearing.Money `json:"deposited"`  // less withdrawals, with what a waterfall brought in
	Collateral clearing.Money `json:"collateral"` // those two, and the net
	Margin     clearing.Money `json:"initial_margin"`
	Call       clearing.Money `json:"call"`
	Excess     clearing.Money `json:"excess"`
}

// A Position is one account's in one contract.
type Position struct {
	Account   string         `json:"account"`
	Symbol    string         `json:"symbol"`
	Qty       string         `json:"qty"`
	Price     string         `json:"price"`
	Variation clearing.Money `json:"variation"`
	Premium   clearing.Money `json:"premium"`
	Fees      clearing.Money `json:"fees"`
	Note      string         `json:"note,omitempty"`
}

// A Margin is one account's initial margin in one product.
type Margin struct {
	Account string         `json:"account"`
	Product string         `json:"product"`
	Margin  clearing.Money `json:"margin"`
}

// An Entry is any other amount: a fine, an assessment, a forward's payment.
type Entry struct {
	Kind    string         `json:"kind"`
	Account string         `json:"account,omitempty"`
	Symbol  string         `json:"symbol,omitempty"`
	Amount  clearing.Money `json:"amount"`
	Note    string         `json:"note,omitempty"`
}

// A Trade is the record of one side of a trade.
type Trade struct {
	Trade       string `json:"trade"`
	Date        string `json:"date"`
	Time        string `json:"time"`
	Member      string `json:"member"`
	Origin      string `json:"origin"`
	CTI         string `json:"cti"`
	Account     string `json:"account"`
	Symbol      string `json:"symbol"`
	PutCall     string `json:"put_call"`
	Strike      string `json:"strike"`
	Side        string `json:"side"`
	Qty         string `json:"qty"`
	Price       string `json:"price"`
	Trader      string `json:"trader"`
	OtherTrader string `json:"opposite_trader"`
	Opposite    string `json:"opposite_member"`
	Kind        string `json:"kind"`
	Status      string `json:"status"`
}

// A figure is one of the totals, with its name in CSV and on the page.
type figure struct {
	Key, Label string
	Amount     clearing.Money
}

func (t *Totals) figures() []figure {
	return []figure{
		{"variation", "Variation", t.Variation}, {"premium", "Option premium", t.Premium}, {"fees", "Fees", t.Fees}, {"other", "Other entries", t.Other},
		{"net", "Net to collect (pay)", t.Net}, {"opening_collateral", "Opening collateral", t.Opening}, {"deposited", "Deposited", t.Deposited},
		{"collateral", "Collateral", t.Collateral}, {"initial_margin", "Initial margin", t.Margin}, {"call", "Call", t.Call}, {"excess", "Excess", t.Excess},
	}
}

// Only returns the test for one member's statements, or one origin's. Either may be "" for all.
func Only(member, origin string) (func(member, origin string) bool, error) {
	if member = norm.NFC.String(member); !slices.Contains([]string{"", "house", "customer", "uncleared"}, origin) {
		return nil, errors.New("origin must be one of house, customer, uncleared")
	}
	return func(m, o string) bool { return cmp.Or(member, m) == m && cmp.Or(origin, o) == o }, nil
}
