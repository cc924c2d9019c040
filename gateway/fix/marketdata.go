package fix

import (
	"cmp"
	"fmt"
	"math"
	"slices"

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
	entryOpening, entrySettlement         = '4', '6'
	actionNew, actionChange, actionDelete = '0', '1', '2'

	mdUnknownSymbol, mdDuplicateID, mdTooMany = '0', '1', '2'
	mdDepth, mdUnaggregated, mdEntryType      = '5', '7', '8'
)

// A feed is one contract of one MarketDataRequest.
type feed struct {
	id                   string
	contract             *directory.Contract
	bids, offers, trades bool
	daily                msg.Known // which of the opening and settlement prices are wanted
	incremental          bool
	watcher              *market.Watcher
	watch                *watch             // nil unless daily prices are wanted
	prices               msg.ContractPrices // as the client has them, or is about to
	shown                *market.Depth      // the book as the client has it; nil before the snapshot
	unsent               []market.News      // trades and their revisions
}

func (c *connection) marketData(m *message) {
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
			if f.daily != 0 {
				f.watch = c.Ledger.watch(f.contract.Contract, c.marketReady)
			}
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
		case string(entryOpening):
			wanted.daily |= msg.KnownOpening
		case string(entrySettlement):
			wanted.daily |= msg.KnownSettlement
		default:
			return nil, mdEntryType, "MDEntryType(269) must be 0 bid, 1 offer, 2 trade, 4 opening price or 6 settlement price"
		}
	}
	for _, entry := range m.group(relatedSymbols) {
		f, symbol := wanted, entry.name(tagSymbol)
		if f.contract = c.Directory.Listed(symbol); f.contract == nil {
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
		f.prices = c.Ledger.condition(id).prices
		c.say(typeMarketDataSnapshot, f.whole(f.chosen(d)))
	}
}

func (c *connection) unsubscribe(id string) {
	for _, f := range c.feeds[id] {
		if f.watcher.Close(); f.watch != nil {
			f.watch.close()
		}
	}
	delete(c.feeds, id)
}

// publish sends what has changed in every feed.
func (c *connection) publish() {
	for id, feeds := range c.feeds {
		for _, f := range feeds {
			depth, trades, err := f.watcher.TakeNews()
			if err != nil {
				c.refuseMarketData(id, mdTooMany, err.Error()+"; subscribe again")
				c.unsubscribe(id)
				break
			}
			trades = slices.DeleteFunc(trades, func(n market.News) bool { return n.Other != nil && n.Other.Template() != msg.TradeRevisedID })
			var changes []condition
			if f.watch != nil {
				changes = f.watch.take()
			}
			if depth == nil && len(trades) == 0 && len(changes) == 0 {
				continue
			}
			if !c.keepingUp() {
				return
			}
			for _, now := range changes {
				c.reprice(f, now.prices)
			}
			c.update(f, depth, trades)
		}
	}
}

// reprice sends the daily prices that have changed, unless the snapshot is still to come.
func (c *connection) reprice(f *feed, prices msg.ContractPrices) {
	was := f.prices
	f.prices = prices
	var entries body
	if n := f.priceChanges(&entries, &was); f.shown != nil {
		c.sendChanges(f, f.shown, entries, n)
	}
}

// sendChanges sends n entries that bring the client to a book, or else all of it.
func (c *connection) sendChanges(f *feed, book *market.Depth, entries body, n int) {
	switch {
	case n == 0:
	case f.incremental:
		b := textBody(tagMDReqID, f.id)
		b.count(tagNoMDEntries, n)
		c.say(typeMarketDataIncrement, append(b, entries...))
	default:
		c.say(typeMarketDataSnapshot, f.whole(book))
	}
	f.shown = book
}

func (c *connection) update(f *feed, depth *market.Depth, trades []market.News) {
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
	n := f.changes(&entries, entryBid, f.shown.Bids, depth.Bids) + f.changes(&entries, entryOffer, f.shown.Asks, depth.Asks)
	c.sendChanges(f, depth, entries, n)
}
