package clearing

import "github.com/shopspring/decimal"

// A Portfolio gathers one account's positions in one product, for their initial margin.
type Portfolio struct {
	// Rate is the margin on a position, as a fraction of its value.
	Rate decimal.Decimal
	// Offset is the fraction forgiven on the value that is long in one maturity and short in another.
	Offset decimal.Decimal

	long, short, outright decimal.Decimal
}

// Hold adds a maturity's position by its value, which is negative if it is short.
func (p *Portfolio) Hold(value decimal.Decimal) {
	if value.Sign() > 0 {
		p.long = p.long.Add(value)
	} else {
		p.short = p.short.Sub(value)
	}
}

// Deliver adds a position that is margined at its full value, and offsets nothing.
func (p *Portfolio) Deliver(value decimal.Decimal) { p.outright = p.outright.Add(value.Abs()) }

// Write adds a short option, given the values of the option and of its underlying, and by how much it is
// out of the money, which is negative if it is in. Its margin is its value, plus the underlying's margin
// less the amount out of the money, but at least half that margin. A long option is paid for, and needs none.
func (p *Portfolio) Write(option, underlying, outOfTheMoney decimal.Decimal) {
	cover := underlying.Abs().Mul(p.Rate)
	cover = decimal.Max(cover.Sub(decimal.Max(outOfTheMoney, decimal.Zero)), cover.Mul(decimal.New(5, -1)))
	p.outright = p.outright.Add(option.Abs()).Add(cover)
}

// Margin returns the initial margin, rounded up to a cent.
func (p *Portfolio) Margin() Money {
	forgiven := decimal.Min(p.long, p.short).Mul(p.Offset)
	charged := p.long.Sub(forgiven).Add(p.short.Sub(forgiven))
	return Round(charged.Mul(p.Rate).Add(p.outright).RoundCeil(centPlaces))
}
