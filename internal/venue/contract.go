package venue

import (
	"math"
	"slices"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// A contract is a DefineContract in the form that orders are checked against.
type contract struct {
	terms          risk.Terms
	maxValue       risk.Amount // zero sets no limit
	maxCharge      risk.Amount // an order charged less is within maxValue
	minQty, maxQty book.Lots
	minPrice       book.Price
	mark           book.Price // the reference price, if marked
	product        msg.ProductID
	marked         bool
	disabled       bool
	spread         bool
	gated          bool // its orders must pass checkGate
	watched        bool // its trades must pass watch
	rateExpires    msg.Time
	stamp          uint64 // scratch for finding repeats in a mass quote
	defined        msg.DefineContract
}

// bookOf returns a contract's book. Books count from 0 and contracts from 1.
func bookOf(c msg.ContractID) book.ID     { return book.ID(c - 1) }
func contractOf(b book.ID) msg.ContractID { return msg.ContractID(b + 1) }

func (v *Venue) knownContract(id msg.ContractID) bool { return id-1 < v.lastContract }

// listed reports whether a contract is known and not disabled. It may have expired.
func (v *Venue) listed(id msg.ContractID) bool {
	return id-1 < v.lastContract && !v.contracts[id].disabled
}

// setContract records a definition. Its terms and its market are the caller's to bring up to date.
func (v *Venue) setContract(m *msg.DefineContract) {
	c := &v.contracts[m.Contract]
	v.meetProduct(m.Product)
	if known := m.Contract <= v.lastContract; !known || m.Product != c.product {
		if old := &v.products[c.product]; known {
			old.contracts = slices.DeleteFunc(old.contracts, func(id msg.ContractID) bool { return id == m.Contract })
		}
		p := &v.products[m.Product]
		at, _ := slices.BinarySearch(p.contracts, m.Contract)
		p.contracts = slices.Insert(p.contracts, at, m.Contract)
	}
	c.maxValue, c.minQty, c.maxQty, c.minPrice = risk.Amount(m.MaxOrderValue), m.MinQty, m.MaxOrderQty, m.MinPrice
	c.product, c.disabled, c.spread, c.defined = m.Product, m.Disabled != msg.BoolFalse, m.Near != 0, *m
	if c.maxQty == 0 {
		c.maxQty = math.MaxInt64
	}
	if c.spread {
		c.minPrice = lowest
	}
	v.lastContract = max(v.lastContract, m.Contract)
	v.books.SetGrowthKeepsPlace(bookOf(m.Contract), m.SizeIncreaseKeepsPriority != msg.BoolFalse)
}

func (v *Venue) vetContract(m *msg.DefineContract) msg.Reason {
	known := m.Contract <= v.lastContract
	switch {
	case m.Contract == 0 || m.Contract > v.lastContract+1 || m.Product > v.lastProduct+1 || m.Expires < 0,
		min(m.Tick.Mantissa, m.Lot.Mantissa, m.ContractSize.Mantissa) <= 0 || m.MarginRate.Mantissa < 0 || m.MaxOrderQty < 0:
		return msg.ReasonBadMessage
	case !known && uint32(m.Contract) > v.limits.Contracts:
		return msg.ReasonContractsFull
	}
	was := &v.contracts[m.Contract].defined
	isLeg := func(id msg.ContractID) bool {
		d := &v.contracts[id].defined
		return d.Near == m.Contract || d.Far == m.Contract
	}
	switch {
	case known && (m.Tick != was.Tick || m.Lot != was.Lot || m.Near != was.Near || m.Far != was.Far),
		known && m.Product != was.Product && slices.ContainsFunc(v.products[was.Product].contracts, isLeg):
		return msg.ReasonTermsFixed
	case !v.soundLegs(m):
		return msg.ReasonBadMessage
	}
	var currency msg.Currency
	if int(m.Product) < len(v.products) {
		currency = v.products[m.Product].rules.Currency
	}
	if _, fits := termsOf(m, v.exchangeRate(currency)); !fits {
		return msg.ReasonValueOverflow
	}
	return msg.ReasonNone
}

func (v *Venue) defineContract(m *msg.DefineContract) msg.Reason {
	if why := v.vetContract(m); why != msg.ReasonNone {
		return why
	}
	id, known, was := m.Contract, m.Contract <= v.lastContract, v.contracts[m.Contract].defined
	if known && onlyRedates(was, m) {
		v.contracts[id].defined = *m
		return msg.ReasonNone
	}
	moved := known && m.Product != was.Product
	if moved { // its orders were entered under other rules, and its quotes under another protection
		v.cancelBook(id, msg.CauseDisabled, everyOrder)
		v.markets[id].session = session{}
		v.endDealsIn(id)
	}
	v.setContract(m)
	for s := stakeID(1); moved && s <= v.lastStake; s++ {
		if st := &v.stakes[s]; st.contract == id {
			st.protection = v.protectionOf(st.account, m.Product)
		}
	}
	v.revalue(id)
	v.describe(msg.Party{}, id)
	stale := v.markets[id].priced || was.Disabled != msg.BoolFalse // the market may hold prices that no longer apply
	v.markets[id].bounds = v.boundsOf(id)
	v.markets[id].priced = v.markets[id].priced || stale
	v.markets[id].state.Contract = 0 // so that the state follows every listing
	v.refresh(id)
	if !known && v.hasPrices(id) {
		v.workOutOpening(id)
		v.open(id, true)
	} else {
		v.reprice(id)
	}
	if moved {
		v.regroup(was.Product)
	}
	if moved || m.Expires != was.Expires {
		v.regroup(m.Product)
	}
	if known { // its spreads end with it
		v.refreshProduct(m.Product)
	}
	return msg.ReasonNone
}

// onlyRedates reports whether a definition just moves a swap's dates, as a constant tenor's does each day. That concerns no order.
func onlyRedates(was msg.DefineContract, m *msg.DefineContract) bool {
	moved := was.Starts != m.Starts || was.Maturity != m.Maturity
	was.Starts, was.Maturity = m.Starts, m.Maturity
	return moved && was == *m
}

// describe gives a contract's directory entry.
func (v *Venue) describe(to msg.Party, id msg.ContractID) {
	d, rules := &v.contracts[id].defined, &v.productOf(id).rules
	*v.Out.ContractListed(to) = msg.ContractListed{
		Tick: d.Tick, Lot: d.Lot, MinQty: d.MinQty, Contract: id, Product: d.Product, Symbol: d.Symbol, ProductName: d.ProductName,
		Expires: d.Expires, Near: d.Near, Far: d.Far, WorkUp: rules.WorkUp, CrossExposure: rules.CrossExposure,
	}
}

// list gives a contract's directory entry, its state and its prices.
func (v *Venue) list(to msg.Party, id msg.ContractID) {
	v.describe(to, id)
	e := v.Out.TradingState(to)
	*e = v.markets[id].state
	if e.Time = v.clock; v.markets[id].priced {
		*v.Out.ContractPrices(to) = v.pricesOf(id)
	}
}
