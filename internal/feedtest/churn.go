package feedtest

import (
	"fmt"
	"math/rand/v2"

	"github.com/outcry/outcry/internal/msg"
)

// Churn runs seeded commands of every kind in both contracts, at prices about zero.
func (v *Venue) Churn(seed uint64, commands int) error {
	r := rand.New(rand.NewPCG(seed, 0))
	var b msg.Commands
	for i := range commands {
		appendRandom(&b, r)
		if r.IntN(20) == 0 || i == commands-1 {
			if err := v.Venue.Do(&b); err != nil {
				return err
			}
			b.Reset()
		}
	}
	return nil
}

func appendRandom(b *msg.Commands, r *rand.Rand) {
	account, contract := msg.AccountID(1+r.IntN(2)), msg.ContractID(1+r.IntN(2))
	id, side := msg.ClientIDOf(fmt.Sprint(r.IntN(500))), msg.Side(1+r.IntN(2))
	price, qty := msg.Price(r.IntN(24)-4), msg.Lots(1+r.IntN(20))
	if side == msg.SideBuy {
		price = -price
	}
	switch kind := r.IntN(1000); {
	case kind < 1:
		*b.MassCancel(theFlow) = msg.MassCancel{Account: account, Contract: contract, Side: side}
	case kind < 50:
		pair := msg.MassQuotePair{Contract: contract, BidPrice: price - 3, BidQty: qty, AskPrice: price + 3, AskQty: qty - 1}
		b.MassQuote(theFlow, []msg.MassQuotePair{pair}).Account = account
	case kind < 150:
		*b.CancelOrder(theFlow) = msg.CancelOrder{Account: account, ClientID: id}
	case kind < 350:
		*b.ChangeOrder(theFlow) = msg.ChangeOrder{Account: account, ClientID: id, Price: price, Qty: qty, Change: msg.Change(1 + r.IntN(3)), Keep: msg.Keep(r.IntN(3))}
	default:
		o := b.NewOrder(theFlow)
		*o = msg.NewOrder{Account: account, Contract: contract, ClientID: id, Side: side, Price: price, Qty: qty, SelfTrade: msg.SelfTrade(r.IntN(3))}
		switch r.IntN(12) {
		case 0:
			o.OrderType, o.StopPrice = msg.OrderType(1+r.IntN(3)), msg.Price(r.IntN(13)-6)
		case 1:
			o.TIF = msg.TIF(r.IntN(4))
		case 2:
			o.Flags = msg.FlagPostOnly
		case 3, 4:
			o.Display = 1 + qty/4
		}
	}
}
