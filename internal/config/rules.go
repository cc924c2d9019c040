package config

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/unit"
)

// Rules are what all the [[products]] entries with one product have in common. Any of them may give a rule.
type Rules struct {
	Product  string
	Lot      unit.Step
	Currency string // never ""
	Clearing msg.Clearing
	Hours    Hours
	Deals    DealRules
	Terms    Terms

	CarryRate             unit.Number // a fraction
	Halts                 []Halt
	ReopenAuction         bool
	PriceBand, DailyLimit Distance

	WorkUp, CrossExposure time.Duration
	GoodTill              GoodTill
	CancelOnDisconnect    bool // even for a user who keeps orders

	PositionLimit, PrimaryLimit, Reportable, Accountability Size
}

// A Halt is one step of a ladder.
type Halt struct {
	Move  unit.Number // a fraction of the price
	Pause time.Duration
}

// GoodTill says which orders may outlast the day.
type GoodTill struct{ Cancelled, Date bool }

// LongestPause bounds a span that is added to the venue's clock.
const LongestPause = 24 * time.Hour

func (r *Rules) keys() []key {
	return slices.Concat([]key{
		optional("currency", currency(&r.Currency)),
		optional("clearing", choice(&r.Clearing, clearingNames)),
		optional("carry_rate", yearlyRate(&r.CarryRate)),
		optional("halts", r.readHalts),
		optional("reopen_auction", boolean(&r.ReopenAuction)),
		optional("price_band", distance(&r.PriceBand)),
		optional("daily_limit", distance(&r.DailyLimit)),
		optional("workup", pause(&r.WorkUp, 0)),
		optional("cross_exposure", pause(&r.CrossExposure, 0)),
		optional("good_till", r.GoodTill.read),
		optional("cancel_on_disconnect", boolean(&r.CancelOnDisconnect)),
		optional("position_limit", number(&r.PositionLimit.Qty)),
		optional("primary_limit", number(&r.PrimaryLimit.Qty)),
		optional("reportable", number(&r.Reportable.Qty)),
		optional("accountability", number(&r.Accountability.Qty)),
	}, r.Hours.keys(), r.Deals.keys(), r.Terms.keys())
}

func pause(dst *time.Duration, least time.Duration) reader {
	return durationWithin(dst, least, LongestPause)
}

func (r *Rules) readHalts(v *value) error {
	const most = 100
	if v.kind != unstable.Array || len(v.children) > most {
		return fmt.Errorf(`list up to %d steps, such as [{ move = "10%%", pause = "2m" }]`, most)
	}
	if len(v.children) == 0 {
		return nil
	}
	return list(&r.Halts, halt)(v)
}

func (h *Halt) keys() []key {
	return []key{required("move", percentage(&h.Move)), required("pause", pause(&h.Pause, time.Millisecond))}
}

func halt(dst *Halt) reader {
	return func(v *value) error {
		if v.kind != unstable.Table {
			return errors.New(`write each step as { move = "10%", pause = "2m" }`)
		}
		return readTable(v, dst.keys())
	}
}

func (g *GoodTill) read(list *value) error {
	if list.kind != unstable.Array {
		return errors.New(`write ["gtc", "gtd"], one of the two in brackets, or [] for neither`)
	}
	return readEach(list, func(v *value) error {
		var which uint8
		err := choice(&which, []string{"gtc", "gtd"})(v)
		*[]*bool{&g.Cancelled, &g.Date}[which] = true
		return err
	})
}

// A ruleSheet gathers one product's rules, as they were written, from all its entries.
type ruleSheet struct {
	rules Rules
	given value // a table
}

// ruleKeys are the keys of Rules for one entry. They are only checked here, and
// read for good once every entry is in.
func ruleKeys() []key { return new(Rules).keys() }

// gatherRules adds the rules of entry t to its product's sheet.
func (d *decoder) gatherRules(p *Product, t *value) error {
	sheet := d.sheets[p.Product]
	if sheet == nil {
		sheet = &ruleSheet{Rules{Product: p.Product, Lot: p.Lot, Deals: defaultDealRules()}, value{kind: unstable.Table}}
		d.sheets[p.Product] = sheet
		d.productNames = append(d.productNames, p.Product)
	}
	if lot := sheet.rules.Lot; lot != p.Lot { // its protections and positions are counted in one lot
		return cmp.Or(t.member("symbol"), t.member("template")).refuse(fmt.Errorf("the other contracts of %q have lot %s; give this one the same, or its own product", p.Product, lot))
	}
	if p.Listing != nil && p.Listing.Index() != "" {
		sheet.rules.Deals.Underlier = p.Listing.Index() // unless a key gives another
	}
	for _, k := range ruleKeys() {
		switch v, first := t.member(k.name), sheet.given.member(k.name); {
		case v == nil:
		case first == nil:
			sheet.given.add(v)
		case v.implied != first.implied: // what was typed overrides a template
			if first.implied {
				*first = *v
			}
		case !reflect.DeepEqual(meaningOf(v), meaningOf(first)):
			return v.refuse(fmt.Errorf("line %d gives the product %q another; make them agree, or keep one", first.line, p.Product))
		}
	}
	return nil
}

// meaningOf returns the rules that have only one key, which has been checked.
func meaningOf(v *value) (r Rules) {
	_ = readTable(&value{kind: unstable.Table, children: []*value{v}}, r.keys())
	return r
}

func (d *decoder) checkRules(*value) error {
	for _, product := range d.productNames {
		r, t := &d.sheets[product].rules, &d.sheets[product].given
		r.Currency = d.file.Venue.Currency
		if err := readTable(t, r.keys()); err != nil {
			return err
		}
		if err := r.check(t, d.file.Venue.TimeZone); err != nil {
			return err
		}
		d.file.Rules = append(d.file.Rules, *r)
	}
	return nil
}

func (r *Rules) check(t *value, venueZone *time.Location) error {
	if t.member("good_till") == nil && t.member("hours") == nil {
		r.GoodTill = GoodTill{true, true}
	}
	for _, c := range []struct {
		key  string
		size *Size
	}{{"position_limit", &r.PositionLimit}, {"primary_limit", &r.PrimaryLimit}, {"reportable", &r.Reportable}, {"accountability", &r.Accountability}} {
		if v := t.member(c.key); v != nil {
			if err := c.size.count(r.Lot); err != nil {
				return v.refuse(err)
			}
		}
	}
	return r.Hours.check(t, venueZone)
}

// RulesOf returns the rules of an entry's product.
func (f *File) RulesOf(p *Product) *Rules {
	return &f.Rules[slices.IndexFunc(f.Rules, func(r Rules) bool { return r.Product == p.Product })]
}
