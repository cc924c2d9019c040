package fix

import (
	"bytes"
	"fmt"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// Values of SubscriptionRequestType(263).
const subscribe, unsubscribe = '1', '2'

// Values of SecurityTradingStatus(326).
const (
	statusHalted, statusReady, statusUnavailable  = 2, 17, 18
	statusNotTraded, statusUnknown, statusPreOpen = 19, 20, 21
)

var tradingStatuses = [...]uint64{
	msg.StateClosed: statusUnavailable, msg.StatePreOpen: statusPreOpen, msg.StateHalted: statusHalted, msg.StateExpired: statusNotTraded,
	msg.StateOpen: statusReady, msg.StateWorkUp: statusReady, msg.StateContinuing: statusReady,
}

// A statusFeed is one SecurityStatusRequest.
type statusFeed struct {
	id       string
	contract *directory.Contract
	watch    *watch
	told     body // the status as the client has it; nil before the answer
}

func (c *connection) securityStatus(m *message) {
	m.require(tagSecurityStatusReqID, tagSubscriptionRequestType)
	id, kind, symbol := m.name(tagSecurityStatusReqID), m.choice(tagSubscriptionRequestType, "012"), m.name(tagSymbol)
	if kind != unsubscribe {
		m.require(tagSymbol)
	}
	switch f := (&statusFeed{id: id, contract: c.Directory.Listed(symbol)}); {
	case m.faulty():
	case kind == unsubscribe && c.statuses[id] == nil:
		m.fail(businessReject("no subscription has this SecurityStatusReqID(324)", rejectUnknownID))
	case kind == unsubscribe:
		c.endStatus(id)
	case c.statuses[id] != nil:
		m.fail(businessReject("a subscription already has this SecurityStatusReqID(324)", rejectBusiness))
	case f.contract == nil:
		b := textBody(tagSecurityStatusReqID, id)
		b.text(tagSymbol, symbol)
		b.whole(tagSecurityTradingStatus, statusUnknown)
		b.text(tagText, msg.ReasonUnknownSymbol.Meaning())
		c.say(typeSecurityStatus, b)
	case kind == subscribe && len(c.statuses) == maxFeeds:
		m.fail(businessReject(fmt.Sprintf("a session may follow the status of at most %d contracts", maxFeeds), rejectBusiness))
	case !c.commit(): // so that the answer shows every request before this one
	case kind == subscribe:
		f.watch, c.statuses[id] = c.Ledger.watch(f.contract.Contract, c.marketReady), f
		c.tell(f, f.watch.take()...)
	default:
		c.tell(f, c.Ledger.condition(f.contract.Contract))
	}
}

func (c *connection) endStatus(id string) {
	c.statuses[id].watch.close()
	delete(c.statuses, id)
}

func (c *connection) publishStatuses() {
	for _, f := range c.statuses {
		if changes := f.watch.take(); len(changes) > 0 && c.keepingUp() {
			c.tell(f, changes...)
		}
	}
}

// tell sends a SecurityStatus for each condition that reads differently from the one before.
func (c *connection) tell(f *statusFeed, conditions ...condition) {
	for _, now := range conditions {
		var status body
		if status.condition(f.contract, &now); bytes.Equal(status, f.told) {
			continue
		}
		b := append(textBody(tagSecurityStatusReqID, f.id), status...)
		b.flag(tagUnsolicitedIndicator, f.told != nil)
		b.time(tagTransactTime, max(now.trading.Time, now.prices.Time))
		c.say(typeSecurityStatus, b)
		f.told = status
	}
}

func (b *body) condition(c *directory.Contract, now *condition) {
	state := now.trading.State
	b.text(tagSymbol, c.Name)
	b.attributes(now.attributes(c))
	b.text(tagTradingSessionSubID, state.String())
	b.whole(tagSecurityTradingStatus, tradingStatuses[state])
	b.text(tagHighPx, c.Edge(now.prices.HighLimit))
	b.text(tagLowPx, c.Edge(now.prices.LowLimit))
	if state == msg.StateWorkUp || state == msg.StateContinuing {
		b.price(tagLastPx, c, now.trading.Price)
	}
}

func (of *condition) attributes(c *directory.Contract) (values []string) {
	if of.trading.Until != 0 {
		values = append(values, "until="+string(stamp(of.trading.Until)))
	}
	if of.trading.Collecting == msg.BoolTrue {
		values = append(values, "collecting=Y")
	}
	switch band := of.prices.Band.Exact(); {
	case band.IsZero():
	case of.prices.BandRelative == msg.BoolTrue:
		values = append(values, "price_band="+band.Shift(2).String()+"%")
	default:
		values = append(values, "price_band="+band.String())
	}
	if low := c.Edge(of.prices.LowCalm); low != "" {
		values = append(values, "halts_below="+low)
	}
	if high := c.Edge(of.prices.HighCalm); high != "" {
		values = append(values, "halts_above="+high)
	}
	return values
}
