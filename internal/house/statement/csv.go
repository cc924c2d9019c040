package statement

import "github.com/outcry/outcry/internal/textfile"

func appendRow(dst []byte, cells ...string) []byte {
	for _, cell := range cells {
		dst = append(textfile.AppendCell(dst, []byte(cell)), ',')
	}
	dst[len(dst)-1] = '\n'
	return dst
}

// figuresCSV writes statements as one table, with one amount to a row.
func figuresCSV(statements []*Statement) []byte {
	out := appendRow(nil, "cycle", "date", "member", "origin", "record", "account", "symbol", "qty", "price", "amount", "note")
	for _, s := range statements {
		row := func(record, account, symbol, qty, price, amount, note string) {
			out = appendRow(out, s.Cycle.Name, s.Cycle.Date, s.Member, s.Origin, record, account, symbol, qty, price, amount, note)
		}
		for _, p := range s.Positions {
			if row("position", p.Account, p.Symbol, p.Qty, p.Price, p.Variation.String(), p.Note); !p.Premium.IsZero() {
				row("premium", p.Account, p.Symbol, "", "", p.Premium.String(), "")
			}
			if !p.Fees.IsZero() {
				row("fee", p.Account, p.Symbol, "", "", p.Fees.String(), "")
			}
		}
		for _, m := range s.Margins {
			row("margin", m.Account, m.Product, "", "", m.Margin.String(), "")
		}
		for _, e := range s.Entries {
			row(e.Kind, e.Account, e.Symbol, "", "", e.Amount.String(), e.Note)
		}
		for _, f := range s.Totals.figures() {
			row("total_"+f.Key, "", "", "", "", f.Amount.String(), "")
		}
	}
	return out
}

// tradesCSV writes the trade records of statements.
func tradesCSV(statements []*Statement) []byte {
	out := appendRow(nil, "trade", "date", "time", "member", "origin", "cti", "account", "symbol", "put_call", "strike",
		"side", "qty", "price", "trader", "opposite_trader", "opposite_member", "kind", "status")
	for _, s := range statements {
		for _, t := range s.Trades {
			out = appendRow(out, t.Trade, t.Date, t.Time, t.Member, t.Origin, t.CTI, t.Account, t.Symbol, t.PutCall, t.Strike,
				t.Side, t.Qty, t.Price, t.Trader, t.OtherTrader, t.Opposite, t.Kind, t.Status)
		}
	}
	return out
}
