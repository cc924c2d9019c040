package rest

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/internal/ticket"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/internal/venue"
)

type limitsJSON struct {
	Product  string `json:"product"`
	Window   string `json:"window"`
	MaxQty   string `json:"max_qty"`
	MaxDelta string `json:"max_delta"`
	MaxFills uint32 `json:"max_fills"`
}

// limits are a protection's, still in decimals.
type limits struct {
	window     time.Duration
	qty, delta unit.Number
	fills      uint32
}

func parseLimits(f fields) (l limits, err error) {
	if l.window, err = time.ParseDuration(cmp.Or(f["window"], "0")); err != nil {
		return l, fmt.Errorf(`window %s is not a duration such as "500ms" or "2s"`, textfile.Quote(f["window"]))
	}
	fills, err := strconv.ParseUint(cmp.Or(f["max_fills"], "0"), 10, 32)
	if err != nil {
		return l, fmt.Errorf("max_fills %s is not a whole number from 0 to %d", textfile.Quote(f["max_fills"]), math.MaxUint32)
	}
	l.fills = uint32(fills)
	if l.qty, err = f.number("max_qty"); err == nil {
		l.delta, err = f.number("max_delta")
	}
	return l, err
}

// protectionBody reads the fields of a request about one product's protection.
func (r *request) protectionBody(others ...string) (fields, *problem) {
	content, p := r.body(append(others, "product")...)
	if p == nil && content["product"] == "" {
		p = malformed("product is missing; /v1/contracts gives each contract's")
	}
	return content, p
}

func (s *Server) setProtection(r *request) *problem {
	content, p := r.protectionBody("window", "max_qty", "max_delta", "max_fills")
	if p != nil {
		return p
	}
	l, err := parseLimits(content)
	if err != nil {
		return malformed("%v", err)
	}
	if _, p = s.write(r, func(b *msg.Commands) *problem {
		l.translate(r, s.accountID(r.name), s.Directory.ListedIn(content["product"]), b)
		return nil
	}, content); p != nil {
		return p
	}
	reply(r.RequestCtx, limitsJSON{content["product"], l.window.String(), l.qty.String(), l.delta.String(), l.fills})
	return nil
}

// translate counts sizes in the lot of c, which is any contract of the product.
func (l *limits) translate(r *request, account msg.AccountID, c *directory.Contract, b *msg.Commands) {
	if c == nil {
		r.refuse(b, msg.SetProtectionID, account, msg.ReasonUnknownProduct)
		return
	}
	qty, badQty := ticket.LotsOf(c, "max_qty", l.qty)
	delta, badDelta := ticket.LotsOf(c, "max_delta", l.delta)
	if off := cmp.Or(badQty, badDelta); off != nil {
		r.refuse(b, msg.SetProtectionID, account, off.Reason).Contract = c.Contract
		return
	}
	*b.SetProtection(r.party()) = msg.SetProtection{
		Account: account, Product: c.Product, Window: msg.Duration(l.window), MaxQty: qty, MaxDelta: delta, MaxFills: l.fills,
	}
}

type protectionResetJSON struct {
	Product string `json:"product"`
	Tripped bool   `json:"tripped"`
}

func (s *Server) resetProtection(r *request) *problem {
	content, p := r.protectionBody()
	if p != nil {
		return p
	}
	m := msg.ResetProtection{Account: s.accountID(r.name)}
	if c := s.Directory.ListedIn(content["product"]); c != nil {
		m.Product = c.Product
	}
	if _, p = s.write(r, func(b *msg.Commands) *problem {
		*b.ResetProtection(r.party()) = m
		return nil
	}, content); p != nil {
		return p
	}
	reply(r.RequestCtx, protectionResetJSON{Product: content["product"]})
	return nil
}

type protectionJSON struct {
	limitsJSON
	Tripped bool `json:"tripped"`
}

type protectionListJSON struct {
	Protections []protectionJSON `json:"protections"`
}

func (s *Server) getProtections(r *request) *problem {
	account, p := s.visibleAccount(r.user, r.name)
	if p != nil {
		return p
	}
	contracts, last := map[msg.ProductID]*directory.Contract{}, msg.ProductID(0)
	for _, c := range s.Directory.AllListed() {
		contracts[c.Product], last = c, max(last, c.Product)
	}
	byProduct := make([]venue.ProtectionStatus, last+1)
	if err := s.Venue.Query(func(v *venue.Venue) { v.Protections(byProduct, account.Account) }); err != nil {
		return unavailable(err)
	}
	set := []protectionJSON{}
	for product, status := range byProduct {
		if c := contracts[msg.ProductID(product)]; c != nil && status != (venue.ProtectionStatus{}) {
			set = append(set, protectionJSON{
				limitsJSON{c.ProductName.String(), time.Duration(status.Window).String(), c.Qty(status.Qty), c.Qty(status.Delta), status.Fills}, status.Tripped,
			})
		}
	}
	reply(r.RequestCtx, protectionListJSON{set})
	return nil
}
