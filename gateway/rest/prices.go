package rest

import (
	"regexp"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
	"github.com/outcry/outcry/internal/venue"
)

func (s *Server) putOpeningPrice(r *request) *problem { return s.fixPrice(r, msg.PriceKindOpening) }

func (s *Server) putSettlementPrice(r *request) *problem {
	return s.fixPrice(r, msg.PriceKindSettlement)
}

type priceSetJSON struct {
	Symbol    string        `json:"symbol"`
	Kind      msg.PriceKind `json:"kind"`
	Price     string        `json:"price"`
	Cancelled int           `json:"orders_cancelled"`
}

func (s *Server) fixPrice(r *request, kind msg.PriceKind) *problem {
	content, why, p := r.actBody("price")
	if p != nil {
		return p
	}
	price, err := content.value("price")
	if err != nil {
		return malformed("%v", err)
	}
	a, p := s.act(r, content, func(b *msg.Commands) *problem {
		if c := s.Directory.Listed(r.name); c != nil {
			*b.SetPrice(r.party()) = msg.SetPrice{Contract: c.Contract, PriceKind: kind, Value: price, Why: why}
		} else {
			r.refuse(b, msg.SetPriceID, 0, msg.ReasonUnknownSymbol)
		}
		return nil
	})
	if p != nil {
		return p
	}
	reply(r.RequestCtx, priceSetJSON{r.name, kind, decimalText(price), a.cancelled})
	return nil
}

func (r *request) rateBody() (fields, msg.Decimal, *problem) {
	content, p := r.body("rate")
	if p != nil {
		return nil, msg.Decimal{}, p
	}
	rate, err := content.value("rate")
	if err != nil {
		return nil, rate, malformed("%v", err)
	}
	return content, rate, nil
}

type referenceRateJSON struct {
	Product string `json:"product"`
	Rate    string `json:"rate"`
}

func (s *Server) putReferenceRate(r *request) *problem {
	content, rate, p := r.rateBody()
	if p != nil {
		return p
	}
	if _, p = s.write(r, s.inProduct(r, msg.SetReferenceRateID, func(b *msg.Commands, c *directory.Contract) *problem {
		*b.SetReferenceRate(r.party()) = msg.SetReferenceRate{Product: c.Product, Value: rate}
		return nil
	}), content); p != nil {
		return p
	}
	reply(r.RequestCtx, referenceRateJSON{r.name, decimalText(rate)})
	return nil
}

type exchangeRateJSON struct {
	Currency msg.Currency `json:"currency"`
	Rate     string       `json:"rate"`
	Base     string       `json:"base"`
	Expires  msg.Time     `json:"expires"`
}

func (s *Server) exchangeRateJSON(m *msg.SetExchangeRate) exchangeRateJSON {
	return exchangeRateJSON{m.Currency, decimalText(m.Value), s.Settings.Currency, m.Expires}
}

var currencyCode = regexp.MustCompile(`^[A-Za-z0-9]{3,4}$`)

type exchangeRateSetJSON struct {
	exchangeRateJSON
	Cancelled int `json:"orders_cancelled"`
}

func (s *Server) putExchangeRate(r *request) *problem {
	content, rate, p := r.rateBody()
	code := strings.ToUpper(r.name)
	switch {
	case p != nil:
		return p
	case !currencyCode.MatchString(r.name):
		return malformed("%s is not a currency's code of 3 or 4 letters, such as EUR", textfile.Quote(r.name))
	case code == s.Settings.Currency:
		return malformed("%s is the venue's base currency, which needs no rate", code)
	case rate.Mantissa <= 0:
		return malformed("rate %s must be above zero", decimalText(rate))
	}
	a, p := s.act(r, content, func(b *msg.Commands) *problem {
		expires := calendar.RateExpires(msg.Now(), s.Settings.TimeZone)
		*b.SetExchangeRate(r.party()) = msg.SetExchangeRate{Currency: msg.CurrencyOf(code), Value: rate, Expires: expires}
		return nil
	})
	if p != nil {
		return p
	}
	reply(r.RequestCtx, exchangeRateSetJSON{s.exchangeRateJSON(a.echo.SetExchangeRate()), a.cancelled})
	return nil
}

type exchangeRateListJSON struct {
	Rates []exchangeRateJSON `json:"rates"`
}

func (s *Server) getExchangeRates(r *request) *problem {
	if _, p := r.query(); p != nil {
		return p
	}
	rates := make([]msg.SetExchangeRate, 0, venue.MaxCurrencies)
	if err := s.Venue.Query(func(v *venue.Venue) { rates = v.ExchangeRates(rates) }); err != nil {
		return unavailable(err)
	}
	slices.SortFunc(rates, func(x, y msg.SetExchangeRate) int { return slices.Compare(x.Currency[:], y.Currency[:]) })
	list := make([]exchangeRateJSON, len(rates))
	for i := range rates {
		list[i] = s.exchangeRateJSON(&rates[i])
	}
	reply(r.RequestCtx, exchangeRateListJSON{list})
	return nil
}
