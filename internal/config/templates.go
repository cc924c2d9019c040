package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/listing"
)

// templateKeys are the template and its own settings.
func (p *Product) templateKeys() []key {
	keys := []key{optional("template", func(*value) error { return nil })} // applyTemplate has read it
	for _, name := range listing.Keys() {
		keys = append(keys, optional(name, func(v *value) error {
			if p.Listing == nil {
				return errors.New("is a setting of a template; add template, or remove it")
			}
			return p.Listing.Set(name, v.words()...)
		}))
	}
	return keys
}

// applyTemplate adds to entry t the keys that its template sets and it does not.
// A key whose value is "none" takes the template's away.
func (p *Product) applyTemplate(t *value) (err error) {
	v := t.member("template")
	if v == nil {
		return nil
	}
	if p.Listing, err = listing.New(v.word()); err != nil {
		return v.refuse(fmt.Errorf("there is no such template; the nearest is %q", nearest(v.word(), listing.Templates())))
	}
	for _, key := range []string{"symbol", "expires", "starts", "near", "far"} {
		if own := t.member(key); own != nil {
			return own.refuse(errors.New("a template works this out for each of its contracts; remove it. To rename them all, set prefix"))
		}
	}
	defaults, err := parseTree([]byte(p.Listing.Defaults()))
	if err != nil {
		return err
	}
	// A lowest price of one tick means "above zero", whatever the tick.
	if least, tick := defaults.member("min_price"), t.member("tick"); least != nil && tick != nil && least.text == defaults.member("tick").text {
		least.kind, least.text = tick.kind, tick.text
	}
	for _, setting := range defaults.children {
		if own := t.member(setting.key); own == nil {
			t.add(setting).imply(v.line)
		} else if strings.EqualFold(own.word(), "none") {
			delete(t.byKey, own.key)
			t.children = slices.DeleteFunc(t.children, func(child *value) bool { return child == own })
		}
	}
	return nil
}

func (v *value) imply(line int) {
	v.line, v.implied = line, true
	for _, child := range v.children {
		child.imply(line)
	}
}

// checkListings refuses symbols that two entries could both come to list. Two templates
// that clash on any date do so on every date, so one is enough to try.
func (d *decoder) checkListings(root *value) error {
	anyDate := calendar.DateOf(2030, 1, 2)
	for i, p := range d.file.Products {
		if p.Listing == nil {
			continue
		}
		v := root.member("products").children[i].member("template")
		for _, symbol := range d.names[productKind] {
			if strings.HasPrefix(symbol, p.Listing.Product()+"-") {
				return v.refuse(fmt.Errorf("its symbols begin as %q on line %d does; rename that, or set prefix", symbol, d.seen[identity{productKind, symbol}]))
			}
		}
		for _, c := range p.Listing.On(anyDate) {
			if first, taken := d.seen[identity{productKind, c.Symbol}]; taken {
				return v.refuse(fmt.Errorf("the template on line %d lists the same symbols; remove one, or set prefix", first))
			}
			d.seen[identity{productKind, c.Symbol}] = v.line
		}
	}
	return nil
}
