package main

import (
	"fmt"
	"os"
	"time"

	"github.com/outcry/outcry/internal/calendar"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/listing"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/textfile"
)

type listingsCmd struct {
	Config string   `required:"" placeholder:"FILE" help:"Venue file."`
	Date   dateFlag `required:"" placeholder:"YYYY-MM-DD" help:"The day whose contracts to list."`
	All    bool     `help:"Also list products that have no template and never expire."`
}

func (*listingsCmd) Help() string { return shown("listings --config venue.toml --date 2027-01-04") }

func (c *listingsCmd) Run() error {
	file, err := loadVenueFile(c.Config, warn)
	if err != nil {
		return err
	}
	zones, err := productZones(file)
	if err != nil {
		return err
	}
	out, undated := []byte(listingHeader), 0
	for i := range file.Products {
		p := &file.Products[i]
		if p.Listing == nil && p.Expires.IsZero() && !c.All {
			undated++
			continue
		}
		for _, contract := range contractsOn(p, msg.Date(c.Date), zones[p.Product]) {
			out = appendListingRow(out, p, contract)
		}
	}
	if _, err := os.Stdout.Write(out); err != nil {
		return err
	}
	if undated > 0 {
		fmt.Fprintf(os.Stderr, "--all would add %s with no dates\n", count(undated, "contract", "contracts"))
	}
	return nil
}

// productZones gives each product the time zone of its hours, or else the venue's.
func productZones(file *config.File) (zones map[string]*time.Location, err error) {
	zones = map[string]*time.Location{}
	for _, r := range file.Rules {
		if !r.Hours.Given() {
			zones[r.Product] = file.Venue.TimeZone
		} else if zones[r.Product], err = calendar.Zone(r.Hours.TimeZone.String()); err != nil {
			return nil, err
		}
	}
	return zones, nil
}

func contractsOn(p *config.Product, date msg.Date, zone *time.Location) []listing.Contract {
	if p.Listing != nil {
		return p.Listing.On(date)
	}
	c := listing.Contract{Symbol: p.Symbol, Near: p.Near, Far: p.Far}
	if !p.Expires.IsZero() {
		c.Expires = msg.Time(p.Expires.UnixNano())
		c.LastTradingDay, c.Maturity = (c.Expires - 1).DateAt(zone), c.Expires.DateAt(zone)
		if c.LastTradingDay < date {
			return nil
		}
	}
	return []listing.Contract{c}
}

const listingHeader = "symbol,maturity,initial_notice,last_trading_day,settlement,start,pre_settlement,fixing,expires,product,tick,lot,near,far\n"

func appendListingRow(out []byte, p *config.Product, c listing.Contract) []byte {
	out = textfile.AppendCell(out, []byte(c.Symbol))
	for _, date := range []msg.Date{c.Maturity, c.InitialNotice, c.LastTradingDay, c.Settlement, c.Start, c.PreSettlement, c.Fixing} {
		if out = append(out, ','); date != 0 {
			out = append(out, calendar.FormatDate(date)...)
		}
	}
	out, _ = c.Expires.AppendText(append(out, ',')) // it cannot fail
	for _, text := range []string{p.Product, p.Tick.String(), p.Lot.String(), c.Near, c.Far} {
		out = textfile.AppendCell(append(out, ','), []byte(text))
	}
	return append(out, '\n')
}
