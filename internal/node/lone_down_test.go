package node_test

import (
	"strings"
	"testing"
	"testing/synctest"

	"github.com/outcry/outcry/internal/appliance"
	"github.com/outcry/outcry/internal/config"
	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/internal/venue"
)

// tradeIn2000 runs a venue on synctest's clock, and leaves a bid of each kind resting.
func (d dataDir) tradeIn2000(text string) {
	file, err := config.Parse("venue.toml", strings.NewReader(text))
	d.must(err)
	a, err := appliance.Open(appliance.Options{File: file, Data: d.path, Directory: new(directory.Directory)})
	d.must(err)
	defer func() { d.must(a.Close()) }()
	synctest.Test(d.t, func(t *testing.T) {
		d := dataDir{t, d.path}
		d.must(a.Resume())
		var b msg.Commands
		bid := func(id, symbol string, price msg.Price, tif msg.TIF) {
			*b.NewOrder(msg.Party{}) = msg.NewOrder{
				Account: 1, Contract: a.Directory.Contracts.ByName(symbol).Contract, ClientID: msg.ClientIDOf(id), Side: msg.SideBuy, Qty: 1, Price: price, TIF: tif,
			}
		}
		bid("day", "LATE", 12, msg.TIFDay)
		bid("gtc", "LATE", 11, msg.TIFGTC)
		bid("expiring", "EARLY", 10, msg.TIFGTC)
		d.must(a.Do(&b))
		d.same("orders resting in 2000", liveOrders(d, a), uint32(3))
	})
}

func liveOrders(d dataDir, a *appliance.Appliance) uint32 {
	var used msg.SetLimits
	d.must(a.Query(func(v *venue.Venue) { _, used = v.Usage() }))
	return used.Orders
}

func TestANodeThatWasDownOverACloseAndAnExpiryCatchesUp(t *testing.T) {
	t.Parallel()
	// The product closes at each midnight and opens again at once, so it is open whenever this runs.
	file := loneFile(`limits = {orders = 9, levels = 9}`, `journal.segment_size = "1MiB"`) + `
[[products]]
symbol = "EARLY"
product = "P"
tick = "1"
expires = "2000-06-01T00:00:00Z"
[[products]]
symbol = "LATE"
product = "P"
tick = "1"
hours = "00:00-24:00"
days = ["mon-sun"]
good_till = ["gtc"]
time_zone = "` + nodetest.NoonZone() + `"
`
	d := newDataDir(t)
	d.tradeIn2000(file)
	n := d.serve(file)
	d.same("orders that outlasted the close and the expiry", liveOrders(d, n.Venue), uint32(1))
	sell := func(symbol string) string {
		return n.try(httpCall{user: "bob", route: "POST /v1/orders", body: `{"account":"B1","id":"s","symbol":"` + symbol + `","side":"sell","qty":"2","price":"1","tif":"ioc"}`})
	}
	d.mentions(sell("EARLY"), `422 {"reason":"contract_expired"`)
	d.mentions(sell("LATE"), `"filled":"1"`, `"price":"11"`)
}
