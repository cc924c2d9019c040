package rest

import (
	"cmp"
	"fmt"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/ticket"
	"github.com/outcry/outcry/internal/unit"
	"github.com/outcry/outcry/internal/venue"
)

type priceLimitsJSON struct {
	Band       string `json:"price_band,omitempty"`
	DailyLimit string `json:"daily_limit,omitempty"`
}

func priceLimitsOf(m *msg.SetPriceLimits) priceLimitsJSON {
	return priceLimitsJSON{distanceText(m.Band, m.BandRelative), distanceText(m.DailyLimit, m.DailyLimitRelative)}
}

type positionLimitsJSON struct {
	Net         string `json:"position_limit,omitempty"`
	Primary     string `json:"primary_limit,omitempty"`
	Reportable  string `json:"reportable,omitempty"`
	Accountable string `json:"accountability,omitempty"`
}

func positionLimitsOf(c *directory.Contract, m *msg.SetPositionLimits) positionLimitsJSON {
	text := func(limit msg.Lots) string {
		if limit == 0 {
			return ""
		}
		return c.Qty(limit)
	}
	return positionLimitsJSON{text(m.NetLimit), text(m.PrimaryLimit), text(m.Reportable), text(m.Accountable)}
}

func (s *Server) statusOf(id msg.ProductID) (status venue.ProductStatus, _ *problem) {
	if err := s.Venue.Query(func(v *venue.Venue) { status = v.Product(id) }); err != nil {
		return status, unavailable(err)
	}
	return status, nil
}

type priceLimitsSetJSON struct {
	doneJSON
	priceLimitsJSON
}

func (s *Server) patchPriceLimits(r *request) *problem {
	content, why, p := r.changeBody("price_band", "daily_limit")
	if p != nil {
		return p
	}
	band, bandRelative, badBand := content.distance("price_band")
	limit, limitRelative, badLimit := content.distance("daily_limit")
	if err := cmp.Or(badBand, badLimit); err != nil {
		return malformed("%v", err)
	}
	a, p := s.act(r, content, s.inProduct(r, msg.SetPriceLimitsID, func(b *msg.Commands, c *directory.Contract) *problem {
		status, p := s.statusOf(c.Product)
		m := b.SetPriceLimits(r.party())
		*m = status.PriceLimits
		if m.Product, m.Why = c.Product, why; content.has("price_band") {
			m.Band, m.BandRelative = band, bandRelative
		}
		if content.has("daily_limit") {
			m.DailyLimit, m.DailyLimitRelative = limit, limitRelative
		}
		return p
	}))
	if p != nil {
		return p
	}
	reply(r.RequestCtx, priceLimitsSetJSON{doneJSON{r.name, a.cancelled}, priceLimitsOf(a.echo.SetPriceLimits())})
	return nil
}

var positionFields = [...]string{"position_limit", "primary_limit", "reportable", "accountability"}

func parseSizes(content fields) (sizes [len(positionFields)]unit.Number, err error) {
	for i, name := range positionFields {
		if content.lifts(name) {
			continue
		}
		if sizes[i], err = content.number(name); err != nil {
			return sizes, err
		}
		if sizes[i].Sign() < 0 {
			return sizes, fmt.Errorf("%s %s is negative; give a size, or %s", name, sizes[i], none)
		}
	}
	return sizes, nil
}

type positionLimitsSetJSON struct {
	doneJSON
	positionLimitsJSON
}

func (s *Server) patchPositionLimits(r *request) *problem {
	content, why, p := r.changeBody(positionFields[:]...)
	if p != nil {
		return p
	}
	sizes, err := parseSizes(content)
	if err != nil {
		return malformed("%v", err)
	}
	a, p := s.act(r, content, s.inProduct(r, msg.SetPositionLimitsID, func(b *msg.Commands, c *directory.Contract) *problem {
		status, p := s.statusOf(c.Product)
		m := status.PositionLimits
		for i, limit := range [len(positionFields)]*msg.Lots{&m.NetLimit, &m.PrimaryLimit, &m.Reportable, &m.Accountable} {
			lots, off := ticket.LotsOf(c, positionFields[i], sizes[i])
			if off != nil {
				r.refuse(b, msg.SetPositionLimitsID, 0, off.Reason).Contract = c.Contract
				return p
			}
			if content.has(positionFields[i]) {
				*limit = lots
			}
		}
		m.Product, m.Why = c.Product, why
		*b.SetPositionLimits(r.party()) = m
		return p
	}))
	if p != nil {
		return p
	}
	set := a.echo.SetPositionLimits()
	reply(r.RequestCtx, positionLimitsSetJSON{doneJSON{r.name, a.cancelled}, positionLimitsOf(s.Directory.SampleOf(set.Product), set)})
	return nil
}
