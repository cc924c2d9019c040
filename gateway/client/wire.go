package client

import (
	"fmt"
	"time"

	"github.com/shopspring/decimal"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

func wireID(id string) (msg.ClientID, error) {
	wire := msg.ClientIDOf(id)
	if len(wire.Text()) != len(id) || !wire.Valid() {
		return wire, fmt.Errorf("the order id %q must be 1 to %d bytes of UTF-8 with no control characters", id, len(wire))
	}
	return wire, nil
}

func wireTime(t time.Time) (at msg.Time, fits bool) {
	if t.IsZero() {
		return 0, true
	}
	return msg.Time(t.UnixNano()), timeOf(msg.Time(t.UnixNano())).Equal(t)
}

func wireExpiry(t time.Time) (msg.Time, error) {
	at, fits := wireTime(t)
	if !fits {
		return 0, fmt.Errorf("the expiry %v is outside the years 1678 to 2261, which the venue's clock covers; use GTC for an order with no end", t)
	}
	return at, nil
}

// wireSide keeps a value that is no side from wrapping round to None, which a mass cancel takes for both.
func wireSide(s book.Side) msg.Side { return msg.Side(min(s, book.Sell+1)) + msg.SideBuy }

func wireFlags(postOnly bool) msg.Flag {
	if postOnly {
		return msg.FlagPostOnly
	}
	return 0
}

const daySeconds = 24 * 60 * 60

func wireDate(t time.Time) msg.Date {
	if t.IsZero() {
		return 0
	}
	year, month, day := t.Date()
	return msg.Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / daySeconds)
}

// A wiring converts a request's fields, and keeps the first that the protocol cannot carry exactly.
type wiring struct{ err error }

func (w *wiring) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

func (w *wiring) send(c *Client, encode func(*msg.Commands, Request)) (Request, error) {
	if w.err != nil {
		return 0, w.err
	}
	return c.requests.add(encode)
}

func (w *wiring) id(text string) (id msg.ClientID) {
	if text != "" {
		var err error
		id, err = wireID(text)
		w.fail(err)
	}
	return id
}

func (w *wiring) terms(text string) msg.Name {
	terms := msg.NameOf(text)
	if len(terms.Text()) != len(text) || !terms.Printable() {
		w.fail(fmt.Errorf("the terms %q must be at most %d bytes of UTF-8 with no control characters", text, len(terms)))
	}
	return terms
}

func (w *wiring) decimal(n decimal.Decimal) msg.Decimal {
	const farthest = 100 // past which comparing, or even printing, a decimal could take long
	if n.Exponent() < -farthest || n.Exponent() > farthest {
		w.fail(fmt.Errorf("a price must lie within %d places of the point, and this one has the exponent %d", farthest, n.Exponent()))
		return msg.Decimal{}
	}
	near := msg.DecimalNear(n)
	if !near.Exact().Equal(n) {
		w.fail(fmt.Errorf("the price %v has more than 18 significant digits", n))
	}
	return near
}

func (w *wiring) time(t time.Time) msg.Time {
	at, fits := wireTime(t)
	if !fits {
		w.fail(fmt.Errorf("the time %v is outside the years 1678 to 2261, which the venue's clock covers", t))
	}
	return at
}
