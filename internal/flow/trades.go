package flow

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
)

// tradeColumns are those that only a file of trades has. It has an order flow's too.
var tradeColumns = vocabulary[column]{
	{"trade", colID, "tradeid tradeno tradenumber trade# traderef execid executionid dealid"},
	{"trade_date", colDate, "tradedate"},
	{"trade_time", colTime, "tradetime executiontime"},
	{"trade_price", colPrice, "tradeprice"},
	{"contract", colSymbol, ""},
	{"opposite", colOpposite, "oppositemember oppositefirm counterparty contra contrafirm contramember"},
	{"trader", colTrader, "traderid"},
	{"kind", colKind, "tradetype tradekind"},
}

// A Trade is one member's side of a trade on another venue, as plain values under the columns' own names.
type Trade struct {
	Line   int
	Fields map[string]string
}

// ReadTrades reads a whole file of trades, of at most so many rows, as forgivingly as an order flow. Its errors are of type *Error.
func ReadTrades(source io.Reader, o Options, most int) (trades []Trade, _ error) {
	o.trades = true
	r, err := NewReader(source, o)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }() // it only reads
	for {
		var row Row
		switch err := r.Next(&row); {
		case errors.Is(err, io.EOF):
			return trades, nil
		case err != nil:
			return nil, err
		case len(trades) == most:
			return nil, r.errorAt(row.Line, "", fmt.Errorf("there are more than the limit of %d trades; split the file", most))
		}
		var f fields
		r.header.extract(r.record.cells, &f)
		trades = append(trades, Trade{row.Line, r.tradeFields(&row, &f)})
	}
}

func (r *Reader) tradeFields(row *Row, f *fields) map[string]string {
	values := map[string]string{
		"id": row.ID, "account": row.Account, "symbol": row.Symbol, "side": row.Side.String(), "qty": row.Qty.String(), "price": row.Price.String(),
		"opposite": f[colOpposite], "trader": f[colTrader], "origin": origins.name(row.Origin),
		"kind": strings.NewReplacer(" ", "_", "-", "_").Replace(strings.ToLower(f[colKind])),
	}
	if row.CTI != 0 {
		values["cti"] = strconv.Itoa(int(row.CTI))
	}
	if !row.Time.IsZero() {
		values["date"] = row.Time.In(r.decoder.times.zone).Format(time.DateOnly)
	}
	for name, value := range values {
		if value == "" {
			delete(values, name)
		}
	}
	return values
}

// checkTrade is checkRequired for a trade.
func checkTrade(f *fields, row *Row) (column, error) {
	if row.Action != New {
		return colAction, fmt.Errorf("a file of trades has no %s", row.Action)
	}
	for _, needed := range []struct {
		column
		given bool
	}{
		{colID, row.ID != ""}, {colSide, row.Side != 0}, {colPrice, row.HasPrice}, {colQty, row.HasQty},
		{colAccount, row.Account != ""}, {colSymbol, row.Symbol != ""}, {colOpposite, f[colOpposite] != ""},
	} {
		if !needed.given {
			return needed.column, fmt.Errorf("a trade needs its %s", needed.column)
		}
	}
	return 0, nil
}
