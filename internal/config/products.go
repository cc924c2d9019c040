package config

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/outcry/outcry/internal/unit"
)

// A Product is one entry of [[products]]. A nil decimal is a rule that is not set,
// and its count of steps is then 0.
type Product struct {
	Symbol    string
	Product   string // contracts of one product share protection and mass cancels; never ""
	Tick, Lot unit.Step

	MinQty          *unit.Number
	MinQtyLots      int64
	MinPrice        *unit.Number
	MinPriceTicks   int64
	MaxOrderQty     *unit.Number
	MaxOrderQtyLots int64
	MaxOrderValue   *unit.Number

	ContractSize unit.Number
	MarginRate   unit.Number
	QuotedAs     QuotedAs

	SizeIncreaseKeepsPriority bool
	Required                  bool // must trade on the book or by a request to three firms
}

func (p *Product) keys(d *decoder) []key {
	return []key{
		required("symbol", d.define(productKind, &p.Symbol)),
		optional("product", name(&p.Product)),
		required("tick", step(&p.Tick)),
		optional("lot", step(&p.Lot)),
		optional("min_qty", present(&p.MinQty, number)),
		optional("min_price", present(&p.MinPrice, number)),
		optional("max_order_qty", present(&p.MaxOrderQty, number)),
		optional("max_order_value", present(&p.MaxOrderValue, ceiling)),
		optional("contract_size", money(&p.ContractSize)),
		optional("margin_rate", money(&p.MarginRate)),
		optional("quoted_as", choice(&p.QuotedAs, quotedAsNames)),
		optional("size_increase_keeps_priority", boolean(&p.SizeIncreaseKeepsPriority)),
		optional("required", boolean(&p.Required)),
	}
}

func (d *decoder) readProduct(t *value) error {
	p := Product{Lot: unitStep, ContractSize: one, MarginRate: one}
	if err := readTable(t, p.keys(d)); err != nil {
		return err
	}
	if err := p.check(t); err != nil {
		return err
	}
	p.Product = cmp.Or(p.Product, p.Symbol)
	d.file.Products = append(d.file.Products, p)
	return nil
}

// check also counts the steps, which needs the whole entry to have been read.
func (p *Product) check(t *value) error {
	for _, c := range []struct {
		key, stepKey string
		step         unit.Step
		amount       *unit.Number
		count        *int64
	}{
		{"min_qty", "lot", p.Lot, p.MinQty, &p.MinQtyLots},
		{"max_order_qty", "lot", p.Lot, p.MaxOrderQty, &p.MaxOrderQtyLots},
		{"min_price", "tick", p.Tick, p.MinPrice, &p.MinPriceTicks},
	} {
		if c.amount == nil {
			continue
		}
		count, err := c.step.Count(*c.amount)
		switch {
		case errors.Is(err, unit.ErrOffStep):
			err = fmt.Errorf("must be a multiple of the %s %s", c.stepKey, c.step)
		case err == nil && c.stepKey == "lot" && count <= 0:
			err = fmt.Errorf("%w; leave it out for no limit", errNotPositive)
		}
		if err != nil {
			return t.member(c.key).refuse(err)
		}
		*c.count = count
	}
	if p.MaxOrderQty != nil && p.MaxOrderQtyLots < p.MinQtyLots {
		return t.member("max_order_qty").refuse(fmt.Errorf("must be at least min_qty, %s", p.MinQty))
	}
	if p.ContractSize.Sign() == 0 {
		return t.member("contract_size").refuse(errNotPositive)
	}
	return nil
}

// checkProductLots holds a product to one lot, in which its protections are counted.
func (d *decoder) checkProductLots(root *value) error {
	lots := map[string]unit.Step{}
	for i, p := range d.file.Products {
		if lot, seen := lots[p.Product]; seen && lot != p.Lot {
			return root.member("products").children[i].member("symbol").refuse(fmt.Errorf("the other contracts of %q have lot %s; give this one the same, or its own product", p.Product, lot))
		}
		lots[p.Product] = p.Lot
	}
	return nil
}
