package config

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// Terms are a product's rules that only the clearing house reads.
type Terms struct {
	InitialMargin    unit.Number // a fraction; zero takes each entry's margin_rate
	MarginOffset     unit.Number // a fraction
	Fee              unit.Number
	Tranche          string // "" takes the default
	ClearedElsewhere bool
}

func (t *Terms) keys() []key {
	return []key{
		optional("initial_margin", share(&t.InitialMargin)),
		optional("margin_offset", share(&t.MarginOffset)),
		optional("clearing_fee", func(v *value) error { return errors.Join(money(&t.Fee)(v), checkShort(t.Fee)) }),
		optional("tranche", func(v *value) error {
			err := name(&t.Tranche)(v)
			t.Tranche = strings.ToLower(t.Tranche)
			return err
		}),
		optional("cleared_elsewhere", boolean(&t.ClearedElsewhere)),
	}
}

func share(dst *unit.Number) reader {
	return func(v *value) error {
		err := percentage(dst)(v)
		if err == nil && dst.Decimal().GreaterThan(one.Decimal()) {
			err = errors.New("must be at most 100%")
		}
		return err
	}
}

// Settles says what the clearing house does with the trades of an entry that has these rules.
func (r *Rules) Settles(p *Product) msg.Settles {
	settles := msg.SettlesCash
	if p.Listing != nil {
		settles = p.Listing.Settles()
	}
	switch bilateral := settles == msg.SettlesSwap || settles == msg.SettlesForward; {
	case r.Clearing == msg.ClearingUncleared && bilateral:
		return settles
	case r.Clearing != msg.ClearingCleared:
		return msg.SettlesNone
	case bilateral || r.Terms.ClearedElsewhere:
		return msg.SettlesElsewhere
	}
	return settles
}

// checkTerms refuses what the clearing house could not value.
func (d *decoder) checkTerms(root *value) error {
	f := &d.file
	for i := 0; i < len(f.Products) && f.House != nil; i++ {
		p, t := &f.Products[i], root.member("products").children[i]
		r := &d.sheets[p.Product].rules
		switch settles := r.Settles(p); {
		case settles == msg.SettlesNone || settles == msg.SettlesElsewhere:
		case r.Currency != f.Venue.Currency:
			return t.refuse(fmt.Errorf("the clearing house settles only in %s, and this product is in %s; change its currency, or have it cleared_elsewhere", f.Venue.Currency, r.Currency))
		case p.QuotedAs != msg.QuotedAsPrice && settles != msg.SettlesForward:
			return t.refuse(errors.New("the clearing house cannot value a product quoted as a rate or a spread; add cleared_elsewhere = true"))
		case settles == msg.SettlesOption:
			if err := d.checkUnderlying(p); err != nil {
				return t.refuse(err)
			}
		}
	}
	return nil
}

// checkUnderlying tries each month of a year, after which the months that are listed repeat.
func (d *decoder) checkUnderlying(options *Product) error {
	for month := time.January; month <= time.December; month++ {
		date, futures := calendar.DateOf(2030, month, 2), map[string]bool{}
		for i := range d.file.Products {
			p := &d.file.Products[i]
			if d.sheets[p.Product].rules.Settles(p) != msg.SettlesDelivery || p.Lot != options.Lot || p.ContractSize != options.ContractSize {
				continue
			}
			for _, c := range p.Listing.On(date) {
				futures[c.Symbol] = true
			}
		}
		for _, c := range options.Listing.On(date) {
			if !futures[c.Underlying] {
				return fmt.Errorf("an option becomes a future such as %s, which the file does not clear; list futures with the same months, lot and contract_size, or set underlying to their prefix", c.Underlying)
			}
		}
	}
	return nil
}
