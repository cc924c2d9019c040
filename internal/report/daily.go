package report

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/blotter"
	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/csvrow"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// dailyColumns are those that swap execution facilities publish, and then the volume. DA is adjusted for an option's delta, and NDA is not.
const dailyColumns = `SEF_DCM_Name, SEF_DCM_LEI, Trade_Date, Effective_Date, Internal_Prod_ID, Internal_Prod_Des, Asset_Class, Base_Prod,
	Sub_Prod, Tran_Type, Contract_Type, Curr_Code, Setl_Method, UPI, Block_Flag, Option_Flag, DCO_Name, DCO_LEI,
	Premium_Volatility_Other_Flag, First_Price, High_Price, Low_Price, Last_Price, Traded_Currency,
	Notional_Traded_Currency_DA, Notional_Traded_Currency_NDA, Total_Notional_USD_DA, Cleared_Notional_USD_DA, Un_Cleared_Notional_USD_DA,
	Total_Notional_USD_NDA, Cleared_Notional_USD_NDA, Un_Cleared_Notional_USD_NDA, Total_Trade_Count, Cleared_Trade_Count,
	Un_Cleared_Trade_Count, Volume`

// A dailyKey names one row of a day.
type dailyKey struct {
	contract msg.ContractID
	start    msg.Date
	block    msg.Bool
	currency msg.Currency
}

// A dailyRow adds up trades. Its pairs are of those not cleared and those cleared.
type dailyRow struct {
	sample                 blotter.Trade
	first, high, low, last msg.Price
	priced                 bool
	unvalued, unconverted  bool // some trade is
	lots, notional         decimal.Decimal
	dollars                [2]decimal.Decimal
	trades                 [2]uint64
}

type daily struct {
	*job
	blotter *blotter.Blotter
	date    msg.Date
	day     map[dailyKey]*dailyRow
}

func writeDaily(j *job) error {
	row := csvrow.New(dailyColumns)
	if j.Pipes {
		row.Separator = '|'
	}
	j.begin(row)
	d := &daily{job: j, day: map[dailyKey]*dailyRow{}}
	err := j.eachTrade(func(b *blotter.Blotter, t *blotter.Trade) error {
		if d.blotter = b; t.Original != 0 || t.Spread || !j.wantsDate(t.Date) {
			return nil
		}
		if t.Date != d.date {
			d.endDay()
			d.date = t.Date
		}
		return d.add(t, new(bool))
	})
	if err == nil {
		d.endDay()
	}
	return err
}

// add counts what stands of an execution: itself, or the trades that took its place, on its day and as one trade.
func (d *daily) add(t *blotter.Trade, counted *bool) error {
	for id := t.FirstHeir; id != 0 && id <= t.LastHeir; id++ {
		var heir blotter.Trade
		if err := d.blotter.Trades.Get(uint64(id), &heir); err != nil {
			return err
		}
		if heir.Original != t.ID { // the parts of a spread's two legs alternate
			continue
		}
		if err := d.add(&heir, counted); err != nil {
			return err
		}
	}
	if !t.Stands() || !d.wantsTrade(t) {
		return nil
	}
	key := dailyKey{t.Contract, t.StartDate, msg.BoolOf(t.Block), t.Currency}
	if d.day[key] == nil {
		d.day[key] = &dailyRow{sample: *t}
	}
	d.day[key].add(t, d.names.Contracts.ByID(t.Contract), !*counted)
	*counted = true
	return nil
}

func (r *dailyRow) add(t *blotter.Trade, c *directory.Contract, counts bool) {
	cleared, notional := msg.BoolOf(t.Clearing == msg.ClearingCleared), t.Notional(c)
	r.lots, r.notional = r.lots.Add(decimal.NewFromInt(int64(t.Qty))), r.notional.Add(notional)
	r.dollars[cleared] = r.dollars[cleared].Add(notional.Mul(t.Dollars.Exact()))
	r.unvalued, r.unconverted = r.unvalued || !t.Valued(), r.unconverted || t.Dollars.Mantissa == 0
	r.trades[cleared] += uint64(msg.BoolOf(counts))
	if !t.Priced {
		return
	}
	if !r.priced {
		r.priced, r.first, r.high, r.low = true, t.Price, t.Price, t.Price
	}
	r.high, r.low, r.last = max(r.high, t.Price), min(r.low, t.Price), t.Price
}

func (d *daily) endDay() {
	for _, key := range slices.SortedFunc(maps.Keys(d.day), func(a, b dailyKey) int {
		return cmp.Or(cmp.Compare(a.contract, b.contract), cmp.Compare(a.start, b.start), cmp.Compare(a.block, b.block), slices.Compare(a.currency[:], b.currency[:]))
	}) {
		d.describe(key, &d.day[key].sample)
		d.figures(d.day[key], d.names.Contracts.ByID(key.contract))
		d.emit()
	}
	clear(d.day)
}

func (d *daily) describe(key dailyKey, t *blotter.Trade) {
	row, c := d.row, d.names.Contracts.ByID(key.contract)
	row.Text("SEF_DCM_Name", d.names.Venue().Name.Text())
	row.Text("SEF_DCM_LEI", d.names.Venue().LEI.Text())
	if d.date != 0 {
		row.Word("Trade_Date", strings.ReplaceAll(calendar.FormatDate(d.date), "-", ""))
		row.Word("Effective_Date", strings.ReplaceAll(calendar.FormatDate(key.start), "-", ""))
	}
	row.Text("Internal_Prod_ID", c.Symbol.Text())
	row.Text("Internal_Prod_Des", c.Symbol.Text())
	row.Text("Base_Prod", c.ProductName.Text())
	if row.Word("Asset_Class", t.AssetCode()); t.AssetClass == msg.AssetClassCredit {
		row.Word("Asset_Class", "CD")
	}
	if p := d.names.Products.ByID(c.Product); p != nil {
		row.Text("UPI", p.UPI.Text())
		row.Text("Sub_Prod", p.Underlier.Text())
	}
	row.Text("Curr_Code", t.Currency.Text())
	row.Text("Traded_Currency", t.Currency.Text())
	option := msg.BoolOf(t.AssetClass == msg.AssetClassOption)
	row.Word("Block_Flag", [...]string{"N", "Y"}[key.block])
	row.Word("Option_Flag", [...]string{"N", "Y"}[option])
	row.Word("Premium_Volatility_Other_Flag", [...]string{"O", "P"}[option])
}

func (d *daily) figures(r *dailyRow, c *directory.Contract) {
	row := d.row
	if r.priced {
		row.Steps("First_Price", c.TickStep, int64(r.first))
		row.Steps("High_Price", c.TickStep, int64(r.high))
		row.Steps("Low_Price", c.TickStep, int64(r.low))
		row.Steps("Last_Price", c.TickStep, int64(r.last))
	}
	measures := []string{"NDA", "DA"}
	if r.unvalued {
		measures = nil
	} else if r.sample.AssetClass == msg.AssetClassOption { // the venue knows no delta
		measures = measures[:1]
	}
	uncleared, cleared := r.dollars[0].Round(2), r.dollars[1].Round(2)
	for _, measure := range measures {
		if row.Word("Notional_Traded_Currency_"+measure, r.notional.String()); !r.unconverted {
			row.Word("Total_Notional_USD_"+measure, uncleared.Add(cleared).String())
			row.Word("Cleared_Notional_USD_"+measure, cleared.String())
			row.Word("Un_Cleared_Notional_USD_"+measure, uncleared.String())
		}
	}
	row.Word("Total_Trade_Count", whole(r.trades[0]+r.trades[1]))
	row.Word("Cleared_Trade_Count", whole(r.trades[1]))
	row.Word("Un_Cleared_Trade_Count", whole(r.trades[0]))
	row.Word("Volume", r.lots.Mul(c.Lot.Exact()).String())
}
