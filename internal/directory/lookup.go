package directory

import (
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/outcry/outcry/internal/msg"
)

// Listed returns the contract with a symbol, or nil if it is unknown or disabled.
func (d *Directory) Listed(symbol string) *Contract {
	if c := d.Contracts.ByName(symbol); c != nil && c.Disabled == msg.BoolFalse {
		return c
	}
	return nil
}

// AllListed returns the contracts that are not disabled, in order of number.
func (d *Directory) AllListed() []*Contract {
	return slices.DeleteFunc(d.Contracts.All(), func(c *Contract) bool { return c.Disabled != msg.BoolFalse })
}

// ListedIn returns a listed contract of the named product, which gives the product's number and its lot, or nil.
func (d *Directory) ListedIn(product string) *Contract {
	product = norm.NFC.String(product)
	for _, c := range d.AllListed() {
		if string(c.ProductName.Text()) == product {
			return c
		}
	}
	return nil
}

// SampleOf returns a contract that gives a product's lot: a listed one, or the newest if none is left.
// It is nil for a product that has never had a contract.
func (d *Directory) SampleOf(id msg.ProductID) (sample *Contract) {
	for _, c := range d.Contracts.All() {
		if c.Product != id {
			continue
		}
		if sample = c; c.Disabled == msg.BoolFalse {
			break
		}
	}
	return sample
}

// OnlyAccount returns the account that a user trades, or nil if it trades none or several.
func (d *Directory) OnlyAccount(u *User) (only *Account) {
	for _, a := range d.Accounts.All() {
		if a.Disabled != msg.BoolFalse || !u.Trades(a) {
			continue
		}
		if only != nil {
			return nil
		}
		only = a
	}
	return only
}

// Symbol returns a contract's symbol, or "" for zero.
func (d *Directory) Symbol(id msg.ContractID) string {
	if c := d.Contracts.ByID(id); c != nil {
		return c.Name
	}
	return ""
}

// ProductName returns a product's name, or "" for zero.
func (d *Directory) ProductName(id msg.ProductID) string {
	if p := d.Products.ByID(id); p != nil {
		return p.ProductName.String()
	}
	return ""
}

// AccountName returns an account's name, or "" for zero.
func (d *Directory) AccountName(id msg.AccountID) string {
	if a := d.Accounts.ByID(id); a != nil {
		return a.Name.String()
	}
	return ""
}

// FirmName returns a firm's name, or "" for zero.
func (d *Directory) FirmName(id msg.FirmID) string {
	if f := d.Firms.ByID(id); f != nil {
		return f.Name.String()
	}
	return ""
}

// UserName returns a user's name, or "" for zero.
func (d *Directory) UserName(id msg.UserID) string {
	if u := d.Users.ByID(id); u != nil {
		return u.Name.String()
	}
	return ""
}
