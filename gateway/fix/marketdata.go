package fix

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/market"
	"github.com/outcry/outcry/internal/msg"
	"github.com/outcry/outcry/internal/venue"
)

const (
	// maxFeeds is the most contracts that a session can watch, and that one request can name.
	maxFeeds         = 1024
	tradesPerMessage = 100
)

// Values of MDEntryType(269), MDUpdateAction(279) and MDReqRejReason(281).
const (
	entryBid, entryOffer, entryTrade      = '0', '1', '2'
	actionNew, actionChange, actionDelete = '0', '1', '2'

	mdUnknownSymbol, mdDuplicateID, mdTooMany = '0', '1', '2'
	mdDepth, mdUnaggregated, mdEntryType      = '5', '7', '8'
)

// A feed is one contract of one MarketDataRequest.
type feed struct {
	id                   string
	contract             *directory.Contract
	bids, offers, trades bool
	incremental          bool
	watcher              *market.Watcher
	shown                *market.Depth // the book as the client has it; nil before the snapshot
	unsent               []msg.Traded
}

func (c *connection) marketData(m *message) {
	const subscribe, unsubscribe = '1', '2'
	m.require(tagMDReqID, tagSubscriptionRequestType)
	id, kind := m.name(tagMDReqID), m.choice(tagSubscriptionRequestType, "012")
	if kind == unsubscribe && !m.faulty() {
		if c.feeds[id] == nil {
			c.refuseMarketData(id, 0, "no subscription has this MDReqID(262)")
		}
		c.unsubscribe(id)
		return
	}
	m.require(tagMarketDepth, tagNoMDEntryTypes, tagNoRelatedSym)
	levels := cmp.Or(int(m.whole(tagMarketDepth, math.MaxInt32)), market.MaxDepth)
	feeds, code, objection := c.feedsOf(m, id)
	watched := len(feeds)
	for _, others := range c.feeds {
		if kind == subscribe {
			watched += len(others)
		}
	}
	switch byOrder := m.choice(tagAggregatedBook, "YN") == 'N'; {
	case m.faulty():
	case objection != "":
		c.refuseMarketData(id, code, objection)
	case c.feeds[id] != nil:
		c.refuseMarketData(id, mdDuplicateID, "a subscription already has this MDReqID(262)")
	case levels > market.MaxDepth:
		c.refuseMarketData(id, mdDepth, fmt.Sprintf("MarketDepth(264) must be at most %d", market.MaxDepth))
	case byOrder:
		c.refuseMarketData(id, mdUnaggregated, "depth is by price only; the feed has each order")
	case watched > maxFeeds:
		c.refuseMarketData(id, mdTooMany, fmt.Sprintf("a session may watch at most %d contracts", maxFeeds))
	case kind == subscribe:
		for _, f := range feeds {
			f.watcher = c.Market.Watch(f.contract.Contract, levels, c.marketReady)
		}
		c.feeds[id] = feeds
	default:
		c.snapshot(feeds, levels)
	}
}

// feedsOf reads what a request asks for, or gives the code and the text of its refusal.
func (c *connection) feedsOf(m *message, id string) (feeds []*feed, code byte, objection string) {
	wanted := feed{id: id, incremental: m.choice(tagMDUpdateType, "01") != '0'}
	for _, entry := range m.group(entryTypes) {
		switch entry.text(tagMDEntryType) {
		case string(entryBid):
			wanted.bids = true
		case string(entryOffer):
			wanted.offers = true
		case string(entryTrade):
			wanted.trades = true
		default:
			return nil, mdEntryType, "MDEntryType(269) must be 0 bid, 1 offer or 2 trade"
		}
	}
	for _, entry := range m.group(relatedSymbols) {
		f, symbol := wanted, entry.name(tagSymbol)
		if f.contract = c.listed(symbol); f.contract == nil {
			return nil, mdUnknownSymbol, fmt.Sprintf("there is no contract %q", symbol)
		}
		feeds = append(feeds, &f)
	}
	if len(feeds) == 0 {
		return nil, mdUnknownSymbol, "name at least one Symbol(55)"
	}
	return feeds, 0, ""
}

func (c *connection) refuseMarketData(id string, code byte, text string) {
	b := textBody(tagMDReqID, id)
	if code != 0 {
		b.char(tagMDReqRejReason, code)
	}
	b.text(tagText, text)
	c.say(typeMarketDataRequestReject, b)
}

// snapshot reads the books themselves, so that they show every request before this one.
func (c *connection) snapshot(feeds []*feed, levels int) {
	d := &market.Depth{Bids: make([]venue.Level, 0, levels), Asks: make([]venue.Level, 0, levels)}
	for _, f := range feeds {
		id := f.contract.Contract
		if !c.commit() || !c.keepingUp() || c.Venue.Query(func(v *venue.Venue) {
			d.Bids, d.Asks = v.Depth(d.Bids[:0], id, msg.SideBuy), v.Depth(d.Asks[:0], id, msg.SideSell)
		}) != nil {
			return
		}
		c.say(typeMarketDataSnapshot, f.whole(f.chosen(d)))
	}
}

func (c *connection) unsubscribe(id string) {
	for _, f := range c.feeds[id] {
		f.watcher.Close()
	}
	delete(c.feeds, id)
}

// publish sends what has changed in every feed.
func (c *connection) publish() {
	for id, feeds := range c.feeds {
		for _, f := range feeds {
			depth, trades, err := f.watcher.Take()
			if err != nil {
				c.refuseMarketData(id, mdTooMany, err.Error()+"; subscribe again")
				c.unsubscribe(id)
				break
			}
			if depth == nil && len(trades) == 0 {
				continue
			}
			if !c.keepingUp() {
				return
			}
			c.update(f, depth, trades)
		}
	}
}

func (c *connection) update(f *feed, depth *market.Depth, trades []msg.Traded) {
	if f.trades {
		f.unsent = append(f.unsent, trades...)
	}
	if depth != nil {
		depth = f.chosen(depth)
		if f.shown == nil {
			c.say(typeMarketDataSnapshot, f.whole(depth))
			f.shown = depth
		}
	}
	if f.shown == nil {
		return
	}
	for some := range slices.Chunk(f.unsent, tradesPerMessage) {
		c.say(typeMarketDataIncrement, f.traded(some))
	}
	if f.unsent = nil; depth == nil {
		return
	}
	var entries body
	switch n := f.changes(&entries, entryBid, f.shown.Bids, depth.Bids) + f.changes(&entries, entryOffer, f.shown.Asks, depth.Asks); {
	case n == 0:
	case f.incremental:
		b := textBody(tagMDReqID, f.id)
		b.count(tagNoMDEntries, n)
		c.say(typeMarketDataIncrement, append(b, entries...))
	default:
		c.say(typeMarketDataSnapshot, f.whole(depth))
	}
	f.shown = depth
}

// chosen leaves out the sides that the client did not ask for.
func (f *feed) chosen(d *market.Depth) *market.Depth {
	sides := new(market.Depth)
	if f.bids {
		sides.Bids = d.Bids
	}
	if f.offers {
		sides.Asks = d.Asks
	}
	return sides
}

func (f *feed) whole(d *market.Depth) body {
	b := textBody(tagMDReqID, f.id)
	b.text(tagSymbol, f.contract.Name)
	b.count(tagNoMDEntries, len(d.Bids)+len(d.Asks))
	side := func(kind byte, levels []venue.Level) {
		for _, level := range levels {
			b.char(tagMDEntryType, kind)
			b.price(tagMDEntryPx, f.contract, level.Price)
			b.qty(tagMDEntrySize, f.contract, level.Qty)
		}
	}
	side(entryBid, d.Bids)
	side(entryOffer, d.Asks)
	return b
}

// changes writes the entries that turn one side of a book into another, and counts them.
// Deletions come first, so the client never holds more levels than it asked for.
func (f *feed) changes(b *body, kind byte, was, now []venue.Level) (entries int) {
	find := func(levels []venue.Level, price msg.Price) (int, bool) {
		return slices.BinarySearchFunc(levels, price, func(l venue.Level, price msg.Price) int {
			if kind == entryBid {
				return cmp.Compare(price, l.Price)
			}
			return cmp.Compare(l.Price, price)
		})
	}
	write := func(action byte, level venue.Level) {
		entries++
		b.char(tagMDUpdateAction, action)
		b.char(tagMDEntryType, kind)
		b.text(tagSymbol, f.contract.Name)
		b.price(tagMDEntryPx, f.contract, level.Price)
		if action != actionDelete {
			b.qty(tagMDEntrySize, f.contract, level.Qty)
		}
	}
	for _, level := range was {
		if _, stays := find(now, level.Price); !stays {
			write(actionDelete, level)
		}
	}
	for _, level := range now {
		if at, known := find(was, level.Price); !known {
			write(actionNew, level)
		} else if was[at] != level {
			write(actionChange, level)
		}
	}
	return entries
}

func (f *feed) traded(trades []msg.Traded) body {
	b := textBody(tagMDReqID, f.id)
	b.count(tagNoMDEntries, len(trades))
	for _, t := range trades {
		at := time.Unix(0, int64(t.Time)).UTC()
		b.char(tagMDUpdateAction, actionNew)
		b.char(tagMDEntryType, entryTrade)
		b.whole(tagMDEntryID, uint64(t.Trade))
		b.text(tagSymbol, f.contract.Name)
		b.price(tagMDEntryPx, f.contract, t.Price)
		b.qty(tagMDEntrySize, f.contract, t.Qty)
		b.text(tagMDEntryDate, at.Format("20060102"))
		b.text(tagMDEntryTime, at.Format("15:04:05.000"))
	}
	return b
}
