package feed_test

import (
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/outcry/outcry/internal/feedtest"
	"github.com/outcry/outcry/internal/mold"
	"github.com/outcry/outcry/internal/msg"
)

func ordersIn(lines []string) (shown []string) {
	for _, line := range lines {
		if strings.HasPrefix(line, "shown") {
			shown = append(shown, line)
		}
	}
	return shown
}

func TestHiddenOrdersAreOnNeitherTheFeedNorASnapshotNorTheNextDaysOpening(t *testing.T) {
	const gold = feedtest.GOLD
	halt := func(b *msg.Commands) { b.SetHalt(feedtest.Self).Product = feedtest.GOLDProduct }
	for name, c := range map[string]struct {
		contract msg.ContractID
		begin    func(*feedtest.Venue) error
		shown    []string
	}{
		"work-up":  {feedtest.XBT, func(v *feedtest.Venue) error { return v.Enter(buy(1, 40), sell(9, 50), sell(9, 50), buy(1, 50)) }, []string{"shown 1 #1 buy 1@40"}},
		"pre-open": {gold, func(v *feedtest.Venue) error { return v.PreOpen(feedtest.GOLDProduct) }, nil},
		"halt":     {gold, func(v *feedtest.Venue) error { return v.Send(halt) }, nil},
		"cross":    {0, func(v *feedtest.Venue) error { return v.Cross(gold, msg.SideSell, 5, 50) }, []string{"shown 2 #2 sell 5@50"}},
	} {
		t.Run(name, func(t *testing.T) {
			v, e := startHeard(t)
			must(t, v.Rule())
			must(t, c.begin(v))
			_, before := v.Today()
			if c.contract != 0 {
				id, account := msg.ClientIDOf("my-secret"), msg.AccountID(2)
				hidden := feedtest.In(c.contract, sell(7, 50))
				hidden.ClientID = id
				must(t, v.Enter(hidden, feedtest.In(c.contract, sell(3, 45))))
				must(t, v.Send(func(b *msg.Commands) {
					from := msg.Party{Channel: msg.ChannelFlow}
					*b.ChangeOrder(from) = msg.ChangeOrder{Account: account, ClientID: id, Change: msg.ChangeAmend, Qty: 8, Price: 49}
					*b.CancelOrder(from) = msg.CancelOrder{Account: account, ClientID: id}
				}))
			}
			same(t, false, v.Seen(msg.RefusedID))
			same(t, len(before), len(e.until(v, 1)))
			same(t, c.shown, ordersIn(soupLines(converse(t, dial(t, v.Addresses.FeedSnapshot), alice.Append(nil)))))
			must(t, v.NewDay())
			same(t, c.shown, ordersIn(e.until(v, 1)))
		})
	}
}

func TestANoticeOfARestrictionIsTheSameWhateverTheAccount(t *testing.T) {
	v, _ := startHeard(t)
	must(t, v.Pass(feedtest.Span)) // so that both have one time
	_, before := v.Today()
	must(t, v.Send(func(b *msg.Commands) {
		for _, account := range []msg.AccountID{1, 2} {
			*b.Restrict(feedtest.Self) = msg.Restrict{Account: account, ClosingOnly: msg.BoolTrue, Why: msg.TextOf("margin")}
		}
	}))
	_, public := v.Today()
	if told := public[len(before):]; len(told) != 2 || told[0].Notice().Act != msg.ActRestriction || !bytes.Equal(told[0], told[1]) {
		t.Errorf("the market was told %x", told)
	}
}

func TestABlockIsOnNeitherTheFeedNorASnapshotUntilItsDelayEnds(t *testing.T) {
	v, e := startHeard(t)
	must(t, v.Pass(time.Hour)) // from here on, the venue's clock stands still
	must(t, v.Send(func(b *msg.Commands) {
		*b.DefineProduct(feedtest.Self, nil) = msg.DefineProduct{
			Product: feedtest.XBTProduct, ProductName: msg.NameOf("XBT"), BlockSize: msg.Amount{Low: 1}, BlockDelay: msg.Duration(feedtest.Span),
		}
	}))
	must(t, v.Enter(sell(9, 50), buy(1, 50)))
	snapshot := func() []byte { return converse(t, dial(t, v.Addresses.FeedSnapshot), alice.Append(nil)) }
	before, next := snapshot(), mold.Seq(len(e.until(v, 1))+1)

	leg := msg.OpenDealLeg{Contract: feedtest.XBT, Side: msg.SideBuy, Qty: 500}
	must(t, v.Deal(msg.FormBlock, 7, leg))
	must(t, v.Deal(msg.FormBlock, 8, leg))
	must(t, v.Void(3, 2, leg))
	must(t, v.Pass(feedtest.Span-1))
	same(t, true, v.Seen(msg.BookedID) && v.Seen(msg.RevisedID))
	same(t, nil, e.until(v, next))
	same(t, before, snapshot())

	must(t, v.Pass(1))
	same(t, []string{"trade 2: 1 #0 by none 500@700"}, e.until(v, next))
	was, is := soupLines(before), soupLines(snapshot())
	same(t, was[:len(was)-2], is[:len(is)-2]) // the same book and reference price, up to SnapshotEnded
}
