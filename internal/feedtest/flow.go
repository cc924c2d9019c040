package feedtest

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/outcry/outcry/internal/feeder"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
)

// Churn runs seeded commands of every kind in both contracts, at prices about zero.
func (v *Venue) Churn(seed uint64, commands int) error {
	r := rand.New(rand.NewPCG(seed, 0))
	var b msg.Commands
	for i := range commands {
		appendRandom(&b, r)
		if r.IntN(20) == 0 || i == commands-1 {
			if err := v.Venue.Do(&b); err != nil {
				return err
			}
			b.Reset()
		}
	}
	return nil
}

func appendRandom(b *msg.Commands, r *rand.Rand) {
	account, contract := msg.AccountID(1+r.IntN(2)), msg.ContractID(1+r.IntN(2))
	id, side := msg.ClientIDOf(fmt.Sprint(r.IntN(500))), msg.Side(1+r.IntN(2))
	price, qty := msg.Price(r.IntN(24)-4), msg.Lots(1+r.IntN(20))
	if side == msg.SideBuy {
		price = -price
	}
	switch kind := r.IntN(1000); {
	case kind < 1:
		*b.MassCancel(theFlow) = msg.MassCancel{Account: account, Contract: contract, Side: side}
	case kind < 50:
		pair := msg.MassQuotePair{Contract: contract, BidPrice: price - 3, BidQty: qty, AskPrice: price + 3, AskQty: qty - 1}
		b.MassQuote(theFlow, []msg.MassQuotePair{pair}).Account = account
	case kind < 150:
		*b.CancelOrder(theFlow) = msg.CancelOrder{Account: account, ClientID: id}
	case kind < 350:
		*b.ChangeOrder(theFlow) = msg.ChangeOrder{Account: account, ClientID: id, Price: price, Qty: qty, Change: msg.Change(1 + r.IntN(3)), Keep: msg.Keep(r.IntN(3))}
	default:
		o := b.NewOrder(theFlow)
		*o = msg.NewOrder{Account: account, Contract: contract, ClientID: id, Side: side, Price: price, Qty: qty, SelfTrade: msg.SelfTrade(r.IntN(3))}
		switch r.IntN(12) {
		case 0:
			o.OrderType, o.StopPrice = msg.OrderType(1+r.IntN(3)), msg.Price(r.IntN(13)-6)
		case 1:
			o.TIF = msg.TIF(r.IntN(4))
		case 2:
			o.Flags = msg.FlagPostOnly
		case 3, 4:
			o.Display = 1 + qty/4
		}
	}
}

// Lacking skips a test that needs something from outside the repository, or fails it in CI.
func Lacking(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(what)
	}
	t.Skip(what)
}

// OpenNasdaq opens the Nasdaq flow, for a test two directories below the repository's root.
func OpenNasdaq(t testing.TB) *flow.Reader {
	t.Helper()
	dir := os.Getenv("OUTCRY_FLOWS")
	if dir == "" {
		dir = "../../../shared/data/flows"
	}
	file, err := os.Open(filepath.Join(dir, "nasdaq-goog.orders.csv.gz"))
	if err != nil {
		Lacking(t, fmt.Sprintf("%v; set OUTCRY_FLOWS to the folder of order flows", err))
	}
	t.Cleanup(func() { _ = file.Close() })
	rows, err := flow.NewReader(file, flow.Options{Name: file.Name()})
	Must(t, err)
	t.Cleanup(func() { _ = rows.Close() })
	return rows
}

// Replay runs a flow that names no account or symbol in XBT, and calls each before every row.
func (v *Venue) Replay(rows *flow.Reader, each func(row int)) error {
	// Such rows go to the account with no name. It has no owner, so they can trade with each other.
	var b msg.Commands
	*b.DefineAccount(theFlow) = msg.DefineAccount{Account: 3, CTI: 4, Origin: msg.OriginCustomer}
	*b.SetCreditLimit(theFlow) = msg.SetCreditLimit{Account: 3, Credit: msg.CreditUnlimited}
	if err := v.Venue.Do(&b); err != nil {
		return err
	}
	f := feeder.ForFile(v.Venue, nil)
	for n, row := 0, new(flow.Row); ; n++ {
		err := rows.Next(row)
		if errors.Is(err, io.EOF) {
			return f.Flush()
		} else if err != nil {
			return err
		}
		each(n)
		row.Symbol = "XBT"
		if err = f.Feed(row); err == nil && n%100 == 0 {
			err = f.Flush()
		}
		if err != nil {
			return err
		}
	}
}
