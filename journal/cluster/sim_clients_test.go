package cluster

import (
	"strconv"

	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

const (
	clientCount = 4
	// window is how many requests a client leaves unanswered.
	window = 3
	// resendSteps is how long it waits for an answer before it tries any other node.
	resendSteps = 30
)

// A client is a binary session. It numbers its orders from 1, and on each new connection sends
// again all that are unanswered.
type client struct {
	acknowledged, sent, wanted msg.RequestID

	connection *term
	heardAt    int
}

// An order is for one lot. Even clients buy and odd ones sell, each for an account of its own.
type order struct {
	client  int
	request msg.RequestID
}

func (o order) write(to *msg.Commands, f flaw) {
	from := msg.Party{User: msg.UserID(o.client + 1), Channel: msg.ChannelBinary}
	if f == forgetsRequestNumbers {
		from.Channel = msg.ChannelHTTP // on which the venue does not look for repeats
	}
	*to.NewOrder(from) = msg.NewOrder{
		Request: o.request, Account: msg.AccountID(o.client + 1), Contract: 1, ClientID: msg.ClientIDOf(strconv.Itoa(int(o.request))),
		Side: []msg.Side{msg.SideBuy, msg.SideSell}[o.client%2], Qty: 1, Price: 100 + msg.Price(o.request%3),
	}
}

// ordersIn counts the orders that a venue has taken: each is resting, or is a lot of some position.
func ordersIn(v *venue.Venue) int {
	_, inUse := v.Usage()
	count := int(inUse.Orders)
	for account := range msg.AccountID(clientCount) {
		_, holdings := v.Account(make([]venue.Holding, 0, 1), account+1)
		for _, h := range holdings {
			count += int(max(h.Net, -h.Net))
		}
	}
	return count
}

func (w *world) stepClients() {
	for i := range w.clients {
		c := &w.clients[i]
		if c.acknowledged == c.wanted {
			c.heardAt = w.now
		}
		if !w.resting && c.wanted < c.acknowledged+window && w.oneIn(25) {
			c.wanted++
		}
		if c.connection == nil || c.connection.over || w.now > c.heardAt+resendSteps {
			c.connection, c.sent, c.heardAt = w.anyNode().term, c.acknowledged, w.now
		}
		for c.connection != nil && c.connection.node.shunned == 0 && c.sent < c.wanted {
			c.sent++
			c.connection.orders = append(c.connection.orders, order{i, c.sent})
		}
	}
	if t := w.anyNode().term; t != nil && !w.resting && w.oneIn(8) {
		t.reads = append(t.reads, len(w.record.orders))
	}
}

// reply is the Sink that takes a leader's answers to the clients that are still connected to it.
func (n *node) reply(events msg.EventRun) {
	w := n.world
	for e := range events.All() {
		var request msg.RequestID
		switch m := e.Message(); m.Template() {
		case msg.AcceptedID:
			request = m.Accepted().Request
		case msg.RepeatedID:
			request = m.Repeated().Ignored
			w.reached["resent order ignored"]++
		default:
			continue
		}
		if c := &w.clients[e.To().User-1]; n.term != nil && c.connection == n.term {
			c.acknowledged, c.heardAt = max(c.acknowledged, request), w.now
		}
	}
}
