package config

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/outcry/outcry/internal/listing"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// A Product is one entry of [[products]]. A nil decimal is a rule that is not set,
// and its count of steps is then 0.
type Product struct {
	Symbol    string        // "" with a template
	Listing   *listing.Spec // the template's contracts; nil without one
	Product   string        // contracts of one product share Rules, protection and mass cancels; never ""
	Tick, Lot unit.Step

	MinQty          *unit.Number
	MinQtyLots      int64
	MinPrice        *unit.Number
	MinPriceTicks   int64
	MaxOrderQty     *unit.Number
	MaxOrderQtyLots int64
	MaxOrderValue   *unit.Number

	OpeningPrice *unit.Number
	Expires      time.Time // zero is never
	Starts       time.Time // zero if the swap has no fixed start
	Near, Far    string    // the legs' symbols, if it is a calendar spread

	ContractSize unit.Number
	MarginRate   unit.Number
	QuotedAs     msg.Quoted

	SizeIncreaseKeepsPriority bool
	Required                  bool // must trade on the book or by a request to three firms
}

func (p *Product) keys(d *decoder) []key {
	return slices.Concat([]key{
		optional("symbol", d.define(productKind, &p.Symbol)),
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
		optional("opening_price", present(&p.OpeningPrice, short)),
		optional("expires", instant(&p.Expires)),
		optional("starts", instant(&p.Starts)),
		optional("near", name(&p.Near)),
		optional("far", name(&p.Far)),
	}, ruleKeys(), p.templateKeys())
}

func (d *decoder) readProduct(t *value) error {
	p := Product{Lot: unitStep, ContractSize: one, MarginRate: one}
	if err := p.applyTemplate(t); err != nil {
		return err
	}
	if err := readTable(t, p.keys(d)); err != nil {
		return err
	}
	if err := p.check(t); err != nil {
		return err
	}
	if p.Product = cmp.Or(p.Product, p.Symbol); p.Product == "" {
		p.Product = p.Listing.Product()
	}
	d.file.Products = append(d.file.Products, p)
	return d.gatherRules(&p, t)
}

// check also counts the steps, which needs the whole entry to have been read.
func (p *Product) check(t *value) error {
	if p.Symbol == "" && p.Listing == nil {
		return errors.New("this entry has no symbol; add one, or a template")
	}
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
		count, err := countSteps(*c.amount, c.stepKey, c.step)
		if err == nil && c.stepKey == "lot" && count <= 0 {
			err = errNoLimit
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

// checkSpreads also gives each spread the expiry of its near leg.
func (d *decoder) checkSpreads(root *value) error {
	earlier := map[string]*Product{}
	for i := range d.file.Products {
		p, t := &d.file.Products[i], root.member("products").children[i]
		if p.Near+p.Far != "" {
			if err := p.checkSpread(t, earlier[p.Near], earlier[p.Far]); err != nil {
				return err
			}
			p.Expires = earlier[p.Near].Expires
		}
		if p.Listing == nil {
			earlier[p.Symbol] = p
		}
	}
	return nil
}

func (p *Product) checkSpread(t *value, near, far *Product) error {
	for i, leg := range []*Product{near, far} {
		switch v := t.member([]string{"near", "far"}[i]); {
		case v == nil:
			return t.refuse(errors.New("a spread needs both near and far; add the other"))
		case leg == nil:
			return v.refuse(errors.New("no entry above has this symbol; put a spread after both its legs"))
		case leg.Near != "":
			return v.refuse(errors.New("is itself a spread; name a single maturity"))
		case leg.Product != p.Product:
			return v.refuse(fmt.Errorf("its product is %q and the spread's is %q; give all three the same product", leg.Product, p.Product))
		case leg.Tick != p.Tick:
			return v.refuse(fmt.Errorf("its tick is %s and the spread's is %s; give all three the same", leg.Tick, p.Tick))
		}
	}
	switch {
	case near == far:
		return t.member("far").refuse(errors.New("is also the near leg; name another maturity"))
	case !far.Expires.IsZero() && (near.Expires.IsZero() || far.Expires.Before(near.Expires)):
		return t.member("far").refuse(errors.New("expires before the near leg; swap near and far"))
	case !p.Expires.IsZero():
		return t.member("expires").refuse(errors.New("a spread expires with its near leg; remove it"))
	case p.OpeningPrice != nil:
		return t.member("opening_price").refuse(errors.New("a spread has none; give it to the legs"))
	}
	return nil
}
