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
