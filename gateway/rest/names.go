package rest

import (
	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// accountNamed returns nil for an unknown name. No name means the user's only account.
func (s *Server) accountNamed(u *directory.User, name string) (*directory.Account, *problem) {
	if name != "" {
		return s.Directory.Accounts.ByName(name), nil
	}
	if a := s.Directory.OnlyAccount(u); a != nil {
		return a, nil
	}
	return nil, malformed("account is needed unless the user trades exactly one")
}

// contractNamed returns nil for an unknown symbol. No symbol means the venue's only contract.
func (s *Server) contractNamed(symbol string) (*directory.Contract, *problem) {
	if symbol != "" {
		return s.Directory.Contracts.ByName(symbol), nil
	}
	if listed := s.Directory.AllListed(); len(listed) == 1 {
		return listed[0], nil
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

// firmID is accountID for a firm.
func (s *Server) firmID(name string) msg.FirmID {
	if f := s.Directory.Firms.ByName(name); f != nil {
		return f.Firm
	}
	return 0
}
