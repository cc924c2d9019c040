package feeder

import (
	"fmt"
	"math"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/flow"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/internal/venue"
	"github.com/outcry/outcry/risk"
)

// An openVenue has no venue file. Its limits are raised ahead of need, so that no
// order of a flow is refused for want of room.
type openVenue struct {
	terms  msg.DefineContract
	limits msg.SetLimits
}

const (
	// rowsPerSurvey is how often use is compared with the limits. A row adds at most two of each thing, as a cross does.
	rowsPerSurvey = 1 << 15
	mostOrders    = 1_000_000_000
	mostSymbols   = 100_000
)

func newOpenVenue(tick, lot unit.Step) (*openVenue, error) {
	one := decimal.New(1, 0)
	if _, fits := risk.NewTerms(tick.Decimal(), lot.Decimal(), one, one, false); !fits {
		return nil, fmt.Errorf("a tick of %s times a lot of %s is more than can be counted; lower --tick or --lot", tick, lot)
	}
	return &openVenue{
		terms: msg.DefineContract{
			Tick: directory.DecimalOf(tick), Lot: directory.DecimalOf(lot), MinPrice: math.MinInt64,
			ContractSize: msg.Decimal{Mantissa: 1}, MarginRate: msg.Decimal{Mantissa: 1},
		},
		limits: msg.SetLimits{Contracts: 16, Deals: config.Default().Limits.Deals},
	}, nil
}

// makeRoom defines whatever a row names for the first time.
func (f *Feeder) makeRoom(row *flow.Row) error {
	if f.Rows%rowsPerSurvey == 0 {
		if err := f.survey(); err != nil {
			return err
		}
	}
	if row.Action == flow.Tick {
		return nil
	}
	if err := f.meetAccount(row.Account); err != nil {
		return rowError(row, "account", err)
	}
	if row.Action == flow.Cross {
		if err := f.meetAccount(row.OtherAccount); err != nil {
			return rowError(row, "other_account", err)
		}
	}
	if row.Enters() && f.contracts[row.Symbol] == nil {
		if len(f.contracts) == mostSymbols {
			return rowError(row, "symbol", fmt.Errorf("without --config a flow may name at most %d symbols", mostSymbols))
		}
		f.defineContract(row.Symbol)
	}
	return nil
}

func (f *Feeder) survey() error {
	if err := f.submit(); err != nil {
		return err
	}
	var used msg.SetLimits
	if err := f.venue.Query(func(v *venue.Venue) { _, used = v.Usage() }); err != nil {
		return err
	}
	limits := &f.open.limits
	before := *limits
	raise := func(limit *uint32, used uint32) {
		if need := used + 2*rowsPerSurvey; *limit < need {
			*limit = min(2*need, mostOrders)
		}
	}
	raise(&limits.Orders, used.Orders)
	raise(&limits.Levels, used.Orders) // any order can move to a level of its own
	raise(&limits.Accounts, used.Accounts)
	raise(&limits.Positions, used.Positions)
	if *limits != before {
		*f.commands.SetLimits(theFlow) = *limits
	}
	return nil
}

func (f *Feeder) meetAccount(name string) error {
	if _, known := f.accounts[name]; known {
		return nil
	}
	if len(f.accounts) == int(book.MaxOwner) {
		return fmt.Errorf("a flow may name at most %d accounts", book.MaxOwner)
	}
	name = strings.Clone(name)
	id := msg.AccountID(len(f.accounts) + 1)
	f.accounts[name] = id
	m := f.commands.DefineAccount(theFlow)
	*m = msg.DefineAccount{Account: id, Name: msg.NameOf(name), OwnerName: msg.NameOf(name), CTI: 4, Origin: msg.OriginCustomer}
	if name != "" { // rows with no account may trade with each other
		m.Owner = msg.OwnerID(id)
	}
	*f.commands.SetCreditLimit(theFlow) = msg.SetCreditLimit{Account: id, Credit: msg.CreditUnlimited}
	return nil
}

func (f *Feeder) defineContract(symbol string) {
	id := msg.ContractID(len(f.contracts) + 1)
	if limits := &f.open.limits; uint32(id) > limits.Contracts {
		limits.Contracts *= 2
		*f.commands.SetLimits(theFlow) = *limits
	}
	m := f.commands.DefineContract(theFlow)
	*m = f.open.terms
	m.Contract, m.Symbol, m.Product, m.ProductName = id, msg.NameOf(symbol), msg.ProductID(id), msg.NameOf(symbol)
	c := directory.NewContract(m)
	f.contracts[c.Name] = c
}
