package fix

import (
	"encoding/binary"
	"strconv"

	"github.com/outcry/outcry/internal/directory"
	"github.com/outcry/outcry/internal/msg"
)

// The standard's codes, by the schema's values.
const (
	ordTypes     = "1234"  // in the standard's order: market, limit, stop, stop-limit
	timesInForce = "01346" // by msg.TIF
	postOnly     = "6"
)

// noOrderID is the OrderID of what is about no order.
const noOrderID = "NONE"

// Values of MultiLegReportingType(442).
const reportsLeg, reportsSpread = '2', '3'

var ordTypeOf = [...]byte{msg.OrderTypeMarket: '1', msg.OrderTypeLimit: '2', msg.OrderTypeStop: '3', msg.OrderTypeStopLimit: '4'}

// An execution is what one ExecutionReport about an order tells.
type execution struct {
	order  order       // after the event
	event  msg.Message // nil in a status report
	number uint64      // the ExecID, unless the event is a fill
	at     msg.Time
	// replaces is the ClOrdID before order.current, if the event answers a cancel or a replace.
	replaces msg.ClientID
	copied   bool
	hidden   bool // the event accepts the side of a cross that waits
	worded   body // fields that rest on definitions which may change before a resend
}

// pack appends the least from which unpack can make the execution of an order that is not followed.
// Fields that are already worded may follow it.
func pack(dst []byte, event msg.Message, c cost, number uint64) []byte {
	le := binary.LittleEndian
	dst = le.AppendUint64(le.AppendUint64(le.AppendUint64(dst, c.hi), c.lo), number)
	return append(le.AppendUint16(dst, uint16(len(event))), event...)
}

func unpack(r record) execution {
	le, packed := binary.LittleEndian, r.content()
	end := 26 + int(le.Uint16(packed[24:]))
	x := execution{event: packed[26:end], worded: packed[end:], number: le.Uint64(packed[16:]), copied: r.form() == formCopy}
	x.at, x.order.cost = x.order.apply(x.event), cost{le.Uint64(packed), le.Uint64(packed[8:])}
	return x
}

// execution reads from names only what never changes, so it gives the same bytes whenever it runs.
func (b *body) execution(x *execution, names *directory.Directory) {
	o, c := &x.order, names.Contracts.ByID(x.order.contract)
	b.whole(tagOrderID, uint64(o.id))
	b.id(tagClOrdID, &o.current)
	b.id(tagOrigClOrdID, &x.replaces)
	b.id(tagCrossID, &o.cross)
	if x.event != nil && x.event.Template() == msg.FilledID {
		b.fill(x.event.Filled(), c)
	} else {
		b.whole(tagExecID, x.number)
		b.execType(x)
	}
	b.char(tagOrdStatus, o.status())
	b.account(names, o.account)
	b.text(tagSymbol, c.Name)
	b.side(o.side)
	b.terms(o, c)
	if c.Near != 0 {
		b.char(tagMultiLegReportingType, reportsSpread)
	}
	b.progress(o, c, x.at)
	if *b = append(*b, x.worded...); x.copied {
		b.flag(tagCopyMsgIndicator, true)
	}
}

func (b *body) progress(o *order, c *directory.Contract, at msg.Time) {
	var leaves msg.Lots
	if o.live() {
		leaves = o.qty - o.filled
	}
	b.qty(tagLeavesQty, c, leaves)
	b.qty(tagCumQty, c, o.filled)
	b.text(tagAvgPx, o.cost.average(c, o.filled))
	b.time(tagTransactTime, at)
}

func execID(trade msg.TradeID, side msg.Side) string {
	return strconv.FormatUint(uint64(trade), 10) + [...]string{msg.SideBuy: "B", msg.SideSell: "S"}[side]
}

// traded writes one side of a trade, which is part of another if it is a leg.
func (b *body) traded(trade, partOf msg.TradeID, side msg.Side) {
	b.text(tagExecID, execID(trade, side))
	b.char(tagExecType, 'F')
	b.whole(tagSecondaryExecID, uint64(partOf))
}

func (b *body) fill(e *msg.Filled, c *directory.Contract) {
	liquidity := byte('1')
	if e.Aggressed == msg.BoolTrue {
		liquidity = '2'
	}
	b.traded(e.Trade, e.Trade, e.Side)
	b.qty(tagLastQty, c, e.Qty)
	b.price(tagLastPx, c, e.Price)
	b.char(tagLastLiquidityInd, liquidity)
}

func (b *body) execType(x *execution) {
	const byHalt, bySystemFailure, byMarket, other = 6, 7, 8, 99 // ExecRestatementReason
	if x.event == nil {
		b.char(tagExecType, 'I')
		return
	}
	asked := x.replaces[0] != 0
	switch t := x.event.Template(); {
	case t == msg.AcceptedID:
		b.char(tagExecType, '0')
		if x.hidden {
			b.flag(tagWorkingIndicator, false)
		}
	case t == msg.TriggeredID: // FIX 4.4 has no ExecType of its own for this
		b.char(tagExecType, 'D')
		b.whole(tagExecRestatementReason, byMarket)
		b.flag(tagWorkingIndicator, true)
		b.text(tagText, "triggered")
	case t == msg.ChangedID && (asked || x.copied):
		b.char(tagExecType, '5')
	case t == msg.ChangedID:
		b.char(tagExecType, 'D')
		b.whole(tagExecRestatementReason, other)
		b.text(tagText, "changed")
	default:
		b.char(tagExecType, x.order.status()) // the two fields share their codes for cancelled and expired
		if cause := x.event.Cancelled().Cause; !asked {
			switch cause {
			case msg.CauseHalt:
				b.whole(tagExecRestatementReason, byHalt)
			case msg.CauseRestart:
				b.whole(tagExecRestatementReason, bySystemFailure)
			}
			b.text(tagText, cause.String())
		}
	}
}

func (b *body) terms(o *order, c *directory.Contract) {
	b.qty(tagOrderQty, c, o.qty)
	if o.hasPrice {
		b.price(tagPrice, c, o.price)
	}
	if !o.hasTerms {
		return
	}
	b.char(tagOrdType, ordTypeOf[o.kind])
	b.char(tagTimeInForce, timesInForce[o.tif])
	if o.expires != 0 {
		b.time(tagExpireTime, o.expires)
	}
	if o.kind == msg.OrderTypeStop || o.kind == msg.OrderTypeStopLimit {
		b.price(tagStopPx, c, o.stop)
	}
	if o.display != 0 {
		b.qty(tagMaxFloor, c, o.display)
	}
	if o.flags&msg.FlagPostOnly != 0 {
		b.text(tagExecInst, postOnly)
	}
}
