package fix

import (
	"fmt"
	"slices"

	"github.com/quickfixgo/quickfix"

	"github.com/outcry/outcry/tuning"
)

// sequence applies the session rules to a message, and handles it if it is the next. An error ends the session.
func (c *connection) sequence(m *message) error {
	if m.header.text(tagSenderCompID) != c.name || m.header.text(tagTargetCompID) != venueID {
		return fmt.Errorf("SenderCompID(49) must stay %s and TargetCompID(56) %s", c.name, venueID)
	}
	switch {
	case m.kind == typeLogon:
		return c.logOnAgain(m)
	case m.kind == typeSequenceReset && !m.flag(tagGapFillFlag):
		c.resetSequence(m)
	case m.seq < c.nextIn && !m.header.flag(tagPossDupFlag):
		return c.tooLow(m)
	case m.seq < c.nextIn:
	case m.seq > c.nextIn:
		return c.early(m)
	default:
		next, err := c.handle(m)
		if m.faulty() {
			c.noteReject(m)
		}
		if c.nextIn = next; err != nil {
			return err
		}
		c.noteUnkept()
		c.makeRoom()
	}
	c.heardAt, c.probed = tuning.Now(), false
	return nil
}

func (c *connection) tooLow(m *message) error {
	return fmt.Errorf("MsgSeqNum too low, expecting %d but received %d", c.nextIn, m.seq)
}

// early passes over a message that comes after a gap: the resend will bring it again.
// It does not count as hearing from the client, so one that never resends is cut off.
func (c *connection) early(m *message) error {
	if m.kind == typeLogout {
		return errLogout
	}
	c.askResend(m.seq)
	c.noteUnkept()
	if m.kind == typeResendRequest { // or each side would wait for the other
		return c.resend(m)
	}
	return nil
}

func (c *connection) askResend(seen seqNum) {
	if c.gapEnd < c.nextIn {
		var b body
		b.whole(tagBeginSeqNo, uint64(c.nextIn))
		b.whole(tagEndSeqNo, 0)
		c.say(typeResendRequest, b)
	}
	c.gapEnd = max(c.gapEnd, seen)
}

// resetSequence obeys a SequenceReset that is no gap fill, whatever its own number.
func (c *connection) resetSequence(m *message) {
	if next := seqNum(m.whole(tagNewSeqNo, maxSeq)); next >= c.nextIn {
		c.nextIn = next
		return
	}
	var b body
	b.whole(tagRefSeqNum, uint64(m.seq))
	b.whole(tagSessionRejectReason, rejectValue)
	b.text(tagText, fmt.Sprintf("NewSeqNo(36) must be at least %d", c.nextIn))
	c.say(typeReject, b)
	c.noteUnkept()
}

func (c *connection) resend(m *message) error {
	m.require(tagBeginSeqNo, tagEndSeqNo)
	first, last := seqNum(m.whole(tagBeginSeqNo, maxSeq)), seqNum(m.whole(tagEndSeqNo, maxSeq))
	if last == 0 {
		last = maxSeq
	}
	if first == 0 || first > last {
		m.wrong(tagBeginSeqNo, rejectValue, "must be from 1 to EndSeqNo(16)")
	}
	if m.faulty() {
		return nil
	}
	c.commit()
	select {
	case c.out.resends <- span{seq: first, end: last + 1}:
		return nil
	default:
		return fmt.Errorf("more than %d ResendRequests are waiting; send one at a time", maxResends)
	}
}

// handlers take the application's messages. One that sets a fault must have added nothing to the batch.
var handlers = map[msgType]func(*connection, *message){
	typeNewOrderSingle:            (*connection).newOrder,
	typeNewOrderCross:             (*connection).newCross,
	typeOrderCancelRequest:        (*connection).cancel,
	typeOrderCancelReplaceRequest: (*connection).replace,
	typeOrderStatusRequest:        (*connection).status,
	typeOrderMassCancelRequest:    (*connection).massCancel,
	typeMassQuote:                 (*connection).massQuote,
	typeQuoteCancel:               (*connection).cancelQuotes,
	typeQuoteStatusRequest:        (*connection).protect,
	typeSecurityListRequest:       (*connection).listSecurities,
	typeSecurityStatusRequest:     (*connection).securityStatus,
	typeMarketDataRequest:         (*connection).marketData,
	typeQuoteRequest:              (*connection).quoteRequest,
	typeQuote:                     (*connection).quote,
	typeQuoteResponse:             (*connection).quoteResponse,
	typeQuoteRequestReject:        (*connection).pass,
	typeIOI:                       (*connection).indicate,
	typeTradeCaptureReport:        (*connection).tradeReport,
	typeTradeCaptureReportAck:     (*connection).tradeReportAck,
}

// unrepeatable are the requests of which a second copy cannot be known for certain.
var unrepeatable = []msgType{
	typeNewOrderCross, typeOrderMassCancelRequest, typeMassQuote, typeQuoteCancel, typeQuoteStatusRequest,
	typeQuoteRequest, typeQuote, typeQuoteResponse, typeIOI, typeTradeCaptureReport,
}

// handle acts on the next message, and returns the number to expect after it.
func (c *connection) handle(m *message) (next seqNum, err error) {
	next = m.seq + 1
	if m.faulty() {
		return next, nil
	}
	switch m.kind {
	case typeHeartbeat, typeReject, typeBusinessMessageReject:
	case typeTestRequest:
		if m.require(tagTestReqID); !m.faulty() {
			c.say(typeHeartbeat, textBody(tagTestReqID, m.text(tagTestReqID)))
		}
	case typeResendRequest:
		err = c.resend(m)
	case typeSequenceReset:
		if wanted := seqNum(m.whole(tagNewSeqNo, maxSeq)); wanted < next {
			m.wrong(tagNewSeqNo, rejectValue, fmt.Sprint("must be at least ", next))
		} else if !m.faulty() {
			next = wanted
		}
	case typeLogout:
		err = errLogout
	default:
		switch handler := handlers[m.kind]; {
		case handler == nil:
			m.fail(quickfix.UnsupportedMessageType())
		case m.header.flag(tagPossResend) && slices.Contains(unrepeatable, m.kind):
			m.fail(businessReject("with PossResend(97) this could take effect twice; send it afresh if it is still wanted", rejectBusiness))
		default:
			handler(c, m)
		}
	}
	return next, err
}
