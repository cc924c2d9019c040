package binary_test

import (
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/node/nodetest"
	"github.com/outcry/outcry/tuning"
)

// marketWith gives OIL more keys, and keeps orders over a restart and kim's over a disconnection.
func marketWith(keys string) string {
	return "[venue]\non_restart = \"keep\"\n" + calm + strings.Replace(market, "product = \"OIL\"\n", "product = \"OIL\"\n"+keys+"\n", 1) +
		nodetest.User("kim", "trader", "Alpha") + "cancel_on_disconnect = false\n"
}

func in(d time.Duration) msg.Time { return msg.Now() + msg.Time(d) }

// tick moves the venue's clock.
func tick(t *testing.T, n *nodetest.Node, to msg.Time) {
	t.Helper()
	var b msg.Commands
	b.Tick(nobody)
	b.Run.Stamp(to)
	ticket, err := n.Venue.Submit(&b, tuning.Now())
	same(t, err, nil)
	same(t, n.Venue.Await(ticket), nil)
}

func TestWhatTimersDoIsHeardLiveAndResumedAfterARestart(t *testing.T) {
	t.Parallel()
	venue := marketWith(`cross_exposure = "10m"`)
	n := nodetest.Start(t, venue)
	kim := logIn(t, n, "kim")
	goodFor := func(id string, d time.Duration) []byte {
		return kim.request(func(b *msg.Commands, r msg.RequestID) {
			*b.NewOrder(nobody) = msg.NewOrder{
				Request: r, Account: a1, Contract: oil, ClientID: msg.ClientIDOf(id), Side: msg.SideBuy, Qty: 1, Price: 1, TIF: msg.TIFGTD, Expires: in(d),
			}
		})
	}
	kim.write(goodFor("soon", 20*time.Minute), goodFor("later", time.Hour), kim.request(func(b *msg.Commands, r msg.RequestID) {
		*b.NewCross(nobody) = msg.NewCross{
			Request: r, Contract: oil, Side: msg.SideBuy, Qty: 3, Price: 50,
			Account: a1, OtherAccount: a2, ClientID: msg.ClientIDOf("shown"), OtherID: msg.ClientIDOf("hidden"),
		}
	}))
	kim.expect("#1 accepted soon", "#2 accepted later", "#0 accepted hidden", "#0 accepted shown", "#3 done 0")
	from, timed := kim.at, []string{"Triggered", "filled hidden 3", "filled shown 3", "#0 cancelled soon expired"}
	tick(t, n, in(30*time.Minute))
	kim.expect(timed...)

	n = n.Restart(t, venue)
	tick(t, n, in(2*time.Hour))
	kim = resume(t, n, "kim", from)
	kim.expect(timed...)
	kim.expect("#0 cancelled later expired")
	kim.expect(greeting(3, "A1", "A2")...)
}

func TestAWorkUpThatARestartInterruptsStillFills(t *testing.T) {
	t.Parallel()
	venue := marketWith(`workup = "10m"`)
	n := nodetest.Start(t, venue)
	kim, bob := logIn(t, n, "kim"), logIn(t, n, "bob")
	bob.write(bob.sell("s", 5))
	bob.until("#1")
	kim.write(kim.buy(a1, "first", 1, 50), kim.buy(a2, "joiner", 2, 50))
	kim.expect("#1 accepted first", "filled first 1", "#2 accepted joiner")
	bob.expect("filled s 1")

	n = n.Restart(t, venue)
	kim = resume(t, n, "kim", kim.at)
	kim.expect("contract OIL-JAN", "work_up")
	kim.until("opened")
	tick(t, n, in(15*time.Minute))
	kim.expect("filled joiner 2")
	resume(t, n, "bob", bob.at).expect("filled s 2")
}
