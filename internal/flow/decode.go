package flow

import (
	"errors"
	"fmt"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/outcry/outcry/internal/textfile"
)

// A decoder turns fields into a Row. Files and the HTTP gateway share it, and so share every rule.
type decoder struct {
	numbers         numberReader
	times, expiries timeReader // each has its own zone, and times holds the date order of both
	// Editors store an accent with its letter or apart from it, so a file's names are composed.
	// A program gets its ids back byte for byte.
	composeNames bool
	trades       bool
}

// decode fills row, or returns the column at fault and the cause.
func (d *decoder) decode(f *fields, line int, row *Row) (column, error) {
	*row = Row{Line: line}
	for c := range colDate {
		if f[c] == "" {
			continue
		}
		if err := d.decodeCell(c, f[c], row); err != nil {
			return c, err
		}
	}
	if d.trades {
		return checkTrade(f, row)
	}
	return checkRequired(row)
}

func (d *decoder) decodeCell(c column, text string, row *Row) (err error) {
	switch c {
	case colAction:
		// Brokers' exports put buy or sell here.
		if err = actions.read(text, &row.Action); err != nil && sides.read(text, &row.Side) == nil {
			err = nil
		}
	case colID:
		row.ID, err = d.name(text, maxIDBytes)
	case colSide:
		fromAction := row.Side
		if err = sides.read(text, &row.Side); fromAction != 0 && fromAction != row.Side {
			err = fmt.Errorf("%s contradicts the row's action, %s; correct one of them", textfile.Quote(text), fromAction)
		}
	case colPrice:
		if row.Market = !isDigit(text[0]) && marketPrices.has(text); !row.Market {
			row.HasPrice = true
			row.Price, err = d.numbers.read(text, row.Line)
		}
	case colQty:
		row.HasQty = true
		row.Qty, err = d.numbers.read(text, row.Line)
	case colTIF:
		err = timesInForce.read(text, &row.TIF)
	case colDisplay:
		row.Display, err = d.numbers.read(text, row.Line)
	case colStop:
		row.HasStop = true
		row.Stop, err = d.numbers.read(text, row.Line)
	case colPostOnly:
		err = booleans.read(text, &row.PostOnly)
	case colAccount:
		row.Account, err = d.name(text, maxNameBytes)
	case colSymbol:
		row.Symbol, err = d.name(text, maxNameBytes)
	case colSelfTrade:
		err = selfTrades.read(text, &row.SelfTrade)
	case colCTI:
		err = customerTypes.read(text, &row.CTI)
	case colOrigin:
		err = origins.read(text, &row.Origin)
	case colExpires:
		row.Expires, err = d.expiry(text, row.Line)
	case colOtherAccount:
		row.OtherAccount, err = d.name(text, maxNameBytes)
	case colOtherID:
		row.OtherID, err = d.name(text, maxIDBytes)
	case colTime:
		row.Time, err = d.times.read(text, row.Line)
	}
	return err
}

func (d *decoder) expiry(text string, line int) (time.Time, error) {
	d.expiries.order = d.times.order
	t, err := d.expiries.read(text, line)
	d.times.order = d.expiries.order
	return t, err
}

func (d *decoder) name(text string, maxBytes int) (string, error) {
	if d.composeNames && !isASCII(text) {
		text = norm.NFC.String(text)
	}
	return text, textfile.CheckName(text, maxBytes)
}

// checkRequired returns the first column that the row's action cannot do without.
func checkRequired(row *Row) (column, error) {
	enters, changes := row.Enters(), row.Action == Amend || row.Action == Replace
	switch {
	case row.Action == Tick:
	case row.ID == "":
		return colID, errors.New("the order's id is missing")
	case enters && row.Side == 0:
		return colSide, errors.New("a new order needs a side: buy or sell")
	case enters && !row.HasPrice && !row.Market:
		return colPrice, errors.New("a new order needs a price; for a market order, write market")
	case enters && !row.HasQty:
		return colQty, errors.New("a new order needs a qty")
	case row.Action == Cross:
		return checkCross(row)
	case enters && row.TIF == GTD && row.Expires.IsZero():
		return colExpires, errors.New("a gtd order needs the time at which it expires")
	case enters && row.TIF != GTD && !row.Expires.IsZero():
		return colExpires, fmt.Errorf("only a gtd order expires, and this one is %s; set tif to gtd, or leave this out", row.TIF)
	case enters && row.OtherID+row.OtherAccount != "":
		return colAction, errors.New("only a cross has an other_id or an other_account; write cross, or leave them out")
	case row.Action == Reduce && !row.HasQty:
		return colQty, errors.New("reduce needs a qty")
	case changes && row.Market:
		return colPrice, fmt.Errorf("%s cannot make an order a market order; cancel it and send a new one", row.Action)
	case changes && !row.HasPrice && !row.HasQty:
		return colPrice, fmt.Errorf("%s needs a price, a qty or both", row.Action)
	}
	return 0, nil
}

func checkCross(row *Row) (column, error) {
	if row.OtherID == "" {
		return colOtherID, errors.New("a cross needs the id of its other side")
	}
	for c, given := range [columnCount]bool{
		colPrice: row.Market, colTIF: row.TIF != Day, colDisplay: row.Display.Sign() != 0, colStop: row.HasStop, colPostOnly: row.PostOnly,
		colSelfTrade: row.SelfTrade != CancelIncoming, colCTI: row.CTI != 0, colOrigin: row.Origin != 0, colExpires: !row.Expires.IsZero(),
	} {
		if given {
			return column(c), errors.New("a cross is two plain limit day orders, and cannot have this")
		}
	}
	return 0, nil
}
