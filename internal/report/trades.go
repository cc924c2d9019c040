package report

import (
	"github.com/outcry/outcry/internal/blotter"
	"github.com/outcry/outcry/internal/csvrow"
	"github.com/outcry/outcry/internal/msg"
)

const tradeColumns = `trade, time, date, symbol, price, qty, status, kind, aggressor, original_price, revision, ground, original, deal,
	package, package_price, package_part, notional, currency, swap_id, reporter,
	buy_firm, buy_account, buy_user, buy_clearing_firm, buy_principal, buy_cti, buy_origin, buy_id, buy_order,
	sell_firm, sell_account, sell_user, sell_clearing_firm, sell_principal, sell_cti, sell_origin, sell_id, sell_order`

// eachTrade reads the whole journal, and only then gives each trade, as its revisions have left it.
func (j *job) eachTrade(each func(*blotter.Blotter, *blotter.Trade) error) error {
	file, err := j.scratchFile()
	if err != nil {
		return err
	}
	b := blotter.New(file)
	err = j.read(b.Take)
	var t blotter.Trade
	for id := msg.TradeID(1); id <= b.Last && err == nil && j.err == nil; id++ {
		if err = b.Trades.Get(uint64(id), &t); err == nil {
			err = each(b, &t)
		}
	}
	return err
}

func statusOf(t *blotter.Trade) string {
	switch {
	case t.Stands():
		return "stands"
	case t.Revision == msg.RevisionAllocate:
		return "allocated"
	case t.Revision == msg.RevisionCorrect:
		return "corrected"
	case t.Revision == msg.RevisionNone:
		return "offsets"
	}
	return "cancelled"
}

func writeTrades(j *job) error {
	j.begin(csvrow.New(tradeColumns))
	return j.eachTrade(func(_ *blotter.Blotter, t *blotter.Trade) error {
		if j.wantsDate(t.Date) && j.wantsTrade(t) {
			j.trade(t)
			if !t.Spread {
				j.row.Text("swap_id", j.names.Venue().AppendSwapID(nil, t.ID))
			}
			j.party("buy_", &t.Buyer)
			j.party("sell_", &t.Seller)
			j.emit()
		}
		return nil
	})
}

func (j *job) trade(t *blotter.Trade) {
	row, c := j.row, j.names.Contracts.ByID(t.Contract)
	row.ID("trade", uint64(t.ID))
	row.Time("time", t.Time)
	row.Date("date", t.Date)
	row.Text("symbol", c.Symbol.Text())
	row.Steps("qty", c.LotStep, int64(t.Qty))
	row.Word("status", statusOf(t))
	row.Word("kind", t.Kind.String())
	row.Word("aggressor", optional(t.Aggressor))
	row.Word("revision", optional(t.Revision))
	row.Word("ground", optional(t.Ground))
	row.ID("original", uint64(t.Original))
	row.ID("deal", uint64(t.Deal))
	if t.Priced {
		row.Steps("price", c.TickStep, int64(t.Price))
	}
	if t.Price != t.FirstPrice {
		row.Steps("original_price", c.TickStep, int64(t.FirstPrice))
	}
	if t.Package != 0 {
		row.ID("package", uint64(t.Package))
		row.Word("package_price", t.PackagePrice.Exact().String())
	}
	if t.BrokenDown {
		row.Word("package_part", t.Part.Exact().String())
	}
	if !t.Spread && t.Valued() {
		row.Word("notional", t.Notional(c).String())
	}
	if !t.Spread {
		row.Text("currency", t.Currency.Text())
		row.Word("reporter", optional(t.Reporter))
	}
}

func (j *job) party(prefix string, p *blotter.Party) {
	j.firm(prefix+"firm", p.Firm)
	j.firm(prefix+"clearing_firm", p.ClearingFirm)
	j.firm(prefix+"principal", p.Principal)
	j.user(prefix+"user", p.User)
	j.row.Text(prefix+"account", j.account(p.Account).Name.Text())
	j.row.ID(prefix+"cti", uint64(p.CTI))
	j.row.Word(prefix+"origin", optional(p.Origin))
	j.row.Text(prefix+"id", p.ClientID.Text())
	j.row.ID(prefix+"order", uint64(p.Order))
}
