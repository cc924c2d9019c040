package fix

import (
	"testing"

	"github.com/outcry/outcry/internal/msg"
)

// othersOrders returns a ledger, and the events of an order from another gateway that is partly filled and cancelled.
func othersOrders(dir string) (*Ledger, msg.EventRun) {
	events, to := msg.Events{Space: make([]byte, 1024)}, msg.Party{User: 1, Channel: msg.ChannelBinary}
	*events.Accepted(to) = msg.Accepted{Order: 1, Account: 1, Qty: 2}
	*events.Filled(to) = msg.Filled{Order: 1, Account: 1, Qty: 1, Filled: 1, Open: 1}
	*events.Cancelled(to) = msg.Cancelled{Order: 1, Account: 1, Qty: 1, Filled: 1}
	return NewLedger(dir), events.Space[:events.Used]
}

func TestOtherGatewaysOrdersAllocateAndLeaveNothing(t *testing.T) {
	l, events := othersOrders(t.TempDir())
	if allocs := testing.AllocsPerRun(100, func() { l.Take(events) }); allocs != 0 {
		t.Errorf("an order allocates %v times", allocs)
	}
	if left := len(l.costs) + len(l.orders) + len(l.sessions); left != 0 {
		t.Errorf("%d things are left in the ledger", left)
	}
}

func BenchmarkOtherGatewaysOrders(b *testing.B) {
	l, events := othersOrders(b.TempDir())
	for b.Loop() {
		l.Take(events)
	}
}

func TestDealsLeaveNothingOnceTheyCannotBeNamed(t *testing.T) {
	l, nobody := NewLedger(t.TempDir()), msg.Party{}
	for i, end := range []msg.News{msg.NewsCancelled, msg.NewsLapsed, msg.NewsExpired, msg.NewsPassed, msg.NewsTraded} {
		events, id, legs := msg.Events{Space: make([]byte, 2048)}, msg.DealID(i+1), make([]msg.DealOpenedLeg, 2)
		*events.DealOpened(nobody, legs) = msg.DealOpened{Deal: id, Form: msg.FormBlock, ToFirm: 1, Own: msg.BoolTrue}
		*events.DealOpened(nobody, legs) = msg.DealOpened{Deal: id, Form: msg.FormBlock, ToFirm: 2}
		*events.DealNews(nobody, nil) = msg.DealNews{Deal: id, News: end, ToFirm: 1, Firm: 2, Own: msg.BoolTrue}
		*events.DealNews(nobody, nil) = msg.DealNews{Deal: id, News: end, ToFirm: 2, Firm: 2}
		l.Take(events.Space[:events.Used])
	}
	for day, want := range []int{1, 1, 1, 0} {
		events := msg.Events{Space: make([]byte, 64)}
		var commands msg.Commands
		commands.NewDay(nobody).Date = msg.Date(day)
		events.Append(nobody, commands.Run.First().Message())
		if l.Take(events.Space[:events.Used]); len(l.deals) != want {
			t.Errorf("%d days after a package traded, %d deals are held, want %d", day, len(l.deals), want)
		}
	}
}
