package feedtest

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/outcry/outcry/internal/feeder"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/outside"
)

// OpenNasdaq opens the Nasdaq flow, for a test two directories below the repository's root.
func OpenNasdaq(t testing.TB) *flow.Reader {
	t.Helper()
	file, err := os.Open(filepath.Join(outside.Flows(t), "nasdaq-goog.orders.csv.gz"))
	Must(t, err)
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
