package client_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/gateway/client"
	"github.com/outcry/outcry/internal/node/nodetest"
)

func TestCutsAtRandomBytesNeitherLoseNorRepeatAnything(t *testing.T) {
	t.Parallel()
	for seed := range uint64(4) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			const orders = 600
			n := nodetest.Start(t, plainVenue+nodetest.User("ben", "trader", "Beta")+"cancel_on_disconnect = false\n")
			ben := openDesk(t, as("ben", n.Addresses.Binary))
			ben.sell("wall", 2*orders, 50)
			ben.until("#1")
			r := newRelay(t, n)
			config := as("ann", r.address)
			config.MaxUnanswered = 32
			d := openDesk(t, config)
			random := rand.New(rand.NewPCG(seed, 0))
			r.mu.Lock()
			r.budget = func() (up, down int64) { return random.Int64N(6_000), random.Int64N(14_000) }
			r.mu.Unlock()
			r.point(n)

			sent, seen, cuts := 0, 0, 0
			for seen < 2*orders {
				for ; sent < orders; sent++ {
					_, err := d.Place(client.Order{Account: a1, Contract: oilJan, ID: fmt.Sprint(sent + 1), Side: book.Buy, Qty: 1, Price: 50})
					if err != nil {
						wantErrorIs(t, err, client.ErrBusy)
						break
					}
				}
				switch e := d.event().(type) {
				case *client.Connected:
				case *client.Disconnected:
					cuts++
				default:
					want := [...]string{"#%[1]d accepted %[1]d 1@50", "filled %d 1@50"}[seen%2]
					if got, want := eventLine(e), fmt.Sprintf(want, seen/2+1); got != want {
						t.Fatalf("got %s, want %s", got, want)
					}
					if seen++; seen == orders {
						n.Midnight(t)
					}
				}
			}
			if cuts < 10 {
				t.Errorf("only %d cuts", cuts)
			}
			d.Close()
			must(ben.Cancel(b1, "wall"))
			for {
				if e, ok := ben.event().(*client.Cancelled); ok {
					if e.Filled != orders {
						t.Errorf("%d lots traded, want %d", e.Filled, orders)
					}
					return
				}
			}
		})
	}
}

func TestAReconnectionReportsWhatWasMissedAndThenSendsWhatWaited(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, plainVenue)
	r := newRelay(t, n)
	config := as("ann", r.address)
	config.MaxUnanswered = 2
	d := openDesk(t, config)
	d.buy("x", 1, 50)
	d.expect("#1 accepted x 1@50")
	r.point(nil)
	d.expect("disconnected")
	d.buy("y", 1, 50)
	d.buy("z", 1, 50)
	wantErrorIs(t, second(d.Cancel(a1, "z")), client.ErrBusy)
	r.point(n)
	d.expect("#0 cancelled x disconnect", "connected 1", "#2 accepted y 1@50", "#3 accepted z 1@50")
}

func TestTheClientFindsAVenueThatRestartsAtItsOtherAddress(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, plainVenue)
	first, other := newRelay(t, n), newRelay(t, n)
	other.point(nil)
	d := openDesk(t, as("kim", first.address, other.address))
	d.buy("x", 1, 50)
	d.expect("#1 accepted x 1@50")
	first.point(nil)
	other.point(n.Restart(t, plainVenue+"[[products]]\nsymbol = \"NEW\"\ntick = 1\n"))
	d.expect("disconnected", "#0 cancelled x restart", "connected 1")
	must(d.Contract("NEW"))
}

func TestASavedPositionYieldsExactlyWhatFollowsAndNumbersCarryOn(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, plainVenue)
	config := as("kim", n.Addresses.Binary)
	d := dialDesk(t, config)
	atStart := d.Position()
	d.buy("x", 1, 50)
	d.buy("y", 1, 50)
	d.until("#1")
	saved := must(json.Marshal(d.Position()))
	d.until("#2")
	d.Close()
	// This leaves log-ins in the history whose last request is out of date.
	for _, id := range []string{"p", "q"} {
		d = openDesk(t, config)
		d.buy(id, 1, 50)
		d.until("#")
		d.Close()
	}

	wantErrorIs(t, json.Unmarshal(saved, &config.From), nil)
	d = dialDesk(t, config)
	d.buy("z", 1, 50)
	d.expect("#2 accepted y 1@50", "#3 accepted p 1@50", "#4 accepted q 1@50", "connected 4", "#5 accepted z 1@50")
	d.Close()
	config.From = atStart
	dialDesk(t, config).expect("#1 accepted x 1@50")
}

func TestAtMidnightTheClientMovesToTheNewDay(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, plainVenue)
	d := openDesk(t, as("ann", n.Addresses.Binary))
	d.buy("x", 1, 50)
	d.expect("#1 accepted x 1@50")
	n.Midnight(t)
	wantErrorIs(t, d.event().(*client.Disconnected).Err, client.ErrDayEnded)
	d.buy("y", 1, 50)
	d.expect("#0 cancelled x disconnect", "connected 1", "#2 accepted y 1@50")
	if got := d.Position().Session; got != n.Session() {
		t.Errorf("in session %s, want %s", got, n.Session())
	}
}

func TestAClientThatWasAwayDrainsYesterdayOrSaysThatItCannot(t *testing.T) {
	t.Parallel()
	for midnights, want := range map[int][]string{
		1: {"filled x 1@50", "filled x 2@50", "connected 1"},
		2: {"skipped", "filled x 2@50", "connected 1"},
	} {
		n := nodetest.Start(t, plainVenue)
		r := newRelay(t, n)
		d, bob := openDesk(t, as("kim", r.address)), openDesk(t, as("bob", n.Addresses.Binary))
		d.buy("x", 5, 50)
		d.until("#1")
		r.point(nil)
		d.expect("disconnected")
		bob.sell("s", 1, 50)
		bob.until("filled")
		for range midnights {
			n.Midnight(t)
			bob.until("connected")
		}
		bob.sell("s", 2, 50)
		bob.until("filled")
		r.point(n)
		d.expect(want...)
	}
}

func TestAVenueThatHasLostItsTailIsReportedAndItsDayReplayed(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		midnight bool
		logIns   int
	}{
		"it has fewer messages":     {},
		"it has reused the numbers": {logIns: 3},
		"it is a day behind":        {midnight: true},
	} {
		t.Run(name, func(t *testing.T) {
			n := nodetest.Start(t, plainVenue)
			r := newRelay(t, n)
			d := openDesk(t, as("kim", r.address))
			d.buy("kept", 1, 50)
			d.until("#1")
			backup := n.CopyData(t)
			if c.midnight {
				n.Midnight(t)
				d.until("connected")
			}
			for range 4 {
				d.buy("lost", 1, 50)
			}
			d.until("#5")
			r.point(nil)
			d.expect("disconnected")
			d.buy("waiting", 1, 50)

			behind := nodetest.StartIn(t, plainVenue, backup)
			for range c.logIns {
				openDesk(t, as("kim", behind.Addresses.Binary)).Close()
			}
			r.point(behind)
			d.expect("rewound", "#1 accepted kept 1@50", "#0 cancelled kept restart", "connected 1", "#6 accepted waiting 1@50")
		})
	}
}

func TestALogInRefusedOnReconnectingEndsTheClient(t *testing.T) {
	t.Parallel()
	n := nodetest.Start(t, plainVenue)
	r := newRelay(t, n)
	d := openDesk(t, as("kim", r.address))
	r.point(nil)
	r.point(n.Restart(t, nodetest.Market))
	wantErrorIs(t, d.finalError(), client.ErrRefused)
	wantErrorIs(t, second(d.Cancel(a1, "x")), client.ErrRefused)
}

func TestASupersededClientDoesNotFightBack(t *testing.T) {
	t.Parallel()
	config := as("ann", nodetest.Start(t, plainVenue).Addresses.Binary)
	first, newcomer := openDesk(t, config), openDesk(t, config)
	wantErrorIs(t, first.finalError(), client.ErrSuperseded)
	newcomer.buy("x", 1, 50)
	newcomer.expect("#1 accepted x 1@50")
}

func TestARequestThatTheVenueNeverTakesIsNotResentForEver(t *testing.T) {
	t.Parallel()
	d := openDesk(t, as("ann", nodetest.Start(t, plainVenue+"[sessions]\nmax_frame = 256\n").Addresses.Binary))
	must(d.Quote(client.MassQuote{Account: a1, Quotes: make([]client.Quote, 10)}))
	err := d.finalError()
	wantErrorSaying(t, err, "request 1 has ended 8 connections")
	wantErrorSaying(t, err, "bad packet length")
}

func TestABurstOverTheMessageRateGetsThroughInTheEnd(t *testing.T) {
	t.Parallel()
	d := openDesk(t, as("kim", nodetest.Start(t, plainVenue+"[sessions]\nmessage_rate = 1\n").Addresses.Binary))
	d.buy("x", 1, 50)
	d.buy("y", 1, 50)
	d.expect("#1 accepted x 1@50")
	d.until("#2 accepted y")
}
