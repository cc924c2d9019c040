package client

import (
	"fmt"
	"time"

	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// A Request is the number of a request. A user's numbers only rise, across days and restarts.
//
// Every method that returns one queues its request and does not wait. A request made
// while disconnected is sent on reconnecting, however late; only Close abandons it.
type Request = msg.RequestID

// TIF is an order's time in force.
type TIF = msg.TIF

// The times in force.
const (
	Day TIF = msg.TIFDay
	GTC TIF = msg.TIFGTC // good till cancelled
	GTD TIF = msg.TIFGTD // good till the order's Expires
	IOC TIF = msg.TIFIOC // immediate or cancel
	FOK TIF = msg.TIFFOK // fill or kill
)

// CTI is the customer type indicator, from 1 to 4. Zero takes the account's.
type CTI = msg.CTI

// Origin says whose money trades.
type Origin = msg.Origin

// The origins. Zero takes the account's.
const (
	House    Origin = msg.OriginHouse
	Customer Origin = msg.OriginCustomer
)

// An Order is a new order. Left at zero, its choices make it a limit order for the day.
type Order struct {
	Account  AccountID
	Contract ContractID
	ID       string // 1 to 36 bytes of text, unique among the account's live orders
	Side     book.Side
	Price    book.Price // ignored for market and stop orders
	Qty      book.Lots

	Type      book.Type
	TIF       TIF
	Expires   time.Time // of a GTD order, on the venue's clock
	Display   book.Lots // an iceberg's slice; 0 shows everything
	StopPrice book.Price
	PostOnly  bool
	SelfTrade book.SelfTrade
	CTI       CTI
	Origin    Origin
}

// Place enters an order. The answer is Accepted or Refused.
func (c *Client) Place(o Order) (Request, error) {
	id, err := wireID(o.ID)
	if err != nil {
		return 0, err
	}
	expires, err := wireExpiry(o.Expires)
	if err != nil {
		return 0, err
	}
	return c.requests.add(func(b *msg.Commands, r Request) {
		*b.NewOrder(msg.Party{}) = msg.NewOrder{
			Request: r, Price: o.Price, Qty: o.Qty, Display: o.Display, StopPrice: o.StopPrice, Expires: expires,
			Account: o.Account, Contract: o.Contract, ClientID: id, Side: wireSide(o.Side), OrderType: msg.OrderType(o.Type),
			TIF: o.TIF, Flags: wireFlags(o.PostOnly), SelfTrade: msg.SelfTrade(o.SelfTrade), CTI: o.CTI, Origin: o.Origin,
		}
	})
}

// A Cross is a trade agreed between two accounts of different owners. The first side
// is shown for the contract's CrossExposure, and then the other enters against what is left.
type Cross struct {
	Contract ContractID
	Price    book.Price
	Qty      book.Lots

	Side                  book.Side // of Account, which is shown first
	Account, OtherAccount AccountID
	ID, OtherID           string // as for an Order
}

// Cross enters both sides of a cross, or neither. Each has its Accepted, and then comes
// Done; or the answer is Refused. Triggered reports the other side's entry.
func (c *Client) Cross(x Cross) (Request, error) {
	id, err := wireID(x.ID)
	if err != nil {
		return 0, err
	}
	otherID, err := wireID(x.OtherID)
	if err != nil {
		return 0, err
	}
	return c.requests.add(func(b *msg.Commands, r Request) {
		*b.NewCross(msg.Party{}) = msg.NewCross{
			Request: r, Price: x.Price, Qty: x.Qty, Contract: x.Contract, Side: wireSide(x.Side),
			Account: x.Account, OtherAccount: x.OtherAccount, ClientID: id, OtherID: otherID,
		}
	})
}

// Cancel cancels an order. The answer is Cancelled or Refused, or Done if another session entered the order.
func (c *Client) Cancel(account AccountID, id string) (Request, error) {
	wire, err := wireID(id)
	if err != nil {
		return 0, err
	}
	return c.requests.add(func(b *msg.Commands, r Request) {
		*b.CancelOrder(msg.Party{}) = msg.CancelOrder{Request: r, Account: account, ClientID: wire}
	})
}

// Reduce takes size off an order, which keeps its place. The answer is Changed, or as for Cancel.
func (c *Client) Reduce(account AccountID, id string, by book.Lots) (Request, error) {
	return c.change(msg.ChangeReduce, account, id, 0, by)
}

// Amend sets an order's price and its total size, fills included. The answer is Changed, or as for Cancel.
func (c *Client) Amend(account AccountID, id string, price book.Price, total book.Lots) (Request, error) {
	return c.change(msg.ChangeAmend, account, id, price, total)
}

// Replace sets an order's price and open size, and sends it to the back of the queue.
// The answer is Changed, or as for Cancel.
func (c *Client) Replace(account AccountID, id string, price book.Price, open book.Lots) (Request, error) {
	return c.change(msg.ChangeReplace, account, id, price, open)
}

func (c *Client) change(how msg.Change, account AccountID, id string, price book.Price, qty book.Lots) (Request, error) {
	wire, err := wireID(id)
	if err != nil {
		return 0, err
	}
	return c.requests.add(func(b *msg.Commands, r Request) {
		*b.ChangeOrder(msg.Party{}) = msg.ChangeOrder{Request: r, Price: price, Qty: qty, Account: account, ClientID: wire, Change: how}
	})
}

// A Quote is a bid and an offer in one contract. A size of 0 pulls that side.
type Quote struct {
	Contract           ContractID
	BidPrice, AskPrice book.Price
	BidQty, AskQty     book.Lots
}

// A MassQuote replaces an account's quotes in from 1 to 100 contracts.
type MassQuote struct {
	Account   AccountID
	Quotes    []Quote
	PostOnly  bool
	SelfTrade book.SelfTrade
}

// Quote sends a mass quote. Each side has its own events, under an id such as
// quote:17:bid, and then comes Done. Refused answers one that fails as a whole.
func (c *Client) Quote(q MassQuote) (Request, error) {
	if len(q.Quotes) == 0 || len(q.Quotes) > msg.MaxQuotePairs {
		return 0, fmt.Errorf("a mass quote names from 1 to %d contracts, not %d", msg.MaxQuotePairs, len(q.Quotes))
	}
	w := c.requests
	return w.add(func(b *msg.Commands, r Request) {
		w.pairs = w.pairs[:0]
		for _, p := range q.Quotes {
			w.pairs = append(w.pairs, msg.MassQuotePair{Contract: p.Contract, BidPrice: p.BidPrice, BidQty: p.BidQty, AskPrice: p.AskPrice, AskQty: p.AskQty})
		}
		*b.MassQuote(msg.Party{}, w.pairs) = msg.MassQuote{Request: r, Account: q.Account, Flags: wireFlags(q.PostOnly), SelfTrade: msg.SelfTrade(q.SelfTrade)}
	})
}

// A Filter picks the orders and quotes that fit all its fields. The zero Filter picks all in the user's accounts.
type Filter struct {
	Account  AccountID
	Product  ProductID
	Contract ContractID
	Side     *book.Side // such as new(book.Buy)
}

// CancelAll is a mass cancel. The answer is Done or Refused.
func (c *Client) CancelAll(f Filter) (Request, error) {
	side := msg.SideNone
	if f.Side != nil {
		side = wireSide(*f.Side)
	}
	return c.requests.add(func(b *msg.Commands, r Request) {
		*b.MassCancel(msg.Party{}) = msg.MassCancel{Request: r, Account: f.Account, Product: f.Product, Contract: f.Contract, Side: side}
	})
}

// A Scope is one account, or else all that the user trades or oversees in one firm.
// The zero Scope is a trader's own firm.
type Scope struct {
	Account AccountID
	Firm    FirmID
}

// Kill throws the kill switch, which cancels everything and blocks entry. The answer is Done or Refused.
func (c *Client) Kill(s Scope) (Request, error) { return c.killSwitch(s, msg.BoolFalse) }

// ResetKill lifts the kill switch's block. The answer is Done or Refused.
func (c *Client) ResetKill(s Scope) (Request, error) { return c.killSwitch(s, msg.BoolTrue) }

func (c *Client) killSwitch(s Scope, reset msg.Bool) (Request, error) {
	return c.requests.add(func(b *msg.Commands, r Request) {
		*b.KillSwitch(msg.Party{}) = msg.KillSwitch{Request: r, Account: s.Account, Firm: s.Firm, Reset: reset}
	})
}

// A Protection limits the fills of an account's quotes in a product within a rolling window. A limit of 0 is none.
type Protection struct {
	Account  AccountID
	Product  ProductID
	Window   time.Duration
	MaxQty   book.Lots
	MaxDelta book.Lots // bought less sold, either way
	MaxFills uint32
}

// SetProtection sets market-maker protection. The answer is Done or Refused.
func (c *Client) SetProtection(p Protection) (Request, error) {
	return c.requests.add(func(b *msg.Commands, r Request) {
		*b.SetProtection(msg.Party{}) = msg.SetProtection{
			Request: r, Window: msg.Duration(p.Window), MaxQty: p.MaxQty, MaxDelta: p.MaxDelta, MaxFills: p.MaxFills,
			Account: p.Account, Product: p.Product,
		}
	})
}

// ResetProtection allows quotes again after ProtectionTripped. The answer is Done or Refused.
func (c *Client) ResetProtection(account AccountID, product ProductID) (Request, error) {
	return c.requests.add(func(b *msg.Commands, r Request) {
		*b.ResetProtection(msg.Party{}) = msg.ResetProtection{Request: r, Account: account, Product: product}
	})
}
