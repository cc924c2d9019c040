package bench

import (
	"math/rand/v2"
	"strconv"

	"github.com/outcry/outcry/bench/internal/bare"
	"github.com/outcry/outcry/book"
	"github.com/outcry/outcry/internal/msg"
)

// standingOrders is about how many orders the workload keeps in the book.
const standingOrders = 5000

// newWorkload makes market makers' flow in one contract. Orders crowd near a
// wandering mid price, most are cancelled or replaced soon after, and a few cross.
func newWorkload(seed uint64, length int) []bare.Message {
	random := rand.New(rand.NewPCG(seed, 0))
	messages := make([]bare.Message, length)
	var sent []bare.Message // orders not yet cancelled, oldest first, more or less
	mid := book.Price(100_000)
	quote := func(side book.Side, away book.Price) book.Price { return mid + away*(2*book.Price(side)-1) }
	for i := range messages {
		if random.IntN(50) == 0 {
			mid += book.Price(random.IntN(3) - 1)
		}
		m := &messages[i]
		away, qty := 1+book.Price(random.ExpFloat64()*20), 1+random.Uint32N(100)
		switch roll := random.IntN(100); {
		case roll < 4:
			*m = bare.Message{ID: bare.OrderID(i + 1), Side: book.Side(random.IntN(2)), Qty: qty, IOC: 1}
			m.Price = quote(m.Side, -2)
		case roll < 46 && len(sent) < 2*standingOrders || roll < 52 && len(sent) < standingOrders || len(sent) == 0:
			*m = bare.Message{ID: bare.OrderID(i + 1), Side: book.Side(random.IntN(2)), Qty: qty}
			m.Price = quote(m.Side, away)
			sent = append(sent, *m)
		default:
			at := len(sent) - 1 - random.IntN(min(len(sent), 32))
			if random.IntN(10) == 0 {
				at = random.IntN(len(sent))
			}
			*m = sent[at]
			if roll >= 90 {
				m.Action, m.Price, m.Qty = bare.Replace, quote(m.Side, away), qty
			} else {
				m.Action, sent[at] = bare.Cancel, sent[len(sent)-1]
				sent = sent[:len(sent)-1]
			}
		}
		m.Seq = uint64(i)
	}
	return messages
}

// accountsPerSide spreads the orders over accounts. Buyers and sellers differ, so
// self-trade prevention is checked at each fill but changes no trade.
const accountsPerSide = 8

// encode appends a workload message as the command that the account's trader would send.
func encode(b *msg.Commands, m *bare.Message) {
	account := 1 + msg.AccountID(m.ID%accountsPerSide) + accountsPerSide*msg.AccountID(m.Side)
	from := msg.Party{User: 1, Channel: msg.ChannelFlow}
	request := msg.RequestID(m.Seq + 1)
	var id msg.ClientID
	strconv.AppendUint(id[:0], uint64(m.ID), 10)
	switch m.Action {
	case bare.New:
		o := b.NewOrder(from)
		o.Request, o.Account, o.Contract, o.ClientID = request, account, 1, id
		o.Side, o.Price, o.Qty, o.TIF = msg.SideBuy+msg.Side(m.Side), m.Price, book.Lots(m.Qty), msg.TIF(m.IOC)*msg.TIFIOC
	case bare.Cancel:
		o := b.CancelOrder(from)
		o.Request, o.Account, o.ClientID = request, account, id
	default:
		o := b.ChangeOrder(from)
		o.Request, o.Account, o.ClientID, o.Change, o.Price, o.Qty = request, account, id, msg.ChangeReplace, m.Price, book.Lots(m.Qty)
	}
}

// A tally digests a run's trades, in order.
type tally struct{ trades, digest uint64 }

func (t *tally) add(price book.Price, qty book.Lots) {
	const prime = 0x100000001b3
	t.trades++
	t.digest = ((t.digest^uint64(price))*prime ^ uint64(qty)) * prime
}

// take is a sequencer.Sink.
func (t *tally) take(events msg.EventRun) {
	for e := range events.All() {
		if m := e.Message(); m.Template() == msg.TradedID {
			t.add(m.Traded().Price, m.Traded().Qty)
		}
	}
}
