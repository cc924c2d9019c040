package client

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// The venue's numbers for things. Each counts from 1 and is never reused.
type (
	// ContractID numbers a contract.
	ContractID = msg.ContractID
	// ProductID numbers a group of contracts on one underlying.
	ProductID = msg.ProductID
	// AccountID numbers an account.
	AccountID = msg.AccountID
	// FirmID numbers a firm.
	FirmID = msg.FirmID
)

// A Contract is something that the venue lists.
type Contract struct {
	ID          ContractID
	Symbol      string
	Product     ProductID
	ProductName string
	MinQty      book.Lots
	Expires     time.Time // zero is never
	// Buying a calendar spread buys Near and sells Far. Both are 0 in any other contract.
	Near, Far ContractID
	// WorkUp is the length of a work-up session, or 0 if there are none.
	WorkUp time.Duration
	// CrossExposure is how long the first side of a cross is shown alone.
	CrossExposure time.Duration

	tick, lot unit.Step
}

// ParsePrice converts a decimal such as "71.25" to ticks. It never rounds: a price between two ticks is an error.
func (c Contract) ParsePrice(text string) (book.Price, error) {
	ticks, err := c.count("price", c.tick, text)
	return book.Price(ticks), err
}

// ParseQty converts a decimal to lots. It never rounds.
func (c Contract) ParseQty(text string) (book.Lots, error) {
	lots, err := c.count("size", c.lot, text)
	return book.Lots(lots), err
}

func (c Contract) count(what string, step unit.Step, text string) (steps int64, _ error) {
	n, err := unit.Parse(text)
	if err == nil {
		steps, err = step.Count(n)
	}
	if err != nil {
		return 0, fmt.Errorf("%s of %s: %w", what, c.Symbol, err)
	}
	return steps, nil
}

// FormatPrice returns a price as the shortest plain decimal. That of 1 is the tick.
func (c Contract) FormatPrice(p book.Price) string { return c.tick.Format(int64(p)) }

// FormatQty returns a size as the shortest plain decimal. That of 1 is the lot.
func (c Contract) FormatQty(q book.Lots) string { return c.lot.Format(int64(q)) }

// An Account is one that the user trades, clears or copies.
type Account struct {
	ID   AccountID
	Name string
	Firm FirmID
}

// A Firm is a participant of the venue.
type Firm struct {
	ID      FirmID
	Name    string
	Askable bool // for quotes: it is eligible, not suspended, and not a trader's own
}

// A listing is the venue's answer to one log-in, with the contracts and firms listed since.
// It does not change once a Client holds it.
type listing struct {
	contracts []Contract
	accounts  []Account
	firms     []Firm // in order of number, once a Client holds it
	bySymbol  map[string]int
	byName    map[string]int
}

func contractOf(m *msg.ContractListed) Contract {
	return Contract{
		ID: m.Contract, Symbol: m.Symbol.String(), Product: m.Product, ProductName: m.ProductName.String(), MinQty: m.MinQty,
		Expires: deadlineOf(m.Expires), Near: m.Near, Far: m.Far, WorkUp: time.Duration(m.WorkUp), CrossExposure: time.Duration(m.CrossExposure),
		tick: directory.StepOf(m.Tick), lot: directory.StepOf(m.Lot),
	}
}

func newListing() *listing { return &listing{bySymbol: map[string]int{}, byName: map[string]int{}} }

// addContract takes the place of any with the same symbol, which a contract never changes.
func (l *listing) addContract(c Contract) {
	if i, ok := l.bySymbol[c.Symbol]; ok {
		l.contracts[i] = c
		return
	}
	l.bySymbol[c.Symbol] = len(l.contracts)
	l.contracts = append(l.contracts, c)
}

func (l *listing) addAccount(m *msg.AccountListed) {
	l.byName[m.Name.String()] = len(l.accounts)
	l.accounts = append(l.accounts, Account{ID: m.Account, Name: m.Name.String(), Firm: m.Firm})
}

func (l *listing) has(c Contract) bool {
	i, ok := l.bySymbol[c.Symbol]
	return ok && l.contracts[i] == c
}

// with returns a copy that has more contracts.
func (l listing) with(contracts ...Contract) *listing {
	l.contracts, l.bySymbol = slices.Clone(l.contracts), maps.Clone(l.bySymbol)
	for _, c := range contracts {
		l.addContract(c)
	}
	return &l
}

// withFirms returns a copy that has only the latest word on each firm.
func (l listing) withFirms(later ...Firm) *listing {
	latest := map[FirmID]Firm{}
	for _, f := range slices.Concat(l.firms, later) {
		latest[f.ID] = f
	}
	l.firms = slices.SortedFunc(maps.Values(latest), func(a, b Firm) int { return cmp.Compare(a.ID, b.ID) })
	return &l
}

// Contracts returns what the venue listed at the latest log-in or since, expired contracts included.
func (c *Client) Contracts() []Contract { return slices.Clone(c.listing.Load().contracts) }

// Accounts returns the user's accounts as of the latest log-in.
func (c *Client) Accounts() []Account { return slices.Clone(c.listing.Load().accounts) }

// Contract finds a contract by its symbol.
func (c *Client) Contract(symbol string) (Contract, error) {
	l := c.listing.Load()
	if i, ok := l.bySymbol[symbol]; ok {
		return l.contracts[i], nil
	}
	return Contract{}, fmt.Errorf("the venue lists no contract %q; Contracts gives the %d that it does", symbol, len(l.contracts))
}

// Account finds one of the user's accounts by its name.
func (c *Client) Account(name string) (Account, error) {
	l := c.listing.Load()
	if i, ok := l.byName[name]; ok {
		return l.accounts[i], nil
	}
	return Account{}, fmt.Errorf("this user has no account %q; Accounts gives the %d that it has", name, len(l.accounts))
}

// Firms returns the venue's firms, in order of number. A viewer is told of none.
func (c *Client) Firms() []Firm { return slices.Clone(c.listing.Load().firms) }

// Firm finds a firm by its name.
func (c *Client) Firm(name string) (Firm, error) {
	firms := c.listing.Load().firms
	if i := slices.IndexFunc(firms, func(f Firm) bool { return f.Name == name }); i >= 0 {
		return firms[i], nil
	}
	return Firm{}, fmt.Errorf("the venue has no firm %q; Firms gives the %d that it has", name, len(firms))
}
