package appliance

import (
	"reflect"
	"slices"

	"github.com/outcry/outcry/internal/config"
)

// plain reports whether no product has a rule. Until the venue takes DefineProduct, such a file must not send one.
func plain(f *config.File) bool {
	return !slices.ContainsFunc(f.Rules, func(r config.Rules) bool {
		return !reflect.DeepEqual(r, config.Rules{Product: r.Product, Lot: r.Lot, Currency: f.Venue.Currency, GoodTill: config.GoodTill{Cancelled: true, Date: true}})
	})
}
