package venue

import (
	"slices"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/risk"
)

// MaxCurrencies bounds the exchange rates kept.
const MaxCurrencies = 256

func (v *Venue) rateIndex(currency msg.Currency) int {
	return slices.IndexFunc(v.rates, func(r msg.SetExchangeRate) bool { return r.Currency == currency })
}

// exchangeRate returns a currency's latest rate. The base currency's is 1 for ever; one never fed is 1, and already too old.
func (v *Venue) exchangeRate(currency msg.Currency) msg.SetExchangeRate {
	rate := msg.SetExchangeRate{Value: msg.Decimal{Mantissa: 1}}
	if at := v.rateIndex(currency); at >= 0 {
		return v.rates[at]
	} else if currency == (msg.Currency{}) {
		rate.Expires = never
	}
	return rate
}

// termsOf values a contract in the base currency. A spread's holds are at the sum of its legs'
// prices, so only where price is left out does it need doubling.
func termsOf(m *msg.DefineContract, rate msg.SetExchangeRate) (_ risk.Terms, fits bool) {
	size, notional := m.ContractSize.Exact().Mul(rate.Value.Exact()), m.Quoted != msg.QuotedAsPrice
	if notional && m.Near != 0 {
		size = size.Mul(decimal.NewFromInt(2))
	}
	return risk.NewTerms(m.Tick.Exact(), m.Lot.Exact(), size, m.MarginRate.Exact(), notional)
}

func (v *Venue) termsFit(p *product, rate msg.SetExchangeRate) bool {
	return !slices.ContainsFunc(p.contracts, func(id msg.ContractID) bool {
		_, fits := termsOf(&v.contracts[id].defined, rate)
		return !fits
	})
}

// revalue brings a contract's terms up to date, with the credit that its orders hold.
func (v *Venue) revalue(id msg.ContractID) {
	c, rate := &v.contracts[id], v.exchangeRate(v.productOf(id).rules.Currency)
	c.rateExpires = rate.Expires
	if terms, _ := termsOf(&c.defined, rate); terms != c.terms {
		v.recharge(id, terms)
	}
	c.maxCharge = c.terms.ChargeAtValue(c.maxValue)
}

func (v *Venue) setExchangeRate(m *msg.SetExchangeRate) msg.Reason {
	at := v.rateIndex(m.Currency)
	if m.Currency[0] == 0 || m.Value.Mantissa <= 0 || at < 0 && len(v.rates) == MaxCurrencies {
		return msg.ReasonBadMessage
	}
	var affected []msg.ContractID
	for i := range v.products {
		if p := &v.products[i]; p.rules.Currency == m.Currency {
			if !v.termsFit(p, *m) {
				return msg.ReasonValueOverflow
			}
			affected = append(affected, p.contracts...)
		}
	}
	if at < 0 {
		v.rates = append(v.rates, *m)
	} else {
		v.rates[at] = *m
	}
	for _, id := range affected {
		v.revalue(id)
	}
	return msg.ReasonNone
}
