package node_test

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"testing"

	"github.com/outcry/outcry/gateway/rest"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/soup"
	"github.com/outcry/outcry/internal/stream"
)

// A past is a stopped node's directory after two days of trading through every
// gateway, with what its clients know. Each day has a snapshot in the middle of its trading.
type past struct {
	dataDir
	taken       []rest.Snapshot // on demand, oldest first
	fay, copier fixPeer
	rounds      int
	requests    msg.RequestID // kim's

	keyed   []httpCall
	answers []string
	streams map[string][]uint32
}

const (
	pastRounds = 4
	// roundOrders is enough for a round to fill a page of each kind of stream.
	roundOrders = 260
)

func newPast(t *testing.T) *past {
	p := &past{dataDir: newDataDir(t), fay: fixPeer{user: "fay"}, copier: fixPeer{user: "copy"}}
	n := p.serve(loneFile(`journal.segment_size = "32KiB"`))
	p.fay.logOn(n)
	n.ask("ann", "POST /v1/accounts/A2/protections", `{"product":"GAS","window":"1h","max_fills":5}`)
	for day := range msg.Date(pastRounds / 2) {
		n.beginDay(farDay + day)
		p.round(n)
		p.taken = append(p.taken, n.snapshot())
		p.round(n)
		p.copier.logOn(n) // otherwise its reports wait, without numbers
		p.copier.logOut()
	}
	p.fay.logOut()
	p.streams = n.everyStream()
	n.stop()
	return p
}

// round leaves resting and partly filled orders, a longer chain of ClOrdIDs and more keys. It returns the replies.
func (p *past) round(n *loneNode) (replies []string) {
	n.t.Helper()
	p.rounds++
	r := p.rounds
	var orders msg.Commands
	for i := range roundOrders {
		id := msg.ClientIDOf(fmt.Sprint("k", r, "-", i))
		*orders.NewOrder(msg.Party{}) = msg.NewOrder{
			Request: p.requests + 1, Account: 3, Contract: 1, ClientID: id, Side: msg.SideSell, Qty: 3, Display: msg.Lots(i % 2), Price: msg.Price(6000 + i%7 - 10*r),
		}
		p.requests++
	}
	replies = n.worded(n.kimsSession(soup.Place{}, &orders))

	requests := []string{fmt.Sprintf("35=G|11=link%d|41=link%d|55=OIL-JAN|54=1|38=%d|40=2|44=40", r, r-1, 100+r)}
	if r == 1 {
		requests = slices.Insert(requests, 0, "35=D|11=link0|55=OIL-JAN|54=1|38=100|40=2|44=41")
	}
	for i := range roundOrders / 2 {
		requests = append(requests, fmt.Sprintf("35=D|11=f%d-%d|55=OIL-JAN|54=1|38=2|40=2|44=70|59=3", r, i))
	}
	replies = append(replies, p.fay.exchange(append(requests, "35=H|55=OIL-JAN|54=1|11=f1-0", "35=H|55=OIL-JAN|54=1|11=link0")...)...)

	for i, c := range []httpCall{
		{user: "bob", route: "POST /v1/orders", body: oilOrder("B1", "hit", "sell", "1", "40")},
		{user: "ann", route: "POST /v1/orders", body: oilOrder("A2", "dear", "buy", "1000", "30")},
		{user: "ann", route: "POST /v1/orders", body: oilOrder("A1", "odd", "buy", "1", "30.001")},
		{user: "ann", route: "POST /v1/mass-quote", body: `{"account":"A2","quotes":[{"symbol":"GAS","bid_price":"2","bid_qty":"5","ask_price":"3","ask_qty":"9000"}]}`},
		{user: "bob", route: "POST /v1/orders", body: `{"id":"gas","symbol":"GAS","side":"sell","qty":"0.1","price":"2"}`},
		{user: "ann", route: "POST /v1/orders", body: oilOrder("A2", "gone", "buy", "1", "30")},
		{user: "ann", route: "DELETE /v1/orders/gone?account=A2"},
		{user: "ops", route: "PUT /v1/accounts/A2/credit", body: fmt.Sprintf(`{"credit_limit":"%d"}`, 500+r)},
	} {
		c.key = fmt.Sprint(r, "-", i)
		answer := n.try(c)
		p.keyed, p.answers, replies = append(p.keyed, c), append(p.answers, answer), append(replies, answer)
	}
	return append(replies, p.fay.exchange()...)
}

// everyStream digests what a reader gets from each number of each stream of both days.
func (n *loneNode) everyStream() map[string][]uint32 {
	n.t.Helper()
	all, buffer := map[string][]uint32{}, make([]byte, 64<<10)
	for date := farDay; date <= farDay+1; date++ {
		day := n.Streams().Day(date.Session().String())
		for name, party := range map[string]msg.Party{
			"feed": {}, "ann's fills": {User: 1, Channel: msg.ChannelHTTP},
			"kim": {User: 5, Channel: msg.ChannelBinary}, "copy": {User: 6, Channel: msg.ChannelBinary},
		} {
			name = day.Name + " " + name
			for from := stream.Seq(1); from < day.Of(party).Next(); from++ {
				records, err := day.Of(party).Read(from, buffer)
				n.must(err)
				all[name] = append(all[name], crc32.ChecksumIEEE(records))
			}
		}
	}
	return all
}

// probe checks that a node remembers the past as its clients do, and then trades
// on. It returns all that they are told, for comparing with another node.
func (p past) probe(n *loneNode) (told []string) {
	n.t.Helper()
	for name, sums := range n.everyStream() {
		if !slices.Equal(sums, p.streams[name]) {
			n.t.Fatalf("the stream %s has changed", name)
		}
	}
	for i, c := range p.keyed {
		n.same("the answer to key "+c.key, n.try(c), p.answers[i])
	}
	for _, from := range []soup.Seq{1, roundOrders, 2 * roundOrders} {
		told = append(told, n.worded(n.kimsSession(soup.Place{Session: farDay.Session().String(), Next: from}, new(msg.Commands)))...)
	}
	for _, peer := range []*fixPeer{&p.copier, &p.fay} {
		told = slices.Concat(told, peer.logOn(n), peer.resend())
	}

	p.keyed, p.answers = nil, nil // the caller's stay as they are
	fresh := slices.Concat(p.round(n), p.copier.exchange())
	p.fay.logOut()
	p.copier.logOut()
	var repeat msg.Commands
	repeat.MassCancel(msg.Party{}).Request = 1
	repeat.CancelOrder(msg.Party{}).Request = p.requests + 1
	fresh = append(fresh, n.worded(n.kimsSession(soup.Place{Next: 1}, &repeat))...)
	for _, path := range []string{"book/OIL-JAN", "book/GAS", "accounts/A1", "accounts/A2", "accounts/B1/orders", "accounts/A2/protections", "contracts"} {
		fresh = append(fresh, n.ask("ops", "GET /v1/"+path, ""))
	}
	for line := range strings.Lines(n.ask("ops", "GET /metrics", "")) {
		if strings.HasPrefix(line, "outcry_trades") || strings.HasPrefix(line, "outcry_refusals") || strings.HasPrefix(line, "outcry_arena") {
			fresh = append(fresh, line)
		}
	}
	return append(told, timeless(fresh)...)
}
