package rest

import (
	"maps"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/internal/ticket"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/internal/venue"
)

// anySize is the allowance that sets no limit on a position.
const anySize = "unlimited"

type standingJSON struct {
	Account          string            `json:"account"`
	ClosingOnly      bool              `json:"closing_only"`
	GuaranteeRevoked bool              `json:"guarantee_revoked"`
	Allowances       map[string]string `json:"allowances"`
}

func (s *Server) getStanding(r *request) *problem {
	if _, p := r.query(); p != nil {
		return p
	}
	account, p := s.visibleAccount(r.user, r.name)
	if p != nil {
		return p
	}
	var standing venue.Standing
	if err := s.Venue.Query(func(v *venue.Venue) { standing = v.Standing(account.Account) }); err != nil {
		return unavailable(err)
	}
	var allowed map[string]string
	if standing.Narrowed {
		allowed = showAllowances(s.Directory, standing.Allowances)
	}
	reply(r.RequestCtx, standingJSON{r.name, standing.ClosingOnly, standing.GuaranteeRevoked, allowed})
	return nil
}

// showAllowances leaves out a product that has never had a contract, and so has no lot.
func showAllowances(d *directory.Directory, allowances []msg.SetAllowancesAllowance) map[string]string {
	newest := map[msg.ProductID]*directory.Contract{}
	for _, c := range d.Contracts.All() {
		if newest[c.Product] == nil || c.Disabled == msg.BoolFalse {
			newest[c.Product] = c
		}
	}
	shown := map[string]string{}
	for _, a := range allowances {
		if c := newest[a.Product]; c != nil && a.MaxQty == 0 {
			shown[c.ProductName.String()] = anySize
		} else if c != nil {
			shown[c.ProductName.String()] = c.Qty(a.MaxQty)
		}
	}
	return shown
}

type decidedJSON struct {
	Account   string `json:"account"`
	Cancelled int    `json:"orders_cancelled"`
}

// decide runs a command about the path's account.
func (s *Server) decide(r *request, content fields, build func(*msg.Commands, msg.AccountID) *problem) *problem {
	a, p := s.write(r, func(b *msg.Commands) *problem { return build(b, s.accountID(r.name)) }, content)
	if p == nil {
		reply(r.RequestCtx, decidedJSON{r.name, a.cancelled})
	}
	return p
}

func (s *Server) setGuarantee(r *request) *problem {
	if _, p := r.body(); p != nil {
		return p
	}
	return s.decide(r, nil, func(b *msg.Commands, account msg.AccountID) *problem {
		*b.SetGuarantee(r.party()) = msg.SetGuarantee{Account: account, Revoked: msg.BoolOf(r.IsDelete())}
		return nil
	})
}

func (s *Server) putRestriction(r *request) *problem {
	content, p := r.body("closing_only", "why")
	if p != nil {
		return p
	}
	var m msg.Restrict
	if err := flagInto(&m.ClosingOnly, false)(content["closing_only"]); err != nil {
		return malformed("closing_only %v", err)
	}
	why := strings.TrimSpace(content["why"])
	if err := textfile.CheckName(why, len(m.Why)); err != nil {
		return malformed("why %v", err)
	}
	copy(m.Why[:], why)
	return s.decide(r, content, func(b *msg.Commands, account msg.AccountID) *problem {
		m.Account = account
		*b.Restrict(r.party()) = m
		return nil
	})
}

func (s *Server) deleteAllowances(r *request) *problem {
	if _, p := r.body(); p != nil {
		return p
	}
	return s.decide(r, nil, func(b *msg.Commands, account msg.AccountID) *problem {
		b.SetAllowances(r.party(), nil).Account = account
		return nil
	})
}

// putAllowances takes a body with a field for each product allowed.
func (s *Server) putAllowances(r *request) *problem {
	if _, p := r.query(); p != nil {
		return p
	}
	content, err := parseFields(r.PostBody())
	if err != nil {
		return malformed("%v", err)
	}
	if len(content) > config.MaxAllowances {
		return malformed("the body names %d products, and the limit is %d", len(content), config.MaxAllowances)
	}
	return s.decide(r, content, func(b *msg.Commands, account msg.AccountID) *problem {
		var list []msg.SetAllowancesAllowance
		for _, product := range slices.Sorted(maps.Keys(content)) {
			allowance, p := s.parseAllowance(product, content[product])
			if p != nil {
				return p
			}
			if slices.ContainsFunc(list, func(a msg.SetAllowancesAllowance) bool { return a.Product == allowance.Product }) {
				return malformed("the product %s is given twice", textfile.Quote(product))
			}
			list = append(list, allowance)
		}
		*b.SetAllowances(r.party(), list) = msg.SetAllowances{Account: account, Narrowed: msg.BoolTrue}
		return nil
	})
}

func (s *Server) parseAllowance(product, size string) (a msg.SetAllowancesAllowance, _ *problem) {
	c := s.Directory.ListedIn(product)
	if c == nil {
		return a, conflict(msg.ReasonUnknownProduct.String(), "there is no product %s", textfile.Quote(product))
	}
	if a.Product = c.Product; strings.EqualFold(size, anySize) {
		return a, nil
	}
	n, err := unit.Parse(size)
	if err != nil || n.Sign() <= 0 {
		return a, malformed("%s must have a size above 0, or %q; leave a product out to forbid it", textfile.Quote(product), anySize)
	}
	lots, off := ticket.LotsOf(c, "size", n)
	if off != nil {
		return a, conflict(off.Reason.String(), "%s: %v", product, off)
	}
	a.MaxQty = lots
	return a, nil
}
