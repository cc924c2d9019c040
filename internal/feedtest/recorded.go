package feedtest

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/outcry/outcry/internal/feeder"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
)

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
