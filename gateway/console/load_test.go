package console_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/valyala/fasthttp"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
)

// tradersPolls is all that a trader's Market view asks for, which is more than any other view does.
var tradersPolls = map[string]time.Duration{
	"/v1/screen/OIL-JAN":                         250 * time.Millisecond,
	"/v1/bars/OIL-JAN?width=1s":                  time.Second,
	"/v1/contracts":                              time.Second,
	"/v1/me":                                     time.Second,
	"/v1/accounts/A1":                            time.Second,
	"/v1/accounts/A1/orders?limit=200":           time.Second,
	"/v1/trades?account=A1&sort=newest&limit=30": time.Second,
	"/v1/notices":                                2 * time.Second,
	"/v1/rfqs":                                   2 * time.Second,
	"/v1/accounts":                               10 * time.Second,
}

// openConsoles polls as some consoles would, until they are closed.
func openConsoles(b *testing.B, address string, consoles int) (closeAll func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var polls sync.WaitGroup
	web := &fasthttp.HostClient{Addr: address}
	for range consoles {
		for path, every := range tradersPolls {
			polls.Go(func() {
				var request fasthttp.Request
				var response fasthttp.Response
				request.SetRequestURI("http://" + address + path)
				request.Header.Set(fasthttp.HeaderAuthorization, "Bearer secret-of-ann")
				for pause := rand.N(every); ; pause = every {
					select {
					case <-ctx.Done():
						return
					case <-time.After(pause):
					}
					// The register may rightly be behind a market that is flat out.
					if err := web.Do(&request, &response); err != nil || response.StatusCode()/100 == 4 {
						b.Errorf("%s: %v %s", path, err, response.Body())
					}
				}
			})
		}
	}
	return func() {
		cancel()
		polls.Wait()
		web.CloseIdleConnections()
	}
}

// flatOut sends orders, a tenth of which trade, and their cancels, and returns the commands a second.
func flatOut(b *testing.B, n *nodetest.Node, lasting time.Duration) float64 {
	const accountA1, accountB1, resting = 1, 3, 200
	var ids [resting]msg.ClientID
	for i := range ids {
		ids[i] = msg.ClientIDOf(fmt.Sprint(i))
	}
	var commands msg.Commands
	began, first := time.Now(), n.Venue.Seq()
	for time.Since(began) < lasting {
		commands.Reset()
		for i, id := range ids {
			order := msg.NewOrder{Account: accountA1, Contract: 1, ClientID: id, Side: msg.SideBuy, Price: 7000 - msg.Price(i%40), Qty: 5}
			if i%2 == 1 {
				order.Account, order.Side, order.Price = accountB1, msg.SideSell, 7001+msg.Price(i%40)
			}
			if i%10 == 9 {
				order.Price, order.Qty = 6900, 1
			} else {
				*commands.CancelOrder(msg.Party{}) = msg.CancelOrder{Account: order.Account, ClientID: id}
			}
			*commands.NewOrder(msg.Party{}) = order
		}
		if err := n.Venue.Do(&commands); err != nil {
			b.Fatal(err)
		}
	}
	return float64(n.Venue.Seq()-first) / time.Since(began).Seconds()
}

// BenchmarkTwentyConsoles runs a market flat out, in turn alone and with twenty consoles open, and reports the
// median of the ratios. The consoles' own side of HTTP shares the process, so this overstates their cost.
func BenchmarkTwentyConsoles(b *testing.B) {
	const rounds, spell = 7, 2 * time.Second
	var ratios, rates []float64
	for b.Loop() {
		for range rounds {
			// Each spell has a new venue, so that none inherits the background work of another.
			rate := func(consoles int) float64 {
				n := nodetest.Start(b, "venue.ack = \"memory\"\njournal.segment_size = \"64MiB\"\n"+nodetest.Market)
				closeAll := openConsoles(b, n.Addresses.HTTP, consoles)
				perSecond := flatOut(b, n, spell)
				closeAll()
				if err := n.Stop(); err != nil {
					b.Fatal(err)
				}
				return perSecond
			}
			alone := rate(0)
			rates, ratios = append(rates, alone), append(ratios, rate(20)/alone)
		}
	}
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(rates), "commands/s-alone")
	b.ReportMetric(median(ratios), "watched/alone")
}
