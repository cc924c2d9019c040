package report

import (
	"cmp"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/csvrow"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/follower"
	"github.com/outcry/outcry/internal/msg"
)

const positionColumns = "date, controller, firm, account, clearing_firm, symbol, net, controller_net, product_net, level, threshold"

type holding struct {
	account  msg.AccountID
	contract msg.ContractID
}

func (h holding) compare(other holding) int {
	return cmp.Or(cmp.Compare(h.contract, other.contract), cmp.Compare(h.account, other.account))
}

// A group is a controller, or an account that has none, in one contract or a whole product.
type group struct {
	controller msg.ControllerID
	account    msg.AccountID
	product    msg.ProductID
	contract   msg.ContractID
}

type positions struct {
	*job
	clock
	net    map[holding]msg.Lots
	limits map[msg.ProductID]msg.SetPositionLimits
	began  msg.Time // the day's first event
	levels bool     // some product has had one
}

func writePositions(j *job) error {
	j.begin(csvrow.New(positionColumns))
	p := &positions{job: j, net: map[holding]msg.Lots{}, limits: map[msg.ProductID]msg.SetPositionLimits{}}
	err := j.walk(&p.clock, p)
	if err == nil && !p.levels && j.Least == nil && j.Warn != nil {
		j.Warn("no product has a reportable or accountability level, so no position is large; give one with --min")
	}
	return err
}

func (p *positions) take(_ *follower.Step, e msg.Event, at msg.Time) {
	p.began = cmp.Or(p.began, at)
	switch m := e.Message(); m.Template() {
	case msg.FilledID:
		f := m.Filled()
		p.move(holding{f.Account, f.Contract}, f.Side, f.Qty)
	case msg.LegFilledID:
		f := m.LegFilled()
		p.move(holding{f.Account, f.Contract}, f.Side, f.Qty)
	case msg.BookedID:
		b := m.Booked()
		p.move(holding{b.Account, b.Contract}, b.Side, b.Qty)
	case msg.RevisedID:
		if r := m.Revised(); r.Revision.Undoes() {
			p.move(holding{r.Account, r.Contract}, r.Side, -r.Qty)
		}
	case msg.MovePositionsID:
		p.moveForClearing(m.MovePositionsMoves(), at)
	case msg.SetPositionLimitsID:
		l := m.SetPositionLimits()
		p.limits[l.Product], p.levels = *l, p.levels || l.Reportable != 0 || l.Accountable != 0
	}
}

func (*positions) endCommand(*follower.Step) {}

func (p *positions) move(h holding, side msg.Side, qty msg.Lots) {
	if side == msg.SideSell {
		qty = -qty
	}
	if p.net[h] += qty; p.net[h] == 0 || p.names.Contracts.ByID(h.contract).Near != 0 { // a spread's position is its legs'
		delete(p.net, h)
	}
}

// moveForClearing follows give-ups, transfers, exercises and the like. It leaves out the closing
// of an expired contract's positions, which are still to be listed on that day.
func (p *positions) moveForClearing(moves []msg.MovePositionsMove, at msg.Time) {
	for _, m := range moves {
		if !p.expiredBy(m.Contract, at) {
			p.move(holding{m.Account, m.Contract}, msg.SideBuy, m.Qty)
		}
	}
}

func (p *positions) expiredBy(id msg.ContractID, at msg.Time) bool {
	expires := p.names.Contracts.ByID(id).Expires
	return expires != 0 && expires <= at
}

// groupsOf returns a holding's group in its contract and in its product.
func (p *positions) groupsOf(h holding) (inContract, inProduct group) {
	inProduct = group{controller: p.account(h.account).Controller, product: p.names.Contracts.ByID(h.contract).Product}
	if inProduct.controller == 0 {
		inProduct.account = h.account
	}
	inContract = inProduct
	inContract.contract = h.contract
	return inContract, inProduct
}

// endDay reports a contract for the last time on the day that it expires.
func (p *positions) endDay() {
	maps.DeleteFunc(p.net, func(h holding, _ msg.Lots) bool { return p.expiredBy(h.contract, p.began) })
	if p.began = 0; !p.wantsDate(p.date) {
		return
	}
	sums := map[group]decimal.Decimal{} // of lots, which may pass 64 bits
	for h, net := range p.net {
		inContract, inProduct := p.groupsOf(h)
		sums[inContract] = sums[inContract].Add(decimal.NewFromInt(int64(net)))
		sums[inProduct] = sums[inProduct].Add(decimal.NewFromInt(int64(net)))
	}
	for _, h := range slices.SortedFunc(maps.Keys(p.net), holding.compare) {
		inContract, inProduct := p.groupsOf(h)
		p.report(h, sums[inContract], sums[inProduct])
	}
}

func (p *positions) report(h holding, inContract, inProduct decimal.Decimal) {
	a, c := p.account(h.account), p.names.Contracts.ByID(h.contract)
	inContract, inProduct = inContract.Mul(c.Lot.Exact()), inProduct.Mul(c.Lot.Exact())
	level, threshold := p.levelOf(c, inContract.Abs(), inProduct.Abs())
	if level == msg.LevelNone || !p.wantsAccount(a) || !p.wantsContract(c) {
		return
	}
	row := p.row
	row.Date("date", p.date)
	row.Text("controller", a.ControllerName.Text())
	p.firm("firm", a.Firm)
	p.firm("clearing_firm", a.ClearingFirm)
	row.Text("account", a.Name.Text())
	row.Text("symbol", c.Symbol.Text())
	row.Steps("net", c.LotStep, int64(p.net[h]))
	row.Word("controller_net", inContract.String())
	row.Word("product_net", inProduct.String())
	row.Word("level", level.String())
	row.Word("threshold", threshold.String())
	p.emit()
}

func (p *positions) levelOf(c *directory.Contract, inContract, inProduct decimal.Decimal) (_ msg.Level, threshold decimal.Decimal) {
	limits := p.limits[c.Product]
	size := func(lots msg.Lots) decimal.Decimal { return c.Lot.Exact().Mul(decimal.NewFromInt(int64(lots))) }
	reportable := size(limits.Reportable)
	if p.Least != nil {
		reportable = *p.Least
	}
	switch {
	case limits.Accountable != 0 && !inProduct.LessThan(size(limits.Accountable)):
		return msg.LevelAccountable, size(limits.Accountable)
	case (limits.Reportable != 0 || p.Least != nil) && !inContract.LessThan(reportable):
		return msg.LevelReportable, reportable
	}
	return msg.LevelNone, threshold
}
