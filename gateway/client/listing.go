package client

import (
	"fmt"
	"slices"

	"github.com/outcry/outcry/book"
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

// A listing is the venue's answer to one log-in. It does not change once indexed.
type listing struct {
	contracts        []Contract
	accounts         []Account
	bySymbol, byName map[string]int
}

func (l *listing) addContract(m *msg.ContractListed) {
	l.contracts = append(l.contracts, Contract{
		ID: m.Contract, Symbol: m.Symbol.String(), Product: m.Product, ProductName: m.ProductName.String(), MinQty: m.MinQty,
		tick: unit.Step{Mantissa: m.Tick.Mantissa, Exponent: m.Tick.Exponent},
		lot:  unit.Step{Mantissa: m.Lot.Mantissa, Exponent: m.Lot.Exponent},
	})
}

func (l *listing) addAccount(m *msg.AccountListed) {
	l.accounts = append(l.accounts, Account{ID: m.Account, Name: m.Name.String(), Firm: m.Firm})
}

func (l listing) indexed() *listing {
	l.bySymbol, l.byName = map[string]int{}, map[string]int{}
	for i, c := range l.contracts {
		l.bySymbol[c.Symbol] = i
	}
	for i, a := range l.accounts {
		l.byName[a.Name] = i
	}
	return &l
}

// Contracts returns what the venue listed at the latest log-in.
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
