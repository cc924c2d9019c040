package rest

import (
	"slices"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// only returns the one item that passes, or nil if none or several do.
func only[T any](items []*T, passes func(*T) bool) (found *T) {
	for _, item := range items {
		if !passes(item) {
			continue
		}
		if found != nil {
			return nil
		}
		found = item
	}
	return found
}

// accountNamed returns nil for an unknown name. No name means the user's only account.
func (s *Server) accountNamed(u *directory.User, name string) (*directory.Account, *problem) {
	if name != "" {
		return s.Directory.Accounts.ByName(name), nil
	}
	if a := only(s.Directory.Accounts.All(), func(a *directory.Account) bool { return a.Disabled == msg.BoolFalse && u.Trades(a) }); a != nil {
		return a, nil
	}
	return nil, malformed("account is needed unless the user trades exactly one")
}

// contractNamed returns nil for an unknown symbol. No symbol means the venue's only contract.
func (s *Server) contractNamed(symbol string) (*directory.Contract, *problem) {
	if symbol != "" {
		return s.Directory.Contracts.ByName(symbol), nil
	}
	if c := only(s.Directory.Contracts.All(), func(c *directory.Contract) bool { return c.Disabled == msg.BoolFalse }); c != nil {
		return c, nil
	}
	return nil, malformed("symbol is needed unless the venue lists exactly one")
}

// visibleAccount resolves an account for a read.
func (s *Server) visibleAccount(u *directory.User, name string) (*directory.Account, *problem) {
	account, p := s.accountNamed(u, name)
	switch {
	case p != nil:
		return nil, p
	case account == nil:
		return nil, refused(fasthttp.StatusNotFound, msg.ReasonUnknownAccount)
	case !u.Sees(account):
		return nil, refused(fasthttp.StatusForbidden, msg.ReasonNotPermitted)
	}
	return account, nil
}

// accountID returns zero for an unknown name. Some commands take zero for every account, so they must not be given it.
func (s *Server) accountID(name string) msg.AccountID {
	if a := s.Directory.Accounts.ByName(name); a != nil {
		return a.Account
	}
	return 0
}

// accountName returns "" for zero.
func (s *Server) accountName(id msg.AccountID) string {
	if a := s.Directory.Accounts.ByID(id); a != nil {
		return a.Name.String()
	}
	return ""
}

// listed returns nil for a symbol that is unknown or disabled.
func (s *Server) listed(symbol string) *directory.Contract {
	if c := s.Directory.Contracts.ByName(symbol); c != nil && c.Disabled == msg.BoolFalse {
		return c
	}
	return nil
}

func (s *Server) listedContracts() []*directory.Contract {
	return slices.DeleteFunc(s.Directory.Contracts.All(), func(c *directory.Contract) bool { return c.Disabled != msg.BoolFalse })
}

// symbolOf returns "" for zero.
func (s *Server) symbolOf(id msg.ContractID) string {
	if c := s.Directory.Contracts.ByID(id); c != nil {
		return c.Name
	}
	return ""
}

// productName returns "" for zero.
func (s *Server) productName(id msg.ProductID) string {
	if p := s.Directory.Products.ByID(id); p != nil {
		return p.ProductName.String()
	}
	return ""
}

// sampleOf returns a contract that gives a product's lot: a listed one, unless none is left.
func (s *Server) sampleOf(id msg.ProductID) (sample *directory.Contract) {
	for _, c := range s.Directory.Contracts.All() {
		if c.Product != id {
			continue
		}
		if sample = c; c.Disabled == msg.BoolFalse {
			break
		}
	}
	return sample
}
