package directory

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// A Contract is a definition with its steps ready for use. Like Account, Firm
// and User, it never changes: a new definition takes its place.
type Contract struct {
	msg.DefineContract
	Name     string
	TickStep unit.Step
	LotStep  unit.Step
}

// Price formats a price in ticks.
func (c *Contract) Price(p msg.Price) string { return c.TickStep.Format(int64(p)) }

// Qty formats a size in lots.
func (c *Contract) Qty(q msg.Lots) string { return c.LotStep.Format(int64(q)) }

// Edge formats one end of a range of prices, or returns "" if the range has no such end.
func (c *Contract) Edge(p msg.Price) string {
	if p == math.MinInt64 || p == math.MaxInt64 {
		return ""
	}
	return c.Price(p)
}

// A Product is its latest rules and hours. One that only its contracts name has neither.
type Product struct {
	msg.DefineProduct
	Halts    []msg.DefineProductHalt
	Hours    *msg.SetHours // nil until it has some
	Holidays []msg.SetHoursHoliday
}

// An Account is its latest definition.
type Account = msg.DefineAccount

// A Firm is its latest definition.
type Firm = msg.DefineFirm

// A Directory holds every definition. The zero value is empty and ready.
type Directory struct {
	Products  Table[msg.ProductID, Product]
	Contracts Table[msg.ContractID, Contract]
	Accounts  Table[msg.AccountID, Account]
	Firms     Table[msg.FirmID, Firm]
	Users     Table[msg.UserID, User]

	// Revising is held from reading a firm, account or user until the venue has answered
	// the definition made from it, so that no change is lost and no number is taken twice.
	Revising sync.Mutex

	// From msg.Secret and msg.Login to msg.UserID. An entry may be stale.
	bySecret, byLogin sync.Map

	agreements sync.Map // from msg.FirmID to []msg.SetAgreementsFirm
	venue      atomic.Pointer[msg.DefineVenue]
}

// Venue returns the venue's own names and time limits, which are zero until it has defined them.
func (d *Directory) Venue() *msg.DefineVenue { return cmp.Or(d.venue.Load(), new(msg.DefineVenue)) }

// Agreements returns the firms that a firm lists as having a master agreement with it.
func (d *Directory) Agreements(firm msg.FirmID) []msg.SetAgreementsFirm {
	stored, _ := d.agreements.Load(firm)
	others, _ := stored.([]msg.SetAgreementsFirm)
	return others
}

// StepOf converts a tick or lot from its wire form.
func StepOf(d msg.Decimal) unit.Step { return unit.Step{Mantissa: d.Mantissa, Exponent: d.Exponent} }

// DecimalOf converts a tick or lot to its wire form.
func DecimalOf(s unit.Step) msg.Decimal {
	return msg.Decimal{Mantissa: s.Mantissa, Exponent: s.Exponent}
}

// NewContract readies a definition for use.
func NewContract(m *msg.DefineContract) *Contract {
	return &Contract{*m, m.Symbol.String(), StepOf(m.Tick), StepOf(m.Lot)}
}

// Learn takes in one event, and ignores it unless it is a definition.
func (d *Directory) Learn(m msg.Message) {
	switch m.Template() {
	case msg.DefineContractID:
		c := NewContract(m.DefineContract())
		if d.Contracts.put(c.Contract, c.Name, c); c.Product != 0 && d.Products.ByID(c.Product) == nil {
			d.reviseProduct(c.Product, func(p *Product) { p.Product, p.ProductName = c.Product, c.ProductName })
		}
	case msg.DefineProductID:
		d.reviseProduct(m.DefineProduct().Product, func(p *Product) {
			p.DefineProduct, p.Halts = *m.DefineProduct(), slices.Clone(m.DefineProductHalts())
		})
	case msg.SetHoursID:
		d.reviseProduct(m.SetHours().Product, func(p *Product) {
			p.Hours, p.Holidays = new(*m.SetHours()), slices.Clone(m.SetHoursHolidays())
		})
	case msg.DefineAccountID:
		a := *m.DefineAccount()
		d.Accounts.put(a.Account, a.Name.String(), &a)
	case msg.DefineFirmID:
		f := *m.DefineFirm()
		d.Firms.put(f.Firm, f.Name.String(), &f)
	case msg.SetAgreementsID:
		d.agreements.Store(m.SetAgreements().Firm, slices.Clone(m.SetAgreementsFirms()))
	case msg.DefineVenueID:
		d.venue.Store(new(*m.DefineVenue()))
	case msg.DefineUserID:
		d.learnUser(m)
	}
}

func (d *Directory) reviseProduct(id msg.ProductID, revise func(*Product)) {
	p := new(Product)
	if old := d.Products.ByID(id); old != nil {
		*p = *old
	}
	revise(p)
	d.Products.put(id, p.ProductName.String(), p)
}
